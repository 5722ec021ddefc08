// Runs the command's bundle with the code that V8 compiled in an earlier run. Trouble with that cache is never an error.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { cacheFolder } from './cache-folder.js';

const MOST_ENTRIES = 16;
const DIGEST_BYTES = 20;

/** @param {(string | Uint8Array)[]} parts */
const digest = (...parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest();

/**
 * V8 does not check the code that it is given, and damaged code may do anything, so an entry starts with its digest.
 * @param {string} key
 */
function readEntry(key) {
  try {
    const entry = readFileSync(join(cacheFolder(), 'code', key));
    const code = entry.subarray(DIGEST_BYTES);
    return digest(key, code).equals(entry.subarray(0, DIGEST_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} key
 * @param {Script} script
 */
function writeEntry(key, script) {
  try {
    const folder = join(cacheFolder(), 'code');
    const draft = join(folder, `${key}.${process.pid}`);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const code = script.createCachedData();
    writeFileSync(draft, Buffer.concat([digest(key, code), code]));
    renameSync(draft, join(folder, key));
    const paths = readdirSync(folder).map((name) => join(folder, name));
    for (const path of paths.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs).slice(MOST_ENTRIES))
      rmSync(path);
  } catch {
    // The next run compiles again.
  }
}

/**
 * @param {string} path
 * @param {string} work the kind of work; each has its own entry, since an entry holds only the functions that ran
 */
export function runBundle(path, work) {
  const source = readFileSync(path);
  const key = digest([process.versions.v8, process.version, process.arch, path, work].join('\n'), source).toString(
    'hex',
  );
  const cachedData = readEntry(key);
  // On the bundle's first line, so that stack traces give the file's own line numbers.
  const opening = '(function (require, module, __filename, __dirname, bundleUrl, importPackage) { "use strict"; ';
  const script = new Script(`${opening}${source}\n})`, { filename: path, cachedData });
  if (cachedData === undefined || script.cachedDataRejected) {
    // A run that fails has compiled only the start of the work.
    process.once('exit', (code) => code === 0 && writeEntry(key, script));
  }
  const importPackage = (/** @type {string} */ name) => import(name);
  const url = pathToFileURL(path).href;
  script.runInThisContext()(createRequire(path), { exports: {} }, path, dirname(path), url, importPackage);
}
