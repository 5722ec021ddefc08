// Gives each variable that lives between tasks a home. One named like a register lives there. The others start in the
// bank that suits them best, and then move, one at a time, while really planning the tasks shows a gain.
import { present } from '../../../base/diagnostics.ts';
import type { Variable } from '../../../ir/program.ts';
import type { Layout } from '../plan/agenda.ts';
import type { BlockFailure, BlockPlan } from '../plan/block.ts';
import { type Outcome, type Planner, variablesOf } from '../plan/planner.ts';
import type { Workload } from '../plan/tasks.ts';
import { isNamedLike } from '../prepare/names.ts';
import type { Cell } from '../route/contents.ts';
import type { Fabric } from '../route/derivations.ts';
import type { Bank } from '../route/network.ts';
import { type Affinities, affinitiesOf } from './affinity.ts';

/** No free cell is wide enough for the variable; `bank` is the register that bears its name, if that is the trouble. */
export interface Homeless {
  kind: 'homeless';
  variable: Variable;
  width: number;
  bank?: Bank;
}

export type Placement =
  { kind: 'placed'; layout: Layout; plans: BlockPlan[] } | { kind: 'failed'; failures: BlockFailure[] } | Homeless;

type Homes = Map<Variable, Cell>;

interface Trial {
  homes: Homes;
  outcomes: Outcome[];
  /** Failed tasks count far more than cycles. */
  cost: number;
}

const FAILURE_COST = 1e12;
const fails = ({ cost }: Trial): boolean => cost >= FAILURE_COST;
const MOST_SIDEWAYS = 24;
/** Registers, and words of a register file, that stay free for temporaries where slower storage can take the variables. */
const RESERVED_CELLS = 3;

export interface PlacementEffort {
  /** Search steps to spend, after the first guess, on finding any placement that works. */
  repair: number;
  /** A better one is sought while all the steps so far are fewer than this. */
  improve: number;
}

export function place(
  workload: Workload,
  fabric: Fabric,
  planner: Planner,
  rest: Omit<Layout, 'homes'>,
  effort: PlacementEffort,
): Placement {
  return new Placer(workload, fabric, planner, rest).place(effort);
}

class Placer {
  private readonly workload: Workload;
  private readonly planner: Planner;
  private readonly rest: Omit<Layout, 'homes'>;
  private readonly affinities: Affinities;
  private readonly banks: Bank[];
  private readonly rivals = new Map<Variable, Set<Variable>>();
  private readonly ranked = new Map<Variable, Bank[]>();
  private readonly pinned = new Set<Variable>();

  constructor(workload: Workload, fabric: Fabric, planner: Planner, rest: Omit<Layout, 'homes'>) {
    this.workload = workload;
    this.planner = planner;
    this.rest = rest;
    this.affinities = affinitiesOf(workload, fabric);
    this.banks = fabric.stores;
    for (const { before, after } of workload.tasks) {
      for (const together of [[...before.keys()], [...after.keys()]]) {
        for (const variable of together) {
          const rivals = this.rivalsOf(variable);
          for (const other of together) if (other !== variable) rivals.add(other);
        }
      }
    }
  }

  place(effort: PlacementEffort): Placement {
    const first = this.firstGuess();
    if (!(first instanceof Map)) return first;
    const guess = present(this.tried(first, Infinity), 'the first trial');
    const best = this.climb(guess, effort);
    const plans = best.outcomes.filter((outcome) => outcome.kind === 'plan');
    if (!fails(best)) return { kind: 'placed', layout: { ...this.rest, homes: best.homes }, plans };
    // The first guess makes the plainest message, unless moving things about got further.
    const [ofGuess, ofBest] = [guess, best].map(({ outcomes }) =>
      outcomes.filter((outcome) => outcome.kind === 'failure'),
    );
    return { kind: 'failed', failures: ofGuess.length <= ofBest.length ? ofGuess : ofBest };
  }

  private climb(guess: Trial, { repair, improve }: PlacementEffort): Trial {
    const { spent } = this.planner;
    const repairUntil = spent.steps + repair;
    const seen = new Set<string>();
    let best = guess;
    for (let sideways = 0; sideways < MOST_SIDEWAYS; ) {
      seen.add(keyOf(best.homes));
      const next = this.bestMove(best, seen, fails(best) ? repairUntil : improve);
      if (!next) break;
      if (next.cost >= best.cost) sideways++;
      best = next;
    }
    return best;
  }

  /** The first move that gains. While nothing works, one that is no worse will do, since it may open the way. */
  private bestMove(from: Trial, seen: Set<string>, until: number): Trial | undefined {
    let best: Trial | undefined;
    for (const homes of this.neighbours(from)) {
      if (this.planner.spent.steps >= until) break;
      const trial = seen.has(keyOf(homes))
        ? undefined
        : this.tried(homes, from.cost + (fails(from) ? FAILURE_COST / 2 : 0));
      if (trial && trial.cost < from.cost) return trial;
      if (trial && (!best || trial.cost < best.cost)) best = trial;
    }
    return best;
  }

  private rivalsOf(variable: Variable): Set<Variable> {
    const rivals = this.rivals.get(variable) ?? new Set();
    this.rivals.set(variable, rivals);
    return rivals;
  }

  /** Gives up once the cost reaches `bound`. */
  private tried(homes: Homes, bound: number): Trial | undefined {
    const layout = { ...this.rest, homes };
    const trial: Trial = { homes, outcomes: [], cost: 0 };
    this.planner.spent.steps += this.workload.tasks.length;
    for (const task of this.workload.tasks) {
      const outcome = this.planner.plan(task, layout);
      trial.outcomes.push(outcome);
      trial.cost +=
        outcome.kind === 'failure' ? FAILURE_COST : task.weight * (outcome.cycles + outcome.transfers.length / 64);
      if (trial.cost >= bound) return undefined;
    }
    return trial;
  }

  private firstGuess(): Homes | Homeless {
    const { workload, affinities } = this;
    const homes: Homes = new Map();
    for (const variable of workload.program.variables) {
      const bank = this.banks.find(({ kind, part }) => kind === 'reg' && isNamedLike(workload.program, variable, part));
      const width = workload.widths.get(variable);
      if (!bank || this.takenFrom(homes, variable).has(bank.first)) continue;
      if (width !== undefined && width > bank.width) return { kind: 'homeless', variable, width, bank };
      homes.set(variable, { id: bank.first, bank });
      this.pinned.add(variable);
    }
    const free = [...workload.widths.keys()].filter((variable) => !homes.has(variable));
    const roomFor = (variable: Variable): number =>
      Math.min(
        4,
        this.banksFor(variable).reduce((sum, { size }) => sum + size, 0),
      );
    const byWeight = free.toSorted(
      (a, b) => roomFor(a) - roomFor(b) || affinities.weightOf(b) - affinities.weightOf(a),
    );
    const guess = this.filled(homes, byWeight);
    if (guess instanceof Map) return guess;
    // Taking variables in the order in which they come to life packs them more tightly.
    const packed = this.filled(homes, free);
    return packed instanceof Map ? packed : guess;
  }

  private filled(fixed: Homes, variables: Variable[]): Homes | Homeless {
    const homes = new Map(fixed);
    for (const variable of variables) {
      const cells = this.banksFor(variable).map((bank) => this.cellIn(homes, variable, bank));
      const cell =
        cells.find((candidate) => candidate && !this.isReserved(homes, candidate)) ??
        cells.find((candidate) => candidate);
      if (!cell) return { kind: 'homeless', variable, width: this.widthOf(variable) };
      homes.set(variable, cell);
    }
    return homes;
  }

  private widthOf(variable: Variable): number {
    return present(this.workload.widths.get(variable), `the width of ${variable.name}`);
  }

  private isReserved(homes: Homes, { id, bank }: Cell): boolean {
    const has = (wanted: Bank['kind']): boolean => this.banks.some(({ kind }) => kind === wanted);
    if (bank.kind === 'regfile')
      return has('ram') && id >= bank.first + bank.size - Math.min(RESERVED_CELLS, (bank.size + 1) >> 1);
    if (bank.kind !== 'reg' || !(has('regfile') || has('ram'))) return false;
    const inUse = new Set([...homes.values()].map((home) => home.bank));
    const registers = this.banks.filter(({ kind }) => kind === 'reg');
    return (
      !inUse.has(bank) &&
      registers.filter((other) => !inUse.has(other)).length <= Math.min(RESERVED_CELLS, registers.length >> 1)
    );
  }

  /** The banks that could hold it, the most suitable first. */
  private banksFor(variable: Variable): Bank[] {
    const known = this.ranked.get(variable);
    if (known) return known;
    const shown = new Set(this.rest.latches.values());
    const costs = new Map(this.banks.map((bank) => [bank, this.affinities.costOf(variable, bank)]));
    const banks = this.banks
      .filter((bank) => bank.width >= this.widthOf(variable) && !shown.has(bank))
      .sort((a, b) => (costs.get(a) ?? 0) - (costs.get(b) ?? 0) || a.width - b.width);
    this.ranked.set(variable, banks);
    return banks;
  }

  private takenFrom(homes: Homes, variable: Variable): Set<number | undefined> {
    return new Set([...this.rivalsOf(variable)].map((rival) => homes.get(rival)?.id));
  }

  private cellIn(homes: Homes, variable: Variable, bank: Bank): Cell | undefined {
    const taken = this.takenFrom(homes, variable);
    const shared = this.affinities.partnersOf(variable).map((partner) => homes.get(partner));
    const partner = shared.find((cell) => cell?.bank === bank && !taken.has(cell.id));
    if (partner) return partner;
    const arrays = [...this.rest.arrays.values()].filter((array) => array.bank === bank);
    for (
      let id = bank.first + Math.max(0, ...arrays.map(({ base, depth }) => base + depth));
      id < bank.first + bank.size;
      id++
    ) {
      if (!taken.has(id)) return { id, bank };
    }
    return undefined;
  }

  /** Each variable in each other bank; whoever is in its way there moves on, best to the cell that it left. */
  private *neighbours({ homes, outcomes }: Trial): Generator<Homes> {
    const failing = outcomes.flatMap((outcome) => (outcome.kind === 'failure' ? variablesOf(outcome.task) : []));
    const candidates = failing.length > 0 ? [...new Set(failing)] : [...homes.keys()];
    for (const variable of candidates.filter((candidate) => homes.has(candidate) && !this.pinned.has(candidate))) {
      const home = present(homes.get(variable), 'a home');
      for (const bank of this.banksFor(variable).filter((other) => other !== home.bank)) {
        const cell = this.cellIn(homes, variable, bank) ?? { id: bank.first, bank };
        const displaced = [...this.rivalsOf(variable)].filter((rival) => homes.get(rival)?.id === cell.id);
        if (bank.kind === 'ram' && !this.cellIn(homes, variable, bank)) continue;
        if (displaced.some((rival) => this.pinned.has(rival))) continue;
        const moved = this.rehoused(new Map(homes).set(variable, cell), displaced, home);
        if (moved) yield moved;
      }
    }
  }

  private rehoused(homes: Homes, displaced: Variable[], vacated: Cell): Homes | undefined {
    const left: Variable[] = [];
    for (const rival of displaced) homes.delete(rival);
    for (const rival of displaced) {
      if (vacated.bank.width >= this.widthOf(rival) && !this.takenFrom(homes, rival).has(vacated.id))
        homes.set(rival, vacated);
      else left.push(rival);
    }
    const filled = this.filled(homes, left);
    return filled instanceof Map ? filled : undefined;
  }
}

const keyOf = (homes: Homes): string =>
  [...homes]
    .map(([{ name }, { id }]) => `${name}=${id}`)
    .sort()
    .join();
