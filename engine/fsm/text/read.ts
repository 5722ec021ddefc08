// Takes `.fsm` text in any condition, and gives a sound machine with all of it that can be read, and the errors.
// Statements may come in any order after the first.
import { type Diagnostic, error, type Position, type SourceFile, startOf } from '../../base/diagnostics.ts';
import { CLOCK, RESET } from '../../rtl/design.ts';
import { MOST_INPUT_BITS } from '../bdd.ts';
import { ConditionReader } from '../condition.ts';
import type { Output, Reading, Setting, State, StateMachine, Tag } from '../model.ts';
import { MOST_OUTPUT_BITS, readValue } from '../values.ts';
import { VERSION } from './print.ts';
import { type Statement, statementOf, stateNamed, type WrittenSetting } from './statements.ts';
import { attempt, isMark, Slip, type Token, tokensOf, written } from './tokens.ts';

export interface Line {
  /** Counted from 1. */
  number: number;
  text: string;
  /** Without the comment. */
  tokens: Token[];
  /** None if the line is blank or malformed. */
  statement?: Statement;
  /** The tag lines that belong to it. */
  tagLines: Line[];
}

export interface TextReading extends Reading {
  lines: Line[];
}

type Of<Kind extends Statement['kind']> = Statement & { kind: Kind };

export const stemOf = (path: string): string => path.replace(/^.*[\\/]|\.[^.\\/]*$/gs, '') || 'machine';

export function emptyMachine(path: string): StateMachine {
  const parts = { inputs: [], outputs: [], states: [], transitions: [], tags: [] };
  return { name: stemOf(path), ...parts, reset: null, uncovered: 'stay', position: startOf(path) };
}

/** What is wrong with giving a port this name and width, where `used` bits are taken on its side. */
export function portProblem(kind: 'input' | 'output', name: string, width: number, used: number): string | undefined {
  if (name === CLOCK || name === RESET) return `the hardware has '${name}' already; choose another name`;
  if (!Number.isInteger(width) || width < 1) return 'a width is a whole number, and at least 1';
  const most = kind === 'input' ? MOST_INPUT_BITS : MOST_OUTPUT_BITS;
  return used + width > most ? `the ${kind}s may have ${most} bits in all, and no more` : undefined;
}

export const readText = (file: SourceFile): TextReading => new Reader(file).reading();

const tagsOf = ({ tagLines }: Line): Tag[] =>
  tagLines.flatMap(({ statement }) =>
    statement?.kind === 'tag' ? [{ key: statement.key, fields: statement.fields }] : [],
  );

class Reader {
  private readonly path: string;
  private readonly machine: StateMachine;
  private readonly diagnostics: Diagnostic[] = [];
  private readonly lines: Line[];
  private readonly declared = new Map<string, number>();
  private readonly outputs = new Map<string, Output>();
  private readonly states = new Map<string, State>();
  private readonly bits = { input: 0, output: 0 };

  constructor({ path, text }: SourceFile) {
    this.path = path;
    this.machine = emptyMachine(path);
    this.lines = text.split('\n').map((line, index) => this.parse(line, index + 1));
  }

  reading(): TextReading {
    const { machine, diagnostics, lines } = this;
    this.attachTags();
    this.heading();
    this.each(['input', 'output'], (statement, line) => this.port(statement, line));
    this.each(['state'], (statement, line) => this.state(statement, line));
    const conditions = new ConditionReader(machine.inputs);
    this.each(['transition'], (statement, line) => this.transition(statement, line, conditions));
    this.each(['reset', 'uncovered'], ({ kind, name }, line) => {
      this.claim(`'${kind}'`, line, line.tokens[0]);
      if (kind === 'reset') machine.reset = this.use(name.text, line, name);
      else machine.uncovered = name.text === 'free' ? 'free' : 'stay';
    });
    machine.reset ??= machine.states.at(0)?.name ?? null;
    if (machine.reset === null) diagnostics.push(error(machine.position, "there is no state; add 'state NAME'"));
    diagnostics.sort((a, b) => a.position.line - b.position.line);
    return { machine, format: 'fsm', diagnostics, lines };
  }

  private parse(text: string, number: number): Line {
    const tokens = tokensOf(text).filter(({ kind }) => kind !== 'comment');
    const line: Line = { number, text, tokens, tagLines: [] };
    if (tokens.length > 0) line.statement = this.guarded(line, () => statementOf(tokens));
    return line;
  }

  /** A tag belongs to the state or transition above it, and after any other statement to the machine. */
  private attachTags(): void {
    let owner: Line = { number: 0, text: '', tokens: [], tagLines: [] };
    const ofMachine = [owner];
    for (const line of this.lines) {
      if (isMark(line.tokens[0], '@')) owner.tagLines.push(line);
      else if (line.tokens.length > 0) {
        owner = line;
        if (line.statement && !('settings' in line.statement)) ofMachine.push(line);
      }
    }
    this.machine.tags = ofMachine.flatMap(tagsOf);
  }

  private heading(): void {
    const first = this.lines.find(({ tokens }) => tokens.length > 0);
    if (first?.statement?.kind !== 'fsm' && first?.tokens[0].text !== 'fsm') {
      const position = first ? this.place(first, first.tokens[0].start) : startOf(this.path);
      this.diagnostics.push(error(position, `the first statement must be 'fsm ${VERSION} NAME'`));
    }
    this.each(['fsm'], ({ version, name }, line) => {
      this.claim("'fsm'", line, line.tokens[0]);
      this.machine.name = name.text;
      this.machine.position = this.place(line, line.tokens[0].start);
      if (version !== VERSION)
        throw new Slip(line.tokens[1].start, `this Kumiko reads version ${VERSION} of the format, and not ${version}`);
    });
  }

  private port({ kind, name, width, default: fallback }: Of<'input' | 'output'>, line: Line): void {
    const problem = portProblem(kind, name.text, width, this.bits[kind]);
    if (problem) throw new Slip(name.start, problem);
    this.claim(`the port '${name.text}'`, line, name);
    this.bits[kind] += width;
    const port = { name: name.text, width, position: this.place(line, name.start) };
    if (kind === 'input') this.machine.inputs.push(port);
    else {
      const value = fallback && this.guarded(line, () => readValue(fallback, width));
      const output = { ...port, default: value ?? '0'.repeat(width) };
      this.machine.outputs.push(output);
      this.outputs.set(output.name, output);
    }
  }

  private state({ name, settings }: Of<'state'>, line: Line): void {
    if (stateNamed(name) === null) throw new Slip(name.start, "'-' stands for no state; put it in quotes");
    this.claim(`the state '${name.text}'`, line, name);
    const position = this.place(line, name.start);
    this.addState({ name: name.text, position, outputs: this.settings(settings, line), tags: tagsOf(line) });
  }

  private transition({ from, to, condition, settings }: Of<'transition'>, line: Line, reader: ConditionReader): void {
    const [source, target] = [from, to].map((token) => {
      const name = stateNamed(token);
      return name === null ? null : this.use(name, line, token);
    });
    reader.read(condition);
    this.machine.transitions.push({
      from: source,
      condition: line.text.slice(condition.at(0)?.start ?? 0, condition.at(-1)?.end ?? 0),
      to: target,
      outputs: this.settings(settings, line),
      tags: tagsOf(line),
      position: this.place(line, from.start),
    });
  }

  private settings(given: WrittenSetting[], line: Line): Setting[] {
    const seen = new Set<string>();
    const read = ({ output, value }: WrittenSetting): Setting => {
      const width = this.outputs.get(output.text)?.width;
      if (width === undefined) throw new Slip(output.start, `there is no output '${output.text}'`);
      if (seen.has(output.text)) throw new Slip(output.start, `'${output.text}' has a value on this line already`);
      seen.add(output.text);
      return { output: output.text, value: readValue(value, width) };
    };
    return given.flatMap((setting) => this.guarded(line, () => read(setting)) ?? []);
  }

  /** A state that was never declared is an error, but is shown all the same. */
  private use(name: string, line: Line, token: Token): string {
    if (this.states.has(name)) return name;
    const position = this.place(line, token.start);
    this.diagnostics.push(error(position, `there is no state '${name}'; declare it with 'state ${written(name)}'`));
    this.addState({ name, position, outputs: [], tags: [] });
    return name;
  }

  private addState(state: State): void {
    this.states.set(state.name, state);
    this.machine.states.push(state);
  }

  private claim(what: string, line: Line, token: Token): void {
    const earlier = this.declared.get(what);
    if (earlier !== undefined) throw new Slip(token.start, `${what} is on line ${earlier} already`);
    this.declared.set(what, line.number);
  }

  private each<Kind extends Statement['kind']>(kinds: Kind[], read: (statement: Of<Kind>, line: Line) => void): void {
    const isWanted = (statement?: Statement): statement is Of<Kind> => kinds.some((kind) => kind === statement?.kind);
    for (const line of this.lines) {
      const { statement } = line;
      if (isWanted(statement)) this.guarded(line, () => read(statement, line));
    }
  }

  private guarded<T>(line: Line, work: () => T): T | undefined {
    const result = attempt(work);
    if (!(result instanceof Slip)) return result;
    this.diagnostics.push(error(this.place(line, result.offset), result.message));
    return undefined;
  }

  private place({ number }: Line, offset: number): Position {
    return { file: this.path, line: number, column: offset + 1 };
  }
}
