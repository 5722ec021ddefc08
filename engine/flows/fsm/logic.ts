// Conditions and values as RTL expressions.
import type { Formula } from '../../fsm/condition.ts';
import type { Port } from '../../fsm/model.ts';
import { byPort, totalWidth } from '../../fsm/values.ts';
import { literal, operation, ref, slice } from '../../rtl/build.ts';
import type { Expression } from '../../rtl/design.ts';

const LONGEST_CHAIN = 16;

export const isConstant = (expression: Expression, value: bigint): boolean =>
  expression.kind === 'constant' && expression.value === value;

/** A long chain is halved, so that no expression is as deep as the table is long. */
function chain(operator: 'and' | 'or' | 'xor', operands: Expression[]): Expression {
  if (operands.length <= LONGEST_CHAIN) return operands.reduce((a, b) => operation(operator, a, b));
  const half = operands.length >> 1;
  return operation(operator, chain(operator, operands.slice(0, half)), chain(operator, operands.slice(half)));
}

export function anyOf(operands: Expression[], width = 1): Expression {
  if (width === 1 && operands.some((operand) => isConstant(operand, 1n))) return literal(1, 1);
  const left = operands.filter((operand) => !isConstant(operand, 0n));
  return left.length === 0 ? literal(0, width) : chain('or', left);
}

export function allOf(operands: Expression[]): Expression {
  if (operands.some((operand) => isConstant(operand, 0n))) return literal(0, 1);
  const left = operands.filter((operand) => !isConstant(operand, 1n));
  return left.length === 0 ? literal(1, 1) : chain('and', left);
}

export function negated(operand: Expression): Expression {
  if (operand.kind === 'constant') return literal(1n - operand.value, 1);
  if (operand.kind === 'operation' && operand.operator === 'eq') return operation('ne', ...operand.operands);
  return operation('not', operand);
}

/** The value where the condition holds, and zero elsewhere. */
export function gated(condition: Expression, value: Expression): Expression {
  if (value.width === 1) return allOf([condition, value]);
  return isConstant(value, 0n) || isConstant(condition, 1n)
    ? value
    : operation('select', condition, value, literal(0, value.width));
}

/** Bits that are tested side by side make one comparison. */
function patternTest(pattern: string, port: Port): Expression[] {
  return Array.from(pattern.matchAll(/[01]+/g), ({ 0: bits, index }) => {
    const tested = slice(ref(port), port.width - index - bits.length, bits.length);
    if (bits.length > 1) return operation('eq', tested, literal(BigInt(`0b${bits}`), bits.length));
    return bits === '1' ? tested : negated(tested);
  });
}

export function expressionOf(formula: Formula, inputs: Port[]): Expression {
  if (formula.kind === 'not') return negated(expressionOf(formula.operand, inputs));
  if (formula.kind === 'bits') {
    const cube = ('-'.repeat(formula.first) + formula.pattern).padEnd(totalWidth(inputs), '-');
    return allOf(byPort(cube, inputs).flatMap((pattern, at) => patternTest(pattern, inputs[at])));
  }
  const operands = formula.operands.map((operand) => expressionOf(operand, inputs));
  return formula.kind === 'and' ? allOf(operands) : formula.kind === 'or' ? anyOf(operands) : chain('xor', operands);
}
