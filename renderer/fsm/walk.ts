// Runs a machine on the inputs of each cycle, and gives the cycles and their waveform. Inputs go by name, so that they
// outlast edits of the machine; one that is missing, or has another width now, is zero.
import type { TraceSignal } from '../../engine/flows/trace.ts';
import type { InputValues, Port, StateMachine, Step } from '../../engine/fsm/model.ts';
import { Rules } from '../../engine/fsm/rules.ts';
import { stepRules } from '../../engine/fsm/step.ts';
import { extend, noChanges } from '../../engine/verify/changes.ts';
import type { Waves } from '../simulation/lanes.ts';

export type Given = ReadonlyMap<string, string>;

export interface Cycle extends Step {
  state: string;
  inputs: InputValues;
}

export const givenOf = ({ inputs }: StateMachine, values: InputValues): Given =>
  new Map(inputs.map(({ name }, at) => [name, values[at]]));

/** From `start` if the machine has that state, else from reset. A machine without states has no cycles. */
export function walk(machine: StateMachine, given: Given[], start?: string): Cycle[] {
  const first = machine.states.find(({ name }) => name === start)?.name ?? machine.reset;
  if (first === null) return [];
  const rules = new Rules(machine);
  const cycles: Cycle[] = [];
  for (const values of given) {
    const inputs = machine.inputs.map(({ name, width }) => {
      const bits = values.get(name);
      return bits?.length === width ? bits : '0'.repeat(width);
    });
    const last = cycles.at(-1);
    const state = last?.next ?? first;
    cycles.push({ state, inputs, ...stepRules(rules, rules.indexOf(state), inputs.join(''), last?.outputs) });
  }
  return cycles;
}

export function wavesOf({ inputs, outputs }: StateMachine, cycles: Cycle[]): Waves {
  const signalsOf = (ports: Port[], side: 'inputs' | 'outputs'): TraceSignal[] =>
    ports.map(({ name, width }, at) => {
      const changes = noChanges();
      for (const [number, cycle] of cycles.entries())
        extend(changes, number, BigInt(`0b${cycle[side][at]}`).toString(16));
      return { name, width, group: 'port', signed: false, changes };
    });
  return {
    cycles: cycles.length,
    steps: cycles,
    signals: [...signalsOf(inputs, 'inputs'), ...signalsOf(outputs, 'outputs')],
  };
}
