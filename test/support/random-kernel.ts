// Seeded random functions in the style of optimized C: phis and no variables, counted loops with strides and exit tests
// of inequality, narrow data in wide arithmetic, masks, clamps, constant factors and divisors, and split memories.
import { indexWidth } from '../../engine/base/bits.ts';
import type { Operator } from '../../engine/base/operators.ts';
import { type Random, seededRandom } from '../../engine/base/random.ts';
import { Builder } from '../../engine/ir/builder.ts';
import { constant, type Memory, type Operand, type Program, type Variable } from '../../engine/ir/program.ts';
import { randomNumber } from './random-program.ts';

const ORDERS: Operator[] = ['lt', 'le', 'gt', 'ge', 'ltu', 'leu', 'gtu', 'geu', 'eq', 'ne'];
const ARITHMETIC: Operator[] = ['add', 'add', 'add', 'sub', 'sub', 'mul', 'and', 'or', 'xor'];
const position = { file: 'kernel.c', line: 1, column: 1 };

class KernelMaker {
  readonly random: Random;
  readonly builder = new Builder('kernel', 'function', position);
  readonly width: number;
  readonly memories: Memory[] = [];
  readonly total: Variable;
  /** Values that dominate the present block. */
  readonly values: Operand[] = [];

  constructor(seed: number) {
    const { builder } = this;
    this.random = seededRandom(seed);
    this.width = this.pick([6, 8, 16, 32, 32, 64]);
    for (const name of 'abc') {
      const width = this.pick([2, 3, 5, this.width]);
      const port = builder.addPort({ name, direction: 'in', width, signed: false, scalar: false, position });
      this.values.push(builder.resize(builder.read(port), this.width, this.oneIn(3)));
    }
    builder.addPort({ name: 'ret', direction: 'out', width: this.width, signed: false, scalar: false, position });
    this.total = builder.addVariable({ name: 'total', width: this.width, signed: false, initial: 0n, position });
    for (const name of 'mn') {
      const depth = this.pick([3, 5, 8, 12, 16]);
      const kind = this.pick(['none', 'none', 'complete', 'cyclic', 'block'] as const);
      const partition =
        kind === 'complete' ? { kind } : kind === 'none' ? undefined : { kind, factor: 2 + this.random.below(3) };
      const initial = this.oneIn(4) ? undefined : Array.from({ length: depth }, () => this.small().value);
      const memory = builder.addMemory({ name, width: this.width, depth, signed: false, initial, partition, position });
      this.memories.push(memory);
      for (let word = 0; word < depth - 1 && !initial; word++) builder.store(memory, this.of(word), this.small());
    }
  }

  oneIn(count: number): boolean {
    return this.random.below(count) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.random.below(items.length)];
  }

  of(value: number) {
    return constant(BigInt(value), this.width);
  }

  small() {
    return this.oneIn(6)
      ? constant(randomNumber(this.random, this.width), this.width)
      : this.of(this.random.below(24) - 4);
  }

  value(): Operand {
    return this.pick(this.oneIn(3) ? this.values : this.values.slice(-5));
  }

  operand(): Operand {
    return this.oneIn(3) ? this.small() : this.value();
  }

  condition(): Operand {
    const test = () => this.builder.operation(this.pick(ORDERS), this.value(), this.operand());
    return this.oneIn(4) ? this.builder.operation(this.pick(['and', 'or']), test(), test()) : test();
  }

  index({ depth }: Memory): Operand {
    const { builder } = this;
    const near = builder.operation('add', this.value(), this.of(this.random.below(3)));
    if (depth === 2 ** indexWidth(depth)) return builder.slice(near, this.random.below(2), indexWidth(depth));
    return builder.operation('remu', near, this.of(depth));
  }

  expression(): Operand {
    const { builder, width } = this;
    const [a, memory] = [this.value(), this.pick(this.memories)];
    const kinds: (() => Operand)[] = [
      () => builder.operation(this.pick(ARITHMETIC), a, this.operand()),
      () => [0, 1, 2].reduce((sum) => builder.operation(this.pick(ARITHMETIC), sum, this.operand()), a),
      () =>
        builder.operation(
          this.pick(['shl', 'shr', 'sra']),
          a,
          this.oneIn(2) ? this.of(this.random.below(6)) : this.value(),
        ),
      () => builder.operation(this.pick(['div', 'divu', 'rem', 'remu', 'mul']), a, this.operand()),
      () =>
        builder.resize(builder.slice(a, this.random.below(2), 1 + this.random.below(width - 1)), width, this.oneIn(2)),
      () => builder.operation('select', this.condition(), this.operand(), this.operand()),
      () => builder.load(memory, this.index(memory)),
      () => builder.resize(this.condition(), width, this.oneIn(4)),
      () => {
        const limit = this.operand();
        return builder.operation('select', builder.operation(this.pick(ORDERS), a, limit), limit, a);
      },
    ];
    return this.pick(kinds)();
  }

  /** Gives a value that the statements made, and forgets the rest. */
  body(depth: number): Operand {
    const count = this.values.length;
    for (let left = 1 + this.random.below(4); left > 0; left--) this.statement(depth);
    const result = this.operand();
    this.values.length = count;
    return result;
  }

  conditional(depth: number): void {
    const { builder } = this;
    const [ifTrue, ifFalse, join] = [0, 1, 2].map(() => builder.addBlock());
    builder.terminate({ kind: 'branch', condition: this.condition(), ifTrue, ifFalse });
    const incoming = [ifTrue, ifFalse].map((arm) => {
      builder.block = arm;
      const operand = this.oneIn(3) ? this.operand() : this.body(depth - 1);
      builder.terminate({ kind: 'jump', target: join });
      return { block: builder.block, operand };
    });
    builder.block = join;
    const result = builder.newValue(this.width);
    builder.add({ kind: 'phi', result, incoming });
    this.values.push(result);
  }

  /** Some of these miss their end, and stop only when the counter has wrapped round, if ever. */
  loop(depth: number): void {
    const { builder, width } = this;
    const step = this.pick([1, 1, 1, -1, 2, 4, -2, 3, 12]);
    const few = () => builder.operation('mul', builder.operation('and', this.value(), this.of(3)), this.of(step));
    const base = this.oneIn(4) ? this.value() : this.small();
    const start = this.oneIn(4) ? builder.operation('sub', base, few()) : base;
    const length = this.of(step * this.random.below(6) + (this.oneIn(8) ? 1 : 0) + (this.oneIn(8) ? 0 : step));
    const fixed = builder.operation('add', base, length);
    const end = this.oneIn(3) ? builder.operation('add', fixed, few()) : fixed;
    const [header, exit] = [builder.addBlock(), builder.addBlock()];
    const phis = [start, this.oneIn(4) ? start : this.operand()].map((operand) => ({
      kind: 'phi' as const,
      result: builder.newValue(width),
      incoming: [{ block: builder.block, operand }],
    }));
    builder.terminate({ kind: 'jump', target: header });
    builder.block = header;
    for (const phi of phis) builder.add(phi);
    const [counter, carried] = phis.map(({ result }) => result);
    this.values.push(carried, counter);
    const nexts = [builder.operation('add', counter, this.of(step)), this.body(depth - 1)];
    if (this.oneIn(2)) nexts[1] = builder.operation('add', carried, this.oneIn(3) ? this.of(step) : nexts[1]);
    const operator = this.pick<Operator>(['ne', 'ne', 'ne', step > 0 ? 'lt' : 'gt', step > 0 ? 'ltu' : 'gtu']);
    const test = builder.operation(operator, this.oneIn(4) ? counter : nexts[0], end);
    const condition = this.oneIn(5) ? builder.operation(this.pick(['and', 'or']), test, this.condition()) : test;
    builder.terminate({ kind: 'branch', condition, ifTrue: header, ifFalse: exit });
    for (const [at, { incoming }] of phis.entries()) incoming.push({ block: builder.block, operand: nexts[at] });
    builder.block = exit;
    this.values.push(...nexts);
  }

  statement(depth: number): void {
    const { builder } = this;
    const kind = this.random.below(depth > 0 ? 12 : 8);
    const memory = this.pick(this.memories);
    if (kind < 5) this.values.push(this.expression());
    else if (kind < 6) builder.store(memory, this.index(memory), this.operand());
    else if (kind < 8) this.show(this.value());
    else if (kind < 10) this.conditional(depth);
    else this.loop(depth);
  }

  /** Mixes all bits of a value into the result. */
  show(value: Operand): void {
    const { builder, total } = this;
    builder.set(total, builder.operation('add', builder.operation('mul', builder.get(total), this.of(3)), value));
  }

  program(statements: number): Program {
    for (let made = 0; made < statements; made++) this.statement(2);
    for (const value of this.values.slice(-3)) this.show(value);
    this.builder.terminate({ kind: 'return', operand: this.builder.get(this.total) });
    return this.builder.finish();
  }
}

export const randomKernel = (seed: number, statements = 8): Program => new KernelMaker(seed).program(statements);
