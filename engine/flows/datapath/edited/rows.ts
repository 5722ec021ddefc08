// A state machine's transitions as a controller's rows: control values as numbers, and conditions as conjunctions.
import { EVERYWHERE, NOWHERE, type Region } from '../../../fsm/bdd.ts';
import type { Formula } from '../../../fsm/condition.ts';
import { KEEP, type StateMachine, type Value } from '../../../fsm/model.ts';
import type { Table, Row as TableRow } from '../../../fsm/table.ts';
import { driven, isFree } from '../../../fsm/values.ts';
import type { Row } from '../state-table.ts';
import { type Controls, inputName } from './format.ts';
import type { Wiring } from './wiring.ts';

/** The bit of an input, counted as in a cube, and its value. */
type Term = [bit: number, value: boolean];

/** Each costs the hardware a row. */
const STEPS_FOR_A_CONJUNCTION = 1000;

/** In the order in which they are written: the transition's, the state's, and the defaults. Don't-cares are left out. */
export function valuesOf(machine: StateMachine, state: number, transition: number): Map<string, Value> {
  const values = new Map<string, Value>();
  for (const { output, value } of [...machine.transitions[transition].outputs, ...machine.states[state].outputs])
    if (!values.has(output)) values.set(output, value);
  for (const output of machine.outputs) if (!values.has(output.name)) values.set(output.name, output.default);
  return new Map([...values].filter(([, value]) => !isFree(value)));
}

/** A don't-care bit beside given ones is 0, as in any machine's hardware. What the datapath lacks is left out. */
export function controlsFrom(values: Map<string, Value>, { points }: Wiring): Controls {
  const controls: Controls = new Map();
  for (const [key, value] of values) {
    const [point, entry] = [points.get(key), value === KEEP ? KEEP : BigInt(`0b${driven(value)}`)] as const;
    if (point && !(point.enable && entry === 0n)) controls.set(key, entry);
  }
  return controls;
}

/** For each bit of the machine's inputs, the status or the controller's own input that it is, or else the input's name. */
export function conditionsOf({ inputs }: StateMachine, { network }: Wiring): string[] {
  const known = new Map([...network.statuses.keys()].map((name) => [inputName(name), name]));
  return inputs.flatMap(({ name, width }) => Array<string>(width).fill(known.get(name) ?? name));
}

function termsOf(formula: Formula): Term[] | undefined {
  if (formula.kind === 'bits')
    return [...formula.pattern].flatMap((bit, at): Term[] => (bit === '-' ? [] : [[formula.first + at, bit === '1']]));
  if (formula.kind === 'not') {
    const terms = termsOf(formula.operand);
    return terms?.length === 1 ? [[terms[0][0], !terms[0][1]]] : undefined;
  }
  const operands = formula.kind === 'and' ? formula.operands.map(termsOf) : [undefined];
  return operands.every((terms) => terms !== undefined) ? operands.flat() : undefined;
}

/** Splits on one bit after another, passing over those that make no difference. */
function disjointTerms({ bdd }: Table, region: Region): Term[][] {
  const bits = [...new Set(bdd.cubes(region).flatMap((cube) => [...cube.matchAll(/[01]/g)].map(({ index }) => index)))];
  const found: Term[][] = [];
  const pending = [{ terms: [] as Term[], within: EVERYWHERE }];
  for (const { terms, within } of pending) {
    const left = bdd.and(region, within);
    if (left === NOWHERE) continue;
    bdd.spend(STEPS_FOR_A_CONJUNCTION);
    if (left === within) {
      found.push(terms);
      continue;
    }
    const cubes = bdd.cubes(left);
    const isFree = (bit: number): boolean => !terms.some(([taken]) => taken === bit);
    const bit = bits.find((each) => isFree(each) && cubes.some((cube) => cube[each] !== '-')) ?? 0;
    for (const value of [true, false])
      pending.push({ terms: [...terms, [bit, value]], within: bdd.and(within, bdd.cube(value ? '1' : '0', bit)) });
  }
  return found;
}

/** No two of them hold at once. A condition that is written as one keeps the order of its terms. */
export function conjunctionsOf(table: Table, { formula, region }: TableRow, conditions: string[]): Row['when'][] {
  if (region === NOWHERE) return [];
  const written = termsOf(formula);
  return (written ? [written] : disjointTerms(table, region)).map((terms) =>
    terms.map(([bit, value]) => ({ condition: conditions[bit], value })),
  );
}

export const testedIn = (conjunctions: Row['when'][]): string[] => [
  ...new Set(conjunctions.flat().map(({ condition }) => condition)),
];
