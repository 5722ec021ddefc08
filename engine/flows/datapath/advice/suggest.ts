// Finds the single additions to a datapath that save the most cycles. Each idea is really scheduled, and the hardware
// that results is run on the same vectors as the design itself, so the figures are measured and the results checked.

import type { Program } from '../../../ir/program.ts';
import { stepsFrom } from '../machine/machine.ts';
import type { Stopwatch } from '../measure.ts';
import type { Binding } from '../prepare/ports.ts';
import { type Method, type Schedule, scheduleAs } from '../schedule.ts';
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
  /** How many ideas there were, and how many of them were scheduled. */
  ideas: number;
  tried: number;
}

const MOST_SHOWN = 5;
const MOST_TRIED = 12;
/** A large design gets fewer tries, but never fewer than this. */
const FEWEST_TRIED = 2;
const STEPS = 60_000;
const EFFORT = { repair: 10_000, improve: 0 };

const lengthOf = ({ plans, workload }: Schedule): number =>
  plans.reduce((sum, { cycles }, i) => sum + cycles * workload.tasks[i].weight, 0);
const armsOf = ({ first }: Schedule): string =>
  stepsFrom(first)
    .map(({ arms }) => arms.map(({ transfers }) => transfers.length))
    .join(' ');

export function suggest(
  behaviour: Program,
  binding: Binding,
  method: Method,
  base: Schedule,
  stopwatch: Stopwatch,
  onTry: (fraction: number) => void,
): Advice {
  const ideas = ideasFor(base);
  const now = stopwatch.meanCycles(binding, base);
  const advice: Advice = { suggestions: [], ideas: ideas.length, tried: 0 };
  let steps = 0;
  for (const idea of ideas) {
    if (now === undefined || advice.tried >= (steps > STEPS ? FEWEST_TRIED : MOST_TRIED)) break;
    const edit = idea.make();
    if (!edit) continue;
    onTry(advice.tried++ / MOST_TRIED);
    const edited = { ...binding, datapath: edit.datapath };
    const result = scheduleAs(behaviour, edited, method, base.variant, EFFORT);
    steps += result.steps;
    if (result.kind !== 'schedule' || (lengthOf(result) >= lengthOf(base) && armsOf(result) === armsOf(base))) continue;
    const cycles = stopwatch.meanCycles(edited, result);
    if (cycles !== undefined && cycles < now)
      advice.suggestions.push({ edit, cycles, saved: now - cycles, states: result.table.states.length });
  }
  advice.suggestions = advice.suggestions
    .sort((a, b) => b.saved - a.saved || sizeOf(a.edit) - sizeOf(b.edit))
    .slice(0, MOST_SHOWN);
  return advice;
}
