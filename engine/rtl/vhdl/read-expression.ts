// Reads VHDL expressions, with the language's precedence and types.
import { allOnes } from '../../base/bits.ts';
import { literal, ref } from '../build.ts';
import type { Expression } from '../design.ts';
import { type Draft, selectBits } from '../read/draft.ts';
import { checkedCount, refuse, type Token, type Tokens } from '../read/tokens.ts';
import { type BitsType, WIDEST_INTEGER } from './language.ts';
import { applyInfix, isNumeric, isVector, join, mismatch, resized, typed, type Value } from './read-values.ts';

const TYPE_MARKS: BitsType[] = ['std_logic', 'std_logic_vector', 'unsigned', 'signed'];
const RADIXES: Record<string, { prefix: string; bits: number }> = {
  b: { prefix: '0b', bits: 1 },
  x: { prefix: '0x', bits: 4 },
};

export class ExpressionReader {
  /** The declared objects that are of type std_logic. */
  readonly scalars = new Set<object>();
  private readonly tokens: Tokens;
  private readonly draft: Draft;

  constructor(tokens: Tokens, draft: Draft) {
    this.tokens = tokens;
    this.draft = draft;
  }

  typeOf(object: object): BitsType {
    return this.scalars.has(object) ? 'std_logic' : 'std_logic_vector';
  }

  /** Logical operators may repeat but not mix. */
  value(): Value {
    let value = this.relation();
    const symbol = this.tokens.peek().text;
    if (!this.tokens.at('and', 'or', 'xor')) return value;
    while (this.tokens.at(symbol)) value = applyInfix(this.draft, this.tokens.next(), value, this.relation());
    return value;
  }

  condition(): Expression {
    const at = this.tokens.peek();
    const value = this.value();
    return typed(at, value, value.type === 'std_logic' ? 'std_logic' : 'boolean');
  }

  /** An index in parentheses. */
  address(): Expression {
    this.tokens.expect('(');
    return this.closed(this.count());
  }

  private count(): Expression {
    const at = this.tokens.peek();
    const value = this.value();
    return value.type === 'integer' && value.value >= 0n
      ? literal(value.value, WIDEST_INTEGER)
      : typed(at, value, 'natural');
  }

  private closed<T>(inner: T): T {
    this.tokens.expect(')');
    return inner;
  }

  private relation(): Value {
    const left = this.sum();
    const at = this.tokens.accept('=', '/=', '<', '<=', '>', '>=');
    return at ? applyInfix(this.draft, at, left, this.sum()) : left;
  }

  private sum(): Value {
    const { tokens, draft } = this;
    const minus = tokens.accept('-');
    let value = minus ? this.negated(minus, this.product()) : this.product();
    for (let at = tokens.accept('+', '-', '&'); at; at = tokens.accept('+', '-', '&')) {
      value = at.text === '&' ? join(at, value, this.product()) : applyInfix(draft, at, value, this.product());
    }
    return value;
  }

  private negated(at: Token, value: Value): Value {
    if (value.type === 'integer') return { type: 'integer', value: -value.value };
    return { type: 'signed', bits: this.draft.operate(at, 'neg', typed(at, value, 'signed')) };
  }

  private product(): Value {
    let value = this.factor();
    while (this.tokens.at('*', '/', 'rem')) value = applyInfix(this.draft, this.tokens.next(), value, this.factor());
    return value;
  }

  private factor(): Value {
    const at = this.tokens.accept('not');
    const value = this.primary();
    if (!at) return value;
    if (!('bits' in value) || value.type === 'natural') mismatch(at, value);
    return { type: value.type, bits: this.draft.operate(at, 'not', value.bits) };
  }

  private primary(): Value {
    const { tokens } = this;
    if (tokens.at('(')) return this.parenthesized();
    if (tokens.peek().kind === 'literal') return literalValue(tokens.next());
    if (tokens.peek().kind !== 'word') tokens.unexpected('a value');
    if (tokens.at('resize', 'to_integer', 'shift_left', 'shift_right')) return this.closed(this.call(tokens.next()));
    const at = tokens.next();
    if (at.text === 'true' || at.text === 'false') return { type: 'boolean', bits: literal(+(at.text === 'true'), 1) };
    const type = TYPE_MARKS.find((mark) => mark === at.text);
    return type ? this.cast(at, type) : this.named(at);
  }

  /** Also the two aggregates: `(others => bit)` and `(0 => bit)`. */
  private parenthesized(): Value {
    const { tokens } = this;
    tokens.expect('(');
    const choice = tokens.peek(1).text === '=>' ? tokens.accept('others', '0') : undefined;
    if (!choice) return this.closed(this.value());
    const bit = this.closed(typed(tokens.next(), this.value(), 'std_logic'));
    return choice.text === 'others' ? { type: 'others', bit } : { type: 'string', bits: bit };
  }

  private cast(at: Token, type: BitsType): Value {
    if (this.tokens.accept("'")) return { type, bits: typed(at, this.parenthesized(), type) };
    const value = this.parenthesized();
    if (!('bits' in value && isVector(value.type) && isVector(type))) mismatch(at, value);
    return { type, bits: value.bits };
  }

  private call(at: Token): Value {
    const { tokens } = this;
    tokens.expect('(');
    const value = this.value();
    if (!isNumeric(value)) mismatch(at, value);
    const { type, bits } = value;
    if (at.text === 'to_integer') {
      if (bits.width > WIDEST_INTEGER) refuse(at, `${bits.width} bits may overflow an integer`);
      return { type: 'natural', bits: typed(at, value, 'unsigned') };
    }
    tokens.expect(',');
    if (at.text === 'resize') {
      if (tokens.at('0')) tokens.unexpected('a width');
      return { type, bits: resized(value, tokens.number()) };
    }
    const operator = at.text === 'shift_left' ? 'shl' : type === 'signed' ? 'sra' : 'shr';
    return { type, bits: this.draft.operate(at, operator, bits, this.count()) };
  }

  private named(name: Token): Value {
    const { tokens, draft } = this;
    const { kind, object } = draft.lookUp(name);
    const bits = kind === 'memory' ? draft.read(name, object, this.address()) : ref(object);
    const type = this.typeOf(object);
    if (type === 'std_logic' || !tokens.accept('(')) return { type, bits };
    const high = tokens.number();
    const low = this.closed(tokens.accept('downto') && tokens.number());
    return { type: low === undefined ? 'std_logic' : type, bits: selectBits(name, bits, high, low ?? high) };
  }
}

function literalValue(token: Token): Value {
  const text = token.text.replaceAll('_', '');
  if (/^'[01]'$/.test(text)) return { type: 'std_logic', bits: literal(Number(text[1]), 1) };
  if (/^\d+$/.test(text) && BigInt(text) <= allOnes(WIDEST_INTEGER)) return { type: 'integer', value: BigInt(text) };
  const match = /^(\d*)(b"[01]+|x"[\da-f]+)"$/.exec(text.startsWith('"') ? `b${token.text}` : text);
  if (!match) refuse(token, `${token.spelling} is no integer, known bit, or binary or hexadecimal string of them`);
  const { prefix, bits } = RADIXES[match[2][0]];
  const digits = match[2].slice(2);
  const width = match[1] ? checkedCount(token, Number(match[1])) : digits.length * bits;
  const value = BigInt(prefix + digits);
  if (width === 0 || value > allOnes(width)) refuse(token, `${token.spelling} does not fit its width`);
  return { type: 'string', bits: literal(value, width) };
}
