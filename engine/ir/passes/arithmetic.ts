// Does multiplication, division and shifts by a variable amount with simpler operations, for datapaths that lack the
// unit. Results are exactly those of base/operators.ts, for a zero divisor too. Takes and gives local form.

import { allOnes, bitLength, toSigned } from '../../base/bits.ts';
import type { Operator } from '../../base/operators.ts';
import { isQuotient } from '../../base/operators.ts';
import { type InstructionOf, type Step, stepsOf } from '../edit.ts';
import { constant, type Instruction, type Operand, type Program, type Variable } from '../program.ts';
import { type Ending, expandInstructions } from './expand.ts';
import { Rewriter } from './rewriter.ts';
import { narrowed, Routine } from './routine.ts';

type Operation = InstructionOf<'operation'>;

const DIVISIONS: Operator[] = ['div', 'divu', 'rem', 'remu'];
const isSignedDivision = (operator: Operator): boolean => operator === 'div' || operator === 'rem';

function isExpandable(step: Instruction): step is Operation {
  if (step.kind !== 'operation') return false;
  if (['shl', 'shr', 'sra'].includes(step.operator)) return step.operands[1].kind === 'value';
  return step.operator === 'mul' || DIVISIONS.includes(step.operator);
}

/** Each chosen one becomes a loop of add, sub, comparisons and one-bit shifts, as narrow as its operands allow. */
export function expandArithmetic(program: Program, shouldExpand: (instruction: Instruction) => boolean): Program {
  return expandInstructions<Operation>(program, {
    pick: ({ instructions }) => instructions.filter(isExpandable).filter((step) => shouldExpand(step)),
    expand(step, rewriter, ending) {
      const expand = step.operator === 'mul' ? multiply : DIVISIONS.includes(step.operator) ? divide : shift;
      expand(step, new Routine(rewriter), ending);
    },
  });
}

/** Shift and add, until the narrower operand has no bit left. */
function multiply({ operands, result }: Operation, routine: Routine, ending: Ending): void {
  const [wide, short] = operands
    .map((operand) => narrowed(routine.rewriter, operand, true))
    .sort((a, b) => b.width - a.width);
  const width = Math.min(result.width, wide.width + short.width);
  const multiplicand = routine.declare('multiplicand', routine.take(wide, width));
  const multiplier = routine.declare('multiplier', routine.take(short, short.width));
  if (short.signed && short.width < width) {
    routine.when(routine.apply('lt', multiplier, 0), () => {
      routine.negate(multiplier);
      routine.negate(multiplicand);
    });
  }
  const product = routine.declare('product', constant(0n, width));
  routine.untilZero(multiplier, () => {
    routine.when(routine.read(multiplier, 1), () => routine.update(product, 'add', multiplicand));
    routine.update(multiplicand, 'shl', 1);
    routine.update(multiplier, 'shr', 1);
  });
  ending.give(routine.read(product, result.width, wide.signed || short.signed));
}

/** Divides the magnitudes, then gives the result its sign. */
function divide({ operator, operands, result }: Operation, routine: Routine, ending: Ending): void {
  const { builder } = routine.rewriter;
  const [a, b] = operands.map((operand) => narrowed(routine.rewriter, operand, isSignedDivision(operator)));
  const width = Math.max(a.width, b.width);
  const dividend = routine.declare('quotient', routine.take(a, width));
  const divisor = routine.declare('divisor', routine.take(b, width));
  // The loop gives all ones for a zero divisor, but only at its own width and before any sign.
  const mayBeZero = b.operand.kind === 'value' || b.operand.value === 0n;
  if (isQuotient(operator) && mayBeZero && (a.signed || width < result.width)) {
    routine.leaveIf(routine.apply('eq', divisor, 0), () => ending.give(constant(-1n, result.width)));
  }
  const negative =
    a.signed || (b.signed && isQuotient(operator)) ? routine.declare('negative', constant(0n, 1)) : undefined;
  if (negative && a.signed) {
    routine.when(routine.apply('lt', dividend, 0), () => {
      routine.negate(dividend);
      routine.assign(negative, 1);
    });
  }
  if (b.signed) {
    routine.when(routine.apply('lt', divisor, 0), () => {
      routine.negate(divisor);
      if (negative && isQuotient(operator)) toggle(routine, negative);
    });
  }
  const remainder = divideMagnitudes(routine, dividend, divisor);
  const magnitude = isQuotient(operator) ? dividend : remainder;
  if (negative) {
    routine.leaveIf(routine.read(negative), () => {
      // The magnitude of an unsigned dividend may fill its width, so the sign takes one more bit.
      const signedWidth = Math.min(result.width, a.signed ? width : width + 1);
      ending.give(builder.resize(routine.negated(routine.read(magnitude, signedWidth)), result.width, true));
    });
  }
  ending.give(routine.read(magnitude, result.width));
}

/** By a branch, so that the flag needs no unit. */
function toggle(routine: Routine, flag: Variable): void {
  const { builder } = routine.rewriter;
  const target = builder.addBlock();
  for (const [number, piece] of routine.rewriter.fork(routine.read(flag)).entries()) {
    builder.block = piece;
    routine.assign(flag, number);
    builder.terminate({ kind: 'jump', target });
  }
  builder.block = target;
}

/**
 * Restoring division: the dividend's bits leave at the top as the quotient's enter at the bottom. The remainder, which
 * this gives, never exceeds the bits taken so far, so it cannot overflow.
 */
function divideMagnitudes(routine: Routine, quotient: Variable, divisor: Variable): Variable {
  const { width } = quotient;
  const remainder = routine.declare('remainder', constant(0n, width));
  const count = routine.declare('count', constant(BigInt(width), bitLength(BigInt(width))));
  routine.untilZero(count, () => {
    routine.update(remainder, 'shl', 1);
    routine.when(routine.apply('lt', quotient, 0), () => routine.update(remainder, 'add', 1));
    routine.update(quotient, 'shl', 1);
    routine.when(routine.apply('geu', remainder, divisor), () => {
      routine.update(remainder, 'sub', divisor);
      routine.update(quotient, 'add', 1);
    });
    routine.update(count, 'sub', 1);
  });
  return remainder;
}

/** One bit at a time, and never more often than the value has bits. */
function shift({ operator, operands, result }: Operation, routine: Routine, ending: Ending): void {
  const source = narrowed(routine.rewriter, operands[0], operator !== 'shr');
  const amount = narrowed(routine.rewriter, operands[1], false);
  const width = operator === 'shl' ? Math.min(result.width, source.width + 2 ** amount.width - 1) : source.width;
  const value = routine.declare('shifted', routine.take(source, width));
  const count = routine.declare('count', routine.take(amount, amount.width));
  if (allOnes(amount.width) > width)
    routine.when(routine.apply('gtu', count, width), () => routine.assign(count, width));
  routine.untilZero(count, () => {
    routine.update(value, operator === 'sra' && !source.signed ? 'shr' : operator, 1);
    routine.update(count, 'sub', 1);
  });
  ending.give(routine.read(value, result.width, source.signed));
}

/** A division or remainder by a constant power of two, or if signed by its negative, becomes shifts, masks and adds. */
export function reducePowersOfTwo(program: Program): Program {
  const rewriter = new Rewriter(program);
  return rewriter.run((block) => {
    for (const step of stepsOf(block)) if (!reduceDivision(step, rewriter)) rewriter.copy(step);
  });
}

function reduceDivision(step: Step, rewriter: Rewriter): boolean {
  if (step.kind !== 'operation' || !DIVISIONS.includes(step.operator)) return false;
  const { operator, operands, result } = step;
  const [dividend, divisor] = operands;
  if (divisor.kind !== 'constant') return false;
  const { width } = result;
  const number = isSignedDivision(operator) ? toSigned(divisor.value, width) : divisor.value;
  const power = number < 0n ? -number : number;
  if (power === 0n || (power & (power - 1n)) !== 0n) return false;
  const { builder } = rewriter;
  builder.position = step.position;
  const apply = (applied: Operator, left: Operand, right: bigint): Operand =>
    builder.operation(applied, left, constant(right, width));
  const [mask, bits] = [power - 1n, BigInt(bitLength(power) - 1)];
  const value = rewriter.fetch(dividend);
  let reduced = isQuotient(operator) ? value : constant(0n, width);
  if (power > 1n && narrowed(rewriter, dividend, isSignedDivision(operator)).signed) {
    // A shift rounds down, so a negative dividend is first raised by the mask, to round towards zero.
    const bias = apply('and', apply('sra', value, BigInt(width - 1)), mask);
    const raised = builder.operation('add', value, bias);
    reduced = isQuotient(operator)
      ? apply('sra', raised, bits)
      : builder.operation('sub', apply('and', raised, mask), bias);
  } else if (power > 1n) reduced = isQuotient(operator) ? apply('shr', value, bits) : apply('and', value, mask);
  rewriter.define(
    result,
    number < 0n && isQuotient(operator) ? builder.operation('sub', constant(0n, width), reduced) : reduced,
  );
  return true;
}
