import { expect, test } from 'vitest';
import {
  evaluate,
  isOperator,
  OPERATORS,
  type Operator,
  resultWidth,
  widthsFit,
} from '../../../engine/base/operators.ts';

// Four-bit operands, then the result. 9 is -7, 14 is -2 and 8 is -8.
const CASES: Record<Operator, string> = {
  add: '3 4 7, 9 9 2',
  sub: '7 3 4, 3 7 12',
  mul: '3 5 15, 7 7 1',
  div: '7 2 3, 9 2 13, 7 14 13, 9 14 3, 8 15 8, 5 0 15, 9 0 15',
  divu: '9 2 4, 7 14 0, 5 0 15',
  rem: '7 2 1, 9 2 15, 7 14 1, 8 15 0, 9 0 9',
  remu: '9 2 1, 7 14 7, 9 0 9',
  and: '12 10 8',
  or: '12 10 14',
  xor: '12 10 6',
  not: '5 10',
  neg: '0 0, 1 15, 8 8',
  shl: '3 1 6, 3 3 8, 3 4 0, 3 99999999999 0',
  shr: '12 2 3, 12 4 0',
  sra: '12 1 14, 6 1 3, 8 99999999999 15, 7 4 0',
  eq: '3 3 1, 3 4 0',
  ne: '3 3 0, 3 4 1',
  lt: '9 1 1, 1 9 0, 1 1 0',
  le: '9 1 1, 1 9 0, 1 1 1',
  gt: '9 1 0, 1 9 1, 1 1 0',
  ge: '9 1 0, 1 9 1, 1 1 1',
  ltu: '9 1 0, 1 9 1, 1 1 0',
  leu: '9 1 0, 1 9 1, 1 1 1',
  gtu: '9 1 1, 1 9 0, 1 1 0',
  geu: '9 1 1, 1 9 0, 1 1 1',
  zext: '9 9',
  sext: '9 249, 7 7',
  select: '1 5 6 5, 0 5 6 6',
};

test.each(OPERATORS)('%s gives what was worked out for it', (operator) => {
  for (const text of CASES[operator].split(', ')) {
    const numbers = text.split(' ').map(BigInt);
    const width = operator.endsWith('ext') ? 8 : resultWidth(operator, [4, 4]);
    expect(evaluate(operator, width, 4, numbers.slice(0, -1)), text).toBe(numbers.at(-1));
  }
});

test('wide operands lose no bit', () => {
  expect(evaluate('mul', 70, 70, [(1n << 35n) + 1n, (1n << 35n) - 1n])).toBe((1n << 70n) - 1n);
});

test('widths must suit the shape', () => {
  expect([widthsFit('add', 4, [4, 4]), widthsFit('add', 4, [4, 3]), widthsFit('add', 4, [4])]).toEqual([
    true,
    false,
    false,
  ]);
  expect([widthsFit('shl', 4, [4, 9]), widthsFit('shl', 4, [9, 4])]).toEqual([true, false]);
  expect([widthsFit('lt', 1, [4, 4]), widthsFit('lt', 4, [4, 4])]).toEqual([true, false]);
  expect([widthsFit('zext', 4, [4]), widthsFit('sext', 4, [5])]).toEqual([true, false]);
  expect([widthsFit('select', 4, [1, 4, 4]), widthsFit('select', 4, [4, 4, 4])]).toEqual([true, false]);
});

test('only operators are operators', () => {
  expect(['add', 'toString'].map(isOperator)).toEqual([true, false]);
});
