// Runs a program and counts how often each block runs. This is the reference that hardware is compared with.
import { sliceBits, truncate } from '../base/bits.ts';
import { type Position, present } from '../base/diagnostics.ts';
import { evaluate } from '../base/operators.ts';
import { type Block, type Instruction, type Operand, type Program, RESULT_PORT } from './program.ts';

/** Values by port name. */
export type PortValues = Record<string, bigint>;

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
  memories: Map<string, (bigint | undefined)[]>;
  outputs: PortValues;
  blockCounts: number[];
}

class Undefined extends Error {
  readonly position: Position;

  constructor(position: Position, message: string) {
    super(message);
    this.position = position;
  }
}

export class Interpreter {
  private readonly program: Program;
  private state: Snapshot;

  constructor(program: Program) {
    this.program = program;
    const outputs = program.ports.filter((port) => port.direction === 'out');
    this.state = {
      block: 0,
      previous: 0,
      values: [],
      variables: new Map(
        program.variables.flatMap(({ name, initial }) => (initial === undefined ? [] : [[name, initial]])),
      ),
      memories: new Map(program.memories.map(({ name, initial }) => [name, [...(initial ?? [])]])),
      outputs: Object.fromEntries(outputs.map((port) => [port.name, port.initial ?? 0n])),
      blockCounts: program.blocks.map(() => 0),
    };
  }

  /** What each output shows now. */
  get outputs(): PortValues {
    return { ...this.state.outputs };
  }

  /** How often each block has run, over all runs. */
  get blockCounts(): readonly number[] {
    return this.state.blockCounts;
  }

  save(): Snapshot {
    return copyOf(this.state);
  }

  restore(snapshot: Snapshot): void {
    this.state = copyOf(snapshot);
  }

  /**
   * Calls a function, or takes a process on to its next wait; its first run ends at its first wait. An input that is
   * not given is zero. After a run that did not finish, restore a snapshot before running again.
   */
  run(inputs: PortValues, stepLimit: number): Run {
    if (this.program.style === 'function') this.beginCall();
    try {
      return this.runBlocks(inputs, stepLimit);
    } catch (thrown) {
      if (thrown instanceof Undefined)
        return { outcome: 'undefined', message: thrown.message, position: thrown.position };
      throw thrown;
    }
  }

  private beginCall(): void {
    const { program, state } = this;
    state.block = 0;
    for (const { name, initial } of program.variables) if (initial === undefined) state.variables.delete(name);
    for (const { name, initial } of program.memories) if (initial === undefined) state.memories.set(name, []);
  }

  private runBlocks(inputs: PortValues, stepLimit: number): Run {
    const { state } = this;
    const writes: { port: string; value: bigint }[] = [];
    const write = (port: string, value: bigint): void => {
      state.outputs[port] = value;
      writes.push({ port, value });
    };
    for (let steps = 0; ; ) {
      const block = this.program.blocks[state.block];
      const { terminator } = block;
      steps += block.instructions.length + 1;
      if (steps > stepLimit) return { outcome: 'limit', position: terminator.position };
      state.blockCounts[state.block]++;
      this.enter(block);
      for (const instruction of block.instructions) {
        if (instruction.kind === 'write') write(instruction.port, this.valueOf(instruction.operand));
        else this.execute(instruction, inputs);
      }
      state.previous = state.block;
      if (terminator.kind === 'return') {
        if (terminator.operand) write(RESULT_PORT, this.valueOf(terminator.operand));
        return { outcome: 'finished', writes, steps };
      }
      if (terminator.kind === 'branch') {
        state.block = this.valueOf(terminator.condition) === 1n ? terminator.ifTrue : terminator.ifFalse;
      } else state.block = terminator.target;
      if (terminator.kind === 'wait') return { outcome: 'finished', writes, steps };
    }
  }

  /** A block's phis all read before any of them writes. */
  private enter({ instructions }: Block): void {
    if (instructions[0]?.kind !== 'phi') return;
    const phis = instructions.filter((instruction) => instruction.kind === 'phi');
    const chosen = phis.map(({ incoming }) => {
      const entry = incoming.find(({ block }) => block === this.state.previous);
      return this.valueOf(present(entry, 'a phi entry').operand);
    });
    for (const [i, { result }] of phis.entries()) this.state.values[result.id] = chosen[i];
  }

  private valueOf(operand: Operand): bigint {
    return operand.kind === 'constant' ? operand.value : this.state.values[operand.id];
  }

  private execute(instruction: Instruction, inputs: PortValues): void {
    const { values, variables } = this.state;
    switch (instruction.kind) {
      case 'operation': {
        const { operator, operands, result } = instruction;
        const given = operands.map((operand) => this.valueOf(operand));
        values[result.id] = evaluate(operator, result.width, operands[0].width, given);
        return;
      }
      case 'slice': {
        const { operand, low, result } = instruction;
        values[result.id] = sliceBits(this.valueOf(operand), low, result.width);
        return;
      }
      case 'concat':
        values[instruction.result.id] = instruction.operands.reduce(
          (high, operand) => (high << BigInt(operand.width)) | this.valueOf(operand),
          0n,
        );
        return;
      case 'get':
        values[instruction.result.id] = variables.get(instruction.variable) ?? unset(instruction, instruction.variable);
        return;
      case 'set':
        variables.set(instruction.variable, this.valueOf(instruction.operand));
        return;
      case 'load': {
        const [words, index] = this.element(instruction);
        values[instruction.result.id] = words[index] ?? unset(instruction, `${instruction.memory}[${index}]`);
        return;
      }
      case 'store': {
        const [words, index] = this.element(instruction);
        words[index] = this.valueOf(instruction.operand);
        return;
      }
      case 'read': {
        const { port, result } = instruction;
        values[result.id] = Object.hasOwn(inputs, port) ? truncate(inputs[port], result.width) : 0n;
        return;
      }
      case 'require':
        if (this.valueOf(instruction.operand) === 0n) throw new Undefined(instruction.position, instruction.message);
        return;
    }
  }

  private element(access: Extract<Instruction, { kind: 'load' | 'store' }>): [(bigint | undefined)[], number] {
    const { memory, position } = access;
    const declared = this.program.memories.find(({ name }) => name === memory);
    const { depth } = present(declared, `memory ${memory}`);
    const index = this.valueOf(access.index);
    if (index >= depth)
      throw new Undefined(position, `index ${index} is outside ${memory}, which has ${depth} elements`);
    return [present(this.state.memories.get(memory), `memory ${memory}`), Number(index)];
  }
}

function unset({ position }: Instruction, name: string): never {
  throw new Undefined(position, `${name} is read before it has a value`);
}

function copyOf(state: Snapshot): Snapshot {
  return {
    ...state,
    values: state.values.slice(),
    variables: new Map(state.variables),
    memories: new Map([...state.memories].map(([name, words]) => [name, words.slice()])),
    outputs: { ...state.outputs },
    blockCounts: state.blockCounts.slice(),
  };
}
