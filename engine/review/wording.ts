// What the workbench, the exported page and the command line all say of comments.
import { counted } from '../base/wording.ts';
import type { ItemChange, Merged, PlacedComment, Target } from './model.ts';

export const VERDICT_SIGNS = { added: '+', removed: '−', changed: '~' };

/** Gives the words that say where a change is; none, unless the changes of its kind are in several places. */
export function whereAmong(items: ItemChange[]): (item: ItemChange) => string {
  const placeOf = ({ before, after }: ItemChange): string => (after ?? before)?.file ?? 'the result';
  const last = new Map(items.map((item) => [item.kind, placeOf(item)]));
  const spread = new Set(items.filter((item) => placeOf(item) !== last.get(item.kind)).map(({ kind }) => kind));
  return (item) => (spread.has(item.kind) ? `${placeOf(item)}: ` : '');
}

export function targetWords(target: Target, about: string): string {
  if (target.kind === 'line') return `${target.file}:${target.line}${about && `  ${about}`}`;
  return `${about} in ${target.file ?? 'the result'}`;
}

/** What a comment is on, and a remark wherever that is no longer just what it was made on. */
export function placeWords({ comment: { anchor }, placement }: PlacedComment): { place: string; remark?: string } {
  const { target, about } = anchor;
  if (placement.status === 'gone') {
    const place = target.kind === 'line' ? `${target.file}  ${about}` : targetWords(target, about);
    return { place, remark: target.file === undefined ? 'Not in this result' : 'No longer there' };
  }
  const place = targetWords(placement.target, placement.about);
  if (placement.status === 'unsure') return { place, remark: `Unsure: made on ${about} of a result that differs` };
  return placement.about === about ? { place } : { place, remark: `Was ${about || 'an empty line'}` };
}

export function mergeWords({
  comments,
  replies,
  edited,
  resolved,
  reopened,
  gone = 0,
}: Merged['counts'] & { gone?: number }): string {
  const news = [
    comments > 0 &&
      counted(comments, 'new comment') + (gone > 0 ? ` (${gone} on something that is no longer there)` : ''),
    replies > 0 && `${replies} new ${replies === 1 ? 'reply' : 'replies'}`,
    edited > 0 && `${edited} edited or deleted`,
    resolved > 0 && `${resolved} resolved`,
    reopened > 0 && `${reopened} reopened`,
  ].filter(Boolean);
  return news.length > 0 ? `${news.join(', ')}.` : 'Nothing new: the project has these comments already.';
}
