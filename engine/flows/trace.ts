// A simulation, cycle by cycle, as a flow hands it to the workbench. It is plain JSON data.

import type { Changes } from '../verify/changes.ts';
import type { ObservedRun } from '../verify/observe.ts';
import type { TypedInput } from '../verify/typed.ts';
import type { Protocol } from '../verify/verification.ts';

/** Values are text, as a user types them. With no runs nothing is simulated, and the trace only says what to ask for. */
export interface TraceRequest {
  /** The inputs of each call; for a process without a handshake, from each wait to the next. */
  runs: Record<string, string>[];
}

export interface TraceSignal {
  /** A port's or a control signal's name, a word such as `file[2]`, or a pin as in a datapath file, such as `adder.y`. */
  name: string;
  group: 'port' | 'storage' | 'pin' | 'control' | 'status';
  width: number;
  signed: boolean;
  changes: Changes;
}

export interface Trace {
  protocol: Protocol;
  /** What each run must give. */
  inputs: TypedInput[];
  /** Runs to start from: the first rows of the vectors file, or else one of small values. */
  samples: TraceRequest['runs'];
  /** Cycle 0 is the first after the reset. */
  cycles: number;
  /** It stopped at the limit on cycles. */
  cutShort: boolean;
  /** What the user should know of the trace as a whole, such as where it was cut. */
  notes: string[];
  signals: TraceSignal[];
  /** For each cycle, the controller's state, and the row of that state that applies, if that is known. */
  steps: { state: string; row?: number }[];
  /** Those that began. None follows one that was cut short or that differs. */
  runs: ObservedRun[];
}
