// Chooses the blocks of a region. A region takes in the blocks that only it leads to, unless its ways to them differ
// much in length, and a copy of any small region that it would otherwise spend a cycle on.
import { append } from '../../../base/groups.ts';
import { Heap } from '../../../base/heap.ts';
import { isDivision } from '../../../base/operators.ts';
import { isExtension } from '../../../ir/edit.ts';
import { type Instruction, successors } from '../../../ir/program.ts';
import { cycleOf } from '../../../schedule/list.ts';
import type { Target } from '../schedule/target.ts';
import { type Edge, RegionBuilder } from './builder.ts';
import { MOST_PLACES, type Region } from './node.ts';
import type { Source } from './source.ts';

/** The time that a region takes to schedule grows faster than its size. */
const LARGEST = { nodes: 3000, places: MOST_PLACES / 4 };
/** In operations and blocks: a region that is copied, and all the copies in one. */
const COPIES = { region: 12, all: 32 };
/** The cycles that the shorter ways into a block may lose on average, for the block to start early. */
const JOIN_PRICE = 1;

type Takes = (block: number, edges: Edge[]) => boolean;

/** Runs the blocks after `from`, each after all that lead to it, that `takes` accepts. Gives the edges that are left. */
function grow(builder: RegionBuilder, from: number, first: Edge[], takes: Takes): Edge[] {
  const { ranks } = builder.source;
  const waiting = new Map<number, Edge[]>();
  const queue = new Heap<number>();
  const left: Edge[] = [];
  const note = (edges: Edge[], rank: number): void => {
    for (const edge of edges) {
      if (edge.kind !== 'jump' || ranks[edge.target] <= rank) left.push(edge);
      else {
        if (!waiting.has(edge.target)) queue.push(ranks[edge.target], edge.target);
        append(waiting, edge.target, edge);
      }
    }
  };
  note(first, ranks[from]);
  for (let block = queue.pop(); block !== undefined; block = queue.pop()) {
    const edges = waiting.get(block) ?? [];
    if (takes(block, edges)) note(builder.follow(edges), ranks[block]);
    else left.push(...edges);
  }
  return left;
}

const hasRoom = ({ nodes, places }: RegionBuilder): boolean => nodes.count < LARGEST.nodes && places < LARGEST.places;

const cycleOfEdge = (builder: RegionBuilder, edge: Edge): number =>
  cycleOf(builder.settledAt(edge), builder.nodes.target.period);

function isBalanced(builder: RegionBuilder, edges: Edge[]): boolean {
  const cycles = edges.map((edge) => cycleOfEdge(builder, edge));
  const last = Math.max(...cycles);
  const lost = edges.reduce((sum, { runs }, i) => sum + runs * BigInt(last - cycles[i]), 0n);
  return lost <= BigInt(JOIN_PRICE) * edges.reduce((sum, { runs }) => sum + runs, 0n);
}

function groupsOf(edges: Edge[], keyOf: (edge: Edge) => string): Edge[][] {
  const groups = new Map<string, Edge[]>();
  for (const edge of edges) append(groups, keyOf(edge), edge);
  return [...groups.values()];
}

const wayOf = ({ kind, target }: Edge): string => `${kind} ${target}`;

/** What a copy costs, in operations. */
function weightOf(step: Instruction, source: Source, target: Target): number {
  if (step.kind === 'load' || step.kind === 'store') {
    const memory = source.memories.get(step.memory);
    return step.kind === 'load' && memory && target.isClocked(memory) ? Number.POSITIVE_INFINITY : 2;
  }
  if (step.kind !== 'operation' || isExtension(step)) return step.kind === 'write' ? 1 : 0;
  return step.operator === 'mul' || isDivision(step.operator) ? Number.POSITIVE_INFINITY : 1;
}

/** The blocks of the region at `head`, and their weight; nothing if that is more than `most`. */
function smallRegion(
  { source, nodes }: RegionBuilder,
  head: number,
  most: number,
): { blocks: Set<number>; weight: number } | undefined {
  const blocks = new Set([head]);
  let weight = 0;
  for (const index of blocks) {
    const block = source.program.blocks[index];
    weight += block.instructions.reduce((sum, step) => sum + weightOf(step, source, nodes.target), 1);
    if (weight > most) return undefined;
    for (const next of block.terminator.kind === 'wait' ? [] : successors(block)) {
      const isOwn = source.predecessors[next].every((from) => blocks.has(from));
      if (isOwn && source.loopOf(next) === source.loopOf(head)) blocks.add(next);
    }
  }
  return { blocks, weight };
}

/**
 * Ends the edges in exits, one for each target and cycle, after copies of the small regions that they lead to. Only
 * whole regions are copied, so that no copy leads into the middle of one.
 */
function leave(builder: RegionBuilder, edges: Edge[], allowance = { weight: COPIES.all }): void {
  const { source, head } = builder;
  for (const group of groupsOf(edges, (edge) => `${wayOf(edge)} ${cycleOfEdge(builder, edge)}`)) {
    const { kind, target } = group[0];
    const mayCopy = kind === 'jump' && target !== head && !source.isInnermostHeader(target) && hasRoom(builder);
    const small = mayCopy && smallRegion(builder, target, Math.min(COPIES.region, allowance.weight));
    if (small) {
      allowance.weight -= small.weight;
      leave(
        builder,
        grow(builder, target, builder.follow(group), (block) => small.blocks.has(block)),
        allowance,
      );
    } else builder.leave(group);
  }
}

export function regionAt(source: Source, target: Target, head: number): Region {
  const builder = new RegionBuilder(source, target, head);
  const left = grow(
    builder,
    head,
    builder.begin(),
    (block, edges) =>
      edges.length === source.predecessors[block].length &&
      source.loopOf(block) === source.loopOf(head) &&
      hasRoom(builder) &&
      isBalanced(builder, edges),
  );
  leave(builder, left);
  return builder.finish();
}

/** Exactly these blocks, of which only the head may be entered from elsewhere. */
export function regionOf(source: Source, target: Target, head: number, blocks: ReadonlySet<number>): Region {
  const builder = new RegionBuilder(source, target, head);
  const left = grow(builder, head, builder.begin(), (block) => blocks.has(block));
  for (const group of groupsOf(left, wayOf)) builder.leave(group);
  return builder.finish();
}

/** The whole body of an innermost loop, `copies` times over, with one exit that repeats it; nothing if it is too big. */
export function loopRegion(source: Source, target: Target, header: number, copies: number): Region | undefined {
  const builder = new RegionBuilder(source, target, header);
  const body = new Set(source.blocksOfLoop(header));
  const leaving: Edge[] = [];
  let repeating: Edge[] = [];
  for (let copy = 0; copy < copies; copy++) {
    const first = copy === 0 ? builder.begin() : builder.follow(repeating);
    const left = grow(builder, header, first, (block) => body.has(block) && hasRoom(builder));
    repeating = left.filter((edge) => edge.target === header);
    leaving.push(...left.filter((edge) => edge.target !== header));
    if (repeating.length === 0 || leaving.some((edge) => body.has(edge.target))) return undefined;
  }
  builder.leave(repeating, 'repeat');
  leave(builder, leaving);
  return builder.finish();
}
