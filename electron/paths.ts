// Where Kumiko's own files are. The source, the bundles and the packed application all lie below a package.json.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error("Kumiko's package.json is missing");
  return findRoot(dirname(folder));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));

export const PATHS = {
  root,
  resources: join(root, 'resources'),
  worker: join(root, 'dist', 'worker', 'worker.js'),
  /** The folder of index.html. */
  renderer: join(root, 'dist', 'renderer'),
  /** The folder of the exported review's script and style sheet. */
  page: join(root, 'dist', 'page'),
  desktopMain: join(root, 'dist', 'desktop', 'main.js'),
  preload: join(root, 'dist', 'preload', 'preload.cjs'),
  icon: join(root, 'resources', 'icon.png'),
};

/** Holds the list of recent projects, and the projects that were never given a place. It may not exist yet. */
export function dataFolder(): string {
  const { KUMIKO_DATA, APPDATA, XDG_DATA_HOME } = process.env;
  if (KUMIKO_DATA) return resolve(KUMIKO_DATA);
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Kumiko');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Kumiko');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'kumiko');
}
