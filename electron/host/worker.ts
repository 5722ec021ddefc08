// A worker thread's entry. It takes one task at a time, and answers each with exactly one ending.
import { parentPort, workerData } from 'node:worker_threads';
import { fail, InputError, present, type SourceFile, startOf } from '../../engine/base/diagnostics.ts';
import type { Progress } from '../../engine/flows/flow.ts';
import { checkResult } from '../cli/check-result.ts';
import { diskCache } from '../disk/cache.ts';
import { resultOf } from './outcome.ts';
import { flowNamed, inputsOf, runProject } from './run-project.ts';
import type { Ending, Task, TaskInput, TaskKind, TaskValue, WorkerData, WorkerMessage } from './tasks.ts';

/** Within one stage, progress is told no more often than this. */
const PROGRESS_MS = 50;

const port = present(parentPort ?? undefined, "the worker's port");
const { cancelled }: WorkerData = workerData;
const post = (message: WorkerMessage): void => port.postMessage(message);
const isCancelled = (): boolean => Atomics.load(cancelled, 0) !== 0;

const signal = {
  throwIfAborted(): void {
    if (isCancelled()) throw new Error('cancelled');
  },
};

function progressTeller(): (progress: Progress) => void {
  let last = { stage: '', time: 0 };
  return (progress) => {
    const time = performance.now();
    if (progress.stage === last.stage && time - last.time < PROGRESS_MS) return;
    last = { stage: progress.stage, time };
    post({ kind: 'progress', progress });
  };
}

const PERFORM: { [K in TaskKind]: (input: TaskInput<K>) => TaskValue<K> | Promise<TaskValue<K>> } = {
  run: ({ files, settings, cached }) =>
    runProject(files, settings, { signal, onProgress: progressTeller(), cache: cached ? diskCache() : undefined }),
  review: async (review) => (await import('../disk/review-page.ts')).reviewPage(review),
  trace({ run, request }) {
    const flow = flowNamed(run.flow);
    if (!flow.trace) return fail(startOf(`run ${run.id}`), 'its flow has no simulation');
    return flow.trace(resultOf(run), inputsOf(run.inputs.files, run.inputs.settings), request);
  },
  verify({ run, ...options }) {
    const { files } = resultOf(run);
    const read = (path: string): SourceFile =>
      files.find((file) => file.path === path) ?? fail(startOf(`run ${run.id}`), `its result has no ${path}`);
    const rtl = files.map(({ path }) => path).filter((path) => path.startsWith('rtl/'));
    return checkResult({ read, rtl }, options);
  },
};

async function perform<K extends TaskKind>({ kind, input }: Task<K>): Promise<Ending> {
  try {
    return { kind: 'done', value: await PERFORM[kind](input) };
  } catch (failure) {
    if (isCancelled()) return { kind: 'cancelled' };
    if (failure instanceof InputError) return { kind: 'refused', diagnostics: failure.diagnostics };
    const { message, stack } = failure instanceof Error ? failure : new Error(String(failure));
    return { kind: 'crashed', reason: `this is a fault in Kumiko, not in your input: ${message}`, stack };
  }
}

port.on('message', async (task: Task) => post(await perform(task)));
