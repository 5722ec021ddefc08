// Moves operations whose operands do not change in a loop to the block before it. Divisions stay, since one that a
// loop skips would cost many cycles; so does whatever has no block to go to that runs less often.
import { isDivision } from '../../base/operators.ts';
import { dominatorTree, findLoops } from '../analysis/flow.ts';
import { isDefinition, valuesUsedBy } from '../edit.ts';
import type { Instruction, Program } from '../program.ts';
import { dropUnreachable } from './dead.ts';
import { isWiring } from './wires.ts';

export interface LoopNest {
  /** For each block, the header of the innermost loop that it is in, or -1. */
  innermost: number[];
  contains(header: number, block: number): boolean;
}

export function loopNest(program: Program): LoopNest {
  const { order, sizes, enclosing } = findLoops(program);
  const ranks = new Int32Array(program.blocks.length);
  for (const [rank, block] of order.entries()) ranks[block] = rank;
  return {
    innermost: enclosing.map((outer, block) => (sizes.has(block) ? block : outer)),
    contains: (header, block) =>
      ranks[header] <= ranks[block] && ranks[block] < ranks[header] + (sizes.get(header) ?? 0),
  };
}

const isMovable = (step: Instruction): boolean =>
  step.kind === 'operation' ? !isDivision(step.operator) : isWiring(step);

export function hoistInvariants(original: Program): Program {
  const program = dropUnreachable(original);
  const { order, parents, dominates } = dominatorTree(program);
  const { innermost, contains } = loopNest(program);
  const blocks = program.blocks.map((block) => ({ ...block, instructions: [] as Instruction[] }));
  const homes = new Map<number, number>();
  const placeOf = (step: Instruction, block: number): number => {
    let place = block;
    for (let header = innermost[place]; header >= 0 && dominates(header, place); header = innermost[place]) {
      const before = parents[header];
      const isRarer = innermost[before] < 0 || contains(innermost[before], header);
      const isReady = valuesUsedBy(step).every(({ id }) => dominates(homes.get(id) ?? block, before));
      if (!isRarer || !isReady || contains(header, before)) break;
      place = before;
    }
    return place;
  };
  for (const block of order) {
    for (const step of program.blocks[block].instructions) {
      // A function's inputs hold still, and cost nothing to read.
      const isSteady = step.kind === 'read' && program.style === 'function';
      const place = isSteady ? 0 : isMovable(step) ? placeOf(step, block) : block;
      if (isDefinition(step)) homes.set(step.result.id, place);
      blocks[place].instructions.push(step);
    }
  }
  return { ...program, blocks };
}
