// Turns RTL expressions into JavaScript. Every piece of code gives a value held as runtime.ts says, and can stand as an
// operand without further brackets. Only numbers and fixed words enter the code, never a name from the design.
import { allOnes } from '../../base/bits.ts';
import { present } from '../../base/diagnostics.ts';
import { type Operator, shapeOf } from '../../base/operators.ts';
import type { Expression } from '../design.ts';
import type { Net, Scope } from './flatten.ts';
import type { Functions } from './functions.ts';
import { hold, isWide, WORD } from './runtime.ts';

export interface Code {
  text: string;
  width: number;
}

/** The arithmetic and the comparisons that JavaScript has a sign for. */
const SIGNS: Partial<Record<Operator, string>> = {
  add: '+',
  sub: '-',
  mul: '*',
  and: '&',
  or: '|',
  xor: '^',
  not: '~',
  neg: '-',
  eq: '===',
  ne: '!==',
  lt: '<',
  le: '<=',
  gt: '>',
  ge: '>=',
  ltu: '<',
  leu: '<=',
  gtu: '>',
  geu: '>=',
};
const SIGNED: ReadonlySet<Operator> = new Set(['lt', 'le', 'gt', 'ge', 'div', 'rem', 'sra', 'sext']);

/** Gives the code that reads a net. */
export type NetCode = (net: Net) => string;

export const slotCode: NetCode = ({ index, width }) => `${isWide(width) ? 'wide' : 'narrow'}[${index}]`;

export const storeCode = (scope: Scope, memory: string): string =>
  `store${present(scope.memories.get(memory), `memory ${memory}`)}`;

function constantCode(value: bigint, width: number): string {
  const held = hold(value, width);
  if (typeof held === 'bigint') return `0x${held.toString(16)}n`;
  return held < 0 ? `(${held})` : `${held}`;
}

function cut(text: string, width: number): string {
  if (isWide(width)) return `BigInt.asUintN(${width},${text})`;
  return width === WORD ? `((${text})|0)` : `((${text})&${allOnes(width)})`;
}

function signed({ text, width }: Code): string {
  if (isWide(width)) return `BigInt.asIntN(${width},${text})`;
  return width === WORD ? text : `(${text}<<${WORD - width}>>${WORD - width})`;
}

const unsigned = ({ text, width }: Code): string => (width === WORD ? `(${text}>>>0)` : text);
const asBigint = (text: string, width: number): string => (isWide(width) ? text : `BigInt(${text})`);

/** An address or a shift amount, as a number. One that is too large to be exact is past every depth and width. */
export const countCode = (code: Code): string => (isWide(code.width) ? `Number(${code.text})` : unsigned(code));

export function expressionCode(expression: Expression, scope: Scope, functions: Functions, netCode: NetCode): Code {
  const codeOf = (inner: Expression): Code => expressionCode(inner, scope, functions, netCode);
  const { width } = expression;
  const code = (text: string): Code => ({ text: functions.value(text), width });
  switch (expression.kind) {
    case 'constant':
      return code(constantCode(expression.value, width));
    case 'name': {
      const net = scope.nets.get(expression.name);
      if (net) return code(netCode(net));
      return code(constantCode(present(scope.constants.get(expression.name), `signal ${expression.name}`), width));
    }
    case 'read':
      return code(`${storeCode(scope, expression.memory)}.read(${countCode(codeOf(expression.address))})`);
    case 'slice':
      return code(sliceCode(codeOf(expression.operand), expression.low, width));
    case 'concat':
      return code(concatCode(expression.operands.map(codeOf)).text);
    case 'operation':
      return code(operationCode(expression.operator, expression.operands.map(codeOf), width));
  }
}

function sliceCode({ text, width: from }: Code, low: number, width: number): string {
  const shifted = low === 0 ? text : `${text}>>${low}${isWide(from) ? 'n' : ''}`;
  if (isWide(width) || !isWide(from)) return cut(shifted, width);
  return `(Number(BigInt.asUintN(${width},${shifted}))|0)`;
}

/** Joins halves, so that small parts meet as numbers before any becomes a bigint. */
function concatCode(parts: Code[]): Code {
  if (parts.length === 1) return parts[0];
  const high = concatCode(parts.slice(0, parts.length >> 1));
  const low = concatCode(parts.slice(parts.length >> 1));
  const width = high.width + low.width;
  if (!isWide(width)) return { text: `(${high.text}<<${low.width}|${low.text})`, width };
  const [highText, lowText] = [high, low].map((part) => asBigint(unsigned(part), part.width));
  return { text: `(${highText}<<${low.width}n|${lowText})`, width };
}

function operationCode(operator: Operator, operands: Code[], width: number): string {
  const [a, b, c] = operands;
  const numeric = SIGNED.has(operator) ? signed : unsigned;
  const sign = SIGNS[operator];
  switch (shapeOf(operator)) {
    case 'select':
      return `(${a.text}?${b.text}:${c.text})`;
    case 'compare':
      return `(${numeric(a)}${sign}${numeric(b)}?1:0)`;
    case 'extend':
      return cut(isWide(width) ? asBigint(numeric(a), a.width) : numeric(a), width);
    case 'unary':
      return cut(`${sign}${a.text}`, width);
    case 'shift': {
      if (!isWide(width)) return cut(`${operator}(${numeric(a)},${countCode(b)})`, width);
      return cut(`${numeric(a)}${operator === 'shl' ? '<<' : '>>'}BigInt(Math.min(${countCode(b)},${width}))`, width);
    }
    case 'binary': {
      // The product of two numbers can lose its low bits.
      if (operator === 'mul' && !isWide(width)) return cut(`Math.imul(${a.text},${b.text})`, width);
      // The second bit may not have been computed yet, and need not be.
      if (width === 1 && (operator === 'and' || operator === 'or')) return `(${a.text}${sign}${sign}${b.text})`;
      if (sign) return cut(`${a.text}${sign}${b.text}`, width);
      if (isWide(width)) return `evaluate('${operator}',${width},${width},[${a.text},${b.text}])`;
      const helper = operator === 'div' || operator === 'divu' ? 'divide' : 'remainder';
      return cut(`${helper}(${numeric(a)},${numeric(b)})`, width);
    }
  }
}
