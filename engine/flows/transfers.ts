// The schedule as the workbench draws it, and as an output folder keeps it. docs/outputs.md lists the fields.
import type { Position } from '../base/diagnostics.ts';

export const TRANSFERS_FILE = 'transfers.json';

export interface Transfer {
  text: string;
  position: Position;
  parts: string[];
  /** As `SOURCE -> SINK`. */
  wires: string[];
  /** In a pipelined loop, the cycle of its iteration in which it happens, from 0. */
  cycle?: number;
}

export interface TransferRow {
  when: Record<string, boolean>;
  next: string;
  /** A signal that is left out is 0 if it is an enable, and otherwise does not matter. */
  controls: Record<string, string>;
  transfers: Transfer[];
}

/** A loop that starts an iteration every `states.length` cycles, each of which takes `latency` cycles. */
export interface Pipeline {
  position: Position;
  states: string[];
  latency: number;
}

export interface Transfers {
  controls: { name: string; part: string; role: string; width: number }[];
  states: { name: string; waits: boolean; rows: TransferRow[] }[];
  pipelines?: Pipeline[];
}
