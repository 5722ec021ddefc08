// Runs a program and counts how often each block runs. This is the reference that hardware is compared with.
import { type Position, present } from '../base/diagnostics.ts';
import { type Action, actionOf, entriesOf, type Machine, Undefined } from './interpret/actions.ts';
import { Bank, Slots, type Words } from './interpret/storage.ts';
import { type Block, operandsOf, type Program, RESULT_PORT } from './program.ts';

/** Values by port name. */
export type PortValues = Record<string, bigint>;

/** The words of external memories, by name. */
export type Contents = Record<string, readonly bigint[]>;

export type Run =
  /** A function returned, or a process came to a wait. `writes` are this run's, in order; a result is one to `ret`. */
  | { outcome: 'finished'; writes: { port: string; value: bigint }[]; steps: number }
  | { outcome: 'undefined'; message: string; position: Position }
  | { outcome: 'limit'; position: Position };

/** All that lasts from one run to the next. */
export interface Snapshot {
  block: number;
  previous: number;
  values: bigint[];
  variables: Map<string, bigint>;
  /** Words that have not changed between two snapshots are the same list in both. */
  memories: Map<string, Words>;
  outputs: PortValues;
  blockCounts: number[];
}

/** A block, ready to run. */
interface Prepared {
  entries?: Map<number, Action>;
  actions: Action[];
  /** The slot of the terminator's operand, if it has one. */
  operand?: number;
}

export class Interpreter {
  private readonly program: Program;
  private readonly machine: Machine;
  private readonly prepared: Prepared[];
  private block = 0;
  private previous = 0;
  private shown: PortValues;
  private counts: number[];
  private inputs: PortValues = {};
  private writes: { port: string; value: bigint }[] = [];

  constructor(program: Program) {
    this.program = program;
    const outputs = program.ports.filter((port) => port.direction === 'out');
    this.shown = Object.fromEntries(outputs.map((port) => [port.name, port.initial ?? 0n]));
    this.counts = program.blocks.map(() => 0);
    this.machine = {
      slots: new Slots(),
      variables: new Map(program.variables.map(({ name, initial }) => [name, { value: initial }])),
      banks: new Map(program.memories.map((memory) => [memory.name, new Bank(memory)])),
      read: (port) => (Object.hasOwn(this.inputs, port) ? this.inputs[port] : 0n),
      write: (port, value) => {
        this.shown[port] = value;
        this.writes.push({ port, value });
      },
    };
    this.prepared = program.blocks.map((block) => prepare(block, this.machine));
  }

  /** What each output shows now. */
  get outputs(): PortValues {
    return { ...this.shown };
  }

  /** What each external memory holds now. */
  get contents(): Contents {
    const external = [...this.machine.banks].filter(([, bank]) => bank.memory.external);
    return Object.fromEntries(external.map(([name, bank]) => [name, bank.words.map((word) => word ?? 0n)]));
  }

  /** How often each block has run, over all runs. */
  get blockCounts(): readonly number[] {
    return this.counts;
  }

  save(): Snapshot {
    const { slots, variables, banks } = this.machine;
    return {
      block: this.block,
      previous: this.previous,
      values: slots.values.slice(),
      variables: new Map([...variables].flatMap(([name, { value }]) => (value === undefined ? [] : [[name, value]]))),
      memories: new Map([...banks].map(([name, bank]) => [name, bank.share()])),
      outputs: this.outputs,
      blockCounts: this.counts.slice(),
    };
  }

  restore(snapshot: Snapshot): void {
    const { slots, variables, banks } = this.machine;
    this.block = snapshot.block;
    this.previous = snapshot.previous;
    for (let slot = 0; slot < snapshot.values.length; slot++) slots.values[slot] = snapshot.values[slot];
    for (const [name, cell] of variables) cell.value = snapshot.variables.get(name);
    for (const [name, bank] of banks) bank.adopt(snapshot.memories.get(name));
    this.shown = { ...snapshot.outputs };
    this.counts = snapshot.blockCounts.slice();
  }

  /**
   * Calls a function, or takes a process on to its next wait; its first run ends at its first wait. An input that is
   * not given is zero. An external memory that is given needs all its words; one that is not keeps those that it had,
   * which at first are zeros. After a run that did not finish, restore a snapshot before running again.
   */
  run(inputs: PortValues, stepLimit: number, contents: Contents = {}): Run {
    if (this.program.style === 'function') this.beginCall();
    for (const [name, words] of Object.entries(contents))
      present(this.machine.banks.get(name), `memory ${name}`).adopt(words);
    this.inputs = inputs;
    this.writes = [];
    try {
      return this.runBlocks(stepLimit);
    } catch (thrown) {
      if (thrown instanceof Undefined)
        return { outcome: 'undefined', message: thrown.message, position: thrown.position };
      throw thrown;
    }
  }

  private beginCall(): void {
    const { variables, banks } = this.machine;
    this.block = 0;
    for (const { name, initial } of this.program.variables)
      if (initial === undefined) present(variables.get(name), name).value = undefined;
    for (const bank of banks.values()) if (bank.memory.initial === undefined && !bank.memory.external) bank.adopt();
  }

  private runBlocks(stepLimit: number): Run {
    const { writes, counts, machine } = this;
    const { values } = machine.slots;
    for (let steps = 0; ; ) {
      const { instructions, terminator } = this.program.blocks[this.block];
      const { entries, actions, operand } = this.prepared[this.block];
      steps += instructions.length + 1;
      if (steps > stepLimit) return { outcome: 'limit', position: terminator.position };
      counts[this.block]++;
      if (entries) present(entries.get(this.previous), 'a phi entry')();
      for (const action of actions) action();
      this.previous = this.block;
      const value = operand === undefined ? undefined : values[operand];
      if (terminator.kind === 'return') {
        if (value !== undefined) machine.write(RESULT_PORT, value);
        return { outcome: 'finished', writes, steps };
      }
      if (terminator.kind === 'branch') this.block = value === 1n ? terminator.ifTrue : terminator.ifFalse;
      else this.block = terminator.target;
      if (terminator.kind === 'wait') return { outcome: 'finished', writes, steps };
    }
  }
}

function prepare(block: Block, machine: Machine): Prepared {
  return {
    entries: entriesOf(block, machine.slots),
    actions: block.instructions.filter((step) => step.kind !== 'phi').map((step) => actionOf(step, machine)),
    operand: operandsOf(block.terminator).map((operand) => machine.slots.of(operand))[0],
  };
}
