// Takes an instruction and gives a function that carries it out, with every name and operator already looked up.
import { allOnes } from '../../base/bits.ts';
import { type Position, present } from '../../base/diagnostics.ts';
import { meaningOf } from '../../base/operators.ts';
import type { InstructionOf } from '../edit.ts';
import type { Block, Instruction } from '../program.ts';
import type { Bank, Slots } from './storage.ts';

export type Action = () => void;

export interface Machine {
  slots: Slots;
  variables: Map<string, { value?: bigint }>;
  banks: Map<string, Bank>;
  read(port: string): bigint;
  write(port: string, value: bigint): void;
}

export class Undefined extends Error {
  readonly position: Position;

  constructor(position: Position, message: string) {
    super(message);
    this.position = position;
  }
}

function unset({ position }: Instruction, name: string): never {
  throw new Undefined(position, `${name} is read before it has a value`);
}

export function actionOf(instruction: Exclude<Instruction, { kind: 'phi' }>, machine: Machine): Action {
  const { slots } = machine;
  const { values } = slots;
  switch (instruction.kind) {
    case 'operation':
    case 'slice':
    case 'concat':
      return computation(instruction, slots);
    case 'load':
    case 'store':
      return access(instruction, machine);
    case 'get':
    case 'set':
      return transfer(instruction, machine);
    case 'read': {
      const [result, mask] = [slots.of(instruction.result), allOnes(instruction.result.width)];
      return () => {
        values[result] = machine.read(instruction.port) & mask;
      };
    }
    case 'write': {
      const operand = slots.of(instruction.operand);
      return () => machine.write(instruction.port, values[operand]);
    }
    case 'require': {
      const operand = slots.of(instruction.operand);
      return () => {
        if (values[operand] === 0n) throw new Undefined(instruction.position, instruction.message);
      };
    }
  }
}

function computation(instruction: InstructionOf<'operation' | 'slice' | 'concat'>, slots: Slots): Action {
  const { values } = slots;
  const result = slots.of(instruction.result);
  const mask = allOnes(instruction.result.width);
  if (instruction.kind === 'slice') {
    const [operand, low] = [slots.of(instruction.operand), BigInt(instruction.low)];
    return () => {
      values[result] = (values[operand] >> low) & mask;
    };
  }
  const operands = instruction.operands.map((operand) => slots.of(operand));
  if (instruction.kind === 'concat') {
    const widths = instruction.operands.map(({ width }) => BigInt(width));
    return () => {
      let joined = values[operands[0]];
      for (let i = 1; i < operands.length; i++) joined = (joined << widths[i]) | values[operands[i]];
      values[result] = joined;
    };
  }
  const apply = meaningOf(instruction.operator);
  const { width } = instruction.operands[0];
  const [a, b = a, c = a] = operands;
  return () => {
    const whole = apply(width, values[a], values[b], values[c]);
    // Two comparisons are cheaper than a new bigint.
    values[result] = whole >= 0n && whole <= mask ? whole : whole & mask;
  };
}

function transfer(instruction: InstructionOf<'get' | 'set'>, { slots, variables }: Machine): Action {
  const { values } = slots;
  const cell = present(variables.get(instruction.variable), `variable ${instruction.variable}`);
  if (instruction.kind === 'set') {
    const operand = slots.of(instruction.operand);
    return () => {
      cell.value = values[operand];
    };
  }
  const result = slots.of(instruction.result);
  return () => {
    values[result] = cell.value ?? unset(instruction, instruction.variable);
  };
}

function access(instruction: InstructionOf<'load' | 'store'>, { slots, banks }: Machine): Action {
  const { values } = slots;
  const { memory, position } = instruction;
  const bank = present(banks.get(memory), `memory ${memory}`);
  const { depth } = bank.memory;
  const slot = slots.of(instruction.index);
  const index = (): number => {
    const at = Number(values[slot]);
    if (at < depth) return at;
    throw new Undefined(position, `index ${values[slot]} is outside ${memory}, which has ${depth} elements`);
  };
  if (instruction.kind === 'store') {
    const operand = slots.of(instruction.operand);
    return () => bank.store(index(), values[operand]);
  }
  const result = slots.of(instruction.result);
  return () => {
    values[result] = bank.words[index()] ?? unset(instruction, `${memory}[${index()}]`);
  };
}

/** For each predecessor of a block, what its phis do. They all read before any of them writes. */
export function entriesOf({ instructions }: Block, slots: Slots): Map<number, Action> | undefined {
  const phis = instructions.filter((instruction) => instruction.kind === 'phi');
  if (phis.length === 0) return undefined;
  const { values } = slots;
  const results = phis.map(({ result }) => slots.of(result));
  const chosen = phis.map(() => 0n);
  const sources = new Map(phis[0].incoming.map(({ block }): [number, number[]] => [block, []]));
  for (const { incoming } of phis)
    for (const { block, operand } of incoming) present(sources.get(block), 'a phi entry').push(slots.of(operand));
  const entry =
    (operands: number[]): Action =>
    () => {
      for (let i = 0; i < results.length; i++) chosen[i] = values[operands[i]];
      for (let i = 0; i < results.length; i++) values[results[i]] = chosen[i];
    };
  return new Map([...sources].map(([block, operands]) => [block, entry(operands)]));
}
