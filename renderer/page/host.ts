// Fills the workbench's store from the page's data, and stands in for the host: only comments can be changed.
import type { Host, Methods } from '../../electron/host/api.ts';
import type { Project } from '../../electron/store/model.ts';
import { InputError, present } from '../../engine/base/diagnostics.ts';
import type { PageData, Reviewed } from '../../engine/review/page/model.ts';
import { changeComments } from '../../engine/review/threads.ts';
import { dressed, PRESENT, type Side, type SideKey, snapshotSide } from '../results/sides.ts';
import { recall, remember } from '../shell/memory.ts';
import { update, workbench } from '../state/store.ts';

export const project = (): Project => present(workbench().project, 'the project');

const METHODS: Partial<Methods> = {
  'author.set': ({ name }) => {
    if (/\p{Cc}/u.test(name)) throw new Error('A name is one line of text.');
    remember('author', name);
    return { name };
  },
  'comment.change': ({ change }) => ({
    project: { ...project(), comments: changeComments(project().comments, change) },
    notices: [],
  }),
};

const host: Host = {
  async call(name, params) {
    const method = METHODS[name] as ((given: typeof params) => never) | undefined;
    if (!method) throw new Error('Only the workbench can do that.');
    try {
      return method(params);
    } catch (failure) {
      throw failure instanceof InputError ? new Error(failure.diagnostics[0].message) : failure;
    }
  },
  subscribe: () => () => {},
};

function sideOf({ label, inputs, ...outcome }: Reviewed, key: SideKey): Side {
  const files = inputs.files.map((file) => ({ ...file, revision: 0 }));
  const version = { ...outcome, inputs: { files, settings: { ...inputs.settings, autoRun: false } } };
  return dressed(version, key, label.charAt(0).toUpperCase() + label.slice(1));
}

export interface Sides {
  shown: Side;
  against?: Side;
}

export function openReview({ name, comments, ...data }: PageData): Sides {
  const shown = sideOf(data.shown, PRESENT);
  const author = recall('author');
  update({
    host,
    isReadOnly: true,
    session: { recent: [], examples: [], flows: [], desktop: false, ...(typeof author === 'string' && { author }) },
    project: { path: name, ...shown.inputs, runs: [], snapshots: [], comments },
    lastRun: shown,
    shownRun: shown.result && shown,
  });
  return { shown, against: data.against && sideOf(data.against, snapshotSide(0)) };
}
