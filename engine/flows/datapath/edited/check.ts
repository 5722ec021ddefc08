// Runs an edited controller's HDL against the behaviour, and notes the rows that the runs come to. Synthesis is right by
// construction, but an edit only as far as it is run, so it gets more runs than synthesis does.
import { InputError } from '../../../base/diagnostics.ts';
import { type Vector, type Verification, type VerifyOptions, verify } from '../../../verify/index.ts';
import { type CheckSummary, summarize } from '../../../verify/summary.ts';
import type { Built } from '../deliver.ts';
import type { Row } from '../state-table.ts';
import { type Edit, explainDifference, synthesizedFailsAt } from './explain.ts';
import { coverage } from './watch.ts';

export interface Checked {
  /** On the given vectors, or else on the runs that synthesis is checked with. */
  first: Verification;
  reached: Set<Row>;
  /** The lines of the behaviour that no run came to. */
  unreached: string[];
}

interface Pass {
  options: VerifyOptions;
  verification: Verification;
  summary: CheckSummary;
  reached: Set<Row>;
}

const FURTHER_RUNS: VerifyOptions = { seed: 2, count: 400, stepBudget: 300_000 };
/** A call shows a process's outputs only as `done` rises. This shows whether they are held until the next. */
const BETWEEN_CALLS: VerifyOptions = { fromWaitToWait: true, stepBudget: 300_000 };

function passOf(
  { behaviour, binding, table, hardware, written, printed, harness }: Built,
  options: VerifyOptions,
): Pass {
  const reached = new Set<Row>();
  const subject = { name: behaviour.name, datapath: binding.datapath, table, hardware, nameIn: written.nameIn };
  const verification = verify(behaviour, printed, harness, { ...options, watcher: coverage(subject, reached) });
  return { options, verification, summary: summarize(behaviour, verification), reached };
}

/** Throws an `InputError` at the first difference. */
export function checkEdit(edit: Edit, built: Built, vectors?: Vector[]): Checked {
  const agreeing = (pass: Pass): Pass => {
    const { mismatch } = pass.summary;
    if (!mismatch) return pass;
    throw new InputError([...explainDifference(edit, mismatch, pass.options), ...edit.controller.warnings]);
  };
  const passes = [...(vectors ? [{ vectors }] : []), {}, FURTHER_RUNS].map((options) =>
    agreeing(passOf(built, options)),
  );
  if (edit.behaviour.style === 'process' && passes.some(({ summary }) => summary.protocol === 'call')) {
    const pass = passOf(built, BETWEEN_CALLS);
    const { mismatch } = pass.verification;
    // A controller that notes a pulse on start while it is busy rightly differs from a behaviour that does not.
    if (!mismatch || mismatch.run < synthesizedFailsAt(edit, BETWEEN_CALLS)) passes.push(agreeing(pass));
  }
  const missed = passes.flatMap(({ summary }) => (summary.status === 'passed' ? [new Set(summary.unreached)] : []));
  return {
    first: passes[0].verification,
    reached: new Set(passes.flatMap(({ reached }) => [...reached])),
    unreached: passes[0].summary.unreached.filter((line) => missed.every((lines) => lines.has(line))),
  };
}
