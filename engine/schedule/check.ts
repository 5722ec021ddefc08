// Checks a schedule against the problem as it was posed. It shares no code with the methods that make schedules.
import type { Problem } from './problem.ts';

export interface BoundSchedule {
  latency: number;
  starts: number[];
  /** For each operation, which unit of its class runs it, counted from 0. */
  units: number[];
}

/** The first thing that is wrong with the schedule, if anything is. */
export function faultIn({ classes, operations }: Problem, schedule: BoundSchedule): string | undefined {
  const { latency, starts, units } = schedule;
  if (starts.length !== operations.length || units.length !== operations.length) return 'an operation is left out';
  const ends = operations.map(({ unitClass }, at) => starts[at] + classes[unitClass].cycles);
  const freeFrom = new Map<string, number>();
  for (const at of [...operations.keys()].sort((a, b) => starts[a] - starts[b])) {
    const { unitClass, predecessors } = operations[at];
    if (!Number.isInteger(starts[at]) || starts[at] < 0) return `operation ${at} has no start`;
    const late = predecessors.find((before) => ends[before] > starts[at]);
    if (late !== undefined) return `operation ${at} starts before operation ${late} ends`;
    if (!Number.isInteger(units[at]) || units[at] < 0 || units[at] >= classes[unitClass].units)
      return `operation ${at} is on a unit that does not exist`;
    const unit = `${unitClass} ${units[at]}`;
    if ((freeFrom.get(unit) ?? 0) > starts[at]) return `operation ${at} is on a unit that is busy`;
    freeFrom.set(unit, ends[at]);
  }
  const taken = ends.reduce((a, b) => Math.max(a, b), 0);
  return taken === latency ? undefined : `the schedule takes ${taken} cycles, not ${latency}`;
}
