// Takes a checked design and gives its netlist of costs: the hierarchy flattened, `if` and `case` trees turned into
// multiplexers and table logic, and registers and memories into flip-flops.

import { present } from '../base/diagnostics.ts';
import { append } from '../base/groups.ts';
import type { Design, Expression, Statement } from '../rtl/design.ts';
import { flatten, netOf, type Scope, type Net as Signal } from '../rtl/sim/flatten.ts';
import { orderLogic } from '../rtl/sim/order.ts';
import { statementsIn } from '../rtl/walk.ts';
import { Codes } from './codes.ts';
import { type Cost, costOf } from './library.ts';
import { declareCells, lowerRead, lowerWrite, type Store } from './memories.ts';
import { constantValue, constantWord, FREE, type Net, Netlist, type Word } from './netlist.ts';
import { lowerOperation } from './operations.ts';
import { lowerTable, type Row } from './tables.ts';

interface Context {
  netlist: Netlist;
  codes: Codes;
  values: Map<Signal, Word>;
  stores: Store[];
  scope: Scope;
}

/** Where a statement stands: what a target holds before it, and the conditions that lead to it. */
interface Place {
  before(target: string): Word;
  guards: Net[];
}

type Changes = Map<string, Word>;

export function lowerDesign(design: Design): { netlist: Netlist; outputs: Net[] } {
  const flat = flatten(design);
  const netlist = new Netlist();
  const codes = new Codes();
  const values = new Map<Signal, Word>();
  const stores = flat.memories.map((memory): Store => ({ memory }));
  const { ports } = present(
    design.modules.find(({ name }) => name === design.top),
    'the top module',
  );
  const topSignals = new Map(
    flat.signals.filter(({ path }) => path.length === 1).map(({ path, net }) => [path[0], net]),
  );
  const portSignals = (direction: string): Signal[] =>
    ports.filter((port) => port.direction === direction).map(({ name }) => present(topSignals.get(name), name));
  const declare = (signal: Signal, cost = FREE): void => {
    if (!values.has(signal)) values.set(signal, freshWord(netlist, signal.width, cost));
  };
  const context = (scope: Scope): Context => ({ netlist, codes, values, stores, scope });

  for (const signal of portSignals('in')) declare(signal);
  for (const { body, writes } of flat.clocked) {
    for (const statement of statementsIn(body)) {
      if (statement.kind === 'assign') declare(netOf(writes, statement.target), costOf('flipFlop'));
      if (statement.kind === 'write') declareCells(netlist, storeOf(context(writes), statement.memory));
    }
  }
  for (const { process } of orderLogic(flat.combinational)) {
    const { body, reads, writes } = process;
    // Such a process assigns each target on every path, so what a target starts from never shows.
    const before = (target: string): Word => constantWord(0n, netOf(writes, target).width);
    for (const [target, word] of lowerBody(context(reads), body, { before, guards: [] })) {
      values.set(netOf(writes, target), word);
    }
  }
  for (const { body, reads } of flat.clocked) {
    const before = (target: string): Word => present(values.get(netOf(reads, target)), target);
    for (const [target, word] of lowerBody(context(reads), body, { before, guards: [] })) {
      for (const [bit, flipFlop] of before(target).entries()) netlist.sampled.set(flipFlop, [word[bit]]);
    }
  }
  return { netlist, outputs: portSignals('out').flatMap((signal) => present(values.get(signal), 'an output')) };
}

function freshWord(netlist: Netlist, width: number, cost: Cost): Word {
  return Array.from({ length: width }, () => netlist.add(cost));
}

function lowerExpression(context: Context, expression: Expression): Word {
  const lower = (operand: Expression): Word => lowerExpression(context, operand);
  switch (expression.kind) {
    case 'constant':
      return constantWord(expression.value, expression.width);
    case 'name': {
      const constant = context.scope.constants.get(expression.name);
      if (constant !== undefined) return constantWord(constant, expression.width);
      return present(context.values.get(netOf(context.scope, expression.name)), expression.name);
    }
    case 'slice':
      return context.codes.slice(lower(expression.operand), expression.low, expression.width);
    case 'concat':
      return expression.operands.toReversed().flatMap(lower);
    case 'operation':
      return lowerOperation(context.netlist, expression.operator, expression.width, expression.operands.map(lower));
    case 'read':
      return lowerRead(context, storeOf(context, expression.memory), lower(expression.address));
  }
}

function lowerBody(context: Context, body: Statement[], { before, guards }: Place): Changes {
  const changes: Changes = new Map();
  const place = { before: (target: string) => changes.get(target) ?? before(target), guards };
  for (const statement of body) {
    for (const [target, word] of lowerStatement(context, statement, place)) changes.set(target, word);
  }
  return changes;
}

function lowerStatement(context: Context, statement: Statement, place: Place): Changes {
  const lower = (expression: Expression): Word => lowerExpression(context, expression);
  switch (statement.kind) {
    case 'assign':
      return new Map([[statement.target, lower(statement.value)]]);
    case 'write': {
      const store = storeOf(context, statement.memory);
      lowerWrite(context, store, place.guards, lower(statement.address), lower(statement.value));
      return new Map();
    }
    case 'if':
      return lowerIf(context, statement, place);
    case 'case':
      return lowerCase(context, statement, place);
  }
}

function lowerIf(context: Context, statement: Statement & { kind: 'if' }, { before, guards }: Place): Changes {
  const [condition] = lowerExpression(context, statement.condition);
  const inner = { before, guards: [...guards, condition] };
  const [ifTrue, ifFalse] = [statement.ifTrue, statement.ifFalse].map((body) => lowerBody(context, body, inner));
  const changes: Changes = new Map();
  for (const target of new Set([...ifTrue.keys(), ...ifFalse.keys()])) {
    const words = [ifTrue, ifFalse].map((branch) => branch.get(target) ?? before(target));
    const word = lowerOperation(context.netlist, 'select', words[0].length, [[condition], ...words]);
    changes.set(target, context.codes.chosenFrom(word, words));
  }
  return changes;
}

function lowerCase(context: Context, statement: Statement & { kind: 'case' }, { before, guards }: Place): Changes {
  const subject = lowerExpression(context, statement.subject);
  const inner = { before, guards: [...guards, ...subject] };
  const canBe = context.codes.filterFor(subject);
  const arms = statement.arms.flatMap((arm) => {
    const match = present(constantValue(lowerExpression(context, arm.match)), 'the value of a case arm');
    return canBe(match) ? [{ match: `${match}`, changes: lowerBody(context, arm.body, inner) }] : [];
  });
  const otherwise = lowerBody(context, statement.otherwise, inner);
  const rowsOf = new Map([...otherwise.keys()].map((target): [string, Row[]] => [target, []]));
  for (const { match, changes } of arms) {
    for (const target of otherwise.keys()) if (!changes.has(target)) rowsOf.get(target)?.push([match, before(target)]);
    for (const [target, word] of changes) append(rowsOf, target, [match, word]);
  }
  const changes: Changes = new Map();
  for (const [target, rows] of rowsOf) {
    const fallback = otherwise.get(target) ?? before(target);
    const word = lowerTable(context.netlist, subject, rows, fallback, arms.length + 1);
    changes.set(target, context.codes.chosenFrom(word, [fallback, ...rows.map(([, choice]) => choice)]));
  }
  return changes;
}

const storeOf = ({ stores, scope }: Context, name: string): Store => stores[present(scope.memories.get(name), name)];
