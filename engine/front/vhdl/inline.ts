// Puts a subprogram's body in the place of its call. A pure function of constants is compiled apart and run in the
// interpreter instead, so it leaves only its result.
import { fail, type Position, present } from '../../base/diagnostics.ts';
import { Interpreter } from '../../ir/interpret.ts';
import { constant } from '../../ir/program.ts';
import { read, write } from './access.ts';
import type { Argument } from './calls.ts';
import type { Call, Context, Place, Routine, Storage, Value } from './context.ts';
import { declareAll } from './declarations.ts';
import { Emitter } from './emitter.ts';
import { boundsOf, hullOf } from './integers.ts';
import { storagesUsed } from './mentions.ts';
import { placeOf } from './names.ts';
import { allocate, constantPlace, storagesOf, viewOf } from './places.ts';
import { declare, newScope, type Scope } from './scope.ts';
import { assignTo, lowerStatements } from './statements.ts';
import type { ObjectDeclaration } from './syntax/tree.ts';
import { defaultBits, hasWords, highOf, isScalar, isSigned, lowOf, NotConstant, type Type, widthOf } from './types.ts';
import { encode, fit, flag } from './values.ts';

const DEEPEST = 100;
const MOST_STEPS = 20_000_000;

export function inline(
  context: Context,
  routine: Routine,
  given: (Argument | undefined)[],
  position: Position,
): Value | undefined {
  const { name, parameters } = routine.declaration;
  if (context.depth > DEEPEST) {
    fail(position, `${name.text} calls itself in a way that constants do not end: write the recursion as a loop`);
  }
  const actuals = parameters.map((parameter, i) => {
    const expression = given[i]?.expression ?? parameter.value;
    const scope = given[i] ? context.scope : routine.scope;
    return given[i]?.place ?? placeOf({ ...context, scope }, present(expression, 'an argument'), routine.parameters[i]);
  });
  const scope = newScope(routine.scope);
  const formals: Place[] = [];
  const inputs = [...parameters.keys()].filter((i) => parameters[i].mode === 'in');
  const outputs = [...parameters.keys()].filter((i) => parameters[i].mode !== 'in');
  // The inputs are read before an output, which may be the same variable, takes its default.
  for (const i of [...inputs, ...outputs]) {
    context.code.at(given[i]?.position ?? position);
    const others = actuals.filter((actual, k) => k !== i && (parameters[k].mode !== 'in' || actual.layout));
    formals[i] = bind(context, routine, parameters[i], routine.parameters[i], actuals[i], others);
    declare(scope, parameters[i].name.key, { kind: 'place', place: formals[i] });
  }
  if (canFold(routine, formals)) return fold(context, routine, scope, position);
  const result = lowerBody(context, routine, scope, position);
  for (const i of outputs) {
    if (formals[i].storage === actuals[i].storage) continue;
    context.code.at(position);
    assignTo(context, actuals[i], read(context, formals[i]), false);
  }
  return result;
}

function bind(
  context: Context,
  routine: Routine,
  parameter: ObjectDeclaration,
  type: Type,
  actual: Place,
  others: Place[],
): Place {
  const { code } = context;
  const { name, mode, objectClass } = parameter;
  if (mode === 'in') {
    const byReference = objectClass === 'signal' || (hasWords(type) && actual.layout);
    if (byReference) return { ...viewOf(actual, type, code.position), access: 'constant' };
    return constantPlace(name, fit(code, read(context, actual), type, `the value for ${name.text}`));
  }
  const wanted = objectClass === 'signal' ? 'signal' : 'variable';
  if (actual.access !== wanted)
    fail(code.position, `${name.text} is an ${mode} parameter, and needs a ${wanted} that can be assigned`);
  const view = viewOf(actual, type, code.position);
  if (wanted === 'signal' || !isScalar(type)) return view;
  // VHDL copies a scalar in and out. The copy is spared where nothing could tell.
  const shared = others.some((other) => storagesOf(other).includes(actual.storage));
  const reached = storagesUsed(routine.scope, routine.declaration).has(actual.storage);
  const alike =
    isScalar(view.type) &&
    lowOf(view.type.range) === lowOf(type.range) &&
    highOf(view.type.range) === highOf(type.range);
  const formal = alike && !shared && !reached ? view : allocate(context, name, type, 'variable');
  if (mode === 'out') write(context, formal, constant(defaultBits(type), widthOf(type)), true);
  else if (formal !== view) write(context, formal, encode(code, read(context, actual), type).bits);
  return formal;
}

function canFold({ result, declaration, nested, scope }: Routine, formals: Place[]): boolean {
  const isKnown = (storage: Storage): boolean => storage.kind === 'value' && storage.value.bits.kind === 'constant';
  const isConstant = ({ storage, word }: Place): boolean =>
    storage.kind === 'table' ? word.bits.kind === 'constant' : isKnown(storage);
  if (!result || declaration.impure || !formals.every(isConstant)) return false;
  return !nested || [...storagesUsed(scope, declaration)].every(isKnown);
}

function fold(context: Context, routine: Routine, scope: Scope, position: Position): Value {
  const { text } = routine.declaration.name;
  const code = new Emitter(text, 'function', position);
  const value = present(lowerBody({ ...context, code }, routine, scope, position), 'a result');
  const run = new Interpreter(code.withResult(value.bits)).run({}, MOST_STEPS);
  if (run.outcome === 'undefined')
    fail(run.position, run.message, { severity: 'note', message: `in this call of ${text}`, position });
  if (run.outcome === 'limit') fail(position, `this call of ${text} has not ended after ${MOST_STEPS} steps`);
  return { ...value, bits: constant(run.writes[0].value, value.bits.width) };
}

function lowerBody(context: Context, routine: Routine, scope: Scope, position: Position): Value | undefined {
  const { code } = context;
  const { name, body } = routine.declaration;
  if (!body) fail(position, `${name.text} has no body: give the file that holds it as a source too`);
  const call: Call = { routine, returns: [] };
  const waitless = routine.result ? 'a function cannot wait: make it a procedure' : context.waitless;
  const inner: Context = { ...context, scope, call, loops: [], depth: context.depth + 1, waitless };
  declareAll(inner, body.declarations, 'subprogram');
  lowerStatements(inner, body.statements);
  if (routine.result && call.returns.length === 0) fail(name.position, `${name.text} does not return a value`);
  if (code.reachable) {
    if (routine.result) code.at(name.position).require(flag(false), `${name.text} ends without a return`);
    call.returns.push({ block: code.block, position });
  }
  return joinReturns(code, call, position);
}

/** Brings the returns together. Only several need a variable for the result. */
function joinReturns(code: Emitter, { routine, returns }: Call, position: Position): Value | undefined {
  if (returns.length === 1) {
    code.block = returns[0].block;
    return returns[0].value;
  }
  const values = returns.flatMap(({ value }) => value ?? []);
  const type = values.length > 0 ? commonType(values, position) : undefined;
  const result = type && code.at(position).temporary(routine.declaration.name.text, widthOf(type), isSigned(type));
  const after = code.addBlock();
  for (const { block, value, position: at } of returns) {
    code.at(at).block = block;
    if (result) code.set(result, value ? encode(code, value, type).bits : constant(0n, result.width));
    code.jump(after);
  }
  code.at(position).block = after;
  return result && { type, bits: code.get(result) };
}

function commonType(values: Value[], position: Position): Type {
  const { type, bits } = values[0];
  if (type.kind === 'integer') return { ...type, range: hullOf(values.flatMap(boundsOf)) };
  if (type.kind === 'real' || values.some((value) => value.bits.width !== bits.width)) {
    throw new NotConstant(
      position,
      'this function must return values of one length, and no reals, unless constants decide its path',
    );
  }
  if (type.kind !== 'array' || !type.range) return type;
  const { left, ascending } = type.range;
  const vague = values.some(
    ({ type: other }) =>
      other.kind === 'array' &&
      (other.range?.vague || other.range?.left !== left || other.range.ascending !== ascending),
  );
  return { ...type, range: { ...type.range, vague } };
}
