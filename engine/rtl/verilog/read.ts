// Takes a file in the subset of Verilog-2005 that Kumiko prints, and gives its modules. All else is refused.
import type { SourceFile } from '../../base/diagnostics.ts';
import { assign, literal, when } from '../build.ts';
import { CLOCK, type Expression, type Item, type Memory, type Port, type Signal, type Statement } from '../design.ts';
import { constantOf, Draft, type DraftConnection, initialWords } from '../read/draft.ts';
import { type Lexicon, refuse, type Token, Tokens } from '../read/tokens.ts';
import { itemExpressions, subexpressions } from '../walk.ts';
import { VERILOG_KEYWORDS } from './names.ts';
import { alone, assigned, commonType, ExpressionReader, type Term } from './read-expression.ts';

const LEXICON: Lexicon = {
  caseBlind: false,
  pattern:
    /(\s+|\/\/[^\n]*|\/\*.*?\*\/)|((?:\d[\d_]*\s*)?'[sS]?[a-zA-Z]\s*[\w?]+|\d[\w.]*)|([A-Za-z_][\w$]*|\\\S+)|[$`]\w+|<<<?|>>>?|[=!]==?|[<>]=|&&|\|\||\*\*|~[&|^]|\^~|./sy,
};

export function readVerilog(file: SourceFile): Draft[] {
  const tokens = new Tokens(file, LEXICON);
  return tokens.all(() => new ModuleReader(tokens).read());
}

function identifier(tokens: Tokens, wanted = 'a name'): Token {
  if (tokens.peek().kind !== 'word' || VERILOG_KEYWORDS.has(tokens.peek().text)) tokens.unexpected(wanted);
  const token = tokens.next();
  const name = token.text.replace(/^\\/, '');
  return { ...token, text: name, spelling: name };
}

class ModuleReader {
  private readonly tokens: Tokens;
  private readonly draft: Draft;
  private readonly expressions: ExpressionReader;
  private readonly regs = new Set<Signal>();
  private readonly counters = new Set<string>();
  private readonly contents = new Map<Memory, { at: Token; words: (bigint | undefined)[]; blocks: Token[] }>();

  constructor(tokens: Tokens) {
    tokens.expect('module');
    this.tokens = tokens;
    this.draft = new Draft(identifier(tokens), false);
    this.expressions = new ExpressionReader(tokens, this.draft);
  }

  read(): Draft {
    const { tokens, draft } = this;
    if (tokens.accept('(')) {
      if (!tokens.at(')')) tokens.list(',', () => this.port());
      tokens.expect(')');
    }
    tokens.expect(';');
    while (!tokens.accept('endmodule')) this.item();
    for (const [memory, { at, words }] of this.contents) memory.initial = initialWords(at, memory.depth, words);
    draft.checkDriver = (signal, driver) => {
      const needsReg = driver === 'clocked' || driver === 'combinational';
      if (needsReg === this.regs.has(signal)) return;
      refuse(draft.places.get(signal) ?? draft.name, `'${signal.name}' must be a ${needsReg ? 'reg' : 'wire'}`);
    };
    return draft;
  }

  private port(): void {
    const direction = this.tokens.accept('input', 'output') ?? this.tokens.unexpected("'input' or 'output'");
    const isInput = direction.text === 'input';
    const isReg = !this.tokens.accept('wire') && !isInput && this.tokens.accept('reg') !== undefined;
    const width = this.range();
    this.signal(identifier(this.tokens), width, isReg, isInput ? 'in' : 'out');
  }

  private range(): number {
    if (!this.tokens.accept('[')) return 1;
    const high = this.tokens.number();
    this.tokens.expect(':', '0', ']');
    return high + 1;
  }

  private signal(name: Token, width: number, isReg: boolean, direction?: Port['direction']): void {
    const signal: Signal = { name: name.text, width, ...(direction && { direction }) };
    if (isReg) this.regs.add(signal);
    if (isReg && this.tokens.accept('=')) signal.initial = this.constant(width);
    this.draft.declare(name, { kind: 'signal', object: signal });
  }

  private constant(width: number): bigint {
    return constantOf(this.tokens.peek(), assigned(this.expressions.term(), width));
  }

  private item(): void {
    const { tokens, draft } = this;
    const at = tokens.peek();
    if (tokens.accept('always')) draft.add(at, this.process(at));
    else if (tokens.accept('initial')) this.initialization(at);
    else {
      if (tokens.accept('localparam')) this.localparam();
      else if (tokens.accept('wire', 'reg')) this.declaration(at.text === 'reg');
      else if (tokens.accept('integer')) this.counter();
      else if (tokens.accept('assign')) draft.add(at, this.assignment(identifier(tokens), '='));
      else this.instance();
      tokens.expect(';');
    }
  }

  private localparam(): void {
    if (!this.tokens.at('[')) this.tokens.unexpected('a range');
    const width = this.range();
    const name = identifier(this.tokens);
    this.tokens.expect('=');
    this.draft.declare(name, { kind: 'constant', object: { name: name.text, width, value: this.constant(width) } });
  }

  private counter(): void {
    const name = identifier(this.tokens);
    this.draft.declare(name);
    this.counters.add(name.text);
  }

  private declaration(isReg: boolean): void {
    const { tokens } = this;
    const width = this.range();
    const name = identifier(tokens);
    if (isReg && tokens.accept('[')) {
      tokens.expect('0', ':');
      const memory: Memory = { name: name.text, width, depth: tokens.number() + 1, initial: [] };
      tokens.expect(']');
      this.draft.declare(name, { kind: 'memory', object: memory });
      this.contents.set(memory, { at: name, words: [], blocks: [] });
    } else {
      this.signal(name, width, isReg);
    }
  }

  /** Words of a memory, one by one or in a counting loop. */
  private initialization(block: Token): void {
    const { tokens, draft } = this;
    if (tokens.accept('begin')) {
      while (!tokens.accept('end')) this.initialization(block);
      return;
    }
    const loop = tokens.accept('for') && this.loopHeading();
    const name = identifier(tokens, 'a word of a memory');
    const { kind, object: memory } = draft.lookUp(name);
    const content = kind === 'memory' ? this.contents.get(memory) : undefined;
    if (kind !== 'memory' || !content) refuse(name, 'an initial block may set only words of memories');
    tokens.expect('[');
    if (loop) tokens.expect(loop.counter);
    const from = loop ? loop.from : tokens.number();
    const to = loop ? loop.to : from + 1;
    tokens.expect(']', '=');
    if (to > memory.depth) refuse(name, `'${name.text}' has only ${memory.depth} words`);
    const value = this.constant(memory.width);
    for (let address = from; address < to; address++) {
      content.blocks[address] ??= block;
      if (content.blocks[address] !== block)
        refuse(name, `two initial blocks set a word of '${name.text}', in no certain order`);
      content.words[address] = value;
    }
    tokens.expect(';');
  }

  private loopHeading(): { counter: string; from: number; to: number } {
    const { tokens } = this;
    tokens.expect('(');
    if (!this.counters.has(tokens.peek().text)) tokens.unexpected('an integer variable');
    const counter = tokens.next().text;
    tokens.expect('=');
    const from = tokens.number();
    tokens.expect(';', counter, '<');
    const to = tokens.number();
    tokens.expect(';', counter, '=', counter, '+', '1', ')');
    return { counter, from, to };
  }

  private instance(): void {
    const { tokens } = this;
    const module = identifier(tokens, 'a declaration, an assignment, a process or an instance');
    const name = identifier(tokens);
    this.draft.declare(name);
    tokens.expect('(');
    const connections = tokens.at(')') ? [] : tokens.list(',', () => this.connection());
    tokens.expect(')');
    this.draft.instances.push({ name, module, connections });
  }

  private connection(): DraftConnection {
    const { tokens } = this;
    tokens.expect('.');
    const port = identifier(tokens);
    tokens.expect('(');
    const value = tokens.at(')') ? undefined : alone(this.expressions.term());
    tokens.expect(')');
    return { port, valueFor: value && (() => value) };
  }

  private process(at: Token): Item {
    const { tokens, draft } = this;
    tokens.expect('@');
    if (!tokens.accept('*')) {
      tokens.expect('(');
      if (!tokens.accept('*')) {
        if (!tokens.accept('posedge')) tokens.unexpected(`'*' or 'posedge ${CLOCK}'`);
        tokens.expect(CLOCK, ')');
        return { kind: 'clocked', body: this.statement('<=') };
      }
      tokens.expect(')');
    }
    const item: Item = { kind: 'combinational', body: this.statement('=') };
    const varies = (node: Expression): boolean =>
      node.kind === 'read' || (node.kind === 'name' && draft.lookUp({ ...at, text: node.name }).kind === 'signal');
    if (!subexpressions(itemExpressions(item)).some(varies))
      refuse(at, 'this process reads no signal, so it never runs');
    return item;
  }

  private assignment(name: Token, arrow: string): ReturnType<typeof assign> {
    const { kind, object } = this.draft.lookUp(name);
    if (kind !== 'signal') refuse(name, `'${name.text}' cannot be assigned here`);
    this.tokens.expect(arrow);
    return assign(object.name, assigned(this.expressions.term(), object.width));
  }

  private statement(arrow: string): Statement[] {
    const { tokens, draft } = this;
    const at = tokens.peek();
    if (tokens.accept(';')) return [];
    if (tokens.accept('begin')) {
      const bodies: Statement[][] = [];
      while (!tokens.accept('end')) bodies.push(this.statement(arrow));
      return bodies.flat();
    }
    if (tokens.accept('if')) {
      const condition = this.expressions.truth(at, this.expressions.parenthesized());
      const ifTrue = this.statement(arrow);
      return [draft.placed(at, when(condition, ifTrue, tokens.accept('else') ? this.statement(arrow) : []))];
    }
    if (tokens.accept('case')) return [draft.placed(at, this.caseStatement(arrow))];
    const name = identifier(tokens, 'a statement');
    const { kind, object } = draft.lookUp(name);
    const statement = kind === 'memory' ? this.write(object, arrow) : this.assignment(name, arrow);
    tokens.expect(';');
    return [draft.placed(at, statement)];
  }

  private write({ name, width }: Memory, arrow: string): Statement {
    const address = this.expressions.address();
    this.tokens.expect(arrow);
    return { kind: 'write', memory: name, address, value: assigned(this.expressions.term(), width) };
  }

  /** A localparam that is extended, to meet a wider arm, is still a constant. */
  private spelledOut(match: Expression): Expression {
    const inner = match.kind === 'operation' && match.operator === 'zext' ? match.operands[0] : undefined;
    const constant = inner?.kind === 'name' && this.draft.module.constants.find(({ name }) => name === inner.name);
    return constant ? literal(constant.value, match.width) : match;
  }

  private caseStatement(arrow: string): Statement {
    const { tokens, expressions } = this;
    const subject = expressions.parenthesized();
    const arms: { match: Term; body: Statement[] }[] = [];
    let otherwise: Statement[] | undefined;
    while (!tokens.accept('endcase')) {
      if (!otherwise && tokens.accept('default')) {
        tokens.accept(':');
        otherwise = this.statement(arrow);
        continue;
      }
      const matches = tokens.list(',', () => expressions.term());
      tokens.expect(':');
      const body = this.statement(arrow);
      arms.push(...matches.map((match) => ({ match, body })));
    }
    const { width, signed } = commonType([subject, ...arms.map(({ match }) => match)]);
    return {
      kind: 'case',
      subject: subject.compute(width, signed),
      arms: arms.map(({ match, body }) => ({ match: this.spelledOut(match.compute(width, signed)), body })),
      otherwise: otherwise ?? [],
    };
  }
}
