// Passes on a process's writes to its outputs. A write that is added here bears its port's own position, which tells it
// from a new value that the world has yet to see.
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
import { hasHandshake } from '../../../verify/handshake.ts';
import { DONE } from '../../../verify/ports.ts';

type Test = (step: Instruction) => boolean;

const never: Test = () => false;
const isFlag = (step: Instruction): step is InstructionOf<'write'> => step.kind === 'write' && step.operand.width === 1;
const isData = (step: Instruction): boolean => step.kind === 'write' && step.operand.width > 1;

/** The blocks from whose start an instruction that passes the test can be reached before a barrier or a wait. */
function leadingTo(blocks: Block[], test: Test, barrier: Test): Set<number> {
  const before = predecessors({ blocks });
  const found = new Set([...blocks.keys()].filter((index) => comesTo(blocks[index], test, barrier)));
  for (const index of found)
    for (const source of before[index]) if (onward(blocks[source], barrier).length > 0) found.add(source);
  return found;
}

function comesTo({ instructions }: Block, test: Test, barrier: Test): boolean {
  const first = instructions.find((step) => test(step) || barrier(step));
  return first !== undefined && test(first);
}

const onward = (block: Block, barrier: Test = never): number[] =>
  block.terminator.kind === 'wait' || block.instructions.some(barrier) ? [] : successors(block);

/** No more flags than this are moved; each may copy blocks. */
const MOST_MOVES = 16;

/**
 * In VHDL, `valid <= '1'; result <= x;` changes both at the next wait. Untimed, the flag would come first. So a flag that
 * rises and stays up until the wait is written after the wider outputs instead, if no work lies between, or if it is the
 * `done` of a handshake.
 */
export function flagsAfterData(program: Program): Program {
  let current = program;
  for (let moves = 0; moves < MOST_MOVES; moves++) {
    const moved = withOneFlagMoved(current, hasHandshake(program));
    if (!moved) break;
    current = tidyFlow({ ...current, blocks: renumberValues(moved) });
  }
  return current;
}

function withOneFlagMoved({ blocks, variables }: Program, handshake: boolean): Block[] | undefined {
  const named = new Set(variables.filter(({ sourceName }) => sourceName).map(({ name }) => name));
  const isWork: Test = (step) => step.kind === 'store' || (step.kind === 'set' && named.has(step.variable));
  for (const [index, block] of blocks.entries()) {
    for (const [at, flag] of block.instructions.entries()) {
      if (!isFlag(flag) || flag.operand.kind !== 'constant' || flag.operand.value === 0n) continue;
      const barrier = handshake && flag.port === DONE ? never : isWork;
      const rest = { ...block, instructions: block.instructions.slice(at + 1) };
      const follows = (test: Test, stop: Test): boolean =>
        comesTo(rest, test, stop) || onward(rest, stop).some((next) => leadingTo(blocks, test, stop).has(next));
      const overwrites = (step: Instruction): boolean => step.kind === 'write' && step.port === flag.port;
      if (!follows(isData, barrier) || follows(overwrites, never)) continue;
      const result = [...blocks];
      const carried = carrying(flag, rest, result, barrier);
      result[index] = { ...carried, instructions: [...block.instructions.slice(0, at), ...carried.instructions] };
      return result;
    }
  }
  return undefined;
}

/** A copy of `first` that writes the flag once no data can follow. The blocks that this takes are added to `blocks`. */
function carrying(flag: Instruction, first: Block, blocks: Block[], barrier: Test): Block {
  const beforeData = leadingTo(blocks, isData, barrier);
  const copies = new Map<number, number>();
  const copyOf = (target: number): number => {
    if (!copies.has(target)) copies.set(target, blocks.push(blocks[target]) - 1);
    return copies.get(target) ?? target;
  };
  const carry = (block: Block): Block => {
    if (onward(block, barrier).some((next) => beforeData.has(next)))
      return { ...block, terminator: mapTargets(block.terminator, copyOf) };
    const stop = block.instructions.findIndex(barrier);
    const last = block.instructions.findLastIndex((step, at) => isData(step) && (stop < 0 || at < stop));
    return { ...block, instructions: block.instructions.toSpliced(last + 1, 0, flag) };
  };
  const carried = carry(first);
  for (const [original, copy] of copies) blocks[copy] = carry(blocks[original]);
  return carried;
}

/** A caller holds the inputs until `done` rises, so `done` may fall at once, and need not part the work round it. */
export function withDoneFallingFirst(program: Program): Program {
  const blocks = program.blocks.map((block) => {
    const first = block.instructions.find((step) => step.kind === 'write');
    const falls = first?.port === DONE && first.operand.kind === 'constant' && first.operand.value === 0n;
    return falls ? { ...block, instructions: [first, ...block.instructions.filter((step) => step !== first)] } : block;
  });
  return { ...program, blocks };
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
    const showAll = (): void => {
      for (const [port, { name, width, position }] of [...keepers].filter(([kept]) => !shown.has(kept))) {
        const value = { kind: 'value' as const, id: -1, width };
        result.push(
          { kind: 'get', result: value, variable: name, position },
          { kind: 'write', port, operand: value, position },
        );
        shown.add(port);
      }
    };
    for (const step of instructions) {
      if (isFlag(step) && !(step.operand.kind === 'constant' && step.operand.value === 0n)) showAll();
      const keeper = step.kind === 'write' ? keepers.get(step.port) : undefined;
      if (keeper && step.kind === 'write') {
        result.push({ kind: 'set', variable: keeper.name, operand: step.operand, position: step.position });
        shown.add(step.port);
      } else if (step.kind === 'set' || step.kind === 'store') shown.clear();
      result.push(step);
    }
    if (atWaits && terminator.kind === 'wait') showAll();
    return { instructions: result, terminator };
  });
  return { ...program, variables: [...program.variables, ...keepers.values()], blocks: renumberValues(blocks) };
}
