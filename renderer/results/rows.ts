// A schedule as a flat list of rows, each with its condition in the designer's words, and the ways to move among them.
import type { Transfers } from '../../engine/flows/transfers.ts';
import type { Target } from '../../engine/review/model.ts';
import { rowKey } from '../state/highlight.ts';
import type { Focus } from '../state/store.ts';

type State = Transfers['states'][number];
type StoredRow = State['rows'][number];
export type Transfer = StoredRow['transfers'][number];

export interface Term {
  /** The status or input that the controller reads. */
  signal: string;
  /** What is true in this row. */
  text: string;
  test?: Transfer;
}

export interface Row extends StoredRow {
  key: string;
  state: State;
  isReset: boolean;
  /** In a pipelined loop, the cycles from one iteration to the next. */
  interval?: number;
  /** Within its state. */
  index: number;
  terms: Term[];
  /** The transfers other than the tests that `terms` tell of. */
  moves: Transfer[];
}

const TEST = 'test ';
const OPPOSITES: Record<string, string> = { '<': '>=', '>=': '<', '>': '<=', '<=': '>', '==': '!=', '!=': '==' };

/** Splits at the spaces that are outside all brackets. */
function wordsOf(text: string): string[] {
  const words = [''];
  let depth = 0;
  for (const letter of text) {
    depth += Number('([{'.includes(letter)) - Number(')]}'.includes(letter));
    if (letter === ' ' && depth === 0) words.push('');
    else words[words.length - 1] += letter;
  }
  return words;
}

/** Only a plain comparison is turned round; anything else is negated as a whole. */
export function negated(text: string): string {
  const words = wordsOf(text);
  const [left, relation, right] = words;
  if (words.length === 3 && Object.hasOwn(OPPOSITES, relation)) return `${left} ${OPPOSITES[relation]} ${right}`;
  return words.length === 1 ? `!${text}` : `!(${text})`;
}

// A test's text is the value that its status carries. An input of the controller's own is tested without any part.
function termsOf({ when, transfers }: StoredRow): Term[] {
  return Object.entries(when).map(([signal, value]) => {
    const test = transfers.find(
      ({ text, parts }) => text === TEST + signal || (text.startsWith(TEST) && parts.includes(signal)),
    );
    const text = test ? test.text.slice(TEST.length) : signal;
    return { signal, test, text: value ? text : negated(text) };
  });
}

export function rowsOf({ states, pipelines = [] }: Transfers): Row[] {
  const intervals = new Map(pipelines.flatMap((loop) => loop.states.map((name) => [name, loop.states.length])));
  return states.flatMap((state) =>
    state.rows.map((row, index) => {
      const terms = termsOf(row);
      const moves = row.transfers.filter((transfer) => !terms.some(({ test }) => test === transfer));
      return {
        ...row,
        key: rowKey(state.name, index),
        state,
        isReset: state === states[0],
        interval: intervals.get(state.name),
        index,
        terms,
        moves,
      };
    }),
  );
}

export const conditionText = ({ terms }: Row): string => terms.map(({ text }) => text).join(' and ');

export function rowText(row: Row): string {
  const moves = row.moves.map(({ text }) => text).join(';  ');
  return `${row.terms.length > 0 ? `if ${conditionText(row)}: ` : ''}${moves && `${moves};  `}go to ${row.next}`;
}

export const stateFocus = (state: string): Focus => ({ kind: 'state', state });

/** A state's only row is the state itself. */
export const rowFocus = ({ state, index }: Row): Focus =>
  state.rows.length > 1 ? { kind: 'state', state: state.name, row: index } : stateFocus(state.name);

export const stateTarget = ({ state }: Row): Target => ({ kind: 'state', name: state.name });
export const rowTarget = ({ state, index }: Row): Target => ({ kind: 'transition', state: state.name, row: index });

export function isSameFocus(a: Focus | undefined, b: Focus): boolean {
  if (a?.kind === 'state' && b.kind === 'state') return a.state === b.state && a.row === b.row;
  return a?.kind === 'part' && b.kind === 'part' && a.name === b.name;
}

export const rowsIn = (rows: Row[], focus?: Focus): Row[] =>
  focus?.kind === 'state'
    ? rows.filter(({ state, index }) => state.name === focus.state && (focus.row ?? index) === index)
    : [];

export type Move = 'up' | 'down' | 'first' | 'last' | 'onward' | 'back';

/** Up and down go through the list; onward and back follow the transitions. */
export function moved(rows: Row[], focus: Focus | undefined, move: Move): Focus {
  const here = rowsIn(rows, focus);
  const at = (index: number): Focus => rowFocus(rows[Math.max(0, Math.min(rows.length - 1, index))]);
  if (move === 'last') return at(rows.length);
  if (move === 'first' || here.length === 0) return at(0);
  const { name } = here[0].state;
  const first = rows.indexOf(here[0]);
  switch (move) {
    case 'up':
      return at(first - 1);
    case 'down':
      return at(here.length > 1 ? first : first + 1);
    case 'onward':
      return stateFocus(here.find(({ next }) => next !== name)?.next ?? name);
    case 'back':
      return rowFocus(rows.find(({ state, next }) => next === name && state.name !== name) ?? here[0]);
  }
}
