// Making values, and fitting a value to a subtype.
import { fail, type Position } from '../../base/diagnostics.ts';
import { constant, type Operand } from '../../ir/program.ts';
import type { Value } from './context.ts';
import type { Emitter } from './emitter.ts';
import { bitsOf, constantOf, within } from './integers.ts';
import {
  ANY_VECTOR,
  type ArrayType,
  BOOLEAN,
  downToZero,
  isScalar,
  lengthOf,
  NotConstant,
  REAL,
  rangeFrom,
  suits,
  type Type,
  widthOf,
} from './types.ts';

export const truth = (bits: Operand): Value => ({ type: BOOLEAN, bits });
export const flag = (set: boolean): Operand => constant(set ? 1n : 0n, 1);
export const realOf = (real: number): Value => ({ type: REAL, bits: constant(0n, 0), real });

/** A vector numbered down to zero, as the arithmetic packages return it. */
export const vectorOf = (type: ArrayType, bits: Operand): Value => ({
  type: { ...type, range: downToZero(bits.width) },
  bits,
});

/** The array with the bounds that VHDL gives a string, a concatenation or an aggregate by position. */
export function ofLength(type: ArrayType, length: number): ArrayType {
  return { ...type, range: rangeFrom(type.index.range.left, type.index.range.ascending, length) };
}

export function repeated(code: Emitter, bits: Operand, count: number): Operand {
  if (bits.kind === 'value') return code.concat(Array.from({ length: count }, () => bits));
  const digits = bits.value.toString(2).padStart(bits.width, '0');
  return constant(BigInt(`0b0${digits.repeat(count)}`), bits.width * count);
}

/** `what` begins the message, as in "the width". */
export function mustBeConstant(value: Value, position: Position, what: string): bigint {
  const known = constantOf(value);
  if (known === undefined) throw new NotConstant(position, `${what} must be a constant`);
  return known;
}

export function checkType(given: Type, wanted: Type, position: Position): void {
  if (suits(given, wanted)) return;
  const way = given.kind === 'array' && wanted.kind === 'array' ? `: convert it with ${wanted.base.name}(…)` : '';
  fail(position, `expected ${wanted.base.name}, but this is ${given.base.name}${way}`);
}

/** The wanted type, with any bounds that it leaves open taken from the given one. Lengths must agree. */
export function completed(wanted: Type, given: Type, position: Position): Type {
  if (wanted.kind !== 'array' || given.kind !== 'array') return wanted;
  if (wanted.range && lengthOf(wanted) !== lengthOf(given)) {
    fail(position, `expected ${lengthOf(wanted)} elements, but this has ${lengthOf(given)}`);
  }
  const range = wanted.range ?? (given.base === ANY_VECTOR.base ? ofLength(wanted, lengthOf(given)) : given).range;
  return { ...wanted, range, element: completed(wanted.element, given.element, position) };
}

/** The value as one of the subtype. An integer keeps its own bounds, which may be narrower. */
export function fit(code: Emitter, value: Value, type: Type, what = 'the value'): Value {
  checkType(value.type, type, code.position);
  if (!isScalar(type)) return { ...value, type: completed(type, value.type, code.position) };
  const checked = within(code, value, type.range, what);
  return type.kind === 'integer' ? { ...checked, type: { ...checked.type, base: type.base } } : { ...value, type };
}

/** The value in exactly the bits of the subtype. */
export function encode(code: Emitter, value: Value, type: Type, what?: string): Value {
  const fitted = fit(code, value, type, what);
  return type.kind === 'integer' ? { type, bits: bitsOf(code, fitted, widthOf(type)) } : fitted;
}
