import { describe, expect, test } from 'vitest';
import { testWith } from '../../../support/tools.ts';
import { example, passesOutside, synthesize, VERILOG_TOOLS } from './synthesis.ts';

const mult = example('multiplier/mult.vhd');
const [oneShifter, twoShifters] = ['one_shifter', 'two_shifters'].map((name) => example(`multiplier/${name}.dp`));

describe('the multiplier', () => {
  test("takes the paper's five states and 18 cycles by dcs, or four and 14 with two shifters", async () => {
    const [one, two] = [
      await synthesize(mult, oneShifter, { method: 'dcs' }),
      await synthesize(mult, twoShifters, { method: 'dcs' }),
    ];
    expect([one.report.states, one.cycles.min, one.cycles.max]).toEqual([5, 18, 18]);
    expect([two.report.states, two.cycles.min, two.cycles.max]).toEqual([4, 14, 14]);
  });

  test('takes at most 14 and 10 cycles by default', async () => {
    const vectors = 'a_port,b_port\n0,5\n15,15\n';
    const { report, cycles } = await synthesize(mult, oneShifter, { vectors });
    expect([report.states, cycles.min, cycles.max]).toEqual([4, 10, 14]);
    expect((await synthesize(mult, twoShifters, { vectors })).cycles).toMatchObject({ min: 6, max: 10 });
  });

  test('loses its unused wire, and a multiplexer input, unless asked to keep them', async () => {
    const [pruned, kept] = [
      await synthesize(mult, oneShifter),
      await synthesize(mult, oneShifter, { keepUnused: true }),
    ];
    expect([pruned.report.pruned, kept.report.pruned]).toEqual([['a.q -> mux_3.i2'], []]);
    expect(pruned.textOf('rtl/mult_datapath.v')).not.toContain('mux4x3');
    expect(kept.textOf('rtl/mult_datapath.v')).toContain('mux4x3');
  });

  test('lists each transfer with its line and its wires', async () => {
    const { states } = JSON.parse((await synthesize(mult, oneShifter)).textOf('transfers.json'));
    const sum = states
      .flatMap(({ rows }) => rows.flatMap(({ transfers }) => transfers))
      .find(({ text }) => text === 'm <- m + b');
    expect(mult.text.split('\n')[sum.position.line - 1]).toContain('m := m + b');
    expect(sum.wires.sort()).toEqual([
      'adder.y -> mux_1.i1',
      'b.q -> mux_4.i0',
      'm.q -> mux_3.i0',
      'mux_1.y -> m.d',
      'mux_3.y -> adder.a',
      'mux_4.y -> adder.b',
    ]);
  });

  test('gives the same bytes every time', async () => {
    const once = () => synthesize(mult, oneShifter, { suggest: true }).then(({ files }) => files);
    expect(await once()).toEqual(await once());
  });
});

for (const { folder, source, datapaths } of JSON.parse(example('examples.json').text)) {
  for (const [hdl, tools] of [
    ['verilog', VERILOG_TOOLS],
    ['vhdl', ['ghdl']],
  ]) {
    testWith(tools, `the ${folder} example runs as ${hdl}, hardwired and microcoded, in the same cycles`, async () => {
      for (const name of datapaths) {
        const options = { hdl, vectors: example(`${folder}/vectors.csv`).text };
        const build = (control) =>
          synthesize(example(`${folder}/${source}`), example(`${folder}/${name}`), { ...options, control });
        const [hardwired, microcoded] = [await build('hardwired'), await build('microcode')];
        passesOutside(hardwired);
        passesOutside(microcoded);
        expect(microcoded.cycles).toEqual(hardwired.cycles);
      }
    });
  }
}

test("a transfer's text does not use one name for a variable's old and new value", async () => {
  const { rows } = await synthesize(example('ram/median.c'), example('ram/three_bus.dp'));
  expect(rows.flat()).toContain('items[j] <- items[j - 1]');
});
