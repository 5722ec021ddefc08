// Schedules a behaviour on a datapath. It tries the behaviour as written first, and then variants that stray further,
// until one fits. docs/given-datapath.md describes the steps.
import type { Memory, Program } from '../../ir/program.ts';
import { printProgram } from '../../ir/text.ts';
import { hasHandshake } from '../../verify/handshake.ts';
import { DONE } from '../../verify/ports.ts';
import { dcsMachine, planDirectly } from './dcs.ts';
import { compactMachine } from './machine/compact.ts';
import { type Holds, holdOutputs } from './machine/hold.ts';
import type { Step } from './machine/machine.ts';
import { rememberStart } from './machine/start.ts';
import { initialWords, statesOf } from './machine/table.ts';
import type { DatapathOptions } from './options.ts';
import { type Placement, type PlacementEffort, place } from './place/homes.ts';
import type { Layout } from './plan/agenda.ts';
import type { BlockPlan } from './plan/block.ts';
import { Planner, planFreely } from './plan/planner.ts';
import { type Workload, workloadOf } from './plan/tasks.ts';
import { placeArrays } from './prepare/arrays.ts';
import { isNamedLike } from './prepare/names.ts';
import type { Binding } from './prepare/ports.ts';
import { latchOf, prepare, type Variant } from './prepare/prepare.ts';
import { Fabric } from './route/derivations.ts';
import { type Bank, buildNetwork } from './route/network.ts';
import type { StateTable } from './state-table.ts';

export type Method = DatapathOptions['method'];

export interface Schedule {
  kind: 'schedule';
  table: StateTable;
  first: Step;
  holds: Holds;
  variant: Variant;
  workload: Workload;
  layout: Layout;
  plans: BlockPlan[];
  fabric: Fabric;
  /** The search steps that it took. */
  steps: number;
}

export type Obstacle = Exclude<Placement, { kind: 'placed' }> | { kind: 'array'; memory: Memory };

export interface Refusal {
  kind: 'refusal';
  obstacle: Obstacle;
  variant: Variant;
  fabric: Fabric;
  steps: number;
}

const ROOMY = { operations: 24, inStatement: 32 };
const BY_STATEMENT = { operations: 1, inStatement: 32 };
const BY_OPERATION = { operations: 1, inStatement: 1 };

const VARIANTS: Record<Method, Variant[]> = {
  default: [
    { pieces: ROOMY },
    { pieces: ROOMY, loose: true },
    { pieces: ROOMY, branching: true },
    { pieces: BY_STATEMENT },
    { pieces: ROOMY, packed: true },
    { pieces: ROOMY, unrolled: true },
    { pieces: ROOMY, loops: true },
    { pieces: ROOMY, scalars: true, unrolled: true },
    { pieces: ROOMY, loose: true, branching: true, unrolled: true, loops: true },
    { pieces: BY_STATEMENT, branching: true, loops: true },
  ],
  dcs: [{ pieces: BY_STATEMENT }, { pieces: BY_STATEMENT, loose: true }, { pieces: BY_OPERATION }],
};

export const FULL_EFFORT: PlacementEffort = { repair: 150_000, improve: 12_000 };

export function schedule(
  behaviour: Program,
  binding: Binding,
  method: Method,
  effort = FULL_EFFORT,
): Schedule | Refusal {
  const scheduler = new Scheduler(behaviour, binding, method, effort);
  let firstRefusal: Refusal | undefined;
  for (const variant of VARIANTS[method]) {
    const result = scheduler.attempt(variant);
    if (result?.kind === 'schedule') return scheduler.steadied(result);
    firstRefusal ??= result;
  }
  return { ...(firstRefusal as Refusal), steps: scheduler.steps };
}

/** One variant alone, as when a change to the datapath is tried. */
export function scheduleAs(
  behaviour: Program,
  binding: Binding,
  method: Method,
  variant: Variant,
  effort: PlacementEffort,
): Schedule | Refusal {
  return new Scheduler(behaviour, binding, method, effort).attempt(variant) as Schedule | Refusal;
}

class Scheduler {
  steps = 0;
  private readonly behaviour: Program;
  private readonly binding: Binding;
  private readonly method: Method;
  private readonly effort: PlacementEffort;
  private readonly fabric: Fabric;
  private readonly refused = new Set<string>();

  constructor(behaviour: Program, binding: Binding, method: Method, effort: PlacementEffort) {
    this.behaviour = behaviour;
    this.binding = binding;
    this.method = method;
    this.effort = effort;
    this.fabric = new Fabric(buildNetwork(binding.datapath, binding.ownPorts), method !== 'dcs');
  }

  /** Nothing, if the variant comes to the same as one that has failed. */
  attempt(variant: Variant): Schedule | Refusal | undefined {
    const { fabric, method } = this;
    const program = prepare(this.behaviour, fabric, variant);
    const arrays = placeArrays(program, fabric.network, !variant.loose, variant.packed === true);
    const signature = (): string => {
      const widest = Math.max(0, ...fabric.network.banks.map(({ width }) => width));
      const loosened =
        variant.loose === true && [...program.variables, ...program.memories].some(({ width }) => width < widest);
      return `${loosened} ${[...arrays].map(([name, { bank, base }]) => [name, bank.part, base])} ${printProgram(program)}`;
    };
    if (this.refused.size > 0 && this.refused.has(signature())) return undefined;
    const refuse = (obstacle: Obstacle): Refusal => {
      this.refused.add(signature());
      return { kind: 'refusal', obstacle, variant, fabric, steps: this.steps };
    };
    const memory = program.memories.find(({ name }) => !arrays.has(name));
    if (memory) return refuse({ kind: 'array', memory });
    const latches = this.latchesOf(program);
    const workload = workloadOf(program, latches.has(DONE));
    const planner = new Planner(fabric, arrays, method === 'dcs' ? planDirectly : planFreely);
    const placement = place(workload, fabric, planner, { arrays, extended: !variant.loose, latches }, this.effort);
    this.steps += planner.spent.steps;
    return placement.kind === 'placed'
      ? this.finished(workload, placement.layout, placement.plans, variant)
      : refuse(placement);
  }

  /** Where an output lapses too early, tries to keep it in a variable and show it again. */
  steadied(plain: Schedule): Schedule {
    const matters = ({ holds }: Schedule): string[] => {
      const lapses = holds.lapses.filter(({ by }) => by === 'flag' || !hasHandshake(this.behaviour));
      return [...new Set(lapses.map(({ showing }) => showing.port))];
    };
    const ports = matters(plain).filter((name) =>
      this.binding.ports.some((port) => port.name === name && port.width > 1),
    );
    if (ports.length === 0) return plain;
    for (const atWaits of hasHandshake(this.behaviour) ? [false] : [true, false]) {
      const result = this.attempt({ ...plain.variant, repeated: { ports, atWaits } });
      if (result?.kind === 'schedule' && result.holds.lapses.length < plain.holds.lapses.length) return result;
    }
    return plain;
  }

  private latchesOf(program: Program): Map<string, Bank> {
    const isFree = (bank: Bank): boolean =>
      !program.variables.some((variable) => isNamedLike(program, variable, bank.part));
    return new Map(
      this.binding.ports.flatMap(({ name }) => {
        const bank = latchOf(this.fabric.network, name);
        return bank && isFree(bank) && (program.style === 'process' || name === DONE) ? [[name, bank]] : [];
      }),
    );
  }

  private finished(workload: Workload, layout: Layout, plans: BlockPlan[], variant: Variant): Schedule {
    const { behaviour, fabric } = this;
    const { network } = fabric;
    const { ports, ownPorts } = this.binding;
    const machine =
      this.method === 'dcs' ? dcsMachine(workload, plans, network) : compactMachine(workload, plans, layout, network);
    const { steering } = machine;
    const first = hasHandshake(behaviour) ? rememberStart(machine.first, network) : machine.first;
    // A function's result matters only in the cycle of `done`.
    const held = ports.filter(
      ({ name, direction }) => direction === 'out' && (behaviour.style === 'process' || name === DONE),
    );
    const holds = holdOutputs(first, steering, held, ownPorts);
    const table = {
      states: statesOf(first, holds),
      ownPorts,
      early: [...steering.early],
      steered: [...steering.steered],
      resting: holds.resting,
      initial: initialWords(workload, layout),
    };
    return { kind: 'schedule', table, first, holds, variant, workload, layout, plans, fabric, steps: this.steps };
  }
}
