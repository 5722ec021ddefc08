// Plans every task of a workload under one layout, remembering plans, since placement asks again and again.
import type { Variable } from '../../../ir/program.ts';
import { type ArrayPlace, Derivations, type Fabric } from '../route/derivations.ts';
import type { Licence } from '../values/recipes.ts';
import { agendaOf, type Layout } from './agenda.ts';
import { type BlockFailure, type BlockPlan, planBlock } from './block.ts';
import type { Task } from './tasks.ts';

export type Outcome = BlockPlan | BlockFailure;

/** How a method plans one task; it adds the steps that it takes to `spent`. */
export type TaskPlanner = (
  task: Task,
  layout: Layout,
  derive: (licence: Licence) => Derivations,
  spent: { steps: number },
) => Outcome;

const BASE_STEPS = 4000;
const STEPS_PER_GOAL = 600;

/**
 * Leaving out assignments that nothing needs allows chaining; doing them all follows what the designer had in mind.
 * The shorter wins. Far-fetched identities come in only when both fail.
 */
export const planFreely: TaskPlanner = (task, layout, derive, spent) => {
  const allowance = BASE_STEPS + STEPS_PER_GOAL * (task.goals.length + task.operations);
  let best: Outcome | undefined;
  for (const licence of ['usual', 'wide'] as const) {
    const [lazy, eager] = [false, true].map((every) => agendaOf(task, layout, derive(licence), every));
    for (const agenda of eager.work.length > lazy.work.length ? [lazy, eager] : [lazy]) {
      const effort = { left: allowance };
      const outcome = planBlock(task, agenda, layout, effort);
      spent.steps += allowance - effort.left;
      if (!best || (outcome.kind === 'plan' && (best.kind === 'failure' || outcome.cycles < best.cycles)))
        best = outcome;
    }
    if (best?.kind === 'plan') break;
  }
  return best as Outcome;
};

export class Planner {
  readonly spent = { steps: 0 };
  private readonly fabric: Fabric;
  private readonly arrays: ReadonlyMap<string, ArrayPlace>;
  private readonly planTask: TaskPlanner;
  private readonly memos = new Map<Task, Memo>();

  constructor(fabric: Fabric, arrays: ReadonlyMap<string, ArrayPlace>, planTask: TaskPlanner) {
    this.fabric = fabric;
    this.arrays = arrays;
    this.planTask = planTask;
  }

  plan(task: Task, layout: Layout): Outcome {
    const memo = this.memoOf(task);
    const key = memo.variables.map((variable) => layout.homes.get(variable)?.id).join();
    const derive = (licence: Licence): Derivations => {
      memo.derivations[licence] ??= new Derivations(task.values, this.fabric, this.arrays, licence);
      return memo.derivations[licence];
    };
    const outcome = memo.outcomes.get(key) ?? this.planTask(task, layout, derive, this.spent);
    memo.outcomes.set(key, outcome);
    return outcome;
  }

  private memoOf(task: Task): Memo {
    const memo = this.memos.get(task) ?? { variables: variablesOf(task), derivations: {}, outcomes: new Map() };
    this.memos.set(task, memo);
    return memo;
  }
}

interface Memo {
  variables: Variable[];
  derivations: Partial<Record<Licence, Derivations>>;
  outcomes: Map<string, Outcome>;
}

export function variablesOf({ before, goals }: Task): Variable[] {
  return [...new Set([...before.keys(), ...goals.flatMap((goal) => (goal.kind === 'set' ? [goal.variable] : []))])];
}
