// Cuts blocks in pieces, which changes nothing that a program computes.
import type { Block, Program } from '../program.ts';

/** `cutsOf` gives, in rising order, the numbers of the instructions that begin new blocks. None may be a phi. */
export function cutBlocks(program: Program, cutsOf: (block: Block) => number[]): Program {
  const blocks = [...program.blocks];
  const lastPieces = program.blocks.map((block, index) => {
    const { instructions, terminator } = block;
    let [at, from] = [index, 0];
    for (const cut of cutsOf(block)) {
      const jump = {
        kind: 'jump',
        target: blocks.length,
        position: (instructions[cut] ?? terminator).position,
      } as const;
      blocks[at] = { ...blocks[at], instructions: instructions.slice(from, cut), terminator: jump };
      at = blocks.push({ instructions: [], terminator }) - 1;
      from = cut;
    }
    blocks[at] = { ...blocks[at], instructions: instructions.slice(from), terminator };
    return at;
  });
  return { ...program, blocks: blocks.map((block) => withPhiSources(block, (from) => lastPieces[from])) };
}

export function withPhiSources(block: Block, change: (from: number) => number): Block {
  const instructions = block.instructions.map((step) =>
    step.kind === 'phi'
      ? { ...step, incoming: step.incoming.map((entry) => ({ ...entry, block: change(entry.block) })) }
      : step,
  );
  return { ...block, instructions };
}

export const phiCount = ({ instructions }: Block): number => instructions.filter(({ kind }) => kind === 'phi').length;
