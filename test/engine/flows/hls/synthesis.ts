// Runs full synthesis on text. Each result has passed the flow's own check, or the flow has thrown.
import { expect } from 'vitest';
import { hlsFlow } from '../../../../engine/flows/hls/index.ts';

export { c, called, entity, example, passesOutside, VERILOG_TOOLS } from '../datapath/synthesis.ts';

const compiled = new Map<string, string>();

export async function synthesize(source, { vectors, ...options }: Record<string, unknown> = {}) {
  const inputs = { sources: [source], vectors: vectors && { path: 'vectors.csv', text: vectors } };
  const result = await hlsFlow.run(inputs, hlsFlow.options.parse(options), {
    readFile: () => undefined,
    cache: compiled,
  });
  const { verification, units, loops } = result.report;
  expect(verification.status).toBe('passed');
  return {
    ...result,
    loops,
    cycles: verification.cycles,
    warnings: result.diagnostics.map(({ message }) => message),
    rtl: result.files.filter(({ path }) => path.startsWith('rtl/')),
    widthsOf: (wanted: string) => units.filter(({ kind }) => kind === wanted).map(({ width }) => width),
  };
}
