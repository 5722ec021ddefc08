// A valid datapath of any size, for measuring the schematic.
import { seededRandom } from '../../engine/base/random.ts';

const PARTS_IN_A_SLICE = 10;
const LANES = 7;

/**
 * A mesh of slices, each with two registers round an ALU. A slice takes operands from two in the rank before it, and
 * feeds its result back to its own registers. Constants make up the exact number of parts.
 */
export function largeDatapath(parts = 500): string {
  const random = seededRandom(1);
  const slices = Math.floor((parts - 2) / PARTS_IN_A_SLICE);
  const lines = ['datapath large', 'in a 32', 'out ret 32', `alu${slices - 1}.y -> ret`];
  for (let i = 0; i < slices; i++) {
    const earlier = (lane: number): string =>
      i < LANES ? 'a' : `alu${i - (i % LANES) - LANES + Math.min(LANES - 1, Math.max(0, lane))}.y`;
    lines.push(
      ...[`reg x${i} 32`, `reg y${i} 32 clear`, `field k${i} 32`, `status flag${i}`],
      ...['into_x', 'into_y', 'left', 'right'].map((name) => `mux ${name}${i} 32 2`),
      ...[`unit alu${i} 32 add sub and or`, `unit compare${i} 32 eq ltu`],
      `${earlier(i % LANES)} -> into_x${i}.i0`,
      `${earlier((i % LANES) + random.below(5) - 2)} -> into_y${i}.i0`,
      `alu${i}.y -> into_x${i}.i1, into_y${i}.i1`,
      ...[`into_x${i}.y -> x${i}.d`, `into_y${i}.y -> y${i}.d`, `k${i} -> right${i}.i0`],
      `x${i}.q -> left${i}.i0, compare${i}.a`,
      `y${i}.q -> left${i}.i1, right${i}.i1, compare${i}.b`,
      ...[`left${i}.y -> alu${i}.a`, `right${i}.y -> alu${i}.b`, `compare${i}.c -> flag${i}`],
    );
  }
  for (let i = 2 + slices * PARTS_IN_A_SLICE; i < parts; i++) lines.push(`const spare${i} 32 ${i}`);
  return `${lines.join('\n')}\n`;
}
