// Takes a file in the subset of VHDL-2008 that Kumiko prints, and gives its entities. All else is refused.
import type { SourceFile } from '../../base/diagnostics.ts';
import { assign, when } from '../build.ts';
import { type CaseArm, CLOCK, type Expression, type Item, type Port, type Signal, type Statement } from '../design.ts';
import { constantOf, Draft, type DraftConnection, initialWords } from '../read/draft.ts';
import { type Lexicon, refuse, type Token, Tokens } from '../read/tokens.ts';
import { type BitsType, LIBRARIES } from './language.ts';
import { VHDL_RESERVED } from './names.ts';
import { ExpressionReader } from './read-expression.ts';
import { fitted, typed } from './read-values.ts';

const LEXICON: Lexicon = {
  caseBlind: true,
  pattern: /(\s+|--[^\n]*|\/\*.*?\*\/)|(\d*[a-z]{0,2}"[^"\n]*"|'[^(]'|\d[\w.#]*)|([a-z]\w*)|[<>/:]=|=>|\*\*|./isy,
};
const CONTEXT_CLAUSE = LIBRARIES.flatMap((line) => line.match(/\w+|\S/g) ?? []);

interface Subtype {
  type: BitsType;
  width: number;
}

export function readVhdl(file: SourceFile): Draft[] {
  const tokens = new Tokens(file, LEXICON);
  return tokens.all(() => new EntityReader(tokens).read());
}

function identifier(tokens: Tokens, wanted = 'a name'): Token {
  if (tokens.peek().kind !== 'word' || VHDL_RESERVED.has(tokens.peek().text)) tokens.unexpected(wanted);
  return tokens.next();
}

interface ArrayType {
  width: number;
  depth: number;
}

class EntityReader {
  private readonly tokens: Tokens;
  private readonly draft: Draft;
  private readonly expressions: ExpressionReader;
  private readonly arrayTypes = new Map<string, ArrayType>();
  private readonly roms = new Map<object, ArrayType>();

  constructor(tokens: Tokens) {
    tokens.expect(...CONTEXT_CLAUSE, 'entity');
    this.tokens = tokens;
    this.draft = new Draft(identifier(tokens), true);
    this.expressions = new ExpressionReader(tokens, this.draft);
  }

  read(): Draft {
    const { tokens, draft } = this;
    tokens.expect('is');
    if (tokens.accept('port')) {
      tokens.expect('(');
      tokens.list(';', () => this.port());
      tokens.expect(')', ';');
    }
    this.ending('entity', draft.name);
    tokens.expect('architecture');
    const architecture = identifier(tokens);
    tokens.expect('of', draft.name.text, 'is');
    while (!tokens.accept('begin')) this.declaration();
    while (!tokens.at('end')) this.item();
    this.ending('architecture', architecture);
    return draft;
  }

  private ending(word: string, name?: Token): void {
    this.tokens.expect('end');
    this.tokens.accept(word);
    if (name) this.tokens.accept(name.text);
    this.tokens.expect(';');
  }

  private port(): void {
    const name = identifier(this.tokens);
    this.tokens.expect(':');
    const mode = this.tokens.accept('in', 'out') ?? this.tokens.unexpected("'in' or 'out'");
    this.signal(name, mode.text === 'in' ? 'in' : 'out');
  }

  private subtype(): Subtype {
    const { tokens } = this;
    if (tokens.accept('std_logic')) return { type: 'std_logic', width: 1 };
    tokens.expect('std_logic_vector', '(');
    const width = tokens.number() + 1;
    tokens.expect('downto', '0', ')');
    return { type: 'std_logic_vector', width };
  }

  private valueFor({ type, width }: Subtype): Expression {
    return fitted(this.tokens.peek(), this.expressions.value(), type, width);
  }

  private literalFor(subtype: Subtype): bigint {
    return constantOf(this.tokens.peek(), this.valueFor(subtype));
  }

  private signal(name: Token, direction?: Port['direction']): void {
    const subtype = this.subtype();
    const scalar = subtype.type === 'std_logic';
    const signal: Signal = { name: name.spelling, width: subtype.width, scalar, ...(direction && { direction }) };
    if (this.tokens.accept(':=')) signal.initial = this.literalFor(subtype);
    if (scalar) this.expressions.scalars.add(signal);
    this.draft.declare(name, { kind: 'signal', object: signal });
  }

  private constant(name: Token): void {
    const subtype = this.subtype();
    this.tokens.expect(':=');
    const constant = { name: name.spelling, width: subtype.width, value: this.literalFor(subtype) };
    if (subtype.type === 'std_logic') this.expressions.scalars.add(constant);
    this.draft.declare(name, { kind: 'constant', object: constant });
  }

  private declaration(): void {
    const { tokens } = this;
    const word = tokens.accept('signal', 'constant', 'type') ?? tokens.unexpected("a declaration or 'begin'");
    const name = identifier(tokens);
    if (word.text === 'type') {
      this.arrayType(name);
    } else {
      tokens.expect(':');
      const array = this.arrayTypes.get(tokens.peek().text);
      if (array) this.memory(name, array, word.text === 'constant');
      else if (word.text === 'constant') this.constant(name);
      else this.signal(name);
    }
    tokens.expect(';');
  }

  private arrayType(name: Token): void {
    const { tokens } = this;
    tokens.expect('is', 'array', '(', '0', 'to');
    const depth = tokens.number() + 1;
    tokens.expect(')', 'of');
    if (tokens.at('std_logic')) tokens.unexpected("'std_logic_vector'");
    this.arrayTypes.set(name.text, { width: this.subtype().width, depth });
    this.draft.declare(name);
  }

  private memory(name: Token, type: ArrayType, isRom: boolean): void {
    const { tokens } = this;
    tokens.next();
    tokens.expect(':=');
    const initial = tokens.at('(') ? this.aggregate(name, type) : this.wordsOfConstant(type);
    const memory = { name: name.spelling, ...type, initial };
    if (isRom) this.roms.set(memory, type);
    this.draft.declare(name, { kind: 'memory', object: memory });
  }

  private wordsOfConstant(type: ArrayType): bigint[] {
    const name = identifier(this.tokens, 'an aggregate or a constant');
    const { kind, object } = this.draft.lookUp(name);
    if (kind !== 'memory' || this.roms.get(object) !== type)
      refuse(name, `'${name.spelling}' is no constant of this type`);
    return object.initial;
  }

  private aggregate(name: Token, { width, depth }: ArrayType): bigint[] {
    const { tokens } = this;
    const word = (): bigint => {
      tokens.expect('=>');
      return this.literalFor({ type: 'std_logic_vector', width });
    };
    const words: (bigint | undefined)[] = [];
    tokens.expect('(');
    do {
      const at = tokens.peek();
      if (tokens.accept('others')) {
        const filler = word();
        for (let address = 0; address < depth; address++) words[address] ??= filler;
        break;
      }
      const address = tokens.number();
      if (address >= depth || words[address] !== undefined)
        refuse(at, `word ${address} is past the end or given twice`);
      words[address] = word();
    } while (tokens.accept(','));
    tokens.expect(')');
    return initialWords(name, depth, words);
  }

  private item(): void {
    const { tokens, draft } = this;
    const label = tokens.peek(1).text === ':' ? identifier(tokens) : undefined;
    if (label) {
      draft.declare(label);
      tokens.expect(':');
    }
    const at = tokens.peek();
    if (tokens.accept('process')) {
      draft.add(at, this.process());
      this.ending('process', label);
    } else if (label) {
      this.instance(label);
    } else {
      const statement = this.assignment('an assignment, a process or an instance');
      if (statement.kind !== 'assign') refuse(at, 'a memory is written outside a clocked process');
      draft.add(at, statement);
    }
  }

  private instance(name: Token): void {
    const { tokens } = this;
    tokens.expect('entity', 'work', '.');
    const module = identifier(tokens);
    let connections: DraftConnection[] = [];
    if (tokens.accept('port')) {
      tokens.expect('map', '(');
      connections = tokens.list(',', () => this.connection());
      tokens.expect(')');
    }
    tokens.expect(';');
    this.draft.instances.push({ name, module, connections });
  }

  private connection(): DraftConnection {
    const { tokens } = this;
    const port = identifier(tokens);
    const byBit = tokens.at('(');
    if (byBit) tokens.expect('(', '0', ')');
    tokens.expect('=>');
    if (tokens.accept('open')) return { port };
    const first = tokens.peek();
    const isName = tokens.peek(1).text === ',' || tokens.peek(1).text === ')' || tokens.peek(3).text === ')';
    // An expression would reach the port through a hidden signal, one delta cycle late.
    if (port.text === CLOCK && !(first.text === CLOCK && isName))
      refuse(first, `'${CLOCK}' must get '${CLOCK}' itself`);
    const value = this.expressions.value();
    return {
      port,
      valueFor: ({ scalar, width }) => fitted(first, value, scalar || byBit ? 'std_logic' : 'std_logic_vector', width),
    };
  }

  private process(): Item {
    const { tokens } = this;
    tokens.expect('(');
    const clocked = tokens.accept('all') === undefined;
    if (clocked) this.clock();
    tokens.expect(')');
    tokens.accept('is');
    tokens.expect('begin');
    if (!clocked) return { kind: 'combinational', body: this.statements() };
    tokens.expect('if', 'rising_edge', '(');
    this.clock();
    tokens.expect(')', 'then');
    const body = this.statements();
    tokens.expect('end', 'if', ';');
    return { kind: 'clocked', body };
  }

  private clock(): void {
    this.tokens.expect(CLOCK);
    if (this.tokens.at('(')) this.tokens.expect('(', '0', ')');
  }

  private statements(): Statement[] {
    const { tokens, draft } = this;
    const body: Statement[] = [];
    while (!tokens.at('end', 'else', 'elsif', 'when')) {
      const at = tokens.peek();
      if (tokens.accept('null')) {
        tokens.expect(';');
      } else if (tokens.accept('if', 'case')) {
        body.push(draft.placed(at, at.text === 'if' ? this.ifStatement() : this.caseStatement()));
        tokens.expect('end', at.text, ';');
      } else {
        body.push(draft.placed(at, this.assignment('a statement')));
      }
    }
    return body;
  }

  private ifStatement(): Statement {
    const { tokens } = this;
    const condition = this.expressions.condition();
    tokens.expect('then');
    const ifTrue = this.statements();
    const elsif = tokens.accept('elsif');
    if (elsif) return when(condition, ifTrue, [this.draft.placed(elsif, this.ifStatement())]);
    return when(condition, ifTrue, tokens.accept('else') ? this.statements() : []);
  }

  private caseStatement(): Statement {
    const { tokens } = this;
    const at = tokens.peek();
    const value = this.expressions.value();
    const type = value.type === 'std_logic' ? 'std_logic' : 'std_logic_vector';
    const subject = typed(at, value, type);
    const arms: CaseArm[] = [];
    tokens.expect('is', 'when');
    while (!tokens.accept('others')) {
      const matches = tokens.list('|', () => this.valueFor({ type, width: subject.width }));
      tokens.expect('=>');
      const body = this.statements();
      arms.push(...matches.map((match) => ({ match, body })));
      if (!tokens.accept('when')) tokens.unexpected("'when others'");
    }
    tokens.expect('=>');
    return { kind: 'case', subject, arms, otherwise: this.statements() };
  }

  private assignment(wanted: string): Statement {
    const { tokens, draft, expressions } = this;
    const name = identifier(tokens, wanted);
    const { kind, object } = draft.lookUp(name);
    if (kind === 'constant' || this.roms.has(object)) refuse(name, `'${name.spelling}' is a constant`);
    const address = kind === 'memory' ? expressions.address() : undefined;
    tokens.expect('<=');
    const value = this.choices({ type: expressions.typeOf(object), width: object.width });
    tokens.expect(';');
    if (!address) return assign(object.name, value);
    const write: Statement = { kind: 'write', memory: object.name, address, value };
    draft.partial.set(write, name);
    return write;
  }

  private choices(subtype: Subtype): Expression {
    const value = this.valueFor(subtype);
    const at = this.tokens.accept('when');
    if (!at) return value;
    const condition = this.expressions.condition();
    this.tokens.expect('else');
    return this.draft.operate(at, 'select', condition, value, this.choices(subtype));
  }
}
