// Takes a machine; gives what there is to draw of it, with sizes but no places. Transitions between the same two
// states share one edge, and have a line or more of its label each.
import { append } from '../../base/groups.ts';
import { KEEP, type Setting, type StateMachine, type Tag, type Transition, type Value } from '../../fsm/model.ts';
import { shorten } from '../marks.ts';

/** The node that transitions from any state leave. No state has this name. */
export const ANY = '';

export const LINE_HEIGHT = 13;
export const LETTER_WIDTH = 6.7;
export const NAME_LETTER_WIDTH = 7.9;
export const NAME_HEIGHT = 36;

const LONGEST_NAME = 32;
const LONGEST_LINE = 26;
const MOST_LINES = 4;
const WIDEST_BITS = 24;

export interface Size {
  width: number;
  height: number;
}

export interface StateNode extends Size {
  name: string;
  title: string;
  /** Its transfers, or else its Moore outputs. */
  lines: string[];
}

export interface LabelLine {
  text: string;
  transition: number;
}

export interface StateEdge extends Size {
  key: string;
  from: string;
  /** Null for don't-care. */
  to: string | null;
  transitions: number[];
  lines: LabelLine[];
}

export interface StateGraph {
  nodes: StateNode[];
  edges: StateEdge[];
  reset: string | null;
}

/** What a synthesized controller does there: the first field of each `transfer` tag. */
export const transfersIn = (tags: Tag[]): string[] =>
  tags.flatMap(({ key, fields }) => (key === 'transfer' ? fields.slice(0, 1) : []));

/** In a form that an edit takes back. */
export function shownBits(value: Value): string {
  if (/^-+$/.test(value)) return '-';
  const isNumber = value !== KEEP && value.length > WIDEST_BITS && !value.includes('-');
  return isNumber ? `0x${BigInt(`0b${value}`).toString(16)}` : value;
}

const settingText = ({ output, value }: Setting): string => `${output}=${shownBits(value)}`;

export function actionsOf({ outputs, tags }: Pick<Transition, 'outputs' | 'tags'>): string[] {
  const transfers = transfersIn(tags);
  return transfers.length > 0 ? transfers : outputs.map(settingText);
}

/** All that a transition says, on one line. */
export function transitionText(transition: Transition): string {
  const actions = actionsOf(transition).join(', ');
  return `${transition.condition || 'always'}${actions && ` / ${actions}`}`;
}

/** Outputs that do not fit are left out whole, since a part of a value would mislead. */
function labelOf(transition: Transition, isAlone: boolean): string[] {
  const isAlways = /^-*$/.test(transition.condition);
  const condition = isAlways ? (isAlone ? '' : 'always') : shorten(transition.condition, LONGEST_LINE);
  const transfers = transfersIn(transition.tags).map((text) => shorten(text, LONGEST_LINE));
  if (transfers.length > 0) return condition ? [`${condition} /`, ...transfers] : transfers;
  const outputs = transition.outputs.map(settingText).join(' ');
  if (!outputs) return condition ? [condition] : [];
  const whole = `${condition} / ${outputs}`.trim();
  return [whole.length <= LONGEST_LINE ? whole : `${condition} / …`.trim()];
}

const moreText = (count: number): string => `+${count} more`;
const widthOf = (lines: string[]): number => Math.max(0, ...lines.map(({ length }) => length)) * LETTER_WIDTH;

function nodeOf(name: string, actions: string[]): StateNode {
  const title = name === ANY ? 'any state' : shorten(name, LONGEST_NAME);
  const kept = actions.length > MOST_LINES ? actions.slice(0, MOST_LINES - 1) : actions;
  const lines = kept.map((text) => shorten(text, LONGEST_LINE));
  if (kept !== actions) lines.push(moreText(actions.length - kept.length));
  const width = Math.ceil(Math.max(36, title.length * NAME_LETTER_WIDTH, widthOf(lines)) + 24);
  return { name, title, lines, width, height: NAME_HEIGHT + lines.length * LINE_HEIGHT };
}

function edgeOf(key: string, transitions: number[], machine: StateMachine): StateEdge {
  const { from, to } = machine.transitions[transitions[0]];
  const all = transitions.flatMap((transition) =>
    labelOf(machine.transitions[transition], transitions.length === 1).map((text) => ({ text, transition })),
  );
  const lines = all.slice(0, MOST_LINES);
  if (all.length > MOST_LINES)
    lines[MOST_LINES - 1] = { ...lines[MOST_LINES - 1], text: moreText(all.length - MOST_LINES + 1) };
  const width = lines.length > 0 ? Math.ceil(widthOf(lines.map(({ text }) => text))) + 6 : 0;
  return { key, from: from ?? ANY, to, transitions, lines, width, height: lines.length * LINE_HEIGHT + 2 };
}

export function stateGraphOf(machine: StateMachine): StateGraph {
  const groups = new Map<string, number[]>();
  for (const [index, { from, to }] of machine.transitions.entries()) append(groups, JSON.stringify([from, to]), index);
  const edges = Array.from(groups, ([key, transitions]) => edgeOf(key, transitions, machine));
  const nodes = machine.states.map((state) => nodeOf(state.name, actionsOf(state)));
  if (edges.some(({ from }) => from === ANY)) nodes.push(nodeOf(ANY, []));
  return { nodes, edges, reset: machine.reset };
}
