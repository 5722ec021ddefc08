// Concurrent assignments beside the process. One that alone defines an internal signal is a wire, worked out wherever
// it is read. Any other runs at the start, and again right after each assignment to a signal that it reads.
import { fail } from '../../base/diagnostics.ts';
import type { Operand } from '../../ir/program.ts';
import { read } from './access.ts';
import type { Context, Driver, Place, Storage } from './context.ts';
import { evaluateInto } from './expressions.ts';
import { rootOf, storagesUsed } from './mentions.ts';
import { newVariable, placeIn, storagesOf } from './places.ts';
import { declare, lookUp, newScope } from './scope.ts';
import { lowerStatements } from './statements.ts';
import type { Expression, Name, Statement } from './syntax/tree.ts';

const DEEPEST = 100;

function targetOf({ statement }: Driver): Expression {
  if (statement.kind === 'call') {
    fail(statement.position, 'a procedure call beside the process is a second process: move it into the process');
  }
  const bodies: Statement[][] =
    statement.kind === 'if'
      ? [...statement.branches.map(({ body }) => body), statement.otherwise]
      : statement.kind === 'case'
        ? statement.alternatives.map(({ body }) => body)
        : [[statement]];
  if (bodies.some((body) => body.length === 0)) {
    fail(
      statement.position,
      "this assignment keeps its old value in some cases: give it an 'else', or move it into the process",
    );
  }
  const [first] = bodies[0];
  return first.kind === 'assign' && first.signal
    ? first.target
    : fail(statement.position, "outside a process, assign with '<='");
}

/** The drivers that could be wires, by the key of their signal. */
export function wiresAmong(drivers: Driver[]): Map<string, Driver> {
  const wires = new Map<string, Driver>();
  for (const driver of drivers) {
    const target = targetOf(driver);
    if (target.kind === 'name' && !wires.has(target.key)) wires.set(target.key, driver);
  }
  return wires;
}

function inside(context: Context, driver: Driver): Context {
  if (context.depth > DEEPEST) refuseLoop(driver);
  return { ...context, scope: driver.scope, driver, loops: [], call: undefined, depth: context.depth + 1 };
}

export function readWire(context: Context, name: string, { driver, type }: Storage & { kind: 'wire' }): Operand {
  const inner = inside(context, driver);
  const { statement } = driver;
  const { code } = context;
  const { position } = code;
  if (statement.kind === 'assign') {
    const { bits } = evaluateInto(inner, statement.value, type, `the value for ${name}`);
    code.at(position);
    return bits;
  }
  const target = targetOf(driver) as Name;
  const place = placeIn(name, type, newVariable(context, target, type), 'signal');
  const scope = newScope(driver.scope);
  declare(scope, target.key, { kind: 'place', place });
  lowerStatements({ ...inner, scope }, [statement]);
  code.at(position);
  return read(context, place).bits;
}

export function wakeReaders(context: Context, place: Place): void {
  const readers = storagesOf(place).flatMap((storage) =>
    'signal' in storage ? [...(storage.signal?.readers ?? [])] : [],
  );
  const { position } = context.code;
  for (const driver of new Set(readers)) drive(context, driver);
  context.code.at(position);
}

function drive(context: Context, driver: Driver): void {
  lowerStatements({ ...inside(context, driver), ahead: true }, [driver.statement]);
}

export function startDrivers(context: Context, drivers: Driver[]): void {
  const started = drivers.filter((driver) => {
    const root = rootOf(targetOf(driver));
    const meaning = root.kind === 'name' ? lookUp(driver.scope, root.key) : undefined;
    const storage = meaning?.kind === 'place' ? meaning.place.storage : undefined;
    const used = storagesUsed(driver.scope, driver.statement, false);
    if ([...used].some(({ kind }) => kind === 'clock')) {
      fail(driver.statement.position, 'the clock can be used only in the process, and only for its edges');
    }
    if (storage?.kind === 'wire' && used.has(storage)) refuseLoop(driver);
    if (storage?.kind === 'wire' && storage.driver === driver) return false;
    for (const source of used) {
      if (source.kind === 'input') {
        fail(
          driver.statement.position,
          `this assignment would follow the input ${source.port.name} at all times: move it into the process`,
        );
      }
      if ('signal' in source) source.signal?.readers.add(driver);
    }
    return true;
  });
  for (const driver of started) drive({ ...context, atOnce: true }, driver);
}

function refuseLoop({ statement }: Driver): never {
  return fail(statement.position, 'this assignment depends on its own result: move it into the process');
}
