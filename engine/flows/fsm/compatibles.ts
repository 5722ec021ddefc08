// Which states of an incompletely specified machine can share a state (Paull and Unger), and what their sharing implies.
import { append } from '../../base/groups.ts';
import { type Bdd, EVERYWHERE, NOWHERE, type Region } from '../../fsm/bdd.ts';
import type { Meaning } from './meaning.ts';

/** A bit for each state. */
export type StateSet = bigint;

export const only = (state: number): StateSet => 1n << BigInt(state);
export const isWithin = (inner: StateSet, outer: StateSet): boolean => (inner & outer) === inner;

export function membersOf(set: StateSet): number[] {
  const digits = set.toString(2);
  const members: number[] = [];
  for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1)) members.push(digits.length - 1 - at);
  return members.reverse();
}

/** For each state, those from which some sequence of inputs tells it apart. */
export function conflictsOf(meanings: Meaning[], bdd: Bdd): StateSet[] {
  const count = meanings.length;
  const pairOf = (a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b);
  const apart = new Set<number>();
  const dependents = new Map<number, number[]>();
  for (const [a, one] of meanings.entries()) {
    bdd.spend(a);
    for (const [b, other] of meanings.slice(0, a).entries()) {
      if (one.demands.some((region, slot) => bdd.meets(region, other.demands[slot ^ 1]))) {
        apart.add(pairOf(a, b));
        continue;
      }
      bdd.spend(one.next.size * other.next.size);
      for (const [s, here] of one.next)
        for (const [t, there] of other.next)
          if (s !== t && bdd.meets(here, there)) append(dependents, pairOf(s, t), pairOf(a, b));
    }
  }
  const rows = meanings.map(() => new Uint8Array(count));
  for (const pair of apart) {
    const [a, b] = [Math.floor(pair / count), pair % count];
    rows[a][count - 1 - b] = rows[b][count - 1 - a] = 1;
    for (const dependent of dependents.get(pair) ?? []) apart.add(dependent);
  }
  return rows.map((row) => BigInt(`0b${row.join('')}`));
}

/** The sets of states to which the members go together, for some input. */
export function impliedBy(set: StateSet, meanings: Meaning[], bdd: Bdd): StateSet[] {
  let cells = new Map<StateSet, Region>([[0n, EVERYWHERE]]);
  for (const member of membersOf(set)) {
    const finer = new Map<StateSet, Region>();
    const add = (states: StateSet, region: Region): void => {
      if (region !== NOWHERE) finer.set(states, bdd.or(finer.get(states) ?? NOWHERE, region));
    };
    bdd.spend(cells.size * meanings[member].next.size);
    for (const [states, whole] of cells) {
      let left = whole;
      for (const [next, region] of meanings[member].next) {
        add(states | only(next), bdd.and(whole, region));
        left = bdd.without(left, region);
      }
      add(states, left);
    }
    cells = finer;
  }
  return [...cells.keys()].filter((states) => (states & (states - 1n)) !== 0n);
}
