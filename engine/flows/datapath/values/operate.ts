// The program IR's operators, on words. A value of width w is any word whose low w bits are right.
import { allOnes } from '../../../base/bits.ts';
import { evaluate, type Operator } from '../../../base/operators.ts';
import {
  add,
  compare,
  invert,
  isRelation,
  logic,
  multiply,
  negate,
  OPPOSITE,
  rangeOf,
  select,
  shiftLeft,
  shiftRight,
  subtract,
} from './algebra.ts';
import {
  type Division,
  fitsSigned,
  fitsUnsigned,
  isConstant,
  isNumber,
  type Relation,
  type Values,
  type Word,
} from './words.ts';

export interface Sized {
  word: Word;
  width: number;
}

/** Each comparison as a relation on whole numbers. */
export const COMPARISONS: Partial<Record<Operator, { relation: Relation; swapped: boolean; signed: boolean }>> = {
  lt: { relation: 'lt', swapped: false, signed: true },
  gt: { relation: 'lt', swapped: true, signed: true },
  ge: { relation: 'ge', swapped: false, signed: true },
  le: { relation: 'ge', swapped: true, signed: true },
  ltu: { relation: 'lt', swapped: false, signed: false },
  gtu: { relation: 'lt', swapped: true, signed: false },
  geu: { relation: 'ge', swapped: false, signed: false },
  leu: { relation: 'ge', swapped: true, signed: false },
};

/** Cuts the word to the width, unless it fits already. */
export function cut(values: Values, word: Word, width: number): Word {
  return fitsSigned(word, width) ? word : values.wrap(word, width, false);
}

export function operate(values: Values, operator: Operator, width: number, operands: Sized[]): Word {
  if (operands.every(({ word }) => isConstant(word))) {
    const numbers = operands.map((operand) => values.wrap(operand.word, operand.width, false).low);
    return values.number(evaluate(operator, width, operands[0].width, numbers));
  }
  return cut(values, exactResult(values, operator, width, operands), width);
}

function exactResult(values: Values, operator: Operator, width: number, operands: Sized[]): Word {
  const [a, b, c] = operands;
  const read = (operand: Sized, signed: boolean): Word => values.wrap(operand.word, operand.width, signed);
  const comparison = COMPARISONS[operator];
  if (comparison) {
    const [left, right] = comparison.swapped ? [b, a] : [a, b];
    return compare(values, comparison.relation, read(left, comparison.signed), read(right, comparison.signed));
  }
  switch (operator) {
    case 'add':
    case 'sub':
    case 'mul':
      return { add, sub: subtract, mul: multiply }[operator](values, ...readings(values, operator, a, b));
    case 'and':
    case 'or':
      return logic(values, operator, a.word, b.word);
    case 'xor': {
      const other = isNumber(read(a, true), -1n) ? b : isNumber(read(b, true), -1n) ? a : undefined;
      return other ? complement(values, other) : logic(values, 'xor', a.word, b.word);
    }
    case 'not':
      return complement(values, a);
    case 'neg':
      return negate(values, a.word);
    case 'eq':
    case 'ne': {
      const signed = [a, b].some(({ word }) => !isConstant(word) && word.low < 0n);
      return compare(values, operator, read(a, signed), read(b, signed));
    }
    case 'shl':
      return shiftUp(values, a.word, read(b, false), width);
    case 'shr':
    case 'sra':
      return shiftDown(values, read(a, operator === 'sra'), read(b, false), width);
    case 'zext':
    case 'sext':
      return read(a, operator === 'sext');
    case 'select':
      return select(values, read(a, false), b.word, c.word);
    default:
      return divide(values, operator as Division, a, b);
  }
}

/**
 * Each operand may be read as signed or unsigned without changing the low bits. A reading under which the result cannot
 * wrap is best, since a wider unit then gives it with no masking.
 */
function readings(values: Values, kind: 'add' | 'sub' | 'mul', a: Sized, b: Sized): [Word, Word] {
  const { width } = a;
  const ways = ({ word }: Sized): Word[] =>
    isConstant(word) ? [true, false].map((signed) => values.wrap(word, width, signed)) : [word];
  const pairs = ways(a).flatMap((x) => ways(b).map((y): [Word, Word] => [x, y]));
  const within = (low: bigint, high: bigint): [Word, Word] | undefined =>
    pairs.find((pair) => {
      const [least, most] = rangeOf(kind, ...pair);
      return least >= low && most <= high;
    });
  return within(0n, allOnes(width)) ?? within(~allOnes(width - 1), allOnes(width - 1)) ?? pairs[0];
}

function complement(values: Values, { word, width }: Sized): Word {
  const atom = values.atomOfWord(word);
  if (width === 1 && atom && isRelation(atom.kind) && 'operands' in atom) {
    return compare(values, OPPOSITE[atom.kind], atom.operands[0], atom.operands[1]);
  }
  return invert(values, word);
}

const capped = (amount: bigint, width: number): number => (amount < width ? Number(amount) : width);

function shiftUp(values: Values, a: Word, amount: Word, width: number): Word {
  if (isConstant(amount)) return shiftLeft(values, a, capped(amount.low, width));
  if (amount.high <= width) {
    const [low, high] = [a.low < 0n ? a.low << amount.high : 0n, a.high > 0n ? a.high << amount.high : 0n];
    return values.atom({ kind: 'shl', operands: [a, amount] }, low, high);
  }
  // The true range is too large to write out. This one is only wide enough that the caller cuts it.
  const origin = { kind: 'shl' as const, operands: [a, amount], width };
  return values.wrap(values.atom(origin, ~allOnes(width + 1), allOnes(width + 1)), width, false);
}

function shiftDown(values: Values, a: Word, amount: Word, width: number): Word {
  if (isConstant(amount)) return shiftRight(values, a, capped(amount.low, width));
  return values.atom({ kind: 'shr', operands: [a, amount] }, a.low < 0n ? a.low : 0n, a.high > 0n ? a.high : 0n);
}

function divide(values: Values, kind: Division, a: Sized, b: Sized): Word {
  const signed = kind === 'div' || kind === 'rem';
  const operands = [a, b].map(({ word, width }) => values.wrap(word, width, signed));
  const [dividend, divisor] = operands;
  const origin = { kind, operands, width: a.width };
  const natural = fitsUnsigned(dividend, a.width) && divisor.low > 0n;
  if (natural) return values.atom(origin, 0n, kind.startsWith('div') ? dividend.high : divisor.high - 1n);
  // A division by zero or an overflow gives a result that depends on the width, so only the low bits may be used.
  return values.wrap(values.atom(origin, ~allOnes(a.width + 1), allOnes(a.width + 1)), a.width, signed);
}
