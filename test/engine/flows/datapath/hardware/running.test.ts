import { describe, expect } from 'vitest';
import { writeHdl } from '../../../../../engine/rtl/hdl.ts';
import { lintVerilog, testWith } from '../../../../support/tools.ts';
import { runCycles } from './benches.ts';
import { build, design, gcd, port, tally } from './designs.ts';

const SIMULATORS = { verilog: 'iverilog', vhdl: 'ghdl' };
const repeat = (count, cycle) => Array.from({ length: count }, () => cycle);

/** Every name here is one that Kumiko would like for itself, or that an HDL reserves. */
const awkward = design(
  'awkward',
  `module control
     input operation 4
     input clk 4
     output out 5
     when 0: out = operation + clk
     when 1: out = operation
   end
   in state 4
   out clk_load 5
   reg clk 5
   part datapath control
   const signal 4 3
   const Signal 4 1
   unit microcode 4 add
   status rst
   signal -> microcode.a
   Signal -> microcode.b
   state -> datapath.operation
   microcode.y -> datapath.clk
   datapath.out -> clk.d
   clk.q -> clk_load
   state[0] -> rst`,
  [port('state', 'in', 4), port('clk_load', 'out', 5)],
  {
    state: [0, 1].map((rst) => [
      { rst },
      { 'clk.load': 1, 'datapath.operation': rst },
      'state',
      'all: microcode.a, microcode.b, datapath.operation, datapath.clk, clk.d, clk_load',
    ]),
  },
  { initial: [{ part: 'clk', word: 0, value: 21n }] },
);

describe.each([
  ['hardwired', false],
  ['microcode', false],
  ['hardwired', true],
  ['microcode', true],
])('%s control, unused parts kept: %s', (control, keepUnused) => {
  testWith(['verilator', 'yosys'], 'has no lint warning, latch or loop', () => {
    for (const each of [gcd, tally, awkward]) {
      lintVerilog(writeHdl(build(each, control, keepUnused).design, 'verilog').files, each.name);
    }
  });

  for (const [hdl, tool] of Object.entries(SIMULATORS)) {
    const run = (each, cycles) => runCycles(build(each, control, keepUnused).design, hdl, cycles);

    testWith([tool], `finds greatest common divisors in ${hdl}`, () => {
      const call = (a, b) => [{ a, b, start: 1 }, ...repeat(9, { a, b })];
      const outputs = run(gcd, [{ rst: 1, start: 1 }, ...call(48, 18), ...call(7, 7)]);
      expect(outputs.flatMap(({ done, ret }, cycle) => (done ? [[cycle, ret]] : []))).toEqual([
        [10, 6],
        [12, 7],
      ]);
    });

    testWith([tool], `keeps outputs, and storage through a reset, in ${hdl}`, () => {
      const step = (index, down = 0) => [{ go: 1, index }, { index, down }, { index }, {}];
      const reset = [{ go: 1, index: 2 }, { index: 2 }, { rst: 1, index: 2 }, {}];
      const outputs = run(tally, [{ rst: 1 }, {}, ...step(1), ...step(1, 1), ...step(3), ...reset, ...step(2)]);
      // The reset comes in the cycle that would have written word 2, which must then still hold 20.
      expect(outputs.map(({ total }) => total)).toEqual([
        ...[55, 55, 55, 55, 107, 107, 107, 107, 0, 0, 0, 0, 0, 0],
        ...[0, 0, 20, 55, 55, 55, 120, 120],
      ]);
      expect(outputs.map(({ zero }) => zero).join('')).toBe('1111000011111111111100');
      expect(new Set(outputs.map(({ version }) => version))).toEqual(new Set([9]));
    });

    testWith([tool], `gives way to the designer's names in ${hdl}`, () => {
      const outputs = run(awkward, [{ rst: 1 }, { state: 14 }, { state: 7 }, {}]);
      expect(outputs.map((cycle) => cycle.clk_load)).toEqual([21, 21, 18, 7]);
    });
  }
});
