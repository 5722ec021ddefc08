// The clock and the reset of the source. The hardware has its own, so here an edge only marks the end of a wait, and
// what the source does while rst is high is done once at the start.
import { fail, type Position } from '../../base/diagnostics.ts';
import { branchOn } from './conditions.ts';
import type { Context, Place, Value } from './context.ts';
import { storagesUsed } from './mentions.ts';
import { lookUp } from './scope.ts';
import { lowerStatements } from './statements.ts';
import {
  type Expression,
  type ExpressionOf,
  isKind,
  nodesIn,
  type Statement,
  type StatementOf,
} from './syntax/tree.ts';
import { flag, truth } from './values.ts';

export function edgeOf({ pass, edge }: Context, place: Place, position: Position): Value {
  const { storage, name } = place;
  const other = pass.edgesOf && pass.edgesOf.storage !== storage ? pass.edgesOf.name : undefined;
  if (other || !(storage.kind === 'clock' || (storage.kind === 'input' && storage.port.scalar))) {
    const why = other ? `${other} is the clock already` : 'only a one-bit input can be the clock';
    fail(position, `an edge of ${name} cannot be built, since ${why}: wait until it is '0', then until it is '1'`);
  }
  pass.edgesOf = place;
  pass.edgeTests++;
  return truth(flag(edge));
}

/** `clk = '1'` stands for an edge, with `'event` or without. */
export function clockLevel(
  context: Context,
  { operator, left, right, position }: ExpressionOf<'binary'>,
): Value | undefined {
  const meaning =
    operator === '=' && left.kind === 'name' && right.kind === 'character'
      ? lookUp(context.scope, left.key)
      : undefined;
  return meaning?.kind === 'place' && meaning.place.storage.kind === 'clock'
    ? edgeOf(context, meaning.place, position)
    : undefined;
}

const uses = ({ scope }: Context, tree: object, kind: 'clock' | 'reset'): boolean =>
  [...storagesUsed(scope, tree)].some((storage) => storage.kind === kind);

export const testsEdge = (context: Context, statement: Statement): boolean =>
  statement.kind === 'if' && statement.branches.some(({ condition }) => uses(context, condition, 'clock'));

/** The condition's value, if constants settle it. */
function settled(context: Context, condition: Expression): boolean | undefined {
  const { code } = context;
  const [yes, no] = [code.addBlock(), code.addBlock()];
  const [canHold, canFail] = code.aside(() => {
    branchOn(context, condition, yes, no);
    return [yes, no].map((block) => code.reaches(block));
  });
  return canHold === canFail ? undefined : canHold;
}

/** The statements that the `if` runs whatever the other inputs are, if there are such. */
function certainBody(context: Context, { branches, otherwise }: StatementOf<'if'>): Statement[] | undefined {
  for (const { condition, body } of branches) {
    const holds = settled(context, condition);
    if (holds !== false) return holds ? body : undefined;
  }
  return otherwise;
}

const LEAVES = new Set(['exit', 'next', 'wait', 'null']);

/** Runs the branches of the process that only rst leads to. */
export function lowerReset(context: Context, statements: Statement[]): void {
  if (!uses(context, statements, 'reset')) return;
  const inReset: Context = { ...context, reset: true, atOnce: true };
  for (const node of nodesIn(statements)) {
    if (!isKind(node, 'if') || !node.branches.some(({ condition }) => uses(context, condition, 'reset'))) continue;
    const body = certainBody(inReset, node);
    const usual = certainBody(context, node);
    if (
      usual &&
      usual !== node.otherwise &&
      testsEdge(context, node) &&
      !node.branches.some((branch) => branch.body === usual && uses(context, branch.condition, 'clock'))
    ) {
      fail(
        node.position,
        "rst is active high in the hardware, so this process would never leave its reset: test rst = '1'",
      );
    }
    if (body === usual && body) continue;
    if (!body) fail(node.position, 'what this does during rst depends on other values: test rst first, and by itself');
    const last = body.findLastIndex(({ kind }) => !LEAVES.has(kind));
    lowerStatements(
      { ...inReset, waitless: 'a reset branch cannot wait before its last assignment' },
      body.slice(0, last + 1),
    );
  }
}
