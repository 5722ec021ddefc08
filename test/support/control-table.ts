// A seeded KISS2 table shaped like a real controller: mostly a chain, with short branches and a few long jumps.
import { toBinary } from '../../engine/base/bits.ts';
import { seededRandom } from '../../engine/base/random.ts';

const [INPUTS, OUTPUTS] = [7, 19];
/** How many inputs each state looks at, in turn: 12 rows for every 5 states. */
const TESTED = [1, 2, 0, 2, 0];

export function controlTable(seed: number, states = 48): string {
  const { below, bits } = seededRandom(seed);
  const rows = Array.from({ length: states }, (_, state) => {
    const tested = TESTED[state % TESTED.length];
    const first = below(INPUTS - tested + 1);
    const branch = below(4) === 0 ? below(states) : (state + states - 3 + below(8)) % states;
    return Array.from({ length: 2 ** tested }, (_, value) => {
      const cube = ('-'.repeat(first) + (tested ? toBinary(BigInt(value), tested) : '')).padEnd(INPUTS, '-');
      return `${cube} s${state} s${value % 2 === 0 ? (state + 1) % states : branch} ${toBinary(bits(OUTPUTS), OUTPUTS)}\n`;
    });
  });
  return `.i ${INPUTS}\n.o ${OUTPUTS}\n.p ${rows.flat().length}\n.s ${states}\n${rows.flat().join('')}`;
}
