// What the window knows. Views read it through `useWorkbench`, and change it through the functions beside this file.
import { create } from 'zustand';
import type { Host, Session } from '../../electron/host/api.ts';
import type { Project, ProjectFile, Run } from '../../electron/store/model.ts';
import { type Position, present } from '../../engine/base/diagnostics.ts';
import type { Progress } from '../../engine/flows/flow.ts';
import type { Trace } from '../../engine/flows/trace.ts';

/** What the user has picked out. Every view lights up what goes with it. */
export type Focus =
  | { kind: 'state'; state: string; row?: number }
  | { kind: 'part'; name: string }
  /** As `SOURCE -> SINK`. */
  | { kind: 'wire'; text: string }
  | { kind: 'line'; file: string; line: number };

/** A request to the shell to bring something into sight. Each is a new object, so that asking twice works. */
export type Reveal =
  | { kind: 'file'; name: string; as?: 'text' | 'drawing'; at?: Pick<Position, 'line' | 'column'> }
  /** A result view's id, or `terminal`, `simulation`, `settings`, `compare`, `problems` or `welcome`. */
  | { kind: 'view'; id: string };

export interface Notice {
  id: number;
  severity: 'info' | 'error';
  text: string;
}

export interface Workbench {
  host?: Host;
  connected: boolean;
  /** As in an exported review, where views offer no edits. */
  isReadOnly?: boolean;
  session?: Omit<Session, 'project'>;
  /** With this window's edits already in it, whether or not the host has answered. */
  project?: Project;
  /** How many edits the host has yet to store. */
  unsaved: number;
  /** The latest run, which may have failed. Editors show its diagnostics. */
  lastRun?: Run;
  /** The run whose result the views show: the latest that succeeded, unless the user has picked another. */
  shownRun?: Run;
  job?: { name: string; progress?: Progress };
  focus?: Focus;
  /** A simulation of the shown run, and the cycle that is looked at. */
  simulation?: { trace: Trace; cycle: number };
  /** The summary of the suggestion that is drawn as a ghost, if not the best one. */
  ghost?: string;
  reveal?: Reveal;
  notices: Notice[];
  /** The labels of the edits that undo and redo would take back and repeat. */
  undoLabel?: string;
  redoLabel?: string;
  theme: 'light' | 'dark';
}

export const useWorkbench = create<Workbench>(() => ({ connected: true, unsaved: 0, notices: [], theme: 'light' }));

export const workbench = useWorkbench.getState;
export const update = useWorkbench.setState;
export const host = (): Host => present(workbench().host, 'the host');

export const fileNamed = (project: Pick<Project, 'files'> | undefined, name?: string): ProjectFile | undefined =>
  project?.files.find((file) => file.name === name);

export const useFile = (name?: string): ProjectFile | undefined =>
  useWorkbench(({ project }) => fileNamed(project, name));

/** Whether the run was made from the file as it now is, so that its positions and wires still apply. */
export const isCurrent = (run: Run | undefined, file: ProjectFile | undefined): boolean =>
  file !== undefined && fileNamed(run?.inputs, file.name)?.text === file.text;

export const setFocus = (focus?: Focus): void => update({ focus });
export const reveal = (what: Reveal): void => update({ reveal: { ...what } });

const MOST_NOTICES = 4;
let noticeCount = 0;

export function notify(severity: Notice['severity'], text: string): void {
  update(({ notices }) => ({
    notices: [
      ...notices.filter((notice) => notice.text !== text).slice(1 - MOST_NOTICES),
      { id: noticeCount++, severity, text },
    ],
  }));
}

export const dismiss = (id: number): void =>
  update(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));

/** Shows a refusal to the user instead of throwing it. */
export async function reporting<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (failure) {
    notify('error', failure instanceof Error ? failure.message : String(failure));
    return undefined;
  }
}

export const newJobName = (): string => crypto.randomUUID();
