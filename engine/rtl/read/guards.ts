// Takes a module that was read from an HDL, and refuses it unless each division and memory access is sure to be
// defined. The IR gives a value where the HDL gives X or stops, so only then do the two mean the same.
import { present } from '../../base/diagnostics.ts';
import type { Expression, Statement } from '../design.ts';
import { expressionKey, expressionsOf, itemExpressions, operandsOf } from '../walk.ts';
import type { Draft } from './draft.ts';
import { refuse } from './tokens.ts';

/** A condition that is known to hold, or to fail, and the facts around it. */
interface Fact {
  condition: Expression;
  holds: boolean;
  outer?: Fact;
}

export function checkGuards(draft: Draft): void {
  if (draft.partial.size === 0) return;
  const depths = new Map(draft.module.memories.map(({ name, depth }) => [name, BigInt(depth)]));
  const check = (node: Expression | Statement, facts?: Fact): void => {
    const at = draft.partial.get(node);
    if (!at) return;
    if (node.kind === 'operation' && !isNonzero(node.operands[1], facts)) {
      refuse(at, 'the divisor may be zero, and the result would then be unknown');
    }
    if (node.kind !== 'read' && node.kind !== 'write') return;
    if (!isBelow(node.address, present(depths.get(node.memory), node.memory), facts)) {
      refuse(at, `the address may lie past the end of '${node.memory}'`);
    }
  };
  const visit = (node: Expression, outer?: Fact): void => {
    check(node, outer);
    const operands = operandsOf(node);
    const chooses = node.kind === 'operation' && node.operator === 'select';
    for (const [i, operand] of operands.entries()) {
      visit(operand, chooses && i > 0 ? { condition: operands[0], holds: i === 1, outer } : outer);
    }
  };
  const visitBody = (body: Statement[], outer?: Fact): void => {
    for (const statement of body) {
      check(statement, outer);
      for (const expression of expressionsOf(statement)) visit(expression, outer);
      if (statement.kind === 'if') {
        visitBody(statement.ifTrue, { condition: statement.condition, holds: true, outer });
        visitBody(statement.ifFalse, { condition: statement.condition, holds: false, outer });
      } else if (statement.kind === 'case') {
        visitBody([...statement.arms.flatMap((arm) => arm.body), ...statement.otherwise], outer);
      }
    }
  };
  for (const item of draft.module.items) {
    if ('body' in item) visitBody(item.body);
    else for (const expression of itemExpressions(item)) visit(expression);
  }
}

function withoutLeadingZeros(expression: Expression): Expression {
  if (expression.kind === 'operation' && expression.operator === 'zext') {
    return withoutLeadingZeros(expression.operands[0]);
  }
  if (expression.kind !== 'concat' || expression.operands.length !== 2) return expression;
  const [high, low] = expression.operands;
  return high.kind === 'constant' && high.value === 0n ? withoutLeadingZeros(low) : expression;
}

/** Whether some fact compares a value with a constant in a way that `proves` accepts. */
function someFact(
  facts: Fact | undefined,
  proves: (operator: string, holds: boolean, value: Expression, limit: bigint) => boolean,
): boolean {
  for (let fact = facts; fact; fact = fact.outer) {
    if (fact.condition.kind !== 'operation') continue;
    const { operator, operands } = fact.condition;
    if (operands[1]?.kind !== 'constant') continue;
    if (proves(operator, fact.holds, withoutLeadingZeros(operands[0]), operands[1].value)) return true;
  }
  return false;
}

function isNonzero(divisor: Expression, facts?: Fact): boolean {
  if (divisor.kind === 'constant') return divisor.value !== 0n;
  const key = expressionKey(withoutLeadingZeros(divisor));
  return someFact(
    facts,
    (operator, holds, value, limit) =>
      operator === (holds ? 'ne' : 'eq') && limit === 0n && expressionKey(value) === key,
  );
}

function isBelow(address: Expression, depth: bigint, facts?: Fact): boolean {
  const index = withoutLeadingZeros(address);
  if (index.kind === 'constant') return index.value < depth;
  if (1n << BigInt(index.width) <= depth) return true;
  return someFact(
    facts,
    (operator, holds, value, limit) =>
      operator === (holds ? 'ltu' : 'geu') && limit <= depth && isLowPartOf(index, value),
  );
}

function isLowPartOf(part: Expression, whole: Expression): boolean {
  const start = (bits: Expression): string =>
    bits.kind === 'slice' ? `${bits.low} ${expressionKey(bits.operand)}` : `0 ${expressionKey(bits)}`;
  return part.width <= whole.width && start(part) === start(whole);
}
