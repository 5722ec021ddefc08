// Lowered expressions as Verilog. Operands always have the width of their context, every extension is spelled out and
// a signed result is cast back at once, so Verilog's implicit rules on width and sign never change a value.
import { toSigned } from '../../base/bits.ts';
import { present } from '../../base/diagnostics.ts';
import { type Operator, shapeOf } from '../../base/operators.ts';
import { slice } from '../build.ts';
import type { Expression } from '../design.ts';
import { selectChain } from '../print/chains.ts';
import type { Helpers } from '../print/helpers.ts';
import { bare, type Code } from '../print/layout.ts';
import type { Operation } from '../walk.ts';

type Level = 'primary' | 'unary' | 'product' | 'sum' | 'shift' | 'compare' | '&' | '|' | '^' | '&&' | '||' | 'choice';
/** A concatenation has `pieces`: its text without the braces. */
type Verilog = Code<Level> & { signed?: boolean; pieces?: string };

const INFIX: Partial<Record<Operator, [symbol: string, level: Level, signed?: boolean]>> = {
  add: ['+', 'sum'],
  sub: ['-', 'sum'],
  mul: ['*', 'product'],
  div: ['/', 'product', true],
  divu: ['/', 'product'],
  rem: ['%', 'product', true],
  remu: ['%', 'product'],
  and: ['&', '&'],
  or: ['|', '|'],
  xor: ['^', '^'],
  shl: ['<<', 'shift'],
  shr: ['>>', 'shift'],
  sra: ['>>>', 'shift', true],
  eq: ['==', 'compare'],
  ne: ['!=', 'compare'],
  lt: ['<', 'compare', true],
  le: ['<=', 'compare', true],
  gt: ['>', 'compare', true],
  ge: ['>=', 'compare', true],
  ltu: ['<', 'compare'],
  leu: ['<=', 'compare'],
  gtu: ['>', 'compare'],
  geu: ['>=', 'compare'],
};
const ON_ONE_BIT: typeof INFIX = { and: ['&&', '&&'], or: ['||', '||'] };

/** What stands bare beside an operator: only where every reader knows which binds first. */
const TIGHT: Level[] = ['primary', 'unary'];
const BARE_OPERANDS: Partial<Record<Level, Level[]>> = {
  sum: [...TIGHT, 'product'],
  compare: [...TIGHT, 'product', 'sum'],
  '&&': [...TIGHT, 'compare'],
  '||': [...TIGHT, 'compare'],
};

const primary = (text: string): Verilog => ({ text, level: 'primary' });

function joined(operands: Verilog[]): Verilog {
  const pieces = operands.map((operand) => operand.pieces ?? operand.text).join(', ');
  return { ...primary(`{${pieces}}`), pieces };
}

export function literalText(value: bigint, width: number): string {
  if (width === 1) return `1'b${value}`;
  return value < 1024n ? `${width}'d${value}` : `${width}'h${value.toString(16)}`;
}

export const expressionText = (expression: Expression, helpers: Helpers): string => unsigned(expression, helpers).text;

/** A shift amount or an address, where a constant needs no width. */
export const countText = (count: Expression, helpers: Helpers): string => countCode(count, helpers).text;

/** The right side of an assignment, in pieces that may each take a line. Its sign cannot matter there. */
export function valuePieces(expression: Expression, helpers: Helpers): string[] {
  const { choices, otherwise } = selectChain(expression);
  if (choices.length === 0) return [code(expression, helpers).text];
  const inner = (operand: Expression): string => {
    const { text, level } = unsigned(operand, helpers);
    return level === 'choice' ? `(${text})` : text;
  };
  return [...choices.map(({ condition, value }) => `${inner(condition)} ? ${inner(value)} :`), inner(otherwise)];
}

function countCode(count: Expression, helpers: Helpers): Verilog {
  return count.kind === 'constant' ? primary(`${count.value}`) : unsigned(count, helpers);
}

function unsigned(expression: Expression, helpers: Helpers): Verilog {
  const printed = code(expression, helpers);
  return printed.signed ? primary(`$unsigned(${printed.text})`) : printed;
}

function signed(expression: Expression, helpers: Helpers): Verilog {
  if (expression.kind === 'constant') {
    const { width } = expression;
    const value = toSigned(expression.value, width);
    if (value >= 0n && value < 1024n) return primary(`${width}'sd${value}`);
    if (value < 0n && value > -1024n && -value !== expression.value) {
      return { text: `-${width}'sd${-value}`, level: 'unary' };
    }
  }
  return primary(`$signed(${code(expression, helpers).text})`);
}

function code(expression: Expression, helpers: Helpers): Verilog {
  switch (expression.kind) {
    case 'constant':
      return primary(literalText(expression.value, expression.width));
    case 'name':
      return primary(expression.name);
    case 'slice': {
      const { operand, low, width } = expression;
      return primary(`${expressionText(operand, helpers)}[${width === 1 ? low : `${low + width - 1}:${low}`}]`);
    }
    case 'concat':
      return joined(expression.operands.map((operand) => unsigned(operand, helpers)));
    case 'read':
      return primary(`${expression.memory}[${countText(expression.address, helpers)}]`);
    case 'operation':
      return operationCode(expression, helpers);
  }
}

function operationCode(node: Operation, helpers: Helpers): Verilog {
  const { operator, operands, width } = node;
  const [first] = operands;
  const added = width - first.width;
  switch (operator) {
    case 'select':
      return { text: valuePieces(node, helpers).join(' '), level: 'choice' };
    case 'not':
    case 'neg': {
      const symbol = operator === 'neg' ? '-' : width === 1 ? '!' : '~';
      return { text: symbol + bare(unsigned(first, helpers), ['primary']), level: 'unary' };
    }
    case 'zext':
      return joined([primary(literalText(0n, added)), unsigned(first, helpers)]);
    case 'sext': {
      if (first.width === 1) return primary(`{${width}{${expressionText(first, helpers)}}}`);
      const value = helpers.plain(first);
      const sign = expressionText(slice(value, value.width - 1, 1), helpers);
      return joined([primary(added === 1 ? sign : `{${added}{${sign}}}`), unsigned(value, helpers)]);
    }
    default:
      return infixCode(node, helpers);
  }
}

const isSignExtension = (operand: Expression): boolean => operand.kind === 'operation' && operand.operator === 'sext';

function infixCode({ operator, operands, width }: Operation, helpers: Helpers): Verilog {
  const entry = (width === 1 ? ON_ONE_BIT[operator] : undefined) ?? INFIX[operator];
  const [symbol, level, hasSign] = present(entry, `the symbol for ${operator}`);
  // Either way gives the same bits, but synthesis tools see only in a signed product that its high rows are copies.
  const isSigned = hasSign || (operator === 'mul' && operands.some(isSignExtension));
  const cast = isSigned ? signed : unsigned;
  const tight = BARE_OPERANDS[level] ?? TIGHT;
  const chains = level !== 'compare' && level !== 'shift';
  const left = bare(cast(operands[0], helpers), chains ? [...tight, level] : tight);
  const right = bare((shapeOf(operator) === 'shift' ? countCode : cast)(operands[1], helpers), tight);
  return { text: `${left} ${symbol} ${right}`, level, signed: isSigned && level !== 'compare' };
}
