// Lowers expressions. Types are worked out from the leaves up; only aggregates and overloaded names look at the type
// that their surroundings expect, and a literal such as "01" adopts whichever vector type it meets.
import { fail, type Position } from '../../base/diagnostics.ts';
import { constant } from '../../ir/program.ts';
import { read } from './access.ts';
import { aggregate } from './aggregates.ts';
import { callOperator } from './calls.ts';
import { clockLevel } from './clock.ts';
import { shortCircuit } from './conditions.ts';
import type { Context, Value } from './context.ts';
import { integerOf } from './integers.ts';
import { isName, placeOf, typeOf } from './names.ts';
import { binary, matchPattern, patternOf, unary } from './operators.ts';
import { lookUp } from './scope.ts';
import type { Expression, ExpressionOf } from './syntax/tree.ts';
import { ANY_BIT, ANY_VECTOR, isTruth, type Type } from './types.ts';
import { checkType, encode, fit, ofLength, realOf } from './values.ts';

type Binary = ExpressionOf<'binary'>;

/** `expected` is a hint; the caller checks the result. */
export function evaluate(context: Context, expression: Expression, expected?: Type): Value {
  const { code } = context;
  const { position } = expression;
  if (isName(expression)) {
    const place = placeOf(context, expression, expected);
    code.at(position);
    return read(context, place);
  }
  switch (expression.kind) {
    case 'integer':
      return integerOf(expression.value);
    case 'real':
      return realOf(expression.value);
    case 'character':
      return character(context, expression, expected);
    case 'string':
      return { type: ofLength(ANY_VECTOR, expression.text.length), bits: bitsIn(expression.text, position) };
    case 'aggregate':
      return aggregate(context, expression, expected);
    case 'qualified': {
      const type = typeOf(context, expression.prefix);
      const value = evaluate(context, expression.operand, type);
      return fit(code.at(position), value, type);
    }
    case 'unary': {
      const operand = evaluate(
        context,
        expression.operand,
        expression.operator === 'not' ? hintFor(context, expression.operand, expected) : undefined,
      );
      code.at(position);
      return (
        callOperator(context, expression.operator, [operand], expected) ?? unary(context, expression.operator, operand)
      );
    }
    case 'binary':
      return chain(context, expression, expected);
    case 'time':
      return fail(position, 'a time cannot be built, since a behaviour is untimed');
    default:
      return fail(position, 'expected a value');
  }
}

/** A value of the type, not yet checked against the subtype. */
export function evaluateAs(context: Context, expression: Expression, type: Type): Value {
  const value = evaluate(context, expression, type);
  checkType(value.type, type, expression.position);
  return value;
}

/** A value in exactly the bits of the subtype. */
export function evaluateInto(context: Context, expression: Expression, type: Type, what?: string): Value {
  const value = evaluate(context, expression, type);
  return encode(context.code.at(expression.position), value, type, what);
}

export function bitsIn(text: string, position: Position): Value['bits'] {
  const [other] = text.match(/[^01]/) ?? [];
  if (other === undefined) return constant(BigInt(`0b0${text}`), text.length);
  if (!'UXZWLH-'.includes(other.toUpperCase())) fail(position, `'${other}' is not a bit, and text cannot be built`);
  return fail(position, `'${other}' cannot be built, since the hardware has only two values: use '0' or '1'`);
}

function character(context: Context, { text, position }: ExpressionOf<'character'>, expected?: Type): Value {
  const declared = lookUp(context.scope, `'${text}'`);
  const literals = declared?.kind === 'overloads' ? declared.overloads.filter((one) => one.kind === 'literal') : [];
  const own = literals.find(({ result }) => (expected ? result.base === expected.base : !/[01]/.test(text)));
  return own?.value ?? { type: ANY_BIT, bits: bitsIn(text, position) };
}

/** Whether the expression's type cannot be told without its surroundings. */
export function needsContext(context: Context, expression: Expression): boolean {
  if (expression.kind === 'aggregate') return true;
  if (expression.kind === 'character') return lookUp(context.scope, `'${expression.text}'`) !== undefined;
  const meaning = expression.kind === 'name' ? lookUp(context.scope, expression.key) : undefined;
  return meaning?.kind === 'overloads' && meaning.overloads.length > 1;
}

/** An operand has the type of its neighbour, but not its bounds. */
function hintFor(context: Context, expression: Expression, neighbour: Type | undefined): Type | undefined {
  return needsContext(context, expression) ? neighbour : undefined;
}

/** Two values of one type, of which either may need the other's. */
export function evaluatePair(context: Context, left: Expression, right: Expression, expected?: Type): [Value, Value] {
  if (!expected && needsContext(context, left) && !needsContext(context, right)) {
    const second = evaluate(context, right);
    return [evaluate(context, left, second.type), second];
  }
  const first = evaluate(context, left, hintFor(context, left, expected));
  return [first, evaluate(context, right, hintFor(context, right, expected ?? first.type))];
}

/** `a + b + c + …` leans left as deep as it is long, so it is walked by a loop. */
function chain(context: Context, whole: Binary, expected?: Type): Value {
  const links = [whole];
  for (let { left } = whole; left.kind === 'binary'; left = left.left) links.push(left);
  // The expected type reaches the operands only through concatenations.
  const joined = links.findIndex(({ operator }) => operator !== '&');
  let result: Value | undefined;
  for (let depth = links.length - 1; depth >= 0; depth--) {
    const wanted = depth === 0 || joined < 0 || depth < joined ? expected : undefined;
    result = link(context, links[depth], result, wanted);
  }
  return result as Value;
}

/** `known` is the left operand, if that is itself an operation. */
function link(context: Context, node: Binary, known: Value | undefined, expected?: Type): Value {
  const { operator, position } = node;
  const edge = known ? undefined : clockLevel(context, node);
  if (edge) return edge;
  const operand = (side: Expression, neighbour?: Type): Value =>
    evaluate(context, side, hintFor(context, side, operandHint(operator, side, neighbour, expected)));
  const late = !known && needsContext(context, node.left) && !needsContext(context, node.right);
  const early = late ? operand(node.right) : undefined;
  const left = known ?? operand(node.left, early?.type);
  const pattern = /^\?\/?=$/.test(operator) ? patternOf(node.right) : undefined;
  if (pattern !== undefined) return matchPattern(context.code.at(position), left, pattern, operator === '?=');
  if (!early && isTruth(left.type) && /^n?(and|or)$/.test(operator)) {
    return shortCircuit(context, node, left, (right) => apply(context, node, left, right, expected));
  }
  return apply(context, node, left, early ?? operand(node.right, left.type), expected);
}

/** An operand of `&` is an array like the result, or one element of it. */
function operandHint(operator: string, side: Expression, neighbour?: Type, expected?: Type): Type | undefined {
  if (operator !== '&')
    return neighbour?.kind === 'array' ? { ...neighbour, range: undefined } : (neighbour ?? expected);
  const array = expected ?? neighbour;
  if (array?.kind !== 'array') return undefined;
  const isElement =
    side.kind !== 'aggregate' || (array.element.kind !== 'enumeration' && array.element.kind !== 'integer');
  return isElement ? array.element : { ...array, range: undefined };
}

function apply(context: Context, { operator, position }: Binary, left: Value, right: Value, expected?: Type): Value {
  context.code.at(position);
  return callOperator(context, operator, [left, right], expected) ?? binary(context, operator, left, right, expected);
}
