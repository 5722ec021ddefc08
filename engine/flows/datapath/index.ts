// Given-datapath synthesis: a behaviour and a datapath in, a checked controller and its RTL out.
import { type Diagnostic, error, fail, InputError, startOf, warning } from '../../base/diagnostics.ts';
import { readBehaviour } from '../../front/behaviour.ts';
import { readDatapath } from '../../front/dp/index.ts';
import type { Datapath } from '../../front/dp/model.ts';
import type { Program } from '../../ir/program.ts';
import { parseVectors, type Vector, verify } from '../../verify/index.ts';
import { type CheckSummary, mismatchText, summarize, uncheckedWarning } from '../../verify/summary.ts';
import { type Flow, type FlowResult, reporter } from '../flow.ts';
import { BESIDE_GIVEN, jsonFile } from '../output.ts';
import { withUsualNames } from '../process.ts';
import type { ReviewInputs } from '../review.ts';
import { explain } from './advice/explain.ts';
import { suggest } from './advice/suggest.ts';
import { buildAndPrint, resultOf } from './deliver.ts';
import { controllerText } from './edited/write.ts';
import { outputTimingOf, Stopwatch } from './measure.ts';
import { DATAPATH_OPTIONS, type DatapathOptions } from './options.ts';
import { type Binding, bindPorts } from './prepare/ports.ts';
import type { DatapathReport } from './report.ts';
import { type Method, type Schedule, schedule } from './schedule.ts';
import { traceDatapath } from './trace.ts';

export const datapathFlow: Flow<DatapathOptions, DatapathReport> = {
  name: 'datapath',
  title: 'A controller for a given datapath',
  options: DATAPATH_OPTIONS,
  async run(inputs, options, context) {
    const progress = reporter(context);
    progress('reading');
    if (!inputs.datapath) fail(startOf(inputs.sources[0].path), 'this flow needs a datapath');
    const drawn = readDatapath(inputs.datapath);
    const { program, diagnostics } = await readBehaviour(inputs.sources, options, context);
    const behaviour = withUsualNames(program);
    const vectors = inputs.vectors && parseVectors(inputs.vectors, behaviour);
    let result: FlowResult<DatapathReport>;
    if (options.controller === undefined) result = synthesize(behaviour, drawn.datapath, options, vectors, progress);
    else {
      // Loaded only here, so that it adds nothing to the start of a synthesis.
      const { buildEdited, controllerNamed } = await import('./edited/index.ts');
      progress('checking');
      result = buildEdited(controllerNamed(options.controller, context), behaviour, drawn.datapath, options, vectors);
    }
    const kept: ReviewInputs = {
      format: 1,
      sources: inputs.sources,
      datapath: inputs.datapath,
      summary: result.summary,
    };
    return {
      ...result,
      files: [...result.files, jsonFile('inputs.json', kept)],
      diagnostics: [...drawn.diagnostics, ...diagnostics, ...result.diagnostics],
    };
  },
  trace: traceDatapath,
};

export function synthesize(
  behaviour: Program,
  datapath: Datapath,
  options: DatapathOptions,
  vectors?: Vector[],
  progress: (stage: string, fraction?: number) => void = () => {},
): FlowResult<DatapathReport> {
  progress('scheduling');
  const binding = bindPorts(behaviour, datapath);
  const stopwatch = new Stopwatch(behaviour, vectors);
  const { chosen, method } = bestSchedule(behaviour, binding, options.method, stopwatch);

  progress('checking');
  const built = buildAndPrint(behaviour, binding, chosen.table, outputTimingOf(chosen), options);
  const { printed, harness } = built;
  const verification = verify(behaviour, printed, harness, { vectors });
  const check = summarize(behaviour, verification);
  const lapses = lapseWarnings(chosen);
  rejectMismatch(check, lapses);
  if (vectors) rejectMismatch(summarize(behaviour, verify(behaviour, printed, harness, BESIDE_GIVEN)), lapses);

  const advice = options.suggest
    ? suggest(behaviour, binding, method, chosen, stopwatch, (fraction) => progress('trying additions', fraction))
    : undefined;
  const controller = controllerText({
    behaviour,
    drawn: datapath,
    binding,
    schedule: chosen,
    method,
    cautions: lapses,
  });
  const diagnostics = [...lapses, ...uncheckedWarning(behaviour, check)];
  return resultOf(built, verification, { options, schedule: chosen, check, advice }, controller, diagnostics);
}

/** The default is never worse than the paper's method: where that fits and is faster, it is taken. */
function bestSchedule(
  behaviour: Program,
  binding: Binding,
  method: Method,
  stopwatch: Stopwatch,
): { chosen: Schedule; method: Method } {
  const own = schedule(behaviour, binding, method);
  // A read of a RAM takes two cycles, which the paper's method cannot do.
  const readsRam = own.kind === 'schedule' && own.layout.arrays.size > 0;
  const baseline = method === 'default' && !readsRam ? schedule(behaviour, binding, 'dcs') : undefined;
  if (own.kind === 'refusal') {
    if (baseline?.kind === 'schedule') return { chosen: baseline, method: 'dcs' };
    throw new InputError(explain(behaviour, binding, method, own));
  }
  const cyclesOf = (candidate: Schedule): number | undefined => stopwatch.meanCycles(binding, candidate);
  const faster =
    baseline?.kind === 'schedule' &&
    baseline.holds.lapses.length <= own.holds.lapses.length &&
    (cyclesOf(baseline) ?? Infinity) < (cyclesOf(own) ?? 0);
  return faster ? { chosen: baseline, method: 'dcs' } : { chosen: own, method };
}

function lapseWarnings({ holds }: Schedule): Diagnostic[] {
  const worst = new Map(
    holds.lapses
      .toSorted((a, b) => Number(a.by === 'flag') - Number(b.by === 'flag'))
      .map((lapse) => [lapse.showing.port, lapse]),
  );
  return [...worst.values()].map(({ showing: { port, note }, by }) => {
    const when = by === 'flag' ? 'a one-bit output rises to announce it' : 'the next wait ends';
    return warning(
      note.position,
      `${port} shows this value only until its source changes, which can be before ${when}; give ${port} a register of its own to hold it`,
    );
  });
}

/** Wrong hardware is never handed over. An output that the datapath cannot hold is the one cause that is not a fault. */
function rejectMismatch({ mismatch }: CheckSummary, lapses: Diagnostic[]): void {
  if (!mismatch) return;
  const cause = lapses.find(({ message }) => message.startsWith(`${mismatch.port} `));
  if (cause) throw new InputError([error(cause.position, `${cause.message} (${mismatchText(mismatch)})`)]);
  throw new Error(`the hardware differs from the behaviour at ${mismatchText(mismatch)}`);
}
