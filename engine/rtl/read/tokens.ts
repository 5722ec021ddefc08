// The tokenizer that the Verilog and VHDL readers share, and their way of refusing what they do not know.
import { fail, type Position, type SourceFile } from '../../base/diagnostics.ts';

export interface Token {
  kind: 'word' | 'literal' | 'symbol' | 'end';
  /** In lower case if the language ignores case. */
  text: string;
  spelling: string;
  position: Position;
}

export interface Lexicon {
  caseBlind: boolean;
  /** Sticky. Its groups match, in order: space or a comment, a literal, a word. Any other match is a symbol. */
  pattern: RegExp;
}

/** Far past any real design, and short of what would exhaust memory. */
const LARGEST_NUMBER = 2 ** 26;

/** For what may be good HDL but is not in the subset that Kumiko prints. */
export function refuse(at: Token, what: string): never {
  fail(at.position, `Kumiko's simulator cannot check this: ${what}`);
}

function tokenize({ path, text }: SourceFile, { pattern, caseBlind }: Lexicon): Token[] {
  const tokens: Token[] = [];
  let [line, lineStart] = [1, 0];
  const positionOf = (offset: number): Position => ({ file: path, line, column: offset - lineStart + 1 });
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const spelling = match[0];
    if (match[1] === undefined) {
      const kind = match[2] ? 'literal' : match[3] ? 'word' : 'symbol';
      const position = positionOf(match.index);
      tokens.push({ kind, text: caseBlind ? spelling.toLowerCase() : spelling, spelling, position });
    }
    for (let at = spelling.indexOf('\n'); at >= 0; at = spelling.indexOf('\n', at + 1)) {
      line++;
      lineStart = match.index + at + 1;
    }
  }
  tokens.push({ kind: 'end', text: '', spelling: '', position: positionOf(text.length) });
  return tokens;
}

export class Tokens {
  readonly caseBlind: boolean;
  private readonly tokens: Token[];
  private index = 0;

  constructor(file: SourceFile, lexicon: Lexicon) {
    this.caseBlind = lexicon.caseBlind;
    this.tokens = tokenize(file, lexicon);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  at(...texts: string[]): boolean {
    return texts.includes(this.peek().text);
  }

  accept(...texts: string[]): Token | undefined {
    return this.at(...texts) ? this.next() : undefined;
  }

  /** Each of the texts in turn. */
  expect(...texts: string[]): void {
    for (const text of texts) if (!this.accept(text)) this.unexpected(`'${text}'`);
  }

  unexpected(wanted: string): never {
    const token = this.peek();
    refuse(token, `it expects ${wanted}, not ${token.kind === 'end' ? 'the end of the file' : `'${token.spelling}'`}`);
  }

  /** A width, a bound or an index. */
  number(): number {
    if (!/^\d[\d_]*$/.test(this.peek().text)) this.unexpected('a whole number');
    const token = this.next();
    return checkedCount(token, Number(token.text.replaceAll('_', '')));
  }

  list<T>(separator: string, readEntry: () => T): T[] {
    const entries = [readEntry()];
    while (this.accept(separator)) entries.push(readEntry());
    return entries;
  }

  /** Reads units to the end of the file. */
  all<T>(readUnit: () => T): T[] {
    const units: T[] = [];
    try {
      while (this.peek().kind !== 'end') units.push(readUnit());
    } catch (thrown) {
      if (thrown instanceof RangeError) refuse(this.peek(), 'it is too large or too deeply nested');
      throw thrown;
    }
    return units;
  }
}

export function checkedCount(at: Token, count: number): number {
  if (count > LARGEST_NUMBER) refuse(at, `${count} is too large`);
  return count;
}
