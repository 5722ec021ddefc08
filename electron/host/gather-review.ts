// Takes a project, and which of its runs or snapshots are wanted; gives the review of them, with the comments.
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { carryComments } from '../../engine/review/anchors.ts';
import type { Review, Reviewed } from '../../engine/review/page/model.ts';
import type { ProjectStore } from '../store/index.ts';
import type { Project, Run, Version } from '../store/model.ts';
import { readByRun } from '../store/snapshots.ts';
import type { ReviewChoice } from './api.ts';

type Chosen = Version & Pick<Reviewed, 'label'>;

function snapshotOf(store: ProjectStore, id: number): Chosen {
  const snapshot = store.getSnapshot(id);
  return { ...snapshot, label: `snapshot ${snapshot.name}` };
}

/** Moving a part starts no run, so the present layouts are the better ones. */
function laidOutAsNow(run: Run, { files: present }: Project): Chosen {
  const layouts = new Map(present.map(({ name, layout }) => [name, layout]));
  const files = run.inputs.files.map((file) => ({ ...file, layout: layouts.get(file.name) ?? file.layout }));
  return { ...run, label: `run ${run.id}`, inputs: { ...run.inputs, files } };
}

function chosen(store: ProjectStore, project: Project, { run, snapshot }: ReviewChoice): Chosen {
  if (snapshot !== undefined) return snapshotOf(store, snapshot);
  const id =
    run ??
    project.runs.find(({ status }) => status === 'succeeded')?.id ??
    fail(startOf(store.path), 'this project has no result yet; run it first');
  return laidOutAsNow(store.getRun(id), project);
}

function staleness(store: ProjectStore, project: Project, { label, inputs }: Chosen): string[] {
  const now = readByRun(project);
  if (isDeepStrictEqual(readByRun(inputs), now)) return [];
  const latest = project.runs.at(0);
  const hasFailed = latest?.status === 'failed' && isDeepStrictEqual(readByRun(store.getRun(latest.id).inputs), now);
  return [`the project has changed since ${label}${hasFailed ? ', and as it now is, its run fails' : ''}.`];
}

export function gatherReview(store: ProjectStore, project: Project, choice: ReviewChoice): Review {
  const shown = chosen(store, project, choice);
  return {
    name: basename(store.path).replace(/\.kumiko$/i, ''),
    shown,
    against: choice.against === undefined ? undefined : snapshotOf(store, choice.against),
    stale: staleness(store, project, shown),
    comments: carryComments(project.comments, project.files, shown.inputs.files),
  };
}
