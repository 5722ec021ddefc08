// Type conversions, such as `unsigned(v)` or `integer(r)`.
import { fail } from '../../base/diagnostics.ts';
import type { Value } from './context.ts';
import type { Emitter } from './emitter.ts';
import { integerOf } from './integers.ts';
import { split } from './places.ts';
import { lengthOf, suits, type Type, widthOf } from './types.ts';
import { encode, fit, mustBeConstant, realOf } from './values.ts';

export function conversion(code: Emitter, value: Value, type: Type): Value {
  const given = value.type;
  if (suits(given, type)) return fit(code, value, type);
  if (given.kind === 'integer' && type.kind === 'integer') {
    return fit(code, { ...value, type: { ...given, base: type.base } }, type);
  }
  if (given.kind === 'integer' && type.kind === 'real') {
    return realOf(Number(mustBeConstant(value, code.position, 'a real number, which has no hardware,')));
  }
  if (value.real !== undefined && type.kind === 'integer') {
    if (!Number.isFinite(value.real)) fail(code.position, `${value.real} is not an integer`);
    return fit(code, integerOf(BigInt(Math.sign(value.real) * Math.round(Math.abs(value.real)))), type);
  }
  if (given.kind === 'array' && type.kind === 'array' && given.element.kind === type.element.kind) {
    if (given.element.kind === 'enumeration' && suits(given.element, type.element)) {
      return fit(code, { ...value, type: { ...given, base: type.base } }, type);
    }
    const parts = split(code, value.bits, new Array<number>(lengthOf(given)).fill(widthOf(given.element)));
    const elements = parts.map((bits) =>
      encode(code, conversion(code, { type: given.element, bits }, type.element), type.element),
    );
    const whole = { ...given, base: type.base, element: elements[0]?.type ?? type.element };
    return fit(code, { type: whole, bits: code.concat(elements.map(({ bits }) => bits)) }, type);
  }
  const way =
    given.kind === 'integer' && type.kind === 'array'
      ? ': use to_unsigned or to_signed'
      : given.kind === 'array' && type.kind === 'integer'
        ? ': use to_integer'
        : '';
  return fail(code.position, `${given.base.name} cannot be converted to ${type.base.name}${way}`);
}
