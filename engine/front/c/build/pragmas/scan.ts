// Takes a file as clang's preprocessor prints it, with its macro definitions, and finds the pragmas that clang itself
// passes over. Reading that text rather than the source honours `#if`, `_Pragma`, comments and continued lines.
import { textOf } from '../../llvm/tokens.ts';

/** A line of a file, by the name that clang has for the file. */
export interface Place {
  path: string;
  line: number;
}

/** A `for`, `while` or `do`. */
export interface LoopKeyword extends Place {
  /** All those of its line, itself included. */
  neighbours: LoopKeyword[];
}

export interface ScannedPragma extends Place {
  /** What follows the word `pragma`. */
  text: string;
  /** The macros that its text may need, with their values at this point. */
  macros: Map<string, string>;
  inBraces: boolean;
  /** The nearest loop whose body it is in, and whether nothing of that body comes before it. */
  enclosing?: LoopKeyword;
  opensBody: boolean;
  /** The loop that it stands right before. */
  following?: LoopKeyword;
}

/** The inside of a pair of braces. */
interface Scope {
  loop?: LoopKeyword;
  /** The loop whose body is the statement now being read. */
  pending?: LoopKeyword;
  /** How many `do`s wait for their `while`. */
  openDos: number;
}

const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[\p{L}\w$]+|\S/gu;

const isWord = (token: string): boolean => /^[\p{L}\w$]/u.test(token);

export function scanPragmas(preprocessed: string): ScannedPragma[] {
  const scanner = new Scanner();
  const macros = new Map<string, string>();
  const place = { path: '', line: 0 };
  for (const text of preprocessed.split('\n')) {
    place.line++;
    const [, directive, rest] = /^\s*#\s*(\w+) ?(.*)/.exec(text) ?? [];
    const [, name = '', value = ''] = /^([\w$]+)(?: (.*)|$)/.exec(rest ?? '') ?? [];
    if (directive === undefined) for (const [token] of text.matchAll(TOKEN)) scanner.read(token, place);
    else if (directive === 'define') macros.set(name, value);
    else if (directive === 'undef') macros.delete(name);
    else if (directive === 'pragma') scanner.addPragma({ ...place, text: rest, macros: macrosFor(rest, macros) });
    else if (/^\d/.test(directive)) Object.assign(place, { path: pathOf(rest), line: Number(directive) - 1 });
  }
  return scanner.pragmas;
}

/** The preprocessor escapes bytes in octal, and LLVM in hexadecimal. */
function pathOf(quoted: string): string {
  const byteOf = (code: string): number => (code.length === 1 ? code.charCodeAt(0) : Number.parseInt(code, 8));
  return textOf(
    quoted
      .slice(0, quoted.lastIndexOf('"') + 1)
      .replace(/\\([0-7]{3}|.)/g, (_, code: string) => `\\${byteOf(code).toString(16).padStart(2, '0')}`),
  );
}

function macrosFor(text: string, macros: Map<string, string>): Map<string, string> {
  const needed = new Map([['', text]]);
  for (const value of needed.values()) {
    for (const [word] of value.matchAll(TOKEN)) if (macros.has(word)) needed.set(word, macros.get(word) ?? '');
  }
  return needed;
}

class Scanner {
  readonly pragmas: ScannedPragma[] = [];
  private readonly outer: Scope[] = [];
  private scope: Scope = { openDos: 0 };
  /** For each open parenthesis, the loop whose header it starts. */
  private readonly parentheses: (LoopKeyword | undefined)[] = [];
  private keyword?: LoopKeyword;
  private previous = '';
  private previousWasLoop = false;
  private bodyIsEmpty = false;
  /** The pragmas since the last token that could not be part of a label. */
  private waiting: ScannedPragma[] = [];

  addPragma(found: Place & Pick<ScannedPragma, 'text' | 'macros'>): void {
    const { loop, pending } = this.scope;
    const enclosing = this.statementEnded() ? loop : (pending ?? loop);
    const pragma = { ...found, inBraces: this.outer.length > 0, enclosing, opensBody: this.bodyIsEmpty };
    this.pragmas.push(pragma);
    this.waiting.push(pragma);
  }

  read(token: string, place: Place): void {
    const { scope } = this;
    const ended = this.statementEnded();
    const closesDo = token === 'while' && ended && scope.openDos > 0;
    if (ended && token !== 'else') scope.pending = undefined;
    this.bodyIsEmpty &&= token === '{';
    if (closesDo) scope.openDos--;
    else if (token === 'for' || token === 'while' || token === 'do') this.startLoop(token, place);
    else if (token === '(') this.parentheses.push(this.previousWasLoop ? this.keyword : undefined);
    else if (token === ')') this.startBody(this.parentheses.pop());
    else if (token === '{') {
      this.outer.push(scope);
      this.scope = { loop: scope.pending ?? scope.loop, openDos: 0 };
    } else if (token === '}') this.scope = this.outer.pop() ?? scope;
    if (token !== ':' && (!isWord(token) || isWord(this.previous))) this.waiting = [];
    this.previousWasLoop = !closesDo && (token === 'for' || token === 'while');
    this.previous = token;
  }

  private statementEnded(): boolean {
    return this.previous === '}' || (this.previous === ';' && this.parentheses.at(-1) === undefined);
  }

  private startLoop(token: string, place: Place): void {
    const last = this.keyword;
    const neighbours = last?.line === place.line && last.path === place.path ? last.neighbours : [];
    this.keyword = { ...place, neighbours };
    neighbours.push(this.keyword);
    for (const pragma of this.waiting.splice(0)) pragma.following = this.keyword;
    if (token !== 'do') return;
    this.scope.openDos++;
    this.startBody(this.keyword);
  }

  private startBody(loop: LoopKeyword | undefined): void {
    if (!loop) return;
    this.scope.pending = loop;
    this.bodyIsEmpty = true;
  }
}
