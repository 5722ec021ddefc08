// Takes states, and gives the coarsest partition in which those of a block demand just the same. For a completely
// specified machine the blocks are the states of the smallest one. As in Hopcroft's method, the largest piece of a
// split block keeps its number, so a state is looked at again only when a successor's block has at least halved.
import { append } from '../../base/groups.ts';
import { type Bdd, NOWHERE, type Region } from '../../fsm/bdd.ts';
import type { Meaning } from './meaning.ts';

/** `states` must hold the successors of its members. Blocks and their members come in the order of the states. */
export function equivalentStates(meanings: Meaning[], states: number[], bdd: Bdd): number[][] {
  const predecessors = new Map<number, number[]>();
  for (const state of states) for (const next of meanings[state].next.keys()) append(predecessors, next, state);
  const blockOf = new Int32Array(meanings.length);
  const blocks = [new Set(states)];

  const signature = (state: number): string => {
    const regions = new Map<number, Region>();
    for (const [next, region] of meanings[state].next)
      regions.set(blockOf[next], bdd.or(regions.get(blockOf[next]) ?? NOWHERE, region));
    return `${meanings[state].demands};${[...regions].sort(([a], [b]) => a - b)}`;
  };

  /** The members that are in no piece are a piece too. Gives the states that change their block. */
  const split = (block: Set<number>, pieces: number[][]): number[] => {
    const touched = new Set(pieces.flat());
    const largest = pieces.reduce((a, b) => (b.length > a.length ? b : a));
    const leaving =
      block.size - touched.size >= largest.length
        ? pieces
        : [...pieces.filter((piece) => piece !== largest), [...block].filter((state) => !touched.has(state))];
    for (const piece of leaving.filter(({ length }) => length > 0)) {
      for (const state of piece) {
        block.delete(state);
        blockOf[state] = blocks.length;
      }
      blocks.push(new Set(piece));
    }
    return leaving.flat();
  };

  for (let doubtful = new Set(states); doubtful.size > 0; ) {
    const alike = new Map<string, number[]>();
    for (const state of doubtful) append(alike, `${blockOf[state]};${signature(state)}`, state);
    const pieces = new Map<number, number[][]>();
    for (const piece of alike.values()) append(pieces, blockOf[piece[0]], piece);
    const moved = [...pieces].flatMap(([block, own]) => split(blocks[block], own));
    doubtful = new Set(moved.flatMap((state) => predecessors.get(state) ?? []));
  }
  return blocks.map((block) => [...block].sort((a, b) => a - b)).sort(([a], [b]) => a - b);
}
