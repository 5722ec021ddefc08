// Arithmetic on words. Each function gives the exact result on whole numbers, with its range, and makes an atom only
// where the result is no rearrangement of bits that exist already.
import { allOnes, trailingZeros } from '../../../base/bits.ts';
import { greatest, least } from '../../../ir/analysis/intervals.ts';
import {
  type Bit,
  bitAt,
  isConstant,
  isNumber,
  ONE,
  type Relation,
  repeat,
  type Values,
  type Word,
  ZERO,
} from './words.ts';

export function rangeOf(kind: 'add' | 'sub' | 'mul', a: Word, b: Word): [bigint, bigint] {
  if (kind === 'add') return [a.low + b.low, a.high + b.high];
  if (kind === 'sub') return [a.low - b.high, a.high - b.low];
  const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
  return [corners.reduce(least), corners.reduce(greatest)];
}

/** Of commutative operands, a constant comes last. */
const ordered = (a: Word, b: Word): [Word, Word] => (isConstant(a) ? [b, a] : [a, b]);

/** The word made bit by bit, if `combine` can settle every bit. */
function bitwise(values: Values, a: Word, b: Word, combine: (x: Bit, y: Bit) => Bit | undefined): Word | undefined {
  const bits: Bit[] = [];
  for (let i = 0; i < Math.max(a.bits.length, b.bits.length); i++) {
    const bit = combine(bitAt(a, i), bitAt(b, i)) ?? combine(bitAt(b, i), bitAt(a, i));
    if (bit === undefined) return undefined;
    bits.push(bit);
  }
  return values.word(bits);
}

export function add(values: Values, first: Word, second: Word): Word {
  const [a, b] = ordered(first, second);
  if (isConstant(a)) return values.number(a.low + b.low);
  if (a === b) return shiftLeft(values, a, 1);
  const range = rangeOf('add', a, b);
  const disjoint = bitwise(values, a, b, (x, y) => (x === ZERO ? y : undefined));
  return disjoint ? values.bounded(disjoint, ...range) : values.atom({ kind: 'add', operands: [a, b] }, ...range);
}

export function subtract(values: Values, a: Word, b: Word): Word {
  if (isConstant(b)) return add(values, a, values.number(-b.low));
  if (a === b) return values.number(0n);
  const inner = values.atomOfWord(b);
  if (isNumber(a, 0n) && inner?.kind === 'sub' && isNumber(inner.operands[0], 0n)) return inner.operands[1];
  return values.atom({ kind: 'sub', operands: [a, b] }, ...rangeOf('sub', a, b));
}

export const negate = (values: Values, a: Word): Word => subtract(values, values.number(0n), a);

export function multiply(values: Values, first: Word, second: Word): Word {
  const [a, b] = ordered(first, second);
  if (isConstant(a) || isNumber(b, 0n)) return values.number(a.low * b.low);
  if (isNumber(b, 1n)) return a;
  if (isNumber(b, -1n)) return negate(values, a);
  const zeros = isConstant(b) ? trailingZeros(b.low) : 0;
  if (zeros > 0) return shiftLeft(values, multiply(values, a, values.number(b.low >> BigInt(zeros))), zeros);
  return values.atom({ kind: 'mul', operands: [a, b] }, ...rangeOf('mul', a, b));
}

export function shiftLeft(values: Values, a: Word, count: number): Word {
  const shifted = values.word([...repeat(ZERO, count), ...a.bits]);
  return values.bounded(shifted, a.low << BigInt(count), a.high << BigInt(count));
}

export function shiftRight(values: Values, a: Word, count: number): Word {
  const shifted = values.word(a.bits.slice(Math.min(count, a.bits.length - 1)));
  return values.bounded(shifted, a.low >> BigInt(count), a.high >> BigInt(count));
}

export function invert(values: Values, a: Word): Word {
  if (isConstant(a)) return values.number(~a.low);
  const inner = values.atomOfWord(a);
  if (inner?.kind === 'not') return inner.operands[0];
  return values.atom({ kind: 'not', operands: [a] }, ~a.high, ~a.low);
}

const SETTLE: Record<'and' | 'or' | 'xor', (x: Bit, y: Bit) => Bit | undefined> = {
  and: (x, y) => (x === ZERO ? ZERO : x === ONE || x === y ? y : undefined),
  or: (x, y) => (x === ONE ? ONE : x === ZERO || x === y ? y : undefined),
  xor: (x, y) => (x === y ? ZERO : x === ZERO ? y : undefined),
};

export function logic(values: Values, kind: 'and' | 'or' | 'xor', first: Word, second: Word): Word {
  const [a, b] = ordered(first, second);
  const settled = bitwise(values, a, b, SETTLE[kind]);
  if (settled) return settled;
  if (kind === 'xor' && isNumber(b, -1n)) return invert(values, a);
  const operands = [a, b];
  const natural = operands.filter((word) => word.low >= 0n);
  if (kind === 'and' && natural.length > 0)
    return values.atom({ kind, operands }, 0n, natural.map((word) => word.high).reduce(least));
  const most = allOnes(Math.max(a.bits.length, b.bits.length) - 1);
  return values.atom({ kind, operands }, natural.length === 2 ? 0n : ~most, most);
}

export const OPPOSITE: Record<Relation, Relation> = { lt: 'ge', ge: 'lt', eq: 'ne', ne: 'eq' };
export const isRelation = (kind: string): kind is Relation => Object.hasOwn(OPPOSITE, kind);

/** 1 if the relation holds, else 0. */
export function compare(values: Values, kind: Relation, first: Word, second: Word): Word {
  const equality = kind === 'eq' || kind === 'ne';
  const [a, b] = equality ? ordered(first, second) : [first, second];
  const known = equality ? knownEqual(a, b) : knownLess(a, b);
  if (known !== undefined) return values.number(known === (kind === 'lt' || kind === 'eq') ? 1n : 0n);
  return values.atom({ kind, operands: [a, b] }, 0n, 1n);
}

function knownEqual(a: Word, b: Word): boolean | undefined {
  if (a === b || (a.low === b.high && a.high === b.low)) return true;
  return a.high < b.low || b.high < a.low ? false : undefined;
}

function knownLess(a: Word, b: Word): boolean | undefined {
  if (a.high < b.low) return true;
  return a === b || a.low >= b.high ? false : undefined;
}

export function select(values: Values, condition: Word, a: Word, b: Word): Word {
  if (isConstant(condition)) return condition.low === 0n ? b : a;
  if (a === b) return a;
  return values.atom({ kind: 'select', operands: [condition, a, b] }, least(a.low, b.low), greatest(a.high, b.high));
}
