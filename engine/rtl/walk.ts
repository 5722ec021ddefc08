// Ways to look through, and to rebuild, the expressions and statements of the RTL IR.
import type { Expression, Item, Module, Statement } from './design.ts';

export type Instance = Extract<Item, { kind: 'instance' }>;
export type Operation = Extract<Expression, { kind: 'operation' }>;

export function operandsOf(expression: Expression): Expression[] {
  if (expression.kind === 'operation' || expression.kind === 'concat') return expression.operands;
  if (expression.kind === 'slice') return [expression.operand];
  return expression.kind === 'read' ? [expression.address] : [];
}

export function mapOperands(expression: Expression, change: (operand: Expression) => Expression): Expression {
  if (expression.kind === 'slice') return { ...expression, operand: change(expression.operand) };
  if (expression.kind === 'read') return { ...expression, address: change(expression.address) };
  if (expression.kind === 'constant' || expression.kind === 'name') return expression;
  return { ...expression, operands: expression.operands.map((operand) => change(operand)) };
}

/** The roots and all that is within them. */
export function subexpressions(roots: Expression[]): Expression[] {
  const found = [...roots];
  for (const expression of found) for (const operand of operandsOf(expression)) found.push(operand);
  return found;
}

export const namesRead = (roots: Expression[]): string[] =>
  subexpressions(roots).flatMap((expression) => (expression.kind === 'name' ? [expression.name] : []));

export function bodiesOf(statement: Statement): Statement[][] {
  if (statement.kind === 'if') return [statement.ifTrue, statement.ifFalse];
  return statement.kind === 'case' ? [...statement.arms.map((arm) => arm.body), statement.otherwise] : [];
}

/** The statements of a body, at every depth. */
export function statementsIn(body: Statement[]): Statement[] {
  const found = [...body];
  for (const statement of found) for (const inner of bodiesOf(statement).flat()) found.push(inner);
  return found;
}

/** A statement's own expressions, without those of the statements within it. */
export function expressionsOf(statement: Statement): Expression[] {
  if (statement.kind === 'assign') return [statement.value];
  if (statement.kind === 'write') return [statement.address, statement.value];
  return statement.kind === 'if' ? [statement.condition] : [statement.subject, ...statement.arms.map((a) => a.match)];
}

/** The whole expressions that an item evaluates. */
export function itemExpressions(item: Item): Expression[] {
  if (item.kind === 'assign') return [item.value];
  return item.kind === 'instance' ? item.inputs.map(({ to }) => to) : statementsIn(item.body).flatMap(expressionsOf);
}

/** The signals that an item drives and the memories that it writes. */
export function itemTargets(item: Item): string[] {
  if (item.kind === 'assign') return [item.target];
  if (item.kind === 'instance') return item.outputs.map(({ to }) => to);
  const targets = new Set<string>();
  for (const statement of statementsIn(item.body)) {
    if (statement.kind === 'assign') targets.add(statement.target);
    if (statement.kind === 'write') targets.add(statement.memory);
  }
  return [...targets];
}

/** The kind of item that drives each signal or writes each memory. */
export const driverKinds = (module: Module): Map<string, Item['kind']> =>
  new Map(module.items.flatMap((item) => itemTargets(item).map((target) => [target, item.kind])));

export const instancesOf = (module: Module): Instance[] => module.items.filter((item) => item.kind === 'instance');

/** Rebuilds one statement's own expressions with `change`, and the bodies within it with `changeBody`. */
export function mapStatement(
  statement: Statement,
  change: (expression: Expression) => Expression,
  changeBody: (body: Statement[]) => Statement[],
): Statement {
  switch (statement.kind) {
    case 'assign':
      return { ...statement, value: change(statement.value) };
    case 'write':
      return { ...statement, address: change(statement.address), value: change(statement.value) };
    case 'if': {
      const condition = change(statement.condition);
      return { ...statement, condition, ifTrue: changeBody(statement.ifTrue), ifFalse: changeBody(statement.ifFalse) };
    }
    case 'case': {
      const subject = change(statement.subject);
      const arms = statement.arms.map((arm) => ({ ...arm, match: change(arm.match), body: changeBody(arm.body) }));
      return { ...statement, subject, arms, otherwise: changeBody(statement.otherwise) };
    }
  }
}

/** Rebuilds the expressions of an item that is no process with `change`, and a process with `changeBody`. */
export function mapItem(
  item: Item,
  change: (expression: Expression) => Expression,
  changeBody: (body: Statement[]) => Statement[],
): Item {
  if (item.kind === 'assign') return { ...item, value: change(item.value) };
  if (item.kind !== 'instance') return { ...item, body: changeBody(item.body) };
  return { ...item, inputs: item.inputs.map(({ port, to }) => ({ port, to: change(to) })) };
}

/** Equal for expressions that are written alike. */
export function expressionKey(expression: Expression): string {
  const operands = operandsOf(expression).map(expressionKey).join();
  return `${expression.kind} ${expression.width} ${detailOf(expression)}(${operands})`;
}

function detailOf(expression: Expression): string {
  switch (expression.kind) {
    case 'constant':
      return `${expression.value}`;
    case 'name':
      return expression.name;
    case 'operation':
      return expression.operator;
    case 'slice':
      return `${expression.low}`;
    case 'concat':
      return '';
    case 'read':
      return expression.memory;
  }
}
