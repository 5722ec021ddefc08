// Says what to watch in the simulation of a generated design, under the names that its schematic has.
import { type Generated, SCHEMATIC_FILE } from '../../../draw/generated.ts';
import type { Recorder } from '../../../verify/recorder.ts';
import type { FlowInputs, FlowResult } from '../../flow.ts';
import type { Trace, TraceRequest } from '../../trace.ts';
import { fileOf, signalWatcher, traceResult } from '../../tracing.ts';
import type { Transfers } from '../../transfers.ts';
import type { HlsReport } from '../report.ts';

/** Of registers, and of units. */
const MOST_WATCHED = 200;

/** A cycle's row is the one that leads to the next cycle's state, if only one does. Gives a function for the end. */
function watchSteps(recorder: Recorder, register: string, { states }: Transfers): () => Trace['steps'] {
  const read = recorder.simulator.probe([register]);
  const codes: number[] = [];
  recorder.eachCycle(() => codes.push(Number(read())));
  return () => {
    const following = [...codes.slice(1), Number(read())];
    return codes.map((code, cycle) => {
      const { name, rows } = states[code];
      const [row, ...others] = [...rows.keys()].filter((each) => rows[each].next === states[following[cycle]].name);
      if (row === undefined) throw new Error(`the controller left its table in cycle ${cycle}`);
      return others.length === 0 ? { state: name, row } : { state: name };
    });
  };
}

export function traceGenerated(result: FlowResult, inputs: FlowInputs, request: TraceRequest): Trace {
  return traceResult(result, inputs, request, (recorder, simulated) => {
    const { name: top, parts, stateSignal }: Generated = JSON.parse(fileOf(result, SCHEMATIC_FILE).text);
    const renames = (result.report as HlsReport).renamed.filter(
      ({ module, kind }) => module === top && kind !== 'module',
    );
    const legal = new Map(renames.map(({ from, to }) => [from, to]));
    const { ports, watch } = signalWatcher(recorder, simulated);
    const pathsOf = (kind: string, pin: string): Map<string, string[]> => {
      const own = parts.filter((part) => part.kind === kind && part.signal).slice(0, MOST_WATCHED);
      return new Map(own.map(({ name, signal = name }) => [name + pin, [legal.get(signal) ?? signal]]));
    };
    const signals = [
      ...watch('port', ports),
      ...watch('storage', pathsOf('register', '')),
      ...watch('pin', pathsOf('register', '.q')),
      ...watch('pin', pathsOf('unit', '.y')),
    ];
    const isCut = ['register', 'unit'].some((kind) => parts.filter((part) => part.kind === kind).length > MOST_WATCHED);
    const notes = isCut ? [`Only the first ${MOST_WATCHED} registers and units are shown.`] : [];
    const steps = watchSteps(recorder, legal.get(stateSignal) ?? stateSignal, simulated.transfers);
    return { signals, finish: () => ({ steps: steps(), signals: [], notes }) };
  });
}
