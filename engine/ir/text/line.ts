// One line of a program's text, read word by word. Whatever is not as expected is a located error.
import { fail, type Position } from '../../base/diagnostics.ts';
import { PLAIN_NAME } from './print.ts';

const WORD = /"(?:[^"\\]|\\.)*"|\S+/gs;

export class Line {
  readonly start: Position;
  /** The source line and column that close the line, as `@3:5`. */
  readonly origin?: { line: number; column: number };
  private readonly words: { text: string; column: number }[];
  private readonly endColumn: number;
  private next = 0;

  constructor(file: string, line: number, text: string) {
    this.words = [...text.matchAll(WORD)].map((match) => ({ text: match[0], column: match.index + 1 }));
    this.start = { file, line, column: this.words[0]?.column ?? 1 };
    const origin = /^@(\d{1,15}):(\d{1,15})$/.exec(this.words.at(-1)?.text ?? '');
    if (origin) this.origin = { line: Number(origin[1]), column: Number(origin[2]) };
    this.endColumn = (origin && this.words.pop()?.column) || text.trimEnd().length + 1;
  }

  /** The place of the next word. */
  get position(): Position {
    return { ...this.start, column: this.words[this.next]?.column ?? this.endColumn };
  }

  peek(): string | undefined {
    return this.words[this.next]?.text;
  }

  expected(what: string): never {
    const found = this.peek();
    return fail(
      this.position,
      `expected ${what}, but ${found === undefined ? 'the line ends' : `found ${found.slice(0, 40)}`}`,
    );
  }

  /** Takes the next word if it is one of these. */
  accept<Word extends string>(...words: Word[]): Word | undefined {
    const word = words.find((candidate) => candidate === this.peek());
    if (word !== undefined) this.next++;
    return word;
  }

  /** Takes the next word, which must match, and gives the pattern's groups. */
  take(pattern: RegExp, what: string): string[] {
    const match = pattern.exec(this.peek() ?? '') ?? this.expected(what);
    this.next++;
    return match.slice(1);
  }

  number(what: string): number {
    return Number(this.take(/^(\d{1,15})$/, what)[0]);
  }

  name(): string {
    const word = this.peek() ?? '';
    const name = PLAIN_NAME.test(word) ? word : (unquoted(word) ?? this.expected('a name'));
    this.next++;
    return name;
  }

  /** Reads items up to the end of the line. */
  rest<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    while (this.peek() !== undefined) items.push(read());
    return items;
  }

  finish(): void {
    if (this.peek() !== undefined) this.expected('the end of the line');
  }
}

function unquoted(word: string): string | undefined {
  try {
    const parsed: unknown = JSON.parse(word);
    return typeof parsed === 'string' ? parsed : undefined;
  } catch {
    return undefined;
  }
}
