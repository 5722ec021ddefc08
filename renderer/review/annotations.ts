// What is drawn over a view: the markers of comments, and the verdicts of a comparison. Views read it from a context,
// so they work alike in the workbench, in a comparison and in the exported page.
import { createContext, useContext } from 'react';
import { append } from '../../engine/base/groups.ts';
import { counted } from '../../engine/base/wording.ts';
import type { Comment, ItemChange, PlacedComment, Target } from '../../engine/review/model.ts';
import { targetKey } from '../../engine/review/targets.ts';
import { isResolved } from '../../engine/review/threads.ts';

export interface Marker {
  target: Target;
  comments: Comment[];
  /** `unsure` if any of them may not be about what is there now. */
  look: 'open' | 'resolved' | 'unsure';
  /** The number of comments, or `?`. */
  sign: string;
  label: string;
}

export interface Annotations {
  /** By `targetKey`, as are the changes. */
  markers?: ReadonlyMap<string, Marker>;
  changes?: ReadonlyMap<string, ItemChange>;
  onOpen?(marker: Marker): void;
}

export const Annotated = createContext<Annotations>({});

export const useAnnotations = (): Annotations => useContext(Annotated);

type Marked = Pick<Marker, 'target' | 'comments' | 'look'>;

/** One marker for several that are in one place. */
export function joinedMarker(group: Marked[]): Marker {
  const comments = group.flatMap((each) => each.comments);
  const open = comments.filter((comment) => !isResolved(comment)).length;
  const look = group.some((each) => each.look === 'unsure') ? 'unsure' : open > 0 ? 'open' : 'resolved';
  const sign = { unsure: '?', open: open > 9 ? '9+' : `${open}`, resolved: '✓' }[look];
  const count = open > 0 ? counted(open, 'open comment') : counted(comments.length, 'resolved comment');
  const label = look === 'unsure' ? `${count}, perhaps on something else` : count;
  return { target: group[0].target, comments, look, sign, label };
}

export function markersOf(placed: PlacedComment[]): Map<string, Marker> {
  const groups = new Map<string, Marked[]>();
  for (const { comment, placement } of placed) {
    if (placement.status === 'gone') continue;
    const { target, status } = placement;
    append(groups, targetKey(target), { target, comments: [comment], look: status === 'unsure' ? status : 'open' });
  }
  return new Map([...groups].map(([key, group]) => [key, joinedMarker(group)]));
}

/** Those that one side of a comparison shows. */
export const changesOn = (items: ItemChange[], side: 'before' | 'after'): Map<string, ItemChange> =>
  new Map(items.flatMap((item) => (item[side] ? [[targetKey(item[side]), item]] : [])));
