// The types of VHDL values, and what std_logic_1164 and numeric_std do with them.
import { toSigned, truncate } from '../../base/bits.ts';
import { type Operator, shapeOf } from '../../base/operators.ts';
import { concat, literal, operation, resize, slice } from '../build.ts';
import type { Expression } from '../design.ts';
import type { Draft } from '../read/draft.ts';
import { refuse, type Token } from '../read/tokens.ts';
import type { BitsType } from './language.ts';

/** A `string` is a vector that takes its type from its surroundings; a `natural` comes from `to_integer`. */
export type Bits = { type: BitsType | 'string' | 'boolean' | 'natural'; bits: Expression };
export type Value = Bits | { type: 'integer'; value: bigint } | { type: 'others'; bit: Expression };

/** Each symbol's operator, and its operator on signed operands if that differs. */
const OPERATORS: Record<string, [Operator, Operator?]> = {
  ...{ and: ['and'], or: ['or'], xor: ['xor'], '+': ['add'], '-': ['sub'], '*': ['mul'] },
  ...{ '/': ['divu', 'div'], rem: ['remu', 'rem'], '=': ['eq'], '/=': ['ne'] },
  ...{ '<': ['ltu', 'lt'], '<=': ['leu', 'le'], '>': ['gtu', 'gt'], '>=': ['geu', 'ge'] },
};

export const isNumeric = (value: Value): value is Bits & { type: 'unsigned' | 'signed' } =>
  value.type === 'unsigned' || value.type === 'signed';
export const isVector = (type: Value['type']): boolean => ['std_logic_vector', 'unsigned', 'signed'].includes(type);

const describe = ({ type }: Value): string => (type === 'others' ? 'an aggregate' : `a value of type ${type}`);

export function mismatch(at: Token, ...values: Value[]): never {
  refuse(at, `'${at.spelling}' is not known on ${values.map(describe).join(' and ')}`);
}

/** The value where the type is required. */
export function typed(at: Token, value: Value, type: Bits['type']): Expression {
  if ('bits' in value && (value.type === type || (value.type === 'string' && isVector(type)))) return value.bits;
  refuse(at, `it expects a value of type ${type}, not ${describe(value)}`);
}

/** The value where a target gives both type and width. */
export function fitted(at: Token, value: Value, type: BitsType, width: number): Expression {
  if (value.type === 'others' && isVector(type)) {
    return value.bit.kind === 'constant' ? literal(-value.bit.value, width) : resize(value.bit, width, true);
  }
  const bits = typed(at, value, type);
  if (bits.width !== width) refuse(at, `it expects ${width} bits, not ${bits.width}`);
  return bits;
}

export function join(at: Token, left: Value, right: Value): Value {
  const vectors = [left, right].filter(({ type }) => type !== 'std_logic' && type !== 'string');
  if (
    !('bits' in left && 'bits' in right) ||
    !vectors.every(({ type }) => isVector(type) && type === vectors[0].type)
  ) {
    mismatch(at, left, right);
  }
  const pieces = left.bits.kind === 'concat' ? left.bits.operands : [left.bits];
  const type = [left, right].find((value) => isVector(value.type))?.type ?? 'string';
  return { type, bits: concat([...pieces, right.bits]) };
}

export function applyInfix(draft: Draft, at: Token, left: Value, right: Value): Value {
  const [plain, bySign = plain] = OPERATORS[at.text];
  const isLogic = ['and', 'or', 'xor'].includes(plain);
  const isComparison = shapeOf(plain) === 'compare';
  const numeric = [left, right].find(isNumeric);
  if (isLogic || !numeric) {
    const model = left.type === 'string' ? right : left;
    if (!('bits' in model) || model.type === 'natural' || !(isLogic || isComparison)) mismatch(at, left, right);
    const [a, b] = [typed(at, left, model.type), typed(at, right, model.type)];
    if (a.width !== b.width) refuse(at, `the operands of '${at.spelling}' differ in width`);
    return { type: isLogic ? model.type : 'boolean', bits: draft.operate(at, plain, a, b) };
  }
  const signed = numeric.type === 'signed';
  const [a, b] = [left, right].map((value) => numericOperand(at, value, numeric));
  const width = plain === 'mul' ? a.width + b.width : Math.max(a.width, b.width);
  const bits = draft.operate(at, signed ? bySign : plain, resize(a, width, signed), resize(b, width, signed));
  if (plain !== bySign && !isComparison && a.width !== b.width) refuse(at, 'dividend and divisor differ in width');
  return { type: isComparison ? 'boolean' : numeric.type, bits };
}

/** An integer takes the other operand's width. */
function numericOperand(at: Token, value: Value, { type, bits: { width } }: Bits): Expression {
  if (value.type !== 'integer') return typed(at, value, type);
  const kept = (type === 'signed' ? toSigned : truncate)(value.value, width);
  if (kept !== value.value) refuse(at, `${value.value} does not fit in ${width} ${type} bits`);
  return literal(kept, width);
}

/** numeric_std's `resize`, which keeps the sign bit of a signed value that it cuts. */
export function resized({ type, bits }: Bits, width: number): Expression {
  if (width >= bits.width) return resize(bits, width, type === 'signed');
  if (type === 'signed') {
    return concat([slice(bits, bits.width - 1, 1), ...(width > 1 ? [slice(bits, 0, width - 1)] : [])]);
  }
  if (bits.kind !== 'operation' || bits.operator !== 'mul') return slice(bits, 0, width);
  // A product's low bits need only those of its factors, and narrow values simulate faster.
  const narrowed = (factor: Expression): Expression =>
    resize(factor.kind === 'operation' && factor.operator === 'zext' ? factor.operands[0] : factor, width);
  return operation('mul', ...bits.operands.map(narrowed));
}
