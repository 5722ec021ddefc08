// Runs tasks on worker threads that stay warm. Every task gets one ending, whatever becomes of its thread.
// Cancelling ends a task at once for its caller. The thread is only asked to stop, and is killed if it has not within a
// grace time; a spare takes the next task meanwhile. General pools kill on cancel, and so start cold at each keystroke.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Progress } from '../../engine/flows/flow.ts';
import type { Ending, Task, TaskKind, TaskValue, WorkerData, WorkerMessage } from './tasks.ts';

/** One at work, and the spare. */
const STANDING = 2;
const MOST = Math.max(4, availableParallelism());

export interface PoolLimits {
  graceMs: number;
  heapMb: number;
}

/** The grace is long enough for the C compiler to load. */
const LIMITS: PoolLimits = { graceMs: 4000, heapMb: 3072 };

export interface Watch {
  signal: AbortSignal;
  onProgress?(progress: Progress): void;
}

interface Job {
  task: Task;
  onProgress?(progress: Progress): void;
  end(ending: Ending): void;
}

interface Thread extends WorkerData {
  worker: Worker;
  state:
    | { kind: 'idle' }
    | { kind: 'warming' }
    | { kind: 'working'; job: Job }
    | { kind: 'stopping'; deadline: NodeJS.Timeout };
  /** How many of the warm-ups it has had. */
  warmth: number;
}

export class WorkerPool {
  private readonly script: string;
  private readonly limits: PoolLimits;
  private readonly warmUps = new Map<string, Task>();
  private threads: Thread[] = [];
  private waiting: Job[] = [];
  private closed = false;

  constructor(script: string, limits: Partial<PoolLimits> = {}) {
    this.script = script;
    this.limits = { ...LIMITS, ...limits };
    this.replenish();
  }

  /** Has the task run in idle time, for the code that it loads. Only the first warm-up is also given to the spare. */
  warm(name: string, task: Task): void {
    this.warmUps.set(name, task);
    this.dispatch();
  }

  run<K extends TaskKind>(task: Task<K>, { signal, onProgress }: Watch): Promise<Ending<TaskValue<K>>> {
    if (signal.aborted || this.closed) return Promise.resolve({ kind: 'cancelled' });
    return new Promise((resolve) => {
      const job: Job = { task, onProgress, end: (ending) => resolve(ending as Ending<TaskValue<K>>) };
      signal.addEventListener('abort', () => this.cancel(job), { once: true });
      this.waiting.push(job);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const job of this.waiting.splice(0)) job.end({ kind: 'cancelled' });
    await Promise.all(this.threads.map((thread) => this.discard(thread, { kind: 'cancelled' })));
  }

  private replenish(): void {
    while (!this.closed && this.threads.length < STANDING) this.spawn();
  }

  private spawn(): Thread {
    const workerData: WorkerData = { cancelled: new Int32Array(new SharedArrayBuffer(4)) };
    const resourceLimits = { maxOldGenerationSizeMb: this.limits.heapMb };
    const worker = new Worker(this.script, { workerData, resourceLimits });
    const thread: Thread = { ...workerData, worker, state: { kind: 'idle' }, warmth: 0 };
    worker.on('message', (message: WorkerMessage) => this.receive(thread, message));
    worker.on('error', (failure: Error) => this.lose(thread, crashOf(failure)));
    worker.on('exit', (code) => this.lose(thread, crashOf(new Error(`it exited with code ${code}`))));
    this.threads.push(thread);
    return thread;
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const thread = this.freeThread();
      const job = thread && this.waiting.shift();
      if (!thread || !job) return;
      start(thread, job.task, { kind: 'working', job });
    }
    if (this.threads.some(({ state }) => state.kind !== 'idle')) return;
    for (const thread of this.threads.splice(STANDING)) void thread.worker.terminate();
    const tasks = [...this.warmUps.values()];
    const cold = this.threads.find(({ warmth }, index) => warmth < (index === 0 ? tasks : tasks.slice(0, 1)).length);
    if (cold) start(cold, tasks[cold.warmth++], { kind: 'warming' });
  }

  /** The oldest is the warmest. A thread that will soon be free is waited for, as a new one would take longer. */
  private freeThread(): Thread | undefined {
    const idle = this.threads.find(({ state }) => state.kind === 'idle');
    const mayGrow = this.threads.length < MOST && this.threads.every(({ state }) => state.kind === 'working');
    return idle ?? (mayGrow ? this.spawn() : undefined);
  }

  private receive(thread: Thread, message: WorkerMessage): void {
    const { state } = thread;
    if (message.kind === 'progress') {
      if (state.kind === 'working') state.job.onProgress?.(message.progress);
      return;
    }
    release(thread, message);
    this.dispatch();
  }

  private cancel(job: Job): void {
    this.waiting = this.waiting.filter((other) => other !== job);
    job.end({ kind: 'cancelled' });
    const thread = this.threads.find(({ state }) => state.kind === 'working' && state.job === job);
    if (!thread) return;
    Atomics.store(thread.cancelled, 0, 1);
    const deadline = setTimeout(() => this.lose(thread, { kind: 'cancelled' }), this.limits.graceMs);
    thread.state = { kind: 'stopping', deadline };
  }

  private lose(thread: Thread, ending: Ending): void {
    if (!this.threads.includes(thread)) return;
    const hadJob = thread.state.kind === 'working' || thread.state.kind === 'stopping';
    void this.discard(thread, ending);
    // One that dies with no job is not replaced until there is one, or a broken script would be started without end.
    if (hadJob) this.replenish();
    this.dispatch();
  }

  private async discard(thread: Thread, ending: Ending): Promise<void> {
    this.threads = this.threads.filter((other) => other !== thread);
    release(thread, ending);
    await thread.worker.terminate();
  }
}

function start(thread: Thread, task: Task, state: Thread['state']): void {
  thread.state = state;
  Atomics.store(thread.cancelled, 0, 0);
  thread.worker.postMessage(task);
}

function release(thread: Thread, ending: Ending): void {
  const { state } = thread;
  thread.state = { kind: 'idle' };
  if (state.kind === 'working') state.job.end(ending);
  if (state.kind === 'stopping') clearTimeout(state.deadline);
}

function crashOf(failure: Error): Ending {
  if ('code' in failure && failure.code === 'ERR_WORKER_OUT_OF_MEMORY')
    return { kind: 'crashed', reason: 'the job ran out of memory' };
  return { kind: 'crashed', reason: `the job's thread stopped: ${failure.message}`, stack: failure.stack };
}

const shared = new Map<string, { pool: WorkerPool; users: number }>();

/** The windows of one process share their threads. The last to leave stops them. */
export function joinPool(script: string): { pool: WorkerPool; leave(): Promise<void> } {
  const entry = shared.get(script) ?? { pool: new WorkerPool(script), users: 0 };
  shared.set(script, entry);
  entry.users++;
  return {
    pool: entry.pool,
    async leave() {
      if (--entry.users > 0) return;
      shared.delete(script);
      await entry.pool.close();
    },
  };
}
