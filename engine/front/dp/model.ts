// A datapath as its designer drew it. docs/datapath-format.md gives the text form.
import type { Position } from '../../base/diagnostics.ts';
import type { Expression } from '../../rtl/design.ts';

export interface Datapath {
  name: string;
  parts: Part[];
  /** One for each sink: `x -> a, b` is two wires. */
  wires: Wire[];
  position: Position;
}

export type Part = { name: string; position: Position } & (
  | { kind: 'in' | 'out' | 'field' | 'bus'; width: number }
  | { kind: 'const'; width: number; value: bigint }
  | { kind: 'status' }
  | { kind: 'reg'; width: number; clear: boolean }
  | { kind: 'regfile'; width: number; depth: number; reads: number }
  | { kind: 'ram'; width: number; depth: number }
  | { kind: 'mux'; width: number; inputs: number }
  | { kind: 'unit'; width: number; operations: string[] }
  /** An instance of a module that the designer defined. */
  | { kind: 'part'; module: PartModule }
);

/** A combinational part, given by its pins and an expression for each output under each control value. */
export interface PartModule {
  name: string;
  inputs: PinShape[];
  outputs: PinShape[];
  /** With only one function, the part has no control. */
  functions: PartFunction[];
}

export interface PartFunction {
  control: number;
  /** For listings: a unit's operation, or the control value. */
  name: string;
  /** Expressions over the input pins, each as wide as its output. An output that is left out is zero. */
  results: { output: string; value: Expression }[];
}

export interface PinShape {
  /** Empty where the part's name is itself the pin. */
  name: string;
  width: number;
}

export interface Pin {
  part: string;
  /** Empty where the part's name is itself the pin. */
  pin: string;
}

export type Piece = { width: number } & ({ kind: 'pin'; pin: Pin; low: number } | { kind: 'literal'; value: bigint });

export interface Wire {
  /** The first piece gives the highest bits. */
  source: Piece[];
  sink: Pin;
  position: Position;
}
