// What one window has open, and the jobs that it has under way.
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { error, InputError, startOf } from '../../engine/base/diagnostics.ts';
import type { Progress } from '../../engine/flows/flow.ts';
import { writeOutput } from '../disk/output.ts';
import type { ProjectStore } from '../store/index.ts';
import type { Project, Run } from '../store/model.ts';
import type { HostEvent } from './api.ts';
import { paint, runLines } from './log.ts';
import { failedRun, type Outcome, resultOf, SETTINGS_PLACE } from './outcome.ts';
import type { WorkerPool } from './pool.ts';
import type { Ending, Task, TaskKind, TaskValue } from './tasks.ts';

export interface Job {
  name: string;
  signal: AbortSignal;
}

/** What was asked cannot be done, and no file is to blame. */
export class Refusal extends Error {}

export class Workspace {
  /** Absent until a project is opened. */
  opened?: ProjectStore;
  private readonly pool: WorkerPool;
  private readonly cwd: string;
  private readonly listeners = new Set<(event: HostEvent) => void>();
  private readonly jobs = new Map<string, AbortController>();

  constructor(pool: WorkerPool, cwd: string) {
    this.pool = pool;
    this.cwd = cwd;
  }

  get store(): ProjectStore {
    if (!this.opened) throw new Refusal('no project is open');
    return this.opened;
  }

  /** No shell has seen what the user typed, so `~` is expanded here. */
  pathOf(typed: string): string {
    return resolve(
      this.cwd,
      typed.replace(/^~(?=$|[/\\])/, () => homedir()),
    );
  }

  subscribe(listener: (event: HostEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(event: HostEvent): void {
    for (const listener of this.listeners) listener(event);
  }

  log(job: string, text: string): void {
    if (text !== '') this.emit({ kind: 'log', job, text });
  }

  /** Reading takes in the edits of others, and polling would no longer see them, so the window is told first. */
  read(): Project {
    this.noticeOthers();
    return this.store.read();
  }

  noticeOthers(): void {
    if (this.opened?.changedElsewhere()) this.announceProject();
  }

  announceProject(): void {
    this.emit({ kind: 'project', project: this.store.read() });
  }

  /** The job can be cancelled from the moment of this call. */
  async asJob<T>(name: string, work: (job: Job) => Promise<T>): Promise<T> {
    if (this.jobs.has(name)) throw new Error(`a job called ${name} is already under way`);
    const controller = new AbortController();
    this.jobs.set(name, controller);
    try {
      return await work({ name, signal: controller.signal });
    } finally {
      this.jobs.delete(name);
    }
  }

  cancel(name: string): void {
    this.jobs.get(name)?.abort();
  }

  cancelAll(): void {
    for (const controller of this.jobs.values()) controller.abort();
  }

  /** Gives nothing if the job is cancelled. */
  async perform<K extends TaskKind>(job: Job, task: Task<K>): Promise<TaskValue<K> | undefined> {
    const ending = await this.send(job, task);
    if (ending.kind === 'refused') throw new InputError(ending.diagnostics);
    if (ending.kind === 'crashed') throw new Error(ending.reason);
    return ending.kind === 'done' ? ending.value : undefined;
  }

  /** Runs a flow, and stores and logs the run. Gives nothing if the job is cancelled. */
  async run(job: Job, inputs: Run['inputs'], automatic: boolean): Promise<Run | undefined> {
    const [started, clock] = [new Date().toISOString(), performance.now()];
    const task: Task<'run'> = { kind: 'run', input: { ...inputs, cached: true } };
    const ending = await this.send(job, task, automatic ? undefined : this.stageLogger(job));
    if (ending.kind === 'cancelled') {
      if (!automatic) this.log(job.name, `${paint('yellow', 'cancelled')}\n`);
      return undefined;
    }
    const outcome = outcomeOf(ending, inputs.settings.sources[0] ?? SETTINGS_PLACE);
    const run = this.store.addRun({ ...outcome, started, flow: inputs.settings.flow, automatic, inputs });
    this.log(job.name, runLines(run, performance.now() - clock));
    this.announceProject();
    return run;
  }

  /** Gives the paths that it wrote. */
  exportRun(run: Run, typedFolder: string): string[] {
    const { files } = resultOf(run);
    const folder = this.pathOf(typedFolder);
    writeOutput(folder, files);
    return files.map(({ path }) => resolve(folder, path));
  }

  private async send<K extends TaskKind>(
    { name, signal }: Job,
    task: Task<K>,
    onStage?: (stage: string) => void,
  ): Promise<Ending<TaskValue<K>>> {
    const onProgress = (progress: Progress): void => {
      onStage?.(progress.stage);
      this.emit({ kind: 'progress', job: name, progress });
    };
    const ending = await this.pool.run(task, { signal, onProgress });
    if (ending.kind === 'crashed' && ending.stack) this.log(name, `${paint('faint', ending.stack)}\n`);
    return signal.aborted ? { kind: 'cancelled' } : ending;
  }

  private stageLogger({ name }: Job): (stage: string) => void {
    let last = '';
    return (stage) => {
      if (stage !== last) this.log(name, `${paint('faint', `${stage}…`)}\n`);
      last = stage;
    };
  }
}

function outcomeOf(ending: Exclude<Ending<Outcome>, { kind: 'cancelled' }>, file: string): Outcome {
  if (ending.kind === 'done') return ending.value;
  return failedRun(ending.kind === 'refused' ? ending.diagnostics : [error(startOf(file), ending.reason)]);
}
