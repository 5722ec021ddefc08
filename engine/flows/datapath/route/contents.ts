// What the storage holds at one point of a block, and from that, what it would cost to bring a pattern to a node.
// The cost ignores contention, so it guides the search but promises nothing; only an infinite cost is final.
import { holds, type Pattern } from '../values/words.ts';
import type { Derivation, Derivations } from './derivations.ts';
import { CYCLE } from './distances.ts';
import type { Bank, Node } from './network.ts';

export interface Cell {
  id: number;
  bank: Bank;
}

export interface Holding extends Cell {
  pattern: Pattern;
}

/** A value this close at hand is fetched; nobody asks whether making it again would be cheaper. */
const NEAR = CYCLE + CYCLE / 2;

/** The longest chain of operations that is followed. */
const DEEPEST = 300;

export class Contents {
  readonly derivations: Derivations;
  readonly holdings: readonly Holding[];
  /** How many of the block's stores each array has had. */
  readonly versions: ReadonlyMap<string, number>;
  /** Once a one-bit output has been shown, the inputs may change. */
  readonly inputsOpen: boolean;
  private depth = 0;
  private readonly holders: Holding[][] = [];
  private readonly wayCosts = new Map<Derivation, number>();

  constructor(
    derivations: Derivations,
    holdings: readonly Holding[],
    versions: ReadonlyMap<string, number>,
    inputsOpen: boolean,
  ) {
    this.derivations = derivations;
    this.holdings = holdings;
    this.versions = versions;
    this.inputsOpen = inputsOpen;
  }

  written(writes: Holding[]): Contents {
    const kept = this.holdings.filter(({ id }) => !writes.some((write) => write.id === id));
    return new Contents(this.derivations, [...kept, ...writes], this.versions, this.inputsOpen);
  }

  stored(memory: string): Contents {
    const versions = new Map(this.versions).set(memory, this.versionOf(memory) + 1);
    return new Contents(this.derivations, this.holdings, versions, this.inputsOpen);
  }

  withoutInputs(): Contents {
    return new Contents(this.derivations, this.holdings, this.versions, false);
  }

  versionOf(memory: string): number {
    return this.versions.get(memory) ?? 0;
  }

  at(cell: number): Holding | undefined {
    return this.holdings.find(({ id }) => id === cell);
  }

  holdersOf(pattern: Pattern): Holding[] {
    this.holders[pattern.id] ??= this.holdings.filter((holding) => holds(holding.pattern, pattern));
    return this.holders[pattern.id];
  }

  holderIn(bank: Bank, pattern: Pattern): Holding | undefined {
    return this.holdersOf(pattern).find((holding) => holding.bank === bank);
  }

  allows({ node, load }: Derivation): boolean {
    if (node.kind === 'input') return this.inputsOpen;
    return load === undefined || load.version === this.versionOf(load.name);
  }

  cost(pattern: Pattern, node: Node): number {
    const { length } = pattern.bits;
    const { distances } = this.derivations.fabric;
    let best = Infinity;
    for (const { bank } of this.holdersOf(pattern)) best = Math.min(best, distances.between(bank.node, node, length));
    if (best <= NEAR && !pattern.constant) return best;
    for (const way of this.derivations.of(pattern)) {
      const distance = distances.between(way.node, node, length);
      if (way.cost + distance < best) best = Math.min(best, distance + this.costOfWay(way));
    }
    return best;
  }

  costOfWay(way: Derivation): number {
    if (!this.allows(way)) return Infinity;
    if (way.needs.length === 0) return way.cost;
    const known = this.wayCosts.get(way);
    if (known !== undefined) return known;
    // An identity may lead back here, and a way cannot rest on itself.
    this.wayCosts.set(way, Infinity);
    let sum = this.depth++ < DEEPEST ? way.cost : Infinity;
    for (const { pattern, node } of way.needs) if (sum < Infinity) sum += this.cost(pattern, node);
    this.depth--;
    this.wayCosts.set(way, sum);
    return sum;
  }
}
