// Bundles the command into dist/cli/. Each dynamic import becomes a chunk, so a run loads only what it uses.
// That folder is as deep as electron/cli/, so `../../resources` means the same in the source and in the bundle.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
const FOLDER = join(ROOT, 'dist', 'cli');
const RECORD = join(ROOT, 'dist', 'record.json');
const SETTINGS = ['build/bundle.js', 'package.json', 'package-lock.json', 'tsconfig.json'];

/** @typedef {{started: number, inputs: string[], outputs: string[]}} BuildRecord */

/** @returns {boolean} whether the bundle is whole, and newer than all that went into it */
export function isBundleCurrent() {
  if (!existsSync(RECORD)) return false;
  /** @type {BuildRecord} */
  const { started, inputs, outputs } = JSON.parse(readFileSync(RECORD, 'utf8'));
  // Unlike the time of modification, the time of change also moves when an older file is put back.
  const changes = inputs.map((path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.ctimeMs ?? Infinity);
  return changes.every((time) => time < started) && outputs.every((name) => existsSync(join(FOLDER, name)));
}

/**
 * A command that starts meanwhile sees the old file or the new one, never half of one.
 * @param {string} path
 * @param {string | Uint8Array} contents
 */
function replaceFile(path, contents) {
  const draft = join(ROOT, 'dist', `draft-${process.pid}`);
  writeFileSync(draft, contents);
  renameSync(draft, path);
}

/** @returns {Promise<boolean>} whether it succeeded; if not, esbuild has said why */
export async function bundle() {
  const { build } = await import('esbuild');
  const started = Date.now();
  const result = await build({
    absWorkingDir: ROOT,
    entryPoints: ['electron/cli/main.ts'],
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // It finds its WebAssembly files beside itself.
    external: ['@yowasp/clang'],
    // The CommonJS packages in the bundle require Node's own modules.
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module';\nconst require = makeRequire(import.meta.url);",
    },
    metafile: true,
    write: false,
    logLevel: 'warning',
  }).catch((failure) => {
    if (!('errors' in failure)) throw failure;
  });
  if (!result) return false;

  mkdirSync(FOLDER, { recursive: true });
  for (const file of result.outputFiles) replaceFile(file.path, file.contents);
  const outputs = result.outputFiles.map((file) => basename(file.path));
  for (const name of readdirSync(FOLDER)) {
    if (!outputs.includes(name)) rmSync(join(FOLDER, name), { force: true });
  }
  // esbuild appends an import's attributes to its path.
  const sources = Object.keys(result.metafile.inputs).map((path) => path.replace(/ with \{.*/, ''));
  const inputs = [...SETTINGS, ...sources.filter((path) => !path.includes('node_modules/'))];
  replaceFile(RECORD, JSON.stringify({ started, inputs, outputs }));
  return true;
}
