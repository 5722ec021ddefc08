// The markers of comments, in a gutter beside a file's text. In a datapath or a state table, those on a part, a wire, a
// state or a transition stand on the line that declares it.
import { type EditorState, RangeSet, type StateEffect } from '@codemirror/state';
import { GutterMarker, gutter } from '@codemirror/view';
import { append } from '../../engine/base/groups.ts';
import { lineOf } from '../../engine/review/anchors.ts';
import { markField } from '../source/mark-field.ts';
import { type Annotations, joinedMarker, type Marker } from './annotations.ts';
import './markers.css';

class CommentMarker extends GutterMarker {
  readonly marker: Marker;
  readonly onOpen: Annotations['onOpen'];

  constructor(marker: Marker, onOpen: Annotations['onOpen']) {
    super();
    this.marker = marker;
    this.onOpen = onOpen;
  }

  override toDOM(): HTMLElement {
    const { look, label, sign } = this.marker;
    const button = Object.assign(document.createElement('button'), {
      className: 'review-marker',
      title: label,
      textContent: sign,
      tabIndex: -1,
    });
    button.dataset.look = look;
    button.onclick = () => this.onOpen?.(this.marker);
    return button;
  }
}

const comments = markField<GutterMarker>();

export const commentGutter = [
  comments.field,
  gutter({ class: 'review-gutter', markers: (view) => view.state.field(comments.field) }),
];

export function markComments(
  { doc }: EditorState,
  name: string,
  { markers, onOpen }: Annotations,
): StateEffect<unknown> {
  const own = [...(markers?.values() ?? [])].filter(({ target }) => target.file === name);
  const file = { name, text: own.length > 0 ? doc.toString() : '' };
  const byLine = new Map<number, Marker[]>();
  for (const marker of own) {
    const line = lineOf(marker.target, file);
    if (line !== undefined && line <= doc.lines) append(byLine, line, marker);
  }
  const marks = [...byLine].map(([line, group]) =>
    new CommentMarker(joinedMarker(group), onOpen).range(doc.line(line).from),
  );
  return comments.set(RangeSet.of(marks, true));
}
