// Vectors as numbers, with the widths and the corner cases of numeric_std and of Synopsys's std_logic_arith.
import { fail } from '../../base/diagnostics.ts';
import { constant, type Operand } from '../../ir/program.ts';
import type { Context, Value } from './context.ts';
import type { Emitter } from './emitter.ts';
import {
  bitsOf,
  boundsOf,
  type Comparison,
  choose,
  compare,
  type Division,
  divide,
  integerOf,
  magnitude,
  numberIn,
  signOf,
  within,
} from './integers.ts';
import { synopsysResult } from './standard.ts';
import {
  ANY_VECTOR,
  type ArrayType,
  type Base,
  BIT,
  BIT_VECTOR,
  isBit,
  isSigned,
  NATURAL,
  STD_LOGIC_VECTOR,
  sharedType,
  type Type,
  widthOfBounds,
} from './types.ts';
import { vectorOf } from './values.ts';

type NumberKind = NonNullable<Base['number']>;

const UNSIGNED: NumberKind = { signed: false, synopsys: false };

/** A vector put together from bits counts as the plain vector of those bits. */
function plainBase(type: Type): Base {
  if (type.kind !== 'array' || type.base !== ANY_VECTOR.base) return type.base;
  return (type.element.base === BIT.base ? BIT_VECTOR : STD_LOGIC_VECTOR).base;
}

/** How the type reads as a number under the packages in use, if it does. */
export function numberKind({ scope, code }: Context, type: Type): NumberKind | undefined {
  const base = plainBase(type);
  const { arithmetic } = scope;
  if (base === BIT_VECTOR.base) return arithmetic.has('numeric_bit_unsigned') ? UNSIGNED : undefined;
  if (base !== STD_LOGIC_VECTOR.base) return base.number;
  const signed = arithmetic.has('std_logic_signed');
  const unsigned = arithmetic.has('std_logic_unsigned');
  const standard = arithmetic.has('numeric_std_unsigned');
  if (signed && (unsigned || standard)) {
    fail(code.position, 'the packages in use make this vector both signed and unsigned: use only one of them');
  }
  return signed || unsigned ? { signed, synopsys: true } : standard ? UNSIGNED : undefined;
}

/** In arithmetic a bit_vector is unsigned even without a package. */
export function arithmeticKind(context: Context, type: Type): NumberKind | undefined {
  return numberKind(context, type) ?? (plainBase(type) === BIT_VECTOR.base ? UNSIGNED : undefined);
}

/** An operand as a number. An integer or a bit has no `length`, and takes its partner's. */
interface Term {
  number: Value;
  length?: number;
}

interface Terms extends NumberKind {
  type: ArrayType;
  terms: Term[];
}

function termsOf(context: Context, left: Value, right: Value, isSum = false): Terms | undefined {
  const vectors = [left, right].map(({ type }) => type).filter((type) => type.kind === 'array');
  if (vectors.length === 0) return undefined;
  const mixed = vectors.length === 2 && vectors.every(({ base }) => base.number?.synopsys);
  const type = mixed
    ? vectors[vectors[0].base.number?.signed ? 0 : 1]
    : sharedType(vectors[0], vectors[1] ?? vectors[0]);
  // Bits side by side may be signed or unsigned, which a sum of one length does not show.
  const eitherWay =
    isSum && type?.base === ANY_VECTOR.base && (vectors.length === 1 || left.bits.width === right.bits.width);
  const kind = type && (arithmeticKind(context, type) ?? (eitherWay ? UNSIGNED : undefined));
  if (type?.kind !== 'array' || !kind) return undefined;
  const terms = [left, right].map((value): Term | undefined => {
    if (isBit(value.type)) return { number: numberIn(value.bits, false) };
    if (value.type.kind === 'integer') {
      const isNatural = !kind.signed && !kind.synopsys;
      return {
        number: isNatural ? within(context.code, value, NATURAL.range, 'the number beside an unsigned vector') : value,
      };
    }
    if (value.type.kind !== 'array') return undefined;
    const signed = value.type.base.number?.signed ?? kind.signed;
    return { number: numberIn(value.bits, signed), length: value.bits.width + (signed === kind.signed ? 0 : 1) };
  });
  return terms.every((term) => term !== undefined) ? { ...kind, type, terms } : undefined;
}

export function vectorArithmetic(context: Context, operator: string, left: Value, right: Value): Value | undefined {
  const { code } = context;
  const isSum = operator === '+' || operator === '-';
  const operands = termsOf(context, left, right, isSum);
  if (!operands || operator === '**') return undefined;
  const { type, terms, synopsys } = operands;
  const [first, second] = [terms[0].length ?? terms[1].length ?? 0, terms[1].length ?? terms[0].length ?? 0];
  if (first === 0 || second === 0) return vectorOf(type, constant(0n, 0));
  const result = (bits: Operand): Value => vectorOf(synopsys ? synopsysResult(type) : type, bits);
  if (isSum) {
    const width = Math.max(first, second);
    return result(
      code.operation(operator === '+' ? 'add' : 'sub', ...terms.map(({ number }) => bitsOf(code, number, width))),
    );
  }
  if (isBit(left.type) || isBit(right.type)) return undefined;
  if (operator === '*') {
    const factors = terms.map((term) => bitsOf(code, wrapped(code, term, first, operands.signed), first + second));
    return result(code.operation('mul', ...factors));
  }
  return synopsys
    ? undefined
    : result(division(code, operator as Division, operands, operator === '/' ? first : second));
}

/** An integer cut down to its partner's length. */
function wrapped(code: Emitter, { number, length }: Term, width: number, signed: boolean): Value {
  return length !== undefined || fits(number, width, signed) ? number : numberIn(bitsOf(code, number, width), signed);
}

function fits(number: Value, width: number, signed: boolean): boolean {
  const [low, high] = boundsOf(number);
  return (signed || low >= 0n) && widthOfBounds(signed && low >= 0n ? -1n : low, high) <= width;
}

function division(code: Emitter, operator: Division, { terms: [a, b], signed }: Terms, width: number): Operand {
  const exact = divide(code, operator, a.number, b.number, a.length);
  if (!signed || (a.length !== undefined && b.length !== undefined)) return bitsOf(code, exact, width);
  if (operator === '/' && b.length === undefined) {
    // numeric_std gives zero for a divisor that the dividend's length cannot hold; for just one that is not exact.
    const tooLarge = compare(code, 'eq', b.number, integerOf(1n << BigInt(width - 1)));
    return choose(code, tooLarge, constant(0n, width), bitsOf(code, exact, width));
  }
  if (operator === '/' && a.number.bits.kind === 'value' && !fits(a.number, width, true)) {
    fail(code.position, 'this integer may be longer than its divisor: convert it with to_signed');
  }
  return resizeSigned(code, bitsOf(code, exact, exact.bits.width + (isSigned(exact.type) ? 0 : 1)), width);
}

/** numeric_std keeps the sign bit when it shortens a signed vector. */
export function resizeSigned(code: Emitter, bits: Operand, width: number): Operand {
  if (width >= bits.width || width === 0) return code.resize(bits, width, true);
  return code.concat([signOf(code, bits), code.slice(bits, 0, width - 1)]);
}

export function compareNumbers(
  context: Context,
  comparison: Comparison,
  left: Value,
  right: Value,
): Operand | undefined {
  const { code } = context;
  const operands = isBit(left.type) || isBit(right.type) ? undefined : termsOf(context, left, right);
  if (!operands) return undefined;
  const { terms, signed, synopsys } = operands;
  if (terms.some(({ length }) => length === 0)) return constant(comparison === 'ne' ? 1n : 0n, 1);
  // std_logic_arith cuts an integer down to the vector's length as a signed number; numeric_std compares exactly.
  const width = (terms[0].length ?? terms[1].length ?? 0) + (signed ? 0 : 1);
  const [a, b] = terms.map((term) => (synopsys ? wrapped(code, term, width, true) : term.number));
  return compare(code, comparison, a, b);
}

export function vectorSign(context: Context, operator: string, { type, bits }: Value): Value | undefined {
  const { code } = context;
  const kind = numberKind(context, type);
  if (type.kind !== 'array' || !kind || (!kind.signed && operator !== '+')) return undefined;
  const result = kind.synopsys ? synopsysResult(type) : type;
  if (operator === 'abs') return vectorOf(result, bitsOf(code, magnitude(code, numberIn(bits, true)), bits.width));
  return vectorOf(result, operator === '-' ? code.operation('neg', bits) : bits);
}
