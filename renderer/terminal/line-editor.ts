// Edits one line at a prompt: it takes what a terminal sends for keys, and gives what draws the line.
// The line keeps to one row and scrolls sideways, so that logs and resizing never leave pieces of it behind.

export interface Line {
  /** By character, so that none is ever cut in half. */
  before: string[];
  after: string[];
}

const ESCAPE = '\x1b';
const graphemes = new Intl.Segmenter();

const charactersOf = (text: string): string[] => Array.from(graphemes.segment(text), ({ segment }) => segment);

export const lineOf = (before: string, after: string[] = []): Line => ({ before: charactersOf(before), after });
export const textOf = ({ before, after }: Line): string => before.join('') + after.join('');

function movedTo({ before, after }: Line, place: number): Line {
  const all = [...before, ...after];
  return { before: all.slice(0, Math.max(place, 0)), after: all.slice(Math.max(place, 0)) };
}

const wordStart = ({ before }: Line): number =>
  before.findLastIndex((character, index) => character === ' ' && (before[index + 1] ?? ' ') !== ' ') + 1;

function wordEnd({ before, after }: Line): number {
  const end = after.findIndex((character, index) => character === ' ' && (after[index - 1] ?? ' ') !== ' ');
  return before.length + (end < 0 ? after.length : end);
}

/** Each with the sequences that terminals send for its keys. */
const EDITS: [keys: string[], edit: (line: Line) => Line][] = [
  [['\x7f', '\b'], (line) => ({ ...line, before: line.before.slice(0, -1) })],
  [['\x1b[3~'], (line) => ({ ...line, after: line.after.slice(1) })],
  [['\x1b[D'], (line) => movedTo(line, line.before.length - 1)],
  [['\x1b[C'], (line) => movedTo(line, line.before.length + 1)],
  [['\x1b[1;5D', '\x1b[1;3D', '\x1bb'], (line) => movedTo(line, wordStart(line))],
  [['\x1b[1;5C', '\x1b[1;3C', '\x1bf'], (line) => movedTo(line, wordEnd(line))],
  [['\x1b[H', '\x01'], (line) => movedTo(line, 0)],
  [['\x1b[F', '\x05'], (line) => movedTo(line, Infinity)],
  [['\x15'], (line) => ({ ...line, before: [] })],
  [['\x17', '\x1b\x7f'], (line) => ({ ...line, before: line.before.slice(0, wordStart(line)) })],
];

/** Takes one key, or a run of text. Whatever else could steer a terminal is dropped. */
export function edited(line: Line, input: string): Line {
  const edit = EDITS.find(([keys]) => keys.includes(input))?.[1];
  if (edit) return edit(line);
  if (input.startsWith(ESCAPE)) return line;
  return lineOf(line.before.join('') + input.replaceAll('\t', ' ').replace(/\p{Cc}/gu, ''), line.after);
}

/** Too wide a guess only makes the line scroll sooner. */
const widthOf = (character: string): number => (character < '\u1100' ? 1 : 2);

function fitting(characters: string[], room: number): string[] {
  let left = room;
  return characters.filter((character) => {
    left -= widthOf(character);
    return left >= 0;
  });
}

export const ERASE_ROW = '\r\x1b[K';

/** `room` is the number of columns after the prompt. Writing the start again is what places the cursor. */
export function drawn(prompt: string, { before, after }: Line, room: number): string {
  const start = fitting(before.toReversed(), room - 1).reverse();
  return `${ERASE_ROW}${prompt}${fitting([...start, ...after], room - 1).join('')}\r${prompt}${start.join('')}`;
}
