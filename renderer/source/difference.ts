// Relates an editor's text to another version of it.
import { diff } from '@codemirror/merge';
import { ChangeSet, Text } from '@codemirror/state';
import type { Position } from '../../engine/base/diagnostics.ts';

/** Beyond this depth the difference is coarse rather than slow. */
const SCAN_LIMIT = 2000;

export const textOf = (text: string): Text => Text.of(text.split(/\r\n?|\n/));

/** Small changes, so that the cursor and the marks on what is unchanged stay where they are. */
export function changesBetween(from: Text, to: Text): ChangeSet {
  const changes = diff(from.toString(), to.toString(), { scanLimit: SCAN_LIMIT }).map(({ fromA, toA, fromB, toB }) => ({
    from: fromA,
    to: toA,
    insert: to.slice(fromB, toB),
  }));
  return ChangeSet.of(changes, from.length);
}

/** A place past the end of a line or of the text is taken as that end. */
export function offsetOf(text: Text, { line, column }: Pick<Position, 'line' | 'column'>): number {
  if (line > text.lines) return text.length;
  const { from, to } = text.line(Math.max(1, line));
  return Math.min(to, from + Math.max(0, column - 1));
}
