// Which node has which unit in which cycle. Nodes on ways that exclude each other may have one unit in one cycle.
import { areExclusive, type Node } from '../graph/node.ts';
import type { Pool, Target } from './target.ts';

/** One unit's work, from one cycle on. */
export interface Booking {
  pool: Pool;
  slot: number;
  cycle: number;
  /** The first has the unit unless the guard of another holds. */
  nodes: Node[];
}

export class Bookings {
  readonly all: Booking[] = [];
  private readonly tables = new Map<Pool, Map<number, Booking>>();
  private readonly target: Target;
  private readonly interval: number;

  /** Cycles that are a multiple of the interval apart happen at once. */
  constructor(target: Target, interval = Number.POSITIVE_INFINITY) {
    this.target = target;
    this.interval = interval;
  }

  /**
   * The time at which the node's unit begins, if one is free. `guardTime` is when in this cycle its guard is known;
   * it may wait for that, unless `latest` has passed.
   */
  claim(node: Node, cycle: number, time: number, guardTime: number, latest: number): number | undefined {
    const pool = this.target.poolOf(node);
    if (!pool) return time;
    const table = this.tables.get(pool) ?? new Map<number, Booking>();
    this.tables.set(pool, table);
    const busy = this.target.busyCycles(node);
    if (busy > this.interval) return undefined;
    const keysOf = (slot: number): number[] =>
      Array.from({ length: busy }, (_, step) => ((cycle + step) % this.interval) * pool.slots + slot);
    const startOf = (slot: number, ready: number): number => pool.starts?.[slot] ?? ready;
    const slots = Array.from({ length: pool.slots }, (_, slot) => slot)
      .filter((slot) => startOf(slot, time) >= time)
      .sort((a, b) => startOf(a, time) - startOf(b, time));
    const guarded = Math.max(time, guardTime);
    // A unit whose result feeds logic in its own cycle can be shared only if it has a fixed time.
    const mayShare = busy === 1 && (pool.starts !== undefined || pool.exact) && guarded <= latest;
    for (const slot of mayShare ? slots : []) {
      const booking = table.get(keysOf(slot)[0]);
      if (booking?.cycle !== cycle || startOf(slot, guarded) < guarded) continue;
      if (!booking.nodes.every(({ place }) => areExclusive(place, node.place))) continue;
      booking.nodes.push(node);
      return startOf(slot, guarded);
    }
    const slot = slots.find((each) => keysOf(each).every((key) => !table.has(key)));
    if (slot === undefined) return undefined;
    const booking = { pool, slot, cycle, nodes: [node] };
    for (const key of keysOf(slot)) table.set(key, booking);
    this.all.push(booking);
    return startOf(slot, time);
  }
}
