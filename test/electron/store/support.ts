import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ProjectStore } from '../../../electron/store/index.ts';

export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'kumiko-store-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export function closing(store) {
  onTestFinished(() => store.close());
  return store;
}

export const put = (name, text, base) => ({ kind: 'text', name, text, base });

export function projectWith(files = {}) {
  const store = closing(ProjectStore.create(join(scratch(), 'design.kumiko')));
  store.edit(Object.entries(files).map(([name, text]) => put(name, text)));
  return store;
}

export const textsOf = (store) => Object.fromEntries(store.read().files.map(({ name, text }) => [name, text]));

export const layoutOf = (parts, pinned = []) => ({ parts, pinned, labelled: [] });

export function runOf({ files, settings }, text = 'module m; endmodule\n') {
  const result = { files: [{ path: 'm.v', text }], report: { cycles: 7 }, diagnostics: [], summary: ['7 cycles'] };
  const summary = { started: '2026-01-02T03:04:05.000Z', flow: 'datapath', status: 'succeeded', automatic: true };
  return { ...summary, headline: '7 cycles', inputs: { files, settings }, diagnostics: [], result };
}
