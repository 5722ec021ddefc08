// List scheduling with chaining. Takes tasks in an order that their dependences allow, and starts each, the most urgent
// first, at the earliest moment at which its inputs are ready, it fits the cycle, and it gets a unit.
// A moment is `cycle * period + time`, in whole numbers. Where nothing chains, the period is 1 and every delay 0.

export interface Task {
  /** The logic that it takes within its first cycle; less than the period. */
  delay: number;
  /** The clock edges before its result, which is then ready as that cycle opens. With 0 it is ready after the delay. */
  latency: number;
  /** Earlier tasks whose results it uses. */
  inputs: number[];
  /** Earlier tasks that must start at least so many cycles before it. */
  after?: { task: number; cycles: number }[];
  firstCycle?: number;
}

/**
 * Books a unit for a task whose inputs are ready at `time` in `cycle`, and gives the time from then on at which it
 * starts; nothing if it cannot start in that cycle. `starts` holds the moments of the tasks placed so far.
 */
export type Claim = (task: number, cycle: number, time: number, starts: readonly number[]) => number | undefined;

export interface ListOptions {
  period: number;
  claim: Claim;
  /** As `byUrgency` gives it, which is the default. */
  order?: number[];
  /** How many cycles a task may wait for a unit. */
  patience?: number;
}

export const cycleOf = (moment: number, period: number): number => Math.floor(moment / period);

export function readyAt({ delay, latency }: Pick<Task, 'delay' | 'latency'>, start: number, period: number): number {
  return latency === 0 ? start + delay : (cycleOf(start, period) + latency) * period;
}

/** The first moment from `moment` on at which the delay fits the cycle. */
export function fitting(moment: number, delay: number, period: number): number {
  return (moment % period) + delay < period ? moment : (cycleOf(moment, period) + 1) * period;
}

function earliestStart(tasks: Task[], task: Task, starts: readonly number[], period: number): number {
  let moment = (task.firstCycle ?? 0) * period;
  for (const input of task.inputs) moment = Math.max(moment, readyAt(tasks[input], starts[input], period));
  for (const { task: earlier, cycles } of task.after ?? []) {
    moment = Math.max(moment, (cycleOf(starts[earlier], period) + cycles) * period);
  }
  return fitting(moment, task.delay, period);
}

/**
 * The tasks by the latest start that delays no end, if units were unlimited. An end is a task on which nothing depends.
 * Ends are due `together`, or `each` as early as it can be, as the ways out of a piece of control flow are.
 */
export function byUrgency(tasks: Task[], period: number, ends: 'together' | 'each' = 'together'): number[] {
  const earliest: number[] = [];
  for (const task of tasks) earliest.push(earliestStart(tasks, task, earliest, period));
  const finish = tasks.reduce((last, task, i) => Math.max(last, readyAt(task, earliest[i], period)), 0);
  const latest = tasks.map(() => Number.POSITIVE_INFINITY);
  const span = ({ delay, latency }: Task): number => (latency === 0 ? delay : latency * period);
  for (let i = tasks.length - 1; i >= 0; i--) {
    if (latest[i] === Number.POSITIVE_INFINITY) latest[i] = ends === 'each' ? earliest[i] : finish - span(tasks[i]);
    for (const input of tasks[i].inputs) latest[input] = Math.min(latest[input], latest[i] - span(tasks[input]));
    for (const { task, cycles } of tasks[i].after ?? []) {
      latest[task] = Math.min(latest[task], latest[i] - cycles * period);
    }
  }
  return tasks.map((_, i) => i).sort((a, b) => latest[a] - latest[b] || a - b);
}

/** Each task's starting moment. `stuck` is a task that ran out of patience, and then the starts are not complete. */
export function listSchedule(tasks: Task[], options: ListOptions): { starts: number[]; stuck?: number } {
  const { period, claim, order = byUrgency(tasks, period), patience = Number.POSITIVE_INFINITY } = options;
  const starts = tasks.map(() => -1);
  for (const task of order) {
    const moment = earliestStart(tasks, tasks[task], starts, period);
    const first = cycleOf(moment, period);
    for (let cycle = first; starts[task] < 0; cycle++) {
      if (cycle - first > patience) return { starts, stuck: task };
      const time = claim(task, cycle, cycle === first ? moment % period : 0, starts);
      if (time !== undefined) starts[task] = cycle * period + time;
    }
  }
  return { starts };
}
