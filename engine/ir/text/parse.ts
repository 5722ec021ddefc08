// Reads a program's text and verifies it. The text lies in users' folders, so whatever is wrong with it, be it damaged,
// cut short or from a newer Kumiko, is an InputError at its place in that text.
import { fail, type Position, type SourceFile, startOf } from '../../base/diagnostics.ts';
import { OPERATORS } from '../../base/operators.ts';
import type { Block, Instruction, Memory, Operand, Program, SourceLoop, Terminator, Value } from '../program.ts';
import { InvalidProgram, verifyProgram } from '../verify.ts';
import { Line } from './line.ts';
import { FORMAT, OLDEST_VERSION, VERSION } from './print.ts';

/** Far above any real design, and far below what would exhaust a bigint. */
const WIDEST = 2 ** 24;

export function parseProgram(source: SourceFile): Program {
  const parser = new Parser(source);
  const program = parser.program();
  try {
    verifyProgram(program);
  } catch (thrown) {
    if (!(thrown instanceof InvalidProgram)) throw thrown;
    fail(parser.places.get(thrown.culprit.position) ?? startOf(source.path), thrown.reason);
  }
  return program;
}

class Parser {
  /** Where in the text each source position was read. */
  readonly places = new Map<Position, Position>();
  private readonly path: string;
  private readonly texts: string[];
  private line: Line;
  private sourceFile: string;
  /** A use may come before its definition, which then fills in the width. */
  private readonly values = new Map<number, { value: Value; firstSeen: Position }>();

  constructor({ path, text }: SourceFile) {
    this.path = path;
    this.sourceFile = path;
    this.texts = text.trimEnd().split('\n');
    this.line = new Line(path, 1, this.texts[0]);
  }

  program(): Program {
    this.header();
    const style = this.line.accept('function', 'process') ?? this.line.expected('function or process');
    const position = this.position();
    const program: Program = {
      name: this.line.name(),
      style,
      ports: [],
      variables: [],
      memories: [],
      blocks: [],
      position,
    };
    this.advance();
    while (this.declaration(program)) this.advance();
    while (this.line.accept('block')) program.blocks.push(this.block(program.blocks.length));
    if (!this.line.accept('end')) this.line.expected('block or end');
    this.line.finish();
    if (this.line.start.line < this.texts.length) fail(this.line.start, 'there is more text after this end');
    for (const { value, firstSeen } of this.values.values()) {
      if (value.width === 0) fail(firstSeen, `value ${value.id} is not defined`);
    }
    return program;
  }

  private header(): void {
    const { line } = this;
    if (!line.accept(FORMAT)) fail(line.start, `this is not a Kumiko program: it does not begin with ${FORMAT}`);
    const { position } = line;
    const version = line.number('a version');
    if (version > VERSION)
      fail(position, `version ${version} is from a newer Kumiko; this one reads up to version ${VERSION}`);
    if (version < OLDEST_VERSION) fail(position, `there is no version ${version}`);
    this.advance();
  }

  /** Goes on to the next line that is neither blank nor the name of a source file. */
  private advance(): void {
    for (;;) {
      this.line.finish();
      const { line } = this.line.start;
      if (line === this.texts.length) fail(this.line.position, 'the text is cut short: its last line should be end');
      this.line = new Line(this.path, line + 1, this.texts[line]);
      if (this.line.accept('file')) this.sourceFile = this.line.name();
      else if (this.line.peek() !== undefined) return;
    }
  }

  /** A line without a source position stands for itself. */
  private position(): Position {
    const { origin, start } = this.line;
    const position = origin ? { file: this.sourceFile, ...origin } : start;
    this.places.set(position, start);
    return position;
  }

  /** Takes a word that ends in a width. */
  private sized(pattern: RegExp, what: string): [head: string, width: number] {
    const { position } = this.line;
    const [head, digits] = this.line.take(pattern, what);
    const width = Number(digits);
    if (width < 1 || width > WIDEST) fail(position, `a width must be from 1 to ${WIDEST}`);
    return [head, width];
  }

  private declaration({ ports, variables, memories }: Program): boolean {
    const { line } = this;
    const keyword = line.accept('in', 'out', 'variable', 'memory');
    if (!keyword) return false;
    const name = line.name();
    const [sign, width] = this.sized(/^([su])(\d+)$/, 'a type such as u8 or s32');
    const common = { name, width, signed: sign === 's', position: this.position() };
    const word = (): bigint => BigInt(line.take(/^(\d+)$/, 'a number')[0]);
    const named = (): { sourceName?: string } => (line.accept('named') ? { sourceName: line.name() } : {});
    const initial = <T>(read: () => T): { initial?: T } => (line.accept('=') ? { initial: read() } : {});
    if (keyword === 'variable') variables.push({ ...common, ...named(), ...initial(word) });
    else if (keyword === 'memory') {
      const depth = line.number('a depth');
      memories.push({ ...common, depth, ...named(), ...this.placement(), ...initial(() => line.rest(word)) });
    } else ports.push({ ...common, direction: keyword, scalar: line.accept('scalar') !== undefined, ...initial(word) });
    return true;
  }

  private placement(): Pick<Memory, 'external' | 'partition'> {
    const { line } = this;
    const external = line.accept('external') ? { external: true } : {};
    if (!line.accept('partition')) return external;
    const kind = line.accept('complete', 'cyclic', 'block') ?? line.expected('complete, cyclic or block');
    return { ...external, partition: kind === 'complete' ? { kind } : { kind, factor: this.count('a factor') } };
  }

  private count(what: string): number {
    return Number(this.line.take(/^([1-9]\d{0,14})$/, `${what} of at least 1`)[0]);
  }

  private loop(): SourceLoop {
    const { line } = this;
    const loop: SourceLoop = { position: this.position() };
    if (line.accept('pipeline')) loop.pipeline = line.accept('off') ? false : this.count('off, or an interval');
    if (line.accept('unrolled')) loop.unrolled = true;
    this.advance();
    return loop;
  }

  private block(index: number): Block {
    if (!this.line.accept(`${index}`)) this.line.expected(`block number ${index}`);
    this.advance();
    const header = this.line.accept('loop') ? { loop: this.loop() } : {};
    const instructions: Instruction[] = [];
    for (; ; this.advance()) {
      const position = this.position();
      const terminator = this.terminator(position);
      if (terminator) {
        this.advance();
        return { instructions, terminator, ...header };
      }
      instructions.push(this.line.peek()?.startsWith('%') ? this.definition(position) : this.effect(position));
    }
  }

  private value(id: number, firstSeen: Position): Value {
    const entry = this.values.get(id) ?? { value: { kind: 'value', id, width: 0 }, firstSeen };
    this.values.set(id, entry);
    return entry.value;
  }

  private operand(): Operand {
    const { line } = this;
    const { position } = line;
    const what = 'an operand such as %3 or 255:8';
    if (line.peek()?.startsWith('%')) return this.value(Number(line.take(/^%(\d{1,15})$/, what)[0]), position);
    const [digits, width] = this.sized(/^(\d+):(\d+)$/, what);
    return { kind: 'constant', value: BigInt(digits), width };
  }

  private definition(position: Position): Instruction {
    const { line } = this;
    const [id, width] = this.sized(/^%(\d{1,15}):(\d+)$/, 'a value and its width, such as %3:8');
    const result = this.value(Number(id), line.start);
    if (result.width > 0) fail(line.start, `value ${id} is defined twice`);
    result.width = width;
    if (!line.accept('=')) line.expected('=');
    const common = { result, position };
    const operands = (): Operand[] => line.rest(() => this.operand());
    const kind = line.accept('slice', 'concat', 'phi', 'get', 'load', 'read');
    switch (kind) {
      case 'slice': {
        const slice = { kind, ...common, operand: this.operand(), low: line.number('the lowest bit') };
        const exact = line.accept('signed', 'unsigned');
        return exact ? { ...slice, exact } : slice;
      }
      case 'concat':
        return { kind, ...common, operands: operands() };
      case 'phi':
        return { kind, ...common, incoming: line.rest(() => ({ block: this.target(), operand: this.operand() })) };
      case 'get':
        return { kind, ...common, variable: line.name() };
      case 'load':
        return { kind, ...common, memory: line.name(), index: this.operand() };
      case 'read':
        return { kind, ...common, port: line.name() };
      default: {
        const operator = line.accept(...OPERATORS) ?? line.expected('an operator');
        return { kind: 'operation', ...common, operator, operands: operands() };
      }
    }
  }

  private effect(position: Position): Instruction {
    const { line } = this;
    const kind = line.accept('set', 'store', 'write', 'require') ?? line.expected('an instruction or a terminator');
    switch (kind) {
      case 'set':
        return { kind, position, variable: line.name(), operand: this.operand() };
      case 'store':
        return { kind, position, memory: line.name(), index: this.operand(), operand: this.operand() };
      case 'write':
        return { kind, position, port: line.name(), operand: this.operand() };
      case 'require':
        return { kind, position, operand: this.operand(), message: line.name() };
    }
  }

  private terminator(position: Position): Terminator | undefined {
    const kind = this.line.accept('jump', 'wait', 'branch', 'return');
    switch (kind) {
      case 'jump':
      case 'wait':
        return { kind, position, target: this.target() };
      case 'branch':
        return { kind, position, condition: this.operand(), ifTrue: this.target(), ifFalse: this.target() };
      case 'return':
        return this.line.peek() === undefined ? { kind, position } : { kind, position, operand: this.operand() };
      default:
        return undefined;
    }
  }

  private target(): number {
    return this.line.number('a block number');
  }
}
