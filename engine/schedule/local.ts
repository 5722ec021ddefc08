// Seeded local search. A move shakes the order of the operations, packs them again in that order, and then packs the
// result against its end and back against its start, which closes gaps. The best schedule never gets longer.
import { seededRandom } from '../base/random.ts';
import { Calendar } from './calendar.ts';
import { lastEnd, latencyOf, mirrored, type Network, reversed, type Starts } from './problem.ts';

/** Ranks are starts on a finer scale, which leaves room to break ties at random. */
const FINENESS = 4;
/** One move in so many is kept although it loses a cycle. */
const SETBACK_ODDS = 40;

export class LocalSearch {
  best: Starts;
  latency: number;
  private readonly directions: Network[];
  private readonly random = seededRandom(1);
  private current: Starts;
  private steps = 0;

  constructor(network: Network, starts: Starts) {
    this.directions = [network, reversed(network)];
    this.best = this.current = starts;
    this.latency = latencyOf(network, starts);
  }

  /** Goes on for about so many steps, or until the latency is down to `goal`. Gives the steps that it took. */
  run(steps: number, goal: number): number {
    const [network] = this.directions;
    for (this.steps = 0; this.steps < steps && this.latency > goal; ) {
      const moved = this.move();
      const latency = latencyOf(network, moved);
      const isSetback = latency === this.latency + 1 && this.random.below(SETBACK_ODDS) === 0;
      if (isSetback || latency <= latencyOf(network, this.current)) this.current = moved;
      this.offer(moved);
    }
    return this.steps;
  }

  /** Takes a schedule that was found elsewhere, if it is the best so far. */
  offer(starts: Starts): void {
    const latency = latencyOf(this.directions[0], starts);
    if (latency >= this.latency) return;
    this.best = this.current = starts;
    this.latency = latency;
  }

  private move(): Starts {
    const first = this.random.below(2);
    const [there, back] = [this.directions[first], this.directions[1 - first]];
    let starts = first === 0 ? this.current : mirrored(there, this.current);
    starts = this.pack(there, this.shaken(there, starts));
    starts = this.pack(back, this.ranked(mirrored(there, starts), FINENESS));
    starts = this.pack(there, this.ranked(mirrored(there, starts), FINENESS));
    return first === 0 ? starts : mirrored(there, starts);
  }

  private ranked(starts: Starts, noise: number): Int32Array {
    return starts.map((start) => start * FINENESS + this.random.below(noise));
  }

  /** Adds noise to all ranks, or moves a few operations, with what must come before or after them. */
  private shaken({ size, order, successors, cycles }: Network, starts: Starts): Int32Array {
    const { random } = this;
    const reach = FINENESS * cycles[random.below(size)] * (1 + random.below(6));
    const ranks = this.ranked(starts, random.below(4) === 0 ? reach : FINENESS);
    for (let moves = random.below(4); moves >= 0; moves--)
      ranks[random.below(size)] += (random.below(2) * 2 - 1) * random.below(1 + FINENESS * this.latency);
    if (random.below(2) === 0) {
      for (const operation of order)
        for (const next of successors[operation]) ranks[next] = Math.max(ranks[next], ranks[operation] + 1);
    } else {
      for (const operation of order.toReversed())
        for (const next of successors[operation]) ranks[operation] = Math.min(ranks[operation], ranks[next] - 1);
    }
    return ranks;
  }

  /** Starts each operation, lowest rank first, as early as it fits. The ranks must rise along every edge. */
  private pack({ size, classes, classOf, cycles, predecessors, weight }: Network, ranks: Int32Array): Starts {
    const starts = new Int32Array(size);
    const calendars = classes.map(({ units, cycles }) => new Calendar(units, cycles, this.latency));
    const order = sortedBy(ranks);
    for (let at = 0; at < size; at++) {
      const operation = order[at];
      starts[operation] = calendars[classOf[operation]].book(lastEnd(predecessors[operation], starts, cycles));
      this.steps += 2 * cycles[operation];
    }
    this.steps += 400 + 20 * size + 2 * weight + 4 * FINENESS * this.latency;
    return starts;
  }
}

/** A counting sort of the operations. */
function sortedBy(ranks: Int32Array): Int32Array {
  let [least, most] = [0, 0];
  for (let at = 0; at < ranks.length; at++) {
    least = Math.min(least, ranks[at]);
    most = Math.max(most, ranks[at]);
  }
  const places = new Int32Array(most - least + 2);
  for (let at = 0; at < ranks.length; at++) places[ranks[at] - least + 1]++;
  for (let at = 1; at < places.length; at++) places[at] += places[at - 1];
  const order = new Int32Array(ranks.length);
  for (let at = 0; at < ranks.length; at++) order[places[ranks[at] - least]++] = at;
  return order;
}
