// What scheduling hands to the hardware builder: a Mealy machine over the datapath's control points.
import type { Position } from '../../base/diagnostics.ts';
import type { Port } from '../../ir/program.ts';

export interface StateTable {
  /** The first is the reset state. */
  states: State[];
  /** The one-bit ports that the datapath does not declare. An output is the control point `<name>.value`. */
  ownPorts: Port[];
  /**
   * So that no logic loop forms, `early` control points, which steer some tested status, never depend on the `steered`
   * statuses: two rows of a state that differ only in steered statuses give each early control point the same entry.
   */
  early: string[];
  steered: string[];
  /** What the control points that hold an output are during reset, so that it shows its initial value. */
  resting: Map<string, bigint>;
  /** The power-up words of registers, register files and RAMs, where they are not zero. */
  initial: { part: string; word: number; value: bigint }[];
}

export interface State {
  name: string;
  /** The behaviour is at a `wait` here, or a function is idle. */
  waits: boolean;
  /** For any values of the conditions, exactly one row applies. */
  rows: Row[];
}

export interface Row {
  /** Statuses and the controller's own inputs, by name. */
  when: { condition: string; value: boolean }[];
  /**
   * By `controlKey`. An enable that is absent is 0, and any other control point that is absent does not matter.
   * `keep` repeats the value of the cycle before (after reset, its `resting` value or 0), which holds an output steady.
   */
  controls: Map<string, bigint | 'keep'>;
  transfers: TransferNote[];
  /** The next state's index. */
  next: number;
}

/** One thing that happens in a cycle, for listings and drawings. */
export interface TransferNote {
  /** Such as `m <- m + b`, `test count < 4` or `m_out <= {m, a}`. */
  text: string;
  position: Position;
  /** Indexes into the datapath's wires. */
  wires: number[];
  /** The parts that it passes through, reads or writes. */
  parts: string[];
  /** From scheduling: the part or port that it writes or the condition that it tests, and the control values for that. */
  target?: string;
  needs?: ReadonlyMap<string, bigint>;
}
