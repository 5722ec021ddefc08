// What a name with its suffixes stands for: a type, a package, an object or a part of one, or the result of a call.
import { error, fail, InputError } from '../../base/diagnostics.ts';
import { attribute } from './attributes.ts';
import { callFunction } from './calls.ts';
import type { Context, Meaning, Place } from './context.ts';
import { conversion } from './conversions.ts';
import { evaluate, evaluateAs } from './expressions.ts';
import { isLibraryName } from './library.ts';
import { packageScope } from './packages.ts';
import { elementOf, fieldOf, holding, sliceOf } from './places.ts';
import { constantRange, isRange, sliceBounds } from './ranges.ts';
import { combine, declaredIn, lookUp } from './scope.ts';
import type { Association, Expression, ExpressionOf, Name } from './syntax/tree.ts';
import {
  type ArrayType,
  highOf,
  holds,
  isScalar,
  lowOf,
  type ScalarType,
  showRange,
  sizeOf,
  type Type,
} from './types.ts';

const NO_OVERLOADS: Meaning = { kind: 'overloads', overloads: [] };

export const isName = ({ kind }: Expression): boolean =>
  kind === 'name' || kind === 'select' || kind === 'apply' || kind === 'attribute';

/** The last identifier of `a` or `work.p.a`. */
export function simpleName(expression: Expression): Name {
  if (expression.kind === 'name') return expression;
  return expression.kind === 'select' ? expression.field : fail(expression.position, 'expected a name');
}

export function meaningOf(context: Context, expression: Expression, expected?: Type): Meaning {
  switch (expression.kind) {
    case 'name':
      return usable(expression, lookUp(context.scope, expression.key));
    case 'select':
      return selected(context, expression);
    case 'apply':
      return applied(context, expression, expected);
    case 'attribute':
      return attribute(context, expression);
    case 'ranged':
      return { kind: 'type', type: narrowed(context, expression) };
    default:
      return { kind: 'place', place: holding(evaluate(context, expression, expected)) };
  }
}

function usable(name: Name, meaning: Meaning | undefined): Meaning {
  if (meaning?.kind === 'refused') {
    throw new InputError([error(name.position, `${name.text} ${meaning.reason}`), ...(meaning.notes ?? [])]);
  }
  return meaning ?? (isLibraryName(name.key) ? NO_OVERLOADS : fail(name.position, `${name.text} is not declared`));
}

export function placeOf(context: Context, expression: Expression, expected?: Type): Place {
  return asPlace(context, expression, meaningOf(context, expression, expected), expected);
}

/** A name that is overloaded and has no arguments is a literal or a call without them. */
function asPlace(context: Context, expression: Expression, meaning: Meaning, expected?: Type): Place {
  if (meaning.kind === 'place') return meaning.place;
  if (meaning.kind !== 'overloads') fail(expression.position, `expected a value, but this is a ${meaning.kind}`);
  return holding(callFunction(context, simpleName(expression), meaning.overloads, [], expected));
}

export function typeOf(context: Context, expression: Expression): Type {
  const meaning = meaningOf(context, expression);
  return meaning.kind === 'type' ? meaning.type : fail(expression.position, 'expected a type');
}

function selected(context: Context, { prefix, field }: ExpressionOf<'select'>): Meaning {
  const outer = meaningOf(context, prefix);
  if (outer.kind === 'library') return { kind: 'package', scope: packageScope(context, outer.name, field) };
  if (outer.kind === 'package') return usable(field, combine(declaredIn(outer.scope, field.key)));
  const place = asPlace(context, prefix, outer);
  return { kind: 'place', place: fieldOf(context.code.at(field.position), place, field) };
}

function applied(context: Context, { prefix, operands, position }: ExpressionOf<'apply'>, expected?: Type): Meaning {
  if (prefix.kind === 'attribute') return attribute(context, prefix, positional(operands)[0]);
  const outer = meaningOf(context, prefix);
  if (outer.kind === 'overloads') {
    return {
      kind: 'place',
      place: holding(callFunction(context, simpleName(prefix), outer.overloads, operands, expected)),
    };
  }
  const given = positional(operands);
  if (outer.kind !== 'type') return { kind: 'place', place: indexed(context, asPlace(context, prefix, outer), given) };
  const { type } = outer;
  if (type.kind === 'array' && (given[0].kind === 'open' || isRange(context, given[0]))) {
    return { kind: 'type', type: constrained(context, type, given) };
  }
  if (given.length > 1) fail(position, 'a conversion takes one value');
  const value = evaluate(context, given[0]);
  return { kind: 'place', place: holding(conversion(context.code.at(position), value, type)) };
}

function positional(operands: Association[]): Expression[] {
  return operands.map(({ choices, value }) =>
    choices.length > 0 ? fail(choices[0].position, "unexpected '=>'") : value,
  );
}

function indexed(context: Context, array: Place, indexes: Expression[]): Place {
  const { code } = context;
  const { position } = indexes[0];
  if (array.type.kind !== 'array') fail(position, `${array.name} is not an array`);
  if (indexes.length !== array.type.dimensions) fail(position, `${array.name} has ${array.type.dimensions} dimensions`);
  if (indexes.length === 1 && isRange(context, indexes[0])) {
    const { ends, range } = sliceBounds(context, indexes[0], array.type.index);
    return sliceOf(code.at(position), array, array.type, ends, range);
  }
  return indexes.reduce((place, index) => {
    const type = place.type as ArrayType;
    const value = evaluateAs(context, index, type.index);
    return elementOf(code.at(index.position), place, type, value);
  }, array);
}

/** Each range goes to one dimension; an array that has its bounds hands them on to its elements. */
function constrained(context: Context, type: Type, ranges: Expression[]): Type {
  if (ranges.length === 0 || ranges[0].kind === 'open') return type;
  const { position } = ranges[0];
  if (type.kind !== 'array') fail(position, 'this type has its range already');
  if (type.range) return { ...type, element: constrained(context, type.element, ranges) };
  if (ranges.length !== type.dimensions) fail(position, `${type.base.name} has ${type.dimensions} dimensions`);
  const { range } = narrowed(context, { kind: 'ranged', mark: ranges[0], range: ranges[0], position }, type.index);
  return { ...type, range, element: constrained(context, type.element, ranges.slice(1)) };
}

function narrowed(context: Context, subtype: ExpressionOf<'ranged'>, type = typeOf(context, subtype.mark)): ScalarType {
  if (!isScalar(type)) fail(subtype.position, `${type.base.name} cannot take a range in this way`);
  if (!subtype.range) return type;
  const { range } = constantRange(context, subtype.range, type);
  if (sizeOf(range) > 0 && !(holds(type.range, lowOf(range)) && holds(type.range, highOf(range)))) {
    fail(subtype.range.position, `${showRange(range)} is outside ${showRange(type.range)}`);
  }
  return { ...type, range };
}
