// The one step from a file's bytes to its text. It takes UTF-8, UTF-16 of either order, Shift_JIS and Windows-1252
// (which covers Latin-1), and gives text whose lines end in LF. The last two can only be guessed at, so they are read
// a line at a time, and a line is refused where a wrong guess would move the end of a comment or of a string.
import { fail, type Position, type SourceFile, startOf } from './diagnostics.ts';

export const MAX_TEXT_BYTES = 64 * 1024 * 1024;

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const DOS_END_OF_FILE = '\x1a';

/** `only` is for what Kumiko wrote itself, where a code page means damage and must not be guessed. */
export function decodeText(path: string, bytes: Uint8Array, only?: 'unicode'): SourceFile {
  checkTextSize(path, bytes.length);
  const decoded =
    decodeUnicode(path, bytes) ??
    (only
      ? fail(startOf(path), 'this file is not in UTF-8; save it again in that encoding')
      : decodeLegacy(path, bytes));
  const text = decoded.replace(/\r\n?/g, '\n');
  if (text.includes('\0')) fail(positionAt(path, text, text.indexOf('\0')), 'this is not a text file: it holds a NUL');
  return { path, text: text.endsWith(DOS_END_OF_FILE) ? text.slice(0, -1) : text };
}

/** Lets a caller refuse a file before reading it. */
export function checkTextSize(path: string, size: number): void {
  if (size > MAX_TEXT_BYTES) fail(startOf(path), `the file is larger than the limit of ${MAX_TEXT_BYTES >> 20} MiB`);
}

export function positionAt(file: string, text: string, offset: number): Position {
  const lines = text.slice(0, offset).split('\n');
  return { file, line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** A decoder that gives nothing for bytes that are not valid in the encoding. It drops a byte-order mark. */
function strictDecoder(encoding: string): (bytes: Uint8Array) => string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (bytes) => {
    try {
      return decoder.decode(bytes);
    } catch (thrown) {
      if (thrown instanceof TypeError) return undefined;
      throw thrown;
    }
  };
}

function decodeUnicode(path: string, bytes: Uint8Array): string | undefined {
  const order = utf16Order(bytes);
  if (order) {
    return strictDecoder(order)(bytes) ?? fail(startOf(path), 'this is not a text file, or it is damaged UTF-16');
  }
  // What holds a NUL is about to be refused, and is not worth a guess.
  return bytes.includes(0) ? new TextDecoder().decode(bytes) : strictDecoder('utf-8')(bytes);
}

/** Without a byte-order mark, UTF-16 shows by the zero byte beside each ASCII character. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  for (let at = bytes.indexOf(0); at >= 0; at = bytes.indexOf(0, at + 1)) zeros[at % 2]++;
  const [even, odd] = zeros;
  const most = Math.max(even, odd);
  if (most <= bytes.length / 8 || Math.min(even, odd) > most / 4) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Each line keeps its ending. No byte of a Shift_JIS letter is a CR or an LF. */
function splitLines(bytes: Uint8Array): Uint8Array[] {
  const lines: Uint8Array[] = [];
  let start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  for (let at = start; at < bytes.length; at++) {
    const ends = bytes[at] === LINE_FEED || (bytes[at] === CARRIAGE_RETURN && bytes[at + 1] !== LINE_FEED);
    if (!ends && at < bytes.length - 1) continue;
    lines.push(bytes.subarray(start, at + 1));
    start = at + 1;
  }
  return lines;
}

/** Accented letters can pass for rare kanji, and a curly quote for one common kanji, but hardly for two in a row. */
const JAPANESE_TEXT = /[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]{2}/;
const startsCommonLetter = (byte: number): boolean => byte >= 0x81 && byte <= 0x9f;

interface Readings {
  /** One character for each byte. */
  western: string;
  unicode?: string;
  /** Only if the line is valid Shift_JIS. */
  japanese?: string;
  hasCommonLetter: boolean;
}

function decodeLegacy(path: string, bytes: Uint8Array): string {
  const [utf8, shiftJis] = [strictDecoder('utf-8'), strictDecoder('shift_jis')];
  const windows = new TextDecoder('windows-1252');
  const lines = splitLines(bytes).map((line): Readings => {
    // Unless it streams, Node 20 reads 0x80 to 0x9f as Latin-1.
    const western = windows.decode(line, { stream: true });
    const unicode = utf8(line);
    if (unicode !== undefined) return { western, unicode, hasCommonLetter: false };
    return { western, japanese: shiftJis(line), hasCommonLetter: line.some(startsCommonLetter) };
  });
  const isJapanese = lines.some((line) => line.hasCommonLetter && JAPANESE_TEXT.test(line.japanese ?? ''));
  return lines.map((line, index) => chooseReading(line, isJapanese, path, index + 1)).join('');
}

/** The second byte of a Shift_JIS letter may be that of a backslash, which would join lines or escape a quote. */
const DOUBTFUL_BACKSLASH = /\P{ASCII}\\(?:\s*$|["'])/u;

function chooseReading(readings: Readings, isJapanese: boolean, file: string, line: number): string {
  const { western, unicode, japanese, hasCommonLetter } = readings;
  if (unicode !== undefined) return unicode;
  if (isJapanese && japanese !== undefined) return japanese;
  const doubt = DOUBTFUL_BACKSLASH.exec(western);
  if (!doubt) return western;
  const endsLine = doubt[0].trimEnd().endsWith('\\');
  if (endsLine && hasCommonLetter && japanese !== undefined) return japanese;
  if (!endsLine && !hasCommonLetter && !isJapanese) return western;
  const position = { file, line, column: doubt.index + 2 };
  return fail(position, 'cannot tell whether this is a backslash or half of a letter; save the file as UTF-8');
}
