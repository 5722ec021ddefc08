// Finds the subprogram that a call means, and pairs its arguments with the parameters.
import { fail, type Position } from '../../base/diagnostics.ts';
import { constant } from '../../ir/program.ts';
import { read } from './access.ts';
import { edgeOf } from './clock.ts';
import type { Context, Overload, Place, Routine, Value } from './context.ts';
import { evaluate, needsContext } from './expressions.ts';
import { inline } from './inline.ts';
import { libraryFunction } from './library.ts';
import { meaningOf, placeOf, simpleName } from './names.ts';
import { binary, matchPattern, patternOf, unary } from './operators.ts';
import { holding } from './places.ts';
import { lookUp } from './scope.ts';
import { assignTo } from './statements.ts';
import type { Association, Expression, Name } from './syntax/tree.ts';
import { isScalar, isVector, suits, type Type, widthOf } from './types.ts';
import { truth } from './values.ts';

/** An argument has no place yet if its type depends on the parameter that it goes to. */
export interface Argument {
  formal?: string;
  expression?: Expression;
  place?: Place;
  position: Position;
}

function argumentsOf(operands: Association[]): Argument[] {
  return operands.map(({ choices, value }) => ({
    formal: choices.length > 0 ? simpleName(choices[0]).key : undefined,
    expression: value.kind === 'open' ? undefined : value,
    position: value.position,
  }));
}

/** The arguments in the order of the parameters, unless they cannot be paired. */
function arrange(
  given: Argument[],
  keys: string[],
  optional: (index: number) => boolean,
): (Argument | undefined)[] | undefined {
  const arranged = new Array<Argument | undefined>(keys.length).fill(undefined);
  for (const [i, argument] of given.entries()) {
    const index = argument.formal === undefined ? i : keys.indexOf(argument.formal);
    if (index < 0 || index >= keys.length || arranged[index]) return undefined;
    if (argument.expression || argument.place) arranged[index] = argument;
  }
  return arranged.every((argument, i) => argument || optional(i)) ? arranged : undefined;
}

function arrangeFor({ declaration: { parameters } }: Routine, given: Argument[]): (Argument | undefined)[] | undefined {
  return arrange(
    given,
    parameters.map(({ name }) => name.key),
    (i) => parameters[i].value !== undefined,
  );
}

function accepts(routine: Routine, given: Argument[]): boolean {
  const fits = (argument: Argument | undefined, type: Type): boolean =>
    !argument ||
    (argument.place
      ? suits(argument.place.type, type)
      : isScalar(type) !== (argument.expression?.kind === 'aggregate'));
  return arrangeFor(routine, given)?.every((argument, i) => fits(argument, routine.parameters[i])) === true;
}

/** The user's subprogram that fits, if any. Arguments get their places as far as that takes. */
function choose(
  context: Context,
  name: Name,
  routines: Routine[],
  given: Argument[],
  hasFallback: boolean,
  expected?: Type,
): Routine | undefined {
  const paired = routines.filter((routine) => arrangeFor(routine, given));
  if (paired.length === 0 || (paired.length === 1 && !hasFallback)) return paired[0];
  for (const argument of given) {
    const { expression } = argument;
    if (expression && !needsContext(context, expression)) argument.place ??= placeOf(context, expression);
  }
  const fitting = paired.filter((routine) => accepts(routine, given));
  const wanted = fitting.filter(({ result }) => !expected || !result || suits(result, expected));
  const best = wanted.length > 0 || hasFallback ? wanted : fitting;
  if (best.length > 1)
    fail(
      name.position,
      `${name.text} could mean ${best.length} subprograms here: qualify the arguments, as in unsigned'(…)`,
    );
  return best[0];
}

function noMatch(name: Name, what: string, given: Argument[]): never {
  const types = given.map(({ place }) => place?.type.base.name);
  const shown =
    types.includes(undefined) || types.length === 0 ? `${given.length} such arguments` : `(${types.join(', ')})`;
  return fail(name.position, `there is no ${what} ${name.text} that takes ${shown}`);
}

const routinesIn = (overloads: Overload[], returning: boolean): Routine[] =>
  overloads
    .filter((overload) => overload.kind === 'routine')
    .filter(({ result }) => (result !== undefined) === returning);

export function callFunction(
  context: Context,
  name: Name,
  overloads: Overload[],
  operands: Association[],
  expected?: Type,
): Value {
  const literals = operands.length > 0 ? [] : overloads.filter((overload) => overload.kind === 'literal');
  const literal = literals.length === 1 ? literals[0] : literals.find(({ result }) => result.base === expected?.base);
  if (literal) return literal.value;
  if (literals.length > 0)
    fail(
      name.position,
      `${name.text} belongs to several types: qualify it, as in ${literals[0].result.base.name}'(${name.text})`,
    );
  const given = argumentsOf(operands);
  const hasFallback = libraryFunction(name.key) !== undefined || name.key[0] === '"';
  const routine = choose(context, name, routinesIn(overloads, true), given, hasFallback, expected);
  const result = routine
    ? inline(context, routine, arrangeFor(routine, given) ?? [], name.position)
    : callLibrary(context, name, given, expected);
  return result ?? noMatch(name, 'function', given);
}

function readArgument(context: Context, argument: Argument): Value {
  argument.place ??= placeOf(context, argument.expression as Expression);
  context.code.at(argument.position);
  return read(context, argument.place);
}

function callLibrary(context: Context, { key, position }: Name, given: Argument[], expected?: Type): Value | undefined {
  const { code } = context;
  const [first, second] = given.map(({ expression }) => expression);
  if (given.some(({ expression }) => !expression) || !first) return undefined;
  if (/^(rising|falling)_edge$/.test(key))
    return edgeOf(context, placeOf(context, first), position, key[0] === 'r' ? '1' : '0');
  for (const [subject, other] of key === 'std_match' && second
    ? [
        [first, second],
        [second, first],
      ]
    : []) {
    const pattern = patternOf(other);
    if (pattern === undefined) continue;
    const value = evaluate(context, subject);
    return truth(matchPattern(code.at(position), value, pattern).bits);
  }
  const called = libraryFunction(key);
  const keys = called?.parameters ?? ['l', 'r?'];
  const arranged = arrange(
    given,
    keys.map((one) => one.replace('?', '')),
    (i) => keys[i].endsWith('?'),
  );
  const values = arranged?.flatMap((argument) => (argument ? [readArgument(context, argument)] : []));
  code.at(position);
  if (!values || called) return values && called?.apply(context, ...values);
  if (key[0] !== '"') return undefined;
  const operator = key.slice(1, -1);
  return values.length === 1
    ? unary(context, operator, values[0])
    : binary(context, operator, values[0], values[1], expected);
}

/** The result of the user's own version of an operator, if there is one for these operands. */
export function callOperator(
  context: Context,
  operator: string,
  operands: Value[],
  expected?: Type,
): Value | undefined {
  const key = `"${operator}"`;
  const meaning = lookUp(context.scope, key);
  if (meaning?.kind !== 'overloads') return undefined;
  const { position } = context.code;
  const given = operands.map((value) => ({ place: holding(value), position }));
  const routine = choose(
    context,
    { kind: 'name', text: key, key, position },
    routinesIn(meaning.overloads, true),
    given,
    true,
    expected,
  );
  return routine && inline(context, routine, given, position);
}

export function callProcedure(context: Context, call: Expression): void {
  const callee = call.kind === 'apply' ? call.prefix : call;
  const meaning = meaningOf(context, callee);
  if (meaning.kind !== 'overloads') fail(call.position, "this is not a procedure: an assignment needs ':=' or '<='");
  const name = simpleName(callee);
  const given = argumentsOf(call.kind === 'apply' ? call.operands : []);
  const routine = choose(context, name, routinesIn(meaning.overloads, false), given, name.key === 'reset');
  if (routine) {
    inline(context, routine, arrangeFor(routine, given) ?? [], name.position);
    return;
  }
  const [{ expression } = { expression: undefined }] = given;
  const place = name.key === 'reset' && given.length === 1 && expression ? placeOf(context, expression) : undefined;
  if (!place || !(isVector(place.type) || isScalar(place.type))) noMatch(name, 'procedure', given);
  context.code.at(name.position);
  assignTo(context, place, { type: place.type, bits: constant(0n, widthOf(place.type)) }, place.access === 'signal');
}
