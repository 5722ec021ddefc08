// Time windows: the cycles in which each operation can still start if all are to end by a deadline. They are narrowed
// by the edges and by counting what fits between two cycles. No schedule that meets the deadline is ever cut off.
import type { Effort, Network } from './problem.ts';

export interface Windows {
  earliest: Int32Array;
  latest: Int32Array;
}

export const windowsOf = ({ heads, tails, cycles }: Network, deadline: number): Windows => ({
  earliest: heads.slice(),
  latest: tails.map((tail, operation) => deadline - tail - cycles[operation]),
});

export const copyOf = ({ earliest, latest }: Windows): Windows => ({
  earliest: earliest.slice(),
  latest: latest.slice(),
});

/** A class with fewer units than operations. Its lists stay nearly sorted from one call to the next. */
interface ScarceClass {
  units: number;
  cycles: number;
  byEarliest: Int32Array;
  byLatest: Int32Array;
}

export class Narrower {
  private readonly network: Network;
  private readonly effort: Effort;
  private readonly scarce: ScarceClass[];
  private hasChanged = false;

  constructor(network: Network, effort: Effort) {
    const { classes, heads, tails } = network;
    this.network = network;
    this.effort = effort;
    this.scarce = classes
      .filter(({ units, members }) => units < members.length)
      .map(({ units, cycles, members }) => ({
        units,
        cycles,
        byEarliest: Int32Array.from(members).sort((a, b) => heads[a] - heads[b]),
        byLatest: Int32Array.from(members).sort((a, b) => tails[b] - tails[a]),
      }));
  }

  /** False if no schedule lies within the windows. When the effort runs out, they are left wider than need be. */
  narrow(windows: Windows): boolean {
    do {
      this.hasChanged = false;
      if (!this.followEdges(windows)) return false;
      for (const unitClass of this.scarce) if (!this.countStarts(unitClass, windows)) return false;
    } while (this.hasChanged && this.effort.left > 0);
    return !this.hasChanged || this.followEdges(windows);
  }

  /** Like `narrow`, but it also tries each operation at both ends of its window, and cuts off an end that fails. */
  shave(windows: Windows): boolean {
    if (!this.narrow(windows)) return false;
    const { earliest, latest } = windows;
    for (let isCut = true; isCut; ) {
      isCut = false;
      for (const operation of this.network.order) {
        while (this.effort.left > 0 && earliest[operation] < latest[operation]) {
          if (!this.canStart(windows, operation, earliest[operation])) earliest[operation]++;
          else if (!this.canStart(windows, operation, latest[operation])) latest[operation]--;
          else break;
          if (!this.narrow(windows)) return false;
          isCut = true;
        }
      }
    }
    return true;
  }

  private canStart(windows: Windows, operation: number, cycle: number): boolean {
    const trial = copyOf(windows);
    trial.earliest[operation] = trial.latest[operation] = cycle;
    return this.narrow(trial);
  }

  private followEdges({ earliest, latest }: Windows): boolean {
    const { size, order, successors, cycles, weight } = this.network;
    this.effort.left -= 3 * weight;
    for (let at = 0; at < size; at++) {
      const end = earliest[order[at]] + cycles[order[at]];
      for (const next of successors[order[at]]) if (earliest[next] < end) earliest[next] = end;
    }
    for (let at = size - 1; at >= 0; at--) {
      const operation = order[at];
      for (const next of successors[operation])
        latest[operation] = Math.min(latest[operation], latest[next] - cycles[operation]);
      if (latest[operation] < earliest[operation]) return false;
    }
    return true;
  }

  private countStarts(unitClass: ScarceClass, windows: Windows): boolean {
    const { byEarliest, byLatest } = unitClass;
    this.effort.left -= sortAgain(byEarliest, windows.earliest) + sortAgain(byLatest, windows.latest);
    let from = -1;
    let skipped = 0;
    for (let at = 0; at < byEarliest.length && this.effort.left > 0; at++) {
      if (windows.earliest[byEarliest[at]] <= from) continue;
      from = windows.earliest[byEarliest[at]];
      while (skipped < byLatest.length && windows.latest[byLatest[skipped]] < from) skipped++;
      if (!this.countFrom(unitClass, windows, from, skipped)) return false;
    }
    return true;
  }

  /**
   * Energy reasoning, for operations of equal length: a unit starts at most one in each round of `cycles`. So a span
   * of cycles fails if too many must start within it, and if just enough must, it is closed to all the others.
   */
  private countFrom({ units, cycles, byLatest }: ScarceClass, windows: Windows, from: number, first: number): boolean {
    const { earliest, latest } = windows;
    let [inside, room, roundsEnd, to] = [0, units, from + cycles, from];
    let [closedFrom, closedEnd] = [from, from];
    this.effort.left -= byLatest.length - first;
    for (let at = first; at < byLatest.length; at++) {
      const operation = byLatest[at];
      const isInside = earliest[operation] >= from;
      if (earliest[operation] >= closedFrom && earliest[operation] < closedEnd) {
        earliest[operation] = closedEnd;
        this.hasChanged = true;
      }
      if (!isInside) continue;
      to = Math.max(to, latest[operation]);
      if (to >= roundsEnd) {
        const rounds = Math.floor((to - from) / cycles) + 1;
        room = rounds * units;
        roundsEnd = from + rounds * cycles;
      }
      if (++inside > room) return false;
      if (inside < room) continue;
      closedFrom = to + 1 - (roundsEnd - from);
      closedEnd = roundsEnd;
    }
    for (let at = first; at < byLatest.length && latest[byLatest[at]] < closedEnd; at++) {
      const operation = byLatest[at];
      this.effort.left--;
      if (earliest[operation] >= from || latest[operation] < closedFrom) continue;
      latest[operation] = closedFrom - 1;
      this.hasChanged = true;
    }
    return true;
  }
}

/** Insertion sort, which is quick on a list that was sorted a moment ago. Gives the steps that it took. */
function sortAgain(list: Int32Array, keys: Int32Array): number {
  let steps = list.length;
  for (let at = 1; at < list.length; at++) {
    const item = list[at];
    let place = at;
    for (; place > 0 && keys[list[place - 1]] > keys[item]; place--) list[place] = list[place - 1];
    list[place] = item;
    steps += at - place;
  }
  return steps;
}
