// Tidies the control flow of a program in local form: drops unused values, empty and unreachable blocks and branches
// whose two ways are one, and merges blocks that follow each other by a jump. A `wait` always ends its block.
import { predecessors, reachableBlocks, reversePostorder } from '../analysis/flow.ts';
import { instructionsOf, isDefinition, keepBlocks, mapTargets, valuesUsedBy } from '../edit.ts';
import type { Block, Program } from '../program.ts';

export function tidyFlow(program: Program): Program {
  return { ...program, blocks: reachable(merged(reachable(withoutEmptyBlocks(program)))) };
}

const reachable = (blocks: Block[]): Block[] => keepBlocks(blocks, reachableBlocks({ blocks }));

/** Successors come first, so that a whole nest of empty conditionals goes at once. */
function withoutEmptyBlocks(program: Program): Block[] {
  const blocks = [...program.blocks];
  /** Where each block passes control on to, doing nothing. There is no cycle but of one block. */
  const onward = blocks.map((_, index) => index);
  const destination = (block: number): number => {
    let at = block;
    for (; onward[at] !== at; at = onward[at]) onward[at] = onward[onward[at]];
    return at;
  };
  const shortened = (block: Block): Block => {
    const terminator = mapTargets(block.terminator, destination);
    if (terminator.kind !== 'branch' || terminator.ifTrue !== terminator.ifFalse) return { ...block, terminator };
    return { ...block, terminator: { kind: 'jump', target: terminator.ifTrue, position: terminator.position } };
  };
  for (const index of reversePostorder(program).reverse()) {
    blocks[index] = withoutUnusedValues(shortened(blocks[index]));
    const { instructions, terminator } = blocks[index];
    if (instructions.length === 0 && terminator.kind === 'jump') onward[index] = terminator.target;
  }
  return blocks.map(shortened);
}

function withoutUnusedValues({ instructions, terminator }: Block): Block {
  const used = new Set(valuesUsedBy(terminator).map(({ id }) => id));
  const kept = instructions.toReversed().filter((step) => {
    if (isDefinition(step) && !used.has(step.result.id)) return false;
    for (const { id } of valuesUsedBy(step)) used.add(id);
    return true;
  });
  return { instructions: kept.reverse(), terminator };
}

/** A block that is merged into its predecessor stays behind, unreachable. */
function merged(blocks: Block[]): Block[] {
  const before = predecessors({ blocks });
  const follows = (index: number): boolean =>
    before[index].length === 1 && blocks[before[index][0]].terminator.kind === 'jump';
  return blocks.map((block, index) => {
    if (follows(index)) return block;
    const chain = [block];
    let { terminator } = block;
    while (terminator.kind === 'jump' && follows(terminator.target)) {
      chain.push(blocks[terminator.target]);
      terminator = blocks[terminator.target].terminator;
    }
    return { instructions: instructionsOf({ blocks: chain }), terminator };
  });
}
