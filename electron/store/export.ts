// Writes a project as plain files, for git. The same project gives the same bytes; nothing is ever deleted.
import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { onDisk, readIfFile } from '../disk/files.ts';
import type { Contents } from './contents.ts';
import { writeAside } from './database.ts';
import { COMMENTS, folded, LAYOUT_SUFFIX, MANIFEST } from './names.ts';
import { sortedByKey } from './shapes.ts';

export const EXPORT_VERSION = 1;

const asJson = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

/** Whether a path is in the folder once links are followed. It need not exist yet. */
export function staysWithin(folder: string, path: string): boolean {
  let existing = path;
  while (!existsSync(existing)) existing = dirname(existing);
  const way = relative(realpathSync(folder), realpathSync(existing));
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

function plainFiles({ files, settings }: Contents): { name: string; text: string }[] {
  const layouts = files.flatMap(({ name, layout }) =>
    layout ? { name: name + LAYOUT_SUFFIX, text: asJson({ ...layout, parts: sortedByKey(layout.parts) }) } : [],
  );
  // The list tells the project's files from whatever else is in the folder, such as those that have left it since.
  const manifest = { version: EXPORT_VERSION, ...settings, files: files.map(({ name }) => name) };
  return [...files, ...layouts, { name: MANIFEST, text: asJson(manifest) }];
}

/** Gives the files' names within the folder. */
export function exportContents(contents: Contents, folder: string, comments?: string): string[] {
  if (comments !== undefined && contents.files.some(({ name }) => folded(name) === COMMENTS))
    fail(startOf(folder), `the comments go in ${COMMENTS}, so rename the project's own file of that name`);
  const beside = comments === undefined ? [] : [{ name: COMMENTS, text: comments }];
  const files = [...plainFiles(contents), ...beside].map((file) => ({ ...file, path: join(folder, file.name) }));
  onDisk(folder, 'write to', () => {
    mkdirSync(folder, { recursive: true });
    const stray = files.find(({ path }) => !staysWithin(folder, path));
    if (stray) fail(startOf(stray.path), 'a link leads from here out of the folder, so nothing was exported');
  });
  for (const { path, text } of files) {
    const [bytes, earlier] = [Buffer.from(text), readIfFile(path)];
    if (!earlier || !bytes.equals(earlier)) writeAside(path, true, (draft) => writeFileSync(draft, bytes));
  }
  return files.map(({ name }) => name);
}
