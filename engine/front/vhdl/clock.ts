// The clock and the reset of the source. The hardware has its own, so here an edge only marks the end of a wait, and
// what the source does while rst is high is done once at the start.
import { fail, type Position } from '../../base/diagnostics.ts';
import { branchOn } from './conditions.ts';
import { type Context, type Place, type Storage, type Value, warn } from './context.ts';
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

const WITHOUT_EDGES = "wait until it is '0', then until it is '1'";

/** `level` is where the edge ends, if the test says. */
export function edgeOf({ pass, edge, waitless }: Context, place: Place, position: Position, level?: string): Value {
  const { storage, name } = place;
  const other = pass.edgesOf && pass.edgesOf.storage !== storage ? pass.edgesOf.name : undefined;
  if (other || !(storage.kind === 'clock' || (storage.kind === 'input' && storage.port.scalar))) {
    const why = other ? `${other} is the clock already` : 'only a one-bit input can be the clock';
    fail(position, `an edge of ${name} cannot be built, since ${why}: ${WITHOUT_EDGES}`);
  }
  if (waitless && level) {
    pass.edgeLevel ??= level;
    if (level !== pass.edgeLevel) fail(position, `both edges of ${name} cannot be told apart: use only one`);
  }
  pass.edgesOf = place;
  pass.edgeTests++;
  return truth(flag(edge));
}

/** `clk = '1'` stands for an edge. A clock by another name needs `'event` beside that, or it might be a signal. */
export function clockLevel(context: Context, test: ExpressionOf<'binary'>): Value | undefined {
  const { operator, left, right, position } = test;
  if (operator !== '=' || left.kind !== 'name' || right.kind !== 'character') return undefined;
  const meaning = lookUp(context.scope, left.key);
  if (meaning?.kind !== 'place' || meaning.place.storage.kind !== 'clock') return undefined;
  const { name } = meaning.place;
  if (name === context.pass.plan.clock && !standsBesideEvent(context, test)) {
    fail(
      position,
      `${name} is the clock, since its edges are tested, so it has no level: instead of an edge, ${WITHOUT_EDGES}`,
    );
  }
  return edgeOf(context, meaning.place, position, right.text);
}

function standsBesideEvent({ pass }: Context, test: Expression): boolean {
  const isEvent = (node: object): boolean => isKind(node, 'attribute') && /event|stable/.test(node.attribute);
  for (const node of nodesIn(pass.units)) {
    if (!isKind(node, 'binary') || (node.left !== test && node.right !== test)) continue;
    return node.operator === 'and' && [...nodesIn(node)].some(isEvent);
  }
  return false;
}

export const uses = ({ scope }: Context, tree: object, ...kinds: Storage['kind'][]): boolean =>
  [...storagesUsed(scope, tree, false)].some(({ kind }) => kinds.includes(kind));

/** The condition's value, if constants settle it. */
function settled(context: Context, condition: Expression): boolean | undefined {
  const { code } = context;
  const [yes, no] = [code.addBlock(), code.addBlock()];
  code.aside(() => branchOn(context, condition, yes, no));
  return code.reaches(yes) === code.reaches(no) ? undefined : code.reaches(yes);
}

/** The branch that the `if` takes whatever the other inputs are, if there is one; the `else` counts as the last. */
function certainBranch(context: Context, { branches }: StatementOf<'if'>): number | undefined {
  for (const [index, { condition }] of branches.entries()) {
    const holds = settled(context, condition);
    if (holds !== false) return holds ? index : undefined;
  }
  return branches.length;
}

/** Runs the branches of the process that rst leads to. */
export function lowerReset(context: Context, statements: Statement[]): void {
  if (!uses(context, statements, 'reset')) return;
  const testsReset = (node: object): node is StatementOf<'if'> =>
    isKind(node, 'if') && node.branches.some(({ condition }) => uses(context, condition, 'reset'));
  for (const node of nodesIn(statements, (parent) => (testsReset(parent) ? [] : Object.values(parent)))) {
    if (testsReset(node)) lowerResetBranch(context, node);
    const steering = isKind(node, 'case') ? node.selector : isKind(node, 'loop') ? node.condition : undefined;
    const hidden = isKind(node, 'call') || isKind(node, 'assign') ? node : steering;
    if (hidden && uses(context, hidden, 'reset')) {
      warn(context, hidden.position, "rst reads as '0' here: only an 'if' in the process itself is run as its reset");
    }
  }
}

const LEAVES = new Set(['exit', 'next', 'wait', 'null']);

function lowerResetBranch(context: Context, statement: StatementOf<'if'>): void {
  const { branches, otherwise, position } = statement;
  const inReset: Context = { ...context, reset: true, atOnce: true };
  const bodies = [...branches.map(({ body }) => body), otherwise];
  const [chosen, usual] = [certainBranch(inReset, statement), certainBranch(context, statement)];
  if (chosen === undefined)
    fail(position, 'what this does during rst depends on other values: test rst first, and by itself');
  if (chosen === usual) return;
  const body = bodies[chosen];
  if (usual !== undefined && usual < chosen) {
    const works = (tree: object): boolean => uses(context, tree, 'clock', 'input', 'variable', 'memory');
    if (!works(branches[usual]) && works([branches.slice(usual + 1), otherwise])) {
      fail(position, "rst is active high in the hardware, so this process would never leave its reset: test rst = '1'");
    }
  }
  const last = body.findLastIndex(({ kind }) => !LEAVES.has(kind));
  lowerStatements(
    { ...inReset, waitless: 'a reset branch cannot wait before its last assignment' },
    body.slice(0, last + 1),
  );
}
