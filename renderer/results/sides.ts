// What can be a side of a comparison: a run, a snapshot, or the project as it is.
import { create } from 'zustand';
import type { Project, Run, Version } from '../../electron/store/model.ts';
import { stored } from '../state/edits.ts';
import { host, useWorkbench, workbench } from '../state/store.ts';
import { counterpartOf, isNoise, timeText } from './history.ts';
import { loadRun } from './runActions.ts';

export const PRESENT = 'present';

/** A run goes by its id. */
export type SideKey = number | `snapshot ${number}` | typeof PRESENT;

/** The result views take runs, so the others are dressed as one. */
export interface Side extends Run {
  key: SideKey;
  label: string;
}

export const snapshotSide = (id: number): SideKey => `snapshot ${id}`;

export function sidesOf({ runs, snapshots }: Project): { key: SideKey; text: string; isNoise?: boolean }[] {
  return [
    { key: PRESENT, text: 'The present' },
    ...snapshots.map(({ id, name, time }) => ({
      key: snapshotSide(id),
      text: `${name} (snapshot, ${timeText(time)})`,
    })),
    ...runs.map((run) => ({
      key: run.id,
      text: `Run ${run.id}, ${timeText(run.started)}: ${run.headline}`,
      isNoise: isNoise(run),
    })),
  ];
}

const useChoice = create<{ path?: string; keys: SideKey[] }>(() => ({ keys: [] }));

export const chooseSides = (keys: SideKey[]): void => useChoice.setState({ path: workbench().project?.path, keys });

/** Up to two that the user has chosen to compare, among those that this project still has. */
export function useChosenSides(): SideKey[] {
  const { path, keys } = useChoice();
  const runs = useWorkbench(({ project }) => (project?.path === path ? project?.runs : undefined));
  const snapshots = useWorkbench(({ project }) => project?.snapshots);
  const isThere = (key: SideKey): boolean | undefined =>
    key === PRESENT || runs?.some(({ id }) => id === key) || snapshots?.some(({ id }) => snapshotSide(id) === key);
  return runs ? keys.filter(isThere) : [];
}

export function dressed(version: Version, key: SideKey, label: string): Side {
  const summary = { id: 0, started: '', automatic: false, headline: '', flow: version.inputs.settings.flow };
  return { ...version, ...summary, status: version.result ? 'succeeded' : 'failed', key, label };
}

async function loadSide(key: SideKey): Promise<Side> {
  if (typeof key === 'number') return { ...(await loadRun(key)), key, label: `Run ${key}` };
  await stored();
  if (key === PRESENT) return dressed(await host().call('snapshot.present', {}), key, 'The present');
  const snapshot = await host().call('snapshot.get', { id: Number(key.split(' ')[1]) });
  return dressed(snapshot, key, snapshot.name);
}

/** With none chosen, the latest snapshot is set against the present, or else an earlier run against the shown one. */
export async function loadPair([first, second]: SideKey[]): Promise<[Side, Side] | undefined> {
  const { project, shownRun } = workbench();
  const { runs = [], snapshots = [] } = project ?? {};
  const left = first ?? (snapshots.length > 0 ? snapshotSide(snapshots[0].id) : undefined);
  const shown = (runs.find(({ id }) => id === shownRun?.id) ?? runs.at(0))?.id;
  const after = await loadSide(second ?? (typeof left === 'string' ? PRESENT : (shown ?? PRESENT)));
  const key = left !== undefined && left !== after.key ? left : await counterpartOf(after, runs, loadRun);
  return key === undefined ? undefined : [await loadSide(key), after];
}
