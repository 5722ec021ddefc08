// Lowered expressions as VHDL. Signals are std_logic or std_logic_vector, and arithmetic goes through numeric_std.
// VHDL-2008 has no choice or comparison that gives bits inside an expression, so those are given a signal.
import { allOnes, toBinary, toSigned } from '../../base/bits.ts';
import { present } from '../../base/diagnostics.ts';
import { type Operator, shapeOf } from '../../base/operators.ts';
import { literal } from '../build.ts';
import type { Expression } from '../design.ts';
import { selectChain } from '../print/chains.ts';
import { type Helpers, isPlain } from '../print/helpers.ts';
import { bare, type Code } from '../print/layout.ts';
import type { Operation } from '../walk.ts';
import { type BitsType, WIDEST_INTEGER } from './language.ts';

type Level = 'primary' | 'not' | 'product' | 'sum' | 'concat' | 'compare' | 'and' | 'or' | 'xor';

/** `loose` code, such as a literal, takes its type from its surroundings. */
type Vhdl = Code<Level> & { loose?: boolean };

export interface Context {
  helpers: Helpers;
  /** The names that are of type std_logic, apart from helpers. */
  scalars: Set<string>;
}

const SYMBOLS: Partial<Record<Operator, string>> = {
  ...{ add: '+', sub: '-', mul: '*', div: '/', divu: '/', rem: 'rem', remu: 'rem', eq: '=', ne: '/=' },
  ...{ lt: '<', le: '<=', gt: '>', ge: '>=', ltu: '<', leu: '<=', gtu: '>', geu: '>=' },
};
const SIGNED: Operator[] = ['div', 'rem', 'sra', 'sext', 'lt', 'le', 'gt', 'ge'];
const ARITHMETIC: Level[] = ['primary', 'product', 'sum'];
const LARGEST_INTEGER = allOnes(WIDEST_INTEGER);
/** Up to this width, constants are written bit by bit. */
const WIDEST_BINARY = 8;

const primary = (text: string, loose = false): Vhdl => ({ text, level: 'primary', loose });
const isLogic = (operator: Operator): operator is 'and' | 'or' | 'xor' => ['and', 'or', 'xor'].includes(operator);

export const typeOfName = (name: string, { scalars, helpers }: Context): BitsType =>
  scalars.has(name) || helpers.signals.get(name)?.scalar ? 'std_logic' : 'std_logic_vector';

export function literalText(value: bigint, width: number, type: BitsType): string {
  if (type === 'std_logic') return `'${value}'`;
  if (width <= WIDEST_BINARY) return `"${toBinary(value, width)}"`;
  const digits = value.toString(16).toUpperCase();
  return width % 4 === 0 && width <= 32 ? `x"${digits.padStart(width / 4, '0')}"` : `${width}x"${digits}"`;
}

/** A constant where the target gives its width. */
export const wholeLiteralText = (value: bigint, width: number, type: BitsType): string =>
  value === 0n && width > WIDEST_BINARY ? "(others => '0')" : literalText(value, width, type);

export const expressionText = (expression: Expression, type: BitsType, context: Context): string =>
  typed(expression, type, context).text;

export const conditionText = (expression: Expression, context: Context): string => condition(expression, context).text;

/** A shift amount or an address, as an integer. */
export const countText = (count: Expression, context: Context): string =>
  count.kind === 'constant' ? `${count.value}` : `to_integer(${firm(count, 'unsigned', context).text})`;

/** The right side of an assignment, in pieces that may each take a line. */
export function valuePieces(expression: Expression, type: BitsType, context: Context): string[] {
  const chain = selectChain(expression);
  if (isTest(chain.otherwise)) {
    chain.choices.push({ condition: chain.otherwise, value: literal(1, 1) });
    chain.otherwise = literal(0, 1);
  }
  const whole = (value: Expression): string =>
    value.kind === 'constant' ? wholeLiteralText(value.value, value.width, type) : expressionText(value, type, context);
  const choices = chain.choices.map(
    (each) => `${whole(each.value)} when ${conditionText(each.condition, context)} else`,
  );
  return [...choices, whole(chain.otherwise)];
}

/** Whether it is a comparison, or logic on one. */
function isTest(expression: Expression): boolean {
  if (expression.kind !== 'operation' || expression.width !== 1) return false;
  const { operator, operands } = expression;
  return shapeOf(operator) === 'compare' || ((isLogic(operator) || operator === 'not') && operands.some(isTest));
}

function condition(expression: Expression, context: Context): Vhdl {
  const bitIs = (bit: Expression, value: number): Vhdl => ({
    text: `${bare(firm(bit, 'std_logic', context), ['primary'])} = '${value}'`,
    level: 'compare',
  });
  if (expression.kind === 'constant') return primary(`${expression.value === 1n}`);
  if (expression.kind !== 'operation') return bitIs(expression, 1);
  const { operator, operands } = expression;
  if (shapeOf(operator) === 'compare') return comparison(expression, context);
  if (operator === 'not' && isPlain(operands[0])) return bitIs(operands[0], 0);
  if (operator !== 'not' && !isLogic(operator)) return bitIs(expression, 1);
  return logic(
    operator,
    operands.map((operand) => condition(operand, context)),
  );
}

function logic(operator: 'not' | 'and' | 'or' | 'xor', [left, right]: Vhdl[]): Vhdl {
  if (operator === 'not') return { text: `not ${bare(left, ['primary'])}`, level: 'not', loose: left.loose };
  const tight: Level[] = ['primary', 'not', 'compare'];
  const text = `${bare(left, [...tight, operator])} ${operator} ${bare(right, tight)}`;
  return { text, level: operator, loose: left.loose && right.loose };
}

function comparison(node: Operation, context: Context): Vhdl {
  const { operator, operands } = node;
  const isEquality = operator === 'eq' || operator === 'ne';
  const { width } = operands[0];
  const isNumeric = (operand: Expression): boolean =>
    operand.kind === 'operation' || (operand.kind === 'constant' && width > WIDEST_BINARY);
  let type = numericType(operator);
  if (isEquality && width === 1) type = 'std_logic';
  else if (isEquality && !operands.some(isNumeric)) type = 'std_logic_vector';
  const [left, right] = operandPair(node, type, context).map((operand) => bare(operand, ARITHMETIC));
  return { text: `${left} ${SYMBOLS[operator]} ${right}`, level: 'compare' };
}

const numericType = (operator: Operator): BitsType => (SIGNED.includes(operator) ? 'signed' : 'unsigned');

/** The left operand fixes the type; a constant on the right is an integer where numeric_std takes one. */
function operandPair({ operands: [left, right] }: Operation, type: BitsType, context: Context): Vhdl[] {
  const first = firm(left, type, context);
  if (right.kind !== 'constant') return [first, firm(right, type, context)];
  const value = type === 'signed' ? toSigned(right.value, right.width) : right.value;
  const isInteger = (type === 'signed' || type === 'unsigned') && value <= LARGEST_INTEGER && -value <= LARGEST_INTEGER;
  return [first, isInteger ? { text: `${value}`, level: value < 0n ? 'sum' : 'primary' } : typed(right, type, context)];
}

/** Code whose type is clear without its surroundings. */
function firm(expression: Expression, type: BitsType, context: Context): Vhdl {
  const code = typed(expression, type, context);
  if (!code.loose) return code;
  const isAggregate = code.level === 'primary' && code.text.startsWith('(');
  return primary(`${type}'${isAggregate ? code.text : `(${code.text})`}`);
}

function convert(code: Vhdl, from: BitsType, to: BitsType): Vhdl {
  if (from === to) return code;
  if (from === 'std_logic') return primary(`(0 => ${code.text})`, true);
  return primary(to === 'std_logic' ? `${code.text}(0)` : `${to}(${code.text})`);
}

function typed(expression: Expression, type: BitsType, context: Context): Vhdl {
  switch (expression.kind) {
    case 'constant':
      return primary(literalText(expression.value, expression.width, type), true);
    case 'name':
      return convert(primary(expression.name), typeOfName(expression.name, context), type);
    case 'slice': {
      const { operand, low, width } = expression;
      const name = expressionText(operand, 'std_logic_vector', context);
      if (type === 'std_logic') return primary(`${name}(${low})`);
      return convert(primary(`${name}(${low + width - 1} downto ${low})`), 'std_logic_vector', type);
    }
    case 'concat': {
      const pieces = expression.operands.map((piece) => typed(piece, piece.width === 1 ? 'std_logic' : type, context));
      return { text: pieces.map((piece) => bare(piece, ['primary'])).join(' & '), level: 'concat', loose: true };
    }
    case 'read':
      return convert(
        primary(`${expression.memory}(${countText(expression.address, context)})`),
        'std_logic_vector',
        type,
      );
    case 'operation':
      return typedOperation(expression, type, context);
  }
}

function typedOperation(node: Operation, type: BitsType, context: Context): Vhdl {
  const { operator, operands } = node;
  if (operator === 'select' || shapeOf(operator) === 'compare')
    return typed(context.helpers.named(node), type, context);
  if (operator === 'not' || isLogic(operator)) {
    return logic(
      operator,
      operands.map((operand) => typed(operand, type, context)),
    );
  }
  // Only a name can be indexed to make a bit of a vector.
  if (type === 'std_logic') return typed(context.helpers.named(node, undefined, false), type, context);
  return convert(arithmetic(node, context), numericType(operator), type);
}

function arithmetic(node: Operation, context: Context): Vhdl {
  const { operator, operands, width } = node;
  const type = numericType(operator);
  const first = (): Vhdl => firm(operands[0], type, context);
  if (operator === 'neg') return { text: `0 - ${bare(first(), ['primary'])}`, level: 'sum' };
  if (shapeOf(operator) === 'extend') return primary(`resize(${first().text}, ${width})`);
  if (shapeOf(operator) === 'shift') {
    const name = operator === 'shl' ? 'shift_left' : 'shift_right';
    return primary(`${name}(${first().text}, ${countText(operands[1], context)})`);
  }
  const [left, right] = operandPair(node, type, context);
  const symbol = present(SYMBOLS[operator], `the symbol for ${operator}`);
  if (operator === 'add' || operator === 'sub') {
    return { text: `${bare(left, ARITHMETIC)} ${symbol} ${bare(right, ['primary', 'product'])}`, level: 'sum' };
  }
  const text = `${bare(left, ['primary'])} ${symbol} ${bare(right, ['primary'])}`;
  return operator === 'mul' ? primary(`resize(${text}, ${width})`) : { text, level: 'product' };
}
