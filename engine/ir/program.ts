// The program IR: SSA over bit vectors of any width, with memories and source positions.
// A source variable stays a named variable, read by `get` and written by `set`, because a given datapath ties variables
// to registers by name. Programs are plain data; a pass returns a new one and leaves its argument alone.
import type { Position } from '../base/diagnostics.ts';
import type { Operator } from '../base/operators.ts';

export interface Program {
  name: string;
  /**
   * A function (C) runs from its first block to a `return`, once for each call, and its inputs hold still meanwhile.
   * A process (VHDL) starts once and never returns; its inputs are read afresh after each `wait`.
   */
  style: 'function' | 'process';
  /** Without `clk` and `rst`; for a function, its scalar parameters, `ret` unless it is void, and any flags. */
  ports: Port[];
  variables: Variable[];
  memories: Memory[];
  /** Execution starts in the first, to which no block jumps. */
  blocks: Block[];
  position: Position;
}

export interface Port {
  name: string;
  direction: 'in' | 'out';
  width: number;
  signed: boolean;
  /** One bit declared as a scalar, such as `std_logic`, rather than as a vector of one. */
  scalar: boolean;
  /** What an output shows before its first write; zero if absent. */
  initial?: bigint;
  position: Position;
}

export interface Variable {
  /** Unique among the program's variables. */
  name: string;
  /** The designer's name for it, which several inlined or nested variables may share; absent for a temporary. */
  sourceName?: string;
  width: number;
  signed: boolean;
  /** Its value at power-up. Without one it has no value when a call or the process begins, and must be set first. */
  initial?: bigint;
  position: Position;
}

/** An array, one word for each element. */
export interface Memory {
  /** Unique among the program's memories. */
  name: string;
  sourceName?: string;
  width: number;
  depth: number;
  signed: boolean;
  /** All words at power-up. Without them a word has no value when a call begins, and must be stored first. */
  initial?: bigint[];
  /** It is the caller's, behind a memory port. It has all its words when a call begins, and is a result when it ends. */
  external?: boolean;
  /** The designer's wish to split it: into its words, or into banks that take words in turn or in runs. */
  partition?: { kind: 'complete' } | { kind: 'cyclic' | 'block'; factor: number };
  position: Position;
}

/** An SSA value: one instruction defines it, and that instruction dominates its uses. */
export interface Value {
  kind: 'value';
  id: number;
  width: number;
}

export interface Constant {
  kind: 'constant';
  value: bigint;
  width: number;
}

export type Operand = Value | Constant;

export type Instruction = { position: Position } & (
  | { kind: 'operation'; result: Value; operator: Operator; operands: Operand[] }
  /** `exact` promises that in a defined run the bits above the slice only extend it, read as signed or unsigned. */
  | { kind: 'slice'; result: Value; operand: Operand; low: number; exact?: 'signed' | 'unsigned' }
  /** The first operand gives the highest bits. */
  | { kind: 'concat'; result: Value; operands: Operand[] }
  /** Phis open their block, and have one entry for each predecessor. */
  | { kind: 'phi'; result: Value; incoming: { block: number; operand: Operand }[] }
  | { kind: 'get'; result: Value; variable: string }
  | { kind: 'set'; variable: string; operand: Operand }
  /** An index is unsigned, of any width. One past the memory's depth makes the run undefined. */
  | { kind: 'load'; result: Value; memory: string; index: Operand }
  | { kind: 'store'; memory: string; index: Operand; operand: Operand }
  | { kind: 'read'; result: Value; port: string }
  /** The output, which is not a function's `ret`, shows the value from here on. */
  | { kind: 'write'; port: string; operand: Operand }
  /** The source language leaves the run undefined unless the one-bit operand is 1. It costs no hardware. */
  | { kind: 'require'; operand: Operand; message: string }
);

export type Terminator = { position: Position } & (
  | { kind: 'jump'; target: number }
  | { kind: 'branch'; condition: Operand; ifTrue: number; ifFalse: number }
  /** Only in a process. Lets time pass; `wait until c` is this, then a branch that comes back while c is false. */
  | { kind: 'wait'; target: number }
  /** Only in a function. */
  | { kind: 'return'; operand?: Operand }
);

/** Blocks are named by their index in the program. */
export interface Block {
  instructions: Instruction[];
  terminator: Terminator;
  /** Only on the header of a loop that the designer wrote. It does not change what the program computes. */
  loop?: SourceLoop;
}

export interface SourceLoop {
  position: Position;
  /** The initiation interval that the designer asks for, or false for no overlap of iterations. */
  pipeline?: number | false;
  /** The designer has said how far to unroll it, and that is done. */
  unrolled?: boolean;
}

export const RESULT_PORT = 'ret';
/** An output of a recursive function: 1 if the call ran out of stack, and so has no result. */
export const OVERFLOW_PORT = 'stack_overflow';

export const constant = (value: bigint, width: number): Constant => ({
  kind: 'constant',
  value: BigInt.asUintN(width, value),
  width,
});

export function successors({ terminator }: Block): number[] {
  switch (terminator.kind) {
    case 'jump':
    case 'wait':
      return [terminator.target];
    case 'branch':
      return [terminator.ifTrue, terminator.ifFalse];
    case 'return':
      return [];
  }
}

export function operandsOf(step: Instruction | Terminator): Operand[] {
  switch (step.kind) {
    case 'operation':
    case 'concat':
      return step.operands;
    case 'phi':
      return step.incoming.map((entry) => entry.operand);
    case 'slice':
    case 'set':
    case 'write':
    case 'require':
      return [step.operand];
    case 'load':
      return [step.index];
    case 'store':
      return [step.index, step.operand];
    case 'branch':
      return [step.condition];
    case 'return':
      return step.operand ? [step.operand] : [];
    default:
      return [];
  }
}
