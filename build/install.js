// Keeps node_modules/ in step with the lock file.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './root.js';

/** Set for the `npm ci` below, whose `prepare` script would otherwise start it again. */
export const INSTALLING = 'KUMIKO_INSTALLING';

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** @returns {boolean} whether each locked package is there, in its locked version */
export function isInstallCurrent() {
  /** @type {Record<string, {version: string, optional?: boolean}>} */
  const locked = readJson(join(ROOT, 'package-lock.json')).packages;
  return Object.entries(locked).every(([folder, { version, optional }]) => {
    if (folder === '') return true;
    const manifest = join(ROOT, folder, 'package.json');
    return existsSync(manifest) ? readJson(manifest).version === version : optional;
  });
}

/** @returns {boolean} whether it succeeded; if not, npm has said why */
export function install() {
  console.error("Installing Kumiko's packages...");
  // The flags undo what the calling npm may hand down through the environment.
  const args = [
    'ci',
    '--include=dev',
    '--global=false',
    '--dry-run=false',
    '--no-audit',
    '--no-fund',
    '--prefix',
    ROOT,
  ];
  const { npm_execpath: npm, npm_node_execpath: node = process.execPath } = process.env;
  const [command, ...script] = npm?.endsWith('npm-cli.js') ? [node, npm] : ['npm'];
  const { status, error } = spawnSync(command, [...script, ...args], {
    cwd: ROOT,
    env: { ...process.env, [INSTALLING]: '1' },
    // Standard input and output belong to the command that the user asked for.
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (error) console.error(`kumiko: error: cannot run npm: ${error.message}`);
  return status === 0;
}
