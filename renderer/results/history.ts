// The project's runs: how they are listed, which two are compared, and how to go back to one.
import type { Change, Project, Run, RunSummary } from '../../electron/store/model.ts';
import { fileNamed } from '../state/store.ts';
import { haveSameInputs } from './figures.ts';

export type Entry =
  | { kind: 'run'; run: RunSummary }
  /** Successive failed automatic runs. `id` is the oldest's, which stays the same as more arrive. */
  | { kind: 'fold'; id: number; count: number; isOpen: boolean };

export const isNoise = ({ status, automatic }: RunSummary): boolean => automatic && status === 'failed';

export function entriesOf(runs: RunSummary[], opened: ReadonlySet<number>): Entry[] {
  const groups: RunSummary[][] = [];
  for (const run of runs) {
    const last = groups.at(-1);
    if (last && isNoise(last[0]) && isNoise(run)) last.push(run);
    else groups.push([run]);
  }
  return groups.flatMap((group): Entry[] => {
    const entries = group.map((run): Entry => ({ kind: 'run', run }));
    if (!isNoise(group[0])) return entries;
    const { id } = group[group.length - 1];
    const isOpen = opened.has(id);
    return [{ kind: 'fold', id, count: group.length, isOpen }, ...(isOpen ? entries : [])];
  });
}

/** Each has to be fetched whole to see whether it differs. */
const MOST_LOOKED_AT = 20;

/** The last successful run before this one that had other inputs; failing that, the nearest other run. */
export async function counterpartOf(
  run: Run,
  runs: RunSummary[],
  load: (id: number) => Promise<Run>,
): Promise<number | undefined> {
  const earlier = runs.filter(({ id }) => id < run.id);
  const succeeded = earlier.filter(({ status }) => status === 'succeeded');
  for (const { id } of succeeded.slice(0, MOST_LOOKED_AT)) {
    if (!haveSameInputs([await load(id), run])) return id;
  }
  return (succeeded.at(0) ?? earlier.at(0) ?? runs.findLast(({ id }) => id > run.id))?.id;
}

/** Empty if the project is as the run found it. Files that the run did not have are left alone. */
export function restoring(project: Project, { inputs }: Run): Change[] {
  const files = inputs.files.flatMap(({ name, text, layout }): Change[] => {
    if (fileNamed(project, name)?.text === text) return [];
    const drawing: Change[] = layout ? [{ kind: 'layout', name, layout }] : [];
    return [{ kind: 'text', name, text }, ...drawing];
  });
  const [now, then] = [project.settings, inputs.settings].map(({ flow, sources, datapath, vectors, options }) => ({
    flow,
    sources,
    options,
    datapath: datapath ?? null,
    vectors: vectors ?? null,
  }));
  return JSON.stringify(now) === JSON.stringify(then) ? files : [...files, { kind: 'settings', settings: then }];
}

export function timeText(started: string, now = new Date()): string {
  const time = new Date(started);
  const day = time.toDateString() === now.toDateString() ? {} : ({ month: 'short', day: 'numeric' } as const);
  return time.toLocaleString(undefined, { ...day, hour: '2-digit', minute: '2-digit', hourCycle: 'h23' });
}
