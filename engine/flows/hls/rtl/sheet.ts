// The top module while it is being written: its names, and the expression for any node in any cycle.
import { indexWidth } from '../../../base/bits.ts';
import { type Position, present } from '../../../base/diagnostics.ts';
import type { Memory, Program } from '../../../ir/program.ts';
import { assign, concat, literal, operation, ref, resize, slice } from '../../../rtl/build.ts';
import { CLOCK, type Expression, type Module, type NamedConstant, RESET, type Signal } from '../../../rtl/design.ts';
import { type FreshName, nameSupply } from '../../../rtl/fresh-names.ts';
import { hardwarePorts, START } from '../../../verify/ports.ts';
import { type Register, type Storage, tenantAt } from '../bind/registers.ts';
import type { Stage } from '../bind/stages.ts';
import { isExtension, isWiring, type Node } from '../graph/node.ts';

/** An expression is given a wire once it is this deep. */
const DEEPEST_INLINE = 4;
/** How many of the values that share a register its comment tells of. */
const MOST_NAMED = 4;

export const bit = (name: string): Expression => ref({ name, width: 1 });

/** All of the one-bit conditions hold. */
export function allOf(...conditions: (Expression | undefined)[]): Expression {
  const open = conditions.filter(
    (each): each is Expression => !!each && !(each.kind === 'constant' && each.value === 1n),
  );
  return open.length === 0 ? literal(1, 1) : open.reduce((all, each) => operation('and', all, each));
}

export const placeText = ({ file, line }: Position): string => `${file.replace(/^.*[/\\]/, '')}:${line}`;

export class Sheet {
  readonly module: Module;
  /** Those that the top instantiates. */
  readonly parts: Module[] = [];
  readonly program: Program;
  readonly storage: Storage;
  readonly freshName: FreshName;
  readonly state: Signal;
  readonly stateCodes: NamedConstant[];
  readonly registers = new Map<Register, Signal>();
  /** What the unit of each node that has one gives for it. */
  readonly results = new Map<Node, Expression>();
  /** What stands in for an input, if anything does. */
  readonly inputs = new Map<string, Expression>();
  private readonly memoryNames = new Map<Memory, string>();
  private readonly valids = new Map<Stage, Signal>();
  private readonly made = new Map<Node, Map<number, { value: Expression; depth: number }>>();

  constructor(program: Program, stages: Stage[], storage: Storage, stateName: (stage: Stage, step: number) => string) {
    const controls = [CLOCK, RESET].map((name) => ({ name, direction: 'in' as const, width: 1, scalar: true }));
    const own = hardwarePorts(program).map(({ name, direction, width, scalar }) => ({
      name,
      direction,
      width,
      scalar,
    }));
    const ports = [...controls, ...own];
    this.program = program;
    this.storage = storage;
    this.module = { name: program.name, ports, constants: [], signals: [], memories: [], items: [] };
    this.freshName = nameSupply([program.name, ...ports.map(({ name }) => name)]);
    const names = stages.flatMap((stage) =>
      Array.from({ length: stage.stateCount }, (_, step) => stateName(stage, step)),
    );
    const width = indexWidth(names.length);
    this.state = this.signal('state', width);
    this.stateCodes = names.map((name, code) => ({ name: this.freshName(name), width, value: BigInt(code) }));
    this.module.constants = this.stateCodes;
    for (const register of storage.registers) this.registers.set(register, this.registerSignal(register));
  }

  signal(name: string, width: number, more: Pick<Signal, 'initial' | 'comment'> = {}): Signal {
    const signal = { name: this.freshName(name), width, ...more };
    this.module.signals.push(signal);
    return signal;
  }

  wire(name: string, value: Expression, comment?: string): Expression {
    const signal = this.signal(name, value.width);
    this.module.items.push({ ...assign(signal.name, value), comment });
    return ref(signal);
  }

  instantiate(name: string, part: Module, inputs: Record<string, Expression>, outputs: Record<string, Signal>): void {
    this.parts.push(part);
    this.module.items.push({
      kind: 'instance',
      name,
      module: part.name,
      inputs: Object.entries({ [CLOCK]: bit(CLOCK), ...inputs }).map(([port, to]) => ({ port, to })),
      outputs: Object.entries(outputs).map(([port, signal]) => ({ port, to: signal.name })),
    });
  }

  /** Of a memory that the top module holds itself. */
  memoryName(memory: Memory): string {
    const known = this.memoryNames.get(memory);
    if (known) return known;
    const name = this.freshName(memory.sourceName ?? memory.name);
    this.module.memories.push({ name, width: memory.width, depth: memory.depth, initial: initialWords(memory) });
    this.memoryNames.set(memory, name);
    return name;
  }

  /** A bit for each iteration of a pipelined loop that can be under way, the newest lowest; nothing if only one can. */
  validBits(stage: Stage): Signal | undefined {
    const width = Math.ceil(stage.scheduled.length / stage.interval);
    if (width < 2) return undefined;
    const comment = 'which iterations of the loop are under way';
    const name = `${this.stateCodes[stage.firstState].name.toLowerCase()}_valid`;
    const signal = this.valids.get(stage) ?? this.signal(name, width, { initial: 1n, comment });
    this.valids.set(stage, signal);
    return signal;
  }

  /** What must hold, besides the state, for a run to be in this cycle of the stage. */
  activeIn(stage: Stage, cycle: number): Expression | undefined {
    if (this.isIdle(stage.stateAt(cycle))) return bit(START);
    const valid = this.validBits(stage);
    return valid && slice(ref(valid), Math.floor(cycle / stage.interval), 1);
  }

  /** A function waits for `start` in its first state, which does the first cycle's work as soon as that comes. */
  isIdle(state: number): boolean {
    return state === 0 && this.program.style === 'function';
  }

  valueAt(stage: Stage, node: Node, cycle: number): Expression {
    return this.lookUp(stage, node, cycle).value;
  }

  private registerSignal({ width, initial, tenants }: Register): Signal {
    const names = tenants.flatMap(({ owner }) => ('kind' in owner ? [] : (owner.sourceName ?? [])));
    const held = [...new Set([...names.slice(1), ...tenants.map(({ owner }) => placeText(owner.position))])];
    const comment = held.slice(0, MOST_NAMED).join(', ') + (held.length > MOST_NAMED ? ' and more' : '');
    return this.signal(names[0] ?? `r${this.registers.size}`, width, { initial, comment });
  }

  private lookUp(stage: Stage, node: Node, cycle: number): { value: Expression; depth: number } {
    const register = tenantAt(this.storage, stage, node, cycle)?.register;
    const plain = register
      ? slice(ref(present(this.registers.get(register), 'a register')), 0, node.width)
      : this.results.get(node);
    if (plain) return { value: plain, depth: 0 };
    const byCycle = this.made.get(node) ?? new Map<number, { value: Expression; depth: number }>();
    this.made.set(node, byCycle);
    const known = byCycle.get(cycle) ?? this.make(stage, node, cycle);
    byCycle.set(cycle, known);
    return known;
  }

  private make(stage: Stage, node: Node, cycle: number): { value: Expression; depth: number } {
    const inputs = node.inputs.map((input) => this.lookUp(stage, input, cycle));
    const value = this.expressionOf(
      node,
      inputs.map((input) => input.value),
    );
    const isLight = node.inputs.length === 0 || (isWiring(node) && node.inputs.length === 1 && inputs[0].depth === 0);
    if (isLight) return { value, depth: 0 };
    const depth = 1 + inputs.reduce((deepest, input) => Math.max(deepest, input.depth), 0);
    const readers =
      stage.readsOf(node).filter((read) => read === cycle).length + (this.storage.chains.has(node) ? 1 : 0);
    if (readers === 1 && depth < DEEPEST_INLINE) return { value, depth };
    const name = `${node.kind === 'operation' ? node.operator : node.kind}_${this.module.signals.length}`;
    return { value: this.wire(name, value, placeText(node.position)), depth: 0 };
  }

  private expressionOf(node: Node, inputs: Expression[]): Expression {
    if (isExtension(node)) return resize(inputs[0], node.width, node.operator === 'sext');
    switch (node.kind) {
      case 'constant':
        return literal(node.value, node.width);
      case 'input':
        return this.inputs.get(node.port) ?? ref({ name: node.port, width: node.width });
      case 'slice':
        return slice(inputs[0], node.low, node.width);
      case 'concat':
        return concat(inputs);
      case 'operation':
        return operation(node.operator, ...inputs);
      case 'load':
        return { kind: 'read', memory: this.memoryName(node.memory), address: inputs[0], width: node.width };
      default:
        throw new Error(`a ${node.kind} has neither a unit nor a register`);
    }
  }
}

/** Without the zeros at the end. */
export function initialWords({ initial = [] }: Memory): bigint[] {
  return initial.slice(0, initial.findLastIndex((word) => word !== 0n) + 1);
}
