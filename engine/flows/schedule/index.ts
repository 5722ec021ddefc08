// Scheduling of a bare data-flow graph: a DOT file and the units in, a checked schedule out. It makes no hardware.
import * as z from 'zod/mini';
import { type Diagnostic, fail, startOf, warning } from '../../base/diagnostics.ts';
import { counted } from '../../base/wording.ts';
import { type DataFlowGraph, type GraphNode, readGraph } from '../../front/dot/index.ts';
import { METHODS, solve } from '../../schedule/methods.ts';
import { type Flow, reporter } from '../flow.ts';
import { chartOf } from './chart.ts';
import { MAX_CYCLES, UNIT_CLASSES, type UnitClassName } from './limits.ts';
import { csvOf, reportOf, rowsOf, type ScheduleReport, summaryOf } from './report.ts';

const cycles = z._default(z.int().check(z.minimum(1), z.maximum(MAX_CYCLES)), 1);
const count = z.optional(z.int().check(z.minimum(0)));

const SCHEDULE_OPTIONS = z.object({
  method: z._default(z.enum(METHODS), 'default'),
  /** A class that is left out is unlimited. */
  units: z.prefault(z.strictObject({ mul: count, alu: count }), {}),
  latency: z.prefault(z.strictObject({ mul: cycles, alu: cycles }), {}),
});

export type ScheduleOptions = z.infer<typeof SCHEDULE_OPTIONS>;

/** The cycles of all operations together, which bounds the length of the schedulers' tables. */
const MAX_WORK = 5_000_000;

export const scheduleFlow: Flow<ScheduleOptions, ScheduleReport> = {
  name: 'schedule',
  title: 'A schedule for a data-flow graph',
  options: SCHEDULE_OPTIONS,
  async run({ sources: [source, extra] }, options, context) {
    const progress = reporter(context);
    progress('reading');
    if (extra) fail(startOf(extra.path), 'this flow takes one graph');
    const graph = readGraph(source);
    const classNames = graph.nodes.map(classOf);
    refuseImpossible(graph, classNames, options);

    progress('scheduling');
    const problem = {
      classes: UNIT_CLASSES.map((name) => ({ units: options.units[name] ?? Infinity, cycles: options.latency[name] })),
      operations: graph.nodes.map(({ predecessors }, node) => ({
        unitClass: UNIT_CLASSES.indexOf(classNames[node]),
        predecessors,
      })),
    };
    const solution = solve(problem, options.method, (fraction) => progress('improving', fraction));

    const rows = rowsOf(graph, classNames, solution, options.latency);
    const name = graph.name || source.path.replace(/^.*[\\/]|\.\w+$/g, '');
    const report = reportOf(name, rows, solution, options);
    return {
      files: [
        { path: 'report.json', text: `${JSON.stringify(report, undefined, 2)}\n` },
        { path: 'schedule.csv', text: csvOf(rows) },
        { path: 'schedule.svg', text: chartOf(report, rows) },
      ],
      report,
      diagnostics: doubtsAbout(graph, classNames),
      summary: summaryOf(report),
    };
  },
};

const classOf = ({ name, label = name }: GraphNode): UnitClassName =>
  /^\s*(mul|div)\s*$/i.test(label) ? 'mul' : 'alu';

function refuseImpossible(graph: DataFlowGraph, classNames: UnitClassName[], options: ScheduleOptions): void {
  const stranded = classNames.findIndex((name) => options.units[name] === 0);
  if (stranded >= 0) {
    const [{ name }, unit] = [graph.nodes[stranded], classNames[stranded]];
    fail(graph.placeOf(stranded), `node '${name}' runs on ${unit}, and --units has ${unit}=0; give it at least 1`);
  }
  const work = classNames.reduce((sum, name) => sum + options.latency[name], 0);
  if (work > MAX_WORK)
    fail(graph.placeOf(0), `the nodes take ${work} cycles in all, and the limit is ${MAX_WORK}; split the graph`);
}

/** Whatever is not exactly mul or div goes to an alu, which the user may not have meant. */
function doubtsAbout({ nodes, placeOf }: DataFlowGraph, classNames: UnitClassName[]): Diagnostic[] {
  const doubt = (isDoubtful: (node: GraphNode) => boolean, what: (node: GraphNode) => string): Diagnostic[] => {
    const found = [...nodes.keys()].filter((node) => classNames[node] === 'alu' && isDoubtful(nodes[node]));
    if (found.length === 0) return [];
    const first = nodes[found[0]];
    const others = found.length > 1 ? `, like ${counted(found.length - 1, 'other node')}` : '';
    const message = `node '${first.name}' ${what(first)}, so it runs on an alu${others}`;
    return [warning(placeOf(found[0]), `${message}; only the labels mul and div run on a mul unit`)];
  };
  return [
    ...doubt(
      ({ label }) => label === undefined,
      () => 'has no label',
    ),
    ...doubt(
      ({ label = '' }) => /mul|div|[*/×÷]/i.test(label),
      ({ label }) => `is labelled ${JSON.stringify(label)}`,
    ),
  ];
}
