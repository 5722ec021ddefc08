// Does actions in one cycle, after whatever earlier transfers that takes: it fills the registers that the route reads,
// and moves a value that is still needed out of the way before it overwrites it. It backs up and tries other routes
// when one leads nowhere. Nothing is assumed: every transfer reads only what `Contents` shows to be there.
import { type Position, present } from '../../../base/diagnostics.ts';
import type { Cell, Contents, Holding } from '../route/contents.ts';
import type { Need } from '../route/derivations.ts';
import { CYCLE } from '../route/distances.ts';
import type { Bank } from '../route/network.ts';
import { type Effort, type FillPenalty, type Leaf, leavesOf, type Route, RouteSearch } from '../route/search.ts';
import type { Pattern } from '../values/words.ts';
import { type Action, cellsRead, openingsOf, type Start, settingsOf, transferOf } from './actions.ts';
import { isPrecious, isReliedOn, type Reliance, relianceOf } from './reliance.ts';
import { earliest, extended, recency, type Timeline } from './timeline.ts';

/** A point in a block's plan. */
export interface Progress {
  contents: Contents;
  timeline?: Timeline;
  /** How the latest transfer's actions were begun. */
  starts?: Start[];
}

/** What the callers of a step need it to respect. */
export interface Duties {
  /** The values that must stay obtainable. */
  demands: readonly Need[];
  /** The cells that must not be written. */
  locked: readonly number[];
  /** The fills under way, which must not come to depend on themselves. */
  filling: readonly { bank: Bank; pattern: Pattern }[];
  depth: number;
}

type Fill = Extract<Action, { kind: 'fill' }>;

const MAX_DEPTH = 80;
const ROUTES_TRIED = 6;
const ROUTES_COMPARED = 8;
/** The spare words that are looked at in a large register file or RAM. */
const SPARE_WORDS = 24;

const asNeed = ({ pattern, port }: Leaf): Need => ({ pattern, node: port });

export class Mover {
  private readonly effort: Effort;
  /** The variables' cells at the block's end, and what each is to hold. */
  private readonly finals: readonly Holding[];

  constructor(effort: Effort, finals: readonly Holding[]) {
    this.effort = effort;
    this.finals = finals;
  }

  perform(progress: Progress, duties: Duties, actions: Action[]): Progress | undefined {
    if (duties.depth > MAX_DEPTH) return undefined;
    const { contents } = progress;
    const search = new RouteSearch(
      contents,
      openingsOf(contents, actions),
      this.fillPenalty(progress, duties),
      this.effort,
    );
    const queue = this.firstRoutes(progress, search);
    const failed = new Set<string>();
    for (let route = queue.shift(); route && failed.size < ROUTES_TRIED; route = queue.shift() ?? search.next()) {
      // Routes that read the same from the same banks fail alike.
      const key = leavesOf(route)
        .map(({ bank, pattern }) => `${bank.first}:${pattern.id}`)
        .sort()
        .join();
      if (failed.has(key)) continue;
      const done = this.follow(progress, duties, actions, route);
      if (done) return done;
      failed.add(key);
    }
    return undefined;
  }

  /** Brings the pattern into some cell of the bank. */
  fetch(progress: Progress, duties: Duties, fill: Fill): Progress | undefined {
    const { contents } = progress;
    const { bank, pattern } = fill;
    const inner = { ...duties, filling: [...duties.filling, { bank, pattern }], depth: duties.depth + 1 };
    if (bank.kind === 'ram' && fill.cell === undefined) {
      const reliance = relianceOf(contents, [...duties.demands, { pattern, node: bank.node }]);
      const cell = this.freeCell(contents, duties, reliance, fill);
      return cell && this.perform(progress, inner, [{ ...fill, cell: cell.id }]);
    }
    if (bank.kind !== 'latch' || openingsOf(contents, [fill]).length > 0) return this.perform(progress, inner, [fill]);
    const written = this.fetch(progress, inner, { ...fill, bank: present(bank.twin, 'a RAM'), cell: undefined });
    return written && this.perform(written, inner, [fill]);
  }

  private fillPenalty({ contents, timeline }: Progress, { locked, filling, demands }: Duties): FillPenalty {
    let reliance: Reliance | undefined;
    return (bank, pattern) => {
      if (filling.some((fill) => fill.bank === bank && fill.pattern === pattern)) return Infinity;
      if (bank.size > 1) return 0;
      if (locked.includes(bank.first)) return Infinity;
      const holding = contents.at(bank.first);
      if (!holding) return 0;
      reliance ??= relianceOf(contents, demands);
      // A register that was in use just now would hold the new value back.
      return isPrecious(contents, reliance, holding) ? CYCLE - 1 : recency(timeline, bank.first);
    };
  }

  /** The cheapest route; or, if that has to wait for a unit or a bus, several nearly as cheap, the soonest first. */
  private firstRoutes({ contents, timeline }: Progress, search: RouteSearch<Start[]>): Route<Start[]>[] {
    const timed: { route: Route<Start[]>; score: number }[] = [];
    for (let route = search.next(); route; route = search.next(timed[0].route.cost + CYCLE / 2)) {
      const settings = settingsOf(contents, route, route.visits);
      const reads = cellsRead(contents, leavesOf(route));
      const { ready, step } = earliest(timeline, { settings, reads, writes: [], fence: false });
      timed.push({ route, score: step * CYCLE + route.cost });
      if (step === ready || timed.length === ROUTES_COMPARED) break;
    }
    return timed.sort((a, b) => a.score - b.score).map(({ route }) => route);
  }

  /** Filling one leaf may displace another. The first round lets it; the second, which only moves values, does not. */
  private follow(start: Progress, outer: Duties, actions: Action[], route: Route<Start[]>): Progress | undefined {
    const leaves = leavesOf(route);
    const words = route.tag.flatMap(({ word }) => word ?? []);
    const duties = { ...outer, locked: [...outer.locked, ...words] };
    const inPlace = ({ contents }: Progress): boolean =>
      leaves.every(({ bank, pattern }) => contents.holderIn(bank, pattern));
    let progress = start;
    for (const firm of [false, true]) {
      const gathered = this.gather(progress, duties, leaves, firm, actions[0].position);
      if (!gathered) return undefined;
      progress = gathered.progress;
      if (!inPlace(progress)) continue;
      const cells = this.targetsOf(progress, outer, actions);
      if (!cells) return undefined;
      const writes = writesOf(actions, cells);
      const guarded = {
        demands: [...duties.demands, ...leaves.map(asNeed)],
        locked: [...gathered.locked, ...writes.map(({ id }) => id)],
        filling: [],
        depth: duties.depth,
      };
      for (const victim of victimsOf(progress.contents, outer.demands, writes)) {
        progress = this.evict(progress, guarded, victim, actions[0].position) ?? progress;
      }
      if (!inPlace(progress)) continue;
      return isHarmless(progress.contents, outer.demands, writes) ? commit(progress, actions, route, cells) : undefined;
    }
    return undefined;
  }

  private gather(
    start: Progress,
    duties: Duties,
    leaves: Leaf[],
    firm: boolean,
    position: Position,
  ): { progress: Progress; locked: number[] } | undefined {
    const locked = [...duties.locked];
    const costOf = ({ pattern, port }: Leaf): number => start.contents.cost(pattern, port);
    let progress: Progress | undefined = start;
    for (const leaf of leaves.toSorted((a, b) => costOf(b) - costOf(a))) {
      const { bank, pattern } = leaf;
      if (!progress.contents.holderIn(bank, pattern)) {
        const demands = [...duties.demands, ...leaves.filter((other) => other !== leaf).map(asNeed)];
        const atom = progress.contents.derivations.values.wholeAtom(pattern);
        const at =
          atom && 'operands' in atom && progress.contents.holdersOf(pattern).length === 0 ? atom.position : position;
        progress = this.fetch(progress, { ...duties, demands, locked }, { kind: 'fill', pattern, bank, position: at });
        if (!progress) return undefined;
      }
      if (firm) locked.push(present(progress.contents.holderIn(bank, pattern), 'a leaf').id);
    }
    return { progress, locked };
  }

  /** The cell of each fill. */
  private targetsOf({ contents }: Progress, duties: Duties, actions: Action[]): (Cell | undefined)[] | undefined {
    const cells = actions.map((action) => {
      if (action.kind !== 'fill') return undefined;
      const { bank, pattern, cell } = action;
      if (cell !== undefined || bank.size === 1) return { id: cell ?? bank.first, bank };
      // The operands' own cells are free for the result, unless something else needs them.
      const reliance = relianceOf(contents, duties.demands, [{ id: -1, bank, pattern }]);
      return (
        this.freeCell(contents, duties, reliance, action) ??
        contents.holdings.find((held) => held.bank === bank && !duties.locked.includes(held.id))
      );
    });
    const usable = (action: Action, cell?: Cell): boolean =>
      action.kind !== 'fill' || (cell !== undefined && !duties.locked.includes(cell.id));
    return actions.every((action, i) => usable(action, cells[i])) ? cells : undefined;
  }

  /** Best the home that wants this very value, then a cell that nothing wants, then a spare copy or an empty home. */
  private freeCell(
    contents: Contents,
    { locked }: Duties,
    reliance: Reliance,
    { bank, pattern }: Fill,
  ): Cell | undefined {
    const arrays = [...contents.derivations.arrays.values()].filter((place) => place.bank === bank);
    const first = bank.first + Math.max(0, ...arrays.map(({ base, depth }) => base + depth));
    const end = Math.min(bank.first + bank.size, first + contents.holdings.length + this.finals.length + SPARE_WORDS);
    let best: { id: number; rank: number } | undefined;
    for (let id = first; id < end; id++) {
      const holding = contents.at(id);
      if (locked.includes(id) || (holding && isPrecious(contents, reliance, holding))) continue;
      const wanted = this.finals.find((final) => final.id === id)?.pattern;
      const rank =
        wanted === pattern ? 0 : holding && isReliedOn(reliance, holding) ? (wanted ? 4 : 2) : wanted ? 3 : 1;
      if (!best || rank < best.rank) best = { id, rank };
    }
    return best && { id: best.id, bank };
  }

  /** Copies the value to a free cell, best one from which it can come back. */
  private evict(
    progress: Progress,
    duties: Duties,
    { bank: from, pattern }: Holding,
    position: Position,
  ): Progress | undefined {
    const { contents } = progress;
    const { stores, distances } = contents.derivations.fabric;
    const trip = (a: Bank, b: Bank): number =>
      a === b ? CYCLE : distances.between(a.node, b.node, pattern.bits.length);
    const isHome = (bank: Bank): boolean =>
      this.finals.some((final) => final.bank === bank && final.pattern === pattern);
    // A lone register is likely to be wanted again soon, so a file is the better place.
    const costOf = (bank: Bank): number =>
      trip(from, bank) + (isHome(bank) ? 0 : Math.min(5 * CYCLE, trip(bank, from)) + (bank.size > 1 ? 0 : CYCLE / 2));
    const reliance = relianceOf(contents, duties.demands);
    const fills = stores
      .filter((bank) => costOf(bank) < Infinity)
      .sort((a, b) => costOf(a) - costOf(b))
      .map((bank): Fill => ({ kind: 'fill', pattern, bank, position }));
    let tries = 0;
    for (const fill of fills) {
      const cell = this.freeCell(contents, duties, reliance, fill);
      const moved = cell && this.fetch(progress, duties, { ...fill, cell: cell.id });
      if (moved || (cell && ++tries === 3)) return moved;
    }
    return undefined;
  }
}

function writesOf(actions: Action[], cells: (Cell | undefined)[]): Holding[] {
  return actions.flatMap((action, i) => {
    const cell = cells[i];
    return action.kind === 'fill' && cell ? [{ id: cell.id, bank: cell.bank, pattern: action.pattern }] : [];
  });
}

/** The values that the writes would destroy although the demands rely on them. */
export function victimsOf(contents: Contents, demands: readonly Need[], writes: Holding[]): Holding[] {
  const ghosts = writes.flatMap(({ id }) => contents.at(id) ?? []);
  if (ghosts.length === 0) return [];
  const after = contents.written(writes);
  const reliance = relianceOf(after, demands, ghosts);
  return ghosts.filter((ghost) => isPrecious(after, reliance, ghost));
}

/** Whether every demand that can be met now can still be met after the writes. */
function isHarmless(contents: Contents, demands: readonly Need[], writes: Holding[]): boolean {
  if (victimsOf(contents, demands, writes).length === 0) return true;
  const after = contents.written(writes);
  return demands.every(
    ({ pattern, node }) => after.cost(pattern, node) < Infinity || contents.cost(pattern, node) === Infinity,
  );
}

export function commit(
  { contents, timeline }: Progress,
  actions: Action[],
  route: Route<Start[]>,
  cells: (Cell | undefined)[],
): Progress {
  let after = contents.written(writesOf(actions, cells));
  for (const action of actions) if (action.kind === 'store') after = after.stored(action.memory);
  return {
    contents: after,
    timeline: extended(timeline, transferOf(contents, actions, route, cells)),
    starts: route.tag,
  };
}
