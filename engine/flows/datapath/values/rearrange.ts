// Recipes that move, mask and join bits with a unit where no wire does it, and that build constants which no part gives.
import { allOnes, bitLength, toSigned, trailingZeros } from '../../../base/bits.ts';
import type { Operator } from '../../../base/operators.ts';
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

const REARRANGING: ReadonlySet<Operator> = new Set(['shl', 'shr', 'sra', 'mul', 'and', 'or', 'xor', 'add']);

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

/**
 * Bits can be rearranged in a great many orders. To keep the search small, a pattern of several groups is taken apart
 * first and each group is then shifted and masked, by the fittest operator that the datapath has. Any other step must
 * lead to a value that the source itself computes. With a wide licence, less fit operators join in for short shifts.
 */
export function rearrangingRecipes(means: Means, wanted: Pattern, shape: OperatorShape): Pattern[][] {
  const { values, operators, licence } = means;
  if (!REARRANGING.has(shape.operator)) return [];
  const isNear = licence === 'wide' && isNearlyInPlace(wanted);
  const lacks = (...fitter: Operator[]): boolean => isNear || !fitter.some((other) => operators.has(other));
  const simple = isOneGroup(wanted);
  const kept = (recipes: Pattern[][], fittest: boolean): Pattern[][] =>
    fittest
      ? recipes
      : recipes.filter((recipe) => recipe.every((operand) => operand.constant || values.isSpelled(operand)));
  const shifts = (counts: number[], operandFor: (count: number) => Pattern | undefined): Pattern[][] => {
    const steps =
      counts.length > 0 && means.stepsByOne(shape, amountOf(values, counts[0], shape)) ? withOne(counts) : counts;
    return kept(
      steps.flatMap((count) => withAmount(values, operandFor(count), count, shape)),
      simple,
    );
  };
  const up = leftCounts(means, wanted);
  switch (shape.operator) {
    case 'shl':
      return shifts(up, (count) => lowered(values, wanted, count));
    case 'mul':
      return kept(
        up.flatMap((count) => scalings(values, wanted, count)),
        simple && (lacks('shl') || isProduct(values, wanted)),
      );
    case 'shr':
    case 'sra':
      return shifts(rightCounts(means, wanted, shape), (count) => raised(values, wanted, count, shape));
    case 'and':
      return kept(masking(values, wanted), simple);
    case 'or':
      return joining(values, wanted, ANY);
    case 'xor':
      return kept(joining(values, wanted), lacks('or', 'add'));
    case 'add': {
      const half = up.length > 0 ? padded(values, solid(values, lowered(values, wanted, 1)), wanted) : undefined;
      const doubled = kept(half ? [[half, half]] : [], simple && lacks('shl'));
      return [...kept(joining(values, solid(values, wanted)), lacks('or')), ...doubled];
    }
    default:
      return [];
  }
}

const amountOf = (values: Values, count: number, { operandWidths }: OperatorShape): Pattern =>
  values.low(values.number(BigInt(count)), operandWidths[1]);

export function isNearlyInPlace({ bits }: Pattern): boolean {
  const sample = bits.findIndex(isAtomBit);
  return Math.abs(sample - indexOf(bits[sample])) <= 3;
}

/** Shifting there and back clears bits too, where no mask can. */
const lacksMask = ({ values, operators, supplies }: Means, wanted: Pattern): boolean =>
  masking(values, wanted).some(([, mask]) => !operators.has('and') || !supplies(mask));

const isProduct = (values: Values, { bits }: Pattern): boolean =>
  values.atomOf(bits.find(isAtomBit) ?? ZERO)?.kind === 'mul';

/** For each bit, 0 if it is blank, 1 if it is a constant one, and else a number for the atom and the shift that give it. */
function groupsOf({ bits }: Pattern): number[] {
  const groups: number[] = [];
  for (const [i, bit] of bits.entries()) {
    if (isBlank(bit)) groups.push(0);
    else if (bit === ONE) groups.push(1);
    else groups.push(bit === bits[i - 1] ? groups[i - 1] : bit - i);
  }
  return groups;
}

function isOneGroup(pattern: Pattern): boolean {
  const groups = groupsOf(pattern).filter((group) => group !== 0);
  return groups.every((group) => group === groups[0]);
}

function withAmount(values: Values, operand: Pattern | undefined, count: number, shape: OperatorShape): Pattern[][] {
  return operand && bitLength(BigInt(count)) <= shape.operandWidths[1]
    ? [[operand, amountOf(values, count, shape)]]
    : [];
}

/** The whole shift, and one place of it for a shifter whose amount is tied to 1. */
const withOne = (counts: number[]): number[] => [...new Set([...counts, 1])];
const positive = (counts: number[]): number[] => [...new Set(counts)].filter((count) => count > 0);

function leftCounts(means: Means, wanted: Pattern): number[] {
  const { bits } = wanted;
  const first = bits.findIndex((bit) => !isBlank(bit));
  const sample = bits.findIndex(isAtomBit);
  const offset = Math.min(first, sample - indexOf(bits[sample]));
  return positive(bits[first - 1] === ZERO && first > offset && lacksMask(means, wanted) ? [offset, first] : [offset]);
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

function rightCounts(means: Means, wanted: Pattern, { operator, operandWidths }: OperatorShape): number[] {
  const { bits } = wanted;
  const sample = bits.findIndex(isAtomBit);
  const counts = positive([indexOf(bits[sample]) - sample]);
  // Shifting up and down again extends a value, with its sign or with zeros.
  const top = bits[bits.length - 1];
  const extent = operator === 'sra' ? bits.indexOf(top) + 1 : bits.findLastIndex((bit) => !isBlank(bit)) + 1;
  const extending = operator === 'sra' ? isAtomBit(top) : top === ZERO && lacksMask(means, wanted);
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
function joining(values: Values, wanted: Pattern, underOne: Bit = ZERO): Pattern[][] {
  const { bits } = wanted;
  const groups = groupsOf(wanted);
  const chosen = groups.includes(1) ? 1 : groups.find((group) => group !== 0);
  if (isOneGroup(wanted)) return [];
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
      return (zeros > 0 ? withOne([zeros]) : []).flatMap((count) =>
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
