// Other ways to compute an atom, and to decide a condition, for datapaths that lack the obvious one.
import type { Operator } from '../../../base/operators.ts';
import { add, compare, invert, isRelation, logic, multiply, negate, OPPOSITE, shiftLeft, subtract } from './algebra.ts';
import {
  type Atom,
  type Bit,
  bitAt,
  indexOf,
  isAtomBit,
  isConstant,
  isNumber,
  ONE,
  operandsOf,
  type Pattern,
  type Relation,
  take,
  type Values,
  type Word,
  ZERO,
} from './words.ts';

/** An operator whose result agrees with the atom in every low bit, given that many low bits of its operands. */
export interface Form {
  operator: Operator;
  operands: Word[];
}

const form = (operator: Operator, ...operands: Word[]): Form => ({ operator, operands });

/** Identities build on one another no deeper than this, which keeps the search finite. */
const GENERATIONS = 2;

/** Runs `make` so that its new atoms count as derived from `atom`, and carry its source position. */
export function deriving<T>(values: Values, atom: Atom, make: () => T, steps = 1): T {
  values.position = atom.position;
  values.generation = atom.generation + steps;
  return make();
}

/** The forms that cost no extra operation. */
export function directForms(values: Values, atom: Atom): Form[] {
  const [a, b] = operandsOf(atom);
  const minusOne = values.number(-1n);
  switch (atom.kind) {
    case 'add':
      return isConstant(b) ? [form('add', a, b), form('sub', a, values.number(-b.low))] : [form('add', a, b)];
    case 'sub':
      return isNumber(a, 0n) ? [form('neg', b), form('sub', a, b), form('mul', b, minusOne)] : [form('sub', a, b)];
    case 'not':
      return [form('not', a), form('xor', a, minusOne), form('sub', minusOne, a)];
    case 'mul':
    case 'and':
    case 'or':
    case 'xor':
      return [form(atom.kind, a, b)];
    default:
      return [];
  }
}

/** The forms that take more operations than one. */
export function indirectForms(values: Values, atom: Atom): Form[] {
  const [a, b] = operandsOf(atom);
  // A product by a constant shrinks at each step, so it needs no limit.
  if (atom.kind === 'mul') return isConstant(b) ? deriving(values, atom, () => shiftsAndAdds(values, a, b.low), 0) : [];
  if (atom.generation >= GENERATIONS) return [];
  const not = (word: Word): Word => invert(values, word);
  const one = values.number(1n);
  return deriving(values, atom, () => {
    switch (atom.kind) {
      case 'add':
        return [form('sub', a, negate(values, b)), form('sub', b, negate(values, a)), ...countingUp(values, a, b)];
      case 'sub':
        if (isNumber(a, 0n)) return [form('add', not(b), one)];
        return [
          form('add', a, negate(values, b)),
          form('add', add(values, a, not(b)), one),
          form('not', add(values, not(a), b)),
          form('neg', subtract(values, b, a)),
        ];
      case 'not':
        return [form('add', negate(values, a), values.number(-1n)), form('neg', add(values, a, one))];
      case 'and':
        return [
          form('not', logic(values, 'or', not(a), not(b))),
          form('xor', logic(values, 'or', a, b), logic(values, 'xor', a, b)),
        ];
      case 'or':
        return [
          form('not', logic(values, 'and', not(a), not(b))),
          form('xor', logic(values, 'xor', a, b), logic(values, 'and', a, b)),
          form('sub', add(values, a, b), logic(values, 'and', a, b)),
        ];
      case 'xor':
        return [
          form('sub', logic(values, 'or', a, b), logic(values, 'and', a, b)),
          form('and', logic(values, 'or', a, b), not(logic(values, 'and', a, b))),
        ];
      default:
        return [];
    }
  });
}

/** x + 3 as three increments. */
function countingUp(values: Values, a: Word, b: Word): Form[] {
  if (!isConstant(b) || b.low > 8n || b.low < -8n) return [];
  const step = b.low > 0n ? 1n : -1n;
  values.generation--;
  const before = add(values, a, values.number(b.low - step));
  return [form('add', before, values.number(step)), form('sub', before, values.number(-step))];
}

/** An odd multiple is an even one, which is a shift, plus or minus x. Of the two, the one with fewer signed digits leads. */
function shiftsAndAdds(values: Values, x: Word, factor: bigint): Form[] {
  const times = (by: bigint): Word => multiply(values, x, values.number(by));
  if (factor < 0n) return [form('sub', x, times(1n - factor)), form('neg', times(-factor))];
  const sum = form('add', times(factor - 1n), x);
  return factor % 4n === 3n ? [form('sub', times(factor + 1n), x), sum] : [sum];
}

/** A bit that equals a condition, or its opposite. */
export interface Probe {
  pattern: Pattern;
  inverted: boolean;
}

/** The condition is true, or with `inverted` false, exactly when one of the tests is. Any probe serves for its test. */
export interface Decision {
  tests: Probe[][];
  inverted: boolean;
}

/** The ways to decide a condition: by one test, and then by several. */
export function decisionsFor(values: Values, condition: Bit): Decision[] {
  const single = { tests: [probesFor(values, condition)], inverted: false };
  const atom = values.atomOf(condition);
  if (!isRelation(atom.kind)) return [single];
  const [a, b] = operandsOf(atom);
  const equality = atom.kind === 'eq' || atom.kind === 'ne';
  const either = deriving(values, atom, () => [
    compare(values, 'lt', b, a),
    compare(values, equality ? 'lt' : 'eq', a, b),
  ]);
  const bitByBit = equality ? differingBits(values, a, b, atom.kind === 'eq') : [];
  if (either.some(isConstant)) return [single, ...bitByBit];
  const tests = either.map((word) => probesFor(values, word.bits[0]));
  return [single, { tests, inverted: atom.kind === 'lt' || atom.kind === 'eq' }, ...bitByBit];
}

const MOST_BITS_TESTED = 4;

/** A few bits differ from a constant if any one of them does. */
function differingBits(values: Values, a: Word, b: Word, inverted: boolean): Decision[] {
  const pairs = take(a, Math.max(a.bits.length, b.bits.length)).map((bit, i) => ({ bit, other: bitAt(b, i) }));
  const unknown = pairs.filter(({ bit }) => isAtomBit(bit));
  const restAgrees = pairs.every(({ bit, other }) => isAtomBit(bit) || bit === other);
  if (!isConstant(b) || !restAgrees || unknown.length < 2 || unknown.length > MOST_BITS_TESTED) return [];
  return [
    { tests: unknown.map(({ bit, other }) => [{ pattern: values.pattern([bit]), inverted: other === ONE }]), inverted },
  ];
}

export function probesFor(values: Values, condition: Bit): Probe[] {
  const found = new Map<Bit, boolean>([[condition, false]]);
  for (let round = 0; round < 3; round++) {
    for (const [bit, inverted] of [...found]) {
      const atom = values.atomOf(bit);
      if (atom.generation > GENERATIONS) continue;
      for (const [other, flips] of deriving(values, atom, () => equivalents(values, atom, bit))) {
        if (isAtomBit(other) && !found.has(other)) found.set(other, inverted !== flips);
      }
    }
  }
  return [...found].map(([bit, inverted]) => ({ pattern: values.pattern([bit]), inverted }));
}

/** A bit, and whether it is the opposite. */
type Equivalent = [Bit, boolean];

function equivalents(values: Values, atom: Atom, bit: Bit): Equivalent[] {
  const [a, b] = operandsOf(atom);
  if (!isRelation(atom.kind)) return bitEquivalents(values, atom, bit);
  const negative = atom.kind === 'ge' || atom.kind === 'ne';
  const related =
    atom.kind === 'lt' || atom.kind === 'ge' ? lessEquivalents(values, a, b) : equalEquivalents(values, a, b);
  return [
    [compare(values, OPPOSITE[atom.kind], a, b).bits[0], true],
    ...related.map(([other, flips]): Equivalent => [other, flips !== negative]),
  ];
}

function both(values: Values, kind: Relation, a: Word, b: Word, flips = false): Equivalent[] {
  return [
    [compare(values, kind, a, b).bits[0], flips],
    [compare(values, OPPOSITE[kind], a, b).bits[0], !flips],
  ];
}

function bitEquivalents(values: Values, atom: Atom, bit: Bit): Equivalent[] {
  const index = indexOf(bit);
  const zero = values.number(0n);
  const alone = values.word([bit, ZERO]);
  const found = [
    ...both(values, 'ne', alone, zero),
    ...both(values, 'ne', shiftLeft(values, alone, index), zero),
    ...both(values, 'lt', values.wrap(atom.word, index + 1, true), zero),
  ];
  if (atom.kind !== 'not') return found;
  const { bits } = atom.operands[0];
  return [[bits[Math.min(index, bits.length - 1)], true], ...found];
}

/** For a < b. */
function lessEquivalents(values: Values, a: Word, b: Word): Equivalent[] {
  const difference = subtract(values, a, b);
  const found: Equivalent[] = [[difference.bits[difference.bits.length - 1], false]];
  // Where a cannot exceed b, or can only just fall short of it, an equality decides.
  if (a.high <= b.low) found.push(...both(values, 'ne', a, b));
  if (isConstant(b) && a.low === b.low - 1n) found.push(...both(values, 'eq', a, values.number(a.low)));
  if (isConstant(a) && b.high === a.low + 1n) found.push(...both(values, 'eq', b, values.number(b.high)));
  // Against the highest power of two that a number can reach, its top bit decides.
  const topBit = ({ bits, low }: Word, bound: bigint): Bit[] =>
    low >= 0n && bound === 1n << BigInt(Math.max(0, bits.length - 2)) ? bits.slice(-2, -1) : [];
  if (isConstant(b)) found.push(...topBit(a, b.low).map((bit): Equivalent => [bit, true]));
  if (isConstant(a)) found.push(...topBit(b, a.low + 1n).map((bit): Equivalent => [bit, false]));
  return found;
}

/** For a == b; a constant is always b. */
function equalEquivalents(values: Values, a: Word, b: Word): Equivalent[] {
  const found = loneBit(a, b);
  if (a.high <= b.low) found.push(...both(values, 'lt', a, b, true));
  if (b.high <= a.low) found.push(...both(values, 'lt', b, a, true));
  const zero = values.number(0n);
  if (b === zero) return found;
  const width = Math.max(a.bits.length, b.bits.length) - (a.low >= 0n && b.low >= 0n ? 1 : 0);
  const differences = [subtract(values, a, b), subtract(values, b, a), logic(values, 'xor', a, b)];
  const tested = differences.flatMap((word) => [word, values.wrap(word, width, false)]);
  return [...found, ...tested.flatMap((word) => both(values, 'eq', word, zero))];
}

/** Where only one bit of a is unknown, that bit decides. */
function loneBit(a: Word, b: Word): Equivalent[] {
  const unknown = a.bits.filter(isAtomBit);
  if (!isConstant(b) || unknown.length !== 1) return [];
  const length = Math.max(a.bits.length, b.bits.length);
  const equalWhen = (value: Bit): boolean =>
    take(a, length).every((bit, i) => (isAtomBit(bit) ? value : bit) === bitAt(b, i));
  if (equalWhen(ONE)) return [[unknown[0], false]];
  return equalWhen(ZERO) ? [[unknown[0], true]] : [];
}
