// Takes KISS2 text, bare or inside BLIF, and gives its table. It never throws: a row with an error is left out, and
// the diagnostics say where.
import { type Diagnostic, error, type Position, type SourceFile, startOf, warning } from '../../base/diagnostics.ts';
import { counted } from '../../base/wording.ts';

export interface Kiss2Row {
  input: string;
  /** Null for any state. */
  from: string | null;
  /** Null for don't-care. */
  to: string | null;
  output: string;
  position: Position;
}

export interface Kiss2Table {
  inputs: number;
  outputs: number;
  inputLabels?: string[];
  outputLabels?: string[];
  /** Those with rows of their own come first. */
  states: { name: string; position: Position; code?: string }[];
  reset: string | null;
  rows: Kiss2Row[];
  /** With their `#`. Lines that say nothing of the table, such as BLIF's logic, are here too, as comments. */
  comments: { line: number; text: string }[];
  diagnostics: Diagnostic[];
}

interface Word {
  text: string;
  position: Position;
}

export const ANY_STATE = ['*', '-', 'ANY'];

const SINGLE = ['.i', '.o', '.p', '.s', '.r', '.ilb', '.ob', '.start_kiss'];
const ENDINGS = ['.e', '.end', '.end_kiss'];
const HARMLESS = ['.model', '.kiss', '.type', '.clock', '.latch', '.latch_order'];

export const readKiss2 = (file: SourceFile): Kiss2Table => new Reader(file).read();

class Reader {
  private readonly file: SourceFile;
  private readonly table: Kiss2Table = {
    inputs: 0,
    outputs: 0,
    states: [],
    reset: null,
    rows: [],
    comments: [],
    diagnostics: [],
  };
  /** Each with its own word first. */
  private readonly directives = new Map<string, Word[]>();
  private readonly rows: Word[][] = [];
  private readonly codes: Word[][] = [];
  private readonly mentions = { from: new Map<string, Position>(), to: new Map<string, Position>() };

  constructor(file: SourceFile) {
    this.file = file;
  }

  read(): Kiss2Table {
    const { table } = this;
    this.sort(this.statements());
    table.inputs = this.width('.i', 0);
    table.outputs = this.width('.o', 3);
    table.inputLabels = this.labels('.ilb', '.inputs', table.inputs);
    table.outputLabels = this.labels('.ob', '.outputs', table.outputs);
    for (const words of this.rows) this.row(words);
    this.states();
    if (!table.diagnostics.some(({ severity }) => severity === 'error')) this.checkCounts();
    table.diagnostics.sort((a, b) => a.position.line - b.position.line);
    table.comments.sort((a, b) => a.line - b.line);
    return table;
  }

  /** A backslash at the end of a line joins the next to it. */
  private statements(): Word[][] {
    const statements: Word[][] = [[]];
    for (const [index, whole] of this.file.text.split('\n').entries()) {
      const [line, hash] = [index + 1, whole.indexOf('#')];
      if (hash >= 0) this.table.comments.push({ line, text: whole.slice(hash).trimEnd() });
      const code = (hash < 0 ? whole : whole.slice(0, hash)).trimEnd();
      for (const { 0: text, index: at } of code.replace(/\\$/, '').matchAll(/\S+/g))
        statements[statements.length - 1].push({ text, position: { file: this.file.path, line, column: at + 1 } });
      if (!code.endsWith('\\')) statements.push([]);
    }
    return statements.filter((words) => words.length > 0);
  }

  private sort(statements: Word[][]): void {
    const isEmbedded = statements.some(([{ text }]) => text === '.start_kiss');
    let isInside = !isEmbedded;
    let isLogic = false;
    for (const words of statements) {
      const [{ text, position }] = words;
      const key = text.toLowerCase();
      if (key.startsWith('.')) isLogic = isEmbedded && key === '.names';
      if (key === '.start_kiss' || ENDINGS.includes(key)) isInside = key === '.start_kiss';
      if (SINGLE.includes(key)) this.single(key, words);
      else if (key === '.inputs' || key === '.outputs')
        this.directives.set(key, [...(this.directives.get(key) ?? [words[0]]), ...words.slice(1)]);
      else if (key === '.code') this.codes.push(words);
      else if (key.startsWith('.') || isLogic) this.passOver(words, !isInside || HARMLESS.includes(key));
      else if (isInside) this.rows.push(words);
      else this.error(position, `this row is outside the table${isEmbedded ? '' : ', which has ended'}`);
    }
  }

  private single(key: string, words: Word[]): void {
    const earlier = this.directives.get(key);
    if (earlier)
      this.error(words[0].position, `${key} is on line ${earlier[0].position.line} already; a file holds one table`);
    else this.directives.set(key, words);
  }

  private passOver(words: Word[], isExpected: boolean): void {
    const [{ text, position }] = words;
    if (ENDINGS.includes(text.toLowerCase())) return;
    if (!isExpected) this.warn(position, `${text} is not part of KISS2, and is passed over`);
    this.table.comments.push({ line: position.line, text: `# ${words.map((word) => word.text).join(' ')}` });
  }

  private count(key: string): number | undefined {
    const words = this.directives.get(key);
    if (words?.length === 2 && /^\d{1,9}$/.test(words[1].text)) return Number(words[1].text);
    if (words) this.error(words[0].position, `${key} takes one whole number`);
    return undefined;
  }

  private width(key: string, column: number): number {
    const [given, first] = [this.count(key), this.rows.at(0)];
    if (given !== undefined || !first) return given ?? 0;
    const seen = first.length === 4 ? first[column].text.length : 0;
    if (!this.directives.has(key)) this.warn(first[0].position, `${key} is missing; going by this row, it is ${seen}`);
    return seen;
  }

  private labels(key: string, blifKey: string, width: number): string[] | undefined {
    const [head, ...names] = this.directives.get(key) ?? this.directives.get(blifKey) ?? [];
    if (!head) return undefined;
    if (names.length === width) return names.map(({ text }) => text);
    this.warn(
      head.position,
      `${head.text} has ${counted(names.length, 'name')} for ${counted(width, 'column')}, and is passed over`,
    );
    this.passOver([head, ...names], true);
    return undefined;
  }

  /** Blanks may part the bits of a cube. A table with no inputs or no outputs leaves that field out, or has `-`. */
  private row(all: Word[]): void {
    const { inputs, outputs } = this.table;
    let words = all;
    if (outputs === 0 && words.length === 4 && words[3].text === '-') words = words.slice(0, 3);
    if (inputs === 0 && words.length === (outputs === 0 ? 3 : 4) && words[0].text === '-') words = words.slice(1);
    const fields = 2 + Number(inputs > 0) + Number(outputs > 0);
    let cut = Number(inputs > 0);
    for (let seen = words[0].text.length; cut > 0 && seen < inputs && cut <= words.length - fields; )
      seen += words[cut++].text.length;
    if (words.length < fields) {
      const form = `${inputs > 0 ? 'the inputs, ' : ''}the state, the next state${outputs > 0 ? ' and the outputs' : ''}`;
      this.error(all[0].position, `a row has ${form}, with blanks between them`);
      return;
    }
    const input = this.bits(words.slice(0, cut), inputs, '.i');
    const output = input === undefined ? undefined : this.bits(words.slice(cut + 2), outputs, '.o');
    if (input === undefined || output === undefined) return;
    const [from, to] = [this.state(words[cut], 'from'), this.state(words[cut + 1], 'to')];
    this.table.rows.push({ input, from, to, output, position: all[0].position });
  }

  /** Yosys writes `x` for a bit that it does not know. */
  private bits(words: Word[], width: number, key: string): string | undefined {
    const bits = words.map(({ text }) => text).join('');
    const wrong = words.find(({ text }) => /[^01xX-]/.test(text));
    if (wrong) this.error(wrong.position, `'${wrong.text}' is not made of 0, 1 and -`);
    else if (bits.length !== width)
      this.error(words[0].position, `'${bits}' has ${counted(bits.length, 'bit')}, but ${key} is ${width}`);
    else return bits.replace(/x/gi, '-');
    return undefined;
  }

  private state({ text, position }: Word, side: 'from' | 'to'): string | null {
    if (ANY_STATE.includes(text)) return null;
    if (!this.mentions[side].has(text)) this.mentions[side].set(text, position);
    return text;
  }

  private states(): void {
    const { table, mentions } = this;
    const named = [...mentions.from, ...[...mentions.to].filter(([name]) => !mentions.from.has(name))];
    table.states = named.map(([name, position]) => ({ name, position }));
    const states = new Map(table.states.map((state) => [state.name, state]));
    for (const words of this.codes) {
      const state = words.length === 3 ? states.get(words[1].text) : undefined;
      if (state) state.code = words[2].text;
      else {
        this.warn(words[0].position, '.code takes a state of the table and its code; this one is passed over');
        this.passOver(words, true);
      }
    }
    const [head, reset, extra] = this.directives.get('.r') ?? [];
    table.reset = (states.get(reset?.text) ?? table.states.at(0))?.name ?? null;
    if (head && (!reset || extra)) this.error(head.position, '.r takes the name of one state');
    else if (head && !states.has(reset.text))
      this.error(reset.position, `no row has the state '${reset.text}'; name one that a row has`);
    else if (table.reset === null && !table.diagnostics.some(({ severity }) => severity === 'error'))
      this.error(startOf(this.file.path), 'there is no row that names a state, such as `01 idle busy 1`');
  }

  private checkCounts(): void {
    const { rows, states } = this.table;
    for (const [key, count, noun] of [
      ['.p', rows.length, 'row'],
      ['.s', states.length, 'state'],
    ] as const) {
      const [head, given] = this.directives.get(key) ?? [];
      if (!head) this.warn(rows[0].position, `${key} is missing; the table has ${counted(count, noun)}`);
      else if (Number(given?.text) !== count)
        this.warn(head.position, `${key} says ${given?.text ?? 'nothing'}, but the table has ${counted(count, noun)}`);
    }
  }

  private error(position: Position, message: string): void {
    this.table.diagnostics.push(error(position, message));
  }

  private warn(position: Position, message: string): void {
    this.table.diagnostics.push(warning(position, message));
  }
}
