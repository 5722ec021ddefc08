// The way from edits of a machine to one edit of the project: its text, its layout, and for KISS2 its conversion.
import type { Change } from '../../electron/store/model.ts';
import { emptyLayout, type Layout } from '../../engine/draw/layout.ts';
import { completed, needsArranging, renamedIn, stateGraphOf } from '../../engine/draw/states/index.ts';
import { type Edit, type Edited, editMachine, nativeText, type Renaming } from '../../engine/fsm/index.ts';
import { telling } from '../datapath/editing.ts';
import { goTo } from '../shell/docking.ts';
import { baseName, freeName, stemOf } from '../shell/files.ts';
import { keysText } from '../shell/keys.ts';
import { filePane } from '../shell/panes.ts';
import { type EditOptions, edit } from '../state/edits.ts';
import { fileNamed, notify, workbench } from '../state/store.ts';
import { stateOf } from './selection.ts';
import { analysisNow, analysisOf, selectIn, sessionOf, setSession } from './sessions.ts';
import { followInStepper } from './stepping.ts';
import type { Changing } from './types.ts';

type Edits = Parameters<Changing['change']>[1];

const NO_LAYOUT = emptyLayout();

export const layoutNow = (file: string): Layout => fileNamed(workbench().project, file)?.layout ?? NO_LAYOUT;

/** With the places that are on show but not stored. One that still waits for ELK is left to it. */
function shownLayout(file: string, text: string, layout: Layout): Layout {
  const graph = stateGraphOf(analysisOf(file, text).machine);
  return needsArranging(graph, layout) ? layout : completed(graph, layout);
}

function edited(file: string, edits: Edit | Edit[]): Edited {
  const text = nativeText({ path: file, text: analysisNow(file).text });
  const heading: Edit[] = text.trim() === '' ? [{ kind: 'renameMachine', to: stemOf(baseName(file)) }] : [];
  return editMachine(text, [...heading, edits].flat());
}

function followSelection(file: string, renamed: Renaming[]): void {
  const state = stateOf(sessionOf(file).selection);
  const to = renamed.find(({ kind, from }) => kind === 'state' && from === state)?.to;
  if (to !== undefined) selectIn(file, { state: to });
}

/** Gives the file's name afterwards, which a conversion changes; or nothing, if the user has been told why not. */
export function changeMachine(
  file: string,
  label: string,
  edits: Edits,
  place = (layout: Layout): Layout => layout,
): string | undefined {
  const { project } = workbench();
  if (!project || !fileNamed(project, file)) return undefined;
  const before = analysisNow(file);
  const name = before.format === 'kiss2' ? freeName(project, 'machine', stemOf(file)) : file;
  const isMade = telling(() => {
    const { text, renamed } = edited(file, typeof edits === 'function' ? edits() : edits);
    const shown = shownLayout(file, before.text, layoutNow(file));
    const layout = shownLayout(name, text, place(renamedIn(shown, renamed)));
    const changes: Change[] = name === file ? [] : [{ kind: 'rename', name: file, to: name }];
    if (text !== before.text) changes.push({ kind: 'text', name, text, base: before.text });
    if (changes.length > 0 && JSON.stringify(layout) !== JSON.stringify(layoutNow(file)))
      changes.push({ kind: 'layout', name, layout });
    setSession(name, sessionOf(file));
    edit(label, changes);
    followSelection(name, renamed);
    followInStepper(file, name, renamed);
  });
  if (isMade && name !== file) {
    notify(
      'info',
      `${file} is now ${name}, since KISS2 cannot hold every edit. ${keysText('CmdOrCtrl+Z')} brings it back.`,
    );
    goTo(filePane(name));
  }
  return isMade ? name : undefined;
}

export function changeLayout(
  file: string,
  label: string,
  change: (shown: Layout) => Layout,
  options?: EditOptions,
): void {
  if (!fileNamed(workbench().project, file)) return;
  const layout = change(shownLayout(file, analysisNow(file).text, layoutNow(file)));
  if (JSON.stringify(layout) !== JSON.stringify(layoutNow(file)))
    edit(label, [{ kind: 'layout', name: file, layout }], options);
}

export const changingOf = (file: string): Changing => ({
  change: (label, edits) => changeMachine(file, label, edits) !== undefined,
  check: (edits) => void edited(file, edits),
});
