// Takes the conflicts between states, and gives as few compatible classes as it can find that hold every state and are
// closed: each set that a class implies lies within a class. It says whether no fewer can do.
//
// The search is a branch and bound that lists no prime compatibles. It starts with a class for each of a set of states
// that all conflict, which is also its lower bound. It takes a set that no class holds yet, and tries it in each class
// that it fits, and in a new one. Every closed cover extends one of those choices, so an exhausted search is a proof.
import { withinSteps } from '../../fsm/bdd.ts';
import { isWithin, membersOf, only, type StateSet } from './compatibles.ts';

export interface CoverProblem {
  conflicts: StateSet[];
  impliedBy(set: StateSet): StateSet[];
}

export interface Cover {
  classes: StateSet[];
  /** No cover has fewer classes. */
  lowerBound: number;
}

const STEPS = { first: 20_000_000, downward: 1_500_000, upward: 1_500_000 };
/** How many open sets are compared to find the one with the fewest choices. */
const MOST_COMPARED = 48;
const MOST_CLIQUE_STARTS = 32;

interface Group {
  states: StateSet;
  /** The states that conflict with any of them. */
  foes: StateSet;
}

interface Node {
  classes: Group[];
  /** Sets that no class holds yet. */
  open: Group[];
  /** For each class, sets that it must not come to hold, since that was tried. */
  barred: StateSet[][];
}

interface Choice extends Node {
  wanted: Group;
  /** The classes left to try, the best last. */
  homes: number[];
}

export function closedCover(problem: CoverProblem): Cover {
  const clique = conflictingStates(problem.conflicts);
  const search = new Search(problem, clique);
  let classes = problem.conflicts.map((_, state) => only(state));
  let lowerBound = clique.length;
  /** Gives false when the steps have run out. */
  const narrow = (most: number): boolean => {
    const found = withinSteps(() => search.coverOf(most));
    if (found === 'none') lowerBound = most + 1;
    else if (found) classes = found;
    return found !== undefined;
  };
  search.steps = STEPS.first;
  if (lowerBound < classes.length && narrow(classes.length - 1)) {
    search.steps = STEPS.downward;
    while (lowerBound < classes.length && narrow(classes.length - 1));
  }
  // A tight limit prunes so much more that it may succeed where a loose one did not.
  search.steps = STEPS.upward;
  while (lowerBound < classes.length && narrow(lowerBound));
  return { classes, lowerBound };
}

/** Many states that all conflict with each other, found greedily from several starts. */
function conflictingStates(conflicts: StateSet[]): number[] {
  const degrees = conflicts.map((foes) => membersOf(foes).length);
  const order = [...conflicts.keys()].sort((a, b) => degrees[b] - degrees[a]);
  const cliques = order.slice(0, MOST_CLIQUE_STARTS).map((start) => {
    const clique = [start];
    let candidates = conflicts[start];
    for (const state of order) {
      if (!isWithin(only(state), candidates)) continue;
      clique.push(state);
      candidates &= conflicts[state];
    }
    return clique;
  });
  return cliques.reduce((a, b) => (b.length > a.length ? b : a));
}

class Search {
  steps = 0;
  private readonly problem: CoverProblem;
  private readonly root: Node;
  private readonly implied = new Map<StateSet, Group[]>();

  constructor(problem: CoverProblem, clique: number[]) {
    this.problem = problem;
    const alone = problem.conflicts.map((foes, state): Group => ({ states: only(state), foes }));
    const seeds = new Set(clique);
    this.root = {
      classes: clique.map((state) => alone[state]),
      open: alone.filter((_, state) => !seeds.has(state)),
      barred: [],
    };
  }

  /** Nothing if the steps run out. */
  coverOf(most: number): StateSet[] | 'none' | undefined {
    const stack: Choice[] = [];
    for (let node = this.root; this.steps > 0; ) {
      if (node.open.length === 0) return node.classes.map(({ states }) => states);
      stack.push(this.choose(node, most));
      while (stack.at(-1)?.homes.length === 0) stack.pop();
      const choice = stack.at(-1);
      if (!choice) return 'none';
      node = this.take(choice);
    }
    return undefined;
  }

  private choose(node: Node, most: number): Choice {
    let best = { wanted: node.open[0], homes: this.homesFor(node.open[0], node, most) };
    for (const wanted of node.open.slice(1, MOST_COMPARED)) {
      if (best.homes.length === 0) break;
      const homes = this.homesFor(wanted, node, most);
      if (homes.length < best.homes.length) best = { wanted, homes };
    }
    // A class that has part of the set already gains the least by it. A new class is tried last.
    const shared = (home: number): number =>
      home < node.classes.length ? membersOf(node.classes[home].states & best.wanted.states).length : -1;
    return { ...node, wanted: best.wanted, homes: best.homes.sort((a, b) => shared(a) - shared(b) || b - a) };
  }

  private homesFor({ states }: Group, { classes, barred }: Node, most: number): number[] {
    this.steps -= classes.length;
    const homes = classes.length < most ? [classes.length] : [];
    for (let home = 0; home < classes.length; home++) {
      if ((classes[home].foes & states) !== 0n) continue;
      const grown = classes[home].states | states;
      if (!barred[home]?.some((set) => isWithin(set, grown))) homes.push(home);
    }
    return homes;
  }

  /** Gives the node for the choice's next home, and bars that home from the choices after it. */
  private take(choice: Choice): Node {
    const { wanted, barred } = choice;
    const [home] = choice.homes.splice(-1);
    const classes = [...choice.classes];
    const { states, foes } = classes.at(home) ?? wanted;
    const grown = { states: states | wanted.states, foes: foes | wanted.foes };
    classes[home] = grown;
    choice.barred = [...barred];
    choice.barred[home] = [...(barred[home] ?? []), wanted.states];
    const implied = this.impliedBy(grown.states);
    const fresh = implied.filter((set) => !classes.some((each) => isWithin(set.states, each.states)));
    const isOpen = (set: Group): boolean =>
      !isWithin(set.states, grown.states) && !fresh.some((each) => isWithin(set.states, each.states));
    this.steps -= 20 + implied.length * classes.length + choice.open.length * (1 + fresh.length);
    return { classes, open: [...fresh, ...choice.open.filter(isOpen)], barred };
  }

  private impliedBy(set: StateSet): Group[] {
    const known = this.implied.get(set);
    if (known) return known;
    const { conflicts, impliedBy } = this.problem;
    const sets = impliedBy(set);
    this.steps -= 20 * membersOf(set).length * (1 + sets.length);
    const groups = sets
      .filter((inner) => !sets.some((outer) => outer !== inner && isWithin(inner, outer)))
      .map((states) => ({ states, foes: membersOf(states).reduce((foes, state) => foes | conflicts[state], 0n) }));
    this.implied.set(set, groups);
    return groups;
  }
}
