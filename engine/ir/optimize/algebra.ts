// Makes operations, folding constants and identities as it goes. Masks, constant shifts and multiplications by powers
// of two become wires. A constant operand of a commutative operator or a comparison comes second.
import { allOnes, bitLength, indexWidth, trailingZeros } from '../../base/bits.ts';
import { evaluate, type Operator, resultWidth, shapeOf } from '../../base/operators.ts';
import { isSame } from '../passes/fold.ts';
import { constant, type Operand } from '../program.ts';
import type { Emitter } from './emitter.ts';
import { isPowerOfTwo, maskOf, trailingOnes } from './masks.ts';
import { above, concat, placed, resize, shiftedRight, shortest, slice, topBit, wiredBits } from './wires.ts';

/** The operator that gives the same for swapped operands. */
const MIRRORED: Partial<Record<Operator, Operator>> = {
  ...{ add: 'add', mul: 'mul', and: 'and', or: 'or', xor: 'xor', eq: 'eq', ne: 'ne' },
  ...{ lt: 'gt', le: 'ge', gt: 'lt', ge: 'le', ltu: 'gtu', leu: 'geu', gtu: 'ltu', geu: 'leu' },
};

/** The operator that gives the same for operands that are not negative. */
export const UNSIGNED: Partial<Record<Operator, Operator>> = {
  ...{ lt: 'ltu', le: 'leu', gt: 'gtu', ge: 'geu' },
  ...{ div: 'divu', rem: 'remu' },
};

/** The order that excludes equal operands, and the one that includes them. */
export const STRICT: Partial<Record<Operator, Operator>> = { le: 'lt', ge: 'gt', leu: 'ltu', geu: 'gtu' };
export const LOOSE: Partial<Record<Operator, Operator>> = { lt: 'le', gt: 'ge', ltu: 'leu', gtu: 'geu' };

/** The most pieces that one bitwise operation is cut into. */
const MOST_PIECES = 16;

const is = (operand: Operand, value: bigint): boolean => operand.kind === 'constant' && operand.value === value;

/** Any operator but the extensions; `resize` makes those. */
export function operate(out: Emitter, operator: Operator, ...operands: Operand[]): Operand {
  const [a, b] = operands;
  const width = resultWidth(
    operator,
    operands.map((operand) => operand.width),
  );
  if (operands.every((operand) => operand.kind === 'constant')) {
    const values = operands.map(({ value }) => value);
    return constant(evaluate(operator, width, a.width, values), width);
  }
  const mirrored = MIRRORED[operator];
  if (mirrored && b.kind === 'value' && (a.kind === 'constant' || a.id > b.id)) return operate(out, mirrored, b, a);
  return simpler(out, operator, operands) ?? out.operation(operator, width, operands);
}

function simpler(out: Emitter, operator: Operator, [a, b, c]: Operand[]): Operand | undefined {
  switch (operator) {
    case 'not':
      return out.match(a, 'not')?.[0];
    case 'neg':
      return a.width === 1 ? a : out.match(a, 'neg')?.[0];
    case 'add':
      return sum(out, a, b);
    case 'sub':
      return difference(out, a, b);
    case 'mul':
      return product(out, a, b);
    case 'div':
    case 'rem':
    case 'divu':
    case 'remu':
      return division(out, operator, a, b);
    case 'and':
    case 'or':
    case 'xor':
      return bitwise(out, operator, a, b);
    case 'select':
      return choice(out, a, b, c);
    default:
      return shapeOf(operator) === 'shift' ? shift(out, operator, a, b) : comparison(out, operator, a, b);
  }
}

const lowZeros = (out: Emitter, operand: Operand): number => trailingOnes(wiredBits(out, operand).zeros);

/** The low bits of `a` pass by an adder whose other operand has only zeros there. */
const pastZeros = (out: Emitter, operator: Operator, a: Operand, b: Operand, count: number): Operand =>
  concat(out, [operate(out, operator, above(out, a, count), above(out, b, count)), slice(out, a, 0, count)]);

function sum(out: Emitter, a: Operand, b: Operand): Operand | undefined {
  if (is(b, 0n)) return a;
  if (a.width === 1) return operate(out, 'xor', a, b);
  if (a === b) return placed(out, a, 1, a.width);
  const inner = b.kind === 'constant' ? out.match(a, 'add') : undefined;
  if (inner?.[1].kind === 'constant') return operate(out, 'add', inner[0], operate(out, 'add', inner[1], b));
  const [negatedA, negatedB] = [out.match(a, 'neg'), out.match(b, 'neg')];
  if (negatedB) return operate(out, 'sub', a, negatedB[0]);
  if (negatedA) return operate(out, 'sub', b, negatedA[0]);
  if (!out.cuts) return undefined;
  const [first, second] = [wiredBits(out, a), wiredBits(out, b)];
  if ((first.zeros | second.zeros) === allOnes(a.width)) return operate(out, 'or', a, b);
  // `x + 2` stays whole, so that memory indices can be told apart by their constants.
  const usable = b.kind === 'constant' ? trailingOnes(first.zeros | first.ones) : a.width;
  const [zerosOfA, zerosOfB] = [trailingOnes(first.zeros), Math.min(usable, trailingOnes(second.zeros))];
  if (zerosOfA > zerosOfB) return pastZeros(out, 'add', b, a, zerosOfA);
  return zerosOfB > 0 ? pastZeros(out, 'add', a, b, zerosOfB) : undefined;
}

function difference(out: Emitter, a: Operand, b: Operand): Operand | undefined {
  if (b.kind === 'constant') return operate(out, 'add', a, constant(-b.value, b.width));
  if (a === b) return constant(0n, a.width);
  if (a.width === 1) return operate(out, 'xor', a, b);
  if (is(a, allOnes(a.width))) return operate(out, 'not', b);
  const added = out.match(a, 'add');
  if (added?.includes(b)) return added[added[0] === b ? 1 : 0];
  const zeros = out.cuts ? lowZeros(out, b) : 0;
  if (zeros > 0) return pastZeros(out, 'sub', a, b, zeros);
  return is(a, 0n) ? operate(out, 'neg', b) : undefined;
}

function product(out: Emitter, a: Operand, b: Operand): Operand | undefined {
  const { width } = a;
  if (is(b, 0n)) return b;
  if (b.kind === 'constant' && isPowerOfTwo(b.value)) return placed(out, a, bitLength(b.value) - 1, width);
  if (!out.cuts) return undefined;
  for (const [bit, other] of [
    [shortest(out, a, false), b],
    [shortest(out, b, false), a],
  ]) {
    if (bit.width === 1) return operate(out, 'select', bit, other, constant(0n, width));
  }
  const [first, second] = [lowZeros(out, a), lowZeros(out, b)];
  const rest = width - first - second;
  if (rest === width) return undefined;
  if (rest <= 0) return constant(0n, width);
  return placed(out, operate(out, 'mul', slice(out, a, first, rest), slice(out, b, second, rest)), width - rest, width);
}

function division(out: Emitter, operator: Operator, a: Operand, b: Operand): Operand | undefined {
  if (b.kind !== 'constant') return undefined;
  const { width } = a;
  if (b.value === 0n) return operator === 'div' || operator === 'divu' ? constant(-1n, width) : a;
  if (!isPowerOfTwo(b.value)) return undefined;
  if (operator === 'divu') return shiftedRight(out, a, bitLength(b.value) - 1, false);
  return operator === 'remu' ? operate(out, 'and', a, constant(b.value - 1n, width)) : undefined;
}

function bitwise(out: Emitter, operator: 'and' | 'or' | 'xor', a: Operand, b: Operand): Operand | undefined {
  const { width } = a;
  if (a === b) return operator === 'xor' ? constant(0n, width) : a;
  if (is(b, 0n)) return operator === 'and' ? b : a;
  if (is(b, allOnes(width))) return operator === 'xor' ? operate(out, 'not', a) : operator === 'and' ? a : b;
  if (out.match(b, 'not')?.[0] === a) return constant(operator === 'and' ? 0n : -1n, width);
  const inner = b.kind === 'constant' ? out.match(a, operator) : undefined;
  if (inner?.[1].kind === 'constant') return operate(out, operator, inner[0], operate(out, operator, inner[1], b));
  return out.cuts || (operator === 'and' && b.kind === 'constant') ? inPieces(out, operator, a, b) : undefined;
}

/** Cuts a bitwise operation where constant bits leave it nothing to do. */
function inPieces(out: Emitter, operator: 'and' | 'or' | 'xor', a: Operand, b: Operand): Operand | undefined {
  if (operator === 'xor' && b.kind === 'constant') return undefined;
  const [first, second] = [wiredBits(out, a), wiredBits(out, b)];
  const masks = operator === 'xor' ? [first.zeros, second.zeros] : [first.zeros, first.ones, second.zeros, second.ones];
  let edges = masks.reduce((all, mask) => all | (mask ^ (mask << 1n)), 0n) & maskOf(1, a.width);
  const starts = [0];
  for (; edges !== 0n; edges &= edges - 1n) if (starts.push(trailingZeros(edges, a.width)) > MOST_PIECES) return;
  if (starts.length === 1) return undefined;
  const pieces = starts.map((low, at) => {
    const width = (starts[at + 1] ?? a.width) - low;
    return operate(out, operator, slice(out, a, low, width), slice(out, b, low, width));
  });
  return concat(out, pieces.reverse());
}

function shift(out: Emitter, operator: Operator, a: Operand, b: Operand): Operand | undefined {
  const { width } = a;
  if (is(a, 0n)) return a;
  if (b.kind === 'constant') {
    const amount = b.value < width ? Number(b.value) : width;
    return operator === 'shl' ? placed(out, a, amount, width) : shiftedRight(out, a, amount, operator === 'sra');
  }
  const amount = out.match(b, 'zext');
  if (amount) return operate(out, operator, a, amount[0]);
  // A negative amount shifts everything out, however far its sign is extended beyond this.
  const enough = Math.max(shortest(out, b, true).width, indexWidth(width) + 1);
  if (enough < b.width) return operate(out, operator, a, slice(out, b, 0, enough));
  if (operator === 'shl') {
    const zeros = out.cuts ? lowZeros(out, a) : 0;
    return zeros > 0 ? placed(out, operate(out, 'shl', above(out, a, zeros), b), zeros, width) : undefined;
  }
  const [unsigned, signed] = [out.match(a, 'zext'), operator === 'sra' ? out.match(a, 'sext') : undefined];
  if (unsigned) return resize(out, operate(out, 'shr', unsigned[0], b), width, false);
  return signed && resize(out, operate(out, 'sra', signed[0], b), width, true);
}

function choice(out: Emitter, condition: Operand, a: Operand, b: Operand): Operand | undefined {
  if (condition.kind === 'constant') return condition.value === 1n ? a : b;
  if (isSame(a, b)) return a;
  const opposite = out.match(condition, 'not');
  if (opposite) return operate(out, 'select', opposite[0], b, a);
  const [first, second] = [out.match(a, 'select'), out.match(b, 'select')];
  if (first?.[0] === condition) return operate(out, 'select', condition, first[1], b);
  if (second?.[0] === condition) return operate(out, 'select', condition, a, second[2]);
  if (a.width > 1) return undefined;
  if (is(a, 1n)) return operate(out, 'or', condition, b);
  if (is(b, 0n)) return operate(out, 'and', condition, a);
  if (is(a, 0n)) return operate(out, 'and', operate(out, 'not', condition), b);
  return is(b, 1n) ? operate(out, 'or', operate(out, 'not', condition), a) : undefined;
}

function comparison(out: Emitter, operator: Operator, a: Operand, b: Operand): Operand | undefined {
  if (a === b) return constant(evaluate(operator, 1, 1, [0n, 0n]), 1);
  if (b.kind !== 'constant') return undefined;
  const bit = out.match(a, 'zext')?.[0] ?? out.match(a, 'sext')?.[0] ?? a;
  if (bit.width === 1) {
    const outcome = (value: bigint): Operand => constant(evaluate(operator, 1, a.width, [value, b.value]), 1);
    return operate(out, 'select', bit, outcome(out.match(a, 'sext') ? allOnes(a.width) : 1n), outcome(0n));
  }
  if (!out.cuts) return undefined;
  if (b.value === (operator === 'ltu' || operator === 'geu' ? 1n : 0n) && operator.endsWith('u'))
    return operate(out, operator.startsWith('l') ? 'eq' : 'ne', a, constant(0n, a.width));
  const edge = operator === 'lt' || operator === 'ge' ? 0n : operator === 'gt' || operator === 'le' ? -1n : undefined;
  if (edge === undefined || b.value !== BigInt.asUintN(b.width, edge)) return undefined;
  return operator === 'lt' || operator === 'le' ? topBit(out, a) : operate(out, 'not', topBit(out, a));
}
