// Takes a stored result and the inputs of some runs; simulates the HDL that the user was given, read back from its text,
// and gives every cycle of it under the designer's own names.
import { allOnes } from '../../base/bits.ts';
import { present, type SourceFile } from '../../base/diagnostics.ts';
import { readDatapath } from '../../front/dp/index.ts';
import type { PortValues } from '../../ir/interpret.ts';
import type { Port, Program } from '../../ir/program.ts';
import { readHdl } from '../../rtl/hdl.ts';
import type { Net } from '../../rtl/sim/flatten.ts';
import { type Changes, extend } from '../../verify/changes.ts';
import { parseVectors, showValue } from '../../verify/index.ts';
import { inputsFor, observe } from '../../verify/observe.ts';
import { hardwarePorts, nameInDesign, valuesFor } from '../../verify/ports.ts';
import { Recorder } from '../../verify/recorder.ts';
import { BEHAVIOUR_FILE, HARNESS_FILE, readStored } from '../../verify/stored.ts';
import { readTypedRun } from '../../verify/typed.ts';
import type { FlowInputs, FlowResult } from '../flow.ts';
import type { Trace, TraceRequest, TraceSignal } from '../trace.ts';
import type { DatapathReport } from './report.ts';
import { type Built, type MemoryPlace, type Path, type Places, placesOf } from './trace-places.ts';

const MOST_SAMPLES = 100;
const SMALL_VALUES = [6n, 4n, 3n, 5n, 2n, 7n];
/** Of each memory. */
const MOST_WORDS = 256;

type Recording = Omit<Trace, 'protocol' | 'inputs' | 'samples'>;

export function traceDatapath(result: FlowResult, inputs: FlowInputs, request: TraceRequest): Trace {
  const file = (wanted: string): SourceFile =>
    present(
      result.files.find(({ path }) => path === wanted),
      wanted,
    );
  const { program, harness } = readStored(file(BEHAVIOUR_FILE), file(HARNESS_FILE));
  const { renamed, verification } = result.report as DatapathReport;
  const { protocol } = verification;
  const ports = inputsFor(program, protocol);
  const runs = request.runs.map((texts, run) => readTypedRun(texts, ports, run));
  const asked = {
    protocol,
    inputs: ports.map(({ name, width, signed }) => ({ name, width, signed })),
    samples: samplesOf(program, ports, inputs.vectors),
  };
  if (runs.length === 0) return { ...asked, cycles: 0, cutShort: false, notes: [], signals: [], steps: [], runs: [] };
  const rtl = result.files.filter(({ path }) => path.startsWith('rtl/'));
  const built: Built = {
    program,
    harness,
    renamed,
    design: readHdl(rtl, harness.top),
    drawn: readDatapath(present(inputs.datapath, 'the datapath')).datapath,
    transfers: JSON.parse(file('transfers.json').text),
  };
  return { ...asked, ...record(built, protocol, runs) };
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

function record(built: Built, protocol: Trace['protocol'], given: PortValues[]): Recording {
  const { program, design, harness } = built;
  const recorder = new Recorder(program, design, harness);
  const places = placesOf(built);
  const signals = watchSignals(recorder, built, places);
  const steps = watchSteps(recorder, built, places);
  const memories = [...places.memories.values()].map((place) => watchWords(recorder, place));
  const ports = new Map(signals.filter(({ group }) => group === 'port').map(({ name, changes }) => [name, changes]));
  const { runs, cutShort, fault } = observe(recorder, { program, harness, protocol, ports }, given);
  const { cycles } = recorder;
  const words = memories.map((finish) => finish());
  const notes = [
    ...(cutShort ? [`The simulation was stopped at its limit, after ${cycles.toLocaleString('en')} cycles.`] : []),
    ...(fault ? [`After the reset, ${fault}.`] : []),
    ...words.flatMap(({ note }) => note ?? []),
  ];
  return { cycles, cutShort, notes, signals: [...signals, ...words.flatMap((each) => each.signals)], steps, runs };
}

function watchSignals(recorder: Recorder, { program, harness }: Built, places: Places): TraceSignal[] {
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
  const own = new Map([...places.controls].filter(([name]) => !outer.has(name)));
  return [
    ...watch('port', outer),
    ...watch('storage', places.registers),
    ...watch('status', places.statuses),
    ...watch('control', own),
    ...watch('pin', places.pins),
  ];
}

/** Follows the table by the hardware's own conditions, which suits any coding of the states, and checks that it may. */
function watchSteps(recorder: Recorder, { harness, transfers }: Built, { statuses }: Places): Trace['steps'] {
  const { simulator } = recorder;
  const sensor = (name: string): (() => bigint) => simulator.probe(statuses.get(name) ?? [nameInDesign(harness, name)]);
  const states = new Map(
    transfers.states.map(({ name, rows }) => [
      name,
      rows.map(({ when, next }, row) => ({
        tests: Object.entries(when).map(([condition, value]) => ({ read: sensor(condition), value: BigInt(value) })),
        step: { state: name, row },
        next,
      })),
    ]),
  );
  const register = simulator.probe(present(harness.waits, 'the state register').state);
  const seen = new Map<bigint, string>();
  const steps: Trace['steps'] = [];
  let state = transfers.states[0].name;
  recorder.eachCycle((cycle) => {
    const code = register();
    const row = states.get(state)?.find(({ tests }) => tests.every(({ read, value }) => read() === value));
    if (!row || (seen.get(code) ?? state) !== state) throw new Error(`the controller left its table in cycle ${cycle}`);
    seen.set(code, state);
    steps.push(row.step);
    state = row.next;
  });
  return steps;
}

/** Watches a memory's write port. Gives a function for the end: every word of a register file, and a RAM's that changed. */
function watchWords(
  recorder: Recorder,
  { part, instance, memory }: MemoryPlace,
): () => { signals: TraceSignal[]; note?: string } {
  const probe = (port: string): (() => bigint) => recorder.simulator.probe([...instance, port]);
  const [write, data] = [probe('write'), probe('d')];
  const isRam = part.kind === 'ram';
  const addressed = isRam || memory.depth > 1 ? probe(isRam ? 'addr' : 'write_address') : (): bigint => 0n;
  const atPowerUp = (address: number): Changes => ({
    cycles: [0],
    values: [(memory.initial[address] ?? 0n).toString(16)],
  });
  const always = !isRam && memory.depth <= MOST_WORDS ? memory.depth : 0;
  const words = new Map(Array.from({ length: always }, (_, address) => [address, atPowerUp(address)]));
  let note: string | undefined;
  recorder.eachCycle((cycle) => {
    const address = Number(addressed());
    if (write() === 0n || address >= memory.depth) return;
    const changes = words.get(address) ?? atPowerUp(address);
    extend(changes, cycle + 1, data().toString(16));
    if (changes.cycles.length === 1) return;
    if (words.has(address) || words.size < MOST_WORDS) words.set(address, changes);
    else note = `Of ${part.name}, only the first ${MOST_WORDS} words that changed are shown.`;
  });
  return () => ({
    note,
    signals: [...words]
      .sort(([a], [b]) => a - b)
      .map(([address, changes]) => ({
        name: `${part.name}[${address}]`,
        group: 'storage',
        width: memory.width,
        signed: false,
        changes,
      })),
  });
}
