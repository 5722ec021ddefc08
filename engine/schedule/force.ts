// Force-directed list scheduling, after Paulin and Knight. It fills the cycles in order. While more operations are ready
// than units are free, it defers the one whose deferral has the least force: the one that moves the expected load of
// itself and its successors toward the least crowded cycles. The deadline starts at the longest path, and grows when
// only critical operations are left to defer.
import { type Effort, lastEnd, type Network, type Starts } from './problem.ts';

/**
 * The forces are worked out afresh after every deferral while `effort` lasts, and from then on once a cycle.
 * That takes about `network.weight` steps for each cycle of the result, beyond the effort.
 */
export function forceSchedule(network: Network, effort: Effort): Starts {
  const { size, classes, classOf, cycles, predecessors, successors } = network;
  const frames = new Frames(network);
  const waiting = predecessors.map((list) => list.length);
  let released = [...waiting.keys()].filter((operation) => waiting[operation] === 0);
  let running: number[] = [];
  const endOf = (operation: number): number => frames.earliest[operation] + cycles[operation];
  for (let cycle = 0, left = size; left > 0; ) {
    for (const [at, { units }] of classes.entries()) {
      const ready = released.filter((operation) => classOf[operation] === at);
      const free = units - running.filter((operation) => classOf[operation] === at).length;
      for (const operation of frames.choose(ready, free, cycle, effort)) {
        frames.start(operation, cycle);
        running.push(operation);
        left--;
      }
      frames.closeCycle(at, cycle);
    }
    released = released.filter((operation) => !frames.isStarted[operation]);
    cycle = running.reduce((first, operation) => Math.min(first, endOf(operation)), Infinity);
    for (const operation of running.filter((operation) => endOf(operation) === cycle))
      for (const next of successors[operation]) if (--waiting[next] === 0) released.push(next);
    running = running.filter((operation) => endOf(operation) > cycle);
  }
  return frames.earliest;
}

/** The time frame of each operation, and the load that the frames put on each class. */
class Frames {
  readonly earliest: Int32Array;
  readonly isStarted: Uint8Array;
  private readonly network: Network;
  /** For each class, the first cycle that has not been filled. */
  private readonly openFrom: number[];
  /** For each class and cycle, the sum over all earlier starts of the load that an operation would meet. */
  private sums: Float64Array[] = [];
  private deadline = 0;

  constructor(network: Network) {
    this.network = network;
    this.earliest = network.heads.slice();
    this.isStarted = new Uint8Array(network.size);
    this.openFrom = network.classes.map(() => 0);
  }

  start(operation: number, cycle: number): void {
    this.earliest[operation] = cycle;
    this.isStarted[operation] = 1;
  }

  closeCycle(unitClass: number, cycle: number): void {
    this.openFrom[unitClass] = cycle + 1;
  }

  /** Which of the ready operations of one class start now. */
  choose(ready: number[], free: number, cycle: number, effort: Effort): number[] {
    if (free === 0) return [];
    let kept = ready;
    while (kept.length > free) {
      effort.left -= this.update(cycle) + 10 * kept.length;
      if (kept.every((operation) => this.latest(operation) === cycle)) {
        this.deadline++;
        continue;
      }
      const ranked = kept.map((operation) => ({ operation, force: this.deferralForce(operation) }));
      ranked.sort((a, b) => Number(a.force > b.force) - Number(a.force < b.force));
      const deferred = ranked.splice(0, effort.left > 0 ? 1 : kept.length - free);
      for (const { operation } of deferred) this.earliest[operation] = cycle + 1;
      kept = ranked.map(({ operation }) => operation);
    }
    return kept;
  }

  private latest(operation: number): number {
    const { tails, cycles } = this.network;
    return this.isStarted[operation] ? this.earliest[operation] : this.deadline - tails[operation] - cycles[operation];
  }

  /** Brings the frames and the distribution graphs up to date, and gives the steps that it took. */
  private update(cycle: number): number {
    const { order, classes, classOf, cycles, predecessors, tails, weight } = this.network;
    const { earliest } = this;
    for (const operation of order) {
      if (!this.isStarted[operation]) {
        const ready = lastEnd(predecessors[operation], earliest, cycles);
        earliest[operation] = Math.max(earliest[operation], ready, cycle, this.openFrom[classOf[operation]]);
      }
      this.deadline = Math.max(this.deadline, earliest[operation] + cycles[operation] + tails[operation]);
    }
    this.sums = classes.map(({ members, cycles }) => this.distribute(members, cycles));
    return 6 * weight + 8 * classes.length * this.deadline + 500;
  }

  /** Each operation is taken to start in any cycle of its frame with the same probability. */
  private distribute(members: number[], cycles: number): Float64Array {
    const values = new Float64Array(this.deadline + cycles + 2);
    for (const operation of members) {
      const [from, to] = [this.earliest[operation], this.latest(operation) + 1];
      const share = 1 / (to - from);
      values[from] += share;
      values[to] -= share;
      values[from + cycles] -= share;
      values[to + cycles] += share;
    }
    // Two running sums give the load of each cycle, and a third the load up to each cycle.
    for (let pass = 0; pass < 3; pass++) for (let at = 1; at < values.length; at++) values[at] += values[at - 1];
    const sums = new Float64Array(this.deadline + 2);
    for (let start = 0; start <= this.deadline; start++)
      sums[start + 1] = sums[start] + values[start + cycles - 1] - (start > 0 ? values[start - 1] : 0);
    return sums;
  }

  private deferralForce(operation: number): number {
    const { successors, cycles } = this.network;
    const later = this.earliest[operation] + 1;
    if (later > this.latest(operation)) return Infinity;
    let force = this.forceOfMoving(operation, later);
    for (const next of successors[operation]) force += this.forceOfMoving(next, later + cycles[operation]);
    return force;
  }

  /** How much more load an operation expects to meet if its frame begins no earlier than `from`. */
  private forceOfMoving(operation: number, from: number): number {
    if (from <= this.earliest[operation]) return 0;
    const sums = this.sums[this.network.classOf[operation]];
    const end = this.latest(operation) + 1;
    const meanFrom = (first: number): number => (sums[end] - sums[first]) / (end - first);
    return meanFrom(from) - meanFrom(this.earliest[operation]);
  }
}
