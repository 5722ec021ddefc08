// What the File menu does: each asks for its paths, calls the host, and says how it went.
import { counted } from '../../engine/base/wording.ts';
import { adopt, forgetHistory, stored } from '../state/edits.ts';
import { runAfterEdit } from '../state/runs.ts';
import { changeProject } from '../state/session.ts';
import { host, notify, reporting, workbench } from '../state/store.ts';
import { choosePaths } from './Chooser.tsx';
import { keepPanesFor } from './docking.ts';
import { projectName } from './files.ts';

export async function openProject(): Promise<void> {
  const [path] = await choosePaths('open');
  if (path) await changeProject('project.open', { path });
}

export async function saveProjectAs(): Promise<void> {
  const [path] = await choosePaths('save', `${projectName(workbench().project?.path ?? '')}.kumiko`);
  if (!path) return;
  // The user has agreed to replace only the very file that was chosen.
  const isWhole = /\.kumiko$/i.test(path);
  const target = isWhole ? path : `${path}.kumiko`;
  keepPanesFor(target);
  const isSaved = await changeProject('project.saveAs', { path: target, overwrite: isWhole });
  if (isSaved) notify('info', `Saved as ${workbench().project?.path}`);
}

export async function importFiles(): Promise<void> {
  const paths = await choosePaths('import');
  if (paths.length === 0) return;
  await stored();
  const before = new Map(workbench().project?.files.map(({ name, text }) => [name, text]));
  const edited = await reporting(host().call('project.import', { paths }));
  if (!edited) return;
  const changed = edited.project.files.filter(({ name, text }) => before.get(name) !== text);
  // Undoing an earlier edit makes no sense in a text that has been replaced.
  if (changed.some(({ name }) => before.has(name))) forgetHistory();
  adopt(edited.project);
  for (const notice of [`Imported ${counted(changed.length, 'file')}.`, ...edited.notices]) notify('info', notice);
  runAfterEdit();
}

async function exportWith(write: (folder: string) => Promise<{ written: string[] }>): Promise<void> {
  const [folder] = await choosePaths('folder');
  if (!folder) return;
  await stored();
  const outcome = await reporting(write(folder));
  if (outcome) notify('info', `Wrote ${counted(outcome.written.length, 'file')} to ${folder}`);
}

export const exportProject = (): Promise<void> => exportWith((folder) => host().call('project.export', { folder }));

export async function exportResult(): Promise<void> {
  const id = workbench().shownRun?.id;
  if (id !== undefined) await exportWith((folder) => host().call('run.export', { id, folder }));
}
