// Passes on a process's writes to its outputs.
import { predecessors } from '../../../ir/analysis/flow.ts';
import { type InstructionOf, instructionsOf, mapTargets, nameSupply, renumberValues } from '../../../ir/edit.ts';
import { tidyFlow } from '../../../ir/passes/tidy.ts';
import {
  type Block,
  constant,
  type Instruction,
  type Port,
  type Program,
  successors,
  type Variable,
} from '../../../ir/program.ts';

const isFlag = (step: Instruction): step is InstructionOf<'write'> => step.kind === 'write' && step.operand.width === 1;
const isData = (step: Instruction): boolean => step.kind === 'write' && step.operand.width > 1;

/** The blocks from whose start an instruction that passes the test can be reached before the next wait. */
function leadingTo(blocks: Block[], test: (step: Instruction) => boolean): Set<number> {
  const before = predecessors({ blocks });
  const found = new Set([...blocks.keys()].filter((index) => blocks[index].instructions.some(test)));
  for (const index of found)
    for (const source of before[index]) if (blocks[source].terminator.kind !== 'wait') found.add(source);
  return found;
}

const onward = (block: Block): number[] => (block.terminator.kind === 'wait' ? [] : successors(block));

/** No more flags than this are moved; each may copy blocks. */
const MOST_MOVES = 16;

/**
 * In VHDL, `done <= '1'; result <= x;` changes both at the next wait. Untimed, the flag would come first, so a constant
 * that a one-bit output keeps until the wait is written after the wider outputs instead.
 */
export function flagsAfterData(program: Program): Program {
  let current = program;
  for (let moves = 0; moves < MOST_MOVES; moves++) {
    const moved = withOneFlagMoved(current.blocks);
    if (!moved) break;
    current = tidyFlow({ ...current, blocks: renumberValues(moved) });
  }
  return current;
}

function withOneFlagMoved(blocks: Block[]): Block[] | undefined {
  const beforeData = leadingTo(blocks, isData);
  for (const [index, block] of blocks.entries()) {
    for (const [at, flag] of block.instructions.entries()) {
      if (!isFlag(flag) || flag.operand.kind !== 'constant') continue;
      const rest = { ...block, instructions: block.instructions.slice(at + 1) };
      const follows = (test: (step: Instruction) => boolean, leading: Set<number>): boolean =>
        rest.instructions.some(test) || onward(block).some((next) => leading.has(next));
      const overwrites = (step: Instruction): boolean => step.kind === 'write' && step.port === flag.port;
      if (!follows(isData, beforeData) || follows(overwrites, leadingTo(blocks, overwrites))) continue;
      const result = [...blocks];
      const carried = carrying(flag, rest, result, beforeData);
      result[index] = { ...carried, instructions: [...block.instructions.slice(0, at), ...carried.instructions] };
      return result;
    }
  }
  return undefined;
}

/** A copy of `first` that writes the flag once no data can follow. The blocks that this takes are added to `blocks`. */
function carrying(flag: Instruction, first: Block, blocks: Block[], beforeData: Set<number>): Block {
  const copies = new Map<number, number>();
  const copyOf = (target: number): number => {
    if (!copies.has(target)) copies.set(target, blocks.push(blocks[target]) - 1);
    return copies.get(target) ?? target;
  };
  const carry = (block: Block): Block => {
    if (onward(block).some((next) => beforeData.has(next)))
      return { ...block, terminator: mapTargets(block.terminator, copyOf) };
    return {
      ...block,
      instructions: block.instructions.toSpliced(block.instructions.findLastIndex(isData) + 1, 0, flag),
    };
  };
  const carried = carry(first);
  for (const [original, copy] of copies) blocks[copy] = carry(blocks[original]);
  return carried;
}

/** An output shows its initial value by the route of a write of that value; these get such a write if they have none. */
export function withInitialWrites(program: Program, ports: Port[]): Program {
  const writes = instructionsOf(program).filter((step) => step.kind === 'write');
  const added = ports.flatMap(({ name, width, initial, position }): Instruction[] => {
    const own = writes.filter(({ port }) => port === name);
    const needless =
      own.length === 0 || own.some(({ operand }) => operand.kind === 'constant' && operand.value === (initial ?? 0n));
    return needless ? [] : [{ kind: 'write', port: name, operand: constant(initial ?? 0n, width), position }];
  });
  const [first, ...rest] = program.blocks;
  return { ...program, blocks: [{ ...first, instructions: [...added, ...first.instructions] }, ...rest] };
}

/** Keeps each of the outputs in a variable, and shows it again whenever a flag rises and, if asked, before each wait. */
export function withOutputsRepeated(program: Program, names: string[], atWaits: boolean): Program {
  const freshName = nameSupply(program);
  const keepers = new Map<string, Variable>();
  for (const { name, width, signed, initial, position } of program.ports.filter((port) => names.includes(port.name))) {
    keepers.set(name, { name: freshName(name), width, signed, initial: initial ?? 0n, position });
  }
  const blocks = program.blocks.map(({ instructions, terminator }): Block => {
    const result: Instruction[] = [];
    const shown = new Set<string>();
    const showAll = ({ position }: Pick<Instruction, 'position'>): void => {
      for (const [port, { name, width }] of [...keepers].filter(([kept]) => !shown.has(kept))) {
        const value = { kind: 'value' as const, id: -1, width };
        result.push(
          { kind: 'get', result: value, variable: name, position },
          { kind: 'write', port, operand: value, position },
        );
        shown.add(port);
      }
    };
    for (const step of instructions) {
      if (isFlag(step) && !(step.operand.kind === 'constant' && step.operand.value === 0n)) showAll(step);
      const keeper = step.kind === 'write' ? keepers.get(step.port) : undefined;
      if (keeper && step.kind === 'write') {
        result.push({ kind: 'set', variable: keeper.name, operand: step.operand, position: step.position });
        shown.add(step.port);
      } else if (step.kind === 'set' || step.kind === 'store') shown.clear();
      result.push(step);
    }
    if (atWaits && terminator.kind === 'wait') showAll(terminator);
    return { instructions: result, terminator };
  });
  return { ...program, variables: [...program.variables, ...keepers.values()], blocks: renumberValues(blocks) };
}
