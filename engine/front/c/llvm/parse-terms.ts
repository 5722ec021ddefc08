// Reads LLVM's types, operands and constants.
import type { Address, Term, Type } from './syntax.ts';
import { bytesOf, nameOf, Tokens } from './tokens.ts';

const FLOAT_WIDTHS = new Map([
  ['half', 16],
  ['bfloat', 16],
  ['float', 32],
  ['double', 64],
  ['fp128', 128],
]);
const SIZELESS = new Set(['void', 'label', 'metadata', 'token', 'opaque']);
const WORDS = new Set(['true', 'false', 'null', 'zeroinitializer', 'undef', 'poison', 'asm']);
const EXPRESSIONS = new Set(
  'getelementptr ptrtoint ptrtoaddr inttoptr bitcast addrspacecast trunc add sub mul xor splat blockaddress'.split(' '),
);

const startsType = (token: string): boolean =>
  /^(i\d+$|ptr$|[%[{<])/.test(token) || FLOAT_WIDTHS.has(token) || SIZELESS.has(token);
const startsValue = (token: string): boolean =>
  /^([-\d%@[{<!]|c")/.test(token) || WORDS.has(token) || EXPRESSIONS.has(token);

/** A named type's text until it is first used, and the type from then on. */
export type NamedTypes = Map<string, string | Type>;

export class TermReader extends Tokens {
  private readonly named: NamedTypes;

  constructor(text: string, named: NamedTypes) {
    super(text);
    this.named = named;
  }

  /** Passes the flags and attributes before a type, and gives them. */
  flags(): string[] {
    const flags: string[] = [];
    while (!startsType(this.peek())) {
      flags.push(this.peek());
      this.skip();
    }
    return flags;
  }

  skipAttribute(): void {
    if (this.accept('align')) this.next();
    else this.skip();
  }

  type(): Type {
    const token = this.next();
    const floatWidth = FLOAT_WIDTHS.get(token);
    if (floatWidth) return { kind: 'float', width: floatWidth };
    if (SIZELESS.has(token)) return { kind: 'void' };
    if (/^i\d+$/.test(token)) return { kind: 'integer', width: Number(token.slice(1)) };
    if (token === 'ptr') {
      if (this.accept('addrspace')) this.skip();
      return { kind: 'pointer' };
    }
    if (token[0] === '%') return this.namedType(nameOf(token));
    if (token === '{' || (token === '<' && this.accept('{'))) {
      const fields = this.list('}', () => this.type());
      return { kind: 'struct', packed: token === '<' && this.accept('>'), fields };
    }
    const count = Number(this.next());
    this.expect('x');
    const element = this.type();
    this.expect(token === '[' ? ']' : '>');
    return { kind: token === '[' ? 'array' : 'vector', count, element };
  }

  /** A type, any attributes, and a value. */
  term(): Term {
    const type = this.type();
    while (!startsValue(this.peek())) this.skipAttribute();
    return this.value(type);
  }

  value(type: Type): Term {
    const token = this.next();
    if (token[0] === '%') return { kind: 'local', type, name: nameOf(token) };
    if (token[0] === '@') return { kind: 'global', type, name: nameOf(token) };
    if (token.startsWith('c"')) return { kind: 'bytes', type, bytes: bytesOf(token) };
    if (token === 'true' || token === 'false') return { kind: 'integer', type, value: token === 'true' ? 1n : 0n };
    if (token === 'null' || token === 'zeroinitializer') return { kind: 'zero', type };
    if (token === 'undef' || token === 'poison') return { kind: token, type };
    if (token[0] === '!') return { kind: 'undef', type };
    if (/^[-\d]/.test(token)) {
      return type.kind === 'float'
        ? { kind: 'float', type, text: token }
        : { kind: 'integer', type, value: BigInt(token) };
    }
    if (EXPRESSIONS.has(token)) return this.expression(token, type);
    return { kind: 'aggregate', type, elements: this.elements(token) };
  }

  /** What follows `getelementptr` and its flags. */
  address(): Address {
    const source = this.type();
    const terms: Term[] = [];
    while (this.acceptOperand()) terms.push(this.term());
    return { source, base: terms[0], indices: terms.slice(1) };
  }

  /** Takes a comma, if a typed operand follows it. */
  acceptOperand(): boolean {
    return startsType(this.peek(1)) && this.accept(',');
  }

  label(): string {
    this.expect('label');
    return nameOf(this.next());
  }

  private elements(opener: string): Term[] {
    const packed = opener === '<' && this.accept('{');
    const closer = opener === '[' ? ']' : opener === '{' || packed ? '}' : '>';
    const elements = this.list(closer, () => this.term());
    if (packed) this.expect('>');
    return elements;
  }

  private expression(opcode: string, type: Type): Term {
    while (this.peek() !== '(') this.next();
    if (opcode === 'blockaddress') {
      this.skip();
      return { kind: 'expression', type, opcode, operands: [] };
    }
    this.expect('(');
    if (opcode !== 'getelementptr') {
      const operands = this.list(')', () => {
        const operand = this.term();
        if (this.accept('to')) this.type();
        return operand;
      });
      return { kind: 'expression', type, opcode, operands };
    }
    const address = this.address();
    this.expect(')');
    return { kind: 'address', type, ...address };
  }

  private namedType(name: string): Type {
    const known = this.named.get(name) ?? this.unexpected();
    if (typeof known !== 'string') return known;
    const body = new TermReader(known, this.named).type();
    const type = body.kind === 'struct' ? { ...body, name } : body;
    this.named.set(name, type);
    return type;
  }
}
