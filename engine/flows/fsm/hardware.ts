// Takes a table with no overlap that disagrees, and its codes; gives one RTL module. A don't-care output is 0, and
// where no next state is named the state stays. Counted codes make a `case`; one-hot makes an equation for each bit.
import { append } from '../../base/groups.ts';
import { EVERYWHERE, NOWHERE } from '../../fsm/bdd.ts';
import { keptOutputs } from '../../fsm/kiss2.ts';
import { type Format, KEEP, type Value } from '../../fsm/model.ts';
import { effectKey } from '../../fsm/rules.ts';
import type { Part, Row, Table } from '../../fsm/table.ts';
import { driven } from '../../fsm/values.ts';
import { assign, concat, literal, ref, slice, when } from '../../rtl/build.ts';
import {
  CLOCK,
  type Design,
  type Expression,
  type Item,
  type NamedConstant,
  type Port,
  RESET,
  type Signal,
  type Statement,
} from '../../rtl/design.ts';
import { type FreshName, nameSupply } from '../../rtl/fresh-names.ts';
import type { Codes } from './encode.ts';
import { allOf, anyOf, expressionOf, gated, negated } from './logic.ts';
import { united } from './merge.ts';

export interface Hardware {
  design: Design;
  /** The name of the state register. */
  register: string;
}

/** The rows of a state that have one effect. Its values are as they are driven. */
interface Branch extends Part {
  condition: Expression;
}

/** An `else if` nests, so a longer run of branches is written side by side. */
const LONGEST_ELSE_CHAIN = 32;

const isZero = (value: Value): boolean => /^0+$/.test(value);

export const buildHardware = (table: Table, codes: Codes, format: Format): Hardware =>
  new Builder(table, codes).build(format);

class Builder {
  private readonly table: Table;
  private readonly codes: Codes;
  private readonly fresh: FreshName;
  private readonly state: Signal;
  private readonly next: Signal;
  private readonly constants: NamedConstant[];
  /** For each output that is ever `keep`, its value in the cycle before. */
  private readonly held: (Signal | undefined)[];
  private readonly wires: Signal[] = [];

  constructor(table: Table, codes: Codes) {
    const { machine } = table;
    const { width, values } = codes;
    this.table = table;
    this.codes = codes;
    this.fresh = nameSupply([
      CLOCK,
      RESET,
      machine.name,
      ...[...machine.inputs, ...machine.outputs].map(({ name }) => name),
    ]);
    this.state = { name: this.fresh('state'), width, initial: values[table.rules.reset] };
    this.next = { name: this.fresh('next_state'), width };
    this.constants = machine.states.map(({ name }, at) => ({
      name: this.fresh(`S_${name}`),
      width,
      value: values[at],
    }));
    this.held = keptOutputs(machine).map((isKept, at) => {
      const output = machine.outputs[at];
      return isKept ? { name: this.fresh(`${output.name}_held`), width: output.width } : undefined;
    });
  }

  build(format: Format): Hardware {
    const { machine, rules } = this.table;
    const { encoding } = this.codes;
    const port = (
      direction: Port['direction'],
      { name, width }: Signal,
      scalar = width === 1 && format === 'fsm',
    ): Port => ({ direction, name, width, scalar });
    const ports = [
      ...[CLOCK, RESET].map((name) => port('in', { name, width: 1 }, true)),
      ...machine.inputs.map((input) => port('in', input)),
      ...machine.outputs.map((output) => port('out', output)),
    ];
    const logic = encoding === 'one-hot' ? this.equations() : [this.process()];
    const module = {
      name: machine.name,
      comment: `The state machine ${machine.name}, in ${encoding} code. Written by Kumiko.`,
      ports,
      constants: encoding === 'one-hot' ? [this.constants[rules.reset]] : this.constants,
      signals: [this.state, this.next, ...this.held.flatMap((signal) => signal ?? []), ...this.wires],
      memories: [],
      items: [this.registers(), ...logic],
    };
    return { design: { top: machine.name, modules: [module] }, register: this.state.name };
  }

  private registers(): Item {
    const { machine, rules } = this.table;
    const reset = [assign(this.state.name, ref(this.constants[rules.reset]))];
    const run = [assign(this.state.name, ref(this.next))];
    for (const [output, signal] of this.held.entries()) {
      if (!signal) continue;
      reset.push(assign(signal.name, literal(0, signal.width)));
      run.push(assign(signal.name, ref(machine.outputs[output])));
    }
    return { kind: 'clocked', body: [when(ref({ name: RESET, width: 1 }), reset, run)] };
  }

  private valueOf(value: Value, output: number): Expression {
    const held = this.held[output];
    return value === KEEP && held ? ref(held) : literal(BigInt(`0b${driven(value)}`), value.length);
  }

  private branchesOf(state: number): Branch[] {
    const { bdd, machine, states } = this.table;
    const groups = new Map<string, Row[]>();
    for (const row of states[state].rows) {
      const asDriven = { ...row, values: row.values.map(driven) };
      if (row.region !== NOWHERE) append(groups, effectKey(asDriven), asDriven);
    }
    return [...groups.values()].map((rows) => {
      const region = bdd.union(rows.map((row) => row.region));
      const tests =
        region === EVERYWHERE ? [literal(1, 1)] : rows.map(({ formula }) => expressionOf(formula, machine.inputs));
      return { next: rows[0].next, values: rows[0].values, region, condition: anyOf(tests) };
    });
  }

  private process(): Item {
    const { machine, rules } = this.table;
    const arms = this.constants.map((constant, state) => ({ match: ref(constant), body: this.arm(state) }));
    const otherwise = [assign(this.next.name, ref(this.constants[rules.reset]))];
    const body: Statement[] = [
      assign(this.next.name, ref(this.state)),
      ...machine.outputs.map(({ name, width }) => assign(name, literal(0, width))),
      { kind: 'case', subject: ref(this.state), arms, otherwise },
    ];
    return { kind: 'combinational', body };
  }

  private areDisjoint(parts: Part[]): boolean {
    const { bdd } = this.table;
    let covered = NOWHERE;
    return parts.every(({ region }) => {
      const isApart = !bdd.meets(covered, region);
      covered = bdd.or(covered, region);
      return isApart;
    });
  }

  private arm(state: number): Statement[] {
    const { bdd, machine, states } = this.table;
    const { gap } = states[state];
    const branches = this.branchesOf(state);
    const usual = gap.values.map(driven);
    const isExclusive = this.areDisjoint(branches);
    // Where branches that overlap give an output different bits, it is the OR of them all.
    const isShared = usual.map((base, output) => {
      const setting = isZero(base) ? branches.filter(({ values }) => !isZero(values[output])) : branches;
      return !isExclusive && !this.areDisjoint(united(setting, ({ values }) => values[output], bdd));
    });
    const set = (value: Value, output: number): Statement =>
      assign(machine.outputs[output].name, this.valueOf(value, output));
    const opening = usual.flatMap((value, output): Statement[] => {
      if (!isShared[output]) return isZero(value) ? [] : [set(value, output)];
      const cases = [
        ...branches,
        { condition: negated(anyOf(branches.map(({ condition }) => condition))), values: usual },
      ];
      return [this.sum(cases, output)];
    });
    const bodyOf = ({ next, values }: Branch): Statement[] => [
      ...(next === null ? [] : [assign(this.next.name, ref(this.constants[next]))]),
      ...values.flatMap((value, output) => (isShared[output] || value === usual[output] ? [] : [set(value, output)])),
    ];
    const active = branches.filter((branch) => bodyOf(branch).length > 0);
    if (!isExclusive || active.length > LONGEST_ELSE_CHAIN)
      return [
        ...opening,
        ...active.flatMap((branch) =>
          branch.region === EVERYWHERE ? bodyOf(branch) : [when(branch.condition, bodyOf(branch))],
        ),
      ];
    const last = gap.region === NOWHERE && active.length === branches.length ? active.pop() : undefined;
    return [
      ...opening,
      ...active.reduceRight((rest, branch) => [when(branch.condition, bodyOf(branch), rest)], last ? bodyOf(last) : []),
    ];
  }

  /** An output as the OR of its values, each under the conditions that give it. */
  private sum(cases: Pick<Branch, 'condition' | 'values'>[], output: number): ReturnType<typeof assign> {
    const { name, width } = this.table.machine.outputs[output];
    const conditions = new Map<Value, Expression[]>();
    for (const { condition, values } of cases) append(conditions, values[output], condition);
    const terms = [...conditions].map(([value, holding]) => gated(anyOf(holding), this.valueOf(value, output)));
    return assign(name, anyOf(terms, width));
  }

  private equations(): Item[] {
    const { machine, states } = this.table;
    const items: Item[] = [];
    const wire = (wanted: string, value: Expression): Expression => {
      if (value.kind === 'name') return value;
      const signal = { name: this.fresh(wanted), width: 1, scalar: true };
      this.wires.push(signal);
      items.push(assign(signal.name, value));
      return ref(signal);
    };
    const cases: Pick<Branch, 'condition' | 'values' | 'next'>[] = [];
    for (const [state, { name }] of machine.states.entries()) {
      const isHere = wire(`in_${name}`, slice(ref(this.state), this.codes.places[state], 1));
      const branches = this.branchesOf(state).map((branch) => {
        const label = branch.next === null ? `${name}_to_any` : `${name}_to_${machine.states[branch.next].name}`;
        return { ...branch, condition: wire(label, allOf([isHere, branch.condition])) };
      });
      const without = (some: Branch[]): Expression =>
        allOf([isHere, negated(anyOf(some.map(({ condition }) => condition)))]);
      const { gap } = states[state];
      const moving = branches.filter(({ next }) => next !== null);
      const none = machine.outputs.map(({ width }) => '0'.repeat(width));
      for (const branch of branches) cases.push(branch);
      if (gap.region !== NOWHERE)
        cases.push({ condition: without(branches), next: null, values: gap.values.map(driven) });
      if (gap.region !== NOWHERE || moving.length < branches.length)
        cases.push({ condition: wire(`${name}_stays`, without(moving)), next: state, values: none });
    }
    const entries = machine.states.map((): Expression[] => []);
    for (const { next, condition } of cases) if (next !== null) entries[next].push(condition);
    const bits: Expression[] = [];
    for (const [state, { name }] of machine.states.entries())
      bits[this.codes.places[state]] = wire(`to_${name}`, anyOf(entries[state]));
    return [
      ...items,
      assign(this.next.name, concat(bits.reverse())),
      ...machine.outputs.map((_, output) => this.sum(cases, output)),
    ];
  }
}
