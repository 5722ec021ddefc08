// Finds `file:line` and `file:line:column` in the terminal's text, for the files of the project.
import type { IBuffer, IBufferCellPosition, ILink } from '@xterm/xterm';
import type { Position } from '../../engine/base/diagnostics.ts';

export interface Place {
  start: number;
  end: number;
  position: Position;
}

/** Names may hold spaces and colons, so they are known by the project's list and not by their shape. */
export function placesIn(text: string, files: string[]): Place[] {
  const longestFirst = files.toSorted((a, b) => b.length - a.length);
  return [...text.matchAll(/:(\d+)(?::(\d+))?/g)].flatMap(({ 0: match, 1: line, 2: column = '1', index }) => {
    const file = longestFirst.find(
      (name) => text.endsWith(name, index) && !/[\p{L}\p{N}_./-]/u.test(text[index - name.length - 1] ?? ''),
    );
    if (file === undefined) return [];
    const position = { file, line: Number(line), column: Number(column) };
    return { start: index - file.length, end: index + match.length, position };
  });
}

/** The whole line that a row is part of, and the cell of each of its characters. Rows and cells count from 1. */
function lineAt(buffer: IBuffer, row: number): { text: string; cells: IBufferCellPosition[] } {
  let [first, last] = [row, row];
  while (first > 1 && buffer.getLine(first - 1)?.isWrapped) first--;
  while (buffer.getLine(last)?.isWrapped) last++;
  let text = '';
  const cells: IBufferCellPosition[] = [];
  for (let y = first; y <= last; y++) {
    const line = buffer.getLine(y - 1);
    for (let x = 1; line && x <= line.length; x++) {
      text += line.getCell(x - 1)?.getChars() ?? '';
      while (cells.length < text.length) cells.push({ x, y });
    }
  }
  return { text, cells };
}

export function linksAt(buffer: IBuffer, row: number, files: string[], go: (position: Position) => void): ILink[] {
  const { text, cells } = lineAt(buffer, row);
  return placesIn(text, files).map(({ start, end, position }) => ({
    text: text.slice(start, end),
    range: { start: cells[start], end: cells[end - 1] },
    activate: () => go(position),
  }));
}
