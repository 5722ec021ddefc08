// The editor's lit lines, and its gutter of states.
import { type ChangeSet, RangeSet, type StateEffect, type Text } from '@codemirror/state';
import { Decoration, EditorView, GutterMarker, gutter } from '@codemirror/view';
import { setFocus } from '../state/store.ts';
import { markField } from './mark-field.ts';

const MOST_NAMES = 3;

class StatesMarker extends GutterMarker {
  readonly states: string[];

  constructor(states: string[]) {
    super();
    this.states = states;
  }

  override eq(other: StatesMarker): boolean {
    return this.states.join() === other.states.join();
  }

  override toDOM(): HTMLElement {
    const list = document.createElement('span');
    list.title = `Runs in ${this.states.join(', ')}`;
    const shown = this.states.length > MOST_NAMES ? this.states.slice(0, MOST_NAMES - 1) : this.states;
    for (const state of shown) {
      const name = list.appendChild(document.createElement('span'));
      name.className = 'source-state';
      // A generated state's name ends in a line number, which is of no use here.
      name.textContent = state.replace(/_(LOOP|LINE)\d+$/, '');
      name.onclick = () => setFocus({ kind: 'state', state });
    }
    if (shown.length < this.states.length) list.append(`+${this.states.length - shown.length}`);
    return list;
  }
}

const LIT = Decoration.line({ class: 'source-lit' });
const lit = markField<Decoration>();
const states = markField<GutterMarker>();

export const lineMarks = [
  lit.field,
  states.field,
  EditorView.decorations.from(lit.field),
  gutter({ class: 'source-states', markers: (view) => view.state.field(states.field) }),
];

export function lightLines(text: Text, lines: number[]): StateEffect<unknown> {
  const marks = [...new Set(lines)].filter((line) => line <= text.lines).map((line) => LIT.range(text.line(line).from));
  return lit.set(Decoration.set(marks, true));
}

/** The lines are those of `earlier`, which `since` has made into `text`. */
export function nameStates(
  byLine: Map<number, string[]>,
  earlier: Text,
  since: ChangeSet,
  text: Text,
): StateEffect<unknown> {
  const marks = [...byLine].flatMap(([line, names]) => {
    if (line < 1 || line > earlier.lines) return [];
    const { from, to } = earlier.line(line);
    const start = since.mapPos(from, 1);
    return since.mapPos(to, -1) > start ? new StatesMarker(names).range(text.lineAt(start).from) : [];
  });
  return states.set(RangeSet.of(marks, true));
}
