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

export function markersOf(placed: PlacedComment[]): Map<string, Marker> {
  const groups = new Map<string, { comment: Comment; target: Target; isUnsure: boolean }[]>();
  for (const { comment, placement } of placed) {
    if (placement.status === 'gone') continue;
    const { target, status } = placement;
    append(groups, targetKey(target), { comment, target, isUnsure: status === 'unsure' });
  }
  return new Map(
    [...groups].map(([key, group]) => {
      const comments = group.map(({ comment }) => comment);
      const open = comments.filter((comment) => !isResolved(comment)).length;
      const look = group.some(({ isUnsure }) => isUnsure) ? 'unsure' : open > 0 ? 'open' : 'resolved';
      const sign = { unsure: '?', open: open > 9 ? '9+' : `${open}`, resolved: '✓' }[look];
      const count = open > 0 ? counted(open, 'open comment') : counted(comments.length, 'resolved comment');
      const label = look === 'unsure' ? `${count}, perhaps on something else` : count;
      return [key, { target: group[0].target, comments, look, sign, label }];
    }),
  );
}

/** Those that one side of a comparison shows. */
export const changesOn = (items: ItemChange[], side: 'before' | 'after'): Map<string, ItemChange> =>
  new Map(items.flatMap((item) => (item[side] ? [[targetKey(item[side]), item]] : [])));
