// What passes need to follow storage down the dominator tree: where its contents merge, and a table whose entries
// hold in the blocks that their own block dominates.
import { append } from '../../base/groups.ts';
import type { DominatorTree } from '../analysis/flow.ts';

/** Blocks must come in the tree's order. */
export class Scoped<Key, Item> {
  private readonly stacks = new Map<Key, { block: number; item: Item }[]>();
  private readonly tree: DominatorTree;

  constructor(tree: DominatorTree) {
    this.tree = tree;
  }

  get(block: number, key: Key): Item | undefined {
    const stack = this.stacks.get(key);
    if (!stack) return undefined;
    while (stack.length > 0 && !this.tree.dominates(stack[stack.length - 1].block, block)) stack.pop();
    return stack.at(-1)?.item;
  }

  set(block: number, key: Key, item: Item): void {
    append(this.stacks, key, { block, item });
  }
}

/** Gives the blocks in which what some blocks write can meet other contents: their iterated dominance frontier. */
export function mergePoints(
  tree: DominatorTree,
  before: number[][],
): (writers: Iterable<number>, matters?: (block: number) => boolean) => Set<number> {
  const frontiers = before.map((): number[] => []);
  for (const block of tree.order) {
    for (const source of before[block]) {
      for (let at = source; at >= 0 && at !== tree.parents[block]; at = tree.parents[at]) {
        if (frontiers[at].at(-1) === block) break;
        frontiers[at].push(block);
      }
    }
  }
  return (writers, matters = () => true) => {
    const merges = new Set<number>();
    const reached = new Set(writers);
    for (const block of reached) {
      for (const next of frontiers[block]) {
        if (!matters(next)) continue;
        merges.add(next);
        reached.add(next);
      }
    }
    return merges;
  };
}
