// Sets of input values, as reduced ordered binary decision diagrams. Equal sets are equal numbers. Bits are ordered by
// their first use, which keeps together those that a condition pairs. Work is counted, and ends in `OutOfSteps`.

/** A set of input values. */
export type Region = number;
export const NOWHERE: Region = 0;
export const EVERYWHERE: Region = 1;

/** It also bounds the depth of the recursions here. */
export const MOST_INPUT_BITS = 1024;
const MOST_NODES = 2 ** 21;

export class OutOfSteps extends Error {}

/** Gives nothing if the work runs out of steps. */
export function withinSteps<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof OutOfSteps) return undefined;
    throw thrown;
  }
}

const [AND, OR, XOR, WITHOUT] = [0, 1, 2, 3];

function shortCut(operator: number, a: Region, b: Region): Region | undefined {
  if (a === b) return operator === AND || operator === OR ? a : NOWHERE;
  if (a === NOWHERE) return operator === AND || operator === WITHOUT ? NOWHERE : b;
  if (b === NOWHERE) return operator === AND ? NOWHERE : a;
  if (b === EVERYWHERE && operator !== XOR) return operator === AND ? a : operator === OR ? EVERYWHERE : NOWHERE;
  if (a === EVERYWHERE && operator <= OR) return operator === AND ? b : EVERYWHERE;
  return undefined;
}

export class Bdd {
  readonly width: number;
  private steps: number;
  private readonly levels = [MOST_INPUT_BITS, MOST_INPUT_BITS];
  private readonly lows = [NOWHERE, EVERYWHERE];
  private readonly highs = [NOWHERE, EVERYWHERE];
  private readonly unique = new Map<number, Region>();
  private readonly results = new Map<number, Region>();
  private readonly bitAt: number[] = [];
  private readonly levelOf: number[] = [];

  constructor(width: number, steps: number) {
    this.width = width;
    this.steps = steps;
  }

  spend(steps: number): void {
    this.steps -= steps;
    if (this.steps < 0) throw new OutOfSteps();
  }

  /** Where the bits from `first` on match a pattern of `0`, `1` and `-`. */
  cube(pattern: string, first = 0): Region {
    const tested: [level: number, isOne: boolean][] = [];
    for (let at = 0; at < pattern.length; at++) {
      if (pattern[at] === '-') continue;
      this.levelOf[first + at] ??= this.bitAt.push(first + at) - 1;
      tested.push([this.levelOf[first + at], pattern[at] === '1']);
    }
    return tested
      .sort(([a], [b]) => b - a)
      .reduce((rest, [level, isOne]) => this.node(level, isOne ? NOWHERE : rest, isOne ? rest : NOWHERE), EVERYWHERE);
  }

  and(a: Region, b: Region): Region {
    return this.apply(AND, a, b);
  }

  or(a: Region, b: Region): Region {
    return this.apply(OR, a, b);
  }

  xor(a: Region, b: Region): Region {
    return this.apply(XOR, a, b);
  }

  without(a: Region, b: Region): Region {
    return this.apply(WITHOUT, a, b);
  }

  not(a: Region): Region {
    return this.without(EVERYWHERE, a);
  }

  meets(a: Region, b: Region): boolean {
    return this.and(a, b) !== NOWHERE;
  }

  union(regions: Region[]): Region {
    return regions.reduce((all, region) => this.or(all, region), NOWHERE);
  }

  /** The bits of one value in a region that is not empty. `prefersOne` is asked wherever there is a choice. */
  example(region: Region, prefersOne: () => boolean = () => false): string {
    const bits = Array.from({ length: this.width }, () => Number(prefersOne()));
    for (let node = region; node > EVERYWHERE; ) {
      const bit = this.bitAt[this.levels[node]];
      if ((bits[bit] ? this.highs : this.lows)[node] === NOWHERE) bits[bit] ^= 1;
      node = (bits[bit] ? this.highs : this.lows)[node];
    }
    return bits.join('');
  }

  /** Cubes whose union is the region, none of them spare (Minato and Morreale's method). */
  cubes(region: Region): string[] {
    const found: string[] = [];
    const path = new Array<string>(this.width).fill('-');
    const cover = (least: Region, most: Region): Region => {
      if (least === NOWHERE) return NOWHERE;
      if (most === EVERYWHERE) {
        this.spend(100 + this.width);
        found.push(path.join(''));
        return EVERYWHERE;
      }
      const level = Math.min(this.levels[least], this.levels[most]);
      const [[least0, least1], [most0, most1]] = [this.branches(least, level), this.branches(most, level)];
      const bit = this.bitAt[level];
      path[bit] = '0';
      const zero = cover(this.without(least0, most1), most0);
      path[bit] = '1';
      const one = cover(this.without(least1, most0), most1);
      path[bit] = '-';
      const either = cover(this.or(this.without(least0, zero), this.without(least1, one)), this.and(most0, most1));
      return this.node(level, this.or(zero, either), this.or(one, either));
    };
    cover(region, region);
    return found;
  }

  private branches(node: Region, level: number): [Region, Region] {
    return this.levels[node] === level ? [this.lows[node], this.highs[node]] : [node, node];
  }

  private node(level: number, low: Region, high: Region): Region {
    if (low === high) return low;
    const key = (low * MOST_NODES + high) * MOST_INPUT_BITS + level;
    const known = this.unique.get(key);
    if (known !== undefined) return known;
    if (this.levels.length === MOST_NODES) throw new OutOfSteps();
    this.lows.push(low);
    this.highs.push(high);
    this.unique.set(key, this.levels.length);
    return this.levels.push(level) - 1;
  }

  private apply(operator: number, a: Region, b: Region): Region {
    const key = (a * MOST_NODES + b) * 4 + operator;
    const known = shortCut(operator, a, b) ?? this.results.get(key);
    if (known !== undefined) return known;
    this.spend(1);
    const level = Math.min(this.levels[a], this.levels[b]);
    const [splitsA, splitsB] = [this.levels[a] === level, this.levels[b] === level];
    const low = this.apply(operator, splitsA ? this.lows[a] : a, splitsB ? this.lows[b] : b);
    const high = this.apply(operator, splitsA ? this.highs[a] : a, splitsB ? this.highs[b] : b);
    const result = this.node(level, low, high);
    this.results.set(key, result);
    return result;
  }
}
