// Each thing about a state or a transition that can be typed, for the table's cells and the inspector alike.
import { fail } from '../../engine/base/diagnostics.ts';
import { shownBits } from '../../engine/draw/states/graph.ts';
import type { Edit, Output, Setting, StateMachine, Value } from '../../engine/fsm/model.ts';
import { itemOf } from './selection.ts';
import type { Selection } from './types.ts';

export interface Field {
  label: string;
  text: string;
  /** What holds while it is empty. */
  fallback?: string;
  /** Whether it takes a state's name. */
  isState?: boolean;
  /** For the history. */
  title: string;
  /** It may refuse with an InputError. */
  edit(text: string): Edit;
}

export const SIGNS = { from: '*', to: '-' };

export const OPEN_ENDS = { from: 'any state', to: 'don’t care' };

export const nameField = (name: string): Field => ({
  label: 'Name',
  text: name,
  title: `Rename ${name}`,
  edit: (to) => ({ kind: 'renameState', name, to }),
});

export const conditionField = ({ transitions }: StateMachine, transition: number): Field => ({
  label: 'When',
  text: transitions[transition].condition,
  fallback: 'always',
  title: 'Change a condition',
  edit: (condition) => ({ kind: 'changeTransition', transition, condition }),
});

/** An empty field means the same as the sign, for a machine in which a state is named so. */
export function endField({ states, transitions }: StateMachine, transition: number, end: 'from' | 'to'): Field {
  const isSign = (text: string): boolean => text === SIGNS[end] && !states.some(({ name }) => name === text);
  return {
    label: end === 'from' ? 'From' : 'To',
    text: transitions[transition][end] ?? '',
    fallback: OPEN_ENDS[end],
    isState: true,
    title: 'Redirect a transition',
    edit: (text) => ({ kind: 'changeTransition', transition, [end]: text === '' || isSign(text) ? null : text }),
  };
}

const valueIn = (settings: Setting[] | undefined, { name }: Output): Value | undefined =>
  settings?.find(({ output }) => output === name)?.value;

/** Gives the field of each output of one state or transition. */
export function outputFields(machine: StateMachine, owner: Selection): (output: Output) => Field {
  const item = itemOf(machine, owner);
  const from = item && 'from' in item ? item.from : undefined;
  const state = typeof from === 'string' ? itemOf(machine, { state: from }) : undefined;
  return (output) => {
    const own = valueIn(item?.outputs, output);
    return {
      label: output.name,
      text: own === undefined ? '' : shownBits(own),
      // From any state, it depends on the state.
      fallback: from === null ? '' : shownBits(valueIn(state?.outputs, output) ?? output.default),
      title: `Set ${output.name}`,
      edit: (text) => ({ kind: 'setOutput', owner, output: output.name, value: text || null }),
    };
  };
}

export function portFields(machine: StateMachine, side: 'Input' | 'Output', index: number): Field[] {
  const { name, width, position } = machine[side === 'Input' ? 'inputs' : 'outputs'][index];
  const widthIn = (text: string): number =>
    /^\d+$/.test(text) ? Number(text) : fail(position, 'a width is a number of bits');
  const named: Field = {
    label: `${side} ${index + 1}`,
    text: name,
    title: `Rename ${name}`,
    edit: (to) => ({ kind: `rename${side}`, name, to }),
  };
  const sized: Field = {
    label: `Width of ${name}`,
    text: `${width}`,
    title: `Resize ${name}`,
    edit: (text) => ({ kind: 'setWidth', name, width: widthIn(text) }),
  };
  if (side === 'Input') return [named, sized];
  const preset: Field = {
    label: `Default of ${name}`,
    text: shownBits(machine.outputs[index].default),
    title: `Change the default of ${name}`,
    edit: (value) => ({ kind: 'setDefault', output: name, value: value || '0' }),
  };
  return [named, sized, preset];
}
