import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runProject } from '../../../electron/host/run-project.ts';

export const HOSTILE = `<img src=x onerror="alert(1)"> 'a' & </script>`;

export const example = (path) => readFileSync(join(import.meta.dirname, '../../../resources/examples', path), 'utf8');

export const message = (id, author = 'Ann', text = `text of ${id}`, time = '2026-01-01T10:00:00.000Z') => ({
  id,
  author,
  time,
  text,
});

export const filesOf = (texts) => Object.entries(texts).map(([name, text]) => ({ name, text, revision: 1 }));

/** With a `.dp` file it is synthesized on that, and otherwise in full. */
export async function designOf(texts, options = {}) {
  const names = Object.keys(texts);
  const datapath = names.find((name) => name.endsWith('.dp'));
  const sources = names.filter((name) => name !== datapath && name !== options.controller);
  const settings = { flow: datapath ? 'datapath' : 'hls', sources, datapath, options, autoRun: false };
  const files = filesOf(texts);
  const { result, headline } = await runProject(files, settings, {});
  if (!result) throw new Error(headline);
  return { inputs: { files, settings }, result };
}

/** The multiplier as synthesized, and built from a copy of its controller that `change` has edited. */
export async function editedMultiplier(change) {
  const texts = { 'mult.vhd': example('multiplier/mult.vhd'), 'a.dp': example('multiplier/one_shifter.dp') };
  const before = await designOf(texts);
  const { text } = before.result.files.find(({ path }) => path === 'controller.fsm');
  return [before, await designOf({ ...texts, 'mine.fsm': change(text) }, { controller: 'mine.fsm' })];
}

export const renameS2 = (text) => text.replace(/(?<!@origin )\bS2\b/g, 'shift');
