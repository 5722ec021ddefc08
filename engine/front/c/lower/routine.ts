// Takes an LLVM function and gives it ready for analysis: its reachable blocks in an order that puts each after its
// dominators, the loops that they head, and the low bits of its integers.
import { present } from '../../../base/diagnostics.ts';
import type { BasicBlock, FunctionDefinition, Instruction } from '../llvm/syntax.ts';
import { findLowBits, type LowBits } from './low-bits.ts';
import { targetsOf } from './terms.ts';

export interface Routine {
  definition: FunctionDefinition;
  blocks: BasicBlock[];
  instructions: Instruction[];
  /** By the label of each loop's header: its `llvm.loop` node, if it has kept one. */
  loops: Map<string, number | undefined>;
  lowBits: LowBits;
}

export const terminatorOf = ({ instructions }: BasicBlock): Instruction => instructions[instructions.length - 1];

export function routineOf(definition: FunctionDefinition): Routine {
  const blocks = ordered(definition.blocks);
  const instructions = blocks.flatMap((block) => block.instructions);
  return { definition, blocks, instructions, loops: loopsOf(blocks), lowBits: findLowBits(instructions) };
}

/** The `llvm.loop` nodes of the loops that are left. Unrolling leaves others on branches that no longer close a loop. */
export const loopNodesOf = ({ blocks }: FunctionDefinition): number[] =>
  [...loopsOf(ordered(blocks)).values()].filter((node) => node !== undefined);

/** Reverse postorder. */
function ordered(blocks: BasicBlock[]): BasicBlock[] {
  const unseen = new Map(blocks.map((block) => [block.label, block]));
  const finished: BasicBlock[] = [];
  const path: { block: BasicBlock; targets: string[] }[] = [];
  const enter = (label: string): void => {
    const block = unseen.get(label);
    if (block) path.push({ block, targets: targetsOf(terminatorOf(block)) });
    unseen.delete(label);
  };
  enter(blocks[0].label);
  while (path.length > 0) {
    const next = path[path.length - 1].targets.pop();
    if (next !== undefined) enter(next);
    else finished.push(present(path.pop(), 'a block').block);
  }
  return finished.reverse();
}

function loopsOf(blocks: BasicBlock[]): Routine['loops'] {
  const ranks = new Map(blocks.map(({ label }, rank) => [label, rank]));
  const rankOf = (label: string): number => present(ranks.get(label), label);
  const loops: Routine['loops'] = new Map();
  for (const [rank, block] of blocks.entries()) {
    const terminator = terminatorOf(block);
    const headers = targetsOf(terminator).filter((target) => rankOf(target) <= rank);
    // A branch that closes two loops carries the node of the inner one.
    for (const [i, header] of headers.sort((a, b) => rankOf(b) - rankOf(a)).entries()) {
      loops.set(header, loops.get(header) ?? (i === 0 ? terminator.loop : undefined));
    }
  }
  return loops;
}
