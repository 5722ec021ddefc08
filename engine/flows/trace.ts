// A simulation, cycle by cycle, as a flow hands it to the workbench. It is plain JSON data.

/** Values are text, as a user types them. */
export interface TraceRequest {
  /** The inputs of each call; for a process without a handshake, from each wait to the next. */
  runs: Record<string, string>[];
}

export interface TraceSignal {
  /** A port's or a control signal's name, or a pin as in a datapath file, such as `adder.y`. */
  name: string;
  group: 'port' | 'storage' | 'pin' | 'control';
  width: number;
  signed: boolean;
  /** Each cycle in which it takes a new value, with that value in hexadecimal. The first is cycle 0. */
  changes: [cycle: number, value: string][];
}

export interface Trace {
  cycles: number;
  /** It stopped at the limit on cycles. */
  cutShort: boolean;
  signals: TraceSignal[];
  /** For each cycle, the controller's state, and the row of that state that applies. */
  steps: { state: string; row: number }[];
  /** Outputs are in decimal, as the hardware gave them and as the behaviour does. */
  runs: { first: number; last: number; outputs: Record<string, string>; expected: Record<string, string> }[];
}
