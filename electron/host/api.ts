// All that the renderer can ask of the host. Electron carries it over IPC, and `--serve` over loopback.
import type { Progress } from '../../engine/flows/flow.ts';
import type { Trace, TraceRequest } from '../../engine/flows/trace.ts';
import type { CommentChange } from '../../engine/review/model.ts';
import type { Change, Edited, Project, Run, Snapshot, Version } from '../store/model.ts';

export interface Example {
  folder: string;
  title: string;
  about: string;
}

export interface Session {
  /** Absent until one is opened. */
  project?: Project;
  /** The file to show first. */
  focus?: string;
  /** The name that the user's comments bear, once it has been given. */
  author?: string;
  recent: string[];
  examples: Example[];
  /** Each with its options as a JSON Schema, from which the settings form is made. */
  flows: { name: string; title: string; options: Record<string, unknown> }[];
  /** Whether the system's own menus and file dialogs are there. */
  desktop: boolean;
}

export interface FolderListing {
  path: string;
  parent?: string;
  entries: { name: string; path: string; isFolder: boolean }[];
}

export type DialogKind = 'open' | 'save' | 'import' | 'folder';

type Nothing = Record<string, never>;

/** What a review page is to show: a run or a snapshot, or else the latest result. `against` is a snapshot. */
export interface ReviewChoice {
  run?: number;
  snapshot?: number;
  against?: number;
}

export interface ReviewMethods {
  'author.set': (params: { name: string }) => { name: string };
  /** `base` is the text of the file in which a new anchor was made. */
  'comment.change': (params: { change: CommentChange; base?: string }) => Edited;
  /** Files that reviewers saved. */
  'comment.import': (params: { paths: string[] }) => Edited;
  'snapshot.create': (params: { name: string }) => Edited;
  'snapshot.rename': (params: { id: number; name: string }) => Edited;
  'snapshot.delete': (params: { id: number }) => Edited;
  /** The project as it stands is kept in a snapshot first. */
  'snapshot.restore': (params: { id: number }) => Edited;
  'snapshot.get': (params: { id: number }) => Snapshot;
  /** What a snapshot would hold if it were taken now. */
  'snapshot.present': (params: Nothing) => Version;
}

/** Each method's parameters and result. A refusal rejects with an `Error` whose message is for the user. */
export interface Methods extends ReviewMethods {
  'session.get': (params: Nothing) => Session;
  /** Empty, or a copy of an example. Without a path it goes in the user's data folder, so that edits are stored at once. */
  'project.new': (params: { path?: string; example?: string }) => Session;
  /** A project, or any input file, which is imported into a project of its own. */
  'project.open': (params: { path: string }) => Session;
  'project.saveAs': (params: { path: string; overwrite?: boolean }) => Session;
  'project.close': (params: Nothing) => Session;
  /** All or nothing, and on the disk before it answers. */
  'project.edit': (params: { changes: Change[] }) => Edited;
  /** Files, or folders that `project.export` wrote. */
  'project.import': (params: { paths: string[] }) => Edited;
  'project.export': (params: { folder: string }) => { written: string[] };
  /** Runs the flow on the project as it stands, and answers when that ends: with nothing if it was cancelled. */
  'run.start': (params: { job: string; automatic: boolean }) => { run?: Run };
  'run.get': (params: { id: number }) => Run;
  'run.delete': (params: { id: number }) => Project;
  'run.export': (params: { id: number; folder: string }) => { written: string[] };
  'run.trace': (params: { job: string; id: number; request: TraceRequest }) => { trace?: Trace };
  'review.page': (params: ReviewChoice & { job: string }) => { html?: string };
  /** A `kumiko` command line. Its output comes as `log` events. */
  'terminal.run': (params: { job: string; line: string }) => { exitCode: number };
  /** The caller chooses a job's name, so that it can cancel the job at any time. */
  'job.cancel': (params: { job: string }) => Nothing;
  /** Only on the desktop. No paths if the user cancels. */
  'dialog.choose': (params: { kind: DialogKind; name?: string }) => { paths: string[] };
  /** For choosing a file where there are no dialogs. Without a path, the folder that Kumiko was started in. */
  'folder.list': (params: { path?: string }) => FolderListing;
}

export type Method = keyof Methods;
export type Params<M extends Method> = Parameters<Methods[M]>[0];
export type Result<M extends Method> = ReturnType<Methods[M]>;

export type HostEvent =
  /** The project changed otherwise than by this window's own `project.edit`. */
  | { kind: 'project'; project: Project }
  /** Another project was opened from outside the window. */
  | { kind: 'session'; session: Session }
  | { kind: 'progress'; job: string; progress: Progress }
  /** Text for the terminal, with colours as escape codes and lines ending in `\n`. */
  | { kind: 'log'; job: string; text: string }
  /** A native menu item was chosen. */
  | { kind: 'command'; command: string }
  /** From the transport: whether the host can be reached. */
  | { kind: 'connection'; connected: boolean };

export interface Host {
  call<M extends Method>(method: M, params: Params<M>): Promise<Result<M>>;
  /** Gives the function that ends the subscription. */
  subscribe(listener: (event: HostEvent) => void): () => void;
}
