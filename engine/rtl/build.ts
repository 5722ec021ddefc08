// Short ways to write RTL expressions and statements.
import { sliceBits, truncate } from '../base/bits.ts';
import { type Operator, resultWidth } from '../base/operators.ts';
import type { Expression, Statement } from './design.ts';

export const literal = (value: bigint | number, width: number): Expression => ({
  kind: 'constant',
  value: truncate(BigInt(value), width),
  width,
});

export const ref = ({ name, width }: { name: string; width: number }): Expression => ({ kind: 'name', name, width });

/** Any operator but the extensions; `resize` makes those. */
export function operation(operator: Operator, ...operands: Expression[]): Expression {
  const widths = operands.map((operand) => operand.width);
  return { kind: 'operation', operator, operands, width: resultWidth(operator, widths) };
}

export function slice(operand: Expression, low: number, width: number): Expression {
  if (low === 0 && width === operand.width) return operand;
  if (operand.kind === 'constant') return literal(sliceBits(operand.value, low, width), width);
  if (operand.kind === 'slice') return slice(operand.operand, operand.low + low, width);
  return { kind: 'slice', operand, low, width };
}

/** The first operand gives the highest bits. */
export function concat(operands: Expression[]): Expression {
  if (operands.length === 1) return operands[0];
  return { kind: 'concat', operands, width: operands.reduce((sum, operand) => sum + operand.width, 0) };
}

/** Cuts or extends the operand to the width. */
export function resize(operand: Expression, width: number, signed = false): Expression {
  if (width <= operand.width) return slice(operand, 0, width);
  if (operand.kind === 'constant' && !signed) return literal(operand.value, width);
  return { kind: 'operation', operator: signed ? 'sext' : 'zext', operands: [operand], width };
}

export function assign(target: string, value: Expression): { kind: 'assign'; target: string; value: Expression } {
  return { kind: 'assign', target, value };
}

export function when(condition: Expression, ifTrue: Statement[], ifFalse: Statement[] = []): Statement {
  return { kind: 'if', condition, ifTrue, ifFalse };
}
