// Writes an output folder. The new files are all written aside first, so a failure leaves an earlier result whole.
// Files of an earlier result that the new one lacks are removed, but only those that Kumiko made and nobody has changed.
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import type { OutputFile } from '../../engine/rtl/hdl.ts';
import { onDisk, readIfFile, readSource } from './files.ts';

/** A line for each file, as `sha256sum` writes them. */
const MANIFEST = '.kumiko-files';

export const digestOf = (contents: string | Uint8Array): string => createHash('sha256').update(contents).digest('hex');

/** Of all that Kumiko writes, this is the one file that is meant to be edited where it lies. */
const CONTROLLER = 'controller.fsm';

/** The files of the earlier result, with their digests. */
function listedIn(folder: string): Map<string, string> {
  const lines = new TextDecoder().decode(readIfFile(join(folder, MANIFEST))).split('\n');
  return new Map(
    lines.flatMap((line): [string, string][] => {
      const [, digest, path] = line.match(/^(\w{64}) {2}((?:\w+\/)?[\w.-]+)$/) ?? [];
      return path ? [[path, digest]] : [];
    }),
  );
}

function staleFiles(folder: string, listed: Map<string, string>, files: OutputFile[]): string[] {
  return [...listed].flatMap(([path, digest]) => {
    const contents = files.some((file) => file.path === path) ? undefined : readIfFile(join(folder, path));
    return contents && digestOf(contents) === digest ? [path] : [];
  });
}

/** The files of a result that are gone, or no longer as Kumiko wrote them. */
export function changedFiles(folder: string): string[] {
  return [...listedIn(folder)].flatMap(([path, digest]) => {
    const contents = readIfFile(join(folder, path));
    return contents && digestOf(contents) === digest ? [] : [path];
  });
}

/** A controller that the user has changed is never written over, nor listed, which would make it Kumiko's again. */
function sparingEdit(folder: string, listed: Map<string, string>, files: OutputFile[]): OutputFile[] {
  const [path, fresh] = [join(folder, CONTROLLER), files.find((file) => file.path === CONTROLLER)];
  const contents = fresh && readIfFile(path);
  if (!contents || digestOf(contents) === listed.get(CONTROLLER)) return files;
  if (readSource(path).text === fresh.text) return files.filter((file) => file !== fresh);
  return fail(
    startOf(path),
    'this controller has been edited, so nothing was written over it; build from it with --controller, move it away, or choose another folder',
  );
}

export function writeOutput(folder: string, result: OutputFile[]): void {
  const listed = listedIn(folder);
  const files = sparingEdit(folder, listed, result);
  const manifest = { path: MANIFEST, text: files.map(({ path, text }) => `${digestOf(text)}  ${path}\n`).join('') };
  const all = [...files, manifest];
  onDisk(folder, 'write to', () => {
    mkdirSync(folder, { recursive: true });
    const stale = staleFiles(folder, listed, result);
    const aside = mkdtempSync(join(folder, '.kumiko-'));
    try {
      for (const [index, { text }] of all.entries()) writeFileSync(join(aside, `${index}`), text);
      for (const { path } of all) mkdirSync(dirname(join(folder, path)), { recursive: true });
      for (const path of stale) rmSync(join(folder, path));
      for (const [index, { path }] of all.entries()) renameSync(join(aside, `${index}`), join(folder, path));
    } finally {
      rmSync(aside, { recursive: true, force: true });
    }
  });
}
