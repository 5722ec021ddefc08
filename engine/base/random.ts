// Seeded random numbers, so that the same input always gives the same bytes.
import { truncate } from './bits.ts';

export interface Random {
  /** A whole number from 0 up to, but not including, `count`. */
  below(count: number): number;
  bits(width: number): bigint;
}

/** A counter stepped by the golden ratio and scrambled. */
export function seededRandom(seed: number): Random {
  let counter = seed >>> 0;
  const next = (): number => {
    counter = (counter + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  };
  return {
    below: (count) => Math.floor((next() / 2 ** 32) * count),
    bits(width) {
      let value = 0n;
      for (let filled = 0; filled < width; filled += 32) value = (value << 32n) | BigInt(next());
      return truncate(value, width);
    },
  };
}
