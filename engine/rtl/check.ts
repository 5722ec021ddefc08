// Takes a design and throws unless it keeps every rule of design.ts: known names, matching widths, one driver for each
// signal, complete combinational processes, whole connections, one clock and no combinational loop.
import { widthsFit } from '../base/operators.ts';
import {
  CLOCK,
  type Design,
  type Expression,
  type Item,
  type Memory,
  type Module,
  type Signal,
  type Statement,
} from './design.ts';
import { findLoop } from './loops.ts';
import {
  bodiesOf,
  type Instance,
  instancesOf,
  itemExpressions,
  itemTargets,
  namesRead,
  statementsIn,
  subexpressions,
} from './walk.ts';

/** `subject` is the module, declaration, item or statement at fault. */
export class DesignError extends Error {
  readonly subject: object;

  constructor(module: Module, subject: object, problem: string) {
    super(`in module '${module.name}', ${problem}`);
    this.name = 'DesignError';
    this.subject = subject;
  }
}

/** What a parent must know of a module that has passed. */
interface Checked {
  module: Module;
  clocked: boolean;
  clockIsData: boolean;
}

interface Scope {
  module: Module;
  checked: Map<string, Checked>;
  /** Of all that can be read by name. */
  widths: Map<string, number>;
  constants: Map<string, bigint>;
  drivable: Map<string, Signal>;
  memories: Map<string, Memory>;
}

export function checkDesign(design: Design): void {
  const checked = new Map<string, Checked>();
  for (const module of design.modules) {
    if (checked.has(module.name)) throw new DesignError(module, module, 'the name belongs to another module too');
    checked.set(module.name, checkModule(module, checked));
  }
  if (!checked.has(design.top)) throw new Error(`the top module '${design.top}' is missing`);
  const loop = findLoop(design);
  if (loop) throw new DesignError(loop.module, loop.item, `there is a combinational loop: ${loop.path.join(' -> ')}`);
}

function reject(scope: Scope, subject: object, problem: string): never {
  throw new DesignError(scope.module, subject, problem);
}

const isCount = (value: number): boolean => Number.isSafeInteger(value) && value > 0;
const fits = (value: bigint, width: number): boolean => value >> BigInt(width) === 0n;

function checkModule(module: Module, checked: Map<string, Checked>): Checked {
  const outputs = module.ports.filter((port) => port.direction === 'out');
  const scope: Scope = {
    module,
    checked,
    widths: new Map([...module.ports, ...module.constants, ...module.signals].map(({ name, width }) => [name, width])),
    constants: new Map(module.constants.map(({ name, value }) => [name, value])),
    drivable: new Map([...outputs, ...module.signals].map((signal) => [signal.name, signal])),
    memories: new Map(module.memories.map((memory) => [memory.name, memory])),
  };
  checkDeclarations(scope);
  for (const item of module.items) checkItem(scope, item);
  checkDrivers(scope);
  return checkClock(scope);
}

function checkDeclarations(scope: Scope): void {
  const { ports, constants, signals, memories } = scope.module;
  const names = new Set<string>();
  for (const named of [...ports, ...instancesOf(scope.module), ...constants, ...signals, ...memories]) {
    if (names.has(named.name)) reject(scope, named, `'${named.name}' is declared twice`);
    names.add(named.name);
  }
  const checkValues = (owner: { name: string; width: number }, values: bigint[]): void => {
    const { name, width } = owner;
    if (!isCount(width)) reject(scope, owner, `'${name}' has a width of ${width}`);
    if (!values.every((value) => fits(value, width))) reject(scope, owner, `a value of '${name}' does not fit it`);
  };
  for (const constant of constants) checkValues(constant, [constant.value]);
  for (const signal of [...ports, ...signals]) {
    checkValues(signal, [signal.initial ?? 0n]);
    if (signal.scalar && signal.width !== 1) reject(scope, signal, `'${signal.name}' is a scalar of several bits`);
  }
  for (const memory of memories) {
    const { name, depth, initial } = memory;
    checkValues(memory, initial);
    if (!isCount(depth)) reject(scope, memory, `'${name}' has a depth of ${depth}`);
    if (initial.length > depth) reject(scope, memory, `'${name}' has more initial words than its depth`);
  }
}

function checkItem(scope: Scope, item: Item): void {
  for (const expression of subexpressions(itemExpressions(item))) {
    const problem = isCount(expression.width) ? problemOf(scope, expression) : 'an expression has no bits';
    if (problem) reject(scope, item, problem);
  }
  if (item.kind === 'assign') checkTarget(scope, item, item.target, item.value.width);
  else if (item.kind === 'instance') checkInstance(scope, item);
  else for (const statement of statementsIn(item.body)) checkStatement(scope, statement, item.kind === 'clocked');
  if (item.kind === 'combinational') checkCombinational(scope, item);
}

function problemOf(scope: Scope, expression: Expression): string | undefined {
  const { width } = expression;
  const unless = (holds: boolean, problem: string): string | undefined => (holds ? undefined : problem);
  const declared = (name: string, wanted: number | undefined): string | undefined =>
    wanted === undefined
      ? `'${name}' is read but not declared`
      : unless(wanted === width, `'${name}' has ${wanted} bits but is read as ${width}`);
  switch (expression.kind) {
    case 'constant':
      return unless(fits(expression.value, width), `${expression.value} does not fit in ${width} bits`);
    case 'name':
      return declared(expression.name, scope.widths.get(expression.name));
    case 'read':
      return declared(expression.memory, scope.memories.get(expression.memory)?.width);
    case 'slice': {
      const { low, operand } = expression;
      const inside = isCount(low + 1) && low + width <= operand.width;
      return unless(inside, `bits ${low + width - 1}:${low} lie outside a value of ${operand.width} bits`);
    }
    case 'concat': {
      const total = expression.operands.reduce((sum, operand) => sum + operand.width, 0);
      return unless(total === width, `a concatenation of ${total} bits is read as ${width}`);
    }
    case 'operation': {
      const { operator, operands } = expression;
      const widths = operands.map((operand) => operand.width);
      return unless(widthsFit(operator, width, widths), `'${operator}' cannot give ${width} bits from ${widths}`);
    }
  }
}

function checkTarget(scope: Scope, subject: object, target: string, width: number): void {
  const signal = scope.drivable.get(target);
  if (!signal) reject(scope, subject, `'${target}' is driven but is no signal or output`);
  if (signal.width !== width) reject(scope, subject, `'${target}' has ${signal.width} bits but is given ${width}`);
}

function checkStatement(scope: Scope, statement: Statement, clocked: boolean): void {
  if (statement.kind === 'assign') {
    checkTarget(scope, statement, statement.target, statement.value.width);
  } else if (statement.kind === 'write') {
    const { memory, value } = statement;
    if (!clocked) reject(scope, statement, `'${memory}' is written outside a clocked process`);
    const width = scope.memories.get(memory)?.width;
    if (width !== value.width) reject(scope, statement, `'${memory}' is no memory of ${value.width}-bit words`);
  } else if (statement.kind === 'if') {
    if (statement.condition.width !== 1) reject(scope, statement, 'a condition has more than one bit');
  } else {
    checkArms(scope, statement);
  }
}

function checkArms(scope: Scope, statement: Extract<Statement, { kind: 'case' }>): void {
  const seen = new Set<bigint>();
  for (const { match } of statement.arms) {
    const named = match.kind === 'name' ? scope.constants.get(match.name) : undefined;
    const value = match.kind === 'constant' ? match.value : named;
    if (value === undefined) reject(scope, statement, 'a case arm matches something that is no constant');
    if (match.width !== statement.subject.width) reject(scope, statement, 'a case arm and its subject differ in width');
    if (seen.has(value)) reject(scope, statement, `two case arms match ${value}`);
    seen.add(value);
  }
}

function checkCombinational(scope: Scope, item: Extract<Item, { kind: 'combinational' }>): void {
  const always = assignedOnEveryPath(item.body);
  const missed = itemTargets(item).find((target) => !always.has(target));
  if (missed !== undefined) reject(scope, item, `'${missed}' is not assigned on every path, which makes a latch`);
  const read = namesRead(itemExpressions(item)).find((name) => always.has(name));
  if (read !== undefined) reject(scope, item, `'${read}' is read by the combinational process that assigns it`);
}

function assignedOnEveryPath(body: Statement[]): Set<string> {
  const assigned = new Set<string>();
  for (const statement of body) {
    if (statement.kind === 'assign') assigned.add(statement.target);
    const [first = [], ...others] = bodiesOf(statement).map(assignedOnEveryPath);
    for (const target of first) if (others.every((other) => other.has(target))) assigned.add(target);
  }
  return assigned;
}

function checkInstance(scope: Scope, instance: Instance): void {
  const child = scope.checked.get(instance.module)?.module;
  if (!child) reject(scope, instance, `the module '${instance.module}' is missing, or comes after its use`);
  const open = new Map(child.ports.map((port) => [port.name, port]));
  const connect = (name: string, direction: 'in' | 'out'): number => {
    const port = open.get(name);
    if (port?.direction !== direction) {
      reject(scope, instance, `'${instance.name}' has no ${direction}put '${name}', or connects it twice`);
    }
    open.delete(name);
    return port.width;
  };
  for (const { port, to } of instance.inputs) {
    const width = connect(port, 'in');
    if (width !== to.width) {
      reject(scope, instance, `'${instance.name}.${port}' has ${width} bits but is given ${to.width}`);
    }
  }
  for (const { port, to } of instance.outputs) checkTarget(scope, instance, to, connect(port, 'out'));
  const loose = [...open.values()].find((port) => port.direction === 'in');
  if (loose) reject(scope, instance, `the input '${instance.name}.${loose.name}' is not connected`);
}

function checkDrivers(scope: Scope): void {
  const driven = new Set<string>();
  for (const item of scope.module.items) {
    for (const target of itemTargets(item)) {
      if (driven.has(target)) reject(scope, item, `'${target}' has two drivers`);
      driven.add(target);
    }
  }
  for (const [name, signal] of scope.drivable) if (!driven.has(name)) reject(scope, signal, `'${name}' has no driver`);
}

/** The clock goes straight from port to port and is never data, so that no two simulators can disagree on a race. */
function checkClock(scope: Scope): Checked {
  const { module } = scope;
  let clocked: Item | undefined;
  let asData: Item | undefined;
  for (const item of module.items) {
    const child = item.kind === 'instance' ? scope.checked.get(item.module) : undefined;
    const given = item.kind === 'instance' ? item.inputs.find(({ port }) => port === CLOCK)?.to : undefined;
    const passed = given?.kind === 'name' && given.name === CLOCK;
    if (child?.clocked && !passed) reject(scope, item, `an instance's '${CLOCK}' must be this module's '${CLOCK}'`);
    if (child?.clocked || item.kind === 'clocked') clocked ??= item;
    const uses = namesRead(itemExpressions(item)).filter((name) => name === CLOCK).length;
    if (uses > (passed && !child?.clockIsData ? 1 : 0)) asData ??= item;
  }
  const port = module.ports.find(({ name }) => name === CLOCK);
  if (clocked && (port?.direction !== 'in' || port.width !== 1)) {
    reject(scope, clocked, `storage needs a one-bit input '${CLOCK}'`);
  }
  if (clocked && asData) reject(scope, asData, `'${CLOCK}' is used as data`);
  return { module, clocked: clocked !== undefined, clockIsData: asData !== undefined };
}
