// Lists a folder, for the file chooser of a window that has no dialogs.
import { type Dirent, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onDisk } from '../disk/files.ts';
import type { FolderListing } from './api.ts';

function leadsToFolder(entry: Dirent, path: string): boolean {
  try {
    return entry.isSymbolicLink() ? statSync(path).isDirectory() : entry.isDirectory();
  } catch {
    return false;
  }
}

/** Folders come first, and hidden entries are left out. */
export function listFolder(folder: string): FolderListing {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const entries = onDisk(folder, 'read', () => readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.'))
    .map((entry) => {
      const path = join(folder, entry.name);
      return { name: entry.name, path, isFolder: leadsToFolder(entry, path) };
    })
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || compare(a.name, b.name));
  return { path: folder, parent: dirname(folder) === folder ? undefined : dirname(folder), entries };
}
