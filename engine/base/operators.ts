// The one meaning of each operator. The interpreter and the constant folder call it; the simulator and the printers
// are tested against it. Every operator is total, so no result is ever X.
import { allOnes, toSigned, truncate } from './bits.ts';

/** How an operator's widths relate. */
export type Shape =
  | 'unary' // one operand as wide as the result
  | 'binary' // two operands as wide as the result
  | 'shift' // a value as wide as the result, then an unsigned amount of any width
  | 'compare' // two operands of one width; the result is one bit
  | 'extend' // one operand no wider than the result
  | 'select'; // one bit, then the value for 1 and the value for 0

interface Meaning {
  shape: Shape;
  /** `width` is the first operand's. The caller truncates the result. */
  apply(width: number, a: bigint, b: bigint, c: bigint): bigint;
}

type Apply = Meaning['apply'];
const binary = (apply: Apply): Meaning => ({ shape: 'binary', apply });
const shift = (apply: (value: bigint, amount: bigint, width: number) => bigint): Meaning => ({
  shape: 'shift',
  apply: (width, a, b) => apply(a, b < BigInt(width) ? b : BigInt(width), width),
});
const unsigned = (holds: (a: bigint, b: bigint) => boolean): Meaning => ({
  shape: 'compare',
  apply: (_, a, b) => (holds(a, b) ? 1n : 0n),
});
const signed = (holds: (a: bigint, b: bigint) => boolean): Meaning => ({
  shape: 'compare',
  apply: (width, a, b) => (holds(toSigned(a, width), toSigned(b, width)) ? 1n : 0n),
});

const MEANINGS = {
  add: binary((_, a, b) => a + b),
  sub: binary((_, a, b) => a - b),
  mul: binary((_, a, b) => a * b),
  // As in RISC-V, a division by zero gives all ones and leaves the dividend as its remainder.
  div: binary((width, a, b) => (b === 0n ? allOnes(width) : toSigned(a, width) / toSigned(b, width))),
  divu: binary((width, a, b) => (b === 0n ? allOnes(width) : a / b)),
  rem: binary((width, a, b) => (b === 0n ? a : toSigned(a, width) % toSigned(b, width))),
  remu: binary((_, a, b) => (b === 0n ? a : a % b)),
  and: binary((_, a, b) => a & b),
  or: binary((_, a, b) => a | b),
  xor: binary((_, a, b) => a ^ b),
  not: { shape: 'unary', apply: (_, a) => ~a },
  neg: { shape: 'unary', apply: (_, a) => -a },
  shl: shift((value, amount) => value << amount),
  shr: shift((value, amount) => value >> amount),
  sra: shift((value, amount, width) => toSigned(value, width) >> amount),
  eq: unsigned((a, b) => a === b),
  ne: unsigned((a, b) => a !== b),
  lt: signed((a, b) => a < b),
  le: signed((a, b) => a <= b),
  gt: signed((a, b) => a > b),
  ge: signed((a, b) => a >= b),
  ltu: unsigned((a, b) => a < b),
  leu: unsigned((a, b) => a <= b),
  gtu: unsigned((a, b) => a > b),
  geu: unsigned((a, b) => a >= b),
  zext: { shape: 'extend', apply: (_, a) => a },
  sext: { shape: 'extend', apply: (width, a) => toSigned(a, width) },
  select: { shape: 'select', apply: (_, a, b, c) => (a === 0n ? c : b) },
} satisfies Record<string, Meaning>;

export type Operator = keyof typeof MEANINGS;

export const OPERATORS = Object.keys(MEANINGS) as Operator[];
export const isOperator = (name: string): name is Operator => Object.hasOwn(MEANINGS, name);
export const shapeOf = (operator: Operator): Shape => MEANINGS[operator].shape;

/** The result, `width` bits wide, for operands of which the first is `operandWidth` bits wide. */
export function evaluate(operator: Operator, width: number, operandWidth: number, operands: readonly bigint[]): bigint {
  const meaning: Meaning = MEANINGS[operator];
  return truncate(meaning.apply(operandWidth, operands[0], operands[1], operands[2]), width);
}

/** What `evaluate` applies, for a caller that looks it up once and runs it often. The caller truncates the result. */
export const meaningOf = (operator: Operator): Apply => MEANINGS[operator].apply;

/** The result's width, for every operator but the extensions, which are told theirs. */
export function resultWidth(operator: Operator, operandWidths: readonly number[]): number {
  const shape = shapeOf(operator);
  return shape === 'compare' ? 1 : operandWidths[shape === 'select' ? 1 : 0];
}

/** Whether the widths suit the operator's shape. */
export function widthsFit(operator: Operator, width: number, operandWidths: readonly number[]): boolean {
  const [a, b, c] = operandWidths;
  const count = operandWidths.length;
  switch (shapeOf(operator)) {
    case 'unary':
      return count === 1 && a === width;
    case 'binary':
      return count === 2 && a === width && b === width;
    case 'shift':
      return count === 2 && a === width;
    case 'compare':
      return count === 2 && a === b && width === 1;
    case 'extend':
      return count === 1 && a <= width;
    case 'select':
      return count === 3 && a === 1 && b === width && c === width;
  }
}

export const isQuotient = (operator: Operator): boolean => operator === 'div' || operator === 'divu';

export const isDivision = (operator: Operator): boolean =>
  isQuotient(operator) || operator === 'rem' || operator === 'remu';
