// The look of printed code: indentation, columns, line breaks and comments, for both languages.

const LINE_WIDTH = 110;
const STEP = '  ';

/** An operator's text, with how loosely it binds. */
export interface Code<Level extends string> {
  text: string;
  level: Level;
}

/** In parentheses unless it is of one of the levels that may stand bare. */
export const bare = <Level extends string>({ text, level }: Code<Level>, levels: readonly Level[]): string =>
  levels.includes(level) ? text : `(${text})`;

export const indent = (lines: string[]): string[] => lines.map((line) => (line === '' ? line : STEP + line));

/** Joins the groups that are not empty, with a blank line between them. */
export const paragraphs = (groups: string[][]): string[] =>
  groups.filter((group) => group.length > 0).flatMap((group, i) => (i === 0 ? group : ['', ...group]));

/** Lines up the cells of the rows. A column that is empty throughout takes no room. */
export function columns(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  const padded = (cell: string, i: number): string => (widths[i] === 0 ? '' : cell.padEnd(widths[i] + 1));
  return rows.map((row) => row.map(padded).join('').trimEnd());
}

/** Puts the separator after each entry but the last. */
export const separated = (entries: string[], separator: string): string[] =>
  entries.map((entry, i) => (i < entries.length - 1 ? entry + separator : entry));

/** The pieces of a statement on one line if they fit, or else one on each. */
export function oneLineOrMany(pieces: string[], ending: string): string[] {
  const [first, ...rest] = pieces.with(-1, pieces[pieces.length - 1] + ending);
  const line = [first, ...rest].join(' ');
  return line.length < LINE_WIDTH - 10 ? [line] : [first, ...indent(indent(rest))];
}

/** Words that make a comment a directive to some tool when they open it. */
const DIRECTIVE =
  /^(verilator|synopsys|synthesis|pragma|cadence|ambit|altera|xilinx|exemplar|lint|psl|coverage|rtl_synthesis|translate_o)\w*/i;

/** The lines of a comment, which no tool will take as anything else. */
function commentLines(marker: string, comment: string | undefined): string[] {
  if (!comment?.trim()) return [];
  return comment
    .trim()
    .split(/\r\n|[\n\r\v\f\u0085\u2028\u2029]/)
    .map((line) => line.replace(/\p{C}/gu, ' ').replace(/\*(?=\/)|\/(?=\*)/g, '$& '))
    .flatMap((line) => (line.length > LINE_WIDTH - 10 ? (line.match(/\S.{0,95}(?=\s|$)|\S{1,96}/gu) ?? []) : [line]))
    .map((line) => (DIRECTIVE.test(line.trim()) ? line.trim().replace(DIRECTIVE, '"$&"') : line))
    .map((line) => `${marker} ${line}`.trimEnd().replace(/\\$/, '\\.'));
}

export class Layout {
  private readonly marker: string;

  /** `marker` opens a comment that runs to the end of the line. */
  constructor(marker: string) {
    this.marker = marker;
  }

  above(comment: string | undefined, lines: string[]): string[] {
    return [...commentLines(this.marker, comment), ...lines];
  }

  /** At the end of the first line if there is room, or else above it. */
  beside(comment: string | undefined, lines: string[]): string[] {
    const notes = commentLines(this.marker, comment);
    const fits = notes.length === 1 && lines[0].length + notes[0].length < LINE_WIDTH - 8;
    return fits && !lines[0].includes(this.marker)
      ? [`${lines[0]}  ${notes[0]}`, ...lines.slice(1)]
      : [...notes, ...lines];
  }

  /** One line for each of the things, with their comments in a column. */
  listed(things: { comment?: string }[], lines: string[]): string[] {
    const width = lines.reduce((widest, { length }) => (length < 70 ? Math.max(widest, length) : widest), 0);
    return lines.flatMap((line, i) => this.beside(things[i]?.comment, [line.padEnd(width)]));
  }

  text(lines: string[]): string {
    return `${lines.flatMap((line) => this.wrap(line.trimEnd())).join('\n')}\n`;
  }

  private wrap(line: string): string[] {
    if (line.length <= LINE_WIDTH || line.includes(this.marker)) return [line];
    let start = line.search(/\S/);
    let margin = line.slice(0, start);
    const hanging = margin + STEP + STEP;
    const lines: string[] = [];
    for (;;) {
      const room = Math.max(40, LINE_WIDTH - margin.length);
      const end = line.length - start <= room ? -1 : bestBreak(line, start, room);
      if (end < 0) return [...lines, margin + line.slice(start).trim()];
      lines.push(margin + line.slice(start, end).trim());
      [start, margin] = [end + 1, hanging];
    }
  }
}

/** The space to break at: late in the room, in few brackets, and after a comma or before an operator. -1 if none. */
function bestBreak(line: string, start: number, room: number): number {
  let [best, bestCost, depth] = [-1, Number.POSITIVE_INFINITY, 0];
  for (let i = start; i < start + room; i++) {
    if ('({['.includes(line[i])) depth++;
    if (')}]'.includes(line[i])) depth--;
    if (line[i] !== ' ' || i < start + room / 3) continue;
    const natural = line[i - 1] === ',' || /^ ([-+*/%&|^?:<>=!]+|and|or|xor|when|else) /.test(line.slice(i, i + 7));
    const cost = depth + (natural ? 0 : 2.5);
    if (cost <= bestCost) [best, bestCost] = [i, cost];
  }
  return best >= 0 ? best : line.indexOf(' ', start + room);
}
