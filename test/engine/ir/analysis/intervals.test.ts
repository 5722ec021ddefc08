import { expect, test } from 'vitest';
import { evaluate, OPERATORS, resultWidth, shapeOf } from '../../../../engine/base/operators.ts';
import { seededRandom } from '../../../../engine/base/random.ts';
import { operandsWhen, type Range, rangeOfResult } from '../../../../engine/ir/analysis/intervals.ts';

const position = { file: 'test', line: 1, column: 1 };
const holds = (range: Range | undefined, bits: bigint, width: number) =>
  range !== undefined && BigInt.asUintN(width, bits - range.low) <= range.high - range.low;
const patterns = ({ low, high }: Range, width: number) =>
  Array.from({ length: Number(high - low) + 1 }, (_, step) => BigInt.asUintN(width, low + BigInt(step)));

test.each(OPERATORS)('the range of %s holds every result of random operand ranges', (operator) => {
  const random = seededRandom(operator.length);
  const shape = shapeOf(operator);
  const missed: string[] = [];
  for (let trial = 0; trial < 600; trial++) {
    const width = 1 + random.below(4);
    const others = { unary: [], extend: [], binary: [width], compare: [width], shift: [3], select: [width, width] }[
      shape
    ];
    const widths = [shape === 'select' ? 1 : width, ...others];
    const ranges = widths.map((bits) => {
      const low = BigInt(random.below(64) - 32);
      return { low, high: low + random.bits(random.below(bits + 1)) };
    });
    const operands = widths.map((bits, id) => ({ kind: 'value' as const, id, width: bits }));
    const result = { ...operands[0], width: shape === 'extend' ? width + 2 : resultWidth(operator, widths) };
    const range = rangeOfResult({ kind: 'operation', operator, operands, result, position }, ({ id }) => ranges[id]);
    const cases = ranges.reduce(
      (heads, next, i) => heads.flatMap((head) => patterns(next, widths[i]).map((bits) => [...head, bits])),
      [[]],
    );
    for (const values of cases) {
      const value = evaluate(operator, result.width, widths[0], values);
      const bounds = shape === 'compare' ? operandsWhen(operator, value === 1n, ranges, width) : ranges;
      const sound = holds(range, value, result.width) && values.every((bits, i) => holds(bounds?.[i], bits, widths[i]));
      if (!sound) missed.push(`${values} at ${widths}`);
    }
  }
  expect(missed).toEqual([]);
});
