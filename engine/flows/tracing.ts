// Takes a stored result and the inputs of some runs; simulates the HDL that the user was given, read back from its text.
// The flow says which signals to watch, and what to call them.
import { allOnes } from '../base/bits.ts';
import { fail, present, type SourceFile } from '../base/diagnostics.ts';
import type { Port, Program } from '../ir/program.ts';
import type { Design } from '../rtl/design.ts';
import { readHdl } from '../rtl/hdl.ts';
import type { Net } from '../rtl/sim/flatten.ts';
import { type Harness, parseVectors, showValue } from '../verify/index.ts';
import { inputsFor, observe } from '../verify/observe.ts';
import { externalsOf, hardwarePorts, nameInDesign, valuesFor } from '../verify/ports.ts';
import { Recorder } from '../verify/recorder.ts';
import { BEHAVIOUR_FILE, HARNESS_FILE, readStored } from '../verify/stored.ts';
import type { CheckSummary } from '../verify/summary.ts';
import { readTypedRun } from '../verify/typed.ts';
import type { FlowInputs, FlowResult } from './flow.ts';
import type { Trace, TraceRequest, TraceSignal } from './trace.ts';
import { TRANSFERS_FILE, type Transfers } from './transfers.ts';

const MOST_SAMPLES = 100;
const SMALL_VALUES = [6n, 4n, 3n, 5n, 2n, 7n];

/** As for the simulator's `peek`. */
export type Path = string[];

export interface Simulated {
  program: Program;
  harness: Harness;
  design: Design;
  transfers: Transfers;
}

export interface Watching {
  /** With every port. */
  signals: TraceSignal[];
  /** Gives what is known only at the end. */
  finish(): Pick<Trace, 'steps' | 'signals' | 'notes'>;
}

export const fileOf = ({ files }: FlowResult, wanted: string): SourceFile =>
  present(
    files.find(({ path }) => path === wanted),
    wanted,
  );

export function traceResult(
  result: FlowResult,
  inputs: FlowInputs,
  request: TraceRequest,
  watch: (recorder: Recorder, simulated: Simulated) => Watching,
): Trace {
  const { program, harness } = readStored(fileOf(result, BEHAVIOUR_FILE), fileOf(result, HARNESS_FILE));
  const [external] = externalsOf(program);
  if (external)
    fail(
      external.position,
      `${external.name} is an array, and only numbers can be typed here; run the test bench in tb/`,
    );
  const { protocol } = (result.report as { verification: CheckSummary }).verification;
  const typed = inputsFor(program, protocol);
  const given = request.runs.map((texts, run) => readTypedRun(texts, typed, run));
  const asked = {
    protocol,
    inputs: typed.map(({ name, width, signed }) => ({ name, width, signed })),
    samples: samplesOf(program, typed, inputs.vectors),
  };
  if (given.length === 0) return { ...asked, cycles: 0, cutShort: false, notes: [], signals: [], steps: [], runs: [] };
  const rtl = result.files.filter(({ path }) => path.startsWith('rtl/'));
  const design = readHdl(rtl, harness.top);
  const recorder = new Recorder(program, design, harness);
  const transfers = JSON.parse(fileOf(result, TRANSFERS_FILE).text);
  const { signals, finish } = watch(recorder, { program, harness, design, transfers });
  const ports = new Map(signals.filter(({ group }) => group === 'port').map(({ name, changes }) => [name, changes]));
  const { runs, cutShort, fault } = observe(recorder, { program, harness, protocol, ports }, given);
  const { cycles } = recorder;
  const last = finish();
  const notes = [
    ...(cutShort ? [`The simulation was stopped at its limit, after ${cycles.toLocaleString('en')} cycles.`] : []),
    ...(fault ? [`After the reset, ${fault}.`] : []),
    ...last.notes,
  ];
  return { ...asked, cycles, cutShort, notes, signals: [...signals, ...last.signals], steps: last.steps, runs };
}

function samplesOf(program: Program, ports: Port[], vectors?: SourceFile): Trace['samples'] {
  const small = valuesFor(ports, (port) => {
    const most = allOnes(port.signed ? port.width - 1 : port.width);
    const value = SMALL_VALUES[ports.indexOf(port) % SMALL_VALUES.length];
    return value < most ? value : most;
  });
  const rows = vectors ? parseVectors(vectors, program).map(({ inputs }) => inputs) : [small];
  return rows
    .slice(0, MOST_SAMPLES)
    .map((row) => Object.fromEntries(ports.map((port) => [port.name, showValue(port, row[port.name])])));
}

/** Gives the paths of the behaviour's ports, and the way to watch signals by their paths. */
export function signalWatcher(
  recorder: Recorder,
  { program, harness }: Simulated,
): { ports: Map<string, Path>; watch(group: TraceSignal['group'], paths: Map<string, Path>): TraceSignal[] } {
  const nets = new Map(recorder.simulator.signals.map(({ path, net }) => [path.join('.'), net]));
  const ports = hardwarePorts(program);
  const outer = new Map(ports.map(({ name }) => [name, [nameInDesign(harness, name)]]));
  const netAt = (path: Path): Net => present(nets.get(path.join('.')), `the signal ${path.join('.')}`);
  // A datapath knows no signs, so only what is wired straight to a signed port has one.
  const signed = new Set(ports.filter((port) => port.signed).map(({ name }) => netAt([nameInDesign(harness, name)])));
  const watch = (group: TraceSignal['group'], paths: Map<string, Path>): TraceSignal[] =>
    [...paths].map(([name, path]) => {
      const net = netAt(path);
      return { name, group, width: net.width, signed: signed.has(net), changes: recorder.watch(net) };
    });
  return { ports: outer, watch };
}
