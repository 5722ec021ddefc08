// Finds which bits of each value, variable and memory word can show in what a program does.
import { allOnes, bitLength, sliceBits, trailingZeros } from '../../base/bits.ts';
import { append } from '../../base/groups.ts';
import { type Definition, type InstructionOf, isDefinition, stepsOf } from '../edit.ts';
import { type Operand, operandsOf, type Program } from '../program.ts';
import { cellOf, definitionTable, memoryCell } from './dead.ts';
import { maskOf, type Window, windowOf } from './masks.ts';

export interface Demand {
  /** By value id. */
  values: bigint[];
  cells: Map<string, bigint>;
}

/** A value whose demand has grown this often is needed whole, so that the time does not depend on widths. */
const MOST_CHANGES = 24;

export function findDemand(program: Program): Demand {
  const definitions = definitionTable(program);
  const values = new Array<bigint>(definitions.length).fill(0n);
  const changes = new Uint8Array(definitions.length);
  const cells = new Map<string, bigint>();
  const writers = new Map<string, InstructionOf<'set' | 'store'>[]>();
  const steps = program.blocks.flatMap(stepsOf);
  const stale = new Uint8Array(definitions.length);
  let pending: Definition[] = [];
  const need = (operand: Operand, mask = allOnes(operand.width)): void => {
    if (operand.kind === 'constant' || (mask & ~values[operand.id]) === 0n) return;
    const { id, width } = operand;
    values[id] |= mask;
    if (stale[id]) return;
    if (++changes[id] > MOST_CHANGES) values[id] = allOnes(width);
    stale[id] = 1;
    pending.push(definitions[id]);
  };
  const needCell = (cell: string, mask: bigint): void => {
    const had = cells.get(cell) ?? 0n;
    if ((mask & ~had) === 0n) return;
    cells.set(cell, had | mask);
    for (const writer of writers.get(cell) ?? []) {
      need(writer.operand, mask);
      if (writer.kind === 'store') need(writer.index);
    }
  };
  for (const step of steps) {
    if (step.kind === 'set' || step.kind === 'store') append(writers, cellOf(step) ?? '', step);
    else if (!isDefinition(step)) for (const operand of operandsOf(step)) need(operand);
  }
  for (const { name, width, external } of program.memories) if (external) needCell(memoryCell(name), allOnes(width));
  const latestFirst = steps.filter(isDefinition).reverse();
  const passOn = (step: Definition): void => {
    const mask = values[step.result.id];
    stale[step.result.id] = 0;
    const cell = cellOf(step);
    if (cell !== undefined) needCell(cell, mask);
    const masks = demandOnOperands(step, mask);
    for (const [at, operand] of operandsOf(step).entries()) need(operand, masks[at]);
  };
  // One sweep against the flow settles nearly everything.
  for (const step of latestFirst) if (stale[step.result.id]) passOn(step);
  while (pending.length > 0) {
    const batch = pending;
    pending = [];
    for (const step of batch) if (stale[step.result.id]) passOn(step);
  }
  return { values, cells };
}

/** The bits of an operation that must be computed, to give those of the mask. */
export function workingWindow({ operator, operands, result }: InstructionOf<'operation'>, mask: bigint): Window {
  const { low, high } = windowOf(mask);
  const b = operands[1];
  switch (operator) {
    case 'and':
    case 'or':
    case 'xor':
    case 'not':
    case 'select':
      return { low, high };
    case 'add':
    case 'sub':
      return { low: b.kind === 'constant' ? Math.min(low, trailingZeros(b.value, b.width)) : 0, high };
    case 'neg':
    case 'mul':
    case 'shl':
      return { low: 0, high };
    case 'shr':
    case 'sra':
      return { low, high: Math.min(result.width, high + 2 ** b.width - 1) };
    default:
      return { low: 0, high: result.width };
  }
}

/** A mask for each operand; one that is left out is needed whole. */
function demandOnOperands(step: Definition, mask: bigint): (bigint | undefined)[] {
  switch (step.kind) {
    case 'phi':
      return step.incoming.map(() => mask);
    case 'slice':
      return [mask << BigInt(step.low)];
    case 'concat': {
      let low = step.result.width;
      return step.operands.map(({ width }) => {
        low -= width;
        return sliceBits(mask, low, width);
      });
    }
    case 'operation':
      return demandOfOperation(step, mask);
    default:
      return [];
  }
}

function demandOfOperation(step: InstructionOf<'operation'>, mask: bigint): (bigint | undefined)[] {
  const { width } = step.operands[0];
  const working = (): bigint => {
    const { low, high } = workingWindow(step, mask);
    return maskOf(low, high);
  };
  switch (step.operator) {
    case 'and':
    case 'or':
    case 'xor':
    case 'not':
      return [mask, mask];
    case 'select':
      return [1n, mask, mask];
    case 'add':
    case 'sub':
    case 'neg':
    case 'mul':
      return [working(), working()];
    case 'shl':
    case 'shr':
    case 'sra':
      return [working()];
    case 'zext':
      return [mask & allOnes(width)];
    case 'sext':
      return [(mask & allOnes(width)) | (bitLength(mask) > width ? maskOf(width - 1, width) : 0n)];
    default:
      return [];
  }
}
