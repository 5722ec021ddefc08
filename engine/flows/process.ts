// What every flow does to a VHDL process before it schedules it.
import { predecessors } from '../ir/analysis/flow.ts';
import { type InstructionOf, mapTargets, renumberValues } from '../ir/edit.ts';
import { tidyFlow } from '../ir/passes/tidy.ts';
import { type Block, type Instruction, type Program, successors } from '../ir/program.ts';
import { hasHandshake } from '../verify/handshake.ts';
import { DONE, START } from '../verify/ports.ts';

/** VHDL is blind to case and Verilog is not, so the handshake's ports take the spelling that all designs share. */
export function withUsualNames(program: Program): Program {
  if (program.style === 'function') return program;
  const usual = (name: string): string => ([START, DONE].includes(name.toLowerCase()) ? name.toLowerCase() : name);
  return {
    ...program,
    ports: program.ports.map((port) => ({ ...port, name: usual(port.name) })),
    blocks: program.blocks.map((block) => ({
      ...block,
      instructions: block.instructions.map((step) => ('port' in step ? { ...step, port: usual(step.port) } : step)),
    })),
  };
}

type Test = (step: Instruction) => boolean;

const never: Test = () => false;
export const isFlag = (step: Instruction): step is InstructionOf<'write'> =>
  step.kind === 'write' && step.operand.width === 1;
const isRise = ({ operand }: InstructionOf<'write'>): boolean => operand.kind === 'constant' && operand.value !== 0n;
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
 * `done` of a handshake. The program is in local form.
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
      if (!isFlag(flag) || !isRise(flag)) continue;
      const barrier = handshake && flag.port === DONE ? never : isWork;
      const rest = { ...block, instructions: block.instructions.slice(at + 1) };
      const follows = (test: Test, stop: Test): boolean =>
        comesTo(rest, test, stop) || onward(rest, stop).some((next) => leadingTo(blocks, test, stop).has(next));
      const overwrites = (step: Instruction): boolean =>
        step.kind === 'write' && step.port === flag.port && !isRise(step);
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
