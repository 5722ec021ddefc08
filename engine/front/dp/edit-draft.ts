// The text of a `.dp` file as statements that can be respelled, removed and added to, whether or not they can be read.
// Changes are noted against the text as it was, and `toString` makes them all. Every other byte stays as it is.

import { fail, startOf } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import { type Line, linesOf } from './line.ts';
import { endOfModule, isPartKind, isWire, PART_KINDS } from './parse.ts';

/** Columns count from 0. */
export interface Span {
  start: number;
  end: number;
  text: string;
}

export interface Statement {
  /** `inner` is a line of a module after its first. */
  kind: 'heading' | 'part' | 'wire' | 'module' | 'inner' | 'unknown';
  /** From 0. */
  row: number;
  words: Span[];
}

export const refuseEdit = (message: string): never => fail(startOf(''), message);
export const nameOf = ({ words }: Statement): string => words[1]?.text ?? '';

function wordsOf(line: Line): Span[] {
  const words: Span[] = [];
  for (let token = line.peek(); token.kind !== 'end'; token = line.peek(words.length)) {
    const start = token.position.column - 1;
    words.push({ start, end: start + token.text.length, text: token.text });
  }
  return words;
}

function kindOf(line: Line): Statement['kind'] {
  if (isWire(line)) return 'wire';
  if (line.first === 'module') return 'module';
  if (line.first === 'datapath') return 'heading';
  return isPartKind(line.first) ? 'part' : 'unknown';
}

function statementsOf(text: string): Statement[] {
  const lines = linesOf({ path: '', text });
  let pastModule = 0;
  return lines.map((line, at) => {
    const kind = at < pastModule ? 'inner' : kindOf(line);
    if (kind === 'module') {
      pastModule = endOfModule(lines, at);
      if (lines[pastModule]?.first === 'end' && !isWire(lines[pastModule])) pastModule++;
    }
    return { kind, row: line.peek().position.line - 1, words: wordsOf(line) };
  });
}

/** Puts each span's text in its place. Padding after it shrinks or grows, so that what follows keeps its column. */
export function respelled(line: string, spans: Span[]): string {
  const comment = line.includes('#') ? line.indexOf('#') : line.length;
  let [result, from] = ['', 0];
  const copyUpTo = (end: number): void => {
    for (const { 0: run, index } of line.slice(from, end).matchAll(/ +|[^ ]+/g)) {
      const next = from + index + run.length;
      const pads = run.startsWith('  ') && next <= comment && next < line.length;
      result += pads ? ' '.repeat(Math.max(1, next - result.length)) : run;
    }
  };
  for (const { start, end, text } of spans.toSorted((a, b) => a.start - b.start)) {
    copyUpTo(start);
    result += text;
    from = end;
  }
  copyUpTo(line.length);
  return result;
}

const START = -1;

export class Draft {
  readonly statements: Statement[];
  private readonly lines: string[];
  private readonly endings: string[];
  private readonly spans = new Map<number, Span[]>();
  private readonly removed = new Set<number>();
  /** By the row that they follow. Modules, parts and wires that follow the same row come in that order. */
  private readonly added = new Map<number, { rank: number; line: string }[]>();
  private readonly lastOfKind = new Map<string, Statement>();
  private readonly paddedOfKind = new Map<string, Statement>();
  private readonly opened = new Set<string>();

  constructor(text: string) {
    this.lines = text.split(/\r\n?|\n/);
    this.endings = text.match(/\r\n?|\n/g) ?? [];
    this.statements = statementsOf(text);
    for (const statement of this.statements) {
      const { kind, words } = statement;
      const key = kind === 'part' ? `part ${words[0].text}` : kind;
      this.lastOfKind.set(key, statement);
      if (words.some(({ start }, i) => i > 0 && start - words[i - 1].end > 1)) this.paddedOfKind.set(key, statement);
    }
  }

  all(kind: Statement['kind']): Statement[] {
    return this.statements.filter((statement) => statement.kind === kind);
  }

  /** With the respellings so far. */
  line(row: number): string {
    const spans = this.spans.get(row);
    return spans ? respelled(this.lines[row], spans) : this.lines[row];
  }

  /** From the first word to the last, as written. */
  span({ row }: Statement, words: Span[]): Span {
    const [start, end] = [words[0].start, words[words.length - 1].end];
    return { start, end, text: this.lines[row].slice(start, end) };
  }

  hasComment({ row }: Statement): boolean {
    return this.lines[row].includes('#');
  }

  respell({ row }: Statement, span: Span): void {
    append(this.spans, row, span);
  }

  /** Its comment stays, on a line of its own. */
  remove({ row }: Statement): void {
    this.removed.add(row);
  }

  addAfter({ row }: Statement, line: string): void {
    append(this.added, row, { rank: 0, line: this.indentOf(row) + line });
  }

  /** After the last of its kind, or else of the nearest kind that is usually declared before it. */
  addPart(line: string): void {
    const [{ words }] = statementsOf(line);
    const rank = (PART_KINDS as string[]).indexOf(words[0].text);
    const keys = PART_KINDS.slice(0, rank + 1).map((kind) => `part ${kind}`);
    const key = keys.findLast((kind) => this.lastOfKind.has(kind)) ?? '';
    const neighbour = this.lastOfKind.get(key);
    if (neighbour) {
      const aligned = this.alignedLike(this.paddedOfKind.get(key) ?? neighbour, line, words);
      append(this.added, neighbour.row, { rank, line: aligned });
      return;
    }
    const first = this.statements.find(({ kind }) => kind === 'part');
    if (first) append(this.added, this.rowAbove(first), { rank, line: this.indentOf(first.row) + line });
    else this.addToSection('parts', this.headingRow(), rank, line);
  }

  addWire(line: string): void {
    const last = this.lastOfKind.get('wire');
    const rank = PART_KINDS.length;
    if (last) append(this.added, last.row, { rank, line: this.indentOf(last.row) + line });
    else this.addToSection('wires', this.lastRow(), rank, line);
  }

  addModule(lines: string[]): void {
    const row = this.lastOfKind.get('inner')?.row ?? this.headingRow();
    for (const line of ['', ...lines]) append(this.added, row, { rank: -2, line });
  }

  toString(): string {
    const usual = this.endings[0] ?? '\n';
    const addedAfter = (row: number): string =>
      (this.added.get(row) ?? [])
        .toSorted((a, b) => a.rank - b.rank)
        .map(({ line }) => line + usual)
        .join('');
    const rows = this.lines.map((line, row) => {
      const ending = this.endings[row] ?? (this.added.has(row) ? usual : '');
      if (!this.removed.has(row)) return this.line(row) + ending + addedAfter(row);
      const comment = line.includes('#') ? this.indentOf(row) + line.slice(line.indexOf('#')) + ending : '';
      return comment + addedAfter(row);
    });
    return addedAfter(START) + rows.join('');
  }

  /** The first of a section has a blank line before it. */
  private addToSection(section: 'parts' | 'wires', row: number, rank: number, line: string): void {
    if (!this.opened.has(section)) append(this.added, row, { rank: section === 'parts' ? -1 : rank, line: '' });
    this.opened.add(section);
    append(this.added, row, { rank, line });
  }

  private alignedLike(model: Statement, line: string, words: Span[]): string {
    const padded = model === this.paddedOfKind.get(`part ${model.words[0].text}`);
    const columns = model.words.slice(0, 3);
    const isColumn = (i: number): boolean => padded && i < columns.length && columns[i].start - columns[i - 1].end > 1;
    let result = this.indentOf(model.row) + words[0].text;
    for (let i = 1; i < Math.min(3, words.length); i++) {
      result = `${result} `.padEnd(isColumn(i) ? columns[i].start : 0) + words[i].text;
    }
    return result + line.slice(words[Math.min(3, words.length) - 1].end);
  }

  private indentOf(row: number): string {
    return /^[ \t]*/.exec(this.lines[row])?.[0] ?? '';
  }

  /** Comments directly above a statement belong to it. */
  private rowAbove({ row }: Statement): number {
    let above = row - 1;
    while (above > START && /^\s*#/.test(this.lines[above])) above--;
    return above;
  }

  private headingRow(): number {
    return this.statements.find(({ kind }) => kind === 'heading')?.row ?? this.lastRow();
  }

  private lastRow(): number {
    return this.lines.findLastIndex((line) => line.trim() !== '');
  }
}
