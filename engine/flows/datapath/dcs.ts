// Miyazaki's datapath-constrained scheduling, the `dcs` baseline. States are split at forks and joins. Each operation
// runs on one unit, from registers to a register, in one cycle. Within a block, the operations that are ready have all
// their paths searched, and the first largest set that shares the datapath without conflict makes the next state.
import { present } from '../../base/diagnostics.ts';
import { assemble, type Packer } from './machine/assemble.ts';
import { arrivalsAt, type Steering, type Step, steeringOf, stepsFrom } from './machine/machine.ts';
import { mergeCycles } from './machine/merge.ts';
import { type Action, openingsOf } from './plan/actions.ts';
import { agendaOf } from './plan/agenda.ts';
import type { BlockPlan, Verdict } from './plan/block.ts';
import { commit, type Progress } from './plan/mover.ts';
import type { TaskPlanner } from './plan/planner.ts';
import type { Workload } from './plan/tasks.ts';
import { agree, cannotPass, type Footprint, mustFollow, type Transfer } from './plan/transfer.ts';
import type { Network } from './route/network.ts';
import { RouteSearch } from './route/search.ts';
import { holds } from './values/words.ts';

/** Each operation's paths; a plan's `transfers` has the first of each. */
const pathsOf = new WeakMap<Transfer, Transfer[]>();

const MAX_PATHS = 16;
const STEPS_PER_OPERATION = 2000;
/** The search for the largest set looks at this many ready operations, and takes this many steps. */
const MAX_READY = 24;
const MAX_COMBINATIONS = 4000;

/** Every way to do the actions in one cycle, with the operands where they are now and one operator for each action. */
function searchPaths(progress: Progress, actions: Action[], spent: { steps: number }): Progress[] {
  const { contents } = progress;
  const effort = { left: STEPS_PER_OPERATION };
  const search = new RouteSearch(contents, openingsOf(contents, actions), () => Infinity, effort);
  const cells = actions.map((action) =>
    action.kind === 'fill' ? { id: present(action.cell, 'a home'), bank: action.bank } : undefined,
  );
  const paths: Progress[] = [];
  for (let route = search.next(); route && paths.length < MAX_PATHS; route = search.next()) {
    const units = route.visits
      .filter(({ node }) => node.kind === 'operator')
      .map(({ node, owner }) => ({ part: node.part, owner }));
    const chained = units.some((unit) => units.some(({ part, owner }) => owner === unit.owner && part !== unit.part));
    if (!chained) paths.push(commit(progress, actions, route, cells));
  }
  spent.steps += STEPS_PER_OPERATION - effort.left;
  return paths;
}

export const planDirectly: TaskPlanner = (task, layout, derive, spent) => {
  const { contents, work, finals, shows } = agendaOf(task, layout, derive('strict'), false);
  const { exit } = task;
  const plan: BlockPlan = { kind: 'plan', transfers: [], cycles: 0 };
  let progress: Progress = { contents };
  const run = (actions: Action[]): boolean => {
    const paths = searchPaths(progress, actions, spent);
    const transfers = paths.map(({ timeline }) => present(timeline, 'a path').transfer);
    if (paths.length === 0) return false;
    [progress] = paths;
    pathsOf.set(transfers[0], transfers);
    plan.transfers.push(transfers[0]);
    plan.cycles++;
    return true;
  };
  const isDone = (action: Action): boolean => {
    const holding = action.kind === 'fill' ? progress.contents.at(present(action.cell, 'a home')) : undefined;
    return holding !== undefined && action.kind === 'fill' && holds(holding.pattern, action.pattern);
  };
  const failed = (actions: Action[]): ReturnType<TaskPlanner> => ({
    kind: 'failure',
    task,
    actions,
    contents: progress.contents,
  });
  for (const action of work) if (!isDone(action) && !run([action])) return failed([action]);
  const lost = finals.find((final) => !isDone(final));
  if (lost) return failed([lost]);
  if (shows.length > 0 && !run(shows)) return failed(shows);
  if (exit.kind !== 'branch') return plan;
  const test: Action = { kind: 'test', probes: exit.decisions[0].tests[0], position: exit.position };
  if (!run([test])) return failed([test]);
  const inverted = present(progress.starts?.[0].test, 'a test').inverted;
  return {
    ...plan,
    verdict: { tests: [{ transfer: plan.transfers[plan.transfers.length - 1], inverted }], inverted: false },
  };
};

interface Operation extends Footprint {
  paths: Transfer[];
}

function operationOf(transfer: Transfer): Operation {
  const paths = present(pathsOf.get(transfer), 'the paths of an operation');
  return { ...transfer, reads: paths.flatMap(({ reads }) => reads), paths };
}

/** The first largest set of the operations, each with one of its paths, that can share a state. */
function largestSet(operations: Operation[]): Map<Operation, Transfer> {
  let best = new Map<Operation, Transfer>();
  let steps = 0;
  const extend = (index: number, chosen: Map<Operation, Transfer>): void => {
    if (chosen.size > best.size) best = chosen;
    if (chosen.size + operations.length - index <= best.size || steps++ > MAX_COMBINATIONS) return;
    const operation = operations[index];
    const waits = (earlier: Operation): boolean =>
      mustFollow(operation, earlier) || (cannotPass(operation, earlier) && !chosen.has(earlier));
    const paths = operations.slice(0, index).some(waits) ? [] : operation.paths;
    for (const path of paths) {
      if ([...chosen.values()].every(({ settings }) => agree(settings, path.settings)))
        extend(index + 1, new Map(chosen).set(operation, path));
    }
    extend(index + 1, chosen);
  };
  extend(0, new Map());
  return best;
}

const schedule: Packer = (plans) => {
  const verdict: Verdict | undefined = plans.at(-1)?.verdict;
  const queue = plans
    .flatMap(({ transfers }) => transfers.filter(({ status }) => !status))
    .map(operationOf)
    .reverse();
  const cycles: Transfer[][] = [];
  for (let left: Operation[] = []; left.length > 0 || queue.length > 0; ) {
    left.push(...queue.splice(Math.max(0, queue.length - (MAX_READY - left.length))).reverse());
    const chosen = largestSet(left);
    cycles.push([...chosen.values()]);
    left = left.filter((operation) => !chosen.has(operation));
  }
  // A fork begins a state.
  return { cycles: verdict ? [...cycles, verdict.tests.map(({ transfer }) => transfer)] : cycles, verdict };
};

export function dcsMachine(
  workload: Workload,
  plans: BlockPlan[],
  network: Network,
): { first: Step; steering: Steering } {
  const plain = assemble(workload, plans, schedule);
  const steering = steeringOf(network, plain);
  const arrivals = arrivalsAt(stepsFrom(plain));
  // A fork's state also holds the first cycle of each arm, up to the next fork or join.
  const first = mergeCycles(plain, steering, (step, { when, transfers, next }) => {
    const onlyTests = transfers.every(({ status }) => status);
    if (step.waits && when.length === 0) return true;
    return when.length > 0 && (onlyTests || step.waits) && next.arms.length === 1 && arrivals.get(next)?.length === 1;
  });
  return { first, steering };
}
