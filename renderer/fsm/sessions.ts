// What the window knows of each machine beside its text: what has been read from it, and what is selected, lit and shown.
import { create } from 'zustand';
import type { Diagnostic } from '../../engine/base/diagnostics.ts';
import { checkMachine, type Finding, type Reading, readMachine } from '../../engine/fsm/index.ts';
import { fileNamed, setFocus, useWorkbench, workbench } from '../state/store.ts';
import { isSame, itemOf, selectionAt } from './selection.ts';
import type { Lighting, Selection } from './types.ts';

export interface Analysis extends Reading {
  text: string;
  findings: Finding[];
}

export type Mode = 'graph' | 'both' | 'table';

export interface Session {
  mode: Mode;
  selection?: Selection;
  lighting?: Lighting;
  /** The label of the inspector's field that is to get the keyboard. */
  wanted?: string;
  /** What the table's outputs are filtered by. */
  filter: string;
  /** How often ELK has laid it out, after which the view is fitted afresh. */
  layouts: number;
}

const FRESH: Session = { mode: 'graph', filter: '', layouts: 0 };
const analyses = new Map<string, Analysis>();
const useSessions = create<{ byFile: Map<string, Session> }>(() => ({ byFile: new Map() }));

/** The editor, the text, the stepper and Problems share one reading of each text. */
export function analysisOf(path: string, text: string): Analysis {
  const known = analyses.get(path);
  if (known?.text === text) return known;
  const reading = readMachine({ path, text });
  const analysis = { ...reading, text, findings: checkMachine(reading.machine) };
  analyses.set(path, analysis);
  return analysis;
}

export function machineProblems(path: string, text: string): Diagnostic[] {
  const { diagnostics, findings } = analysisOf(path, text);
  return [...diagnostics, ...findings];
}

export const analysisNow = (file: string): Analysis =>
  analysisOf(file, fileNamed(workbench().project, file)?.text ?? '');

export function useAnalysis(file: string): Analysis {
  return analysisOf(
    file,
    useWorkbench(({ project }) => fileNamed(project, file)?.text ?? ''),
  );
}

export const sessionOf = (file: string): Session => useSessions.getState().byFile.get(file) ?? FRESH;
export const useSession = (file: string): Session => useSessions(({ byFile }) => byFile.get(file) ?? FRESH);

export function setSession(file: string, fields: Partial<Session>): void {
  useSessions.setState(({ byFile }) => ({ byFile: new Map(byFile).set(file, { ...sessionOf(file), ...fields }) }));
}

export const lightMachine = (file: string, lighting?: Lighting): void => setSession(file, { lighting });

let ownFocus: unknown;

/** The focus goes to its line, which the text then lights. */
export function selectIn(file: string, selection?: Selection): void {
  setSession(file, { selection });
  const line = itemOf(analysisNow(file).machine, selection)?.position.line;
  const focus = line === undefined ? undefined : { kind: 'line' as const, file, line };
  const { focus: present } = workbench();
  ownFocus = focus;
  if (focus || (present?.kind === 'line' && present.file === file)) setFocus(focus);
}

useWorkbench.subscribe(({ focus, project }, before) => {
  if (project?.path !== before.project?.path) {
    analyses.clear();
    useSessions.setState({ byFile: new Map() });
  }
  // The cursor of the text selects what its line holds.
  if (focus === before.focus || focus === ownFocus || focus?.kind !== 'line' || !analyses.has(focus.file)) return;
  const selection = selectionAt(analysisNow(focus.file).machine, focus.line);
  if (!isSame(selection, sessionOf(focus.file).selection)) setSession(focus.file, { selection });
});
