// A state table in; its RTL out, minimized if that is asked for, and checked by code that did not make it.
import * as z from 'zod/mini';
import { toBinary } from '../../base/bits.ts';
import { type Diagnostic, fail, InputError, type SourceFile, startOf, warning } from '../../base/diagnostics.ts';
import { withinSteps } from '../../fsm/bdd.ts';
import {
  checkMachine,
  type Format,
  printKiss2,
  printMachine,
  readMachine,
  type StateMachine,
} from '../../fsm/index.ts';
import { MANY_STEPS, tableOf } from '../../fsm/table.ts';
import { type OutputFile, writeHdl } from '../../rtl/hdl.ts';
import { estimate } from '../../tech/estimate.ts';
import { type Flow, type FlowResult, reporter } from '../flow.ts';
import { described, HDL_OPTION } from '../options.ts';
import { jsonFile } from '../output.ts';
import type { ReviewInputs } from '../review.ts';
import { testBench } from './bench.ts';
import { checkCovering } from './covers.ts';
import { ENCODINGS, encode } from './encode.ts';
import { buildHardware } from './hardware.ts';
import { minimize } from './minimize.ts';
import { briefly, type FsmReport, summaryOf } from './report.ts';
import { tourRunner } from './simulate.ts';
import { tourOf } from './tour.ts';

const FSM_OPTIONS = z.object({
  minimize: described(z._default(z.boolean(), false), 'Minimize', "Merge states, using the table's don't-cares"),
  encoding: described(z._default(z.enum(ENCODINGS), 'binary'), 'Encoding', 'The codes of the states'),
  hdl: HDL_OPTION,
});

export type FsmOptions = z.infer<typeof FSM_OPTIONS>;
type Progress = ReturnType<typeof reporter>;

/** Simulating one-hot code takes time that grows faster than the square of the states. */
const MOST_ONE_HOT = 1024;

export const fsmFlow: Flow<FsmOptions, FsmReport> = {
  name: 'fsm',
  title: 'RTL for a state machine',
  options: FSM_OPTIONS,
  async run({ sources: [source, extra] }, options, context) {
    const progress = reporter(context);
    progress('reading');
    if (extra) fail(startOf(extra.path), 'this flow takes one state machine; leave only one among the sources');
    const { machine, format, diagnostics } = readSound(source);
    const result =
      withinSteps(() => synthesize(machine, format, options, progress)) ??
      fail(machine.position, 'the conditions are too intricate to build and check; split them over more states');
    const kept: ReviewInputs = { format: 1, sources: [source], summary: result.summary };
    const files = [...result.files, jsonFile('inputs.json', kept)];
    return { ...result, files, diagnostics: [...diagnostics, ...result.diagnostics] };
  },
};

const hasError = (diagnostics: Diagnostic[]): boolean => diagnostics.some(({ severity }) => severity === 'error');

function readSound(source: SourceFile): ReturnType<typeof readMachine> {
  const reading = readMachine(source);
  if (hasError(reading.diagnostics)) throw new InputError(reading.diagnostics);
  const findings = checkMachine(reading.machine, MANY_STEPS);
  const grave = findings.filter(({ kind, severity }) => severity === 'error' || kind === 'unchecked');
  if (grave.length > 0) throw new InputError(briefly(grave.map((finding) => ({ ...finding, severity: 'error' }))));
  return { ...reading, diagnostics: [...reading.diagnostics, ...briefly(findings)] };
}

interface Chosen {
  machine: StateMachine;
  standIns: number[][];
  lowerBound?: number;
}

/** What is proved, and then built, is the minimized machine as it reads back from its text. */
function provedMinimum(original: StateMachine): Chosen {
  const { machine: made, lowerBound } = minimize(original);
  const { machine, diagnostics } = readMachine({ path: 'minimized.fsm', text: printMachine(made) });
  if (hasError(diagnostics) || hasError(checkMachine(machine, MANY_STEPS)))
    throw new Error('the minimized machine is not sound');
  const covering = checkCovering(original, machine);
  if (!covering.covers) throw new Error(`the minimized machine is wrong: ${covering.reason}`);
  return { machine, standIns: covering.standIns, lowerBound };
}

function synthesize(
  original: StateMachine,
  format: Format,
  options: FsmOptions,
  progress: Progress,
): FlowResult<FsmReport> {
  const { hdl, encoding } = options;
  if (options.minimize) progress('minimizing');
  const { machine, standIns, lowerBound }: Chosen = options.minimize
    ? provedMinimum(original)
    : { machine: original, standIns: original.states.map((_, state) => [state]) };
  if (encoding === 'one-hot' && machine.states.length > MOST_ONE_HOT)
    fail(original.position, `one-hot code is for at most ${MOST_ONE_HOT} states; choose binary or gray`);

  progress('building');
  const table = tableOf(machine);
  const codes = encode(machine, encoding);
  const { design, register } = buildHardware(table, codes, format);
  const written = writeHdl(design, hdl);

  progress('checking');
  const run = tourRunner(machine, written);
  const ownTour = tourOf(table);
  const tour = options.minimize ? tourOf(tableOf(original)) : ownTour;
  const difference =
    run(ownTour, { register, codes: codes.values, reset: table.rules.reset }) ??
    (tour === ownTour ? undefined : run(tour));
  if (difference) throw new Error(`the hardware differs from its table: ${difference}`);

  const names = machine.states.map(({ name }) => name);
  const report: FsmReport = {
    flow: 'fsm',
    top: written.top,
    name: machine.name,
    hdl,
    encoding,
    states: names.length,
    originalStates: original.states.length,
    minimized: options.minimize,
    optimal: lowerBound === names.length,
    lowerBound,
    stateMap: Object.fromEntries(
      original.states.map(({ name }, state) => [name, standIns[state].map((at) => names[at])]),
    ),
    codes: Object.fromEntries(names.map((name, state) => [name, toBinary(codes.values[state], codes.width)])),
    estimate: estimate(design),
    checked: { transitions: original.transitions.length, taken: tour.transitions, cycles: tour.cycles.length },
    renamed: written.renames.filter(({ kind }) => kind === 'module' || kind === 'port'),
  };
  const bench = testBench(written, tour, hdl);
  const tables = tableFiles(machine, original);
  const files = [
    ...written.files.map(({ path, text }) => ({ path: `rtl/${path}`, text })),
    { path: `tb/${bench.path}`, text: bench.text },
    ...tables.files,
    jsonFile('report.json', report),
  ];
  return { files, report, diagnostics: tables.diagnostics, summary: summaryOf(report) };
}

/** Codes that came with a KISS2 table are left out, since they are not the hardware's. */
function tableFiles(
  built: StateMachine,
  { position }: StateMachine,
): { files: OutputFile[]; diagnostics: Diagnostic[] } {
  const states = built.states.map((state) => ({ ...state, tags: state.tags.filter(({ key }) => key !== 'code') }));
  const machine = { ...built, states };
  const files = [{ path: 'states.fsm', text: printMachine(machine) }];
  try {
    return { files: [...files, { path: 'states.kiss2', text: printKiss2(machine) }], diagnostics: [] };
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    return { files, diagnostics: [warning(position, `states.kiss2 is left out: ${thrown.diagnostics[0].message}`)] };
  }
}
