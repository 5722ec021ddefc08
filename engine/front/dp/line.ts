// One line of a `.dp` file as tokens, with the ways to take them. A mistake throws an InputError at its column.
import { truncate } from '../../base/bits.ts';
import { type Diagnostic, fail, InputError, type Position, type SourceFile } from '../../base/diagnostics.ts';
import { MOST_WIDTH, type Quantity, rangeProblem } from './limits.ts';
import { fitProblem } from './wording.ts';

export interface Token {
  kind: 'name' | 'number' | 'symbol' | 'end';
  text: string;
  position: Position;
}

/** A number has a width only if it was written with one, and is then not negative. */
export interface Numeral {
  value: bigint;
  width?: number;
  text: string;
  position: Position;
}

const TOKEN = /([\p{L}_][\p{L}\p{M}\p{N}_]*)|(\d[\w']*)|->|<<|>>|[<>=!]=|&&|\|\||\S/gu;
const MOST_NAME = 200;
const PLAIN = /^(?:0x[\da-f]+|0b[01]+|0o[0-7]+|\d+)$/;
const SIZED = /^(\d+)'([bodh])(.+)$/;
const PREFIXES: Record<string, string> = { b: '0b', o: '0o', d: '', h: '0x' };

export class Line {
  /** The first token, which as a rule says what the statement is. */
  readonly first: string;
  private readonly tokens: Token[];
  private readonly last: Token;
  private index = 0;

  constructor(file: string, line: number, text: string) {
    const code = text.split('#', 1)[0].trimEnd();
    this.tokens = Array.from(code.matchAll(TOKEN), (match) => ({
      kind: match[1] ? 'name' : match[2] ? 'number' : 'symbol',
      text: match[0],
      position: { file, line, column: match.index + 1 },
    }));
    this.last = { kind: 'end', text: '', position: { file, line, column: code.length + 1 } };
    this.first = this.peek().text;
  }

  peek(ahead = 0): Token {
    return this.tokens[this.index + ahead] ?? this.last;
  }

  next(): Token {
    return this.tokens[this.index++] ?? this.last;
  }

  has(text: string): boolean {
    return this.tokens.some((token) => token.text === text);
  }

  /** Passes over the next token if it is this one. */
  take(text: string): boolean {
    const found = this.peek().text === text;
    if (found) this.index++;
    return found;
  }

  expected(what: string, hint = ''): never {
    const token = this.peek();
    return fail(token.position, `expected ${what}, but found ${describe(token)}${hint}`);
  }

  expect(text: string): void {
    if (!this.take(text)) this.expected(`'${text}'`);
  }

  end(hint = ''): void {
    if (this.peek().kind !== 'end') this.expected('the end of the line', hint);
  }

  name(what: string): Token {
    const { kind, text, position } = this.peek();
    if (kind !== 'name') this.expected(what);
    if (text.length > MOST_NAME) fail(position, `a name may have at most ${MOST_NAME} characters`);
    return this.next();
  }

  atNumber(): boolean {
    return this.peek(this.peek().text === '-' ? 1 : 0).kind === 'number';
  }

  number(what: string): Numeral {
    if (!this.atNumber()) this.expected(what);
    const { position } = this.peek();
    const sign = this.take('-') ? '-' : '';
    const token = this.next();
    const { magnitude, width } = readNumber(token);
    const numeral = { value: sign ? -magnitude : magnitude, text: sign + token.text, position };
    if (width === undefined) return numeral;
    refuse(position, rangeProblem('width', width) ?? fitProblem(numeral.value, width));
    return { ...numeral, value: truncate(numeral.value, width), width };
  }

  quantity(quantity: Quantity): number {
    const { value, position } = this.number(`the ${quantity}`);
    refuse(position, rangeProblem(quantity, value));
    return Number(value);
  }

  /** `[3:1]` or `[2]`, if one comes next. */
  bitRange(): { low: number; width: number } | undefined {
    const { position } = this.peek();
    if (!this.take('[')) return undefined;
    const high = this.quantity('bit number');
    const low = this.take(':') ? this.quantity('bit number') : high;
    this.expect(']');
    if (low > high) fail(position, `a slice gives its high bit first: write [${low}:${high}]`);
    return { low, width: high - low + 1 };
  }

  /** One or more, with commas between. */
  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    return items;
  }
}

function describe({ kind, text }: Token): string {
  if (kind === 'end') return 'the end of the line';
  if (kind !== 'symbol' || /^[!-~]+$/.test(text)) return `'${text.slice(0, MOST_NAME)}'`;
  return `the character U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
}

function readNumber({ text, position }: Token): { magnitude: bigint; width?: number } {
  const plain = text.toLowerCase().replaceAll('_', '');
  if (plain.length > 2 * MOST_WIDTH) fail(position, `a number may have at most ${MOST_WIDTH} bits`);
  const sized = SIZED.exec(plain);
  const digits = sized ? PREFIXES[sized[2]] + sized[3] : plain;
  if (!PLAIN.test(digits) || (sized?.[2] === 'd' && /\D/.test(digits))) {
    fail(position, `${text} is not a number; numbers look like 12, 0x0c, 0b1100, 4'd12, 4'hc or 4'b1100`);
  }
  return { magnitude: BigInt(digits), width: sized ? Number(sized[1]) : undefined };
}

export function refuse(position: Position, problem: string | undefined): void {
  if (problem !== undefined) fail(position, problem);
}

/** Runs one step of reading, and keeps what it complains of so that reading can go on. Says whether it succeeded. */
export function attempt(diagnostics: Diagnostic[], step: () => void): boolean {
  try {
    step();
    return true;
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    diagnostics.push(...thrown.diagnostics);
    return false;
  }
}

/** The lines that hold more than a comment. */
export function linesOf({ path, text }: SourceFile): Line[] {
  return text
    .split(/\r\n?|\n/)
    .flatMap((content, i) => (/^\s*(#|$)/.test(content) ? [] : new Line(path, i + 1, content)));
}
