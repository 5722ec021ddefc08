import { readFileSync } from 'node:fs';
import { hlsFlow } from '../../../../../engine/flows/hls/index.ts';

export const context = { readFile: () => undefined, cache: new Map<string, string>() };

export const program = (name: string) => ({
  path: name,
  text: readFileSync(new URL(`programs/${name}`, import.meta.url), 'utf8'),
});

export async function generate(source, options = {}) {
  const result = await hlsFlow.run({ sources: [source] }, hlsFlow.options.parse(options), context);
  const file = (wanted: string) => result.files.find(({ path }) => path === wanted);
  const [transfers, schematic] = ['transfers.json', 'schematic.json'].map((path) => JSON.parse(file(path).text));
  return { result, transfers, schematic, drawing: file('datapath.dp') };
}
