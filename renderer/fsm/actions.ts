// What the user can do to a machine, by the toolbar, the menu, a key or a gesture.
import type { Layout, Point } from '../../engine/draw/layout.ts';
import {
  ANY,
  arranged,
  drawStates,
  needsArranging,
  stateGraphOf,
  statesToSvg,
} from '../../engine/draw/states/index.ts';
import { type Edit, printKiss2 } from '../../engine/fsm/index.ts';
import { refusalOf } from '../datapath/editing.ts';
import { runElk } from '../schematic/elk.ts';
import { download } from '../shell/download.ts';
import { baseName, stemOf, using } from '../shell/files.ts';
import type { MenuItem } from '../shell/Menu.tsx';
import { edit } from '../state/edits.ts';
import { startRun } from '../state/runs.ts';
import { notify, reporting, reveal, workbench } from '../state/store.ts';
import { changeLayout, changeMachine, layoutNow } from './changing.ts';
import { homeOf, itemOf, stateOf } from './selection.ts';
import { analysisNow, selectIn, sessionOf, setSession } from './sessions.ts';
import type { Selection } from './types.ts';

/** A larger layout would keep the schematics waiting for minutes, since they share a worker. */
export const MOST_DRAWN_STATES = 1000;

function unusedName(stem: string, things: { name: string }[]): string {
  const taken = new Set(things.map(({ name }) => name));
  for (let number = 1; ; number++) if (!taken.has(`${stem}${number}`)) return `${stem}${number}`;
}

const placing =
  (name: string, at?: Point) =>
  (layout: Layout): Layout =>
    at ? { ...layout, parts: { ...layout.parts, [name]: at } } : layout;

/** Selects, and hands the keyboard to a field of the inspector. */
function inspect(file: string | undefined, selection: Selection | undefined, wanted: string): void {
  if (file === undefined) return;
  selectIn(file, selection);
  setSession(file, { wanted });
}

export function inspectSelection(file: string): void {
  const { selection } = sessionOf(file);
  if (selection) inspect(file, selection, 'state' in selection ? 'Name' : 'When');
}

export function addState(file: string, at?: Point): void {
  const name = unusedName('s', analysisNow(file).machine.states);
  inspect(changeMachine(file, `Add ${name}`, { kind: 'addState', name }, placing(name, at)), { state: name }, 'Name');
}

/** A transition to an empty place makes a state there. */
export function connect(file: string, node: string, end: string | Point, field = 'When'): void {
  const from = node === ANY ? null : node;
  const isNew = typeof end !== 'string';
  const to = isNew ? unusedName('s', analysisNow(file).machine.states) : end;
  const state: Edit[] = isNew ? [{ kind: 'addState', name: to }] : [];
  const edits: Edit[] = [...state, { kind: 'addTransition', from, to }];
  const name = changeMachine(file, 'Add a transition', edits, placing(to, isNew ? end : undefined));
  if (name === undefined) return;
  const transition = analysisNow(name).machine.transitions.findLastIndex((each) => each.from === from);
  inspect(name, { transition }, field);
}

export function addPort(file: string, side: 'Input' | 'Output'): void {
  const { inputs, outputs } = analysisNow(file).machine;
  const name = unusedName(side === 'Input' ? 'in' : 'out', [...inputs, ...outputs]);
  const number = (side === 'Input' ? inputs : outputs).length + 1;
  inspect(changeMachine(file, `Add ${name}`, { kind: `add${side}`, name, width: 1 }), undefined, `${side} ${number}`);
}

const withPin = (layout: Layout, node: string, isPinned: boolean): Layout => ({
  ...layout,
  pinned: [...layout.pinned.filter((name) => name !== node), ...(isPinned ? [node] : [])],
});

export function moveState(file: string, node: string, to: Point): void {
  const move = (layout: Layout): Layout => withPin(placing(node, to)(layout), node, true);
  changeLayout(file, `Move ${node || 'any state'}`, move, { joinKey: `move ${file} ${node}` });
}

function remove(file: string, selection: Selection): void {
  const name =
    'state' in selection
      ? changeMachine(file, `Delete ${selection.state}`, { kind: 'deleteState', name: selection.state })
      : changeMachine(file, 'Delete a transition', { kind: 'deleteTransition', ...selection });
  if (name !== undefined) selectIn(name, undefined);
}

/** ELK's answer is dropped if the machine or its layout has changed meanwhile. */
export async function layOut(file: string, unrecorded = false): Promise<void> {
  const [{ machine, text }, before] = [analysisNow(file), layoutNow(file)];
  const path = workbench().project?.path;
  const layout = await arranged(stateGraphOf(machine), before, runElk);
  if (workbench().project?.path !== path || analysisNow(file).text !== text || layoutNow(file) !== before) return;
  changeLayout(file, 'Lay out the states', () => layout, { unrecorded });
  setSession(file, { layouts: sessionOf(file).layouts + 1 });
}

async function exportSvg(file: string): Promise<void> {
  const { machine } = analysisNow(file);
  const [graph, stored] = [stateGraphOf(machine), layoutNow(file)];
  const layout = needsArranging(graph, stored) ? await arranged(graph, stored, runElk) : stored;
  download(`${baseName(stemOf(file))}.svg`, statesToSvg(machine, drawStates(graph, layout)), 'image/svg+xml');
}

/** What could not be read would be missing from the table without a word. */
function exportKiss2(file: string): void {
  const { machine, diagnostics } = analysisNow(file);
  const unread = diagnostics.find(({ severity }) => severity === 'error');
  const save = (): void => download(`${baseName(stemOf(file))}.kiss2`, printKiss2(machine), 'text/plain');
  const refusal = unread ? `line ${unread.position.line}: ${unread.message}` : refusalOf(save);
  if (refusal !== undefined) notify('error', `Nothing was exported: ${refusal}`);
}

export function showText(file: string): void {
  const { machine } = analysisNow(file);
  reveal({ kind: 'file', name: file, as: 'text', at: itemOf(machine, sessionOf(file).selection)?.position });
}

/** Makes this machine the project's source, if it is not. */
export function buildRtl(file: string): void {
  const settings = workbench().project?.settings;
  if (!settings) return;
  if (settings.flow !== 'fsm' || settings.sources.length !== 1 || settings.sources[0] !== file) {
    edit(`Use ${file}`, [using(settings, file, 'source', true)]);
    notify('info', `${file} is now the source of this project's runs.`);
  }
  reveal({ kind: 'view', id: 'hdl' });
  void startRun().then(() => workbench().lastRun?.status === 'failed' && reveal({ kind: 'view', id: 'problems' }));
}

type CommandName = 'state' | 'transition' | 'edit' | 'reset' | 'pin' | 'delete' | 'layout' | 'unpin' | 'svg' | 'kiss2';

/** As the machine and the selection are at this moment. A new state goes to `place`. */
export function commandsOf(file: string, place?: Point): Record<CommandName, MenuItem> {
  const { machine } = analysisNow(file);
  const wanted = sessionOf(file).selection;
  const selection = itemOf(machine, wanted) && wanted;
  const [state, home] = [stateOf(selection), homeOf(machine, selection)];
  const { pinned } = layoutNow(file);
  const isPinned = home !== undefined && pinned.includes(home);
  const isDrawn = machine.states.length > 0 && machine.states.length <= MOST_DRAWN_STATES;
  const on = <T>(subject: T | undefined, run: (subject: T) => unknown): Pick<MenuItem, 'disabled' | 'run'> => ({
    disabled: subject === undefined,
    run: () => void (subject === undefined || run(subject)),
  });
  const afresh = (): void => void reporting(layOut(file));
  return {
    state: { title: 'New State', keys: 'N', run: () => addState(file, place) },
    transition: {
      title: 'New Transition',
      keys: 'T',
      ...on(home ?? machine.reset ?? undefined, (from) => connect(file, from, from || (machine.reset ?? ''), 'To')),
    },
    edit: {
      title: state === undefined ? 'Edit' : 'Rename',
      keys: 'F2',
      startsGroup: true,
      ...on(selection, () => inspectSelection(file)),
    },
    reset: {
      title: 'Make the Reset State',
      keys: 'R',
      ...on(state === machine.reset ? undefined : state, (name) =>
        changeMachine(file, `Reset to ${name}`, { kind: 'setReset', state: name }),
      ),
    },
    pin: {
      title: isPinned ? 'Unpin' : 'Pin',
      keys: 'P',
      ...on(home, (node) =>
        changeLayout(file, isPinned ? 'Unpin' : 'Pin', (layout) => withPin(layout, node, !isPinned)),
      ),
    },
    delete: { title: 'Delete', keys: 'Delete', ...on(selection, (item) => remove(file, item)) },
    layout: { title: 'Lay Out Afresh', keys: 'L', startsGroup: true, disabled: !isDrawn, run: afresh },
    unpin: {
      title: 'Unpin All',
      disabled: pinned.length === 0,
      run: () => changeLayout(file, 'Unpin all', (layout) => ({ ...layout, pinned: [] })),
    },
    svg: { title: 'Export SVG', startsGroup: true, disabled: !isDrawn, run: () => void reporting(exportSvg(file)) },
    kiss2: { title: 'Export KISS2', run: () => exportKiss2(file) },
  };
}
