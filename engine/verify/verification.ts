// What a check of hardware against its behaviour takes and gives.
import type { Position } from '../base/diagnostics.ts';
import type { Contents, PortValues } from '../ir/interpret.ts';
import type { Exchange } from '../ir/oracle.ts';
import type { Simulator } from '../rtl/sim/simulator.ts';
import type { Source, SourceComparison } from './source.ts';

/** How to reach into a design. */
export interface Harness {
  top: string;
  /** The behaviour's port names, with `start`, `done` and the memory ports, to their names in the design. */
  ports: Record<string, string>;
  /** How to tell that a process is at a wait. Outputs go by the behaviour's names. */
  waits?: {
    /** The state register, as a path for `peek`. */
    state: string[];
    /** Each wait state, and the outputs that are valid in the last cycle before it. */
    at: { code: bigint; valid: string[] }[];
    /** The one-bit outputs that keep their value from one write to the next; all of them if absent. */
    held?: string[];
  };
}

/** A row of a vectors file. */
export interface Vector {
  inputs: PortValues;
  /** All the words of each external memory. */
  contents?: Contents;
  position: Position;
}

export interface VerifyOptions {
  /** Without them, vectors are random. */
  vectors?: Vector[];
  seed?: number;
  /** How many random runs to compare. */
  count?: number;
  /** The most interpreter steps for one run. */
  stepLimit?: number;
  /** The most interpreter steps for all runs together, skipped ones included. */
  stepBudget?: number;
  /** The most cycles for all calls of a function together. Given vectors and a given count have no limit but this. */
  cycleBudget?: number;
  /** A function's source. Each run is compared with it too, and random vectors on which it is undefined are skipped. */
  source?: Source;
  /** Drives a process so even if it can be called. */
  fromWaitToWait?: boolean;
  waveform?: boolean;
  watcher?: Watcher;
}

/**
 * Gives what to call in each cycle after the reset, before its clock edge, with the index of the run; that is -1
 * before the first.
 */
export type Watcher = (simulator: Simulator) => (run: number) => void;

export type Protocol = 'call' | 'wait';

export interface ComparedRun {
  inputs: PortValues;
  /** The behaviour's values, of the outputs that were compared. */
  outputs: PortValues;
  memories?: Exchange;
  /** The behaviour's. */
  steps: number;
  /** For a call, from the `start` cycle to the `done` cycle, both included. */
  cycles: number;
}

export interface Skipped {
  inputs: PortValues;
  reason: string;
  /** It is defined in the behaviour, but not in the source. */
  inSource?: boolean;
}

export interface Mismatch {
  /** An index into `runs`; 0 also for a mismatch before the first run. */
  run: number;
  inputs: PortValues;
  /** Or a word of an external memory, such as `a[3]`. */
  port?: string;
  expected?: bigint;
  actual?: bigint;
  /** Counted from 0 at power-up, as in the waveform. */
  cycle: number;
  message: string;
}

export interface Verification {
  status: 'passed' | 'failed' | 'unchecked';
  /** Why the status is 'unchecked'. */
  reason?: string;
  protocol: Protocol;
  /** What lies between the reset and the first run. */
  startup?: ComparedRun;
  /** After a mismatch, the last is the one that failed. */
  runs: ComparedRun[];
  skipped: Skipped[];
  /** How often each block of the behaviour ran, over the start-up and the runs that were compared. */
  blockCounts: number[];
  mismatch?: Mismatch;
  /** If a source was given. It does not change the status, which is about the hardware and the behaviour. */
  source?: SourceComparison;
  vcd?: string;
}
