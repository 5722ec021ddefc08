// Takes the top function and gives the program: its ports, and its body with every call inlined.
import { type Diagnostic, fail, InputError, type Position, warning } from '../../base/diagnostics.ts';
import { type Port, type Program, RESULT_PORT } from '../../ir/program.ts';
import type { Declaration } from './debug.ts';
import { inline } from './inline.ts';
import type { LinkedFunction } from './link.ts';
import type { Parameter } from './llvm/syntax.ts';
import { Plan } from './plan.ts';
import type { IntegerShape, Shape } from './shape.ts';
import { tidy } from './tidy.ts';
import { FLOATING_POINT, type Meaning, Round } from './values.ts';

export function lowerTop(top: LinkedFunction): { program: Program; diagnostics: Diagnostic[] } {
  const plan = new Plan();
  for (; ; plan.nextRound()) {
    const round = new Round(top, plan);
    try {
      lowerOnce(round, top);
    } catch (thrown) {
      if (!(thrown instanceof InputError && plan.stale)) throw thrown;
    }
    if (!plan.stale) return { program: tidy(round.emit.finish()), diagnostics: [...round.notes.values()] };
  }
}

function lowerOnce(round: Round, top: LinkedFunction): void {
  const { emit } = round;
  const { definition, unit, name, position } = top;
  if (definition.debug === undefined) fail(position, `'${name}' cannot be the top while it is marked nodebug`);
  if (definition.variadic) fail(position, `the top function '${name}' must have a fixed list of parameters`);
  const declarations = [...definition.declared.values()]
    .map((record) => unit.debug.local(record))
    .filter(({ parameter }) => parameter !== undefined)
    .sort((a, b) => Number(a.parameter) - Number(b.parameter));
  const inputs = declarations.map((declaration) => addInput(round, declaration, declarations));
  const declared = unit.debug.result(definition.debug);
  const shape = declared && integerShape(declared, `the result of '${name}'`, position);
  if (shape) emit.addPort(portOf(RESULT_PORT, 'out', shape, position));
  // A very wide result comes back through a pointer, which is then the first parameter.
  const slot =
    shape && definition.parameters[0]?.indirect?.role === 'sret'
      ? round.local({ name: `${name}.result`, named: false, shape, position })
      : undefined;
  const given = definition.parameters
    .slice(slot ? 1 : 0)
    .map((each, i) => argument(round, each, inputs[i], declarations[i]));
  const returned = inline(round, top, slot ? [slot, ...given] : given);
  const result = slot && shape ? round.storage.loadInteger(slot, shape.width) : returned;
  emit.terminate({
    kind: 'return',
    operand: shape && result && emit.resize(round.integer(result), shape.width, false),
  });
}

function addInput(round: Round, { name, shape, position, parameter }: Declaration, all: Declaration[]): Port {
  const integer = integerShape(shape, `the parameter '${name ?? parameter}' of the top function`, position);
  let free = name ?? `parameter${parameter}`;
  while (free === RESULT_PORT || (free !== name && all.some((other) => other.name === free))) free += '_in';
  if (name === RESULT_PORT) {
    round.notes.set(position, warning(position, `'${name}' names the result, so this parameter's port is '${free}'`));
  }
  return round.emit.addPort(portOf(free, 'in', integer, position));
}

function argument(round: Round, { type }: Parameter, port: Port, { shape }: Declaration): Meaning {
  if (type.kind === 'integer') return { kind: 'port', port, width: type.width };
  const slot = round.local({ name: port.name, named: false, shape, position: port.position });
  round.store(slot, round.emit.read(port));
  return slot;
}

function portOf(name: string, direction: Port['direction'], { width, signed }: IntegerShape, position: Position): Port {
  return { name, direction, width, signed, scalar: false, position };
}

function integerShape(shape: Shape, subject: string, position: Position): IntegerShape {
  if (shape.kind === 'integer') return shape;
  if (shape.kind === 'float') fail(position, `${subject}: ${FLOATING_POINT}`);
  const [what, wayOut] =
    shape.kind === 'pointer'
      ? ['a pointer or an array', 'use integers, and keep the data in a global array']
      : ['a struct or a union', 'pass each field as an integer, or pack them into one'];
  return fail(position, `${subject} is ${what}, which cannot be a port; ${wayOut}`);
}
