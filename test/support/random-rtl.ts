// Seeded random designs that pass `checkDesign`: every operator, odd widths, memories, processes and hierarchy.
import { allOnes, indexWidth } from '../../engine/base/bits.ts';
import { OPERATORS, shapeOf } from '../../engine/base/operators.ts';
import { type Random, seededRandom } from '../../engine/base/random.ts';
import { assign, concat, literal, operation, ref, resize, when } from '../../engine/rtl/build.ts';
import type { Design, Expression, Memory, Module, Port, Signal, Statement } from '../../engine/rtl/design.ts';

const WIDTHS = [1, 1, 1, 2, 3, 4, 5, 8, 8, 13, 16, 31, 32, 33, 53, 64, 65, 130];

const pick = <T>(random: Random, choices: readonly T[]): T => choices[random.below(choices.length)];
const times = <T>(count: number, make: (i: number) => T): T[] => Array.from({ length: count }, (_, i) => make(i));

/** As often an edge of the range, or a small number, as any other value. */
export function randomValue(random: Random, width: number): bigint {
  if (random.below(2) === 0) return random.bits(width);
  const edges = [0n, 1n, allOnes(width), allOnes(width - 1), 1n << BigInt(width - 1), BigInt(random.below(width + 2))];
  return pick(random, edges) & allOnes(width);
}

/** A value for each input of the top but `clk`, for each cycle. */
export function randomStimulus(design: Design, seed: number, cycles: number): Record<string, bigint>[] {
  const random = seededRandom(seed);
  const ports = design.modules.find(({ name }) => name === design.top)?.ports ?? [];
  const inputs = ports.filter(({ name, direction }) => direction === 'in' && name !== 'clk');
  return times(cycles, () => Object.fromEntries(inputs.map(({ name, width }) => [name, randomValue(random, width)])));
}

/** The top is named `prefix` and has a `clk`; the other modules' names begin with it, so designs can share a run. */
export function randomDesign(seed: number, prefix = 'top'): Design {
  const random = seededRandom(seed);
  const modules: Module[] = [];
  for (let left = random.below(3); left >= 0; left--) {
    modules.push(new ModuleMaker(random, left === 0 ? prefix : `${prefix}_part${left}`).make([...modules]));
  }
  return { top: prefix, modules };
}

class ModuleMaker {
  private readonly random: Random;
  private readonly module: Module;
  /** Combinational logic reads only what was made before it, so there is no loop. */
  private readonly readable: Signal[] = [];
  private count = 0;

  constructor(random: Random, name: string) {
    this.random = random;
    const clock: Port = { name: 'clk', width: 1, direction: 'in', scalar: true };
    this.module = { name, ports: [clock], constants: [], signals: [], memories: [], items: [] };
  }

  make(children: Module[]): Module {
    const { random, module, readable } = this;
    for (const input of times(2 + random.below(3), () => this.signal('a'))) {
      module.ports.push({ ...input, direction: 'in' });
      readable.push(input);
    }
    module.constants = times(random.below(3), () => this.signal('K')).map(({ name, width }) => ({
      name,
      width,
      value: randomValue(random, width),
    }));
    module.memories = times(random.below(3), () => this.memory());
    const registers = times(1 + random.below(3), () => this.driven('r'));
    for (const register of registers) if (random.below(2)) register.initial = randomValue(random, register.width);
    readable.push(...registers);
    for (const child of children) this.instantiate(child);
    for (let left = 3 + random.below(4); left > 0; left--) this.logic(children);
    const written = module.memories.filter(() => random.below(4) > 0);
    const updates = registers.map((register) => when(this.expression(1, 1), [this.assignment(register)]));
    module.items.push({ kind: 'clocked', body: [...updates, ...this.body(registers, written, 2)] });
    const last = this.signal('y');
    module.ports.push({ ...last, direction: 'out' });
    module.items.push(this.assignment(last));
    return module;
  }

  private signal(stem: string, width = pick(this.random, WIDTHS)): Signal {
    return { name: `${stem}${this.count++}`, width, scalar: width === 1 && this.random.below(2) === 0 };
  }

  /** Declares an output or an inner signal. */
  private driven(stem: string, width?: number): Signal {
    const signal = this.signal(stem, width);
    if (this.random.below(3) === 0) {
      this.module.signals.push(signal);
      return signal;
    }
    const port: Port = { ...signal, direction: 'out' };
    this.module.ports.push(port);
    return port;
  }

  private memory(): Memory {
    const { name, width } = this.signal('m');
    const depth = pick(this.random, [1, 2, 3, 4, 7, 8, 20]);
    return { name, width, depth, initial: times(this.random.below(depth + 1), () => randomValue(this.random, width)) };
  }

  private logic(children: Module[]): void {
    const choice = this.random.below(6);
    if (choice === 0 && children.length > 0) {
      this.instantiate(pick(this.random, children));
      return;
    }
    const targets = times(choice < 4 ? 1 : 1 + this.random.below(3), () => this.driven('w'));
    const defaults = targets.map((target) => this.assignment(target));
    if (choice < 4) this.module.items.push(...defaults);
    else this.module.items.push({ kind: 'combinational', body: [...defaults, ...this.body(targets, [], 2)] });
    this.readable.push(...targets);
  }

  private instantiate(child: Module): void {
    const inputs = child.ports
      .filter(({ direction }) => direction === 'in')
      .map((port) => ({ port: port.name, to: port.name === 'clk' ? ref(port) : this.expression(port.width, 1) }));
    const used = child.ports.filter(({ direction }) => direction === 'out' && this.random.below(4) > 0);
    const targets = used.map((port) => this.driven('o', port.width));
    const outputs = used.map((port, i) => ({ port: port.name, to: targets[i].name }));
    this.module.items.push({ kind: 'instance', name: `u${this.count++}`, module: child.name, inputs, outputs });
    this.readable.push(...targets);
  }

  private assignment({ name, width }: Signal): ReturnType<typeof assign> {
    return assign(name, this.expression(width, this.random.below(4)));
  }

  private body(targets: Signal[], memories: Memory[], depth: number): Statement[] {
    const { random } = this;
    const inner = (): Statement[] => (random.below(5) === 0 ? [] : this.body(targets, memories, depth - 1));
    return times(1 + random.below(2), (): Statement => {
      const choice = random.below(depth > 0 ? 5 : 2);
      if (choice === 0 && memories.length > 0) {
        const memory = pick(random, memories);
        const value = this.expression(memory.width, 1);
        return { kind: 'write', memory: memory.name, address: this.address(memory, 1), value };
      }
      if (choice < 2) return this.assignment(pick(random, targets));
      if (choice < 4) return when(this.expression(1, 2), inner(), inner());
      const width = pick(random, [1, 2, 2, 3, 33]);
      const named = this.module.constants.filter((constant) => constant.width === width);
      const values = new Set(times(random.below(4), () => randomValue(random, width)));
      const arms = [...values].map((value) => {
        const constant = named.find((each) => each.value === value);
        return { match: constant ? ref(constant) : literal(value, width), body: inner() };
      });
      return { kind: 'case', subject: this.expression(width, 1), arms, otherwise: inner() };
    });
  }

  private address(memory: Memory, depth: number): Expression {
    const needed = indexWidth(memory.depth);
    return this.expression(pick(this.random, [needed, needed, needed, needed + 1, 1, 40]), depth);
  }

  private leaf(width: number): Expression {
    const { random, module } = this;
    const choice = random.below(10);
    if (choice === 0) return literal(randomValue(random, width), width);
    const alike = this.readable.filter((signal) => signal.width === width);
    if (choice === 1 && module.constants.length > 0) return this.fitted(ref(pick(random, module.constants)), width);
    return this.fitted(ref(pick(random, choice > 5 && alike.length > 0 ? alike : this.readable)), width);
  }

  private fitted(operand: Expression, width: number): Expression {
    if (operand.width <= width) return resize(operand, width, this.random.below(2) === 0);
    return { kind: 'slice', operand, low: this.random.below(operand.width - width + 1), width };
  }

  private expression(width: number, depth: number): Expression {
    const { random, module } = this;
    if (depth === 0) return this.leaf(width);
    const operand = (bits: number): Expression => this.expression(bits, random.below(depth));
    const choice = random.below(10);
    if (choice === 0 && module.memories.length > 0) {
      const memory = pick(random, module.memories);
      const address = this.address(memory, depth - 1);
      return this.fitted({ kind: 'read', memory: memory.name, address, width: memory.width }, width);
    }
    if (choice === 1 && width > 1) {
      const high = 1 + random.below(width - 1);
      return concat([operand(high), operand(width - high)]);
    }
    const operator = choice === 2 ? 'select' : pick(random, OPERATORS);
    const other = pick(random, WIDTHS);
    switch (shapeOf(operator)) {
      case 'unary':
        return operation(operator, operand(width));
      case 'binary':
        return operation(operator, operand(width), operand(width));
      case 'shift':
        return operation(operator, operand(width), operand(random.below(2) ? other : indexWidth(width)));
      case 'compare':
        return this.fitted(operation(operator, operand(other), operand(other)), width);
      case 'extend':
        return this.fitted(this.expression(other, depth - 1), width);
      case 'select':
        return operation(operator, operand(1), operand(width), operand(width));
    }
  }
}
