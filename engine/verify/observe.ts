// Takes a recorder and the inputs of some runs; drives the hardware as a check does, and gives its outputs beside the
// behaviour's. Unlike a check, it also runs inputs on which the behaviour has no result, and says that it has none.
import { formatPosition, present } from '../base/diagnostics.ts';
import type { PortValues } from '../ir/interpret.ts';
import type { Port, Program } from '../ir/program.ts';
import { callDriver } from './call.ts';
import { type Changes, valueAt } from './changes.ts';
import { argumentsOf, DONE, inputsOf, showValue, valuesFor } from './ports.ts';
import { type Recorder, RecorderFull } from './recorder.ts';
import { type Expectation, type Failure, Reference } from './reference.ts';
import type { Replayed } from './rig.ts';
import { scriptFor } from './scripts.ts';
import type { Harness, Protocol } from './verification.ts';
import { waitDriver } from './wait.ts';

const MOST_STEPS = 3_000_000;

export interface ObservedRun {
  /** For a call, the `start` cycle and the `done` cycle. */
  first: number;
  last: number;
  /** `unchecked` if the behaviour has no result to compare with; `unfinished` if the recording ended first. */
  verdict: 'agrees' | 'differs' | 'unchecked' | 'unfinished';
  /** How it differs, or why the behaviour has no result. */
  remark?: string;
  /** In decimal, as the hardware gave them and as the behaviour does. */
  outputs: Record<string, string>;
  expected: Record<string, string>;
}

export interface Subject {
  program: Program;
  harness: Harness;
  protocol: Protocol;
  /** The recorded course of each port, by the behaviour's name. */
  ports: Map<string, Changes>;
}

/** With `lack`, the expectation is empty, for that reason. */
type Forecast = Expectation & { lack?: string };

export const inputsFor = (program: Program, protocol: Protocol): Port[] =>
  protocol === 'call' ? argumentsOf(program) : inputsOf(program);

function lackOf(failure: Failure): string {
  if (failure.outcome === 'misfit') return 'the behaviour does not keep to the handshake on these inputs';
  const place = formatPosition(failure.position);
  if (failure.outcome === 'undefined') return `the behaviour is undefined at ${place}: ${failure.message}`;
  if (failure.outcome === 'stuck') return `the behaviour never gets past the wait at ${place}`;
  return `the behaviour is still running after ${MOST_STEPS.toLocaleString('en')} steps, at ${place}`;
}

/** The start-up, then each run. After one without a result, the hardware holds what the behaviour knows nothing of. */
function* forecasts({ program, protocol }: Subject, runs: PortValues[]): Generator<Forecast> {
  const reference = new Reference(program, scriptFor(program, protocol));
  const zeros = valuesFor(inputsFor(program, protocol), () => 0n);
  const startup = reference.attempt(zeros, MOST_STEPS);
  if (startup.outcome === 'finished') yield startup.expectation;
  let lost = false;
  // A start-up that reads its inputs may be defined only for real ones.
  for (const inputs of startup.outcome === 'finished' ? runs : [runs[0], ...runs]) {
    const attempt = lost ? undefined : reference.attempt(inputs, MOST_STEPS);
    if (attempt?.outcome === 'finished') {
      yield attempt.expectation;
      continue;
    }
    lost = true;
    const lack = attempt ? lackOf(attempt) : 'the behaviour had no result earlier, so its variables are unknown';
    yield { inputs, outputs: {}, steps: 0, lack };
  }
}

function observed(subject: Subject, first: number, { lack }: Forecast, replayed: Replayed): ObservedRun {
  const last = first + replayed.cycles - 1;
  const outputs = subject.program.ports.filter(({ direction }) => direction === 'out');
  const compared = outputs.filter(({ name }) => Object.hasOwn(replayed.outputs, name));
  const uncompared = outputs.filter(({ name }) => subject.protocol === 'wait' || name !== DONE);
  const shown = (ports: Port[], read: (name: string) => bigint): Record<string, string> =>
    Object.fromEntries(ports.map((port) => [port.name, showValue(port, read(port.name))]));
  const recorded = (name: string): bigint => BigInt(`0x${valueAt(present(subject.ports.get(name), name), last)}`);
  const agreement = lack ? 'unchecked' : 'agrees';
  return {
    first,
    last,
    verdict: replayed.difference ? 'differs' : agreement,
    remark: replayed.difference?.message ?? lack,
    outputs: shown(lack ? uncompared : compared, recorded),
    expected: shown(compared, (name) => replayed.outputs[name]),
  };
}

/** `fault` says how the hardware differed before the first run. There must be at least one run. */
export function observe(
  recorder: Recorder,
  subject: Subject,
  given: PortValues[],
): { runs: ObservedRun[]; cutShort: boolean; fault?: string } {
  const { program, harness, protocol } = subject;
  const driver = (protocol === 'call' ? callDriver : waitDriver)(recorder, program, harness);
  const runs: ObservedRun[] = [];
  let started = false;
  for (const forecast of forecasts(subject, given)) {
    const first = recorder.cycles;
    try {
      if (!started) recorder.reset(forecast.inputs);
      const replayed = started ? driver.run(forecast) : driver.startup(forecast);
      // A call that differs is left before the edge of its last cycle.
      if (recorder.cycles < first + replayed.cycles) recorder.tick();
      if (started) runs.push(observed(subject, first, forecast, replayed));
      if (replayed.difference)
        return { runs, cutShort: false, fault: started ? undefined : replayed.difference.message };
    } catch (thrown) {
      if (!(thrown instanceof RecorderFull)) throw thrown;
      const last = recorder.cycles - 1;
      const cut: ObservedRun = { first, last, verdict: 'unfinished', remark: forecast.lack, outputs: {}, expected: {} };
      return { runs: started && first <= last ? [...runs, cut] : runs, cutShort: true };
    }
    started = true;
  }
  return { runs, cutShort: false };
}
