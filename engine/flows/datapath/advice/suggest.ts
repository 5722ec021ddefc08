// Finds the single additions to a datapath that save the most cycles. Each idea is really scheduled, and the hardware
// that results is run on the same vectors as the design itself, so the figures are measured and the results checked.

import type { Program } from '../../../ir/program.ts';
import { stepsFrom } from '../machine/machine.ts';
import type { Stopwatch } from '../measure.ts';
import { isNamedLike } from '../prepare/names.ts';
import type { Binding } from '../prepare/ports.ts';
import { type Method, type Refusal, reschedule, type Schedule, schedule } from '../schedule.ts';
import { type Edit, sizeOf } from './edits.ts';
import { ideasFor } from './ideas.ts';

export interface Suggestion {
  edit: Edit;
  /** Mean cycles for a run, and how many fewer that is than now. */
  cycles: number;
  saved: number;
  states: number;
}

export interface Advice {
  /** The best first. */
  suggestions: Suggestion[];
  /** The design's own mean, on the same vectors. */
  cycles: number;
  /** How many ideas there were, and how many of them were scheduled. */
  ideas: number;
  tried: number;
}

const MOST_SHOWN = 3;
const MOST_TRIED = 12;
/** A large design gets fewer tries, but never fewer than this. */
const FEWEST_TRIED = 2;
const STEPS = 20_000;
/** Up to this many operations, the best ideas go through all of scheduling again, just as they would for the user. */
const SMALL = 60;

const lengthOf = ({ plans, workload }: Schedule): number =>
  plans.reduce((sum, { cycles }, i) => sum + cycles * workload.tasks[i].weight, 0);
const armsOf = ({ first }: Schedule): string =>
  stepsFrom(first)
    .map(({ arms }) => arms.map(({ transfers }) => transfers.length))
    .join(' ');

/** Nothing, if there is no run to measure by. */
export function suggest(
  behaviour: Program,
  binding: Binding,
  method: Method,
  base: Schedule,
  stopwatch: Stopwatch,
  onTry: (fraction: number) => void,
): Advice | undefined {
  const ideas = ideasFor(base);
  const now = stopwatch.meanCycles(binding, base);
  if (now === undefined) return undefined;
  const measured = (edit: Edit, result?: Schedule | Refusal): Suggestion[] => {
    if (result?.kind !== 'schedule' || (lengthOf(result) >= lengthOf(base) && armsOf(result) === armsOf(base)))
      return [];
    const cycles = stopwatch.meanCycles({ ...binding, datapath: edit.datapath }, result);
    return cycles !== undefined && cycles < now
      ? [{ edit, cycles, saved: now - cycles, states: result.table.states.length }]
      : [];
  };
  const found: Suggestion[] = [];
  let [tried, steps] = [0, 0];
  for (const idea of ideas) {
    if (tried >= (steps > STEPS ? FEWEST_TRIED : MOST_TRIED)) break;
    const edit = idea.make();
    if (!edit) continue;
    onTry(tried++ / MOST_TRIED);
    const result = reschedule(behaviour, { ...binding, datapath: edit.datapath }, method, base);
    steps += result?.steps ?? STEPS;
    found.push(...measured(edit, result));
  }
  const again = ({ edit }: Suggestion): Suggestion[] =>
    measured(edit, schedule(behaviour, { ...binding, datapath: edit.datapath }, method));
  const best = ranked(found).slice(0, MOST_SHOWN);
  return {
    suggestions: couldDiffer(base) ? ranked(best.flatMap(again)) : best,
    cycles: now,
    ideas: ideas.length,
    tried,
  };
}

const ranked = (suggestions: Suggestion[]): Suggestion[] =>
  suggestions.toSorted((a, b) => b.saved - a.saved || sizeOf(a.edit) - sizeOf(b.edit));

/** Whether the design is small, and has variables that Kumiko placed and might now place otherwise. */
function couldDiffer({ workload, layout }: Schedule): boolean {
  const placed = [...layout.homes].some(([variable, { bank }]) => !isNamedLike(workload.program, variable, bank.part));
  return placed && workload.tasks.reduce((sum, { operations }) => sum + operations, 0) <= SMALL;
}
