// One cycle of a machine, straight from its conditions, as its hardware takes it.
import { holds } from './condition.ts';
import { type InputValues, KEEP, type StateMachine, type Step } from './model.ts';
import { Rules } from './rules.ts';
import { combined, driven } from './values.ts';

/** Of transitions that disagree, which no hardware can have, the earlier wins. */
export function stepRules(rules: Rules, state: number, bits: string, held?: string[]): Step {
  const { states, outputs } = rules.machine;
  const { rules: all, silence } = rules.of(state);
  const holding = all.filter(({ formula }) => holds(formula, bits));
  const taken = holding.find(({ next }) => next !== null) ?? holding.at(0);
  const specified = (taken ?? silence).values.map((first, output) =>
    holding.reduce((value, { values }) => combined(value, values[output]) ?? value, first),
  );
  return {
    outputs: specified.map((value, at) =>
      value === KEEP ? (held?.[at] ?? '0'.repeat(outputs[at].width)) : driven(value),
    ),
    specified,
    next: states[taken?.next ?? state].name,
    transition: taken?.transition ?? null,
    transitions: holding.map(({ transition }) => transition),
  };
}

/** One cycle. `held` is the `outputs` of the step before, for `keep`; after reset they are zeros. */
export function stepMachine(machine: StateMachine, state: string, inputs: InputValues, held?: string[]): Step {
  for (const [at, { name, width }] of machine.inputs.entries())
    if (inputs[at]?.length !== width || /[^01]/.test(inputs[at])) throw new Error(`'${name}' needs ${width} bits`);
  const rules = new Rules(machine);
  return stepRules(rules, rules.indexOf(state), inputs.join(''), held);
}
