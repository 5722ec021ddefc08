// Modulo scheduling. Takes the region of a whole loop body, and finds the least interval between iterations at which
// units suffice and every dependence from one iteration to a later one holds, through cells and through memory.
// An iteration starts only once it is known to be wanted, so nothing has to be undone when the loop ends.
import { present } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import { Aliases, type Steps } from '../graph/alias.ts';
import { type Access, type Cell, type Exit, isAccess, type Node, type Region } from '../graph/node.ts';
import { exitCycleOf, Problem, type Scheduled, slotOf } from './region.ts';
import type { Pool, Target } from './target.ts';

/** What rules out a shorter interval. */
export type Obstacle =
  | { kind: 'units'; pool: Pool }
  | { kind: 'recurrence'; cell: Cell; node: Node }
  | { kind: 'memory'; from: Access; to: Access; distance: number }
  | { kind: 'exit test' };

/** `to`, that many iterations on, must start at least `cycles` after `from`. */
interface Carried {
  from: Node;
  to: Node;
  distance: number;
  cycles: number;
  obstacle: Obstacle;
}

/** Accesses that do not meet within this many iterations are taken to meet in the next. */
const FARTHEST = 12;
/** How often a schedule is mended before its interval is given up. */
const MOST_ROUNDS = 8;

export const repeatOf = ({ exits }: Region): Exit | undefined => exits.find(({ kind }) => kind === 'repeat');

function stepsIn({ nodes }: Region, repeat: Exit, aliases: Aliases): Steps {
  const steps = new Map<Node, ReturnType<Steps>>();
  const still = { step: 0n, bits: Number.POSITIVE_INFINITY };
  for (const node of nodes) {
    const next = node.kind === 'cell' ? repeat.assignments.get(node.cell) : undefined;
    if (next) steps.set(node, aliases.stepBetween(node, next));
    else if (node.kind !== 'load' && node.inputs.every((input) => steps.get(input) === still)) steps.set(node, still);
  }
  return (node) => steps.get(node);
}

function throughMemory(region: Region, repeat: Exit): Carried[] {
  const aliases = new Aliases();
  const steps = stepsIn(region, repeat, aliases);
  const byMemory = new Map<string, Access[]>();
  for (const node of region.nodes) if (isAccess(node)) append(byMemory, node.memory.name, node);
  const carried: Carried[] = [];
  for (const accesses of byMemory.values()) {
    for (const from of accesses) {
      for (const to of accesses) {
        if (from === to || (from.kind === 'load' && to.kind === 'load')) continue;
        let distance = 1;
        while (distance <= FARTHEST && !aliases.canMeet(from.inputs[0], to.inputs[0], distance, steps)) distance++;
        const obstacle = { kind: 'memory', from, to, distance } as const;
        carried.push({ from, to, distance, cycles: from.kind === 'store' ? 1 : 0, obstacle });
      }
    }
  }
  return carried;
}

function throughCells({ nodes }: Region, repeat: Exit, target: Target): Carried[] {
  return nodes.flatMap((to) => {
    const from = to.kind === 'cell' ? repeat.assignments.get(to.cell) : undefined;
    if (!from || to.kind !== 'cell') return [];
    const obstacle = { kind: 'recurrence', cell: to.cell, node: from } as const;
    return [{ from, to, distance: 1, cycles: 1 + target.timingOf(from).latency, obstacle }];
  });
}

/** Delays whatever comes too early for the iteration before it, until nothing does. */
function tryInterval(problem: Problem, repeat: Exit, carried: Carried[], interval: number): Scheduled | Obstacle {
  const { tasks, region, target } = problem;
  for (const task of tasks) task.firstCycle = 0;
  const delay = (item: Node | Exit, cycle: number): void => {
    const task = tasks[problem.indexOf(item)];
    task.firstCycle = Math.max(task.firstCycle ?? 0, cycle);
  };
  let obstacle: Obstacle | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const solved = problem.solve(interval);
    if ('id' in solved) return { kind: 'units', pool: present(target.poolOf(solved), 'a pool') };
    if (slotOf(solved, repeat.condition).resultCycle >= interval) return obstacle ?? { kind: 'exit test' };
    let worst = 0;
    for (const { from, to, distance, cycles, obstacle: own } of carried) {
      const first = slotOf(solved, from).cycle + cycles - distance * interval;
      const short = first - slotOf(solved, to).cycle;
      if (short > 0) delay(to, first);
      if (short > worst) [worst, obstacle] = [short, own];
    }
    if (worst > 0) continue;
    // The iteration before the last must be done when the loop is left.
    const drained = exitCycleOf(solved, repeat) - interval;
    for (const exit of region.exits) solved.exitCycles.set(exit, Math.max(drained, exitCycleOf(solved, exit)));
    return solved;
  }
  return present(obstacle, 'what broke the schedule');
}

export interface Pipelined {
  /** Absent if no interval up to the longest works. */
  scheduled?: Scheduled;
  /** Absent if the shortest interval that was asked for works. */
  obstacle?: Obstacle;
}

export function pipeline(region: Region, target: Target, shortest: number, longest: number): Pipelined {
  const repeat = present(repeatOf(region), 'the exit that repeats a loop');
  const problem = new Problem(region, target);
  const carried = [...throughCells(region, repeat, target), ...throughMemory(region, repeat)];
  let obstacle: Obstacle | undefined;
  // Long intervals are tried in growing steps, which bounds the work and loses at most an eighth.
  for (let interval = shortest; interval <= longest; interval += 1 + (interval >> 4)) {
    const outcome = tryInterval(problem, repeat, carried, interval);
    if ('slots' in outcome) return { scheduled: outcome, obstacle };
    obstacle = outcome;
  }
  return { obstacle };
}
