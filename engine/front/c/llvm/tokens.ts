// Cuts one statement of LLVM's text into tokens. Clang wrote the text, so what cannot be read is a fault, not bad input.

const TOKEN = /[%@!c]?"[^"]*"|[%@!#]?[-+\w.$]+|;.*|\S/g;
const OPENERS = new Set(['(', '[', '{', '<']);
const CLOSERS = new Set([')', ']', '}', '>']);

export class Tokens {
  private readonly text: string;
  private readonly tokens: string[];
  private at = 0;

  constructor(text: string) {
    this.text = text;
    this.tokens = (text.match(TOKEN) ?? []).filter((token) => token[0] !== ';');
  }

  /** The empty string at the end. */
  peek(ahead = 0): string {
    return this.tokens[this.at + ahead] ?? '';
  }

  next(): string {
    if (this.at >= this.tokens.length) this.unexpected();
    return this.tokens[this.at++];
  }

  accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.at++;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.unexpected();
  }

  /** Passes one token, or a whole bracketed group. */
  skip(): void {
    let depth = 0;
    do {
      const token = this.next();
      if (OPENERS.has(token)) depth++;
      if (CLOSERS.has(token)) depth--;
    } while (depth > 0);
  }

  /** Items between commas, up to and including the closing token. */
  list<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(closer)) {
      if (items.length > 0) this.expect(',');
      items.push(item());
    }
    return items;
  }

  /** The node that the statement's `!dbg` names. */
  debug(): number | undefined {
    return this.numberAfter('!dbg');
  }

  /** The number, or the node's number, that follows the last such word of the statement. */
  numberAfter(word: string): number | undefined {
    const at = this.tokens.lastIndexOf(word);
    return at < 0 ? undefined : Number(this.tokens[at + 1].replace('!', ''));
  }

  unexpected(): never {
    throw new Error(`cannot read LLVM at '${this.peek()}' in: ${this.text.slice(0, 300)}`);
  }
}

/** The bytes of a quoted token, in which all but printable ASCII is escaped. */
export function bytesOf(token: string): Uint8Array {
  const inside = token.slice(token.indexOf('"') + 1, -1);
  const plain = inside.replace(/\\(\\|\w\w)/g, (_, code: string) =>
    code === '\\' ? code : String.fromCharCode(Number.parseInt(code, 16)),
  );
  return Uint8Array.from(plain, (character) => character.charCodeAt(0));
}

export const textOf = (token: string): string => new TextDecoder().decode(bytesOf(token));

/** `%x`, `@x` or `@"x"` without the sigil and quotes. */
export const nameOf = (token: string): string => (token[1] === '"' ? textOf(token) : token.slice(1));
