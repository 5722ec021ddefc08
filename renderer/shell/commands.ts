// What each command does, when it can be used, and the keys and native menus that call it.
import { COMMANDS, type CommandId, type CommandInfo } from '../../engine/base/commands.ts';
import { editController, offerFor } from '../controller/actions.ts';
import { machineToStep, stepMachineBy } from '../fsm/stepping.ts';
import { exportReview } from '../page/ExportForm.tsx';
import { commentOnSelection, importComments, takeSnapshot } from '../review/actions.tsx';
import { step } from '../simulation/stepping.ts';
import { redo, undo } from '../state/edits.ts';
import { cancelRun, canRun, startRun } from '../state/runs.ts';
import { changeProject } from '../state/session.ts';
import { host, notify, reveal, type Workbench, workbench } from '../state/store.ts';
import { exportProject, exportResult, importFiles, openProject, saveProjectAs } from './actions.ts';
import { isAsking } from './dialogs.tsx';
import { goTo, nextPane, resetPanes } from './docking.ts';
import { keysText, matches } from './keys.ts';
import type { MenuItem } from './Menu.tsx';
import { askNewFile } from './NewFile.tsx';
import { showPalette } from './Palette.tsx';
import { viewPane } from './panes.ts';
import { toggleTheme } from './theme.ts';

interface Action {
  run(): unknown;
  /** Absent if it can always be used. */
  when?(state: Workbench): unknown;
}

const inProject = (run: Action['run']): Action => ({ run, when: ({ project }) => project });
const showing = (id: string): Action => inProject(() => goTo(viewPane({ id })));

const stepping = (by: number): Action => ({
  when: ({ shownRun }) => shownRun ?? machineToStep(),
  run() {
    const machine = machineToStep();
    if (machine !== undefined) return stepMachineBy(machine, by);
    if (!workbench().simulation) reveal({ kind: 'view', id: 'simulation' });
    step(by);
  },
});

/** A field counts once it is left, and the run must see what has just been typed. */
function synthesize(): void {
  const field = document.activeElement;
  if (field instanceof HTMLElement && field.matches('input, textarea')) {
    field.blur();
    field.focus();
  }
  void startRun();
}

const ACTIONS: Record<CommandId, Action> = {
  'project.new': { run: () => changeProject('project.new', {}) },
  'project.open': { run: openProject },
  'project.saveAs': inProject(saveProjectAs),
  'project.close': inProject(() => changeProject('project.close', {})),
  'file.new': inProject(askNewFile),
  'project.import': inProject(importFiles),
  'project.export': inProject(exportProject),
  'run.export': { run: exportResult, when: ({ shownRun }) => shownRun?.result },
  'edit.undo': { run: undo, when: ({ undoLabel }) => undoLabel },
  'edit.redo': { run: redo, when: ({ redoLabel }) => redoLabel },
  'run.start': { run: synthesize, when: ({ project, connected }) => connected && canRun(project) },
  'run.cancel': { run: cancelRun, when: ({ job }) => job },
  'run.compare': showing('compare'),
  'controller.edit': { run: () => editController(), when: (state) => 'name' in offerFor(state) },
  'simulation.forward': stepping(1),
  'simulation.back': stepping(-1),
  'comment.add': inProject(commentOnSelection),
  'view.comments': showing('comments'),
  'review.export': { run: exportReview, when: ({ project }) => project?.runs.length || project?.snapshots.length },
  'comment.import': inProject(importComments),
  'snapshot.take': inProject(takeSnapshot),
  'view.snapshots': showing('snapshots'),
  'view.palette': { run: () => showPalette(commandItems().filter(({ id }) => id !== 'view.palette')) },
  'view.settings': showing('settings'),
  'view.terminal': showing('terminal'),
  'view.simulation': showing('simulation'),
  'view.nextPane': inProject(nextPane),
  'view.theme': { run: toggleTheme },
  'view.reset': inProject(resetPanes),
  'help.welcome': showing('welcome'),
};

const IDS = Object.keys(COMMANDS) as CommandId[];
const infoOf = (id: CommandId): CommandInfo => COMMANDS[id];

export type CommandItem = MenuItem & { id: CommandId; menu: CommandInfo['menu'] };

export function commandItem(id: CommandId, state = workbench()): CommandItem {
  const { title, keys, ...info } = infoOf(id);
  const { run, when = () => true } = ACTIONS[id];
  const edit = (id === 'edit.undo' && state.undoLabel) || (id === 'edit.redo' && state.redoLabel);
  return {
    ...info,
    id,
    title: edit ? `${title} ${edit}` : title,
    keys: keys && keysText(keys),
    disabled: !when(state),
    run: () => void run(),
  };
}

export const commandItems = (): CommandItem[] => IDS.map((id) => commandItem(id));

export function runCommand(id: CommandId): void {
  const { disabled, run } = commandItem(id);
  if (!disabled && !isAsking()) run();
}

/** Undo in an ordinary field is that field's own. The terminal's hidden text area is not such a field. */
function belongsToField(id: CommandId): boolean {
  const fields = 'textarea, input:not([type="checkbox"], [type="radio"], [type="range"])';
  const focused = document.activeElement;
  return infoOf(id).menu === 'Edit' && focused?.matches(fields) === true && !focused.closest('.xterm');
}

function sayStored(): void {
  const { project, connected } = workbench();
  if (!project) return;
  if (connected) notify('info', `Every edit is stored as you make it, in ${project.path}`);
  else notify('error', 'Kumiko is not connected. Your edits will be stored when it is.');
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.isComposing || event.getModifierState('AltGraph')) return;
  const id = matches('CmdOrCtrl+Y', event) ? 'edit.redo' : IDS.find((each) => matches(infoOf(each).keys, event));
  if (id ? belongsToField(id) : !matches('CmdOrCtrl+S', event)) return;
  event.preventDefault();
  event.stopPropagation();
  if (id) runCommand(id);
  else sayStored();
}

/** Gives the function that stops listening. */
export function listenForCommands(): () => void {
  // In the capturing phase, before an editor or the terminal can take the key.
  addEventListener('keydown', onKeyDown, true);
  const unsubscribe = host().subscribe((event) => {
    const id = event.kind === 'command' && IDS.find((each) => each === event.command);
    if (!id) return;
    if (belongsToField(id)) document.execCommand(id === 'edit.undo' ? 'undo' : 'redo');
    else runCommand(id);
  });
  return () => {
    removeEventListener('keydown', onKeyDown, true);
    unsubscribe();
  };
}
