// Reads Verilog expressions by the language's own rules on width and sign. Each term first says how wide it is by itself
// and whether it is signed; the whole expression then tells it the width and sign in which it is computed.
import { toSigned } from '../../base/bits.ts';
import { type Operator, shapeOf } from '../../base/operators.ts';
import { concat, literal, ref, resize } from '../build.ts';
import type { Expression } from '../design.ts';
import { type Draft, selectBits } from '../read/draft.ts';
import { checkedCount, refuse, type Token, type Tokens } from '../read/tokens.ts';

export interface Term {
  width: number;
  signed: boolean;
  /** It is, or is computed from, a number without a width. */
  unsized?: boolean;
  compute(width: number, signed: boolean): Expression;
}

/** From the loosest to the tightest: each symbol's operator, and its operator on signed operands if that differs. */
const LEVELS: Record<string, [Operator, Operator?]>[] = [
  { '||': ['or'] },
  { '&&': ['and'] },
  { '|': ['or'] },
  { '^': ['xor'] },
  { '&': ['and'] },
  { '==': ['eq'], '!=': ['ne'] },
  { '<': ['ltu', 'lt'], '<=': ['leu', 'le'], '>': ['gtu', 'gt'], '>=': ['geu', 'ge'] },
  { '<<': ['shl'], '<<<': ['shl'], '>>': ['shr'], '>>>': ['shr', 'sra'] },
  { '+': ['add'], '-': ['sub'] },
  { '*': ['mul'], '/': ['divu', 'div'], '%': ['remu', 'rem'] },
];
const INFIX = new Map(
  LEVELS.flatMap((symbols, level) => Object.entries(symbols).map(([symbol, pair]) => [symbol, { level, pair }])),
);
const RADIX_PREFIXES: Record<string, string> = { b: '0b', o: '0o', d: '', h: '0x' };
const INTEGER_WIDTH = 32;

/** Its value where nothing around it gives a width. */
export const alone = (term: Term): Expression => term.compute(term.width, term.signed);

/** Its value as the right side of an assignment. */
export const assigned = (term: Term, width: number): Expression =>
  resize(term.compute(Math.max(width, term.width), term.signed), width);

function leaf(value: Expression, signed = false): Term {
  const compute = (width: number, bySign: boolean): Expression =>
    bySign && value.kind === 'constant'
      ? literal(toSigned(value.value, value.width), width)
      : resize(value, width, bySign);
  return { width: value.width, signed, compute };
}

/** The width and sign that terms share when they meet. */
export const commonType = (terms: Term[]): Omit<Term, 'compute'> => ({
  width: terms.reduce((widest, term) => Math.max(widest, term.width), 0),
  signed: terms.every((term) => term.signed),
  unsized: terms.some((term) => term.unsized),
});

export class ExpressionReader {
  private readonly tokens: Tokens;
  private readonly draft: Draft;

  constructor(tokens: Tokens, draft: Draft) {
    this.tokens = tokens;
    this.draft = draft;
  }

  term(): Term {
    const first = this.infix(0);
    const mark = this.tokens.accept('?');
    if (!mark) return first;
    const ifTrue = this.term();
    this.tokens.expect(':');
    const ifFalse = this.term();
    const condition = this.truth(mark, first);
    return {
      ...commonType([ifTrue, ifFalse]),
      compute: (...type) =>
        this.draft.operate(mark, 'select', condition, ifTrue.compute(...type), ifFalse.compute(...type)),
    };
  }

  parenthesized(): Term {
    this.tokens.expect('(');
    const term = this.term();
    this.tokens.expect(')');
    return term;
  }

  truth(at: Token, term: Term): Expression {
    return term.width === 1 ? alone(term) : this.draft.operate(at, 'ne', alone(term), literal(0, term.width));
  }

  /** Tools disagree on the width in which they compute an index, so it must be one that needs no computing. */
  address(): Expression {
    this.tokens.expect('[');
    const at = this.tokens.peek();
    const term = this.term();
    this.tokens.expect(']');
    const address = alone(term);
    const mayBeNegative = term.signed && (address.kind !== 'constant' || toSigned(address.value, term.width) < 0n);
    if (mayBeNegative || address.kind === 'operation') refuse(at, 'an address must be unsigned, with no arithmetic');
    return address;
  }

  private infix(loosest: number): Term {
    let left = this.unary();
    for (;;) {
      const entry = INFIX.get(this.tokens.peek().text);
      if (!entry || entry.level < loosest) return left;
      const at = this.tokens.next();
      left = this.combine(at, entry.pair, left, this.infix(entry.level + 1));
    }
  }

  private combine(at: Token, [plain, bySign = plain]: [Operator, Operator?], left: Term, right: Term): Term {
    const { draft } = this;
    if (at.text === '&&' || at.text === '||') {
      return leaf(draft.operate(at, plain, this.truth(at, left), this.truth(at, right)));
    }
    const isShift = shapeOf(plain) === 'shift';
    const compute = (width: number, signed: boolean): Expression => {
      const second = isShift ? alone(right) : right.compute(width, signed);
      return draft.operate(at, signed ? bySign : plain, left.compute(width, signed), second);
    };
    const type = commonType(isShift ? [left] : [left, right]);
    return shapeOf(plain) === 'compare' ? leaf(compute(type.width, type.signed)) : { ...type, compute };
  }

  private unary(): Term {
    const at = this.tokens.accept('!', '~', '-');
    if (!at) return this.primary();
    const operand = this.unary();
    if (at.text === '!') return leaf(this.draft.operate(at, 'not', this.truth(at, operand)));
    const operator = at.text === '~' ? 'not' : 'neg';
    return { ...operand, compute: (...type) => this.draft.operate(at, operator, operand.compute(...type)) };
  }

  private primary(): Term {
    const { tokens } = this;
    if (tokens.at('(')) return this.parenthesized();
    if (tokens.at('{')) return leaf(this.concatenation());
    const cast = tokens.accept('$signed', '$unsigned');
    if (cast) return leaf(alone(this.parenthesized()), cast.text === '$signed');
    if (tokens.peek().kind === 'literal') return numberTerm(tokens.next());
    if (tokens.peek().kind !== 'word') tokens.unexpected('a value');
    return leaf(this.named(tokens.next()));
  }

  private named(name: Token): Expression {
    const { tokens, draft } = this;
    const { kind, object } = draft.lookUp(name);
    if (kind === 'memory') return draft.read(name, object, this.address());
    if (!tokens.accept('[')) return ref(object);
    const high = tokens.number();
    const low = tokens.accept(':') ? tokens.number() : high;
    tokens.expect(']');
    return selectBits(name, ref(object), high, low);
  }

  private concatenation(): Expression {
    const { tokens } = this;
    tokens.expect('{');
    const whole = tokens.peek(1).text === '{' && tokens.peek().kind === 'literal' ? this.replication() : this.pieces();
    tokens.expect('}');
    return whole;
  }

  private pieces(): Expression {
    const pieces = this.tokens.list(',', () => {
      const at = this.tokens.peek();
      const term = this.term();
      if (term.unsized) refuse(at, 'a number in a concatenation needs a width');
      return alone(term);
    });
    return concat(pieces);
  }

  private replication(): Expression {
    const at = this.tokens.peek();
    const count = this.tokens.number();
    const piece = this.concatenation();
    if (count === 0) refuse(at, 'a replication has no bits');
    checkedCount(at, count * piece.width);
    return piece.width === 1 ? resize(piece, count, true) : concat(Array.from({ length: count }, () => piece));
  }
}

function numberTerm(token: Token): Term {
  const text = token.text.replace(/[\s_]/g, '').toLowerCase();
  if (/^\d+$/.test(text)) {
    if (BigInt(text) >> BigInt(INTEGER_WIDTH - 1) > 0n) refuse(token, 'a number this large needs a width');
    return { ...leaf(literal(BigInt(text), INTEGER_WIDTH), true), unsized: true };
  }
  const match = /^(\d+)'(s?)(b[01]+|o[0-7]+|d\d+|h[\da-f]+)$/.exec(text);
  if (!match) refuse(token, `${token.text} is no number with a width and known digits`);
  const [, size, sign, digits] = match;
  const width = checkedCount(token, Number(size));
  const value = BigInt(RADIX_PREFIXES[digits[0]] + digits.slice(1));
  if (width === 0 || value >> BigInt(width) > 0n) refuse(token, `${token.text} does not fit its width`);
  return leaf(literal(value, width), sign === 's');
}
