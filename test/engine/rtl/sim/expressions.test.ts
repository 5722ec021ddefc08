import { expect, test } from 'vitest';
import { allOnes, sliceBits, truncate } from '../../../../engine/base/bits.ts';
import { evaluate, OPERATORS, resultWidth, shapeOf } from '../../../../engine/base/operators.ts';
import { seededRandom } from '../../../../engine/base/random.ts';
import { assign, concat, literal, ref, resize } from '../../../../engine/rtl/build.ts';
import { Simulator } from '../../../../engine/rtl/sim/simulator.ts';
import { designOf, input, moduleOf, output } from './modules.ts';

const WIDTHS = [1, 2, 7, 16, 30, 31, 32, 33, 53, 64, 65, 130];
const random = seededRandom(1);

function valueOfWidth(width) {
  const sign = 1n << BigInt(width - 1);
  const edges = [0n, 1n, 31n, 32n, 33n, sign, sign - 1n, allOnes(width), BigInt(random.below(140))];
  return truncate(edges[random.below(edges.length + 4)] ?? random.bits(width), width);
}

/** Also widens the result inside the design, which shows a value that is right only in its low bits. */
function check(widths, build, meaning) {
  const inputs = widths.map((width, i) => input(`in${i}`, width));
  const fixed = widths.map(valueOfWidth);
  const value = build(inputs.map(ref));
  const results = {
    plain: value,
    widened: resize(value, value.width + 40),
    zero: { kind: 'operation', operator: 'eq', operands: [value, literal(0, value.width)], width: 1 },
    fixed: build(fixed.map((constant, i) => literal(constant, widths[i]))),
  };
  const outputs = Object.entries(results).map(([name, { width }]) => output(name, width));
  const items = Object.entries(results).map(([name, result]) => assign(name, result));
  const simulator = new Simulator(designOf(moduleOf('top', [...inputs, ...outputs], items)));
  for (let round = 0; round < 60; round++) {
    const values = widths.map(valueOfWidth);
    for (const [i, { name }] of inputs.entries()) simulator.set(name, values[i]);
    const wanted = meaning(values);
    const got = outputs.map(({ name }) => simulator.get(name)).join();
    const all = [wanted, wanted, wanted === 0n ? 1n : 0n, meaning(fixed)].join();
    if (got !== all) expect(got, `${values} of widths ${widths}`).toBe(all);
  }
}

function shapes(operator, width) {
  const sized = (widths) => ({ widths, result: resultWidth(operator, widths) });
  switch (shapeOf(operator)) {
    case 'unary':
      return [sized([width])];
    case 'shift':
      return [1, 6, 32, 33, 1100].map((amount) => sized([width, amount]));
    case 'extend':
      return WIDTHS.filter((result) => result >= width).map((result) => ({ widths: [width], result }));
    case 'select':
      return [sized([1, width, width])];
    default:
      return [sized([width, width])];
  }
}

test.each(OPERATORS)('%s agrees with the table of operators', (operator) => {
  for (const { widths, result } of WIDTHS.flatMap((width) => shapes(operator, width))) {
    check(
      widths,
      (operands) => ({ kind: 'operation', operator, operands, width: result }),
      (values) => evaluate(operator, result, widths[0], values),
    );
  }
});

test('slices take the right bits', () => {
  for (const from of WIDTHS) {
    for (const width of WIDTHS.filter((width) => width <= from)) {
      for (const low of new Set([0, (from - width) >> 1, from - width])) {
        check(
          [from],
          ([operand]) => ({ kind: 'slice', operand, low, width }),
          ([value]) => sliceBits(value, low, width),
        );
      }
    }
  }
});

test('concatenations put the first operand highest', () => {
  const pairs = WIDTHS.flatMap((high) => WIDTHS.map((low) => [high, low]));
  for (const widths of [...pairs, [8, 8, 8, 8], [1, 32, 3, 64, 31], Array(32).fill(1), Array(500).fill(3)]) {
    check(widths, concat, (values) => values.reduce((high, value, i) => (high << BigInt(widths[i])) | value, 0n));
  }
});
