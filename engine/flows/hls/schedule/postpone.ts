// The list scheduler starts everything as soon as it can, and what is early must wait in registers. This moves each node
// toward its first reader, where that keeps fewer bits waiting. No exit moves.
import { append } from '../../../base/groups.ts';
import { cycleOf } from '../../../schedule/list.ts';
import { isWiring, type Node, needsOf } from '../graph/node.ts';
import type { Booking } from './bookings.ts';
import { repeatOf } from './pipeline.ts';
import { exitCycleOf, type Scheduled, type Slot, slotOf } from './region.ts';
import type { Pool, Target } from './target.ts';

/** In ps. Slower logic stays out of its reader's cycle, where it would take the time that sharing needs. */
const LIGHT = 800;

class Postponer {
  readonly slots: Map<Node, Slot>;
  readonly bookings = new Map<Node, Booking>();
  private readonly scheduled: Scheduled;
  private readonly target: Target;
  /** The moment by which each result is needed, the last cycle in which it is read, and the last in which it may start. */
  private readonly due = new Map<Node, number>();
  private readonly lastReads = new Map<Node, number>();
  private readonly lastStarts = new Map<Node, number>();
  private readonly readers = new Map<Node, Node[]>();
  private readonly taken = new Map<Pool, Set<number>>();
  /** Those that cost no register however late they are read, since all that they come from can wait or follow. */
  private readonly free = new Set<Node>();

  constructor(scheduled: Scheduled, target: Target) {
    const { region, bookings } = scheduled;
    this.scheduled = scheduled;
    this.target = target;
    this.slots = new Map(scheduled.slots);
    for (const given of bookings) {
      const booking = { ...given };
      for (const node of booking.nodes) this.bookings.set(node, booking);
      this.takenOf(booking.pool).add(this.keyOf(booking));
    }
    for (const node of region.nodes) for (const input of node.inputs) append(this.readers, input, node);
    for (const exit of region.exits) {
      for (const node of needsOf(exit)) {
        // What the next iteration needs stays where the pipeliner put it.
        const cycle = exit.kind === 'repeat' ? slotOf(scheduled, node).resultCycle : exitCycleOf(scheduled, exit);
        this.read(node, (cycle + 1) * target.period - 1);
      }
    }
    const carried = repeatOf(region)?.assignments;
    for (const node of region.nodes) {
      const follows = (input: Node): boolean =>
        this.free.has(input) && (isWiring(input) || input.inputs.length === 0 || this.readers.get(input)?.length === 1);
      const changes = node.kind === 'cell' ? carried?.has(node.cell) : node.kind === 'load' || this.bookings.has(node);
      if (!changes && node.inputs.every(follows)) this.free.add(node);
    }
  }

  /** Call it for each node after all that depend on it. */
  place(node: Node): void {
    const { period } = this.target;
    const { delay, latency } = this.target.timingOf(node);
    const own = slotOf(this.scheduled, node);
    const booking = this.bookings.get(node);
    const due = this.due.get(node) ?? (own.resultCycle + 1) * period - 1;
    const cycle = this.mayMove(node) ? this.laterCycle(node, own.cycle, due) : own.cycle;
    if (cycle !== own.cycle) this.slots.set(node, { cycle, time: 0, resultCycle: cycle + latency });
    const end = Math.min(latency === 0 ? due : Number.POSITIVE_INFINITY, (cycle + 1) * period - 1);
    const start = booking?.pool.starts ? cycle * period + own.time : end - delay;
    const guard = booking && booking.nodes[0] !== node ? node.place.guard : undefined;
    for (const input of guard ? [...node.inputs, guard] : node.inputs) {
      this.read(input, start, isWiring(node) ? this.lastReads.get(node) : undefined);
    }
    for (const { node: earlier, cycles } of node.after) {
      this.lastStarts.set(earlier, Math.min(this.lastStarts.get(earlier) ?? cycle, cycle - cycles));
    }
  }

  private read(node: Node, moment: number, last = cycleOf(moment, this.target.period)): void {
    this.due.set(node, Math.min(this.due.get(node) ?? moment, moment));
    this.lastReads.set(node, Math.max(this.lastReads.get(node) ?? 0, last));
  }

  private mayMove(node: Node): boolean {
    const booking = this.bookings.get(node);
    if (booking && (booking.nodes.length > 1 || booking.pool.starts)) return false;
    if (node.kind === 'load') return this.scheduled.interval === undefined && !node.memory.external;
    return isWiring(node) || node.kind === 'operation' || node.kind === 'multiply';
  }

  private laterCycle(node: Node, own: number, due: number): number {
    const { period } = this.target;
    const { delay, latency } = this.target.timingOf(node);
    const dueCycle = cycleOf(due, period);
    if (isWiring(node)) return dueCycle;
    const chains = delay <= LIGHT && delay <= due % period;
    const last = Math.min(dueCycle - (latency > 0 || !chains ? 1 : 0), this.lastStarts.get(node) ?? dueCycle);
    const booking = this.bookings.get(node);
    for (let cycle = last; cycle > own; cycle--) {
      if (!this.pays(node, own, cycle)) return own;
      if (!booking || this.rebook(booking, cycle)) return cycle;
    }
    return own;
  }

  /** Whether its inputs would wait with no more bits than it does. */
  private pays(node: Node, own: number, cycle: number): boolean {
    const waiting = (input: Node): number =>
      this.free.has(input) ? 0 : input.width * Math.max(0, cycle - Math.max(own, this.lastReads.get(input) ?? 0));
    return node.inputs.reduce((bits, input) => bits + waiting(input), 0) <= node.width * (cycle - own);
  }

  private rebook(booking: Booking, cycle: number): boolean {
    const taken = this.takenOf(booking.pool);
    // A unit more at once would cost more than the register.
    for (let slot = 0; slot <= booking.slot; slot++) {
      const key = this.keyOf({ ...booking, cycle, slot });
      if (taken.has(key)) continue;
      taken.delete(this.keyOf(booking));
      taken.add(key);
      Object.assign(booking, { cycle, slot });
      return true;
    }
    return false;
  }

  private takenOf(pool: Pool): Set<number> {
    const taken = this.taken.get(pool) ?? new Set();
    this.taken.set(pool, taken);
    return taken;
  }

  private keyOf({ pool, cycle, slot }: Booking): number {
    return (cycle % (this.scheduled.interval ?? Number.POSITIVE_INFINITY)) * pool.slots + slot;
  }
}

export function postpone(scheduled: Scheduled, target: Target): Scheduled {
  const postponer = new Postponer(scheduled, target);
  for (const node of scheduled.region.nodes.toReversed()) postponer.place(node);
  return { ...scheduled, slots: postponer.slots, bookings: [...new Set(postponer.bookings.values())] };
}
