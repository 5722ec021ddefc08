import { expect, test } from 'vitest';
import { seededRandom } from '../../../../engine/base/random.ts';
import {
  dominance,
  findLoops,
  loopDepths,
  predecessors,
  reversePostorder,
} from '../../../../engine/ir/analysis/flow.ts';
import { programOf } from '../../../support/program-text.ts';

const graphOf = (targets: number[][]) =>
  programOf(
    targets
      .map((to, block) => `block ${block}; ${['return', 'jump', 'branch 0:1'][to.length]} ${to.join(' ')}`)
      .join(';'),
  );

test('nested loops, a self-loop and an unreachable block', () => {
  const program = graphOf([[1], [2, 5], [3, 4], [3, 2], [1, 1], [], [2]]);
  expect(predecessors(program)).toEqual([[], [0, 4], [1, 3, 6], [2, 3], [2], [1], []]);
  expect(reversePostorder(program)).toEqual([0, 1, 2, 3, 4, 5]);
  expect(loopDepths(program)).toEqual([0, 1, 2, 3, 1, 0, 0]);
});

test('a loop with two entries is one loop', () => {
  expect(loopDepths(graphOf([[1, 2], [2], [1, 3], []]))).toEqual([0, 1, 1, 0]);
});

test('in random graphs, dominators cut blocks off and each cycle is in a loop', () => {
  const random = seededRandom(5);
  for (let trial = 0; trial < 200; trial++) {
    const targets = Array.from({ length: 9 }, () =>
      Array.from({ length: 1 + random.below(2) }, () => 1 + random.below(8)),
    );
    const reach = (starts: number[], avoided = -1) => {
      const seen = new Set(starts);
      for (const block of seen) if (block !== avoided) for (const target of targets[block]) seen.add(target);
      seen.delete(avoided);
      return seen;
    };
    const program = graphOf(targets);
    const blocks = [...reach([0])].sort();
    const dominates = dominance(program);
    const depths = loopDepths(program);
    expect(findLoops(program).order.sort()).toEqual(blocks);
    for (const block of blocks) {
      expect(blocks.filter((other) => !dominates(block, other))).toEqual([...reach([0], block)].sort());
      expect(depths[block] > 0).toBe(reach(targets[block]).has(block));
    }
  }
});
