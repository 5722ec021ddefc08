// Aggregates of arrays and records.
import { fail, type Position } from '../../base/diagnostics.ts';
import type { Operand } from '../../ir/program.ts';
import type { Context, Value } from './context.ts';
import { evaluate, evaluateAs, evaluateInto } from './expressions.ts';
import { hullOf } from './integers.ts';
import { simpleName } from './names.ts';
import { split } from './places.ts';
import { constantRange, isRange } from './ranges.ts';
import type { Association, Expression, ExpressionOf } from './syntax/tree.ts';
import {
  ANY_VECTOR,
  type ArrayType,
  holds,
  isScalar,
  lengthOf,
  type Range,
  type RecordType,
  rangeOf,
  showRange,
  sizeOf,
  suits,
  type Type,
  upTo,
  widthOf,
} from './types.ts';
import { encode, mustBeConstant, ofLength, repeated } from './values.ts';

export function aggregate(context: Context, node: ExpressionOf<'aggregate'>, expected: Type = ANY_VECTOR): Value {
  if (expected.kind === 'record') return recordAggregate(context, node, expected);
  if (expected.kind !== 'array') fail(node.position, `expected ${expected.base.name}, but this is an aggregate`);
  return arrayAggregate(context, node, expected);
}

const isOthers = ({ choices }: Association): boolean => choices[0]?.kind === 'others';

function recordAggregate(context: Context, { elements, position }: ExpressionOf<'aggregate'>, type: RecordType): Value {
  const given = new Map<string, Expression>();
  for (const [i, { choices, value }] of elements.filter((element) => !isOthers(element)).entries()) {
    const keys = choices.length > 0 ? choices.map((choice) => simpleName(choice).key) : [type.fields[i]?.key];
    for (const key of keys) {
      if (!type.fields.some((field) => field.key === key)) fail(value.position, `${type.base.name} has no such field`);
      if (given.has(key)) fail(value.position, `the field ${key} is given twice`);
      given.set(key, value);
    }
  }
  const parts = type.fields.map((field) => {
    const value =
      given.get(field.key) ?? elements.find(isOthers)?.value ?? fail(position, `the field ${field.name} has no value`);
    return evaluateInto(context, value, field.type).bits;
  });
  return { type, bits: context.code.at(position).concat(parts) };
}

/** One element, or since VHDL-2008 several in a row. */
function itemsOf(context: Context, expression: Expression, type: ArrayType): { items: Value[]; isRow: boolean } {
  const { code } = context;
  const nested = expression.kind === 'aggregate' && isScalar(type.element);
  const value = evaluate(context, expression, nested ? { ...type, range: undefined } : type.element);
  code.at(expression.position);
  const isRow = !suits(value.type, type.element) && (suits(value.type, type) || type === ANY_VECTOR);
  if (isRow && value.type.kind === 'array') {
    const { element } = value.type;
    const widths = new Array<number>(lengthOf(value.type)).fill(widthOf(element));
    return { items: split(code, value.bits, widths).map((bits) => ({ type: element, bits })), isRow };
  }
  const element = type.base === ANY_VECTOR.base && suits(type.element, value.type) ? value.type : type.element;
  return { items: [encode(code, value, element)], isRow: false };
}

function arrayAggregate(context: Context, { elements, position }: ExpressionOf<'aggregate'>, type: ArrayType): Value {
  const others = elements.find(isOthers);
  if (others && !type.range) {
    fail(
      position,
      "'others' has no length here: give the range, as in (7 downto 0 => '0'), or qualify it with a subtype",
    );
  }
  const listed = elements.filter((element) => element !== others);
  const byPosition = listed.filter(({ choices }) => choices.length === 0);
  if (byPosition.length > 0 && byPosition.length < listed.length)
    fail(position, 'give elements by position or by index, not both');
  const filler = others && evaluateInto(context, others.value, type.element);
  const { range, slots } =
    byPosition.length === listed.length
      ? inOrder(context, listed, type, filler !== undefined)
      : byIndex(context, listed, type, filler !== undefined, position);
  if (slots.length > sizeOf(range)) fail(position, `expected ${sizeOf(range)} elements, but this has ${slots.length}`);
  const code = context.code.at(position);
  const element = (filler ?? slots.find((slot) => slot))?.type ?? type.element;
  if (filler && listed.length === 0)
    return { type: { ...type, range, element }, bits: repeated(code, filler.bits, sizeOf(range)) };
  const parts = Array.from({ length: sizeOf(range) }, (_, i): Operand => {
    const item = slots[i] ?? filler ?? fail(position, `this aggregate leaves out part of ${showRange(range)}`);
    if (item.bits.width !== widthOf(element)) fail(position, 'the elements of this aggregate differ in length');
    return item.bits;
  });
  return { type: { ...type, range, element }, bits: code.concat(parts) };
}

/** The elements from left to right; `others` fills the gaps. */
interface Filled {
  range: Range;
  slots: (Value | undefined)[];
}

function inOrder(context: Context, listed: Association[], type: ArrayType, hasOthers: boolean): Filled {
  const slots = listed.flatMap(({ value }) => itemsOf(context, value, type).items);
  return { range: (hasOthers ? type : ofLength(type, slots.length)).range as Range, slots };
}

function choiceRange(context: Context, choice: Expression, index: Type): Range {
  if (isRange(context, choice)) return constantRange(context, choice, index).range;
  const at = mustBeConstant(evaluateAs(context, choice, index), choice.position, 'an index in an aggregate');
  return upTo(at, at);
}

function byIndex(
  context: Context,
  listed: Association[],
  type: ArrayType,
  hasOthers: boolean,
  position: Position,
): Filled {
  const groups = listed.flatMap(({ choices, value }) => {
    const given = itemsOf(context, value, type);
    return choices.map((choice) => ({ ...given, choice, covered: choiceRange(context, choice, type.index) }));
  });
  const { left: low, right: high } = hullOf(groups.flatMap(({ covered }) => [covered.left, covered.right]));
  // Without a subtype to follow, an aggregate runs as its index type does, whichever way its choices are written.
  const { ascending } = type.range ?? groups.find(({ isRow }) => isRow)?.covered ?? type.index.range;
  const spanned = ascending ? upTo(low, high) : { left: high, right: low, ascending };
  const own = groups.length === 1 && sizeOf(groups[0].covered) === 0 ? groups[0].covered : spanned;
  const range = hasOthers ? rangeOf(type, position) : own;
  const slots: Filled['slots'] = [];
  for (const { items, isRow, choice, covered } of groups) {
    const count = sizeOf(covered);
    if (isRow && items.length !== count)
      fail(choice.position, `expected ${count} elements, but this has ${items.length}`);
    for (let i = 0; i < count; i++) {
      const index = covered.left + BigInt(covered.ascending ? i : -i);
      if (!holds(range, index)) fail(choice.position, `the index ${index} is outside ${showRange(range)}`);
      const slot = Number(ascending ? index - range.left : range.left - index);
      if (slots[slot]) fail(choice.position, `the index ${index} is given twice`);
      slots[slot] = items[isRow ? i : 0];
    }
  }
  return { range, slots };
}
