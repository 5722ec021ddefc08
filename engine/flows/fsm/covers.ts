// The proof that one machine can stand for another. It walks every pair of states that the same inputs lead to from
// reset, over all inputs at once, and knows nothing of how the second machine was made.
import { NOWHERE, type Region } from '../../fsm/bdd.ts';
import { KEEP, type StateMachine, type Value } from '../../fsm/model.ts';
import { MANY_STEPS, newBdd, type Part, partsOf, tableOf } from '../../fsm/table.ts';
import { combined, isFree } from '../../fsm/values.ts';

export type Covering =
  /** For each state of the original, the states that stand for it; none if it is never reached. */
  { covers: true; standIns: number[][] } | { covers: false; reason: string };

/** The two have the same ports. */
export function checkCovering(original: StateMachine, candidate: StateMachine): Covering {
  const bdd = newBdd(original, 4 * MANY_STEPS);
  const [wanted, given] = [tableOf(original, bdd), tableOf(candidate, bdd)];
  const standIns = original.states.map(() => new Set<number>());
  const pairs: [number, number][] = [];
  const visit = (state: number, standIn: number): void => {
    if (!standIns[state].has(standIn)) pairs.push([state, standIn]);
    standIns[state].add(standIn);
  };

  /** What is wrong with the answers, which are all that the candidate does somewhere in the demand's region. */
  const fault = (demand: Part, answers: Part[]): string | undefined => {
    const isMet = (meets: (answer: Part) => boolean): boolean =>
      answers.filter(meets).reduce((left: Region, { region }) => bdd.without(left, region), demand.region) === NOWHERE;
    if (demand.next !== null && !isMet(({ next }) => next !== null)) return 'leaves the next state open';
    const isKept = (value: Value, output: number): boolean => {
      if (isFree(value) || answers.every(({ values }) => values[output] === value)) return true;
      if (answers.some(({ values }) => combined(value, values[output]) === undefined)) return false;
      if (value === KEEP) return isMet(({ values }) => values[output] === KEEP);
      return [...value].every((bit, at) => bit === '-' || isMet(({ values }) => values[output][at] === bit));
    };
    const wrong = demand.values.findIndex((value, output) => !isKept(value, output));
    return wrong < 0 ? undefined : `does not give ${original.outputs[wrong].name}=${demand.values[wrong]}`;
  };

  visit(wanted.rules.reset, given.rules.reset);
  for (const [state, standIn] of pairs) {
    const offered = partsOf(given.states[standIn]);
    for (const demand of partsOf(wanted.states[state])) {
      const answers = offered.filter(({ region }) => bdd.meets(region, demand.region));
      const reason = fault(demand, answers);
      if (reason)
        return {
          covers: false,
          reason: `'${candidate.states[standIn].name}', standing for '${original.states[state].name}', ${reason}`,
        };
      for (const { next } of answers) if (demand.next !== null && next !== null) visit(demand.next, next);
    }
  }
  return { covers: true, standIns: standIns.map((states) => [...states].sort((a, b) => a - b)) };
}
