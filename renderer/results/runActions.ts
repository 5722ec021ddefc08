// What the list of runs and the comparison ask of the host.
import type { Run } from '../../electron/store/model.ts';
import { adopt, edit } from '../state/edits.ts';
import { showLatest } from '../state/runs.ts';
import { host, notify, update, workbench } from '../state/store.ts';
import { restoring } from './history.ts';

export async function loadRun(id: number): Promise<Run> {
  const { shownRun } = workbench();
  return shownRun?.id === id ? shownRun : host().call('run.get', { id });
}

export async function deleteRun(id: number): Promise<void> {
  const project = await host().call('run.delete', { id });
  adopt(project);
  const { lastRun, shownRun } = workbench();
  if (id !== lastRun?.id && shownRun && id !== shownRun.id) return;
  // Only runs after the last known one are caught up with.
  update({ lastRun: undefined });
  await showLatest(project);
}

export async function restoreInputs(id: number): Promise<void> {
  const run = await loadRun(id);
  const { project } = workbench();
  const changes = project ? restoring(project, run) : [];
  if (changes.length === 0) notify('info', `The project already has the inputs of run ${id}.`);
  edit(`Restore the inputs of run ${id}`, changes);
}
