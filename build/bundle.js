// Keeps dist/ in step with the source. Several processes may do so at once, while others run what is there.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { withLock } from './lock.js';
import { ROOT } from './root.js';
import { TARGETS } from './targets.js';

const DIST = join(ROOT, 'dist');
const RECORDS = join(DIST, 'records');
const SETTINGS = ['build/targets.js', 'package.json', 'package-lock.json', 'tsconfig.json'];

/** @typedef {{started: number, inputs: string[], outputs: string[]}} BuildRecord */

/** @param {string} target */
const recordOf = (target) => join(RECORDS, `${target}.json`);

/**
 * @param {string} target
 * @returns {boolean} whether it is whole, and newer than all that went into it
 */
function isCurrent(target) {
  if (!existsSync(recordOf(target))) return false;
  /** @type {BuildRecord} */
  const { started, inputs, outputs } = JSON.parse(readFileSync(recordOf(target), 'utf8'));
  // Unlike the time of modification, the time of change also moves when an older file is put back.
  const changes = inputs.map((path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.ctimeMs ?? Infinity);
  return changes.every((time) => time < started) && outputs.every((name) => existsSync(join(DIST, target, name)));
}

/**
 * A command that starts meanwhile sees the old file or the new one, never half of one.
 * @param {string} path
 * @param {string | Uint8Array} contents
 */
function replaceFile(path, contents) {
  const draft = join(RECORDS, `draft-${process.pid}`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents);
  renameSync(draft, path);
}

/** @param {string} target */
async function rebuild(target) {
  const started = Date.now();
  const { files, inputs } = await TARGETS[target]();
  const folder = join(DIST, target);
  // A page goes in last. All that it loads is named by content, so the page changes from one whole build to the next.
  files.sort((a, b) => Number(a.name.endsWith('.html')) - Number(b.name.endsWith('.html')));
  for (const { name, contents } of files) replaceFile(join(folder, name), contents);
  const outputs = files.map((file) => file.name);
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const path = join(folder, name);
    if (statSync(path).isFile() && !outputs.includes(name.replaceAll('\\', '/'))) rmSync(path);
  }
  const sources = new Set([...SETTINGS, ...inputs.filter((path) => !path.includes('node_modules'))]);
  replaceFile(recordOf(target), JSON.stringify({ started, inputs: [...sources], outputs }));
}

/**
 * @param {string} target
 * @returns {Promise<boolean>} whether it succeeded; if not, it has said why
 */
async function update(target) {
  if (isCurrent(target)) return true;
  try {
    mkdirSync(RECORDS, { recursive: true });
    await withLock(join(RECORDS, `${target}.lock`), async () => {
      if (!isCurrent(target)) await rebuild(target);
    });
    return true;
  } catch (failure) {
    console.error(
      `kumiko: error: cannot build dist/${target}: ${failure instanceof Error ? failure.message : failure}`,
    );
    return false;
  }
}

/**
 * One target's failure does not stop the others.
 * @param {string[]} targets
 */
export async function bundle(targets = Object.keys(TARGETS)) {
  return (await Promise.all(targets.map(update))).every(Boolean);
}
