// Takes a region and gives each node and each exit its cycle. An exit is taken as soon as its own way is done, so short
// ways through a region take few cycles.
import { present } from '../../../base/diagnostics.ts';
import { byUrgency, cycleOf, listSchedule, readyAt, type Task } from '../../../schedule/list.ts';
import { type Exit, type Node, needsOf, type Region } from '../graph/node.ts';
import { type Booking, Bookings } from './bookings.ts';
import type { Target } from './target.ts';

export interface Slot {
  cycle: number;
  /** When in that cycle it begins. */
  time: number;
  /** The cycle in which its result appears. */
  resultCycle: number;
}

export interface Scheduled {
  region: Region;
  slots: Map<Node, Slot>;
  exitCycles: Map<Exit, number>;
  bookings: Booking[];
  /** The cycles of its longest way. */
  length: number;
  /** For a pipelined loop, the cycles from one iteration to the next. */
  interval?: number;
}

export const slotOf = ({ slots }: Scheduled, node: Node): Slot => present(slots.get(node), 'the slot of a node');
export const exitCycleOf = ({ exitCycles }: Scheduled, exit: Exit): number => present(exitCycles.get(exit), 'an exit');
export const stateCountOf = ({ interval, length }: Scheduled): number => interval ?? length;

const awaitedGuard = (node: Node, target: Target): Node[] =>
  node.place.guard && !target.speculates && target.poolOf(node)?.starts ? [node.place.guard] : [];

/** A region as the list scheduler sees it: a task for each node, and then one for each exit. */
export class Problem {
  readonly region: Region;
  readonly target: Target;
  readonly tasks: Task[];
  private readonly indices: Map<Node, number>;
  private readonly order: number[];

  constructor(region: Region, target: Target) {
    this.region = region;
    this.target = target;
    this.indices = new Map(region.nodes.map((node, index) => [node, index]));
    const nodeTasks = region.nodes.map((node) => ({
      ...target.timingOf(node),
      inputs: [...node.inputs, ...awaitedGuard(node, target)].map((input) => this.indexOf(input)),
      after: node.after.flatMap(({ node: earlier, cycles }) =>
        this.indices.has(earlier) ? [{ task: this.indexOf(earlier), cycles }] : [],
      ),
    }));
    this.tasks = [...nodeTasks, ...region.exits.map((exit) => this.exitTask(exit))];
    this.order = byUrgency(this.tasks, target.period, 'each');
  }

  indexOf(item: Node | Exit): number {
    const { nodes, exits } = this.region;
    return 'id' in item ? present(this.indices.get(item), 'a node') : nodes.length + exits.indexOf(item);
  }

  /** With an interval, iterations compete for units, and the result is the node that found none. */
  solve(interval?: number): Scheduled | Node {
    const { region, tasks, order } = this;
    const { period } = this.target;
    const bookings = new Bookings(this.target, interval);
    const { starts, stuck } = listSchedule(tasks, {
      period,
      order,
      patience: interval,
      claim: (task, cycle, time, placed) => {
        const node: Node | undefined = region.nodes[task];
        if (!node) return time;
        const guardTime = this.readyMoment(node.place.guard, placed) - cycle * period;
        return bookings.claim(node, cycle, time, guardTime, period - 1 - tasks[task].delay);
      },
    });
    if (stuck !== undefined) return region.nodes[stuck];
    const slots = new Map(
      region.nodes.map((node, task): [Node, Slot] => {
        const cycle = cycleOf(starts[task], period);
        return [node, { cycle, time: starts[task] % period, resultCycle: cycle + tasks[task].latency }];
      }),
    );
    const exitCycles = new Map(region.exits.map((exit, i) => [exit, cycleOf(starts[region.nodes.length + i], period)]));
    return {
      region,
      slots,
      exitCycles,
      bookings: bookings.all,
      length: Math.max(...exitCycles.values()) + 1,
      interval,
    };
  }

  private readyMoment(node: Node | undefined, starts: readonly number[]): number {
    const task = node && this.indices.get(node);
    if (task === undefined || starts[task] < 0) return Number.POSITIVE_INFINITY;
    return readyAt(this.tasks[task], starts[task], this.target.period);
  }

  /** An output shows its last value before a wait begins. */
  private exitTask(exit: Exit): Task {
    const after = exit.effects.map((effect) => ({
      task: this.indexOf(effect),
      cycles: effect.kind === 'write' && exit.kind === 'wait' ? 1 : 0,
    }));
    return { delay: 0, latency: 0, inputs: needsOf(exit).map((node) => this.indexOf(node)), after };
  }
}

export function scheduleRegion(region: Region, target: Target): Scheduled {
  const solved = new Problem(region, target).solve();
  if ('id' in solved) throw new Error('a node of a region that is not pipelined found no unit');
  return solved;
}
