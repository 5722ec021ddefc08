// What lowering works with: values, places that hold them, the meanings of names, and the state of one pass.
import { type Diagnostic, type Position, warning } from '../../base/diagnostics.ts';
import type { Memory, Operand, Port, Variable } from '../../ir/program.ts';
import type { Emitter } from './emitter.ts';
import type { Scope } from './scope.ts';
import type { Statement, Subprogram, Unit } from './syntax/tree.ts';
import type { Type } from './types.ts';

export interface Value {
  type: Type;
  /** An integer's may be wider than its type needs; they are signed if its range goes below zero. */
  bits: Operand;
  /** A real number, which must be constant. */
  real?: number;
}

/** A concurrent assignment. */
export interface Driver {
  statement: Statement;
  scope: Scope;
}

export interface Signal {
  /** The same in every pass. */
  key: string;
  /** The concurrent assignments that read it. */
  readers: Set<Driver>;
  /** The bits that each concurrent assignment drives; the process is `undefined`. */
  driven: Map<Driver | undefined, bigint>;
}

/** A signal has a `next` only if it can be read between an assignment and the following wait. */
export interface VariableStorage {
  kind: 'variable';
  owner: Emitter;
  variable: Variable;
  next?: Variable;
  signal?: Signal;
  port?: Port;
  /** The last assignment, if it was to a part and nothing has read it. */
  partial?: { block: number; bits: Operand };
}

export interface MemoryStorage {
  kind: 'memory';
  owner: Emitter;
  memory: Memory;
  next?: Memory;
  signal?: Signal;
}

export type Storage =
  | VariableStorage
  | MemoryStorage
  | { kind: 'value'; value: Value }
  /** A constant array of words. It becomes a memory once an index is not constant. */
  | { kind: 'table'; memory: Memory; words: bigint[]; made: Map<Emitter, Memory> }
  | { kind: 'record'; fields: Place[] }
  | { kind: 'input'; owner: Emitter; port: Port }
  | { kind: 'clock' | 'reset' }
  /** A signal that one concurrent assignment defines, and that is worked out wherever it is read. */
  | { kind: 'wire'; driver: Driver; type: Type };

/** An object or a part of one. */
export interface Place {
  name: string;
  type: Type;
  storage: Storage;
  /** How it may be assigned. */
  access: 'constant' | 'variable' | 'signal';
  /** The lowest address, in a memory. */
  word: Value;
  /** The lowest bit, in the word or the variable. */
  bit: Value;
  /** While the place is an array of a memory's words: its type as declared, whose directions give their order. */
  layout?: Type;
}

export interface Routine {
  kind: 'routine';
  declaration: Subprogram;
  scope: Scope;
  parameters: Type[];
  result?: Type;
  /** Declared in another subprogram, whose parameters it may read even if it is pure. */
  nested: boolean;
}

export type Overload = Routine | { kind: 'literal'; value: Value; result: Type };

export type Meaning =
  | { kind: 'place'; place: Place }
  | { kind: 'type'; type: Type }
  /** With no overload that fits, the name may still be a function of the standard libraries. */
  | { kind: 'overloads'; overloads: Overload[] }
  | { kind: 'library'; name: string }
  | { kind: 'package'; scope: Scope }
  /** Something that cannot be built, and does no harm until it is used. */
  | { kind: 'refused'; reason: string; notes?: Diagnostic[] };

/** What one pass learns for the next. */
export interface Plan {
  /** The input that is a clock under another name than clk. */
  clock?: string;
  /** For each signal that needs a `next`, the places of the waits at which it must be updated. */
  updates: Map<string, Set<string>>;
}

export interface Pass {
  plan: Plan;
  units: Unit[];
  packages: Map<string, Scope | 'open'>;
  warnings: Map<string, Diagnostic>;
  /** The signals that have a `next`. */
  doubled: (VariableStorage | MemoryStorage)[];
  /** The loops whose counters have turned out to be needed as constants. */
  unrolled: Set<Statement>;
  /** The input whose edges were tested. */
  edgesOf?: Place;
  edgeTests: number;
  /** The level that the clock has after the edges that a process with a sensitivity list tests. */
  edgeLevel?: string;
}

export interface Loop {
  label?: string;
  next: number;
  exit: number;
}

export interface Call {
  routine: Routine;
  /** The blocks that end in a return. */
  returns: { block: number; position: Position; value?: Value }[];
}

export interface Context {
  pass: Pass;
  code: Emitter;
  scope: Scope;
  loops: Loop[];
  call?: Call;
  /** How many calls and concurrent assignments this lies within. */
  depth: number;
  /** Why no wait may stand here. */
  waitless?: string;
  /** The concurrent assignment being lowered. */
  driver?: Driver;
  /** Whether a signal reads as its latest assignment rather than as of the last wait. */
  ahead?: boolean;
  /** Whether signal assignments take effect without a wait, as they do at start-up. */
  atOnce?: boolean;
  /** What a test for a clock edge gives. */
  edge: boolean;
  /** What rst reads as. */
  reset: boolean;
}

export function warn({ pass }: Context, position: Position, message: string): void {
  pass.warnings.set(`${position.file}:${position.line}:${position.column} ${message}`, warning(position, message));
}
