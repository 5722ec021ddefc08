import { expect, test } from 'vitest';
import { HLS_OPTIONS } from '../../../../engine/flows/hls/options.ts';
import { synthesize } from '../../../../engine/flows/hls/synthesize.ts';
import { randomKernel } from '../../../support/random-kernel.ts';
import { randomProgram } from '../../../support/random-program.ts';
import { testWith } from '../../../support/tools.ts';
import { passesOutside, VERILOG_TOOLS } from './synthesis.ts';

const SEEDS = Number(process.env.KUMIKO_SEEDS ?? 10);
const SETTINGS = [
  {},
  { units: 'add=1,mul=1,div=1' },
  { units: 'add=2,mul=2', clock: 9, hdl: 'vhdl' },
  { clock: 6 },
  { clock: 60 },
  { method: 'merge' },
  { method: 'merge', units: 'add=1', clock: 7 },
];

const programOf = (seed: number) => (seed % 2 ? randomProgram(seed) : randomKernel(seed));

test.for(SETTINGS.map((options, index) => [options, index] as const))(
  'random programs keep their meaning with %o',
  { timeout: 600_000 },
  ([options, index]) => {
    const statuses = Array.from(
      { length: SEEDS },
      (_, seed) => synthesize(programOf(1000 * index + seed), HLS_OPTIONS.parse(options)).report.verification.status,
    );
    // Some programs are undefined on every vector.
    expect(statuses.filter((status) => status === 'passed').length).toBeGreaterThan(SEEDS / 2);
    expect(statuses).not.toContain('failed');
  },
);

testWith([...VERILOG_TOOLS, 'ghdl'], 'and in Icarus and GHDL, with no loop or latch', () => {
  const results = SETTINGS.map((options, seed) => synthesize(randomKernel(seed), HLS_OPTIONS.parse(options)));
  const checked = results.filter(({ report }) => report.verification.status === 'passed');
  expect(checked.length).toBeGreaterThan(3);
  for (const result of checked) passesOutside(result);
});
