// Integer arithmetic. Each value's type carries the bounds that it is known to lie within, so an operation is as narrow
// as is exact, and a run-time check is made only where it could fail. Positions of enumerations and vectors read as
// numbers go through the same functions.
import { toSigned } from '../../base/bits.ts';
import { fail } from '../../base/diagnostics.ts';
import type { Operator } from '../../base/operators.ts';
import { constant, type Operand } from '../../ir/program.ts';
import type { Value } from './context.ts';
import type { Emitter } from './emitter.ts';
import {
  ANY_INTEGER,
  type Base,
  highOf,
  INTEGER,
  isScalar,
  isSigned,
  lowOf,
  type Range,
  showRange,
  upTo,
  widthOfBounds,
} from './types.ts';

export type Comparison = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';
export type Division = '/' | 'rem' | 'mod';

const sorted = (numbers: bigint[]): bigint[] => numbers.sort((a, b) => Number(a - b));
const least = (...numbers: bigint[]): bigint => sorted(numbers)[0];
const most = (...numbers: bigint[]): bigint => sorted(numbers)[numbers.length - 1];

export function integerOf(value: bigint, base: Base = ANY_INTEGER): Value {
  return bounded(constant(value, widthOfBounds(value, value)), value, value, base);
}

export function bounded(bits: Operand, low: bigint, high: bigint, base: Base = ANY_INTEGER): Value {
  return { type: { kind: 'integer', base, range: upTo(low, high) }, bits };
}

/** The number that the bits spell. */
export function numberIn(bits: Operand, signed: boolean): Value {
  if (bits.width === 0) return integerOf(0n);
  const span = 1n << BigInt(bits.width);
  return signed ? bounded(bits, -span / 2n, span / 2n - 1n) : bounded(bits, 0n, span - 1n);
}

export function constantOf({ type, bits }: Value): bigint | undefined {
  if (bits.kind !== 'constant') return undefined;
  return isSigned(type) ? toSigned(bits.value, bits.width) : bits.value;
}

export function boundsOf(value: Value): [bigint, bigint] {
  const known = constantOf(value);
  if (known !== undefined) return [known, known];
  if (!isScalar(value.type)) throw new Error('only a scalar has bounds');
  return [lowOf(value.type.range), highOf(value.type.range)];
}

export function hullOf(bounds: bigint[]): Range {
  const ordered = sorted([...bounds]);
  return upTo(ordered[0], ordered[ordered.length - 1]);
}

/** The low bits of the number in two's complement. */
export const bitsOf = (code: Emitter, value: Value, width: number): Operand =>
  code.resize(value.bits, width, isSigned(value.type));

/** Both numbers at one width and signedness. */
export function aligned(code: Emitter, a: Value, b: Value, atLeast = 1): { operands: Operand[]; signed: boolean } {
  const signed = boundsOf(a)[0] < 0n || boundsOf(b)[0] < 0n;
  const needs = (value: Value): number => {
    const [low, high] = boundsOf(value);
    const width = widthOfBounds(signed ? least(low, -1n) : low, high);
    return value.bits.kind === 'constant' ? width : Math.max(width, value.bits.width);
  };
  const width = Math.max(needs(a), needs(b), atLeast);
  return { operands: [bitsOf(code, a, width), bitsOf(code, b, width)], signed };
}

export function compare(code: Emitter, comparison: Comparison, a: Value, b: Value): Operand {
  const [[lowA, highA], [lowB, highB]] = [boundsOf(a), boundsOf(b)];
  const can = { less: lowA < highB, equal: lowA <= highB && lowB <= highA, greater: highA > lowB };
  const accepts = { less: /ne|l/, equal: /eq|le|ge/, greater: /ne|g/ };
  const cases = (['less', 'equal', 'greater'] as const).filter((order) => can[order]);
  const answers = new Set(cases.map((order) => accepts[order].test(comparison)));
  if (answers.size === 1) return constant(answers.has(true) ? 1n : 0n, 1);
  const { operands, signed } = aligned(code, a, b);
  if (comparison === 'eq' || comparison === 'ne') return equality(code, comparison, operands);
  return code.operation(signed ? comparison : `${comparison}u`, ...operands);
}

/** A bit compared with a constant is that bit or its inverse. */
export function equality(code: Emitter, comparison: 'eq' | 'ne', operands: Operand[]): Operand {
  const [a, b] = operands[0].kind === 'constant' ? operands.toReversed() : operands;
  if (a.width !== 1 || b.kind !== 'constant') return code.operation(comparison, ...operands);
  return (b.value === 1n) === (comparison === 'eq') ? a : code.operation('not', a);
}

/** The same number, required to lie in the range. `what` begins the message, as in "the index". */
export function within(code: Emitter, value: Value, range: Range, what: string): Value {
  const [low, high] = boundsOf(value);
  const [first, last] = [lowOf(range), highOf(range)];
  const { base } = value.type;
  const outside = `is outside ${showRange(range)}`;
  if (value.bits.kind === 'constant') {
    if (low < first || low > last) fail(code.position, `${what} ${outside}: it is ${low}`);
    return integerOf(low, base);
  }
  code.require(compare(code, 'ge', value, integerOf(first)), `${what} ${outside}`);
  code.require(compare(code, 'le', value, integerOf(last)), `${what} ${outside}`);
  const [from, to] = [most(low, first), least(high, last)];
  if (from > to) return integerOf(first, base);
  const width = widthOfBounds(from, to);
  const bits = width < value.bits.width ? code.narrow(value.bits, width, from < 0n) : bitsOf(code, value, width);
  return bounded(bits, from, to, base);
}

const EXACT = {
  add: (a: bigint, b: bigint): bigint => a + b,
  sub: (a: bigint, b: bigint): bigint => a - b,
  mul: (a: bigint, b: bigint): bigint => a * b,
  neg: (a: bigint): bigint => -a,
} satisfies Partial<Record<Operator, unknown>>;

const baseOf = (a: Value, b: Value): Base => (a.type.base === ANY_INTEGER ? b : a).type.base;

/** The result may not overflow VHDL's 32 bits, unless it is a constant. */
export function arithmetic(code: Emitter, operator: keyof typeof EXACT, a: Value, b: Value = a): Value {
  const corners = boundsOf(a).flatMap((x) => boundsOf(b).map((y) => EXACT[operator](x, y)));
  const base = baseOf(a, b);
  const [low, high] = [least(...corners), most(...corners)];
  if (low === high) return integerOf(low, base);
  const operands = operator === 'neg' ? [a] : [a, b];
  const width = Math.max(
    widthOfBounds(low, high),
    ...operands.map(({ bits }) => (bits.kind === 'value' ? bits.width : 0)),
  );
  const exact = bounded(
    code.operation(operator, ...operands.map((value) => bitsOf(code, value, width))),
    low,
    high,
    base,
  );
  const { left, right } = INTEGER.range;
  return low < left || high > right ? within(code, exact, INTEGER.range, 'the integer result') : exact;
}

/** Works in `atLeast` bits or more. A quotient wraps if the most negative number of that width is divided by -1. */
export function divide(code: Emitter, operator: Division, a: Value, b: Value, atLeast = 1): Value {
  const base = baseOf(a, b);
  const divisor = constantOf(b);
  if (divisor === 0n) fail(code.position, 'division by zero');
  code.require(compare(code, 'ne', b, integerOf(0n)), 'division by zero');
  if (operator === 'mod' && divisor !== undefined && divisor > 1n && (divisor & (divisor - 1n)) === 0n) {
    return bounded(bitsOf(code, a, widthOfBounds(0n, divisor - 1n)), 0n, divisor - 1n, base);
  }
  const { operands, signed } = aligned(code, a, b, atLeast);
  if (!signed) {
    const bits = code.operation(operator === '/' ? 'divu' : 'remu', ...operands);
    const [[, highA], [lowB, highB]] = [boundsOf(a), boundsOf(b)];
    return bounded(bits, 0n, operator === '/' ? highA / most(lowB, 1n) : least(highA, most(highB - 1n, 0n)), base);
  }
  const bits = code.operation(operator === '/' ? 'div' : 'rem', ...operands);
  const { type } = numberIn(bits, true);
  return { type: { ...type, base }, bits: operator === 'mod' ? towardsDivisor(code, bits, operands[1]) : bits };
}

/** `mod` takes the divisor's sign, where `rem` takes the dividend's. */
function towardsDivisor(code: Emitter, remainder: Operand, divisor: Operand): Operand {
  const zero = constant(0n, remainder.width);
  const [below, above] = [code.operation('lt', remainder, zero), code.operation('gt', remainder, zero)];
  const wrong = choose(code, signOf(code, divisor), above, below);
  return choose(code, wrong, code.operation('add', remainder, divisor), remainder);
}

export const signOf = (code: Emitter, bits: Operand): Operand => code.slice(bits, bits.width - 1, 1);

export function choose(code: Emitter, condition: Operand, ifTrue: Operand, ifFalse: Operand): Operand {
  if (condition.kind === 'constant') return condition.value === 1n ? ifTrue : ifFalse;
  return code.operation('select', condition, ifTrue, ifFalse);
}

export function divideIntegers(code: Emitter, operator: Division, a: Value, b: Value): Value {
  const [low] = boundsOf(a);
  if (operator !== '/' || low >= 0n || boundsOf(b)[0] >= 0n) return divide(code, operator, a, b);
  if (low > INTEGER.range.left) return divide(code, '/', a, b, widthOfBounds(low, -low));
  const apart = [compare(code, 'ne', a, integerOf(low)), compare(code, 'ne', b, integerOf(-1n))];
  code.require(code.operation('or', ...apart), `the integer result is outside ${showRange(INTEGER.range)}`);
  return divide(code, '/', a, b);
}

/** The magnitude as an unsigned number, which for the most negative integer is beyond VHDL's range. */
export function magnitude(code: Emitter, value: Value): Value {
  const [low, high] = boundsOf(value);
  if (low >= 0n) return value;
  const bits = choose(code, signOf(code, value.bits), code.operation('neg', value.bits), value.bits);
  return bounded(bits, 0n, most(-low, high), value.type.base);
}

export function power(code: Emitter, a: Value, b: Value): Value {
  const [radix, exponent] = [constantOf(a), constantOf(b)];
  const { base } = a.type;
  if (exponent !== undefined) {
    within(code, b, upTo(0n, 4096n), 'the exponent');
    let result = exponent === 0n ? integerOf(1n, base) : a;
    for (let i = 1n; i < exponent; i++) result = arithmetic(code, 'mul', result, a);
    return result;
  }
  if (radix !== 2n) fail(code.position, "'**' can be built only with a constant exponent or a base of 2: use a loop");
  const amount = within(code, b, upTo(0n, 30n), 'the exponent');
  const high = 1n << boundsOf(amount)[1];
  return bounded(code.operation('shl', constant(1n, widthOfBounds(1n, high)), amount.bits), 1n, high, base);
}
