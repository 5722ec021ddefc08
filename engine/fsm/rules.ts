// A machine with its names resolved: for each state, the transitions that apply there and all that each one gives.
import { fail, present } from '../base/diagnostics.ts';
import { type Condition, ConditionReader, type Formula } from './condition.ts';
import type { Setting, StateMachine, Value } from './model.ts';
import { attempt, Slip } from './text/tokens.ts';

/** What happens in one state under one condition. */
export interface Effect {
  /** Null for don't-care. */
  next: number | null;
  /** For each output. */
  values: Value[];
}

export interface Rule extends Effect {
  transition: number;
  /** An `else` is spelled out. */
  formula: Formula;
}

export interface StateRules {
  /** In the order of the text. */
  rules: Rule[];
  /** Where none of them holds. */
  silence: Effect;
}

export const effectKey = ({ next, values }: Effect): string => `${next} ${values.join(' ')}`;

export class Rules {
  readonly machine: StateMachine;
  private readonly states: Map<string, number>;
  private readonly outputs: Map<string, number>;
  private readonly own: number[][];
  private readonly shared: number[] = [];
  private readonly reader: ConditionReader;
  private readonly conditions = new Map<string, Condition>();
  private readonly resolved = new Map<number, StateRules>();

  constructor(machine: StateMachine) {
    this.machine = machine;
    this.states = new Map(machine.states.map(({ name }, index) => [name, index]));
    this.outputs = new Map(machine.outputs.map(({ name }, index) => [name, index]));
    this.own = machine.states.map(() => []);
    this.reader = new ConditionReader(machine.inputs);
    for (const [index, { from }] of machine.transitions.entries())
      (from === null ? this.shared : this.own[this.indexOf(from)]).push(index);
  }

  get reset(): number {
    return this.indexOf(present(this.machine.reset ?? undefined, 'the reset state'));
  }

  indexOf(state: string): number {
    return present(this.states.get(state), `the state '${state}'`);
  }

  conditionOf(transition: number): Condition {
    const { condition, position } = this.machine.transitions[transition];
    const read = this.conditions.get(condition) ?? attempt(() => this.reader.readText(condition));
    if (read instanceof Slip) return fail(position, read.message);
    this.conditions.set(condition, read);
    return read;
  }

  of(state: number): StateRules {
    const found = this.resolved.get(state) ?? this.resolve(state);
    this.resolved.set(state, found);
    return found;
  }

  private resolve(state: number): StateRules {
    const { outputs, states, transitions, uncovered } = this.machine;
    const defaults = outputs.map((output) => output.default);
    const moore = this.withSettings(defaults, states[state].outputs);
    const indexes = [...this.own[state], ...this.shared].sort((a, b) => a - b);
    const conditions = indexes.map((index) => this.conditionOf(index));
    const others = conditions.filter((condition): condition is Formula => condition.kind !== 'else');
    const rest: Formula = { kind: 'not', operand: { kind: 'or', operands: others } };
    const rules = indexes.map((transition, at): Rule => {
      const [{ to, outputs: settings }, condition] = [transitions[transition], conditions[at]];
      return {
        transition,
        formula: condition.kind === 'else' ? rest : condition,
        next: to === null ? null : this.indexOf(to),
        values: this.withSettings(moore, settings),
      };
    });
    return { rules, silence: { next: uncovered === 'stay' ? state : null, values: moore } };
  }

  private withSettings(values: Value[], settings: Setting[]): Value[] {
    const result = [...values];
    for (const { output, value } of settings) result[present(this.outputs.get(output), `'${output}'`)] = value;
    return result;
  }
}
