// What a running program holds, in forms that are quick to reach and cheap to snapshot.
import type { Memory, Operand } from '../program.ts';

export type Words = readonly (bigint | undefined)[];

const NO_WORDS: Words = [];
/** A deeper memory is left sparse. */
const DEEPEST_DENSE = 2 ** 22;

/** A memory's words. Snapshots share them, and the first store after that makes a copy. */
export class Bank {
  readonly memory: Memory;
  words: Words = NO_WORDS;
  private own?: (bigint | undefined)[];

  constructor(memory: Memory) {
    this.memory = memory;
    this.adopt(memory.initial ?? (memory.external ? new Array<bigint>(memory.depth).fill(0n) : undefined));
  }

  /** Takes words that it will never change; without them, no word has a value. */
  adopt(words: Words = NO_WORDS): void {
    this.words = words;
    this.own = undefined;
  }

  /** Gives words that will never change. */
  share(): Words {
    this.own = undefined;
    return this.words;
  }

  store(index: number, value: bigint): void {
    if (!this.own) {
      const { depth } = this.memory;
      this.own = this.words === NO_WORDS && depth <= DEEPEST_DENSE ? new Array(depth) : this.words.slice();
      this.words = this.own;
    }
    this.own[index] = value;
  }
}

/** One list for all values and constants, so that reading an operand takes no test. */
export class Slots {
  readonly values: bigint[] = [];
  private readonly byId = new Map<number, number>();
  private readonly byConstant = new Map<bigint, number>();

  of(operand: Operand): number {
    return operand.kind === 'value'
      ? this.claim(this.byId, operand.id, 0n)
      : this.claim(this.byConstant, operand.value, operand.value);
  }

  private claim<Key>(known: Map<Key, number>, key: Key, initial: bigint): number {
    const slot = known.get(key) ?? this.values.push(initial) - 1;
    known.set(key, slot);
    return slot;
  }
}
