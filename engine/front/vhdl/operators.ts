// The predefined operators: picks by the operands' types, and does logic, concatenation and comparison itself.
import { allOnes } from '../../base/bits.ts';
import { fail } from '../../base/diagnostics.ts';
import { constant, type Operand } from '../../ir/program.ts';
import { type Context, type Value, warn } from './context.ts';
import type { Emitter } from './emitter.ts';
import { bitsIn } from './expressions.ts';
import {
  arithmetic,
  type Comparison,
  compare,
  divideIntegers,
  equality,
  magnitude,
  numberIn,
  power,
  within,
} from './integers.ts';
import { compareNumbers, numberKind, vectorArithmetic, vectorSign } from './numeric.ts';
import { split } from './places.ts';
import { shiftOperator } from './shifts.ts';
import type { Expression } from './syntax/tree.ts';
import {
  ANY_BIT,
  ANY_INTEGER,
  ANY_VECTOR,
  type ArrayType,
  BIT_VECTOR,
  downToZero,
  INTEGER,
  isBit,
  isScalar,
  isTruth,
  isVector,
  lengthOf,
  rangeFrom,
  STD_LOGIC,
  STD_LOGIC_VECTOR,
  sharedType,
  suits,
  type Type,
} from './types.ts';
import { encode, flag, mustBeConstant, ofLength, realOf, repeated, truth } from './values.ts';

const COMPARISONS: Record<string, Comparison> = { '=': 'eq', '/=': 'ne', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' };
const LOGIC = /^(n?(and|or)|xn?or)$/;

const bitOf = (type: Type): Type => (type.kind === 'array' ? type.element : type);

export function unary(context: Context, operator: string, operand: Value): Value {
  const { code } = context;
  const { type, bits, real } = operand;
  const isSign = operator === '+' || operator === '-' || operator === 'abs';
  if (operator === 'not' && (isTruth(type) || isVector(type)))
    return { type: logicType(type), bits: code.operation('not', bits) };
  if (operator === '??' && isBit(type)) return truth(bits);
  if (LOGIC.test(operator) && isVector(type)) return reduction(code, operator, operand);
  if (isSign && real !== undefined)
    return realOf(operator === 'abs' ? Math.abs(real) : operator === '-' ? -real : real);
  if (isSign && type.kind === 'integer') {
    if (operator === 'abs') return within(code, magnitude(code, operand), INTEGER.range, 'the integer result');
    return operator === '-' ? arithmetic(code, 'neg', operand) : operand;
  }
  return (
    (isSign && vectorSign(context, operator, operand)) ||
    fail(code.position, `there is no '${operator}' for ${type.base.name}`)
  );
}

export function binary(context: Context, operator: string, left: Value, right: Value, expected?: Type): Value {
  const result = predefined(context, operator, left, right, expected);
  if (result) return result;
  const plain = [left, right].some(({ type }) => type.base === STD_LOGIC_VECTOR.base);
  const way = plain ? ': convert the vector with unsigned(…) or signed(…)' : '';
  return fail(
    context.code.position,
    `there is no '${operator}' for ${left.type.base.name} and ${right.type.base.name}${way}`,
  );
}

function predefined(context: Context, operator: string, left: Value, right: Value, expected?: Type): Value | undefined {
  const { code } = context;
  if (left.real !== undefined || right.real !== undefined) return realOperation(code, operator, left, right);
  if (LOGIC.test(operator)) return logic(code, operator, left, right);
  if (operator === '&') return concatenation(code, left, right, expected);
  if (/^(s[lr][la]|ro[lr])$/.test(operator)) return shiftOperator(context, operator, left, right);
  const comparison = COMPARISONS[operator.replace('?', '')];
  if (comparison) {
    const bits = relation(context, comparison, left, right);
    return (
      bits &&
      (operator[0] === '?' ? { type: bitOf(left.type.kind === 'integer' ? right.type : left.type), bits } : truth(bits))
    );
  }
  if (left.type.kind !== 'integer' || right.type.kind !== 'integer')
    return vectorArithmetic(context, operator, left, right);
  if (operator === '**') return power(code, left, right);
  if (!sharedType(left.type, right.type)) return undefined;
  if (operator === '/' || operator === 'mod' || operator === 'rem') return divideIntegers(code, operator, left, right);
  return arithmetic(code, operator === '+' ? 'add' : operator === '-' ? 'sub' : 'mul', left, right);
}

function realOperation(code: Emitter, operator: string, left: Value, right: Value): Value | undefined {
  const isNumber = (value: Value): boolean =>
    value.real !== undefined || value.type.base === ANY_INTEGER || (operator === '**' && value.type.kind === 'integer');
  if (!isNumber(left) || !isNumber(right)) return undefined;
  const [a, b] = [left, right].map(
    (value) => value.real ?? Number(mustBeConstant(value, code.position, 'a real number')),
  );
  const numbers: Record<string, number> = { '+': a + b, '-': a - b, '*': a * b, '/': a / b, '**': a ** b };
  const answers: Record<string, boolean> = {
    '=': a === b,
    '/=': a !== b,
    '<': a < b,
    '<=': a <= b,
    '>': a > b,
    '>=': a >= b,
  };
  if (operator in numbers) return realOf(numbers[operator]);
  return operator in answers ? truth(flag(answers[operator])) : undefined;
}

/** Each package numbers the result of its logic in its own way. */
export function logicType(type: Type): Type {
  if (type.kind !== 'array') return type;
  if (type.base.number) return { ...type, range: downToZero(lengthOf(type)) };
  return type.base === STD_LOGIC_VECTOR.base ? { ...type, range: rangeFrom(1n, true, lengthOf(type)) } : type;
}

function gate(code: Emitter, operator: string, a: Operand, b: Operand): Operand {
  const plain = operator.replace(/^n|(?<=x)n/, '') as 'and' | 'or' | 'xor';
  const [known, other] = a.kind === 'constant' ? [a, b] : [b, a];
  let bits: Operand;
  if (known.kind !== 'constant' || known.width > 1) bits = code.operation(plain, a, b);
  else if (known.value === (plain === 'and' ? 1n : 0n)) bits = other;
  else bits = plain === 'xor' ? code.operation('not', other) : known;
  return plain === operator ? bits : code.operation('not', bits);
}

function logic(code: Emitter, operator: string, left: Value, right: Value): Value | undefined {
  for (const [vector, bit] of [
    [left, right],
    [right, left],
  ]) {
    if (!isVector(vector.type) || !sharedType(bit.type, vector.type.element)) continue;
    // With a single bit, numeric_std hands on the result of std_logic_1164 as it is numbered.
    const range =
      vector.type.element.base === STD_LOGIC.base ? rangeFrom(1n, true, vector.bits.width) : vector.type.range;
    return {
      type: { ...vector.type, range },
      bits: gate(code, operator, vector.bits, repeated(code, bit.bits, vector.bits.width)),
    };
  }
  const type = sharedType(right.type, left.type);
  if (!type || !(isTruth(type) || isVector(type))) return undefined;
  if (left.bits.width !== right.bits.width) {
    fail(
      code.position,
      `'${operator}' needs vectors of one length, but these have ${left.bits.width} and ${right.bits.width} bits`,
    );
  }
  return { type: logicType(type), bits: gate(code, operator, left.bits, right.bits) };
}

export function reduction(code: Emitter, operator: string, { type, bits }: Value): Value {
  const { element } = type as ArrayType;
  const inverted = /^n|xn/.test(operator);
  if (operator[0] === 'x') {
    const parts = split(code, bits, new Array<number>(bits.width).fill(1));
    return { type: element, bits: parts.reduce((sum, bit) => gate(code, 'xor', sum, bit), flag(inverted)) };
  }
  const all = operator.endsWith('and');
  const extreme = constant(all ? allOnes(bits.width) : 0n, bits.width);
  return { type: element, bits: equality(code, all === inverted ? 'ne' : 'eq', [bits, extreme]) };
}

function concatenation(code: Emitter, left: Value, right: Value, expected?: Type): Value | undefined {
  const joins = (array: Type): array is ArrayType =>
    array.kind === 'array' &&
    [left, right].every(
      ({ type }) => suits(type, array) || suits(type, array.element) || (array.base === ANY_VECTOR.base && isBit(type)),
    );
  const candidates = [...(expected ? [expected] : []), left.type, right.type, ANY_VECTOR];
  const array = candidates.find(joins);
  if (!array) return undefined;
  let element = [array, left.type, right.type].map(bitOf).find(({ base }) => base !== ANY_BIT.base) ?? ANY_BIT;
  let length = 0;
  const parts = [left, right].map((value) => {
    if (value.type.kind === 'array' && suits(value.type, array)) {
      length += lengthOf(value.type);
      if (!isTruth(element)) element = value.type.element;
      return value.bits;
    }
    length++;
    if (isTruth(element)) return value.bits;
    const item = encode(code, value, element);
    element = item.type;
    return item.bits;
  });
  return { type: ofLength({ ...array, element }, length), bits: code.concat(parts) };
}

export function relation(context: Context, comparison: Comparison, left: Value, right: Value): Operand | undefined {
  const { code } = context;
  if (numberKind(context, left.type) || numberKind(context, right.type))
    return compareNumbers(context, comparison, left, right);
  const type = sharedType(left.type, right.type);
  const isEquality = comparison === 'eq' || comparison === 'ne';
  if (!type) return mixedBitVector(code, comparison, left, right);
  if (isScalar(type)) return compare(code, comparison, left, right);
  if (!isEquality && !isVector(type)) return undefined;
  const [a, b] = [left.bits, right.bits];
  if (a.width === b.width) {
    return isEquality
      ? equality(code, comparison, [a, b])
      : compare(code, comparison, numberIn(a, false), numberIn(b, false));
  }
  const lengths = `these have ${a.width} and ${b.width} bits`;
  if (!isEquality)
    fail(code.position, `${lengths}, so VHDL would order them as words, not as numbers: give them one length`);
  warn(context, code.position, `${lengths}, so they are never equal`);
  return flag(comparison === 'ne');
}

/** A bit_vector is an unsigned number wherever VHDL gives it no other meaning. */
function mixedBitVector(code: Emitter, comparison: Comparison, left: Value, right: Value): Operand | undefined {
  const [a, b] = [left, right].map((value) =>
    value.type.base === BIT_VECTOR.base ? numberIn(value.bits, false) : value,
  );
  return a.type.kind === 'integer' && b.type.kind === 'integer' && (a !== left || b !== right)
    ? compare(code, comparison, a, b)
    : undefined;
}

/** The text of a literal that holds '-', which matches either bit. */
export function patternOf(expression: Expression): string | undefined {
  const isLiteral = expression.kind === 'string' || expression.kind === 'character';
  return isLiteral && expression.text.includes('-') ? expression.text : undefined;
}

export function matchPattern(code: Emitter, { type, bits }: Value, pattern: string, wanted = true): Value {
  if (!isBit(type) && !isVector(type)) fail(code.position, `${type.base.name} cannot be matched with a pattern`);
  if (pattern.length !== bits.width)
    fail(code.position, `expected ${bits.width} elements, but this has ${pattern.length}`);
  const runs = [...pattern.matchAll(/[^-]+/g)];
  const cared = code.concat(runs.map((run) => code.slice(bits, bits.width - run.index - run[0].length, run[0].length)));
  return {
    type: bitOf(type),
    bits: equality(code, wanted ? 'eq' : 'ne', [cared, bitsIn(runs.join(''), code.position)]),
  };
}
