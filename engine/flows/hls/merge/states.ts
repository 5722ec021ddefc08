// Suzuki, Togawa, Sato and Ohtsuki's scheduler. The flow is split before each fork and after each join, and the pieces
// are the first states. Then, over the graph of their relations, the two whose merger needs the cheapest units become
// one, again and again. The paper knows no clock: here a state that is too much for one cycle takes several, and two
// are merged only if that saves a cycle.
import { Heap } from '../../../base/heap.ts';
import { cutBlocks, phiCount } from '../../../ir/passes/cut.ts';
import { type Program, successors } from '../../../ir/program.ts';
import { multiplierCost, sumCost } from '../../../tech/delays.ts';
import { regionOf } from '../graph/regions.ts';
import type { Source } from '../graph/source.ts';
import { type LoopPlan, meanIteration, type Plan, reachableRegions } from '../schedule/plan.ts';
import { type Scheduled, scheduleRegion } from '../schedule/region.ts';
import type { Pool, Target } from '../schedule/target.ts';

interface State {
  head: number;
  blocks: Set<number>;
  scheduled: Scheduled;
}

/** An edge of the state relation graph that allows a merger. */
interface Merger {
  from: State;
  to: State;
  merged: State;
}

/** The work of trying a merger grows with the state. */
const MOST_BLOCKS = 100;

const UNIT_COSTS: Partial<Record<Pool['kind'], number>> = {
  add: sumCost('add', 32).area,
  mul: multiplierCost(32, 32, 32).area,
  div: 4 * sumCost('add', 32).area,
};

/** Each fork gets a block to itself. */
export function splitAtForks(program: Program): Program {
  return cutBlocks(program, (block) =>
    block.terminator.kind === 'branch' && block.instructions.length > phiCount(block)
      ? [block.instructions.length]
      : [],
  );
}

/** The sum, over the kinds of unit, of a unit's cost times the most that work at once. */
function unitCost({ bookings }: Scheduled): number {
  const atOnce = new Map<string, number>();
  const most = new Map<Pool['kind'], number>();
  for (const { pool, cycle } of bookings) {
    const count = (atOnce.get(`${pool.name} ${cycle}`) ?? 0) + 1;
    atOnce.set(`${pool.name} ${cycle}`, count);
    most.set(pool.kind, Math.max(most.get(pool.kind) ?? 0, count));
  }
  return [...most].reduce((sum, [kind, count]) => sum + count * (UNIT_COSTS[kind] ?? 0), 0);
}

/** Whether the second state reads what the first computes. Merged, that value needs a wire in place of a register. */
function depends({ from, to }: Merger): boolean {
  const exits = from.scheduled.region.exits.filter(({ target }) => target === to.head);
  return to.scheduled.region.nodes.some(
    (node) => node.kind === 'cell' && exits.some(({ assignments }) => assignments.has(node.cell)),
  );
}

class RelationGraph {
  /** The state of each block. */
  readonly owners = new Map<number, State>();
  private readonly source: Source;
  private readonly target: Target;
  private readonly mergers = new Heap<Merger>();

  constructor(source: Source, target: Target) {
    this.source = source;
    this.target = target;
    const pieces = new Map<number, Set<number>>();
    for (const block of source.loops.order) {
      const [only, other] = source.predecessors[block];
      const isFork = source.program.blocks[block].terminator.kind === 'branch';
      const piece = !isFork && other === undefined && this.canFollow(block) ? pieces.get(only) : undefined;
      pieces.set(block, (piece && piece.size < MOST_BLOCKS ? piece : new Set<number>()).add(block));
    }
    for (const blocks of new Set(pieces.values())) this.own(this.stateOf(blocks));
    for (const state of new Set(this.owners.values())) this.offer(state);
  }

  mergeAll(): void {
    for (let merger = this.mergers.pop(); merger; merger = this.mergers.pop()) {
      const { from, to, merged } = merger;
      if (this.owners.get(from.head) !== from || this.owners.get(to.head) !== to) continue;
      this.own(merged);
      const next = [...merged.blocks].flatMap((block) => successors(this.source.program.blocks[block]));
      for (const state of new Set([merged, ...next.map((block) => this.owners.get(block))]))
        if (state) this.offer(state);
    }
  }

  /** Feedback edges are not in the graph, and a wait ends its state. */
  private canFollow(block: number): boolean {
    const { source } = this;
    const isWoken = source.predecessors[block].some((from) => source.program.blocks[from].terminator.kind === 'wait');
    return block !== 0 && !source.isHeader(block) && !isWoken;
  }

  private stateOf(blocks: Set<number>): State {
    const [head] = blocks;
    return { head, blocks, scheduled: scheduleRegion(regionOf(this.source, this.target, head, blocks), this.target) };
  }

  private own(state: State): void {
    for (const block of state.blocks) this.owners.set(block, state);
  }

  /** A state that several others lead to is merged with none of them. */
  private offer(to: State): void {
    const [from, other] = new Set(this.source.predecessors[to.head].map((block) => this.owners.get(block)));
    if (!from || other || !this.canFollow(to.head) || from.blocks.size + to.blocks.size > MOST_BLOCKS) return;
    const merger = { from, to, merged: this.stateOf(new Set([...from.blocks, ...to.blocks])) };
    if (merger.merged.scheduled.length >= from.scheduled.length + to.scheduled.length) return;
    this.mergers.push(2 * Math.round(unitCost(merger.merged.scheduled)) + (depends(merger) ? 0 : 1), merger);
  }
}

export function mergeStates(source: Source, target: Target): Plan {
  const graph = new RelationGraph(source, target);
  graph.mergeAll();
  const at = (head: number): Scheduled => {
    const state = graph.owners.get(head);
    if (state?.head !== head) throw new Error(`block ${head} begins no state`);
    return state.scheduled;
  };
  const loops = source.loops.order
    .filter((block) => source.isHeader(block))
    .map((header): LoopPlan => {
      const interval = source.isInnermostHeader(header) ? meanIteration(source, header, at) : undefined;
      return { header, copies: 1, interval, hindrance: { kind: 'method' } };
    });
  return { regions: reachableRegions(at), loops };
}
