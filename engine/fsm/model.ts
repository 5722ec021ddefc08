// A state machine as plain data, with what can be done to one and what can be found in one.
//
// In a state, every transition whose condition holds applies; there is no priority. An output has the value that the
// transition gives it, else the one that the state gives it, else its default.
import type { Diagnostic, Position } from '../base/diagnostics.ts';

/** One of `0`, `1` and `-` (don't-care) for each bit, the highest first; or `keep`, the value of the cycle before. */
export type Value = string;
export const KEEP = 'keep';

/** Stored, shown and otherwise left alone. */
export interface Tag {
  key: string;
  fields: string[];
}

export interface Port {
  name: string;
  width: number;
  position: Position;
}

export interface Output extends Port {
  /** Where neither the transition nor the state gives a value. */
  default: Value;
}

export interface Setting {
  output: string;
  value: Value;
}

export interface State {
  name: string;
  position: Position;
  /** Moore outputs. */
  outputs: Setting[];
  tags: Tag[];
}

export interface Transition {
  /** Null for any state. */
  from: string | null;
  /**
   * As it was written: empty for always, `else` for whatever the state's other transitions leave, a cube with one of
   * `0 1 -` for each input bit, or an expression such as `go & !mode[1] | op == 3`.
   */
  condition: string;
  /** Null for don't-care. */
  to: string | null;
  /** Mealy outputs. */
  outputs: Setting[];
  tags: Tag[];
  position: Position;
}

export interface StateMachine {
  name: string;
  inputs: Port[];
  outputs: Output[];
  states: State[];
  /** Null only if there is no state. */
  reset: string | null;
  transitions: Transition[];
  /**
   * What inputs that no transition covers mean. Either way the machine stays in its state; `free`, as in KISS2, allows
   * minimization to do anything else instead.
   */
  uncovered: 'stay' | 'free';
  tags: Tag[];
  position: Position;
}

export type Format = 'fsm' | 'kiss2';

/** Whatever the errors, the machine is sound: its names are declared and its values have the right width. */
export interface Reading {
  machine: StateMachine;
  format: Format;
  diagnostics: Diagnostic[];
}

/** In an edit a value may be written in any way that the text allows: `5`, `0x1f`, `01-`, `-`, `keep`. */
export type TransitionFields = Pick<Transition, 'from' | 'condition' | 'to' | 'outputs' | 'tags'>;

/** A transition is given by its index in `transitions`. */
export type Owner = { state: string } | { transition: number };

export type Edit =
  | { kind: 'renameMachine'; to: string }
  | { kind: 'addState'; name: string; outputs?: Setting[]; tags?: Tag[] }
  | { kind: 'addInput'; name: string; width: number }
  | { kind: 'addOutput'; name: string; width: number; default?: Value }
  | { kind: 'renameState' | 'renameInput' | 'renameOutput'; name: string; to: string }
  /** A state takes its transitions with it, and an output its values. An input that is still tested is refused. */
  | { kind: 'deleteState' | 'deleteInput' | 'deleteOutput'; name: string }
  /** Of an input or an output. */
  | { kind: 'setWidth'; name: string; width: number }
  | { kind: 'setDefault'; output: string; value: Value }
  | { kind: 'setReset'; state: string }
  | { kind: 'setUncovered'; to: StateMachine['uncovered'] }
  | ({ kind: 'addTransition' } & Pick<TransitionFields, 'from' | 'to'> & Partial<TransitionFields>)
  | ({ kind: 'changeTransition'; transition: number } & Partial<TransitionFields>)
  | { kind: 'deleteTransition'; transition: number }
  /** Null takes the value away. */
  | { kind: 'setOutput'; owner: Owner; output: string; value: Value | null }
  | { kind: 'setTags'; owner: Owner | 'machine'; tags: Tag[] };

/** Transitions go by their `transitionNames`. */
export interface Renaming {
  kind: 'state' | 'input' | 'output' | 'transition';
  from: string;
  to: string;
}

export interface Edited {
  text: string;
  /** They hold all at once: each `from` is a name in the old text, and each `to` one in the new. */
  renamed: Renaming[];
}

/** The bits of each input, the highest first, in the order of `inputs`. */
export type InputValues = string[];

export interface Finding extends Diagnostic {
  /** `unchecked`: the checks ran out of steps, and other findings may be missing. */
  kind: 'overlap' | 'uncovered' | 'unreachable' | 'dead' | 'never' | 'unchecked';
  states: string[];
  /** Indexes in `transitions`. */
  transitions: number[];
  /** For an overlap or a gap: inputs that show it, in the first of `states`. */
  example?: InputValues;
  /** Inputs, a cycle each, that lead from reset to the first of `states`, if any do. */
  path?: InputValues[];
}

export interface Step {
  /** The bits that the hardware drives, in the order of `outputs`; a don't-care comes out as 0. */
  outputs: string[];
  /** The same as the table gives them, with `-` and `keep`. */
  specified: Value[];
  next: string;
  /** The one that names the next state, else the first that holds; null if none holds. */
  transition: number | null;
  /** All that hold. */
  transitions: number[];
}
