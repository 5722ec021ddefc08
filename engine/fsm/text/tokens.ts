// The words of one line of `.fsm` text, and the way to write a name so that it reads back as one word.

export interface Token {
  kind: 'word' | 'quoted' | 'mark' | 'comment' | 'broken';
  /** Of a quoted name, what is between the quotes, with its escapes read. */
  text: string;
  start: number;
  end: number;
}

/** A fault in one line, at an offset within it. */
export class Slip extends Error {
  readonly offset: number;

  constructor(offset: number, message: string) {
    super(message);
    this.offset = offset;
  }
}

/** Gives the slip that the work meets, in place of its result. */
export function attempt<T>(work: () => T): T | Slip {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Slip) return thrown;
    throw thrown;
  }
}

const TOKEN =
  /(#.*)|("[^"\\]*(?:\\.[^"\\]*)*"?)|(->|[=!]=|&&|\|\||[!~&|^()[\]:=/*@])|[^\s#"!~&|^()[\]:=/*@]+?(?=->|[\s#"!~&|^()[\]:=/*@]|$)/gs;

function unquoted(text: string): string | undefined {
  try {
    return JSON.parse(text.replaceAll('\t', '\\t'));
  } catch {
    return undefined;
  }
}

export function tokensOf(line: string): Token[] {
  return Array.from(line.matchAll(TOKEN), ({ 0: text, 1: comment, 2: quoted, 3: mark, index }): Token => {
    const [start, end] = [index, index + text.length];
    if (!quoted) return { kind: comment ? 'comment' : mark ? 'mark' : 'word', text, start, end };
    const name = unquoted(text);
    return { kind: name === undefined ? 'broken' : 'quoted', text: name ?? text, start, end };
  });
}

export const isMark = (token: Token | undefined, text: string): boolean =>
  token?.kind === 'mark' && token.text === text;
export const isWord = (token: Token | undefined, text: string): boolean =>
  token?.kind === 'word' && token.text === text;
export const isName = (token: Token | undefined): token is Token => token?.kind === 'word' || token?.kind === 'quoted';

/** For a state, a tag or the machine. */
export const written = (name: string): string => (/^[\p{L}\p{N}_.$]+$/u.test(name) ? name : JSON.stringify(name));

/** A port's name must not pass for a cube, or for one of a condition's own words. */
export const writtenPort = (name: string): string =>
  /^(\d|(else|true|false)$)/.test(name) ? JSON.stringify(name) : written(name);

/** Reads tokens in turn. */
export class Cursor {
  readonly tokens: Token[];
  at = 0;

  constructor(tokens: Token[]) {
    this.tokens = tokens;
  }

  get next(): Token | undefined {
    return this.tokens[this.at];
  }

  /** Passes the next token if it is one of these marks. */
  skip(...marks: string[]): boolean {
    const isThere = marks.some((mark) => isMark(this.next, mark));
    if (isThere) this.at++;
    return isThere;
  }

  expected(what: string): never {
    const { next } = this;
    if (next?.kind === 'broken') throw new Slip(next.start, 'this quoted name is not closed, or has a wrong escape');
    if (next) throw new Slip(next.start, `expected ${what}, but found '${next.text}'`);
    throw new Slip(this.tokens.at(-1)?.end ?? 0, `expected ${what}`);
  }

  name(what: string): Token {
    const { next } = this;
    if (!isName(next) || next.text === '') return this.expected(what);
    this.at++;
    return next;
  }

  number(what: string): number {
    if (this.next?.kind !== 'word' || !/^\d+$/.test(this.next.text)) this.expected(what);
    return Number(this.tokens[this.at++].text);
  }

  finish(what = 'the end of the line'): void {
    if (this.next) this.expected(what);
  }
}
