// Takes a machine with no overlap that disagrees, and gives one with as few states as can be found that does, from
// reset, all that it specifies. Unreachable states go and equivalent ones merge, which is exact for a complete machine.
// What is left of an incomplete one is covered by compatible classes.
import { present } from '../../base/diagnostics.ts';
import { withinSteps } from '../../fsm/bdd.ts';
import type { StateMachine } from '../../fsm/model.ts';
import { arrivalsIn, partsOf, type Table, tableOf } from '../../fsm/table.ts';
import { conflictsOf, impliedBy, isWithin, membersOf, only } from './compatibles.ts';
import { closedCover } from './cover.ts';
import { equivalentStates } from './equivalence.ts';
import { meaningsOf } from './meaning.ts';
import { mergedMachine } from './merge.ts';

export interface Minimized {
  machine: StateMachine;
  /** No machine with fewer states can do; 1 if nothing better is known. */
  lowerBound: number;
}

/** Beyond this, the pairs of states are too many. */
const MOST_PAIRED = 2000;

export function minimize(original: StateMachine): Minimized {
  const machine = reduced(original);
  const table = tableOf(machine);
  if (isComplete(table)) return { machine, lowerBound: machine.states.length };
  return (machine.states.length <= MOST_PAIRED && withinSteps(() => covered(table))) || { machine, lowerBound: 1 };
}

const isComplete = ({ states }: Table): boolean =>
  states.every((state) =>
    partsOf(state).every(({ next, values }) => next !== null && !values.some((value) => value.includes('-'))),
  );

function reduced(machine: StateMachine): StateMachine {
  const table = tableOf(machine);
  const reachable = [...arrivalsIn(table).keys()].sort((a, b) => a - b);
  const blocks = equivalentStates(meaningsOf(table), reachable, table.bdd);
  if (blocks.length === machine.states.length) return machine;
  const blockOf = new Map(blocks.flatMap((block, at) => block.map((state) => [state, at])));
  return mergedMachine(table, {
    members: blocks.map((block) => [block.includes(table.rules.reset) ? table.rules.reset : block[0]]),
    classFor: ([state]) => present(blockOf.get(state), "a state's block"),
  });
}

function covered(table: Table): Minimized {
  const { machine, bdd } = table;
  const meanings = meaningsOf(table);
  const conflicts = conflictsOf(meanings, bdd);
  const { classes, lowerBound } = closedCover({ conflicts, impliedBy: (set) => impliedBy(set, meanings, bdd) });
  if (classes.length === machine.states.length) return { machine, lowerBound };
  const ordered = classes.map((set) => ({ set, members: membersOf(set) })).sort((a, b) => a.members[0] - b.members[0]);
  // The search may have spent all the steps of the first table.
  const merged = mergedMachine(tableOf(machine), {
    members: ordered.map(({ members }) => members),
    classFor(states) {
      const wanted = states.reduce((set, state) => set | only(state), 0n);
      const found = ordered.findIndex(({ set }) => isWithin(wanted, set));
      if (found < 0) throw new Error('the cover is not closed');
      return found;
    },
  });
  return { machine: reduced(merged), lowerBound };
}
