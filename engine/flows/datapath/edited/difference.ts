// The first run in which an edited controller differs from the behaviour, as plain data and in words. The workbench
// steps through it, so this file imports nothing that runs a check.
import { type Diagnostic, error, note, type Position } from '../../../base/diagnostics.ts';
import type { CheckSummary } from '../../../verify/summary.ts';

export interface Step {
  cycle: number;
  state: string;
  /** An index into the machine's transitions. */
  transition: number;
  transfers: string[];
  /** Such as `m = 5`: what its clock edge writes. */
  writes: string[];
}

/** Where the edited controller first leaves the synthesized one. The run counts from 1, and is 0 before the first. */
export interface Departure {
  run: number;
  cycle: number;
  state: string;
  transition: number;
  message: string;
}

export interface Difference extends NonNullable<CheckSummary['mismatch']> {
  /** The run's first cycles, and how many more it had. */
  steps: Step[];
  more: number;
  departure?: Departure;
}

export interface DifferenceError extends Diagnostic {
  difference: Difference;
}

const MOST_STATES_TOLD = 40;

export const differenceIn = (diagnostics: Diagnostic[]): Difference | undefined =>
  diagnostics.find((each): each is DifferenceError => 'difference' in each)?.difference;

function statesText({ steps, more }: Difference): string {
  const untold = Math.max(0, steps.length - MOST_STATES_TOLD) + more;
  const told = steps.slice(0, MOST_STATES_TOLD).map(({ state }) => state);
  return `from cycle ${steps[0].cycle}, the states are ${told.join(', ')}${untold > 0 ? ` and ${untold} more` : ''}`;
}

export function departureText({ run, cycle, state, message }: Departure, failedRun: number): string {
  const earlier = run === failedRun ? '' : run === 0 ? ', before the first run' : `, in run ${run}`;
  return `it first leaves the synthesized controller in cycle ${cycle}${earlier}, in state ${state}: ${message}`;
}

/** `place` is the row that is most likely to blame. */
export function differenceDiagnostics(difference: Difference, mismatch: string, place: Position): Diagnostic[] {
  const { steps, departure, run } = difference;
  const first: DifferenceError = {
    ...error(place, `the edited controller differs from the behaviour in ${mismatch}`),
    difference,
  };
  const notes = [steps.length > 0 && statesText(difference), departure && departureText(departure, run)];
  return [first, ...notes.flatMap((text) => (text ? note(place, text) : []))];
}
