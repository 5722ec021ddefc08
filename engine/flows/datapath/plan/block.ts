// Plans one task: finds an order for its goals in which the datapath can reach them all, and the transfers that do it.
// An assignment waits while other goals need the value that it overwrites; assignments that wait for one another are
// done in one cycle if the datapath allows, and otherwise a value is moved aside. Outputs and the test come last, unless
// an assignment waits for them. At the end every live variable is at home.
import { present } from '../../../base/diagnostics.ts';
import type { Contents } from '../route/contents.ts';
import type { Need } from '../route/derivations.ts';
import { CYCLE } from '../route/distances.ts';
import type { Effort } from '../route/search.ts';
import type { Decision, Probe } from '../values/identities.ts';
import { holds } from '../values/words.ts';
import { type Action, startsOf } from './actions.ts';
import { type Agenda, type Fill, holdingOf, type Layout } from './agenda.ts';
import { type Duties, Mover, type Progress, victimsOf } from './mover.ts';
import { relianceOf } from './reliance.ts';
import type { Task } from './tasks.ts';
import { entriesOf } from './timeline.ts';
import type { Transfer } from './transfer.ts';

/** The branch is taken, or with `inverted` not taken, exactly when one of the tests differs from its own `inverted`. */
export interface Verdict {
  tests: { transfer: Transfer; inverted: boolean }[];
  inverted: boolean;
}

export interface BlockPlan {
  kind: 'plan';
  /** Right if done one after another. */
  transfers: Transfer[];
  cycles: number;
  verdict?: Verdict;
}

/** The actions that could not be done, at the furthest point reached. */
export interface BlockFailure {
  kind: 'failure';
  task: Task;
  actions: Action[];
  contents: Contents;
}

interface Point extends Progress {
  work: Action[];
  /** Whether the outputs and the test are still to do. */
  closing: boolean;
  /** Homes that had to be put right, and now stay so. */
  restored: number[];
  verdict?: Verdict;
}

const ORDERS_TRIED = 4;
const STEPS_PER_CHOICE = 20;

export function planBlock(task: Task, agenda: Agenda, layout: Layout, effort: Effort): BlockPlan | BlockFailure {
  return new BlockPlanner(task, agenda, layout, effort).plan();
}

const isFill = (action: Action): action is Fill => action.kind === 'fill';

function isDone({ contents }: Progress, action: Action): boolean {
  const holding = isFill(action) ? contents.at(action.cell) : undefined;
  return holding !== undefined && isFill(action) && holds(holding.pattern, action.pattern);
}

class BlockPlanner {
  private readonly task: Task;
  private readonly agenda: Agenda;
  private readonly layout: Layout;
  private readonly effort: Effort;
  private readonly mover: Mover;
  /** What the outputs and the test need. */
  private readonly closingNeeds: Need[];
  private furthest?: { remaining: number; failure: BlockFailure };

  constructor(task: Task, agenda: Agenda, layout: Layout, effort: Effort) {
    this.task = task;
    this.agenda = agenda;
    this.layout = layout;
    this.effort = effort;
    this.mover = new Mover(effort, agenda.finals.map(holdingOf));
    const tests = task.exit.kind === 'branch' ? this.likelyNeeds(task.exit.decisions) : [];
    this.closingNeeds = [...agenda.shows.flatMap((show) => this.needsOf(show)), ...tests];
  }

  plan(): BlockPlan | BlockFailure {
    const { contents, work, shows } = this.agenda;
    // What cannot be had at the start cannot be had later either, unless it is read after a store.
    const isHopeless = (action: Action): boolean =>
      this.needsOf(action).some(({ pattern, node }) => contents.cost(pattern, node) === Infinity);
    const hopeless = work.some(({ kind }) => kind === 'store') ? undefined : [...work, ...shows].find(isHopeless);
    if (hopeless) return { kind: 'failure', task: this.task, actions: [hopeless], contents };
    const end = this.solve({
      contents,
      work,
      closing: shows.length > 0 || this.task.exit.kind === 'branch',
      restored: [],
    });
    if (!end)
      return this.furthest?.failure ?? { kind: 'failure', task: this.task, actions: work.slice(0, 1), contents };
    const transfers = entriesOf(end.timeline).map(({ transfer }) => transfer);
    return { kind: 'plan', transfers, cycles: end.timeline?.length ?? 0, verdict: end.verdict };
  }

  private needsOf(action: Action): Need[] {
    if (isFill(action)) return [{ pattern: action.pattern, node: action.bank.node }];
    return startsOf(this.agenda.contents, action)[0].needs;
  }

  /** Equivalents are looked at only until one can be tested outright. */
  private priced(probes: Probe[]): { probes: Probe[]; needs: Need[]; cost: number } {
    const { contents } = this.agenda;
    let best = { probes, needs: [] as Need[], cost: Infinity };
    for (const [index, probe] of probes.entries()) {
      for (const { needs } of startsOf(contents, { kind: 'test', probes: [probe], position: this.task.position })) {
        const cost = contents.cost(needs[0].pattern, needs[0].node);
        if (cost < best.cost || best.needs.length === 0) best = { probes, needs, cost };
      }
      if (best.cost < CYCLE) return { ...best, probes: probes.slice(0, index + 1) };
    }
    return best;
  }

  private likelyNeeds(decisions: Decision[]): Need[] {
    const possible = decisions.find(({ tests }) => tests.every((probes) => this.priced(probes).cost < Infinity));
    return (possible ?? decisions[0]).tests.flatMap((probes) => this.priced(probes).needs);
  }

  /** What must stay obtainable while `doing` is done. */
  private dutiesAt({ work, closing, restored }: Point, doing: Action[]): Duties {
    const others = [...new Set([...work, ...this.agenda.finals])].filter((action) => !doing.includes(action));
    const demands = [...others.flatMap((action) => this.needsOf(action)), ...(closing ? this.closingNeeds : [])];
    return { demands, locked: restored, filling: [], depth: 0 };
  }

  private solve(start: Point): Point | undefined {
    this.effort.left -= STEPS_PER_CHOICE;
    const done = unobstructed(start.work).filter((action) => isDone(start, action));
    const point = { ...start, work: start.work.filter((action) => !done.includes(action)) };
    const ready =
      point.work.length > 0 ? unobstructed(point.work) : this.agenda.finals.filter((final) => !isDone(point, final));
    if (ready.length === 0 && !point.closing) return point;
    let tried = 0;
    for (const choice of this.choices(point, ready)) {
      if (tried++ === ORDERS_TRIED || this.effort.left <= 0) break;
      const next =
        choice === 'close'
          ? this.close(point)
          : choice === 'ready'
            ? this.readyOutputs(point)
            : this.work(point, choice);
      const end = next && this.solve(next);
      if (end) return end;
    }
    return undefined;
  }

  /** What to do next, the most promising first. */
  private *choices(point: Point, ready: Action[]): Generator<Action[] | 'ready' | 'close'> {
    const waiting: Fill[] = [];
    let offered = 0;
    for (const action of ready) {
      if (isFill(action) && this.destroys(point, [action], this.dutiesAt(point, [action]).demands))
        waiting.push(action);
      else if (offered++ < 2) yield [action];
    }
    const closeFirst = point.closing && waiting.some((fill) => this.destroys(point, [fill], this.closingNeeds));
    const group = this.smallestGroup(point, waiting);
    if (group) yield group;
    if (closeFirst && this.agenda.shows.length > 0) yield 'ready';
    if (closeFirst) yield 'close';
    for (const fill of waiting) yield [fill];
    if (point.closing && !closeFirst) yield 'close';
  }

  private destroys({ contents }: Point, fills: Fill[], demands: readonly Need[]): boolean {
    return victimsOf(contents, demands, fills.map(holdingOf)).length > 0;
  }

  /** The fewest waiting assignments that, done at once, overwrite nothing that is needed. */
  private smallestGroup(point: Point, waiting: Fill[]): Fill[] | undefined {
    const groups = waiting.slice(0, 8).map((seed) => {
      const group = [seed];
      for (const member of group) {
        group.push(
          ...waiting.filter((other) => !group.includes(other) && this.destroys(point, [member], this.needsOf(other))),
        );
      }
      return group;
    });
    const works = (group: Fill[]): boolean =>
      group.length > 1 &&
      new Set(group.map(({ bank }) => bank)).size === group.length &&
      !this.destroys(point, group, this.dutiesAt(point, group).demands);
    return groups.sort((a, b) => a.length - b.length).find(works);
  }

  private work(point: Point, actions: Action[]): Point | undefined {
    const duties = this.dutiesAt(point, actions);
    const [first] = actions;
    const before = first.kind === 'store' ? this.readBeforeStore(point, duties, first) : point;
    const done = before && this.attempt(point, before, duties, actions);
    if (!done) return undefined;
    const restoring = point.work.length === 0 ? actions.filter(isFill).map(({ cell }) => cell) : [];
    return {
      ...point,
      ...done,
      work: point.work.filter((action) => !actions.includes(action)),
      restored: [...point.restored, ...restoring],
    };
  }

  /** A store may change any element, so whatever is still to be read from the array as it is now is read first. */
  private readBeforeStore(
    point: Point,
    duties: Duties,
    store: Extract<Action, { kind: 'store' }>,
  ): Progress | undefined {
    const { values } = this.task;
    const all = { ...duties, demands: [...duties.demands, ...this.needsOf(store)] };
    const version = point.contents.versionOf(store.memory);
    let progress: Progress | undefined = point;
    for (const atom of values.atoms.filter(
      (atom) => atom.kind === 'load' && atom.name === store.memory && atom.version === version,
    )) {
      if (!progress || !relianceOf(progress.contents, duties.demands).missing.has(atom)) continue;
      const bank = present(store.place.bank.twin, 'a latch');
      progress = this.attempt(point, progress, all, [
        { kind: 'fill', pattern: values.low(atom.word, store.place.length), bank, position: atom.position },
      ]);
    }
    return progress;
  }

  /**
   * Brings the outputs' values to the registers that will show them, which frees their operands. A register that is an
   * output shows at once, so its load is a fence, and that of a flag is left for the end.
   */
  private readyOutputs(point: Point): Point | undefined {
    const { latches } = this.layout;
    const duties = this.dutiesAt(point, []);
    const shows = this.agenda.shows.filter(({ port, pattern }) => !latches.has(port) || pattern.bits.length > 1);
    let loaded: Progress | undefined = shows.length > 0 ? point : undefined;
    for (const { port, pattern, position } of shows) {
      const bank = latches.get(port);
      if (bank && loaded)
        loaded = this.mover.perform(loaded, duties, [{ kind: 'fill', pattern, bank, position, fence: true }]);
    }
    const shown = loaded && this.mover.perform(loaded, duties, shows);
    const timeline = shown?.timeline?.previous;
    return shown && timeline !== point.timeline ? { ...point, contents: shown.contents, timeline } : undefined;
  }

  private close(point: Point): Point | undefined {
    const closed = { ...point, closing: false, restored: [] };
    const duties = this.dutiesAt(closed, []);
    const testing = { ...duties, demands: [...duties.demands, ...this.closingNeeds] };
    const { exit } = this.task;
    const shown = this.agenda.shows.length > 0 ? this.show(point, exit.kind === 'branch' ? testing : duties) : point;
    if (!shown || exit.kind !== 'branch')
      return shown && { ...closed, contents: shown.contents, timeline: shown.timeline };
    for (const { tests, inverted } of exit.decisions) {
      const verdict: Verdict = { tests: [], inverted };
      let progress: Progress | undefined = shown;
      for (const [i, probes] of tests.entries()) {
        const action: Action = { kind: 'test', probes: this.priced(probes).probes, position: exit.position };
        progress = progress && this.attempt(point, progress, i + 1 < tests.length ? testing : duties, [action]);
        const test = progress?.starts?.[0].test;
        if (test && progress?.timeline)
          verdict.tests.push({ transfer: progress.timeline.transfer, inverted: test.inverted });
      }
      if (progress) return { ...closed, ...progress, verdict };
    }
    return undefined;
  }

  /** An output that is a register shows as soon as it is loaded, so that load waits until the other outputs are right. */
  private show(point: Point, duties: Duties): Progress | undefined {
    const { shows } = this.agenda;
    const { latches } = this.layout;
    const holding = { ...duties, demands: [...duties.demands, ...this.closingNeeds] };
    const direct = shows.filter(({ port, pattern }) => !latches.has(port) && pattern.bits.length > 1);
    const latched = shows.filter(({ port }) => latches.has(port));
    let progress: Progress | undefined = point;
    if (latched.length > 0 && direct.length > 0) {
      progress = this.attempt(point, progress, holding, direct);
      // Outputs that are plain registers need no cycle of their own here, only their values.
      if (progress?.timeline?.transfer.settings.size === 0)
        progress = { ...progress, timeline: progress.timeline.previous };
    }
    for (const { port, pattern, position } of latched) {
      const bank = present(latches.get(port), port);
      progress =
        progress && this.attempt(point, progress, holding, [{ kind: 'fill', pattern, bank, position, fence: true }]);
    }
    progress = progress && this.attempt(point, progress, duties, shows);
    const signals = shows.some(({ pattern }) => pattern.bits.length === 1);
    return progress && signals ? { ...progress, contents: progress.contents.withoutInputs() } : progress;
  }

  private attempt(point: Point, progress: Progress, duties: Duties, actions: Action[]): Progress | undefined {
    const done = this.mover.perform(progress, duties, actions);
    const remaining = point.work.length + Number(point.closing);
    if (!done && (!this.furthest || remaining < this.furthest.remaining)) {
      this.furthest = {
        remaining,
        failure: { kind: 'failure', task: this.task, actions, contents: progress.contents },
      };
    }
    return done;
  }
}

/** Assignments to one cell keep their order, and so do stores to one array. */
const unobstructed = (work: Action[]): Action[] =>
  work.filter((action, i) => work.findIndex((other) => sameTarget(other, action)) === i);

function sameTarget(a: Action, b: Action): boolean {
  if (a.kind === 'store' && b.kind === 'store') return a.memory === b.memory;
  return isFill(a) && isFill(b) && a.cell === b.cell;
}
