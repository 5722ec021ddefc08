// The predefined attributes.
import { fail } from '../../base/diagnostics.ts';
import { edgeOf } from './clock.ts';
import type { Context, Meaning, Value } from './context.ts';
import { evaluate, evaluateAs } from './expressions.ts';
import { arithmetic, bitsOf, bounded, boundsOf, integerOf, within } from './integers.ts';
import { meaningOf, placeOf } from './names.ts';
import { holding } from './places.ts';
import { scalarOf } from './ranges.ts';
import type { Expression, ExpressionOf } from './syntax/tree.ts';
import {
  highOf,
  INTEGER,
  isScalar,
  lengthOf,
  lowOf,
  rangeOf,
  type ScalarType,
  STD_LOGIC,
  sizeOf,
  type Type,
  upTo,
  widthOf,
} from './types.ts';
import { flag, mustBeConstant, truth } from './values.ts';

type Attribute = ExpressionOf<'attribute'>;

/** The type that the prefix is or has; for an array, from the given dimension on. */
function prefixType(context: Context, { prefix }: Attribute, dimension?: Expression): Type {
  let type = context.code.aside(() => {
    const meaning = meaningOf(context, prefix);
    if (meaning.kind === 'type') return meaning.type;
    const place = meaning.kind === 'place' ? meaning.place : placeOf(context, prefix);
    // A constant, a parameter or a counter has the bounds of its value here, not those that it was declared with.
    if (isScalar(place.type) && place.access === 'constant' && place.storage.kind !== 'input') {
      fail(prefix.position, `take this attribute from the type of ${place.name}`);
    }
    return place.type;
  });
  if (!dimension) return type;
  const wanted = mustBeConstant(evaluate(context, dimension), dimension.position, 'the dimension');
  if (type.kind !== 'array' || wanted < 1n || wanted > type.dimensions)
    fail(dimension.position, 'there is no such dimension');
  for (let i = 1n; i < wanted && type.kind === 'array'; i++) type = type.element;
  return type;
}

/** The subtype that runs over the prefix's indexes, or over its values if it is a scalar. */
export function attributeRange(context: Context, node: Attribute, dimension?: Expression): ScalarType {
  const type = prefixType(context, node, dimension);
  const over = type.kind === 'array' ? { ...type.index, range: rangeOf(type, node.position) } : type;
  if (!isScalar(over) || over.base === STD_LOGIC.base)
    fail(node.position, `'${node.attribute} of ${type.base.name} cannot be built`);
  const { left, right, ascending } = over.range;
  return node.attribute === 'reverse_range'
    ? { ...over, range: { left: right, right: left, ascending: !ascending } }
    : over;
}

export function attribute(context: Context, node: Attribute, operand?: Expression): Meaning {
  if (node.attribute === 'subtype') return { kind: 'type', type: prefixType(context, node) };
  if (node.attribute !== 'element') return { kind: 'place', place: holding(attributeValue(context, node, operand)) };
  const type = prefixType(context, node);
  return type.kind === 'array'
    ? { kind: 'type', type: type.element }
    : fail(node.position, "only an array has 'element");
}

function attributeValue(context: Context, node: Attribute, operand?: Expression): Value {
  const { attribute: name, position } = node;
  switch (name) {
    case 'event':
      return edgeOf(context, placeOf(context, node.prefix), position);
    case 'stable':
      return truth(context.code.operation('not', edgeOf(context, placeOf(context, node.prefix), position).bits));
    case 'length': {
      const type = prefixType(context, node, operand);
      const known = type.kind === 'array' && type.range;
      return integerOf(BigInt(known ? lengthOf(type) : sizeOf(attributeRange(context, node, operand).range)));
    }
    case 'ascending':
      return truth(flag(attributeRange(context, node, operand).range.ascending));
    case 'left':
    case 'right':
    case 'low':
    case 'high': {
      const type = attributeRange(context, node, operand);
      const { range } = type;
      return scalarOf(type, { ...range, low: lowOf(range), high: highOf(range) }[name]);
    }
  }
  if (!/^(pos|val|succ|pred|leftof|rightof)$/.test(name)) fail(position, `the attribute '${name} cannot be built here`);
  return counted(context, node, operand ?? fail(position, `'${name} needs an argument`));
}

function counted(context: Context, node: Attribute, operand: Expression): Value {
  const { code } = context;
  const type = attributeRange(context, node);
  const name = node.attribute;
  const given = name === 'val' ? evaluate(context, operand, INTEGER) : evaluateAs(context, operand, type);
  if (name === 'val' && given.type.kind !== 'integer') fail(operand.position, "'val needs an integer");
  code.at(node.position);
  const [low, high] = boundsOf(given);
  const number = given.bits.kind === 'constant' ? integerOf(low) : bounded(given.bits, low, high);
  if (name === 'pos') return number;
  const upwards = name === 'succ' || name === (type.range.ascending ? 'rightof' : 'leftof');
  const moved = name === 'val' ? number : arithmetic(code, upwards ? 'add' : 'sub', number, integerOf(1n));
  const checked = within(code, moved, upTo(lowOf(type.range), highOf(type.range)), `the result of '${name}`);
  return { type, bits: bitsOf(code, checked, widthOf(type)) };
}
