// What a state demands, whatever rows say it: for which inputs it goes to each state, and each output bit is 0 or 1.
import { NOWHERE, type Region } from '../../fsm/bdd.ts';
import { withKeepBit } from '../../fsm/kiss2.ts';
import { partsOf, type Table } from '../../fsm/table.ts';

export interface Meaning {
  next: Map<number, Region>;
  /** For each bit of the outputs, and for each output's being `keep`: where it must be 0, and then where 1. */
  demands: Region[];
}

export function meaningsOf({ machine: { outputs }, bdd, states }: Table): Meaning[] {
  const bitCount = outputs.reduce((sum, { width }) => sum + width + 1, 0);
  return states.map((state) => {
    const meaning: Meaning = { next: new Map(), demands: new Array(2 * bitCount).fill(NOWHERE) };
    for (const { region, next, values } of partsOf(state)) {
      if (next !== null) meaning.next.set(next, bdd.or(meaning.next.get(next) ?? NOWHERE, region));
      const bits = values.map((value, at) => withKeepBit(value, outputs[at].width)).join('');
      for (let bit = 0; bit < bitCount; bit++) {
        const slot = 2 * bit + Number(bits[bit] === '1');
        if (bits[bit] !== '-') meaning.demands[slot] = bdd.or(meaning.demands[slot], region);
      }
    }
    return meaning;
  });
}
