// What the workbench does with comments and snapshots: each asks the user, calls the host, and says how it went.
import { type ReactNode, useState } from 'react';
import { create } from 'zustand';
import type { Method, Params } from '../../electron/host/api.ts';
import { anchorAt } from '../../engine/review/anchors.ts';
import type { Anchor, Comment, CommentChange, SnapshotSummary } from '../../engine/review/model.ts';
import { LONGEST } from '../../engine/review/threads.ts';
import { choosePaths } from '../shell/Chooser.tsx';
import { ask, confirm, DialogForm } from '../shell/dialogs.tsx';
import { adopt, forgetHistory, stored } from '../state/edits.ts';
import { runAfterEdit } from '../state/runs.ts';
import { fileNamed, host, notify, reporting, reveal, update, workbench } from '../state/store.ts';
import type { Marker } from './annotations.ts';
import { selectedTarget } from './selection.ts';

/** An anchor, with the text that it was made in, since the file may change while the comment is typed. */
export interface Draft {
  anchor: Anchor;
  base?: string;
}

/** The comment that is being written, and those whose marker was clicked. They belong to the project at `path`. */
export const usePane = create<{ path?: string; draft?: Draft; picked?: string[] }>(() => ({}));

function showInPane(state: { draft?: Draft; picked?: string[] }): void {
  const path = workbench().project?.path;
  usePane.setState((before) => ({ ...(before.path === path && before), ...state, path }), true);
  reveal({ kind: 'view', id: 'comments' });
}

export const openMarker = ({ comments }: Marker): void => showInPane({ picked: comments.map(({ id }) => id) });

type Editing = Exclude<
  Extract<Method, `comment.${string}` | `snapshot.${string}`>,
  'snapshot.get' | 'snapshot.present'
>;

/** Rejects with a message for the user. */
async function send<M extends Editing>(method: M, params: Params<M>): Promise<true> {
  await stored();
  const { project, notices } = await host().call(method as Editing, params);
  if (project.path === workbench().project?.path) adopt(project);
  for (const notice of notices) notify('info', notice);
  return true;
}

interface NameProps {
  title: string;
  label: string;
  verb: string;
  start?: string;
  /** A refusal is shown in the form, which stays open. */
  take(name: string): Promise<unknown>;
}

function NameForm({
  title,
  label,
  verb,
  start = '',
  take,
  answer,
}: NameProps & { answer(name?: string): void }): ReactNode {
  const [typed, setTyped] = useState(start);
  const [fault, setFault] = useState<string>();
  const submit = (): void => {
    const name = typed.trim();
    if (name === '') setFault('Give a name.');
    else {
      take(name).then(
        () => answer(name),
        ({ message }: Error) => setFault(message.replace(`${workbench().project?.path}: `, '')),
      );
    }
  };
  return (
    <DialogForm title={title} verb={verb} fault={fault} onSubmit={submit} onCancel={answer}>
      <label className="shell-labelled">
        {label}
        <input
          type="text"
          className="field"
          maxLength={LONGEST.author}
          value={typed}
          onFocus={({ target }) => target.select()}
          onChange={({ target }) => setTyped(target.value)}
        />
      </label>
    </DialogForm>
  );
}

const askName = (props: NameProps): Promise<string | undefined> =>
  ask<string>(props.title, (answer) => <NameForm {...props} answer={answer} />);

export async function askAuthor(): Promise<string | undefined> {
  const author = await askName({
    title: 'Your name',
    label: 'The name that your comments bear',
    verb: 'Use this name',
    start: workbench().session?.author,
    take: (name) => host().call('author.set', { name }),
  });
  if (author !== undefined) update(({ session }) => ({ session: session && { ...session, author } }));
  return author;
}

export async function changeComment(make: (author: string) => CommentChange, base?: string): Promise<boolean> {
  const author = workbench().session?.author ?? (await askAuthor());
  return author !== undefined && (await reporting(send('comment.change', { change: make(author), base }))) === true;
}

function draftOnSelection(): Draft | undefined {
  const { project, shownRun: run } = workbench();
  const target = selectedTarget();
  const anchor = project && target && anchorAt(target, { files: project.files, run });
  if (!anchor) notify('info', 'First select one part, wire, state, transition or line of the project.');
  return anchor && { anchor, base: fileNamed(project, anchor.target.file)?.text };
}

export function commentOnSelection(): void {
  const draft = draftOnSelection();
  if (draft) showInPane({ draft, picked: undefined });
}

export function moveToSelection({ id }: Comment): void {
  const draft = draftOnSelection();
  if (draft)
    void reporting(
      send('comment.change', { change: { kind: 'move', comment: id, anchor: draft.anchor }, base: draft.base }),
    );
}

export async function importComments(): Promise<void> {
  const paths = await choosePaths('import');
  if (paths.length > 0 && (await reporting(send('comment.import', { paths })))) showInPane({});
}

export async function takeSnapshot(): Promise<void> {
  const take = (name: string): Promise<true> => send('snapshot.create', { name });
  const name = await askName({ title: 'Take a snapshot', label: 'Its name', verb: 'Take', take });
  if (name !== undefined) reveal({ kind: 'view', id: 'snapshots' });
}

export function renameSnapshot({ id, name: start }: SnapshotSummary): void {
  const take = (name: string): Promise<true> => send('snapshot.rename', { id, name });
  void askName({ title: 'Rename the snapshot', label: 'Its name', verb: 'Rename', start, take });
}

export async function deleteSnapshot({ id, name }: SnapshotSummary): Promise<void> {
  if (await confirm('Delete the snapshot?', `${name} will be gone for good.`, 'Delete'))
    await reporting(send('snapshot.delete', { id }));
}

export async function restoreSnapshot({ id, name }: SnapshotSummary): Promise<void> {
  const text = `The files, layouts and settings become those of ${name}. The present ones are kept in a snapshot.`;
  if (
    !(await confirm('Restore the snapshot?', text, 'Restore')) ||
    !(await reporting(send('snapshot.restore', { id })))
  )
    return;
  // Undoing an earlier edit makes no sense in texts that have been replaced.
  forgetHistory();
  runAfterEdit();
}
