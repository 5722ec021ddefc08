import { describe, expect, test } from 'vitest';
import { allOnes, toBinary, truncate } from '../../../engine/base/bits.ts';
import { evaluate, OPERATORS, shapeOf } from '../../../engine/base/operators.ts';
import { seededRandom } from '../../../engine/base/random.ts';
import { assign, literal, operation, ref, resize } from '../../../engine/rtl/build.ts';
import { readHdl, writeHdl } from '../../../engine/rtl/hdl.ts';
import { randomStimulus } from '../../support/random-rtl.ts';
import { traceInKumiko, tracesInTool } from '../../support/rtl-bench.ts';
import { designOf, input, moduleOf, output } from '../../support/rtl-modules.ts';
import { lintVerilog, testWith } from '../../support/tools.ts';

const WIDTHS = [1, 2, 8, 31, 32, 33, 64, 65, 130];

const edges = (width) => [
  ...new Set([0n, 1n, BigInt(width), allOnes(width - 1), 1n << BigInt(width - 1), -1n].map((v) => truncate(v, width))),
];

/** Every operator on the inputs, and with an edge value as a constant on either side. */
function operations(width) {
  const [a, b, s, n] = [input('a', width), input('b', width), input('s'), input('n', 70)].map(ref);
  const constants = edges(width).map((value) => literal(value, width));
  const pairs = [[a, b], ...constants.map((k) => [a, k]), ...constants.map((k) => [k, b])];
  return OPERATORS.flatMap((operator) => {
    const shape = shapeOf(operator);
    if (shape === 'unary') return [operation(operator, a)];
    if (shape === 'select') return [operation(operator, s, a, b)];
    if (shape === 'extend') return [1, 40].map((added) => resize(a, width + added, operator === 'sext'));
    return [...pairs, ...(shape === 'shift' ? [[a, n]] : [])].map((pair) => operation(operator, ...pair));
  });
}

const runs = WIDTHS.map((width) => {
  const random = seededRandom(width);
  const values = operations(width);
  const outputs = values.map((value, i) => output(`${value.operator}_${i}`, value.width));
  const ports = [input('a', width), input('b', width), input('s'), input('n', 70), ...outputs];
  const items = values.map((value, i) => assign(outputs[i].name, value));
  const pairs = [
    ...edges(width).flatMap((a) => edges(width).map((b) => [a, b])),
    ...Array.from({ length: 8 }, () => [random.bits(width), random.bits(1 + random.below(width))]),
  ];
  const amounts = [0n, BigInt(width - 1), BigInt(width), 1n << 31n, (1n << 32n) + 1n, (1n << 64n) + 1n, allOnes(70)];
  const stimulus = pairs.map(([a, b], i) => ({ a, b, s: random.bits(1), n: amounts[i % amounts.length] }));
  const expected = stimulus.map((inputs) =>
    values
      .map(({ operator, operands, width }) => {
        const given = operands.map((operand) => operand.value ?? inputs[operand.name]);
        return toBinary(evaluate(operator, width, operands[0].width, given), width);
      })
      .join(' '),
  );
  return { design: designOf(moduleOf(`width${width}`, { ports, items })), stimulus, expected, outputs };
});

function firstMismatch({ design, stimulus, expected, outputs }, trace) {
  const cycle = expected.findIndex((line, i) => line !== trace[i]);
  if (cycle < 0) return undefined;
  const got = trace[cycle]?.split(' ') ?? [];
  const column = expected[cycle].split(' ').findIndex((bits, i) => bits !== got[i]);
  return { design: design.top, output: outputs[column].name, inputs: stimulus[cycle], got: got[column] };
}

describe.each([
  ['verilog', 'iverilog'],
  ['vhdl', 'ghdl'],
])('every operator in %s', (hdl, tool) => {
  testWith([tool], `has its one meaning in ${tool}`, () => {
    const traces = tracesInTool(hdl, runs);
    expect(runs.flatMap((run, i) => firstMismatch(run, traces[i]) ?? [])).toEqual([]);
  });

  test('keeps its meaning when read back', { timeout: 60_000 }, () => {
    for (const run of runs) {
      const { files, top } = writeHdl(run.design, hdl);
      expect(firstMismatch(run, traceInKumiko({ ...run, design: readHdl(files, top) }))).toBeUndefined();
    }
  });
});

testWith(['iverilog'], 'a wide division in a process does not hang Icarus', () => {
  const ports = [input('clk'), input('a', 128), input('b', 128), output('y', 128)];
  const body = [assign('y', operation('divu', ref(ports[1]), ref(ports[2])))];
  const design = designOf(moduleOf('wide', { ports, items: [{ kind: 'clocked', body }] }));
  const run = { design, stimulus: randomStimulus(design, 1, 300) };
  expect(tracesInTool('verilog', [run])).toEqual([traceInKumiko(run)]);
});

testWith(['verilator', 'yosys'], 'every operator passes the linters, even in a comparison that cannot fail', () => {
  for (const top of ['width1', 'width32', 'width65']) {
    lintVerilog(writeHdl(runs.find(({ design }) => design.top === top).design, 'verilog').files, top);
  }
});
