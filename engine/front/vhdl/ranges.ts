// Ranges, as written in types, loops, choices and slices.
import { fail } from '../../base/diagnostics.ts';
import { constant } from '../../ir/program.ts';
import { attributeRange } from './attributes.ts';
import type { Context, Value } from './context.ts';
import { evaluate, evaluatePair } from './expressions.ts';
import { constantOf, integerOf } from './integers.ts';
import { meaningOf, typeOf } from './names.ts';
import { lookUp } from './scope.ts';
import type { Expression } from './syntax/tree.ts';
import {
  ANY_INTEGER,
  INTEGER,
  isScalar,
  NotConstant,
  type Range,
  rangeFrom,
  type ScalarType,
  sharedType,
  type Type,
  widthOf,
} from './types.ts';
import { checkType, mustBeConstant } from './values.ts';

/** A range whose ends may vary with the run. */
export interface Span {
  type: ScalarType;
  ends: [Value, Value];
  ascending: boolean;
}

export function scalarOf(type: ScalarType, position: bigint): Value {
  return type.kind === 'integer' ? integerOf(position, type.base) : { type, bits: constant(position, widthOf(type)) };
}

const rangeAttribute = (expression: Expression): boolean =>
  expression.kind === 'attribute' && /^(reverse_)?range$/.test(expression.attribute);

export function isRange(context: Context, expression: Expression): boolean {
  switch (expression.kind) {
    case 'range':
    case 'ranged':
      return true;
    case 'name':
      return lookUp(context.scope, expression.key)?.kind === 'type';
    case 'select':
      return isInPackage(context, expression) && meaningOf(context, expression).kind === 'type';
    default:
      return rangeAttribute(expression.kind === 'apply' ? expression.prefix : expression);
  }
}

function isInPackage(context: Context, expression: Expression): boolean {
  if (expression.kind === 'select') return isInPackage(context, expression.prefix);
  return expression.kind === 'name' && /library|package/.test(lookUp(context.scope, expression.key)?.kind ?? '');
}

export function spanOf(context: Context, expression: Expression, expected?: Type): Span {
  const { position } = expression;
  if (!isRange(context, expression)) fail(position, "expected a range, such as 0 to 7 or x'range");
  if (expression.kind === 'ranged' && expression.range) {
    return spanOf(context, expression.range, typeOf(context, expression.mark));
  }
  if (expression.kind === 'range') {
    const ends = evaluatePair(context, expression.left, expression.right, expected);
    const type = sharedType(ends[0].type, ends[1].type);
    if (!type || !isScalar(type))
      fail(position, 'the bounds of a range must be integers, or literals of one enumeration');
    if (expected) checkType(type, expected, position);
    const whole = type.base === ANY_INTEGER ? INTEGER : type;
    return { type: expected && isScalar(expected) ? expected : whole, ends, ascending: expression.ascending };
  }
  const type = namedRange(context, expression);
  if (!isScalar(type)) fail(position, `${type.base.name} is not a range`);
  const { left, right, ascending } = type.range;
  return { type, ends: [scalarOf(type, left), scalarOf(type, right)], ascending };
}

function namedRange(context: Context, expression: Expression): Type {
  if (expression.kind === 'attribute') return attributeRange(context, expression);
  if (expression.kind !== 'apply' || expression.prefix.kind !== 'attribute') return typeOf(context, expression);
  return attributeRange(context, expression.prefix, expression.operands[0].value);
}

/** The subtype that holds just the range. */
export function constantRange(context: Context, expression: Expression, expected?: Type): ScalarType {
  const { type, ends, ascending } = spanOf(context, expression, expected);
  const [left, right] = ends.map((end) => mustBeConstant(end, expression.position, 'this range'));
  return { ...type, range: { left, right, ascending } };
}

/** A slice may move with the run, but its length may not. */
export function sliceBounds(
  context: Context,
  expression: Expression,
  index: Type,
): { ends: [Value, Value]; range: Range } {
  const { ends, ascending } = spanOf(context, expression, index);
  const [left, right] = ends.map(constantOf);
  if (left !== undefined && right !== undefined) return { ends, range: { left, right, ascending } };
  const terms = new Map<string, bigint>();
  if (expression.kind === 'range') {
    addTerms(context, expression.left, ascending ? -1n : 1n, terms);
    addTerms(context, expression.right, ascending ? 1n : -1n, terms);
  }
  if (terms.size === 0 || [...terms].some(([key, factor]) => key !== '' && factor !== 0n)) {
    const way = 'write both bounds from one value, as in (i + 7 downto i)';
    throw new NotConstant(expression.position, `the length of a slice must be a constant: ${way}`);
  }
  const length = Math.max(0, Number(terms.get('') ?? 0n) + 1);
  return { ends, range: { ...rangeFrom(0n, ascending, length), vague: true } };
}

/** Adds a multiple of the expression to a sum of terms, each keyed by its text; the constant term's key is empty. */
function addTerms(context: Context, expression: Expression, factor: bigint, terms: Map<string, bigint>): void {
  // The instructions made here go to a block that nothing reaches.
  const known = (part: Expression): bigint | undefined => context.code.aside(() => constantOf(evaluate(context, part)));
  const value = known(expression);
  if (value === undefined && expression.kind === 'binary') {
    const { operator, left, right } = expression;
    if (operator === '+' || operator === '-') {
      addTerms(context, left, factor, terms);
      addTerms(context, right, operator === '+' ? factor : -factor, terms);
      return;
    }
    for (const [scale, rest] of operator === '*'
      ? [
          [left, right],
          [right, left],
        ]
      : []) {
      const times = known(scale);
      if (times === undefined) continue;
      addTerms(context, rest, factor * times, terms);
      return;
    }
  }
  const key = value === undefined ? JSON.stringify(expression, spelling) : '';
  terms.set(key, (terms.get(key) ?? 0n) + factor * (value ?? 1n));
}

function spelling(key: string, part: unknown): unknown {
  if (key === 'position') return undefined;
  if (typeof part === 'object' && part && 'key' in part) return part.key;
  return typeof part === 'bigint' ? String(part) : part;
}
