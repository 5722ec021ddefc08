// The default method. Takes a program and gives the scheduled regions that a run can come to. Each innermost loop is
// built in the way that starts iterations most often: as plain regions, pipelined, or pipelined two iterations at once.
import { isWiring, type Region } from '../graph/node.ts';
import { loopRegion, regionAt } from '../graph/regions.ts';
import type { Source } from '../graph/source.ts';
import { type Obstacle, pipeline } from './pipeline.ts';
import { exitCycleOf, type Scheduled, scheduleRegion } from './region.ts';
import type { Target } from './target.ts';

/** Why a loop's iterations start no more often than they do. */
export type Hindrance = Obstacle | { kind: 'pragma' | 'inner loop' | 'waits' | 'size' | 'side entry' | 'method' };

export interface LoopPlan {
  header: number;
  /** The cycles between starts; if it is not pipelined, the mean with each branch going both ways equally often. */
  interval?: number;
  pipelined?: Scheduled;
  /** The iterations that start together. */
  copies: number;
  hindrance?: Hindrance;
}

export interface Plan {
  /** By head, the first block's first. */
  regions: Map<number, Scheduled>;
  loops: LoopPlan[];
}

/** A body is doubled only if it has no more work than this, and no multiplier or divider. */
const SMALL_BODY = 16;

/** The regions that can be reached from the first block. */
export function reachableRegions(at: (head: number) => Scheduled): Map<number, Scheduled> {
  const regions = new Map([[0, at(0)]]);
  for (const { region } of regions.values()) {
    for (const { target } of region.exits) if (!regions.has(target)) regions.set(target, at(target));
  }
  return regions;
}

/** The mean cycles from an innermost loop's header back to it. Nothing if no way leads back. */
export function meanIteration(source: Source, header: number, at: (head: number) => Scheduled): number | undefined {
  const arrivals = new Map([[header, { share: 1, cycles: 0 }]]);
  for (const head of source.blocksOfLoop(header)) {
    const here = arrivals.get(head);
    arrivals.delete(head);
    if (!here) continue;
    const scheduled = at(head);
    for (const exit of scheduled.region.exits) {
      const { share, cycles } = arrivals.get(exit.target) ?? { share: 0, cycles: 0 };
      const taken = here.cycles + here.share * (exitCycleOf(scheduled, exit) + 1);
      arrivals.set(exit.target, { share: share + here.share * exit.share, cycles: cycles + taken * exit.share });
    }
  }
  const back = arrivals.get(header);
  return back && back.share > 0 ? back.cycles / back.share : undefined;
}

function bar(source: Source, header: number): Hindrance | undefined {
  const { blocks } = source.program;
  const body = source.blocksOfLoop(header);
  const members = new Set(body);
  if (blocks[header].loop?.pipeline === false) return { kind: 'pragma' };
  const isTimed = (block: number): boolean =>
    blocks[block].terminator.kind === 'wait' || blocks[block].instructions.some(({ kind }) => kind === 'write');
  if (body.some(isTimed)) return { kind: 'waits' };
  const entered = body.slice(1).some((block) => source.predecessors[block].some((from) => !members.has(from)));
  return entered ? { kind: 'side entry' } : undefined;
}

function isSmall({ nodes }: Region): boolean {
  const work = nodes.filter((node) => !isWiring(node) && node.kind !== 'cell' && node.kind !== 'input');
  return work.length <= SMALL_BODY && work.every(({ kind }) => kind !== 'multiply' && kind !== 'divide');
}

function planLoop(source: Source, target: Target, header: number, plainAt: (head: number) => Scheduled): LoopPlan {
  const plain = { header, copies: 1, interval: meanIteration(source, header, plainAt) };
  const barred = bar(source, header);
  const region = barred ? undefined : loopRegion(source, target, header, 1);
  if (!region) return { ...plain, hindrance: barred ?? { kind: 'size' } };
  const asked = region.loop?.pipeline || undefined;
  const longest = asked ? Math.max(asked, 2 * scheduleRegion(region, target).length) : Math.ceil(plain.interval ?? 1);
  const { scheduled, obstacle } = pipeline(region, target, asked ?? 1, longest);
  const hindrance = obstacle ?? (asked && asked > 1 ? { kind: 'pragma' } : undefined);
  if (!scheduled?.interval) return { ...plain, hindrance };
  const { interval } = scheduled;
  const single = { header, copies: 1, interval, pipelined: scheduled, hindrance };
  if (asked) return single;
  const doubled = isSmall(region) && !region.loop?.unrolled ? loopRegion(source, target, header, 2) : undefined;
  const pair = doubled && pipeline(doubled, target, 1, interval);
  if (pair?.scheduled) {
    return {
      header,
      copies: 2,
      interval: pair.scheduled.interval,
      pipelined: pair.scheduled,
      hindrance: pair.obstacle,
    };
  }
  return interval < (plain.interval ?? 0) ? single : { ...plain, hindrance };
}

export function planProgram(source: Source, target: Target): Plan {
  const plain = new Map<number, Scheduled>();
  const plainAt = (head: number): Scheduled => {
    const scheduled = plain.get(head) ?? scheduleRegion(regionAt(source, target, head), target);
    plain.set(head, scheduled);
    return scheduled;
  };
  const loops = new Map<number, LoopPlan>();
  for (const header of source.loops.order.filter((block) => source.isHeader(block))) {
    const outer = { header, copies: 1, hindrance: { kind: 'inner loop' } } as const;
    loops.set(header, source.isInnermostHeader(header) ? planLoop(source, target, header, plainAt) : outer);
  }
  return {
    regions: reachableRegions((head) => loops.get(head)?.pipelined ?? plainAt(head)),
    loops: [...loops.values()],
  };
}
