// Takes a machine, and gives what is wrong or doubtful in it, each with an example. It works on sets of inputs, so the
// number of inputs matters little; if the steps run out all the same, a finding says so.
import { error, warning } from '../base/diagnostics.ts';
import { counted } from '../base/wording.ts';
import { NOWHERE, type Region, withinSteps } from './bdd.ts';
import type { Finding, InputValues, StateMachine } from './model.ts';
import { effectKey } from './rules.ts';
import { type Arrival, arrivalsIn, newBdd, partsOf, type Row, type Table, tableOf } from './table.ts';
import { byPort, combined } from './values.ts';

/** Few enough to be spent on a keystroke. */
const QUICK_STEPS = 300_000;
/** Only a dead state is worth a longer path than this. */
const LONGEST_PATH = 100;
const LONGEST_TOLD_PATH = 8;

/** In the order of the text. */
export function checkMachine(machine: StateMachine, steps = QUICK_STEPS): Finding[] {
  if (machine.reset === null) return [];
  const findings: Finding[] = [];
  const isFinished = withinSteps(() => {
    for (const finding of new Checker(tableOf(machine, newBdd(machine, steps))).findings()) findings.push(finding);
    return true;
  });
  if (!isFinished) {
    const message = `the conditions are too intricate to check in ${steps} steps; split them over more states`;
    findings.push({ ...warning(machine.position, message), kind: 'unchecked', states: [], transitions: [] });
  }
  return findings.sort((a, b) => a.position.line - b.position.line);
}

class Checker {
  private readonly table: Table;
  private readonly machine: StateMachine;
  private readonly arrivals: Map<number, Arrival>;
  private readonly entries = new Map<number, InputValues>();
  private readonly reported = new Set<string>();

  constructor(table: Table) {
    this.table = table;
    this.machine = table.machine;
    this.arrivals = arrivalsIn(table);
  }

  *findings(): Generator<Finding> {
    for (const state of this.table.states.keys()) {
      yield* this.overlaps(state);
      yield* this.gap(state);
      yield* this.isolation(state);
    }
    yield* this.neverHolding();
  }

  /** Each row is set against the earlier ones, those of one effect together. */
  private *overlaps(state: number): Generator<Finding> {
    const { bdd, states } = this.table;
    const groups = new Map<string, { region: Region; rows: Row[] }>();
    let covered = NOWHERE;
    for (const row of states[state].rows) {
      for (const { region, rows } of bdd.meets(covered, row.region) ? groups.values() : []) {
        bdd.spend(1);
        const difference = bdd.meets(region, row.region) && this.difference(rows[0], row);
        const earlier = difference && rows.find((other) => bdd.meets(other.region, row.region));
        if (!earlier) continue;
        yield* this.overlap(state, earlier, row, difference);
        break;
      }
      const group = groups.get(effectKey(row)) ?? { region: NOWHERE, rows: [] };
      group.region = bdd.or(group.region, row.region);
      group.rows.push(row);
      groups.set(effectKey(row), group);
      covered = bdd.or(covered, row.region);
    }
  }

  private difference(earlier: Row, later: Row): string | undefined {
    if (earlier.next !== null && later.next !== null && earlier.next !== later.next)
      return `this one goes to '${this.nameOf(later.next)}' and that one to '${this.nameOf(earlier.next)}'`;
    const at = later.values.findIndex((value, output) => combined(value, earlier.values[output]) === undefined);
    if (at < 0) return undefined;
    return `this one gives ${this.machine.outputs[at].name}=${later.values[at]} and that one ${earlier.values[at]}`;
  }

  private *overlap(state: number, earlier: Row, later: Row, difference: string): Generator<Finding> {
    const transitions = [earlier.transition, later.transition];
    // Two transitions from any state would clash in every one.
    if (this.reported.has(`${transitions}`)) return;
    this.reported.add(`${transitions}`);
    const [first, second] = transitions.map((index) => this.machine.transitions[index].position);
    const example = this.exampleOf(this.table.bdd.and(earlier.region, later.region));
    const both = `this transition and the one on line ${first.line} both hold for ${this.told(example)}`;
    const message = `in state '${this.nameOf(state)}', ${both}, but ${difference}; narrow one of the conditions`;
    yield { ...error(second, message), kind: 'overlap', ...this.about(state), transitions, example };
  }

  private *gap(state: number): Generator<Finding> {
    const { region } = this.table.states[state].gap;
    if (region === NOWHERE) return;
    const { name, position } = this.machine.states[state];
    const example = this.exampleOf(region);
    const outcome = this.machine.uncovered === 'stay' ? 'stays there' : 'stays there, unless it is minimized';
    const message = `no transition from state '${name}' holds for ${this.told(example)}; the machine ${outcome}`;
    yield { ...warning(position, message), kind: 'uncovered', ...this.about(state), example };
  }

  private *isolation(state: number): Generator<Finding> {
    const { name, position } = this.machine.states[state];
    const { states } = this.table;
    if (!this.arrivals.has(state)) {
      const message = `state '${name}' cannot be reached from the reset state '${this.machine.reset}'`;
      yield { ...warning(position, message), kind: 'unreachable', ...this.about(state) };
    } else if (states.length > 1 && partsOf(states[state]).every(({ next }) => (next ?? state) === state)) {
      const path = this.pathTo(state);
      const way =
        path.length > LONGEST_TOLD_PATH || this.machine.inputs.length === 0
          ? counted(path.length, 'cycle')
          : path.map((inputs) => this.told(inputs)).join(', then ');
      const message = `state '${name}' has no way out${path.length > 0 ? `; it is reached after ${way}` : ''}`;
      yield { ...warning(position, message), kind: 'dead', ...this.about(state), path };
    }
  }

  private *neverHolding(): Generator<Finding> {
    const holding = new Set<number>();
    for (const { rows } of this.table.states)
      for (const { region, transition } of rows) if (region !== NOWHERE) holding.add(transition);
    for (const [index, { from, condition, position }] of this.machine.transitions.entries()) {
      if (holding.has(index)) continue;
      const finding = warning(position, `the condition '${condition}' never holds`);
      yield { ...finding, kind: 'never', states: from === null ? [] : [from], transitions: [index] };
    }
  }

  private about(state: number): Pick<Finding, 'states' | 'transitions' | 'path'> {
    const isNear = (this.arrivals.get(state)?.depth ?? Infinity) <= LONGEST_PATH;
    return { states: [this.nameOf(state)], transitions: [], ...(isNear && { path: this.pathTo(state) }) };
  }

  private pathTo(end: number): InputValues[] {
    const path: InputValues[] = [];
    for (let state = end, step = this.arrivals.get(end); step?.depth; step = this.arrivals.get(state)) {
      const inputs = this.entries.get(state) ?? this.exampleOf(step.region);
      this.entries.set(state, inputs);
      path.push(inputs);
      state = step.from;
    }
    return path.reverse();
  }

  private exampleOf(region: Region): InputValues {
    return byPort(this.table.bdd.example(region), this.machine.inputs);
  }

  private told(example: InputValues): string {
    return this.machine.inputs.map(({ name }, at) => `${name}=${example[at]}`).join(' ') || 'any cycle';
  }

  private nameOf(state: number): string {
    return this.machine.states[state].name;
  }
}
