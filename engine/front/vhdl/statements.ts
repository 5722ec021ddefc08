// Lowers sequential statements.
import { fail } from '../../base/diagnostics.ts';
import { updateSignals, write } from './access.ts';
import { callProcedure } from './calls.ts';
import { lowerCase } from './cases.ts';

import { wakeReaders } from './concurrent.ts';
import { branchOn } from './conditions.ts';
import type { Context, Place, Value } from './context.ts';
import { evaluate } from './expressions.ts';
import { lowerFor, lowerLeave, lowerLoop } from './loops.ts';
import { placeOf } from './names.ts';
import { split } from './places.ts';
import type { Expression, ExpressionOf, Statement, StatementOf } from './syntax/tree.ts';
import { isTruth, isVector, widthOf } from './types.ts';
import { encode, fit } from './values.ts';

export function lowerStatements(context: Context, statements: Statement[]): void {
  for (const statement of statements) {
    if (!context.code.reachable) return;
    context.code.at(statement.position);
    lowerStatement(context, statement);
  }
}

function lowerStatement(context: Context, statement: Statement): void {
  switch (statement.kind) {
    case 'assign':
      lowerAssignment(context, statement);
      break;
    case 'call':
      callProcedure(context, statement.call);
      break;
    case 'if':
      lowerIf(context, statement);
      break;
    case 'case':
      lowerCase(context, statement);
      break;
    case 'loop':
      lowerLoop(context, statement);
      break;
    case 'for':
      lowerFor(context, statement);
      break;
    case 'exit':
    case 'next':
      lowerLeave(context, statement);
      break;
    case 'return':
      lowerReturn(context, statement);
      break;
    case 'wait':
      lowerWait(context, statement);
      break;
  }
}

function lowerAssignment(context: Context, { target, value, signal, position }: StatementOf<'assign'>): void {
  if (target.kind === 'aggregate') {
    assignApart(context, target, value, signal);
    return;
  }
  const place = placeOf(context, target);
  const result = evaluate(context, value, place.type);
  context.code.at(position);
  assignTo(context, place, result, signal);
}

/** `(carry, sum) := …` */
function assignApart(context: Context, target: ExpressionOf<'aggregate'>, source: Expression, signal: boolean): void {
  const { code } = context;
  const places = target.elements.map(({ value }) => placeOf(context, value));
  const { type, bits } = evaluate(context, source);
  const widths = places.map((place) => widthOf(place.type));
  const simple = isVector(type) && places.every((place) => isTruth(place.type) || isVector(place.type));
  if (!simple || target.elements.some(({ choices }) => choices.length > 0)) {
    fail(
      target.position,
      'an aggregate can be assigned only as bits and vectors by position: assign its parts one by one',
    );
  }
  const total = widths.reduce((sum, width) => sum + width);
  if (total !== bits.width) fail(source.position, `expected ${total} elements, but this has ${bits.width}`);
  const parts = split(code.at(target.position), bits, widths);
  for (const [i, place] of places.entries()) assignTo(context, place, { type: place.type, bits: parts[i] }, signal);
}

export function assignTo(context: Context, place: Place, value: Value, signal: boolean): void {
  const { code } = context;
  const { name, access, storage } = place;
  if (storage.kind === 'wire') {
    fail(
      code.position,
      `${name} is also driven by the assignment at line ${storage.driver.statement.position.line}: assign it in one place only`,
    );
  }
  if (access === 'constant')
    fail(code.position, `${name} cannot be assigned: it is not a variable, a signal or an output`);
  if (signal !== (access === 'signal'))
    fail(code.position, `${name} is a ${access}: assign it with '${signal ? ':=' : '<='}'`);
  write(context, place, encode(code, value, place.type, `the value for ${name}`).bits);
  if (signal) wakeReaders(context, place);
}

function lowerIf(context: Context, statement: StatementOf<'if'>): void {
  const { code, pass } = context;
  const { branches, otherwise, position } = statement;
  const after = code.addBlock();
  for (const [i, { condition, body }] of branches.entries()) {
    const [taken, passed] = [code.addBlock(), code.addBlock()];
    const { edgeTests } = pass;
    branchOn(context, condition, taken, passed);
    if (pass.edgeTests > edgeTests && (i < branches.length - 1 || otherwise.length > 0)) {
      fail(
        condition.position,
        "nothing can be built for the time between clock edges: remove the 'else' or 'elsif' after this test",
      );
    }
    code.block = taken;
    lowerStatements(context, body);
    code.at(position).jump(after);
    code.block = passed;
    if (!code.reachable) break;
  }
  lowerStatements(context, otherwise);
  code.at(position).proceed(after);
}

function lowerReturn(context: Context, { value, position }: StatementOf<'return'>): void {
  const { code, call } = context;
  if (!call) fail(position, "'return' can stand only in a function or a procedure");
  const { result } = call.routine;
  if (!result !== !value) fail(position, result ? 'a function must return a value' : 'a procedure returns no value');
  const given = value && evaluate(context, value, result);
  const fitted = given && result && fit(code.at(position), given, result, 'the result');
  call.returns.push({ block: code.block, position, value: fitted });
  code.block = code.addBlock();
}

function lowerWait(context: Context, { condition, signals, position }: StatementOf<'wait'>): void {
  const { code } = context;
  if (context.waitless) fail(position, context.waitless);
  for (const signal of signals) placeOf(context, signal);
  const resumed = suspend(context, position);
  if (!condition && signals.length > 0) return;
  const [after, again] = [code.addBlock(), code.addBlock()];
  if (condition) branchOn({ ...context, edge: true }, condition, after, again);
  else code.jump(again);
  code.block = again;
  code.at(position).jump(resumed, 'wait');
  code.block = after;
}

/** Lets time pass, and goes on in the block that it returns. */
export function suspend(context: Context, position: Statement['position']): number {
  const code = context.code.at(position);
  updateSignals(context);
  const resumed = code.addBlock();
  code.jump(resumed, 'wait');
  code.block = resumed;
  return resumed;
}
