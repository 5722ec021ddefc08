// Conditions. `and`, `or` and `not` become branches, which need no unit in a datapath and stop early as VHDL's do.
import { fail } from '../../base/diagnostics.ts';
import { callOperator } from './calls.ts';
import type { Context, Value } from './context.ts';
import { evaluate } from './expressions.ts';
import { lookUp } from './scope.ts';
import type { Expression, ExpressionOf } from './syntax/tree.ts';
import { BOOLEAN, isTruth, STD_LOGIC, sharedType } from './types.ts';
import { flag } from './values.ts';

export function branchOn(context: Context, condition: Expression, ifTrue: number, ifFalse: number): void {
  const { code, scope } = context;
  const operator = 'operator' in condition && !lookUp(scope, `"${condition.operator}"`) ? condition.operator : '';
  if (condition.kind === 'unary' && operator === 'not') {
    branchOn(context, condition.operand, ifFalse, ifTrue);
  } else if (condition.kind === 'binary' && (operator === 'and' || operator === 'or')) {
    const [last, ...others] = operandsOf(condition);
    for (const operand of others.toReversed()) {
      const undecided = code.addBlock();
      if (operator === 'and') branchOn(context, operand, undecided, ifFalse);
      else branchOn(context, operand, ifTrue, undecided);
      code.block = undecided;
      if (!code.reachable) return;
    }
    branchOn(context, last, ifTrue, ifFalse);
  } else {
    const given = evaluate(context, condition);
    code.at(condition.position);
    const { type, bits } = isTruth(given.type) ? given : (callOperator(context, '??', [given]) ?? given);
    if (!isTruth(type))
      fail(condition.position, `a condition must be a boolean or a bit, but this is ${type.base.name}`);
    code.branch(bits, ifTrue, ifFalse);
  }
}

/** The operands of a chain of one operator, the last first. */
function operandsOf(chain: ExpressionOf<'binary'>): Expression[] {
  const operands: Expression[] = [];
  let rest: Expression = chain;
  for (; rest.kind === 'binary' && rest.operator === chain.operator; rest = rest.left) operands.push(rest.right);
  return [...operands, rest];
}

/**
 * `and`, `or`, `nand` or `nor` as a value. The right operand is skipped when the left decides, but only if running it
 * could be noticed, as in `i < 8 and a(i) = '1'`; otherwise this is one gate.
 */
export function shortCircuit(
  context: Context,
  node: ExpressionOf<'binary'>,
  left: Value,
  gate: (right: Value) => Value,
): Value {
  const { code, scope } = context;
  const { operator } = node;
  const deciding = operator.endsWith('or');
  const decided = flag(deciding !== (operator[0] === 'n'));
  const stops = left.type.base !== STD_LOGIC.base && !left.type.base.adopts && !lookUp(scope, `"${operator}"`);
  if (!stops) return gate(evaluate(context, node.right));
  const isBoolean = left.type.base === BOOLEAN.base;
  if (isBoolean && left.bits.kind === 'constant' && (left.bits.value === 1n) === deciding)
    return { type: left.type, bits: decided };
  const [before, effects] = [code.block, code.effects];
  const start = code.proceed();
  const right = evaluate(context, node.right);
  if (code.effects === effects || !sharedType(left.type, right.type)) return gate(right);
  const result = code.at(node.position).temporary('condition', 1);
  const [skip, after] = [code.addBlock(), code.addBlock()];
  code.set(result, operator[0] === 'n' ? code.operation('not', right.bits) : right.bits);
  code.jump(after);
  code.block = before;
  code.branch(left.bits, deciding ? skip : start, deciding ? start : skip);
  code.block = skip;
  code.set(result, decided);
  code.proceed(after);
  return { type: left.type, bits: code.get(result) };
}
