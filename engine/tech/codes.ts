// The values that a control word can take. A controller uses only some of a unit's operations and some of a register
// file's addresses, and logic synthesis drops the rest.
import { indexWidth, sliceBits } from '../base/bits.ts';
import { constantValue, isConstant, ONE, type Word, ZERO } from './netlist.ts';

/** Wider words are data, and not worth following. */
const WIDEST_CODE = 8;

const keyOf = (word: Word): string => word.join();

export class Codes {
  private readonly known = new Map<string, Set<bigint>>();

  /** Records that the word always equals one of the choices, and gives it back. */
  chosenFrom(word: Word, choices: Word[]): Word {
    if (word.length > WIDEST_CODE) return word;
    const sets = choices.map((choice) => this.valuesOf(choice));
    if (sets.every((set) => set !== undefined)) this.known.set(keyOf(word), new Set(sets.flatMap((set) => [...set])));
    return word;
  }

  /** Records that the word, however wide, is read from a ROM that holds these values, and gives it back. */
  readFrom(word: Word, values: Set<bigint>): Word {
    this.known.set(keyOf(word), values);
    return word;
  }

  /** A field of a word has the values that the word's own give it. */
  slice(word: Word, low: number, width: number): Word {
    const field = word.slice(low, low + width);
    const values = width <= WIDEST_CODE ? this.known.get(keyOf(word)) : undefined;
    if (values) this.known.set(keyOf(field), new Set([...values].map((value) => sliceBits(value, low, width))));
    return field;
  }

  /** How many of the values below the limit the word can have. */
  countBelow(word: Word, limit: number): number {
    const values = this.valuesOf(word);
    if (values) return [...values].filter((value) => value < limit).length;
    if (limit >= 2 ** word.length) return 2 ** word.filter((net) => !isConstant(net)).length;
    // From the lowest bit up: how many values these bits can have, and how many lie below the same bits of the limit.
    let [all, below] = [1, 0];
    for (const [bit, net] of word.slice(0, indexWidth(limit + 1)).entries()) {
      const [zero, one] = [Number(net !== ONE), Number(net !== ZERO)];
      below = Math.floor(limit / 2 ** bit) % 2 === 1 ? zero * all + one * below : zero * below;
      all *= zero + one;
    }
    return word.includes(ONE, indexWidth(limit + 1)) ? 0 : below;
  }

  /** A test that fails only for values that the word never has. */
  filterFor(word: Word): (value: bigint) => boolean {
    const values = this.valuesOf(word);
    if (values) return (value) => values.has(value);
    const fixed = [...word.entries()].filter(([, net]) => isConstant(net));
    return (value) =>
      value >> BigInt(word.length) === 0n && fixed.every(([bit, net]) => Number((value >> BigInt(bit)) & 1n) === net);
  }

  private valuesOf(word: Word): Set<bigint> | undefined {
    const value = constantValue(word);
    return value === undefined ? this.known.get(keyOf(word)) : new Set([value]);
  }
}
