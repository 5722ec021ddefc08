// Branch and bound: finds a schedule that meets a deadline, or proves that there is none. It goes through the cycles in
// order; an operation either starts as early as its window allows or, once that has failed, later.
//
// Every rule keeps one invariant: the windows hold every schedule that meets the deadline and has the starts chosen so
// far. So a schedule that could be changed into one outside the windows cannot exist, and the rules can be mixed freely.
import { type Effort, lastEnd, type Network, type Starts } from './problem.ts';
import { copyOf, Narrower, type Windows, windowsOf } from './windows.ts';

/** Memory grows with the square of the number of operations. */
export const MAX_EXACT_OPERATIONS = 2000;

/** What a key costs to build and to keep, beside one step for each operation. */
const STEPS_FOR_A_KEY = 400;

interface Choice {
  operation: number;
  /** As they were before the operation was started. */
  windows: Windows;
  /** The states at the start of a cycle that were passed on the way here from the choice before. */
  passed: Passed[];
}

interface Passed {
  key: string;
  cycle: number;
}

export class ExactSearch {
  readonly deadline: number;
  private readonly network: Network;
  private readonly effort: Effort = { left: 0 };
  private readonly narrower: Narrower;
  private readonly descendants: Uint32Array[];
  private readonly isStarted: Uint8Array;
  private readonly choices: Choice[] = [];
  /** For each state from which no schedule was found, the first cycle for which that is known. */
  private readonly deadEnds = new Map<string, number>();
  private windows: Windows;
  private passed: Passed[] = [];
  private isAlive = true;

  constructor(network: Network, deadline: number) {
    this.network = network;
    this.deadline = deadline;
    this.narrower = new Narrower(network, this.effort);
    this.descendants = descendantsOf(network);
    this.isStarted = new Uint8Array(network.size);
    this.windows = windowsOf(network, deadline);
  }

  /** Goes on for about so many steps. After 'undecided' it can be called again. */
  run(steps: number): Starts | 'impossible' | 'undecided' {
    this.effort.left = steps / 2;
    if (this.isAlive && this.choices.length === 0) this.isAlive = this.narrower.shave(this.windows);
    this.effort.left = Math.max(0, this.effort.left) + steps / 2;
    while (this.effort.left > 0) {
      if (this.isAlive && this.choices.length === this.network.size) return this.windows.earliest;
      if (!this.isAlive && this.choices.length === 0) return 'impossible';
      this.isAlive = this.isAlive ? this.advance() : this.retreat();
    }
    return 'undecided';
  }

  private advance(): boolean {
    const { earliest, latest } = this.windows;
    const operation = this.mostUrgent();
    const cycle = earliest[operation];
    const last = this.choices.at(-1);
    const lastCycle = last ? earliest[last.operation] : 0;
    if (cycle > lastCycle && (this.couldStartSooner(lastCycle, cycle) || this.isDeadEnd(cycle))) return false;
    if (!this.fits(operation, cycle) || this.fits(operation, cycle - 1)) return this.postpone(operation);
    this.choices.push({ operation, windows: copyOf(this.windows), passed: this.passed });
    this.passed = [];
    this.isStarted[operation] = 1;
    if (latest[operation] === cycle) return true;
    latest[operation] = cycle;
    return this.narrower.narrow(this.windows);
  }

  private retreat(): boolean {
    for (const { key, cycle } of this.passed) this.deadEnds.set(key, Math.min(cycle, this.deadEnds.get(key) ?? cycle));
    const choice = this.choices.pop();
    if (!choice) return false;
    this.isStarted[choice.operation] = 0;
    this.windows = choice.windows;
    this.passed = choice.passed;
    return this.postpone(choice.operation);
  }

  /** An operation that has no descendants but those of the postponed one could swap with it, so it must wait too. */
  private postpone(operation: number): boolean {
    const { classes, classOf, successors } = this.network;
    const { earliest, latest } = this.windows;
    const cycle = earliest[operation];
    if (cycle === latest[operation]) return false;
    const below = this.descendants[operation];
    const { members } = classes[classOf[operation]];
    this.effort.left -= members.length;
    for (const other of members) {
      if (this.isStarted[other] || earliest[other] !== cycle) continue;
      if (successors[other].every((next) => below[next >> 5] & (1 << next))) earliest[other]++;
    }
    return this.narrower.narrow(this.windows);
  }

  /** Of the operations that can start first, the one with the least slack. Its predecessors have all started. */
  private mostUrgent(): number {
    const { earliest, latest } = this.windows;
    const { size, successors } = this.network;
    this.effort.left -= 4 * size;
    let best = this.isStarted.indexOf(0);
    for (let other = best + 1; other < size; other++) {
      if (this.isStarted[other]) continue;
      const lead =
        earliest[best] - earliest[other] ||
        latest[best] - latest[other] ||
        successors[other].length - successors[best].length;
      if (lead > 0) best = other;
    }
    return best;
  }

  /** Whether the operation's inputs are ready in that cycle, and the operations started so far leave it a unit. */
  private fits(operation: number, cycle: number): boolean {
    return this.isReady(operation, cycle) && this.hasIdleUnit(this.network.classOf[operation], cycle);
  }

  private isReady(operation: number, cycle: number): boolean {
    return lastEnd(this.network.predecessors[operation], this.windows.earliest, this.network.cycles) <= cycle;
  }

  private hasIdleUnit(unitClass: number, cycle: number): boolean {
    const { units, cycles, members } = this.network.classes[unitClass];
    const { earliest } = this.windows;
    this.effort.left -= members.length;
    let busy = 0;
    for (const other of members)
      if (this.isStarted[other] && earliest[other] <= cycle && cycle < earliest[other] + cycles) busy++;
    return busy < units;
  }

  /** Whether a waiting operation would fit whole on a unit that is idle between the last start and the next. */
  private couldStartSooner(lastCycle: number, nextCycle: number): boolean {
    this.effort.left -= this.network.weight;
    return this.network.classes.some(({ cycles, members }, unitClass) => {
      const slot = nextCycle - cycles;
      if (slot < lastCycle || !this.hasIdleUnit(unitClass, slot)) return false;
      return members.some((operation) => !this.isStarted[operation] && this.isReady(operation, slot));
    });
  }

  /** What is left to do depends only on which operations have started, and on how long each of them still runs. */
  private isDeadEnd(cycle: number): boolean {
    const { size, cycles } = this.network;
    this.effort.left -= size + STEPS_FOR_A_KEY;
    const started = new Uint16Array((size >> 4) + 1);
    let running = '';
    for (let operation = 0; operation < size; operation++) {
      if (!this.isStarted[operation]) continue;
      started[operation >> 4] |= 1 << (operation & 15);
      const left = this.windows.earliest[operation] + cycles[operation] - cycle;
      if (left > 0) running += ` ${operation}:${left}`;
    }
    const key = String.fromCharCode(...started) + running;
    if ((this.deadEnds.get(key) ?? Infinity) <= cycle) return true;
    this.passed.push({ key, cycle });
    return false;
  }
}

/** For each operation a set, as bits. */
function descendantsOf({ size, order, successors }: Network): Uint32Array[] {
  const sets = successors.map(() => new Uint32Array((size >> 5) + 1));
  for (const operation of order.toReversed()) {
    const set = sets[operation];
    for (const next of successors[operation]) {
      set[next >> 5] |= 1 << next;
      for (let word = 0; word < set.length; word++) set[word] |= sets[next][word];
    }
  }
  return sets;
}
