// LLVM's integer intrinsics in the IR's operators: those that C's builtins name, and those that the optimizer invents.
import { constant, type Operand } from '../../../ir/program.ts';
import { like } from '../emitter.ts';
import { INTRINSICS as BUILTINS } from '../intrinsics.ts';
import type { Type } from '../llvm/syntax.ts';
import type { WholeEmitter } from './emitter.ts';
import { powerOfTwoFrom } from './layout.ts';
import { memberOf, widthOf } from './terms.ts';

/** These only inform the optimizer. */
const WITHOUT_EFFECT =
  /^(assume|lifetime\.|invariant\.|dbg\.|experimental\.noalias|prefetch|donothing|sideeffect|fake\.use|var\.annotation|stacksave|stackrestore)/;

export const hasNoEffect = (name: string): boolean => WITHOUT_EFFECT.test(name);

/** Nothing for one that is not known. */
export function expandIntrinsic(emit: WholeEmitter, name: string, given: Operand[], type: Type): Operand | undefined {
  const [a, b, c] = given;
  const signed = name[0] === 's';
  switch (name) {
    case 'ctlz':
    case 'cttz':
      return countZeros(emit, a, name === 'ctlz');
    case 'scmp':
    case 'ucmp': {
      const below = emit.operation(signed ? 'lt' : 'ltu', a, b);
      return emit.resize(emit.concat([below, emit.operation('ne', a, b)]), widthOf(type), true);
    }
    case 'sadd.sat':
    case 'uadd.sat':
    case 'ssub.sat':
    case 'usub.sat':
      return saturatingSum(emit, name.includes('add') ? 'add' : 'sub', a, b, signed);
    case 'sshl.sat':
    case 'ushl.sat': {
      const moved = emit.operation('shl', a, b);
      const isExact = emit.operation('eq', emit.operation(signed ? 'sra' : 'shr', moved, b), a);
      return emit.select(isExact, moved, signed ? signedLimit(emit, signOf(emit, a), a.width) : like(a, -1));
    }
    case 'fshl':
    case 'fshr': {
      if (c.kind !== 'constant') break;
      const count = Number(c.value % BigInt(a.width));
      return emit.slice(emit.concat([a, b]), name === 'fshl' ? a.width - count : count, a.width);
    }
  }
  return builtin(emit, name, given, type);
}

function builtin(emit: WholeEmitter, name: string, [a, b, c]: Operand[], type: Type): Operand | undefined {
  const result = BUILTINS.get(name)?.(emit, a, b, c);
  if (result?.kind === 'value' || result?.kind === 'constant') return result;
  if (result?.kind !== 'tuple') return undefined;
  return result.elements.reduce<Operand>(
    (whole, part, i) => emit.insert(whole, 8 * memberOf(type, [i]).offset, part as Operand),
    constant(0n, widthOf(type)),
  );
}

const signOf = (emit: WholeEmitter, value: Operand): Operand => emit.slice(value, value.width - 1, 1);

function signedLimit(emit: WholeEmitter, isNegative: Operand, width: number): Operand {
  const least = 1n << BigInt(width - 1);
  return emit.select(isNegative, constant(least, width), constant(least - 1n, width));
}

function saturatingSum(emit: WholeEmitter, operator: 'add' | 'sub', a: Operand, b: Operand, signed: boolean): Operand {
  const { width } = a;
  const exact = emit.operation(operator, emit.resize(a, width + 1, signed), emit.resize(b, width + 1, signed));
  const [carry, result] = [signOf(emit, exact), emit.slice(exact, 0, width)];
  if (!signed) return emit.select(carry, like(a, operator === 'add' ? -1 : 0), result);
  return emit.select(emit.operation('xor', carry, signOf(emit, result)), signedLimit(emit, carry, width), result);
}

/** A tree of selects, as deep as the logarithm of the width. Gives the width for zero. */
function countZeros(emit: WholeEmitter, value: Operand, leading: boolean): Operand {
  const { width } = value;
  const isZero = (bits: Operand): Operand => emit.operation('eq', bits, like(bits, 0));
  // For bits that are not all zero, and as many as a power of two.
  const count = (bits: Operand): Operand => {
    const half = bits.width / 2;
    const [near, far] = (leading ? [half, 0] : [0, half]).map((low) => emit.slice(bits, low, half));
    const isPast = isZero(near);
    return half === 1 ? isPast : emit.concat([isPast, emit.select(isPast, count(far), count(near))]);
  };
  const padding = Math.max(2, powerOfTwoFrom(width)) - width;
  if (padding === 0) return emit.select(isZero(value), like(value, width), emit.resize(count(value), width, false));
  const ones = constant(-1n, padding);
  return emit.resize(count(emit.concat(leading ? [value, ones] : [ones, value])), width, false);
}
