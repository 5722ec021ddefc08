// Schedules a behaviour on a datapath. It tries the behaviour as written first, and then variants that stray further,
// until one fits. docs/given-datapath.md describes the steps.
import { present } from '../../base/diagnostics.ts';
import { instructionsOf } from '../../ir/edit.ts';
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
import { type Homeless, type PlacementEffort, place } from './place/homes.ts';
import type { Layout } from './plan/agenda.ts';
import type { BlockFailure, BlockPlan } from './plan/block.ts';
import { Planner, planFreely } from './plan/planner.ts';
import { type Workload, workloadOf } from './plan/tasks.ts';
import { placeArrays } from './prepare/arrays.ts';
import { isNamedLike } from './prepare/names.ts';
import type { Binding } from './prepare/ports.ts';
import { latchOf, prepare, type Variant } from './prepare/prepare.ts';
import { Fabric } from './route/derivations.ts';
import { type Bank, buildNetwork } from './route/network.ts';
import type { StateTable } from './state-table.ts';
import { searchVariants } from './variants.ts';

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

export type Obstacle = BlockFailure | Homeless | { kind: 'array'; memory: Memory };

export interface Refusal {
  kind: 'refusal';
  obstacle: Obstacle;
  /** How much is wrong: the tasks that fail, or far more if something has no place at all. */
  distance: number;
  variant: Variant;
  fabric: Fabric;
  steps: number;
}

/** The paper takes the variables' registers as given, so its method spends little on choosing them. */
const EFFORTS: Record<Method, PlacementEffort> = {
  default: { repair: 100_000, improve: 12_000 },
  dcs: { repair: 8000, improve: 0 },
};

/** No further variant is begun after this many steps. */
const MOST_STEPS = 300_000;

export function schedule(
  behaviour: Program,
  binding: Binding,
  method: Method,
  effort = EFFORTS[method],
): Schedule | Refusal {
  const scheduler = new Scheduler(behaviour, binding, method, effort);
  const results = new Map<Variant, Schedule | Refusal>();
  const chosen = searchVariants(method, (variant) => {
    const result = results.size > 0 && scheduler.steps > MOST_STEPS ? undefined : scheduler.attempt(variant);
    if (result) results.set(variant, result);
    return result && (result.kind === 'schedule' ? 0 : result.distance);
  });
  const result = present(results.get(chosen), "a variant's result");
  return { ...(result.kind === 'schedule' ? scheduler.steadied(result) : result), steps: scheduler.steps };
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

/** Plans the same tasks afresh on a datapath that has gained something, with every variable and array where it was. */
export function reschedule(
  behaviour: Program,
  binding: Binding,
  method: Method,
  earlier: Schedule,
): Schedule | undefined {
  return new Scheduler(behaviour, binding, method, EFFORTS[method]).repeat(earlier);
}

const NO_PLACE = 1000;
/** Preparing an instruction takes about as long as this many steps of search. */
const STEPS_PER_INSTRUCTION = 8;

/** Fewer lapses count most, and then more outputs that are valid at waits. */
const steadiness = ({ holds }: Schedule): number =>
  [...holds.validAt.values()].flat().length - 1000 * holds.lapses.length;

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
    const { fabric } = this;
    const program = prepare(this.behaviour, fabric, variant);
    this.steps += STEPS_PER_INSTRUCTION * instructionsOf(program).length;
    const arrays = placeArrays(program, fabric.network, !variant.loose, variant.packed === true);
    const signature = (): string => {
      const widest = Math.max(0, ...fabric.network.banks.map(({ width }) => width));
      const loosened =
        variant.loose === true && [...program.variables, ...program.memories].some(({ width }) => width < widest);
      return `${loosened} ${[...arrays].map(([name, { bank, base }]) => [name, bank.part, base])} ${printProgram(program)}`;
    };
    if (this.refused.size > 0 && this.refused.has(signature())) return undefined;
    const refuse = (obstacle: Obstacle, distance = NO_PLACE): Refusal => {
      this.refused.add(signature());
      return { kind: 'refusal', obstacle, distance, variant, fabric, steps: this.steps };
    };
    const memory = program.memories.find(({ name }) => !arrays.has(name));
    if (memory) return refuse({ kind: 'array', memory });
    const latches = this.latchesOf(program);
    const workload = workloadOf(program, latches.has(DONE));
    const planner = this.plannerFor(arrays);
    // The variants share the effort, but each gets a little.
    const repair = Math.max(this.effort.repair / 40, (this.effort.repair - this.steps) / 3);
    const placement = place(
      workload,
      fabric,
      planner,
      { arrays, extended: !variant.loose, latches },
      { ...this.effort, repair },
    );
    this.steps += planner.spent.steps;
    if (placement.kind === 'placed') return this.finished(workload, placement.layout, placement.plans, variant);
    if (placement.kind === 'failed') return refuse(placement.failures[0], placement.failures.length);
    // An element with no register is an array with no RAM.
    const array = this.behaviour.memories.find(({ position }) => position === placement.variable.position);
    return refuse(array ? { kind: 'array', memory: array } : placement);
  }

  repeat({ workload, layout, variant }: Schedule): Schedule | undefined {
    const twin = (old: Bank): Bank =>
      present(
        this.fabric.network.banks.find(({ part, kind }) => part === old.part && kind === old.kind),
        old.part,
      );
    const moved: Layout = {
      ...layout,
      homes: new Map(
        [...layout.homes].map(([variable, { id, bank }]) => [
          variable,
          { id: id - bank.first + twin(bank).first, bank: twin(bank) },
        ]),
      ),
      arrays: new Map([...layout.arrays].map(([name, array]) => [name, { ...array, bank: twin(array.bank) }])),
      latches: this.latchesOf(workload.program),
    };
    const planner = this.plannerFor(moved.arrays);
    const plans = workload.tasks.map((task) => planner.plan(task, moved));
    this.steps += planner.spent.steps;
    return plans.every((plan) => plan.kind === 'plan') ? this.finished(workload, moved, plans, variant) : undefined;
  }

  private plannerFor(arrays: Layout['arrays']): Planner {
    return new Planner(this.fabric, arrays, this.method === 'dcs' ? planDirectly : planFreely);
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
      if (result?.kind === 'schedule' && steadiness(result) > steadiness(plain)) return result;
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
    const holds = holdOutputs(first, steering, held, ownPorts, behaviour.style === 'function');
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
