// Replaces arithmetic on constants by cheaper arithmetic: a multiplication by a few shifted terms, a division by a
// power of two by wires and an addition, and any other by a multiplication with the reciprocal. All are exact.
import { bitLength, toSigned } from '../../base/bits.ts';
import { isDivision, isQuotient } from '../../base/operators.ts';
import { instructionsOf } from '../edit.ts';
import { constant, type Instruction, type Operand, type Program } from '../program.ts';
import { operate } from './algebra.ts';
import type { Emitter } from './emitter.ts';
import { isPowerOfTwo } from './masks.ts';
import { Rebuilder } from './rebuild.ts';
import { placed, resize, shiftedRight, shortest, topBit } from './wires.ts';

const MOST_TERMS = 3;
/** Beyond this a multiplier costs more than the divider that it spares. */
const WIDEST_DIVIDEND = 64;

const isCandidate = (step: Instruction): boolean =>
  step.kind === 'operation' &&
  (step.operator === 'mul' || isDivision(step.operator)) &&
  step.operands.some(({ kind }) => kind === 'constant');

export function reduceStrength(program: Program): Program {
  if (!instructionsOf(program).some(isCandidate)) return program;
  const rebuilder = new Rebuilder(program, true);
  const { out } = rebuilder;
  return rebuilder.run({
    instruction(step) {
      if (step.kind !== 'operation' || !isCandidate(step)) return rebuilder.copy(step);
      const { operator, operands } = step;
      const [a, b] = operator === 'mul' && operands[0].kind === 'constant' ? operands.toReversed() : operands;
      if (a.kind === 'constant' || b.kind !== 'constant' || b.value === 0n) return rebuilder.copy(step);
      if (operator === 'mul') return times(out, a, b.value);
      const signed = operator === 'div' || operator === 'rem';
      const divisor = signed ? toSigned(b.value, b.width) : b.value;
      const size = divisor < 0n ? -divisor : divisor;
      const quotient = signed ? signedQuotient(out, a, size) : unsignedQuotient(out, a, size);
      if (!quotient) return rebuilder.copy(step);
      if (isQuotient(operator)) return divisor < 0n ? operate(out, 'neg', quotient) : quotient;
      // A remainder is smaller than its divisor, so its low bits tell it.
      const bits = Math.min(a.width, Math.max(1, bitLength(size - 1n) + (signed ? 1 : 0)));
      const [dividend, whole] = [a, quotient].map((operand) => resize(out, operand, bits, false));
      return resize(out, operate(out, 'sub', dividend, times(out, whole, size)), a.width, signed);
    },
  });
}

/** The digits, each 1 or -1, of the form with the fewest that are not zero; lowest first, and below the width. */
function signedDigits(value: bigint, width: number): { place: number; isNegative: boolean }[] {
  const digits = [];
  for (let rest = value, place = 0; rest !== 0n && place < width; rest >>= 1n, place++) {
    if ((rest & 1n) === 0n) continue;
    // A last 3 is 2 + 1 rather than 4 - 1, whose adder is wider.
    const isNegative = (rest & 3n) === 3n && rest !== 3n;
    digits.push({ place, isNegative });
    rest += isNegative ? 1n : -1n;
  }
  return digits;
}

function times(out: Emitter, value: Operand, factor: bigint): Operand {
  const { width } = value;
  const digits = signedDigits(factor, width);
  if (digits.length > MOST_TERMS) return operate(out, 'mul', value, constant(factor, width));
  return digits
    .toSorted((a, b) => Number(a.isNegative) - Number(b.isNegative))
    .reduce(
      (sum: Operand, { place, isNegative }) =>
        operate(out, isNegative ? 'sub' : 'add', sum, placed(out, value, place, width)),
      constant(0n, width),
    );
}

/**
 * A factor just above 2 ** shift / divisor. It errs upwards by so little that for a number no larger than `largest`
 * the product passes no further multiple of 2 ** shift.
 */
function reciprocal(divisor: bigint, largest: bigint): { factor: bigint; shift: number } {
  for (let shift = 0; ; shift++) {
    const scale = 1n << BigInt(shift);
    const factor = scale / divisor + 1n;
    if ((factor * divisor - scale) * largest < scale) return { factor, shift };
  }
}

/** The dividend times the reciprocal, rounded down. */
function scaled(out: Emitter, dividend: Operand, divisor: bigint, signed: boolean): Operand | undefined {
  const bits = shortest(out, dividend, signed);
  if (bits.width > WIDEST_DIVIDEND) return undefined;
  const { factor, shift } = reciprocal(divisor, 1n << BigInt(bits.width - (signed ? 1 : 0)));
  const product = times(out, resize(out, bits, bits.width + bitLength(factor), signed), factor);
  return resize(out, shiftedRight(out, product, shift, signed), dividend.width, signed);
}

function unsignedQuotient(out: Emitter, dividend: Operand, divisor: bigint): Operand | undefined {
  if (isPowerOfTwo(divisor)) return shiftedRight(out, dividend, bitLength(divisor) - 1, false);
  return scaled(out, dividend, divisor, false);
}

/** The divisor is positive. A negative quotient is rounded up, towards zero. */
function signedQuotient(out: Emitter, dividend: Operand, divisor: bigint): Operand | undefined {
  const { width } = dividend;
  const isNegative = topBit(out, dividend);
  if (!isPowerOfTwo(divisor)) {
    const floor = scaled(out, dividend, divisor, true);
    return floor && operate(out, 'add', floor, resize(out, isNegative, width, false));
  }
  const shift = bitLength(divisor) - 1;
  if (shift === 0) return dividend;
  const bias = resize(out, resize(out, isNegative, shift, true), width, false);
  return shiftedRight(out, operate(out, 'add', dividend, bias), shift, true);
}
