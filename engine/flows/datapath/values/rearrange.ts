// Recipes that move, mask and join bits with a unit where no wire does it, and that build constants which no part gives.
import { allOnes, bitLength, toSigned } from '../../../base/bits.ts';
import { trailingZeros } from './algebra.ts';
import type { Means, OperatorShape } from './recipes.ts';
import {
  ANY,
  type Bit,
  constantValue,
  indexOf,
  isAtomBit,
  isConstant,
  ONE,
  type Pattern,
  repeat,
  type Values,
  ZERO,
} from './words.ts';

const isBlank = (bit: Bit): boolean => bit === ZERO || bit === ANY;

/** How far a pattern is from bits that sit in their own places. Rearranging must lower it, or the search would not end. */
export function disorder({ bits }: Pattern): number {
  let sum = 0;
  for (const [i, bit] of bits.entries()) {
    if (isAtomBit(bit)) sum += 1 + (bit === bits[i - 1] ? 0 : 2 * Math.abs(i - indexOf(bit)));
    else if (bit !== ANY) sum += 1 + (bit === ONE ? i : 0);
  }
  return sum;
}

export function rearrangingRecipes(means: Means, wanted: Pattern, shape: OperatorShape): Pattern[][] {
  const { values } = means;
  switch (shape.operator) {
    case 'shl':
      return leftCounts(means, wanted).flatMap((count) =>
        withAmount(values, lowered(values, wanted, count), count, shape),
      );
    case 'mul':
      return leftCounts(means, wanted).flatMap((count) => scalings(values, wanted, count));
    case 'shr':
    case 'sra':
      return rightCounts(means, wanted, shape).flatMap((count) =>
        withAmount(values, raised(values, wanted, count, shape), count, shape),
      );
    case 'and':
      return masking(values, wanted);
    case 'add': {
      const half = leftCounts(means, wanted).length > 0 ? solid(values, lowered(values, wanted, 1)) : undefined;
      return [
        ...joining(values, solid(values, wanted)),
        ...(half ? [[half, half].map((side) => padded(values, side, wanted))] : []),
      ];
    }
    case 'or':
      return joining(values, wanted, ANY);
    case 'xor':
      return joining(values, wanted);
    default:
      return [];
  }
}

function withAmount(
  values: Values,
  operand: Pattern | undefined,
  count: number,
  { operandWidths }: OperatorShape,
): Pattern[][] {
  if (!operand || bitLength(BigInt(count)) > operandWidths[1]) return [];
  return [[operand, values.low(values.number(BigInt(count)), operandWidths[1])]];
}

/** The whole shift, and one place of it for a shifter whose amount is tied to 1. */
const withOne = (counts: number[]): number[] => {
  const real = counts.filter((count) => count > 0);
  return real.length === 0 ? [] : [...new Set([...real, 1])];
};

function leftCounts({ licence }: Means, { bits }: Pattern): number[] {
  const first = bits.findIndex((bit) => !isBlank(bit));
  const sample = bits.findIndex(isAtomBit);
  const offset = Math.min(first, sample - indexOf(bits[sample]));
  // Shifting down and up again clears low bits without a mask.
  return withOne(licence === 'wide' && bits[0] === ZERO ? [offset, first] : [offset]);
}

const lowered = (values: Values, { bits }: Pattern, count: number): Pattern => values.pattern(bits.slice(count));

/** An adder's free low bits would carry into the wanted ones, so they are filled in: from the atom if it can be. */
function solid(values: Values, pattern: Pattern): Pattern {
  const atom = values.wholeAtom(pattern);
  return atom
    ? values.low(atom.word, pattern.bits.length)
    : values.pattern(pattern.bits.map((bit) => (bit === ANY ? ZERO : bit)));
}

/** x + x ignores the top bit of x only if both sides agree on it. */
function padded(values: Values, half: Pattern, wanted: Pattern): Pattern {
  const { length } = wanted.bits;
  const top = half.bits[length - 2];
  const { bits } = isAtomBit(top) ? values.atomOf(top).word : { bits: [ZERO] };
  return values.pattern([...half.bits, bits[Math.min(indexOf(top) + 1, bits.length - 1)]]);
}

/** A shift as a product by a power of two, which may join a constant factor that is there already. */
function scalings(values: Values, wanted: Pattern, count: number): Pattern[][] {
  const { length } = wanted.bits;
  const operand = lowered(values, wanted, count);
  const factor = (value: bigint): Pattern => values.low(values.number(value << BigInt(count)), length);
  const atom = values.wholeAtom(operand);
  if (atom?.kind !== 'mul' || !isConstant(atom.operands[1])) return [[operand, factor(1n)]];
  return [[values.low(atom.operands[0], length - count), factor(atom.operands[1].low)]];
}

function rightCounts({ licence }: Means, { bits }: Pattern, { operator, operandWidths }: OperatorShape): number[] {
  const sample = bits.findIndex(isAtomBit);
  const counts = withOne([indexOf(bits[sample]) - sample]);
  // Shifting up and down again extends a value, with its sign or with zeros.
  const top = bits[bits.length - 1];
  const extent = operator === 'sra' ? bits.indexOf(top) + 1 : bits.findLastIndex((bit) => !isBlank(bit)) + 1;
  const extending = operator === 'sra' ? isAtomBit(top) : licence === 'wide';
  const count = operandWidths[0] - extent;
  return extending && extent < bits.length && !counts.includes(count) ? [count, ...counts] : counts;
}

function raised(
  values: Values,
  { bits }: Pattern,
  count: number,
  { operator, operandWidths }: OperatorShape,
): Pattern | undefined {
  const [width] = operandWidths;
  if (count >= width) return undefined;
  const operand = [...repeat(ANY, count), ...bits.slice(0, width - count)];
  const entering = new Set(bits.slice(width - count).filter((bit) => bit !== ANY));
  if (operator === 'shr') return [...entering].every(isBlank) ? values.pattern(operand) : undefined;
  if (entering.size === 0) return values.pattern(operand);
  if (operand[width - 1] !== ANY) entering.add(operand[width - 1]);
  return entering.size === 1 ? values.pattern([...operand.slice(0, -1), ...entering]) : undefined;
}

function masking(values: Values, { bits }: Pattern): Pattern[][] {
  if (!bits.includes(ZERO)) return [];
  const kept = values.pattern(bits.map((bit) => (bit === ZERO ? ANY : bit)));
  return [[kept, values.pattern(bits.map((bit) => (isBlank(bit) ? bit : ONE)))]];
}

/** Splits off the constant ones, or else the bits that one shift of one atom gives. `underOne` may meet a constant one. */
function joining(values: Values, { bits }: Pattern, underOne: Bit = ZERO): Pattern[][] {
  const groups: number[] = [];
  for (const [i, bit] of bits.entries()) {
    if (isBlank(bit)) groups.push(0);
    else if (bit === ONE) groups.push(1);
    else groups.push(bit === bits[i - 1] ? groups[i - 1] : bit - i);
  }
  const chosen = groups.includes(1) ? 1 : groups.find((group) => group !== 0);
  if (groups.every((group) => group === 0 || group === chosen)) return [];
  const side = (inside: boolean): Pattern =>
    values.pattern(
      bits.map((bit, i) =>
        groups[i] === 0 || (groups[i] === chosen) === inside ? bit : bit === ONE ? underOne : ZERO,
      ),
    );
  return [[side(false), side(true)]];
}

export function constantRecipes(
  means: Means,
  wanted: Pattern,
  { operator, operandWidths }: OperatorShape,
): Pattern[][] {
  const { values, licence } = means;
  if (licence === 'strict' || (licence === 'usual' && means.supplies(wanted))) return [];
  const { length } = wanted.bits;
  const low = (value: bigint): Pattern => values.low(values.number(value), length);
  const value = constantValue(wanted);
  if (value === 0n) return operator === 'sub' || operator === 'xor' ? selfCancelling(values, length) : [];
  const negative = toSigned(value, length) < 0n ? -toSigned(value, length) : 0n;
  const small = negative > 0n && negative < value;
  const zeros = trailingZeros(value);
  switch (operator) {
    case 'neg':
      return small ? [[low(negative)]] : [];
    case 'not':
      return small ? [[low(negative - 1n)]] : [];
    case 'sub':
      return small ? [[low(0n), low(negative)]] : [];
    case 'shl':
      return withOne([zeros]).flatMap((count) =>
        withAmount(values, low(value >> BigInt(count)), count, { operator, operandWidths }),
      );
    case 'add':
    case 'or': {
      const tail = lowestChunk(means, value, length);
      const halves = operator === 'add' && zeros > 0 ? [[low(value / 2n), low(value / 2n)]] : [];
      const counted = operator === 'add' && value <= 8n ? [[low(value - 1n), low(1n)]] : [];
      return [...(tail === value || tail === 0n ? [] : [[low(value - tail), low(tail)]]), ...halves, ...counted];
    }
    default:
      return [];
  }
}

/** The longest run of the value's low bits that some part supplies. */
function lowestChunk({ values, supplies }: Means, value: bigint, length: number): bigint {
  for (let count = bitLength(value) - 1; count > 1; count--) {
    if (supplies(values.low(values.number(value & allOnes(count)), length))) return value & allOnes(count);
  }
  return value & 1n;
}

/** Zero as x - x, for some x that is at hand. */
function selfCancelling(values: Values, length: number): Pattern[][] {
  const atHand = values.atoms.filter(({ kind }) => kind === 'variable' || kind === 'input').slice(0, 4);
  return atHand.map(({ word }) => values.low(word, length)).map((pattern) => [pattern, pattern]);
}
