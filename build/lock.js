// Lets one process at a time build a target. The lock is a file that holds its owner's process number.
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

/** No build takes this long, so the number in an older lock now belongs to some other process. */
const LONGEST_MS = 180_000;

/** @param {unknown} error */
const codeOf = (error) => (error instanceof Error && 'code' in error ? error.code : undefined);

/** @param {string} path */
function isAbandoned(path) {
  try {
    process.kill(Number(readFileSync(path, 'utf8')), 0);
    return Date.now() - statSync(path).mtimeMs > LONGEST_MS;
  } catch (error) {
    return codeOf(error) !== 'ENOENT';
  }
}

/** @param {string} path */
function take(path) {
  try {
    writeFileSync(path, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    if (isAbandoned(path)) rmSync(path, { force: true });
    return false;
  }
}

/**
 * @param {string} path
 * @param {() => Promise<void>} work
 */
export async function withLock(path, work) {
  while (!take(path)) await setTimeout(100);
  try {
    await work();
  } finally {
    rmSync(path, { force: true });
  }
}
