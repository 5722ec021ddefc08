// A schedule as report.json, as a table, and as a few lines for the terminal.
import type { Counts } from '../../base/counts.ts';
import { csvText } from '../../base/csv.ts';
import { counted } from '../../base/wording.ts';
import type { DataFlowGraph } from '../../front/dot/index.ts';
import type { Method, Solution } from '../../schedule/methods.ts';
import { UNIT_CLASSES, type UnitClassName } from './limits.ts';

type Latencies = Record<UnitClassName, number>;

export interface ClassReport {
  nodes: number;
  /** Null if there is no limit. */
  units: number | null;
  used: number;
  latency: number;
}

export interface ScheduleReport {
  flow: 'schedule';
  graph: string;
  method: Method;
  latency: number;
  /** True only when proved. */
  optimal: boolean;
  lowerBound: number;
  /** The latency of each method that ran. */
  methods: Partial<Record<Method, number>>;
  classes: Record<string, ClassReport>;
  start: Record<string, number>;
  unit: Record<string, string>;
}

export interface Row {
  node: string;
  label: string;
  unitClass: UnitClassName;
  /** Within its class. */
  unit: number;
  start: number;
  cycles: number;
}

export const unitName = ({ unitClass, unit }: Pick<Row, 'unitClass' | 'unit'>): string => `${unitClass}${unit}`;

export function rowsOf(graph: DataFlowGraph, classes: UnitClassName[], solution: Solution, latency: Latencies): Row[] {
  return graph.nodes.map(({ name, label = '' }, node) => ({
    node: name,
    label,
    unitClass: classes[node],
    unit: solution.units[node],
    start: solution.starts[node],
    cycles: latency[classes[node]],
  }));
}

export function reportOf(
  graph: string,
  rows: Row[],
  { latency, lowerBound, latencies }: Solution,
  options: { method: Method; units: Counts<UnitClassName>; latency: Latencies },
): ScheduleReport {
  const classReport = (name: UnitClassName): ClassReport => {
    const units = rows.filter((row) => row.unitClass === name).map((row) => row.unit);
    const used = new Set(units).size;
    return { nodes: units.length, units: options.units[name] ?? null, used, latency: options.latency[name] };
  };
  return {
    flow: 'schedule',
    graph,
    method: options.method,
    latency,
    optimal: latency === lowerBound,
    lowerBound,
    methods: latencies,
    classes: Object.fromEntries(UNIT_CLASSES.map((name) => [name, classReport(name)])),
    start: Object.fromEntries(rows.map((row) => [row.node, row.start])),
    unit: Object.fromEntries(rows.map((row) => [row.node, unitName(row)])),
  };
}

export function csvOf(rows: Row[]): string {
  const lines = rows
    .toSorted((a, b) => a.start - b.start)
    .map((row) => [row.node, row.label, unitName(row), `${row.start}`, `${row.cycles}`]);
  return csvText([['node', 'label', 'unit', 'start', 'cycles'], ...lines]);
}

export function headlineOf({ graph, latency, optimal, lowerBound }: ScheduleReport): string {
  const verdict = optimal ? 'proved optimal' : `not proved optimal; at least ${lowerBound} are needed`;
  return `${graph}: ${counted(latency, 'cycle')}, ${verdict}`;
}

export function summaryOf(report: ScheduleReport): string[] {
  const classLines = Object.entries(report.classes).map(([name, { nodes, units, used, latency }]) => [
    name,
    `${counted(nodes, 'node')} of ${counted(latency, 'cycle')}, on ` +
      (units === null ? `${counted(used, 'unit')} (no limit)` : `${used} of ${counted(units, 'unit')}`),
  ]);
  const methods = Object.entries(report.methods).map(([name, latency]) => `${name} ${latency}`);
  const lines = [...classLines, ['methods', methods.join(', ')]];
  return [headlineOf(report), ...lines.map(([label, text]) => `  ${label.padEnd(10)}${text}`)];
}
