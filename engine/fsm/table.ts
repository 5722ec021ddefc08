// A machine in symbolic form: each state's transitions with the sets of inputs for which they hold.
import { Bdd, EVERYWHERE, NOWHERE, type Region } from './bdd.ts';
import type { Formula } from './condition.ts';
import type { StateMachine } from './model.ts';
import { type Effect, type Rule, Rules } from './rules.ts';
import { totalWidth } from './values.ts';

/** For work that the user asked for, and is waiting on. */
export const MANY_STEPS = 3_000_000;

export interface Part extends Effect {
  region: Region;
}

export interface Row extends Rule, Part {}

export interface TableState {
  rows: Row[];
  /** What no row covers; its region may be empty. */
  gap: Part;
}

export interface Table {
  machine: StateMachine;
  rules: Rules;
  bdd: Bdd;
  states: TableState[];
}

export const newBdd = ({ inputs }: StateMachine, steps = MANY_STEPS): Bdd => new Bdd(totalWidth(inputs), steps);

/** Tables that share a `bdd` can be compared. */
export function tableOf(machine: StateMachine, bdd = newBdd(machine)): Table {
  const rules = new Rules(machine);
  const known = new Map<Formula, Region>();
  const regionOf = (formula: Formula): Region => {
    const region = known.get(formula) ?? build(formula);
    known.set(formula, region);
    return region;
  };
  const build = (formula: Formula): Region => {
    if (formula.kind === 'bits') return bdd.cube(formula.pattern, formula.first);
    if (formula.kind === 'not') return bdd.not(regionOf(formula.operand));
    const { kind, operands } = formula;
    // From the last, whose bits lie deepest, so that each step only adds to the top.
    return operands.map(regionOf).reduceRight((a, b) => bdd[kind](a, b), kind === 'and' ? EVERYWHERE : NOWHERE);
  };
  const states = machine.states.map((_, state): TableState => {
    const { rules: own, silence } = rules.of(state);
    const rows = own.map((rule) => ({ ...rule, region: regionOf(rule.formula) }));
    return {
      rows,
      gap: { ...silence, region: rows.reduce((left, { region }) => bdd.without(left, region), EVERYWHERE) },
    };
  });
  return { machine, rules, bdd, states };
}

/** The rows and the gap, but for those that never hold. */
export const partsOf = ({ rows, gap }: TableState): Part[] => [...rows, gap].filter(({ region }) => region !== NOWHERE);

/** The last step of a shortest way from reset. */
export interface Arrival {
  from: number;
  region: Region;
  depth: number;
}

/** The states that reset leads to, the nearest first. Reset's own arrival has depth 0. */
export function arrivalsIn({ states, rules: { reset } }: Table): Map<number, Arrival> {
  const arrivals = new Map([[reset, { from: reset, region: EVERYWHERE, depth: 0 }]]);
  for (const [from, { depth }] of arrivals)
    for (const { next, region } of partsOf(states[from]))
      if (next !== null && !arrivals.has(next)) arrivals.set(next, { from, region, depth: depth + 1 });
  return arrivals;
}
