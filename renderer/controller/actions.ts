// Putting an edited controller to use, and going back to synthesis. Neither ever changes or removes a controller's file.
import type { Change, Project, Run, Settings } from '../../electron/store/model.ts';
import { CONTROLLER_FILE } from '../../engine/flows/datapath/edited/format.ts';
import { controllerOf, withController } from '../../engine/flows/datapath/edited/option.ts';
import { isOutdated, nameFault } from '../shell/files.ts';
import { edit } from '../state/edits.ts';
import { outputOf } from '../state/highlight.ts';
import { startRun } from '../state/runs.ts';
import { fileNamed, notify, reveal, type Workbench, workbench } from '../state/store.ts';

export type Offer = { name: string; changes: Change[] } | { reason: string };

export const inUse = (settings: Settings): string | undefined =>
  settings.flow === 'datapath' ? controllerOf(settings.options) : undefined;

const choosing = ({ options }: Settings, name?: string): Change => ({
  kind: 'settings',
  settings: { flow: 'datapath', options: withController(options, name) },
});

function freeName(project: Project): string {
  for (let count = 1; ; count++) {
    const name = CONTROLLER_FILE.replace('.', `${count > 1 ? count : ''}.`);
    if (!nameFault(project, name)) return name;
  }
}

/** The file in which to edit a run's controller, with the changes that add it and put it to use; or why there is none. */
export function offerFor({ project, shownRun: run }: Pick<Workbench, 'project' | 'shownRun'>): Offer {
  if (!project || !run?.result) return { reason: 'there is no result yet' };
  if (run.flow !== 'datapath')
    return {
      reason: 'it has no drawn datapath to be checked against; choose “Edit this datapath” in the schematic first',
    };
  const edited = inUse(run.inputs.settings);
  if (edited !== undefined && edited === inUse(project.settings) && fileNamed(project, edited))
    return { name: edited, changes: [] };
  const text = outputOf(run, CONTROLLER_FILE);
  if (text === undefined || isOutdated(run, project)) return { reason: 'this run is out of date; synthesize again' };
  const name = freeName(project);
  return { name, changes: [{ kind: 'text', name, text }, choosing(project.settings, name)] };
}

export function editController(shownRun: Run | undefined = workbench().shownRun): void {
  const offer = offerFor({ project: workbench().project, shownRun });
  if ('reason' in offer) {
    notify('info', `This controller cannot be edited: ${offer.reason}.`);
    return;
  }
  edit(`Edit the controller as ${offer.name}`, offer.changes);
  reveal({ kind: 'file', name: offer.name });
}

/** Without a name, the controller is synthesized again. */
export function chooseController(name?: string): void {
  const { project } = workbench();
  if (project) edit(name ? `Use ${name}` : 'Go back to synthesis', [choosing(project.settings, name)]);
}

export async function startAgain(): Promise<void> {
  chooseController(undefined);
  await startRun();
  const { lastRun, project } = workbench();
  if (lastRun?.result && project && !inUse(project.settings) && !isOutdated(lastRun, project)) editController(lastRun);
}
