// What a project holds. All of it is plain JSON data.
import type { Diagnostic } from '../../engine/base/diagnostics.ts';
import type { Layout } from '../../engine/draw/layout.ts';
import type { FlowResult } from '../../engine/flows/flow.ts';
import type { Comment, SnapshotSummary } from '../../engine/review/model.ts';

export interface ProjectFile {
  /** A relative path with `/`, unique in any letter case. */
  name: string;
  text: string;
  /** Only for a datapath. */
  layout?: Layout;
  /** It grows whenever the text changes. */
  revision: number;
}

/** What a run takes. Files go by name. */
export interface Settings {
  flow: string;
  sources: string[];
  datapath?: string;
  vectors?: string;
  /** The flow's options; what is absent has its default. */
  options: Record<string, unknown>;
  /** Whether each edit starts a run. */
  autoRun: boolean;
}

export interface RunSummary {
  id: number;
  /** In ISO 8601. */
  started: string;
  flow: string;
  status: 'succeeded' | 'failed';
  /** An edit started it, rather than the user. */
  automatic: boolean;
  /** The first line of its summary, or its first error. */
  headline: string;
}

/** A project at one moment, and what was made from it. */
export interface Version {
  inputs: { files: ProjectFile[]; settings: Settings };
  /** Errors, warnings and notes. Their positions name the project's files. */
  diagnostics: Diagnostic[];
  /** Absent if the run failed, or none was made. */
  result?: FlowResult;
}

export interface Run extends RunSummary, Version {}

export interface Snapshot extends SnapshotSummary, Version {}

export interface Project {
  path: string;
  files: ProjectFile[];
  settings: Settings;
  /** The latest first. */
  runs: RunSummary[];
  /** The oldest first, deleted ones too. */
  comments: Comment[];
  /** The latest first. */
  snapshots: SnapshotSummary[];
}

/** Renaming or deleting a file also changes the settings that name it. */
export type Change =
  /** `base` is the text that the edit was made to; it is absent for a new file. Another window's edits since are merged. */
  | { kind: 'text'; name: string; text: string; base?: string }
  /** With `base`, only what differs from that is changed, as when an edit is undone after another window's. */
  | { kind: 'layout'; name: string; layout: Layout; base?: Layout }
  | { kind: 'rename'; name: string; to: string }
  | { kind: 'delete'; name: string }
  | {
      kind: 'settings';
      settings: Partial<Omit<Settings, 'datapath' | 'vectors'>> & { datapath?: string | null; vectors?: string | null };
    };

export interface Edited {
  project: Project;
  /** What the user must be told, such as that an edit clashed with another window's and both versions were kept. */
  notices: string[];
}
