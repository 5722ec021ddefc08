// The inputs that the user has typed, and the requests that turn them into a trace. They outlast the view, and a new
// synthesis of the same project.
import { create } from 'zustand';
import type { Run } from '../../electron/store/model.ts';
import { InputError } from '../../engine/base/diagnostics.ts';
import type { Trace, TraceRequest } from '../../engine/flows/trace.ts';
import { readTyped, type TypedInput } from '../../engine/verify/typed.ts';
import { host, newJobName, useWorkbench, workbench } from '../state/store.ts';
import type { Group } from './lanes.ts';
import type { Radix } from './radix.ts';

export type Calls = TraceRequest['runs'];
export type Form = Pick<Trace, 'protocol' | 'inputs' | 'samples'>;

interface Bench {
  /** What the shown run takes; or while that is being asked, what the run before it took. */
  form?: Form;
  calls: Calls;
  /** The calls that the present trace was made from. */
  traced?: Calls;
  /** The name of the job that is making a trace. */
  job?: string;
  /** Why the host gave no form or no trace. */
  refusal?: string;
  playing: boolean;
  radix: Radix;
  /** The waveform's pixels for a cycle, and its groups that are folded away. */
  scale: number;
  closed: Group[];
}

/** A process without a handshake shows little in one run. */
const FIRST_RUNS = { call: 1, wait: 8 };

export const useBench = create<Bench>(() => ({
  calls: [],
  playing: false,
  radix: 'decimal',
  scale: 40,
  closed: ['pin'],
}));
export const bench = useBench.getState;
export const setBench = useBench.setState;

useWorkbench.subscribe(({ project, shownRun }, before) => {
  // A project that was saved under another name keeps its run, and so its inputs.
  const isAnother = project?.path !== before.project?.path && !shownRun;
  if (isAnother) setBench({ form: undefined, calls: [], refusal: undefined });
});

export function problemWith(text: string, input: TypedInput): string | undefined {
  try {
    readTyped(text, input);
    return undefined;
  } catch (failure) {
    if (failure instanceof InputError) return failure.diagnostics[0].message;
    throw failure;
  }
}

export const firstProblem = ({ inputs }: Form, calls: Calls): string | undefined =>
  calls.flatMap((call) => inputs.flatMap((input) => problemWith(call[input.name], input) ?? [])).at(0);

const sampleFor = ({ samples }: Form, index: number): Calls[number] => samples[index % samples.length];

/** What was typed stays, for each input that the design still has. */
function fitted(calls: Calls, form: Form): Calls {
  const kept = (call: Calls[number], index: number): Calls[number] =>
    Object.fromEntries(
      Object.entries(sampleFor(form, index)).map(([name, text]) => [
        name,
        Object.hasOwn(call, name) ? call[name] : text,
      ]),
    );
  return calls.length > 0 ? calls.map(kept) : form.samples.slice(0, FIRST_RUNS[form.protocol]);
}

export const addCall = (form: Form): void =>
  setBench(({ calls }) => ({ calls: [...calls, sampleFor(form, calls.length)] }));
export const removeCall = (index: number): void => setBench(({ calls }) => ({ calls: calls.toSpliced(index, 1) }));
export const setInput = (index: number, name: string, text: string): void =>
  setBench(({ calls }) => ({ calls: calls.with(index, { ...calls[index], [name]: text }) }));

/** Nothing if it was refused or cancelled, or if another run is shown by now. */
async function ask(run: Run, job: string, runs: Calls): Promise<Trace | undefined> {
  const isShown = (): boolean => workbench().shownRun === run;
  try {
    const { trace } = await host().call('run.trace', { job, id: run.id, request: { runs } });
    if (!trace || !isShown()) return undefined;
    setBench({ refusal: undefined });
    return trace;
  } catch (failure) {
    if (isShown()) setBench({ refusal: failure instanceof Error ? failure.message : String(failure) });
    return undefined;
  }
}

let asked: { run: Run; form: Promise<Form | undefined> } | undefined;

/** Asks once for each run, and again after a refusal. */
export function loadForm(run: Run): Promise<Form | undefined> {
  if (asked?.run === run) return asked.form;
  const form = ask(run, newJobName(), []).then((answer) => {
    if (asked?.form !== form) return undefined;
    if (!answer) asked = undefined;
    setBench(({ calls }) => ({ form: answer, calls: answer ? fitted(calls, answer) : calls }));
    return answer;
  });
  asked = { run, form };
  return form;
}

export function cancelTrace(): void {
  const { job } = bench();
  setBench({ job: undefined });
  // If the host cannot be reached, there is nothing to cancel.
  if (job)
    host()
      .call('job.cancel', { job })
      .catch(() => {});
}

/** Traces the calls as they stand, in place of any trace that is being made. */
export async function makeTrace(run: Run): Promise<Trace | undefined> {
  cancelTrace();
  const job = newJobName();
  const isWanted = (): boolean => bench().job === job;
  setBench({ job });
  const form = await loadForm(run);
  const { calls } = bench();
  const trace = form && isWanted() && !firstProblem(form, calls) ? await ask(run, job, calls) : undefined;
  if (!isWanted()) return undefined;
  setBench(({ traced }) => ({ job: undefined, traced: trace ? calls : traced }));
  return trace;
}
