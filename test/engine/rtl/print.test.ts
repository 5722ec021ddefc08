import { expect, test } from 'vitest';
import { assign, literal, operation, ref, when } from '../../../engine/rtl/build.ts';
import { writeHdl } from '../../../engine/rtl/hdl.ts';
import { tracesInTool } from '../../support/rtl-bench.ts';
import { counter, designOf, input, instance, moduleOf, output } from '../../support/rtl-modules.ts';
import { runTool, scratchFolder, testWith, writeFiles } from '../../support/tools.ts';

const TOOLS = [
  ['verilog', 'iverilog'],
  ['vhdl', 'ghdl'],
];

test.each(['verilog', 'vhdl'])('the look of %s', (hdl) => {
  expect(
    writeHdl(counter, hdl)
      .files.map(({ text }) => text)
      .join('\n'),
  ).toMatchSnapshot();
});

/** Processes that no event ever wakes: their inputs are tied, or folded away. */
function sleepingDesign() {
  const [a, s] = [input('a', 4), input('s')];
  const choose = (target, condition) => ({
    kind: 'combinational',
    body: [when(condition, [assign(target, literal(5, 4))], [assign(target, literal(9, 4))])],
  });
  const never = operation('ltu', ref(a), literal(0, 4));
  const masked = operation('eq', operation('and', ref(a), literal(0, 4)), literal(0, 4));
  const word = { kind: 'read', memory: 'rom', address: ref(s), width: 1 };
  const conditions = [ref(s), never, masked, word];
  const outputs = conditions.map((_, i) => output(`y${i}`, 4));
  const inner = moduleOf('inner', {
    ports: [a, s, ...outputs],
    memories: [{ name: 'rom', width: 1, depth: 2, initial: [1n] }],
    items: conditions.map((condition, i) => choose(`y${i}`, condition)),
  });
  const wires = Object.fromEntries(outputs.map(({ name }) => [name, name]));
  const items = [instance('u', 'inner', { a: literal(0, 4), s: literal(0, 1) }, wires)];
  return designOf(inner, moduleOf('sleeping', { ports: outputs, items }));
}

/** A shift register across a clock that changes type, through a register whose output is left open. */
function shiftingDesign() {
  const ports = [input('clk'), input('d'), output('q')];
  const [clk, d, q] = ports.map(ref);
  const held = { ...output('held'), initial: 1n };
  const stage = moduleOf('stage', {
    ports: [...ports, held].map((port) => ({ ...port, scalar: false })),
    items: [{ kind: 'clocked', body: [assign('held', d)] }, assign(q.name, ref(held))],
  });
  const first = { name: 'first', width: 1 };
  const items = [
    { kind: 'clocked', body: [assign('first', d)] },
    instance('u', 'stage', { clk, d: ref(first) }, { q: 'q' }),
  ];
  return designOf(stage, moduleOf('shifting', { ports, signals: [first], items }));
}

for (const [hdl, tool] of TOOLS) {
  testWith([tool], `${tool} shows known outputs from the start, and no clock skew`, () => {
    const runs = [
      { design: sleepingDesign(), stimulus: [{}] },
      { design: shiftingDesign(), stimulus: [{ d: 1n }, { d: 0n }, { d: 0n }, { d: 0n }] },
    ];
    expect(tracesInTool(hdl, runs)).toEqual([['1001 1001 0101 0101'], ['1', '0', '1', '0']]);
  });
}

testWith(['yosys'], 'Yosys maps a RAM to a block of an FPGA', () => {
  const ports = [input('clk'), input('we'), input('address', 8), input('d', 16), output('q', 16)];
  const [, we, address, d] = ports.map(ref);
  const read = assign('q', { kind: 'read', memory: 'words', address, width: 16 });
  const body = [when(we, [{ kind: 'write', memory: 'words', address, value: d }], [read])];
  const memories = [{ name: 'words', width: 16, depth: 256, initial: [7n] }];
  const cwd = scratchFolder();
  writeFiles(
    cwd,
    writeHdl(designOf(moduleOf('ram', { ports, memories, items: [{ kind: 'clocked', body }] })), 'verilog').files,
  );
  expect(runTool('yosys', ['-p', 'synth_ice40 -top ram -run :map_ffram; stat', 'ram.v'], { cwd })).toMatch(
    /SB_RAM40_4K +1\n/,
  );
});
