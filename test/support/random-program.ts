// Seeded random programs of both styles, with loops of many shapes, gotos, phis, values that cross blocks, memories and
// odd widths. Some of their runs are undefined.
import { OPERATORS, type Operator, shapeOf } from '../../engine/base/operators.ts';
import { type Random, seededRandom } from '../../engine/base/random.ts';
import { Builder } from '../../engine/ir/builder.ts';
import type { PortValues } from '../../engine/ir/interpret.ts';
import {
  constant,
  type Memory,
  type Operand,
  type Port,
  type Program,
  type Variable,
} from '../../engine/ir/program.ts';

export interface ProgramOptions {
  style?: Program['style'];
  /** About how many statements the outermost level has. */
  statements?: number;
  /** The operators to draw expressions from. */
  operators?: Operator[];
  /** The widths to draw ports, variables and values from. */
  widths?: number[];
}

const WIDTHS = [1, 1, 3, 4, 5, 8, 8, 13, 32, 67];
const COMPARISONS = OPERATORS.filter((operator) => shapeOf(operator) === 'compare');

class Generator {
  readonly random: Random;
  readonly builder: Builder;
  readonly style: Program['style'];
  readonly operators: Operator[];
  readonly widths: number[];
  readonly inputs: Port[] = [];
  readonly output: Port;
  readonly variables: Variable[] = [];
  readonly memories: Memory[] = [];
  /** Variables that are read but not assigned at random. */
  counters: Variable[] = [];
  /** Values whose definitions dominate the present block. */
  values: Operand[] = [];
  /** Where a break or a continue may go. */
  exits: number[] = [];

  constructor(seed: number, options: ProgramOptions) {
    this.random = seededRandom(seed);
    this.style = options.style ?? this.pick(['function', 'process']);
    this.operators = options.operators ?? OPERATORS;
    this.widths = options.widths ?? WIDTHS;
    const position = { file: 'random.c', line: 1, column: 1 };
    const builder = new Builder('random', this.style, position);
    this.builder = builder;
    const type = () => ({ width: this.pick(this.widths), signed: this.oneIn(2), position });
    for (const name of 'abc') this.inputs.push(builder.addPort({ name, direction: 'in', scalar: false, ...type() }));
    this.output = builder.addPort({ name: 'ret', direction: 'out', scalar: false, ...type(), width: 16 });
    for (const name of 'uvwxyz') {
      const declared = type();
      const initial = this.oneIn(3) ? { initial: this.number(declared.width).value } : {};
      this.variables.push(
        builder.addVariable({ name, ...(this.oneIn(4) ? {} : { sourceName: name }), ...declared, ...initial }),
      );
    }
    for (const name of 'mn') {
      const declared = { name, sourceName: name, depth: 1 + this.random.below(6), ...type() };
      const initial = Array.from({ length: declared.depth }, () => this.number(declared.width).value);
      this.memories.push(builder.addMemory(this.oneIn(3) ? declared : { ...declared, initial }));
    }
  }

  oneIn(count: number): boolean {
    return this.random.below(count) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.random.below(items.length)];
  }

  number(width: number) {
    return constant(randomNumber(this.random, width), width);
  }

  fit(operand: Operand, width: number): Operand {
    const spare = operand.width - width;
    if (spare > 0 && this.oneIn(4)) return this.builder.slice(operand, this.random.below(spare + 1), width);
    return this.builder.resize(operand, width, this.oneIn(2));
  }

  index({ depth }: Memory): Operand {
    if (this.oneIn(3)) return constant(BigInt(this.random.below(depth)), 4);
    if (this.oneIn(8)) return this.expression(1 + this.random.below(2), 0);
    return this.builder.operation('remu', this.expression(4, 0), constant(BigInt(depth), 4));
  }

  leaf(width: number): Operand {
    const { builder } = this;
    const kind = this.random.below(10);
    if (kind < 2) return this.number(width);
    if (kind < 4) return builder.read(this.pick(this.inputs));
    if (kind < 5 && this.values.length > 0) return this.pick(this.values.slice(-12));
    return builder.get(this.pick([...this.variables, ...this.counters]));
  }

  expression(width: number, depth: number): Operand {
    const value = depth <= 0 || this.oneIn(5) ? this.leaf(width) : this.compound(width, depth - 1);
    const fitted = this.fit(value, width);
    this.values.push(fitted);
    return fitted;
  }

  compound(width: number, depth: number): Operand {
    const { builder } = this;
    const any = () => this.expression(this.pick(this.widths), depth);
    const same = () => this.expression(width, depth);
    if (this.oneIn(12)) return builder.concat([any(), any()]);
    if (this.oneIn(10)) {
      const memory = this.pick(this.memories);
      return builder.load(memory, this.index(memory));
    }
    const operator = this.pick(this.operators);
    switch (shapeOf(operator)) {
      case 'unary':
        return builder.operation(operator, same());
      case 'shift':
        return builder.operation(operator, same(), any());
      case 'select':
        return builder.operation(operator, this.condition(depth), same(), same());
      case 'extend':
        return any();
      default:
        return builder.operation(operator, same(), same());
    }
  }

  condition(depth: number): Operand {
    const { builder } = this;
    const kind = this.random.below(depth > 0 ? 8 : 4);
    if (kind === 0) return this.expression(1, 0);
    if (kind < 4) {
      const left = this.oneIn(2)
        ? builder.get(this.pick([...this.variables, ...this.counters]))
        : this.expression(8, depth);
      return builder.operation(
        this.pick(COMPARISONS),
        left,
        this.oneIn(2) ? this.number(left.width) : this.expression(left.width, 0),
      );
    }
    if (kind === 4) return builder.operation('not', this.condition(depth - 1));
    const width = this.pick([1, 1, 32]);
    const [left, right] = [0, 1].map(() => builder.resize(this.condition(depth - 1), width, false));
    const joined = builder.operation(this.pick(['and', 'or', 'xor', 'eq', 'ne']), left, right);
    return joined.width === 1 ? joined : builder.operation('ne', joined, constant(0n, width));
  }

  jump(target: number): void {
    this.builder.terminate({ kind: 'jump', target });
  }

  /** Branches to the target, or else goes on in a new block. */
  leaveIf(condition: Operand, target: number, when = true): void {
    const next = this.builder.addBlock();
    this.builder.terminate({ kind: 'branch', condition, ifTrue: when ? target : next, ifFalse: when ? next : target });
    this.builder.block = next;
  }

  /** Forgets afterwards the values that `body` made. */
  scoped<T>(body: () => T): T {
    const count = this.values.length;
    const result = body();
    this.values.length = count;
    return result;
  }

  /** As C's `&&`, `||` and `?:`. */
  phi(width: number, depth: number): Operand {
    const { builder } = this;
    const condition = this.condition(1);
    const skipped = { operand: this.oneIn(2) ? this.number(width) : this.expression(width, 0), block: builder.block };
    const join = builder.addBlock();
    this.leaveIf(condition, join, this.oneIn(2));
    const operand = this.scoped(() =>
      depth > 0 && this.oneIn(3) ? this.phi(width, depth - 1) : this.fit(this.condition(1), width),
    );
    const incoming = [skipped, { operand, block: builder.block }];
    this.jump(join);
    builder.block = join;
    const result = builder.newValue(width);
    builder.add({ kind: 'phi', result, incoming });
    return result;
  }

  conditional(depth: number): void {
    const { builder } = this;
    const condition = this.oneIn(4) ? this.phi(1, 2) : this.condition(2);
    const [ifTrue, ifFalse, join] = [0, 1, 2].map(() => builder.addBlock());
    builder.terminate({ kind: 'branch', condition, ifTrue, ifFalse });
    for (const arm of [ifTrue, ifFalse]) {
      builder.block = arm;
      this.scoped(() => this.statements(this.random.below(3), depth - 1));
      this.jump(join);
    }
    builder.block = join;
  }

  /** A counted loop, up or down, tested at its top or bottom, and now and then entered in the middle. */
  loop(depth: number): void {
    const { builder } = this;
    const width = this.pick([3, 4, 8, 32]);
    const counter = builder.addVariable({
      name: 'i',
      sourceName: 'i',
      width,
      signed: this.oneIn(2),
      position: builder.position,
    });
    const [start, step] = [BigInt(this.random.below(9) - 2), this.pick([1n, 1n, -1n, -1n, 2n, -3n])];
    const end = constant(start + step * BigInt(this.random.below(5)), width);
    const operator = this.pick<Operator>(step > 0n ? ['lt', 'le', 'ltu', 'ne'] : ['gt', 'ge', 'gtu', 'ne']);
    const [top, middle, latch, exit] = [0, 1, 2, 3].map(() => builder.addBlock());
    const test = (value: Operand) => this.leaveIf(builder.operation(operator, value, end), exit, false);
    const testAt = this.pick(['top', 'top', 'old', 'new']);
    const isFromOuter = this.counters.length > 0 && this.oneIn(3);
    builder.set(counter, isFromOuter ? this.fit(builder.get(this.pick(this.counters)), width) : constant(start, width));
    if (this.oneIn(8))
      this.leaveIf(
        this.scoped(() => this.condition(0)),
        middle,
      );
    this.jump(top);
    builder.block = top;
    if (testAt === 'top') test(builder.get(counter));
    const { counters, exits } = this;
    [this.counters, this.exits] = [
      [...counters, counter],
      [...exits, exit, latch],
    ];
    for (const next of [middle, latch]) {
      this.scoped(() => this.statements(this.random.below(3), depth - 1));
      this.jump(next);
      builder.block = next;
    }
    [this.counters, this.exits] = [counters, exits];
    const old = builder.get(counter);
    builder.set(counter, builder.operation('add', old, constant(step, width)));
    if (testAt !== 'top') test(testAt === 'old' ? old : builder.get(counter));
    this.jump(top);
    builder.block = exit;
  }

  /** Two phis that swap their values each time round. */
  swappingLoop(): void {
    const { builder } = this;
    const starts = [this.expression(8, 1), this.expression(8, 1), constant(BigInt(this.random.below(3)), 8)];
    const [entry, body] = [builder.block, builder.addBlock()];
    this.jump(body);
    builder.block = body;
    const [first, second, count, less] = [0, 1, 2, 3].map(() => builder.newValue(8));
    for (const [i, result] of [first, second, count].entries()) {
      const incoming = [
        { block: entry, operand: starts[i] },
        { block: body, operand: [second, first, less][i] },
      ];
      builder.add({ kind: 'phi', result, incoming });
    }
    builder.add({ kind: 'operation', result: less, operator: 'sub', operands: [count, constant(1n, 8)] });
    this.leaveIf(builder.operation('ne', count, constant(0n, 8)), body);
    this.values.push(second);
    this.assign(first);
  }

  assign(value: Operand): void {
    const variable = this.pick(this.variables);
    this.builder.set(variable, this.fit(value, variable.width));
  }

  /** An inlined parameter: a copy that the statements after it read. */
  call(depth: number): void {
    const { builder, counters } = this;
    const original = this.pick([...this.variables, ...counters]);
    const parameter = builder.addVariable({ ...original, name: 'p' });
    builder.set(parameter, builder.get(original));
    this.counters = [...counters, parameter, parameter];
    this.statements(2, depth - 1);
    this.counters = counters;
  }

  /** Shows every variable at the output, and returns or waits. */
  finishRun(): void {
    const { builder } = this;
    const operand = this.variables
      .filter(() => !this.oneIn(4))
      .reduce(
        (sum, variable) => builder.operation('xor', sum, this.fit(builder.get(variable), 16)),
        this.expression(16, 2),
      );
    const next = builder.addBlock();
    if (this.style === 'function') builder.terminate({ kind: 'return', operand });
    else {
      builder.add({ kind: 'write', port: 'ret', operand });
      builder.terminate({ kind: 'wait', target: next });
    }
    builder.block = next;
  }

  statement(depth: number): void {
    const { builder } = this;
    builder.position = { ...builder.position, line: builder.position.line + 1, column: 1 + this.random.below(3) };
    const kind = this.random.below(depth > 0 ? 24 : 15);
    const variable = this.pick(this.variables);
    if (kind < 6) builder.set(variable, this.expression(variable.width, this.random.below(4)));
    else if (kind < 8)
      builder.set(variable, builder.operation('add', builder.get(variable), this.number(variable.width)));
    else if (kind < 10) {
      const memory = this.pick(this.memories);
      builder.store(memory, this.index(memory), this.expression(memory.width, 1));
    } else if (kind < 11) this.assign(this.phi(this.pick([1, 8]), 1));
    else if (kind < 12 && this.exits.length > 0) this.leaveIf(this.condition(1), this.pick(this.exits));
    else if (kind < 13 && this.style === 'process')
      builder.add({ kind: 'write', port: 'ret', operand: this.expression(16, 2) });
    else if (kind < 14 && this.oneIn(4))
      builder.add({ kind: 'require', operand: this.condition(0), message: 'it must hold' });
    else if (kind < 15) this.assign(this.condition(1));
    else if (kind < 18) this.conditional(depth);
    else if (kind < 21) this.loop(depth);
    else if (kind < 22) this.call(depth);
    else if (kind < 23) this.swappingLoop();
    else if (this.style === 'process' || this.exits.length > 0) this.finishRun();
  }

  statements(count: number, depth: number): void {
    for (let made = 0; made < count; made++) this.statement(depth);
  }

  program(statements: number): Program {
    const { builder } = this;
    for (const variable of this.variables) {
      if (variable.initial !== undefined || this.oneIn(40)) continue;
      builder.set(
        variable,
        this.oneIn(2) ? this.number(variable.width) : this.fit(builder.read(this.pick(this.inputs)), variable.width),
      );
    }
    for (const memory of this.memories.filter(({ initial }) => !initial)) {
      for (let word = 0; word < memory.depth; word++)
        builder.store(memory, constant(BigInt(word), 3), this.number(memory.width));
    }
    const body = builder.addBlock();
    this.jump(body);
    builder.block = body;
    this.statements(statements, 3);
    this.finishRun();
    this.jump(body);
    return builder.finish();
  }
}

/** Often small, a power of two, or at an end of the signed or unsigned range. */
export function randomNumber(random: Random, width: number): bigint {
  const near = BigInt(random.below(3) - 1);
  const power = 1n << BigInt(random.below(width));
  const choices = [
    near,
    (1n << BigInt(width - 1)) + near,
    power,
    -power,
    BigInt(random.below(10)),
    random.bits(width),
    random.bits(width),
  ];
  return BigInt.asUintN(width, choices[random.below(choices.length)]);
}

export function randomProgram(seed: number, options: ProgramOptions = {}): Program {
  return new Generator(seed, options).program(options.statements ?? 6);
}

export function randomInputs(program: Program, random: Random): PortValues {
  const inputs = program.ports.filter(({ direction }) => direction === 'in');
  return Object.fromEntries(inputs.map(({ name, width }) => [name, randomNumber(random, width)]));
}
