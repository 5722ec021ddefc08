// The host of one window: it answers the methods of api.ts from the open project, and tells of what happens to it.
import * as z from 'zod/mini';
import { formatDiagnostic, InputError } from '../../engine/base/diagnostics.ts';
import { FLOWS } from '../../engine/flows/index.ts';
import { languageOf } from '../../engine/front/behaviour.ts';
import type { Settings } from '../store/model.ts';
import type { DialogKind, HostEvent, Method, Params, Result, Session } from './api.ts';
import { knownAuthor } from './author.ts';
import { exampleNamed, readExamples, type ShippedExample, warmUpFor } from './examples.ts';
import { listFolder } from './folders.ts';
import { gatherReview } from './gather-review.ts';
import { errorLine, paint } from './log.ts';
import { joinPool, type WorkerPool } from './pool.ts';
import { newProject, type Opened, openPath } from './projects.ts';
import { recentProjects, rememberProject } from './records.ts';
import { reviewHandlers } from './reviews.ts';
import { checkedParams, isMethod } from './schemas.ts';
import { runLine } from './terminal.ts';
import { Workspace } from './workspace.ts';

export { recentProjects };

/** How often the project is looked at for the edits of other windows and processes. */
const POLL_MS = 400;

export interface HostOptions {
  /** A project or an input file. */
  open?: string;
  /** Without `open`: the example to make a new project of. */
  example?: string;
  cwd: string;
  dataFolder: string;
  resources: string;
  /** The path of the built worker. */
  worker: string;
  dialogs?: (kind: DialogKind, name?: string) => Promise<string[]>;
  onProject?(path?: string): void;
}

export interface WindowHost {
  /** Takes a message as it came. A refusal rejects with an `Error` whose message is for the user. */
  handle(method: unknown, params: unknown): Promise<unknown>;
  subscribe(listener: (event: HostEvent) => void): () => void;
  /** Opens a project or an input file from outside the window. A refusal is an `InputError`. */
  open(path: string): Promise<void>;
  close(): Promise<void>;
}

type Handlers = { [M in Method]: (params: Params<M>) => Result<M> | Promise<Result<M>> };

/** A file that cannot be opened is refused with an `InputError`. */
export async function createHost(options: HostOptions): Promise<WindowHost> {
  const examples = readExamples(options.resources);
  const { pool, leave } = joinPool(options.worker);
  const host = new ProjectHost(options, examples, pool, leave);
  try {
    if (options.open !== undefined) await host.open(options.open);
    else if (options.example !== undefined) host.create(undefined, options.example);
    return host;
  } catch (failure) {
    await host.close();
    throw failure;
  }
}

class ProjectHost implements WindowHost {
  private readonly options: HostOptions;
  private readonly examples: ShippedExample[];
  private readonly pool: WorkerPool;
  private readonly leavePool: () => Promise<void>;
  private readonly space: Workspace;
  private readonly poll = setInterval(() => this.watch(), POLL_MS);
  private readonly warmed = new Set<string>();
  private focus?: string;
  /** What opening the project had to say. It waits until a window is there to hear it. */
  private notices: string[] = [];
  private lastTrouble?: string;
  private closing?: Promise<void>;

  constructor(options: HostOptions, examples: ShippedExample[], pool: WorkerPool, leavePool: () => Promise<void>) {
    this.options = options;
    this.examples = examples;
    this.pool = pool;
    this.leavePool = leavePool;
    this.space = new Workspace(pool, options.cwd);
    this.warm('vhdl');
  }

  private readonly handlers: Handlers = {
    ...reviewHandlers(
      () => this.space,
      () => this.options.dataFolder,
    ),
    'session.get': () => this.greet(),
    'project.new': ({ path, example }) => {
      this.create(path, example);
      return this.greet();
    },
    'project.open': ({ path }) => {
      this.enter(openPath(this.options.dataFolder, this.space.pathOf(path)));
      return this.greet();
    },
    'project.saveAs': ({ path, overwrite = false }) => {
      this.take({ store: this.space.store.saveAs(this.space.pathOf(path), overwrite) });
      return this.greet();
    },
    'project.close': () => {
      this.enter(undefined);
      return this.greet();
    },
    'project.edit': ({ changes }) => this.space.store.edit(changes),
    'project.import': ({ paths }) => {
      const edited = this.space.store.importPaths(paths.map((path) => this.space.pathOf(path)));
      this.space.announceProject();
      return edited;
    },
    'project.export': ({ folder }) => ({ written: this.space.store.exportTo(this.space.pathOf(folder)) }),
    'run.start': ({ job, automatic }) =>
      this.space.asJob(job, async (started) => {
        const { files, settings } = this.space.read();
        const run = await this.space.run(started, { files, settings }, automatic);
        this.warmFor(settings);
        return { run };
      }),
    'run.get': ({ id }) => this.space.store.getRun(id),
    'run.delete': ({ id }) => {
      this.space.store.deleteRun(id);
      this.space.announceProject();
      return this.space.store.read();
    },
    'run.export': ({ id, folder }) => ({ written: this.space.exportRun(this.space.store.getRun(id), folder) }),
    'run.trace': ({ job, id, request }) =>
      this.space.asJob(job, async (started) => ({
        trace: await this.space.perform(started, {
          kind: 'trace',
          input: { run: this.space.store.getRun(id), request },
        }),
      })),
    'review.page': ({ job, ...choice }) =>
      this.space.asJob(job, async (started) => {
        const input = gatherReview(this.space.store, this.space.read(), choice);
        return { html: await this.space.perform(started, { kind: 'review', input }) };
      }),
    'terminal.run': ({ job, line }) =>
      this.space.asJob(job, async (started) => ({ exitCode: await runLine(this.space, started, line) })),
    'job.cancel': ({ job }) => {
      this.space.cancel(job);
      return {};
    },
    'dialog.choose': async ({ kind, name }) => {
      if (!this.options.dialogs) throw new Error('only the desktop application has dialogs');
      return { paths: await this.options.dialogs(kind, name) };
    },
    'folder.list': ({ path = '.' }) => listFolder(this.space.pathOf(path)),
  };

  async handle(method: unknown, params: unknown): Promise<unknown> {
    if (this.closing) throw new Error('this window is closed');
    if (!isMethod(method)) throw new Error('there is no such method');
    try {
      return await this.call(method, params);
    } catch (failure) {
      throw failure instanceof InputError ? new Error(messageOf(failure), { cause: failure }) : failure;
    }
  }

  subscribe(listener: (event: HostEvent) => void): () => void {
    return this.space.subscribe(listener);
  }

  async open(path: string): Promise<void> {
    this.enter(openPath(this.options.dataFolder, this.space.pathOf(path)));
    this.space.emit({ kind: 'session', session: this.session() });
  }

  create(path?: string, example?: string): void {
    const shipped = example === undefined ? undefined : exampleNamed(this.examples, example);
    this.enter(newProject(this.options.dataFolder, path && this.space.pathOf(path), shipped));
  }

  close(): Promise<void> {
    if (this.closing) return this.closing;
    clearInterval(this.poll);
    this.space.cancelAll();
    this.space.opened?.close();
    this.space.opened = undefined;
    this.closing = this.leavePool();
    return this.closing;
  }

  private call<M extends Method>(method: M, params: unknown): Result<M> | Promise<Result<M>> {
    return this.handlers[method](checkedParams(method, params));
  }

  /** The jobs belong to the project that is left. */
  private enter(opened: Opened | undefined): void {
    this.space.cancelAll();
    this.take(opened);
  }

  private take(opened: Opened | undefined): void {
    const store = opened?.store;
    if (this.space.opened !== store) this.space.opened?.close();
    this.space.opened = store;
    this.focus = opened?.focus;
    this.notices = opened?.notices ?? [];
    if (store) rememberProject(this.options.dataFolder, store.path);
    if (store) this.warmFor(store.read().settings);
    this.options.onProject?.(store?.path);
  }

  private warmFor({ sources }: Settings): void {
    for (const source of sources) this.warm(languageOf(source));
  }

  private warm(language?: string): void {
    if (language === undefined || this.warmed.has(language)) return;
    this.warmed.add(language);
    const task = warmUpFor(this.examples, language);
    if (task) this.pool.warm(language, task);
  }

  private greet(): Session {
    for (const notice of this.notices.splice(0)) this.space.log('', `${paint('yellow', notice)}\n`);
    return this.session();
  }

  private session(): Session {
    return {
      project: this.space.opened?.read(),
      focus: this.focus,
      author: knownAuthor(this.options.dataFolder),
      recent: recentProjects(this.options.dataFolder),
      examples: this.examples.map(({ folder, title, about }) => ({ folder, title, about })),
      flows: FLOWS.map(({ name, title, options }) => ({
        name,
        title,
        options: { ...z.toJSONSchema(options, { io: 'input' }) },
      })),
      desktop: this.options.dialogs !== undefined,
    };
  }

  private watch(): void {
    try {
      this.space.noticeOthers();
      this.lastTrouble = undefined;
    } catch (failure) {
      const trouble = failure instanceof InputError ? messageOf(failure) : String(failure);
      if (trouble !== this.lastTrouble) this.space.log('', errorLine(trouble));
      this.lastTrouble = trouble;
    }
  }
}

/** A window shows a refusal as an error already, and one about a whole file needs no line. */
function messageOf({ diagnostics }: InputError): string {
  const lines = diagnostics.map((diagnostic) => {
    const { file, line, column } = diagnostic.position;
    return line === 1 && column === 1 ? `${file}: ${diagnostic.message}` : formatDiagnostic(diagnostic);
  });
  return lines.join('\n');
}
