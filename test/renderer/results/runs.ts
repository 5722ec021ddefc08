import { readFileSync } from 'node:fs';
import { datapathFlow } from '../../../engine/flows/datapath/index.ts';

/** A real run of the multiplier example. */
export async function multiplierRun(id, datapath = 'one_shifter.dp', options = {}) {
  const files = ['mult.vhd', datapath].map((name) => ({
    name,
    text: readFileSync(new URL(`../../../resources/examples/multiplier/${name}`, import.meta.url), 'utf8'),
    revision: 1,
  }));
  const [source, drawn] = files.map(({ name, text }) => ({ path: name, text }));
  const result = await datapathFlow.run(
    { sources: [source], datapath: drawn },
    datapathFlow.options.parse({ suggest: false, ...options }),
    {},
  );
  const settings = { flow: 'datapath', sources: ['mult.vhd'], datapath, options, autoRun: true };
  return { ...summary(id), inputs: { files, settings }, diagnostics: [], result };
}

export function summary(id, status = 'succeeded', automatic = true) {
  return { id, status, automatic, started: '2025-01-01T00:00:00Z', flow: 'datapath', headline: '' };
}
