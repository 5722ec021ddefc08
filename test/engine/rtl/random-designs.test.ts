import { describe, expect, test } from 'vitest';
import { readHdl, writeHdl } from '../../../engine/rtl/hdl.ts';
import { randomDesign, randomStimulus } from '../../support/random-rtl.ts';
import { traceInKumiko, tracesInTool } from '../../support/rtl-bench.ts';
import { lintVerilog, testWith } from '../../support/tools.ts';

// A longer hunt: RTL_SEED=1000 RTL_DESIGNS=200 vitest run random-designs
const FIRST_SEED = Number(process.env.RTL_SEED ?? 0);
const COUNT = Number(process.env.RTL_DESIGNS ?? 30);

const runs = Array.from({ length: COUNT }, (_, i) => {
  const seed = FIRST_SEED + i;
  const design = randomDesign(seed, `seed${seed}`);
  return { design, stimulus: randomStimulus(design, seed, 20) };
});

describe.each([
  ['verilog', 'iverilog'],
  ['vhdl', 'ghdl'],
])('random designs in %s', (hdl, tool) => {
  testWith([tool], `behave in ${tool} as in Kumiko's simulator`, () => {
    const traces = tracesInTool(hdl, runs);
    for (const [i, run] of runs.entries()) expect(traces[i], run.design.top).toEqual(traceInKumiko(run));
  });

  test('behave the same once printed and read back', { timeout: 120_000 }, () => {
    for (const run of runs) {
      const { files, top } = writeHdl(run.design, hdl);
      expect(traceInKumiko({ ...run, design: readHdl(files, top) }), top).toEqual(traceInKumiko(run));
    }
  });
});

testWith(['verilator', 'yosys'], 'random designs pass the linters', () => {
  for (const { design } of runs.slice(0, 4)) lintVerilog(writeHdl(design, 'verilog').files, design.top);
});
