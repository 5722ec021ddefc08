// Writes an output folder. The new files are all written aside first, so a failure leaves an earlier result whole.
// Files of an earlier result that the new one lacks are removed, but only those that Kumiko made and nobody has changed.
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { OutputFile } from '../../engine/rtl/hdl.ts';
import { onDisk, readIfFile } from './files.ts';

/** A line for each file, as `sha256sum` writes them. */
const MANIFEST = '.kumiko-files';

const digestOf = (contents: string | Uint8Array): string => createHash('sha256').update(contents).digest('hex');

function staleFiles(folder: string, files: OutputFile[]): string[] {
  const lines = new TextDecoder().decode(readIfFile(join(folder, MANIFEST))).split('\n');
  return lines.flatMap((line) => {
    const [, digest, path] = line.match(/^(\w{64}) {2}((?:\w+\/)?[\w.-]+)$/) ?? [];
    const contents = path && !files.some((file) => file.path === path) ? readIfFile(join(folder, path)) : undefined;
    return contents && digestOf(contents) === digest ? [path] : [];
  });
}

export function writeOutput(folder: string, files: OutputFile[]): void {
  const manifest = { path: MANIFEST, text: files.map(({ path, text }) => `${digestOf(text)}  ${path}\n`).join('') };
  const all = [...files, manifest];
  onDisk(folder, 'write to', () => {
    mkdirSync(folder, { recursive: true });
    const stale = staleFiles(folder, files);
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
