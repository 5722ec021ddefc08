// A machine as `.fsm` text, and the statements one at a time, for edits.
import type { Output, Port, Setting, State, StateMachine, Tag, TransitionFields } from '../model.ts';
import { isFree } from '../values.ts';
import { written, writtenPort } from './tokens.ts';

export const VERSION = 1;

export const headingLine = (name: string): string => `fsm ${VERSION} ${written(name)}`;

export const inputLine = ({ name, width }: Omit<Port, 'position'>): string => `input ${writtenPort(name)} ${width}`;

const valueText = (value: string): string => (isFree(value) ? '-' : value);

export const defaultText = (value: string): string => (/^0+$/.test(value) ? '' : ` default ${valueText(value)}`);

export const outputLine = (output: Omit<Output, 'position'>): string =>
  `output ${writtenPort(output.name)} ${output.width}${defaultText(output.default)}`;

export const settingText = ({ output, value }: Setting): string => `${writtenPort(output)}=${valueText(value)}`;

export const settingsText = (settings: Setting[]): string =>
  settings.length === 0 ? '' : ` / ${settings.map(settingText).join(' ')}`;

export const conditionText = (condition: string): string => (condition.trim() ? ` when ${condition.trim()}` : '');

export const sourceText = (from: string | null): string => (from === null ? '*' : written(from));
export const targetText = (to: string | null): string => (to === null ? '-' : written(to));

export const tagLines = (tags: Tag[]): string[] =>
  tags.map(({ key, fields }) => `  @${[key, ...fields].map(written).join(' ')}`);

export const stateLines = ({ name, outputs, tags }: Omit<State, 'position'>): string[] => [
  `state ${written(name)}${settingsText(outputs)}`,
  ...tagLines(tags),
];

const arrowText = ({ from, to, condition }: TransitionFields): string =>
  `${sourceText(from)} -> ${targetText(to)}${conditionText(condition)}`;

export const transitionLines = (transition: TransitionFields): string[] => [
  arrowText(transition) + settingsText(transition.outputs),
  ...tagLines(transition.tags),
];

/** Comment lines for the top of the text, and for above each transition, and for below the last. */
export interface Remarks {
  top: string[];
  above: string[][];
}

/** As `.fsm` text. Positions are ignored. */
export function printMachine(machine: StateMachine, remarks?: Remarks): string {
  const { name, tags, inputs, outputs, states, reset, transitions, uncovered } = machine;
  const paragraphs = [
    [...(remarks?.top ?? []), headingLine(name), ...tagLines(tags)],
    [...inputs.map(inputLine), ...outputs.map(outputLine)],
    [...(reset === null ? [] : [`reset ${written(reset)}`]), ...(uncovered === 'free' ? ['uncovered free'] : [])],
    states.flatMap(stateLines),
    transitions.flatMap((transition, at) => [...(remarks?.above[at] ?? []), ...transitionLines(transition)]),
    remarks?.above[transitions.length] ?? [],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? [`${lines.join('\n')}\n`] : [])).join('\n');
}

/** The text of a machine with one state and no ports. */
export const newMachineText = (name: string): string => `${headingLine(name)}\n\nreset idle\n\nstate idle\n`;

/** A distinct name for each transition, such as `idle -> run when go`, for comments and comparisons to hold on to. */
export function transitionNames({ transitions }: StateMachine): string[] {
  const counts = new Map<string, number>();
  return transitions.map(arrowText).map((name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  });
}
