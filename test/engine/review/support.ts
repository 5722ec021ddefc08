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
  const sources = names.filter((name) => name !== datapath);
  const settings = { flow: datapath ? 'datapath' : 'hls', sources, datapath, options, autoRun: false };
  const files = filesOf(texts);
  const { result, headline } = await runProject(files, settings, {});
  if (!result) throw new Error(headline);
  return { inputs: { files, settings }, result };
}
