// Lowers an entity with its architecture: the ports, the declarations, the concurrent assignments and the one process.
import { fail, note } from '../../base/diagnostics.ts';
import { lowerReset, uses } from './clock.ts';
import { startDrivers, wiresAmong } from './concurrent.ts';
import { type Context, type Driver, type Pass, type Place, warn } from './context.ts';
import { declareAll, declareName, initialBits, objectType } from './declarations.ts';
import { Emitter } from './emitter.ts';
import { storagesUsed } from './mentions.ts';
import { placeOf } from './names.ts';
import { asSignal, newVariable, placeIn } from './places.ts';
import { newScope } from './scope.ts';
import { outermostScope } from './standard.ts';
import { lowerStatements, suspend } from './statements.ts';
import { isKind, nodesIn, type ObjectDeclaration, type Process, type UnitOf } from './syntax/tree.ts';
import { isSigned, isTruth, widthOf } from './types.ts';

export function lowerDesign(pass: Pass, entity: UnitOf<'entity'>, architecture: UnitOf<'architecture'>): Emitter {
  const code = new Emitter(entity.name.text, 'process', entity.name.position);
  const scope = newScope(outermostScope());
  const context: Context = { pass, code, scope, loops: [], depth: 0, edge: true, reset: false };
  const process = onlyProcess(architecture);
  const drivers = architecture.statements.flatMap((statement): Driver[] =>
    statement.kind === 'process' || statement.kind === 'refusal' || statement.kind === 'null'
      ? []
      : [{ statement, scope }],
  );
  const generics = entity.generics.map((generic): ObjectDeclaration => ({ ...generic, objectClass: 'constant' }));
  declareAll(context, [...entity.context, ...generics], 'architecture');
  for (const port of entity.ports) declareName(context, port.name, { kind: 'place', place: portPlace(context, port) });
  const declarations = [...entity.declarations, ...architecture.context, ...architecture.declarations];
  declareAll(context, declarations, 'architecture', wiresAmong(drivers));
  startDrivers(context, drivers);
  lowerProcess({ ...context, scope: newScope(scope) }, process);
  return code;
}

function onlyProcess({ statements, name }: UnitOf<'architecture'>): Process {
  for (const statement of statements) if (statement.kind === 'refusal') fail(statement.position, statement.message);
  const [first, second] = statements.filter((statement) => statement.kind === 'process');
  if (!first) fail(name.position, `${name.text} has no process: write the behaviour in one`);
  if (second)
    fail(
      second.position,
      'only one process can be built: merge this one into the first',
      note(first.position, 'the first is here'),
    );
  return withSensitivity(first);
}

/** A closing `wait on`, with no other wait or call that might wait, is a sensitivity list spelled out. */
function withSensitivity(process: Process): Process {
  const statements = process.statements.slice(0, -1);
  const last = process.statements.at(-1);
  if (process.sensitivity || last?.kind !== 'wait' || last.condition || last.signals.length === 0) return process;
  const mayWait = [...nodesIn(statements)].some((node) => isKind(node, 'wait') || isKind(node, 'call'));
  return mayWait ? process : { ...process, statements, sensitivity: last.signals };
}

function portPlace(context: Context, declaration: ObjectDeclaration): Place {
  const { code, pass } = context;
  const { name, mode } = declaration;
  const { text, key, position } = name;
  const type = objectType(context, declaration.subtype);
  if (mode === 'inout')
    fail(
      position,
      `the inout port ${text} cannot be built: make it an input and an output, or 'out' if it is only read back`,
    );
  if (key === 'clk' || key === 'rst') {
    if (mode !== 'in' || !isTruth(type))
      fail(position, `the hardware has its own one-bit input ${key}: rename this port`);
    return placeIn(text, type, { kind: key === 'clk' ? 'clock' : 'reset' });
  }
  if (text === pass.plan.clock) {
    warn(context, position, `${text} is used as a clock, so it is dropped: the hardware runs on its own clk`);
    return placeIn(text, type, { kind: 'clock' });
  }
  if (widthOf(type) === 0) fail(position, `the port ${text} has no bits: check the direction of its range`);
  const shape = { name: text, width: widthOf(type), signed: isSigned(type), scalar: isTruth(type), position };
  if (mode === 'in')
    return placeIn(text, type, { kind: 'input', owner: code, port: code.addPort({ ...shape, direction: 'in' }) });
  const initial = initialBits(context, declaration, type);
  const port = code.addPort({ ...shape, direction: 'out', ...(initial !== 0n && { initial }) });
  return placeIn(text, type, asSignal(context, name, { ...newVariable(context, name, type, initial), port }), 'signal');
}

function lowerProcess(outer: Context, process: Process): void {
  const { code } = outer;
  const { sensitivity, statements, position } = process;
  const waitless = sensitivity && 'a process with a sensitivity list cannot wait: remove the list';
  const context: Context = { ...outer, waitless };
  declareAll(context, process.declarations, 'process');
  lowerReset(context, statements);
  if (sensitivity) checkSensitivity(context, process);
  // A clocked process runs once before any edge.
  const clocked = sensitivity && uses(context, statements, 'clock');
  if (clocked) lowerStatements({ ...context, edge: false }, statements);
  const top = code.at(position).proceed();
  if (clocked) suspend(context, position);
  lowerStatements(context, statements);
  if (sensitivity && !clocked) suspend(context, position);
  code.at(position).jump(top);
}

/** A process that wakes itself through a signal settles in several runs at one instant, which has no untimed meaning. */
function checkSensitivity(context: Context, { sensitivity, statements, position }: Process): void {
  const listed = Array.isArray(sensitivity) ? sensitivity : undefined;
  for (const name of listed ?? []) placeOf(context, name);
  const unclocked = statements.filter((statement) => !uses(context, statement, 'clock'));
  const waking = listed && storagesUsed(context.scope, listed);
  for (const storage of storagesUsed(context.scope, unclocked, false)) {
    if (!('signal' in storage) || (waking && !waking.has(storage))) continue;
    const { sourceName } = storage.kind === 'memory' ? storage.memory : storage.variable;
    fail(
      position,
      `this process wakes itself through ${sourceName}: make that a variable, or move what reads it outside the process`,
    );
  }
}
