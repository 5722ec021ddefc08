import { expect, test } from 'vitest';
import { allocationTable, shareAmongWays } from '../../../../engine/flows/hls/merge/allocation.ts';
import { testWith } from '../../../support/tools.ts';
import { c, example, passesOutside, synthesize, VERILOG_TOOLS } from './synthesis.ts';

test("the paper's table of four states needs units of 16, 10 and 6 bits, and narrow work moves right", () => {
  const states = [
    [2, 12, 8],
    [8, 6],
    [16, 10, 6],
    [12, 2],
  ];
  expect(allocationTable(states, (bits) => bits)).toEqual([
    { width: 16, items: [12, 16, 12] },
    { width: 10, items: [8, 8, 10] },
    { width: 6, items: [2, 6, 6, 2] },
  ]);
});

test("the paper's state with two ways needs units of 10 and 8 bits", () => {
  const work = [
    [10, 1],
    [6, 1],
    [8, 2],
    [8, 2],
  ];
  const columns = shareAmongWays(
    work,
    ([bits]) => bits,
    (a, b) => a[1] !== b[1],
  );
  expect(columns.map((column) => column.map(([bits]) => bits))).toEqual([
    [10, 8],
    [8, 6],
  ]);
});

const TWO_WAYS = c(`
typedef unsigned _BitInt(10) u10; typedef unsigned _BitInt(8) u8; typedef unsigned _BitInt(6) u6;
uint32_t f(_Bool way, u10 a, u10 b, u6 c, u6 d, u8 e, u8 g, u8 h, u8 i) {
  static uint32_t first, second;
  if (way) first = (uint32_t)(u10)(a + b) << 8 | (u6)(c + d);
  else second = (uint32_t)(u8)(e + g) << 8 | (u8)(h + i);
  return first ^ second;
}`);

testWith(VERILOG_TOOLS, 'those two ways, written in C, merge into one state and share two adders', async () => {
  const result = await synthesize(TWO_WAYS, { method: 'merge', units: 'add=2', clock: 7 });
  expect(result.report.states).toBe(1);
  expect(result.widthsOf('add')).toEqual([10, 8]);
  passesOutside(result);
});

test('states stay apart where their merger would need more units than there are', async () => {
  const { report, widthsOf } = await synthesize(TWO_WAYS, { method: 'merge', units: 'add=1', clock: 7 });
  expect(report.states).toBeGreaterThan(1);
  expect(widthsOf('add')).toEqual([10]);
});

test.each(['gcd/gcd.c', 'ram/median.c', 'single-bus/diffeq.c', 'multiplier/mult.vhd'])(
  'the default is no slower than merging on %s',
  async (path) => {
    const [own, merged] = [await synthesize(example(path)), await synthesize(example(path), { method: 'merge' })];
    expect(own.cycles.mean).toBeLessThanOrEqual(merged.cycles.mean);
    expect(merged.loops.filter(({ pipelined }) => pipelined)).toEqual([]);
  },
);
