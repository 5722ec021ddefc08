// Takes the scheduled regions, numbers their states, and finds what each really computes and when each value is read.
import { present } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import { type Exit, isWiring, type Node, needsOf } from '../graph/node.ts';
import type { Booking } from '../schedule/bookings.ts';
import { repeatOf } from '../schedule/pipeline.ts';
import { exitCycleOf, type Scheduled, slotOf, stateCountOf } from '../schedule/region.ts';

/** A scheduled region with its states. */
export class Stage {
  readonly scheduled: Scheduled;
  readonly firstState: number;
  readonly stateCount: number;
  /** Those that something reads, and the effects, by rising id. */
  readonly nodes: Node[];
  readonly bookings: Booking[];
  readonly repeat?: Exit;
  /** All but the repeat. */
  readonly exits: Exit[];
  /** Of each node that has a unit only when its guard holds. */
  private readonly guards = new Map<Node, Node>();
  /** For each node, a cycle for each of its readers. */
  private readonly reads = new Map<Node, number[]>();

  constructor(scheduled: Scheduled, firstState: number) {
    const { region, bookings } = scheduled;
    this.scheduled = scheduled;
    this.firstState = firstState;
    this.stateCount = stateCountOf(scheduled);
    this.repeat = repeatOf(region);
    this.exits = region.exits.filter((exit) => exit !== this.repeat);
    for (const node of bookings.flatMap(({ nodes }) => nodes.slice(1))) {
      this.guards.set(node, present(node.place.guard, 'the guard of a node that shares its cycle'));
    }
    const effects = new Set(region.exits.flatMap((exit) => exit.effects));
    this.noteExitReads();
    for (const node of region.nodes.toReversed()) {
      const cycles = isWiring(node) ? new Set(this.reads.get(node)) : [this.cycleOf(node)];
      if (!this.reads.has(node) && !effects.has(node)) continue;
      for (const cycle of cycles) for (const input of this.inputsOf(node)) append(this.reads, input, cycle);
    }
    const isLive = (node: Node): boolean => this.reads.has(node) || effects.has(node);
    this.nodes = region.nodes.filter(isLive);
    this.bookings = bookings
      .map((booking) => ({ ...booking, nodes: booking.nodes.filter(isLive) }))
      .filter(({ nodes }) => nodes.length > 0);
  }

  get interval(): number {
    return this.scheduled.interval ?? Number.POSITIVE_INFINITY;
  }

  cycleOf(node: Node): number {
    return slotOf(this.scheduled, node).cycle;
  }

  stateAt(cycle: number): number {
    return this.firstState + (cycle % this.interval);
  }

  /** With the guard, if its unit needs that. */
  inputsOf(node: Node): Node[] {
    const guard = this.guards.get(node);
    return guard ? [...node.inputs, guard] : node.inputs;
  }

  readsOf(node: Node): readonly number[] {
    return this.reads.get(node) ?? [];
  }

  /** The last cycle in which its value is where it appeared. A later reader needs a register. */
  lastsUntil(node: Node): number {
    if (node.kind !== 'cell') return slotOf(this.scheduled, node).resultCycle;
    const next = this.repeat?.assignments.get(node.cell);
    return next ? Math.max(this.cycleOf(node), slotOf(this.scheduled, next).resultCycle) : Number.POSITIVE_INFINITY;
  }

  /** The cells that a pipelined loop changes, each with its next value and the cycle at whose end it takes it. */
  updates(): { node: Node & { kind: 'cell' }; next: Node; cycle: number }[] {
    const { repeat, scheduled } = this;
    return scheduled.region.nodes.flatMap((node) => {
      const next = node.kind === 'cell' ? repeat?.assignments.get(node.cell) : undefined;
      return next && node.kind === 'cell' ? [{ node, next, cycle: this.lastsUntil(node) }] : [];
    });
  }

  private noteExitReads(): void {
    for (const exit of this.exits) {
      for (const node of needsOf(exit)) append(this.reads, node, exitCycleOf(this.scheduled, exit));
    }
    if (this.repeat) append(this.reads, this.repeat.condition, this.interval - 1);
    for (const { next, cycle } of this.updates()) append(this.reads, next, cycle);
  }
}

export function stagesOf(regions: Iterable<Scheduled>): Stage[] {
  let states = 0;
  return [...regions].map((scheduled) => {
    const stage = new Stage(scheduled, states);
    states += stage.stateCount;
    return stage;
  });
}
