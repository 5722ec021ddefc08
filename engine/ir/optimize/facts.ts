// What is known of a value: some of its bits, and an interval that may wrap round. Each sharpens the other. Here are
// the facts that follow from an instruction's operands, from a comparison's outcome, and from a meeting of paths.
import { allOnes, bitLength, sliceBits, toSigned, truncate } from '../../base/bits.ts';
import type { Operator } from '../../base/operators.ts';
import {
  commonPatterns,
  exactly,
  fullRange,
  greatest,
  least,
  operandsWhen,
  type Range,
  rangeOfResult,
  union,
  viewAs,
} from '../analysis/intervals.ts';
import type { Definition, InstructionOf } from '../edit.ts';
import { operandsOf } from '../program.ts';
import { maskOf, trailingOnes } from './masks.ts';

/** The bits that are surely 0, and surely 1. */
export interface Bits {
  zeros: bigint;
  ones: bigint;
}

export interface Fact extends Bits, Range {
  width: number;
}

export const NO_BITS: Bits = { zeros: 0n, ones: 0n };

const anythings: Fact[] = [];

export function anything(width: number): Fact {
  anythings[width] ??= { width, zeros: 0n, ones: 0n, low: 0n, high: allOnes(width) };
  return anythings[width];
}

export const only = (value: bigint, width: number): Fact => ({
  width,
  zeros: value ^ anything(width).high,
  ones: value,
  low: value,
  high: value,
});

export const span = ({ low, high }: Range): bigint => high - low;
export const unsignedView = (fact: Fact): Range => viewAs(fact, fact.width, false);
export const signedView = (fact: Fact): Range => viewAs(fact, fact.width, true);
export const isConstant = (fact: Fact): boolean => fact.low === fact.high;
/** How many of the lowest bits are known. */
export const knownLow = ({ zeros, ones }: Bits): number => trailingOnes(zeros | ones);

export const isSameFact = (a: Fact | undefined, b: Fact | undefined): boolean =>
  a === b || (!!a && !!b && a.low === b.low && a.high === b.high && a.zeros === b.zeros && a.ones === b.ones);

/** Undefined if no value has these bits and lies in this range. */
export function factOf(width: number, bits: Bits, wanted: Range): Fact | undefined {
  const all = anything(width).high;
  let { zeros, ones } = bits;
  let range: Range | undefined = span(wanted) < all ? wanted : anything(width);
  if ((zeros | ones) === 0n) {
    if (span(wanted) >= all) return anything(width);
  } else {
    if ((zeros & ones) !== 0n) return undefined;
    const allowed = { low: ones, high: all ^ zeros };
    range = span(range) === all ? allowed : commonPatterns(range, allowed, width);
    if (!range) return undefined;
    range = aligned(range, bits);
    if (range.low > range.high) return undefined;
  }
  // One range has one spelling: unsigned if it can be.
  const start = truncate(range.low, width);
  const low = start + span(range) > all ? start - all - 1n : start;
  const high = low + span(range);
  if (low >= 0n) {
    const common = maskOf(bitLength(low ^ high), width);
    ones |= low & common;
    zeros |= ~low & common;
  }
  return (zeros & ones) === 0n ? { width, zeros, ones, low, high } : undefined;
}

/** Moves the ends inwards to numbers that have the known low bits. */
function aligned(range: Range, bits: Bits): Range {
  const count = knownLow(bits);
  if (count === 0) return range;
  const { low, high } = range;
  return { low: low + truncate(bits.ones - low, count), high: high - truncate(high - bits.ones, count) };
}

/** Holds where either does. */
export function join(a: Fact | undefined, b: Fact | undefined): Fact | undefined {
  if (!a || !b || a === b) return a ?? b;
  const [unsigned, signed] = [union(unsignedView(a), unsignedView(b)), union(signedView(a), signedView(b))];
  const bits = { zeros: a.zeros & b.zeros, ones: a.ones & b.ones };
  return factOf(a.width, bits, span(signed) < span(unsigned) ? signed : unsigned);
}

/** Holds where both do. */
export function meet(a: Fact, range: Range, bits: Bits = NO_BITS): Fact | undefined {
  const common = commonPatterns(a, range, a.width);
  return common && factOf(a.width, { zeros: a.zeros | bits.zeros, ones: a.ones | bits.ones }, common);
}

/** What one operand of a comparison can be when the comparison gives `outcome`. */
export function factWhen(operator: Operator, outcome: boolean, facts: Fact[], side: number): Fact | undefined {
  const ranges = operandsWhen(operator, outcome, facts, facts[0].width);
  const isEqual = operator === (outcome ? 'eq' : 'ne');
  return ranges && meet(facts[side], ranges[side], isEqual ? facts[1 - side] : NO_BITS);
}

/** The fact of an operation, slice or concatenation, from those of its operands in order. */
export function factOfResult(step: Definition, facts: Fact[]): Fact {
  const { width } = step.result;
  const operands = operandsOf(step);
  // One value may come twice; its facts are then the same.
  const range = rangeOfResult(step, (operand) => facts[operands.indexOf(operand)]);
  const fact = factOf(width, bitsOfResult(step, facts), range) ?? anything(width);
  const other = step.kind === 'operation' && !isConstant(fact) ? otherRange(step, facts) : undefined;
  return (other && meet(fact, other)) ?? fact;
}

/** Ranges that plain interval arithmetic misses. */
function otherRange({ operator, result }: InstructionOf<'operation'>, [a, b]: Fact[]): Range | undefined {
  switch (operator) {
    case 'mul':
      return { low: unsignedView(a).low * unsignedView(b).low, high: unsignedView(a).high * unsignedView(b).high };
    case 'and':
    case 'or':
    case 'xor': {
      // Bitwise operators keep sign extension.
      const { low, high } = union(signedView(a), signedView(b));
      return fullRange(Math.min(result.width, bitLength(greatest(greatest(~low, high), 0n)) + 1), true);
    }
    case 'div': {
      // A division by zero gives -1.
      const { low, high } = signedView(a);
      const largest = greatest(greatest(-low, high), 1n);
      return { low: -largest, high: largest };
    }
    case 'divu':
      return { low: -1n, high: unsignedView(a).high };
    default:
      return undefined;
  }
}

function bitsOfResult(step: Definition, facts: Fact[]): Bits {
  const { width } = step.result;
  if (step.kind === 'operation') return bitsOfOperation(step.operator, width, facts);
  if (step.kind === 'slice')
    return { zeros: sliceBits(facts[0].zeros, step.low, width), ones: sliceBits(facts[0].ones, step.low, width) };
  let { zeros, ones } = NO_BITS;
  for (const part of facts) {
    zeros = (zeros << BigInt(part.width)) | part.zeros;
    ones = (ones << BigInt(part.width)) | part.ones;
  }
  return { zeros, ones };
}

const inverted = ({ zeros, ones }: Bits): Bits => ({ zeros: ones, ones: zeros });

function bitsOfOperation(operator: Operator, width: number, [a, b, c]: Fact[]): Bits {
  switch (operator) {
    case 'add':
      return bitsOfSum(a, b, 0n, width);
    case 'sub':
      return bitsOfSum(a, inverted(b), 1n, width);
    case 'neg':
      return bitsOfSum(only(0n, width), inverted(a), 1n, width);
    case 'mul': {
      const [zerosOfA, zerosOfB] = [trailingOnes(a.zeros), trailingOnes(b.zeros)];
      const known = maskOf(0, Math.min(width, knownLow(a) + zerosOfB, knownLow(b) + zerosOfA));
      return { zeros: ~(a.ones * b.ones) & known, ones: (a.ones * b.ones) & known };
    }
    case 'and':
      return { zeros: a.zeros | b.zeros, ones: a.ones & b.ones };
    case 'or':
      return { zeros: a.zeros & b.zeros, ones: a.ones | b.ones };
    case 'xor':
      return { zeros: (a.zeros & b.zeros) | (a.ones & b.ones), ones: (a.zeros & b.ones) | (a.ones & b.zeros) };
    case 'not':
      return inverted(a);
    case 'shl':
      return { zeros: maskOf(0, Math.min(width, trailingOnes(a.zeros) + leastAmount(b, width))), ones: 0n };
    case 'zext':
      return { zeros: a.zeros | maskOf(a.width, width), ones: a.ones };
    case 'sext':
      return { zeros: truncate(toSigned(a.zeros, a.width), width), ones: truncate(toSigned(a.ones, a.width), width) };
    case 'select':
      return { zeros: b.zeros & c.zeros, ones: b.ones & c.ones };
    case 'eq':
    case 'ne':
      return ((a.zeros & b.ones) | (a.ones & b.zeros)) === 0n ? NO_BITS : only(operator === 'ne' ? 1n : 0n, 1);
    default:
      return NO_BITS;
  }
}

const leastAmount = (amount: Fact, width: number): number => Number(least(unsignedView(amount).low, BigInt(width)));

/** A bit of a sum is known if both operands' are, and the least and the greatest operands carry the same into it. */
function bitsOfSum(a: Bits, b: Bits, carry: bigint, width: number): Bits {
  const known = (a.zeros | a.ones) & (b.zeros | b.ones);
  if (known === 0n) return NO_BITS;
  const all = anything(width).high;
  const lowest = a.ones + b.ones + carry;
  const highest = (all ^ a.zeros) + (all ^ b.zeros) + carry;
  const sure = known & ~(lowest ^ highest);
  return { zeros: ~lowest & sure, ones: lowest & sure };
}

/** Spans tried in turn for a value that keeps growing, as numbers of bits. */
const LADDER = [1, 2, 4, 8, 16, 30, 62];

/** A fact that covers both, chosen so that a value which grows round a loop settles in a few steps. */
export function widen(old: Fact, fresh: Fact, limits: bigint[], keepsLowBits: boolean): Fact {
  const { width } = old;
  const both = join(old, fresh) ?? old;
  if (isSameFact(both, old)) return old;
  const was = viewAs(old, width, both.low < 0n);
  const all = union(fullRange(width, both.low < 0n), both);
  const spans = LADDER.filter((bits) => bits < width).map(allOnes);
  const ends = limits.map((limit) => viewAs(exactly(limit), width, both.low < 0n).low);
  const highs = [...ends, ...spans.map((size) => both.low + size), fullRange(width, true).high];
  const lows = [...ends, ...spans.map((size) => both.high - size), 0n];
  const high = both.high > was.high ? highs.filter((end) => end >= both.high).reduce(least, all.high) : both.high;
  const low = both.low < was.low ? lows.filter((end) => end <= both.low).reduce(greatest, all.low) : both.low;
  const kept = keepsLowBits || knownLow(both) === knownLow(old) ? maskOf(0, knownLow(both)) : 0n;
  return factOf(width, { zeros: both.zeros & kept, ones: both.ones & kept }, { low, high }) ?? anything(width);
}
