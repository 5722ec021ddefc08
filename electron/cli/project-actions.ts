// What each `kumiko project` command does.
import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { fail, InputError, startOf } from '../../engine/base/diagnostics.ts';
import { diskCache } from '../disk/cache.ts';
import { readSource } from '../disk/files.ts';
import { writeOutput } from '../disk/output.ts';
import { ProjectStore } from '../store/index.ts';
import type { Edited, ProjectFile, Run, RunSummary, Settings } from '../store/model.ts';
import { folded } from '../store/names.ts';
import { type Action, type Answer, asJson, asText, type Flags } from './project-answer.ts';
import { REVIEW_ACTIONS } from './project-reviews.ts';
import { printable, printDiagnostics } from './report-failure.ts';

function fileNamed(store: ProjectStore, name: string): ProjectFile {
  const file = store.read().files.find((candidate) => folded(candidate.name) === folded(name));
  return file ?? fail(startOf(store.path), `the project has no file ${name}`);
}

function settingLines({ options, ...general }: Settings): string[] {
  return Object.entries({ ...general, ...options }).flatMap(([key, value]) =>
    [value].flat().map((item) => `  ${key}=${item}`),
  );
}

function listing({ project: { path, files, settings, runs }, notices }: Edited): Answer {
  for (const notice of notices) console.error(printable(`note: ${notice}`));
  const sized = files.map(({ name, text, revision }) => ({ name, bytes: Buffer.byteLength(text), revision }));
  const fileLines = sized.map(({ name, bytes }) => `${String(bytes).padStart(8)}  ${name}`);
  return {
    json: { path, files: sized, settings, runs: runs.length, notices },
    text: asText(['files', ...fileLines, 'settings', ...settingLines(settings), `runs: ${runs.length}`]),
  };
}

/** A command that changes a project says only what the user must know. */
const quietly = (edited: Edited): Answer => ({ ...listing(edited), text: '' });

function addFile(store: ProjectStore, [path]: string[], { as: name = basename(path), replace }: Flags): Answer {
  const { text } = readSource(path);
  const taken = store.read().files.find((file) => folded(file.name) === folded(name));
  if (taken && taken.text !== text && !replace)
    fail(startOf(path), `the project has another ${taken.name}; give --replace, or another name with --as`);
  return quietly(store.edit([{ kind: 'text', name: taken?.name ?? name, text, base: taken?.text }]));
}

function showRun({ inputs, result, diagnostics, ...summary }: Run, { output, json }: Flags): Answer {
  const answer = { ...summary, settings: inputs.settings, diagnostics, report: result?.report };
  if (!result) {
    if (json) console.log(JSON.stringify(answer, undefined, 2));
    throw new InputError(diagnostics);
  }
  printDiagnostics(diagnostics);
  if (output !== undefined) writeOutput(output, result.files);
  const wrote = output === undefined ? [] : [`  ${'wrote'.padEnd(10)}${output}`];
  return { json: answer, text: asText([...result.summary, `  ${'run'.padEnd(10)}${summary.id}`, ...wrote]) };
}

async function run(store: ProjectStore, _: string[], flags: Flags): Promise<Answer> {
  const { runProject } = await import('../host/run-project.ts');
  const { files, settings } = store.read();
  const started = new Date().toISOString();
  const outcome = await runProject(files, settings, { cache: diskCache() });
  const inputs = { files, settings };
  return showRun(store.addRun({ started, flow: settings.flow, automatic: false, inputs, ...outcome }), flags);
}

const runLine = ({ id, started, status, headline }: RunSummary): string =>
  `${String(id).padStart(5)}  ${started}  ${status.padEnd(9)}  ${headline}`;

export const ACTIONS = {
  new(store, paths) {
    try {
      return quietly(store.importPaths(paths));
    } catch (failure) {
      store.close();
      rmSync(store.path);
      throw failure;
    }
  },
  ls: (store) => listing({ project: store.read(), notices: [] }),
  add: addFile,
  cat(store, [name]) {
    const file = fileNamed(store, name);
    return { json: file, text: process.stdout.isTTY ? printable(file.text) : file.text };
  },
  rename: (store, [name, to]) => quietly(store.edit([{ kind: 'rename', name: fileNamed(store, name).name, to }])),
  rm: (store, names) =>
    quietly(store.edit(names.map((name) => ({ kind: 'delete', name: fileNamed(store, name).name })))),
  async set(store, words, { unset = [] }) {
    const { settingsFrom } = await import('./project-settings.ts');
    return quietly(store.edit([{ kind: 'settings', settings: settingsFrom(store.read(), words, unset) }]));
  },
  import: (store, paths) => quietly(store.importPaths(paths)),
  export(store, [folder]) {
    const written = store.exportTo(folder);
    return { json: { written }, text: asText(written) };
  },
  run,
  runs(store) {
    const { runs } = store.read();
    return { json: runs, text: asText(runs.map(runLine)) };
  },
  result(store, [id], flags) {
    const { runs } = store.read();
    if (runs.length === 0) fail(startOf(store.path), 'the project has no run yet; start one with `project run`');
    return showRun(store.getRun(Number(id ?? runs[0].id)), flags);
  },
  'save-as'(store, [path], { force }) {
    const copy = store.saveAs(path, force);
    copy.close();
    return { json: { path: copy.path }, text: '' };
  },
  ...REVIEW_ACTIONS,
} satisfies Record<string, Action>;

export async function perform(
  name: keyof typeof ACTIONS,
  path: string,
  operands: (string | string[])[],
  flags: Flags,
): Promise<void> {
  // With the path left out, the first file to import would be taken for it.
  if (name === 'new' && !/\.kumiko$/i.test(path)) fail(startOf(path), "a project's name ends in .kumiko");
  const store = name === 'new' ? ProjectStore.create(path) : ProjectStore.open(path);
  try {
    const action: Action = ACTIONS[name];
    const { json, text } = await action(store, operands.flat(), flags);
    process.stdout.write(flags.json ? `${asJson(json)}\n` : text);
  } finally {
    store.close();
  }
}
