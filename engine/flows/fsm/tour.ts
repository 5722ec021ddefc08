// Takes a table, and gives a run from reset that takes every reachable transition, every gap, and a place where a
// transition overlaps earlier ones. What each cycle must give is worked out from the conditions, by stepping.
import { present } from '../../base/diagnostics.ts';
import { seededRandom } from '../../base/random.ts';
import { NOWHERE } from '../../fsm/bdd.ts';
import { KEEP, type Value } from '../../fsm/model.ts';
import { stepRules } from '../../fsm/step.ts';
import { arrivalsIn, partsOf, type Table } from '../../fsm/table.ts';

export type Cycle =
  | { isReset: true }
  /** `expected` has the bits of all the outputs, with `-` for those that the table leaves open. */
  | { isReset: false; inputs: string; expected: string; next: number };

export interface Tour {
  cycles: Cycle[];
  /** How many of the machine's transitions it takes. */
  transitions: number;
}

interface Move {
  inputs: string;
  values: Value[];
  next: number;
  /** The table leaves the next state open, so a reset must follow. */
  isOpen: boolean;
}

export function tourOf(table: Table): Tour {
  const { reset } = table.rules;
  const taken = new Set<number>();
  const moves = movesOf(table, taken);
  const untaken = new Map([...moves].map(([state, own]) => [state, own.toReversed()]));
  const zeros = table.machine.outputs.map(({ width }) => '0'.repeat(width));
  const cycles: Cycle[] = [];
  let [state, held] = [reset, zeros];
  const restart = (): void => {
    cycles.push({ isReset: true });
    [state, held] = [reset, zeros];
  };
  restart();
  while (untaken.size > 0) {
    const way = wayToAny(state, moves, untaken);
    if (!way) restart();
    for (const { inputs, values, next, isOpen } of way ?? []) {
      held = values.map((value, output) => (value === KEEP ? held[output] : value));
      cycles.push({ isReset: false, inputs, expected: held.join(''), next });
      if (isOpen) restart();
      else state = next;
    }
  }
  // A reset from wherever the run has ended is tried too.
  if (!cycles[cycles.length - 1].isReset) restart();
  return { cycles, transitions: taken.size };
}

function movesOf(table: Table, taken: Set<number>): Map<number, Move[]> {
  const { bdd, machine, rules, states } = table;
  const random = seededRandom(1);
  const movesFrom = (state: number): Move[] => {
    let covered = NOWHERE;
    const regions = partsOf(states[state]).flatMap(({ region }) => {
      const shared = bdd.and(covered, region);
      covered = bdd.or(covered, region);
      return [bdd.without(region, shared), shared].filter((each) => each !== NOWHERE);
    });
    return regions.map((region) => {
      const inputs = bdd.example(region, () => random.below(2) === 1);
      const { specified, next, transition, transitions } = stepRules(rules, state, inputs);
      for (const each of transitions) taken.add(each);
      const isOpen = transition === null ? machine.uncovered === 'free' : machine.transitions[transition].to === null;
      return { inputs, values: specified, next: rules.indexOf(next), isOpen };
    });
  };
  return new Map([...arrivalsIn(table).keys()].map((state) => [state, movesFrom(state)]));
}

/** The shortest way that ends in an untaken move, which it strikes off. */
function wayToAny(start: number, moves: Map<number, Move[]>, untaken: Map<number, Move[]>): Move[] | undefined {
  const arrivals = new Map<number, [from: number, move: Move] | undefined>([[start, undefined]]);
  for (const state of arrivals.keys()) {
    const left = untaken.get(state);
    if (left) {
      const way = left.splice(-1);
      if (left.length === 0) untaken.delete(state);
      for (let step = arrivals.get(state); step; step = arrivals.get(step[0])) way.push(step[1]);
      return way.reverse();
    }
    for (const move of present(moves.get(state), "a state's moves"))
      if (!move.isOpen && !arrivals.has(move.next)) arrivals.set(move.next, [state, move]);
  }
  return undefined;
}
