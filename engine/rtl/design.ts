// The RTL IR. Every flow builds it, and none prints HDL text. It is plain data with explicit widths and one clock.
// Names may be any text; `legalize` makes them fit for an HDL.
import type { Operator } from '../base/operators.ts';

export interface Design {
  top: string;
  /** A module comes after the modules that it instantiates. */
  modules: Module[];
}

export interface Module {
  name: string;
  comment?: string;
  /** The file that holds it, without an extension; its own name if absent. Several modules may share one. */
  file?: string;
  ports: Port[];
  /** Named values, such as state codes. */
  constants: NamedConstant[];
  signals: Signal[];
  memories: Memory[];
  /** Each signal and each output is driven, whole, by exactly one item. */
  items: Item[];
}

export interface Signal {
  name: string;
  width: number;
  /** In VHDL, a `std_logic` rather than a `std_logic_vector`. Only for one bit. */
  scalar?: boolean;
  /** The power-up value of a signal that a clocked process drives; zero if absent. */
  initial?: bigint;
  comment?: string;
}

export interface Port extends Signal {
  direction: 'in' | 'out';
}

export interface NamedConstant {
  name: string;
  width: number;
  value: bigint;
  comment?: string;
}

/** A read past its depth gives zero, and a write past it does nothing. One that nothing writes is a ROM. */
export interface Memory {
  name: string;
  width: number;
  depth: number;
  /** The first words at power-up; the rest are zero. */
  initial: bigint[];
  /** A comment for each of the initial words, if wanted. */
  wordComments?: string[];
  comment?: string;
}

export type Expression = { width: number } & (
  | { kind: 'constant'; value: bigint }
  /** A port, a signal or a named constant. */
  | { kind: 'name'; name: string }
  | { kind: 'operation'; operator: Operator; operands: Expression[] }
  | { kind: 'slice'; operand: Expression; low: number }
  /** The first operand gives the highest bits. */
  | { kind: 'concat'; operands: Expression[] }
  /** A combinational read; assign it in a clocked process for a synchronous one. */
  | { kind: 'read'; memory: string; address: Expression }
);

export type Statement = { comment?: string } & (
  | { kind: 'assign'; target: string; value: Expression }
  /** Only in a clocked process. */
  | { kind: 'write'; memory: string; address: Expression; value: Expression }
  | { kind: 'if'; condition: Expression; ifTrue: Statement[]; ifFalse: Statement[] }
  | { kind: 'case'; subject: Expression; arms: CaseArm[]; otherwise: Statement[] }
);

export interface CaseArm {
  /** A constant or the name of one. No two arms match one value. */
  match: Expression;
  body: Statement[];
  comment?: string;
}

export type Item = { comment?: string } & (
  | { kind: 'assign'; target: string; value: Expression }
  /** Assigns each of its targets on every path, the last assignment winning, and reads none of them. */
  | { kind: 'combinational'; body: Statement[] }
  /** Runs at the rising edge of the module's `clk`. Every read sees the values from before the edge. */
  | { kind: 'clocked'; body: Statement[] }
  /** Every input is connected. An output goes to a whole signal or port, or is left out. */
  | { kind: 'instance'; name: string; module: string; inputs: Connection<Expression>[]; outputs: Connection<string>[] }
);

export interface Connection<To> {
  port: string;
  to: To;
}

export const CLOCK = 'clk';
export const RESET = 'rst';
