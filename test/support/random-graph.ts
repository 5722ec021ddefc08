// Seeded data-flow graphs.
import { seededRandom } from '../../engine/base/random.ts';
import type { Problem } from '../../engine/schedule/problem.ts';

/** Class 0 is the slow one. Each operation uses up to two of the `reach` operations before it. */
export function randomOperations(seed: number, size: number, reach: number): Problem['operations'] {
  const random = seededRandom(seed);
  return Array.from({ length: size }, (_, at) => ({
    unitClass: random.below(3) === 0 ? 0 : 1,
    predecessors: Array.from({ length: 2 }, () => at - 1 - random.below(reach)).filter(
      (before) => before >= 0 && random.below(6) > 0,
    ),
  }));
}

export function dotOf(operations: Problem['operations']): string {
  const lines = operations.flatMap(({ unitClass, predecessors }, at) => [
    `n${at} [label=${unitClass === 0 ? 'mul' : 'add'}];`,
    ...predecessors.map((before) => `n${before} -> n${at};`),
  ]);
  return `digraph {\n${lines.join('\n')}\n}\n`;
}
