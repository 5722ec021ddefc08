// What passes between the host and a worker thread.
import type { Diagnostic, SourceFile } from '../../engine/base/diagnostics.ts';
import type { Progress } from '../../engine/flows/flow.ts';
import type { Trace, TraceRequest } from '../../engine/flows/trace.ts';
import type { Review } from '../../engine/review/page/model.ts';
import type { Checked } from '../cli/check-result.ts';
import type { Run } from '../store/model.ts';
import type { Outcome } from './outcome.ts';

export interface Tasks {
  /** Without `cached`, the C compiler is loaded even if its answer is known. */
  run: (input: Run['inputs'] & { cached: boolean }) => Outcome;
  trace: (input: { run: Run; request: TraceRequest }) => Trace;
  verify: (input: { run: Run; vectors?: SourceFile; seed?: number; count?: number }) => Checked;
  /** Gives the page's HTML. */
  review: (input: Review) => string;
}

export type TaskKind = keyof Tasks;
export type TaskInput<K extends TaskKind> = Parameters<Tasks[K]>[0];
export type TaskValue<K extends TaskKind> = ReturnType<Tasks[K]>;

export interface Task<K extends TaskKind = TaskKind> {
  kind: K;
  input: TaskInput<K>;
}

export type Ending<Value = unknown> =
  | { kind: 'done'; value: Value }
  | { kind: 'refused'; diagnostics: Diagnostic[] }
  /** A fault in Kumiko, or the end of the worker. */
  | { kind: 'crashed'; reason: string; stack?: string }
  | { kind: 'cancelled' };

export type WorkerMessage = Ending | { kind: 'progress'; progress: Progress };

/** A busy thread reads no messages, so it is told to stop through shared memory. */
export interface WorkerData {
  cancelled: Int32Array;
}
