// The methods of scheduling under limited units, behind one call. Every schedule that it gives has been checked, and
// comes with a latency that no schedule can beat.
import { Heap } from '../base/heap.ts';
import { raiseBound, simpleBound } from './bounds.ts';
import { Calendar } from './calendar.ts';
import { type BoundSchedule, faultIn } from './check.ts';
import { ExactSearch, MAX_EXACT_OPERATIONS } from './exact.ts';
import { forceSchedule } from './force.ts';
import { listSchedule } from './list.ts';
import { LocalSearch } from './local.ts';
import { latencyOf, mirrored, type Network, networkOf, type Problem, reversed, type Starts } from './problem.ts';

export const METHODS = ['default', 'list', 'force'] as const;
export type Method = (typeof METHODS)[number];

export interface Solution extends BoundSchedule {
  /** The latency is proved to be the least exactly when it equals this. */
  lowerBound: number;
  /** What each method that ran came to. */
  latencies: Partial<Record<Method, number>>;
}

/** The default gives up on a proof after about so many steps in all. */
const STEPS = 1_000_000_000;
/** The default leaves out the force-directed method if even its quick form would take more steps than this. */
const MAX_FORCE_STEPS = 300_000_000;
const FIRST_ROUND_STEPS = 200_000;

export function solve(problem: Problem, method: Method, onProgress?: (fraction: number) => void): Solution {
  const network = networkOf(problem);
  let best = byList(network);
  const list = latencyOf(network, best);
  const latencies: Solution['latencies'] = method === 'force' ? {} : { list };
  if (method === 'force' || (method === 'default' && 6 * network.weight * list <= MAX_FORCE_STEPS)) {
    const forced = forceSchedule(network, { left: 0.2 * STEPS });
    latencies.force = latencyOf(network, forced);
    if (method === 'force' || latencies.force < list) best = forced;
  }
  let lowerBound = raiseBound(network, simpleBound(network), latencyOf(network, best), { left: 0.05 * STEPS });
  if (method === 'default') {
    ({ best, lowerBound } = improve(network, best, lowerBound, 0.75 * STEPS, onProgress));
    latencies.default = latencyOf(network, best);
  }
  const schedule = { latency: latencyOf(network, best), starts: [...best], units: bind(network, best) };
  const fault = faultIn(problem, schedule) ?? (lowerBound > schedule.latency ? 'it beats the lower bound' : undefined);
  if (fault) throw new Error(`the ${method} method gave a wrong schedule: ${fault}`);
  return { ...schedule, lowerBound, latencies };
}

/** The list scheduler of full synthesis, with nothing chained: its period is 1, so a wait is a number of cycles. */
function byList({ size, order, classes, classOf, cycles, predecessors }: Network): Starts {
  const places = new Int32Array(size);
  for (const [place, operation] of order.entries()) places[operation] = place;
  const tasks = Array.from(order, (operation) => ({
    delay: 0,
    latency: cycles[operation],
    inputs: predecessors[operation].map((before) => places[before]),
  }));
  const calendars = classes.map(({ units, cycles }) => new Calendar(units, cycles, 0));
  const claim = (task: number, cycle: number): number => calendars[classOf[order[task]]].book(cycle) - cycle;
  const { starts } = listSchedule(tasks, { period: 1, claim });
  return places.map((place) => starts[place]);
}

/**
 * Local search takes turns with exact searches for one cycle less, one forward in time and one backward. The turns
 * grow, so that an easy problem ends early whichever of the three suits it.
 */
function improve(
  network: Network,
  starts: Starts,
  lowerBound: number,
  steps: number,
  onProgress?: (fraction: number) => void,
): { best: Starts; lowerBound: number } {
  const local = new LocalSearch(network, starts);
  const directions = network.size <= MAX_EXACT_OPERATIONS ? [network, reversed(network)] : [];
  const searches: (ExactSearch | undefined)[] = [];
  for (let spent = 0; spent < steps && local.latency > lowerBound; ) {
    onProgress?.(spent / steps);
    const turn = Math.min(Math.max(FIRST_ROUND_STEPS, spent / 8), (steps - spent) / 4 + FIRST_ROUND_STEPS);
    spent += Math.max(local.run(2 * turn, lowerBound), 2 * turn);
    for (const [at, direction] of directions.entries()) {
      if (local.latency === lowerBound) break;
      const deadline = local.latency - 1;
      const search = searches[at]?.deadline === deadline ? searches[at] : new ExactSearch(direction, deadline);
      searches[at] = search;
      const outcome = search.run(turn);
      spent += turn;
      if (outcome === 'impossible') return { best: local.best, lowerBound: local.latency };
      if (outcome !== 'undecided') local.offer(at === 0 ? outcome : mirrored(direction, outcome));
    }
  }
  return { best: local.best, lowerBound };
}

/** Gives each operation the idle unit with the lowest number, which uses the fewest units that the starts allow. */
function bind({ size, classes }: Network, starts: Starts): number[] {
  const units = new Array<number>(size).fill(0);
  for (const { members, cycles } of classes) {
    const inOrder = members.toSorted((a, b) => starts[a] - starts[b]);
    const idle = new Heap<number>();
    let [ended, used] = [0, 0];
    for (const operation of inOrder) {
      for (; starts[inOrder[ended]] + cycles <= starts[operation]; ended++)
        idle.push(units[inOrder[ended]], units[inOrder[ended]]);
      units[operation] = idle.pop() ?? used++;
    }
  }
  return units;
}
