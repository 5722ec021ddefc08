// How many units of one class are taken in each cycle. Finding the first free place takes nearly constant time.

export class Calendar {
  private readonly units: number;
  private readonly cycles: number;
  private readonly taken: number[];
  /** For a cycle in which nothing more can start, a later one to try. */
  private readonly tryNext: number[];

  constructor(units: number, cycles: number, likelyLength: number) {
    this.units = units;
    this.cycles = cycles;
    this.taken = new Array(likelyLength).fill(0);
    this.tryNext = new Array(likelyLength).fill(0);
  }

  /** Takes a unit from the first possible cycle on, and gives that cycle. */
  book(ready: number): number {
    const { taken, tryNext, cycles } = this;
    let start = ready;
    while (start < tryNext.length && tryNext[start] > 0) {
      const next = tryNext[start];
      if (next < tryNext.length && tryNext[next] > 0) tryNext[start] = tryNext[next];
      start = next;
    }
    while (taken.length < start + cycles) {
      taken.push(0);
      tryNext.push(0);
    }
    let unmarked = Math.max(0, start - cycles + 1);
    for (let cycle = start; cycle < start + cycles; cycle++) {
      if (++taken[cycle] < this.units) continue;
      for (unmarked = Math.max(unmarked, cycle - cycles + 1); unmarked <= cycle; unmarked++)
        tryNext[unmarked] ||= cycle + 1;
    }
    return start;
  }
}
