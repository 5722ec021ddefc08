// The one way in which the window changes a project. An edit shows at once, goes to the host at once, and can be undone.
import type { Change, Project } from '../../electron/store/model.ts';
import { applied, undoing } from './changes.ts';
import { runAfterEdit } from './runs.ts';
import { fileNamed, host, notify, update, workbench } from './store.ts';

export interface EditOptions {
  /** Edits with the same key that follow one another closely are undone as one, as typing is. */
  joinKey?: string;
  /** For what the user did not do, such as storing an automatic layout. */
  unrecorded?: boolean;
}

interface Entry {
  label: string;
  changes: Change[];
  joinKey?: string;
  time: number;
}

const JOIN_WITHIN_MS = 1000;
const MOST_ENTRIES = 1000;

let undoStack: Entry[] = [];
let redoStack: Entry[] = [];
/** The edits that the host has not answered yet, the oldest first. Only the first has been sent. */
const outbox: Change[][] = [];
let sending: Promise<void> = Promise.resolve();

const showLabels = (): void => update({ undoLabel: undoStack.at(-1)?.label, redoLabel: redoStack.at(-1)?.label });

/** A text change needs no `base`: it is made to the text that the window has. */
export function edit(label: string, changes: Change[], { joinKey, unrecorded }: EditOptions = {}): void {
  const { project, isReadOnly } = workbench();
  if (!project || isReadOnly || changes.length === 0) return;
  const based = changes.map((change) =>
    change.kind === 'text' ? { base: fileNamed(project, change.name)?.text, ...change } : change,
  );
  if (!unrecorded) record({ label, changes: undoing(project, based), joinKey, time: Date.now() });
  commit(based, joinKey !== undefined);
}

function record(entry: Entry): void {
  const last = undoStack.at(-1);
  const joins =
    entry.joinKey !== undefined && last?.joinKey === entry.joinKey && entry.time - last.time < JOIN_WITHIN_MS;
  undoStack = joins
    ? undoStack.with(-1, { ...entry, changes: compacted([...entry.changes, ...last.changes]) })
    : [...undoStack.slice(1 - MOST_ENTRIES), entry];
  redoStack = [];
  showLabels();
}

/** Makes one of successive changes to one text. */
function compacted(changes: Change[]): Change[] {
  const result: Change[] = [];
  for (const change of changes) {
    const last = result.at(-1);
    const continues =
      last?.kind === 'text' && change.kind === 'text' && last.name === change.name && last.text === change.base;
    if (continues) result[result.length - 1] = { ...change, base: last.base };
    else result.push(change);
  }
  return result;
}

function replay(from: Entry[], onto: Entry[]): void {
  const { project } = workbench();
  const entry = project && from.pop();
  if (!entry) return;
  onto.push({ label: entry.label, changes: undoing(project, entry.changes), time: 0 });
  showLabels();
  commit(entry.changes);
}

export const undo = (): void => replay(undoStack, redoStack);
export const redo = (): void => replay(redoStack, undoStack);

export function forgetHistory(): void {
  [undoStack, redoStack] = [[], []];
  showLabels();
}

/** Takes the host's word for the project, with the edits that it has not seen yet on top. */
export function adopt(stored: Project): void {
  const { project } = workbench();
  const fresh = outbox.flat().reduce(applied, stored);
  // Unchanged files stay the same objects, so that their views do not redraw.
  const files = fresh.files.map((file) => {
    const known = fileNamed(project, file.name);
    if (!known) return file;
    const layout = JSON.stringify(known.layout) === JSON.stringify(file.layout) ? known.layout : file.layout;
    return known.text === file.text && known.layout === layout ? known : { ...file, layout };
  });
  update({ project: { ...fresh, files }, unsaved: outbox.length });
}

function commit(changes: Change[], isTyping = false): void {
  outbox.push(changes);
  update(({ project }) => ({ project: project && changes.reduce(applied, project), unsaved: outbox.length }));
  flush();
  if (changes.some(({ kind }) => kind !== 'layout')) runAfterEdit(isTyping);
}

/** Sends what is waiting. It is also called when a lost connection comes back. */
export function flush(): void {
  sending = sending.then(async () => {
    while (outbox.length > 0 && workbench().connected) await sendFirst();
  });
}

/** Settles when the host has stored every edit so far, or cannot be reached. */
export const stored = (): Promise<void> => sending;

async function sendFirst(): Promise<void> {
  try {
    const { project, notices } = await host().call('project.edit', { changes: outbox[0] });
    outbox.shift();
    adopt(project);
    for (const notice of notices) notify('info', notice);
  } catch (failure) {
    // An edit that was lost on the way stays in the outbox; one that was refused is taken back.
    if (!workbench().connected) return;
    outbox.shift();
    notify('error', `The edit was not stored: ${failure instanceof Error ? failure.message : failure}`);
    const session = await host()
      .call('session.get', {})
      .catch(() => undefined);
    if (session?.project) adopt(session.project);
  }
}
