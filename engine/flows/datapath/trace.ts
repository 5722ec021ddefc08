// Says what to watch in the simulation of a given datapath and its controller, under the designer's own names.
import { present } from '../../base/diagnostics.ts';
import { readDatapath } from '../../front/dp/index.ts';
import { type Changes, extend } from '../../verify/changes.ts';
import { nameInDesign } from '../../verify/ports.ts';
import type { Recorder } from '../../verify/recorder.ts';
import type { FlowInputs, FlowResult } from '../flow.ts';
import type { Trace, TraceRequest, TraceSignal } from '../trace.ts';
import { signalWatcher, traceResult } from '../tracing.ts';
import type { DatapathReport } from './report.ts';
import { type Built, type MemoryPlace, type Places, placesOf } from './trace-places.ts';

/** Of each memory. */
const MOST_WORDS = 256;

export function traceDatapath(result: FlowResult, inputs: FlowInputs, request: TraceRequest): Trace {
  return traceResult(result, inputs, request, (recorder, simulated) => {
    const { renamed } = result.report as DatapathReport;
    const drawn = readDatapath(present(inputs.datapath, 'the datapath')).datapath;
    const built: Built = { ...simulated, renamed, drawn };
    const places = placesOf(built);
    const signals = watchSignals(recorder, built, places);
    const steps = watchSteps(recorder, built, places);
    const memories = [...places.memories.values()].map((place) => watchWords(recorder, place));
    return {
      signals,
      finish() {
        const words = memories.map((finish) => finish());
        return {
          steps,
          signals: words.flatMap((each) => each.signals),
          notes: words.flatMap(({ note }) => note ?? []),
        };
      },
    };
  });
}

function watchSignals(recorder: Recorder, built: Built, places: Places): TraceSignal[] {
  const { ports, watch } = signalWatcher(recorder, built);
  const own = new Map([...places.controls].filter(([name]) => !ports.has(name)));
  return [
    ...watch('port', ports),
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
