// The changes to the datapath that the latest run proposes: a cure for its refusal, or else ways to save cycles.
import type { Run } from '../../electron/store/model.ts';
import type { Remedy } from '../../engine/base/diagnostics.ts';
import type { DatapathReport } from '../../engine/flows/datapath/report.ts';

export interface Proposal extends Remedy {
  /** What it would bring, in a few words. */
  gain: string;
}

/** The best first. They apply only while the datapath is as the run found it. */
export function proposalsOf(run?: Run): Proposal[] {
  const cure = run?.diagnostics.find(({ remedy }) => remedy)?.remedy;
  if (cure) return [{ ...cure, gain: 'gets past the error' }];
  if (run?.flow !== 'datapath' || !run.result) return [];
  const { suggestions } = run.result.report as DatapathReport;
  return suggestions.map(({ summary, remove, add, cyclesSaved }) => ({
    summary,
    remove,
    add,
    gain: `saves ${cyclesSaved} cycles`,
  }));
}
