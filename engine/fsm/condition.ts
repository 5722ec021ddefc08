// Conditions: their text read into a tree, and the tree's truth for given bits. The bits of all inputs are numbered
// together, from the highest bit of the first input, as the columns of a cube are.
import { counted } from '../base/wording.ts';
import type { Port } from './model.ts';
import { Cursor, isWord, Slip, type Token, tokensOf, writtenPort } from './text/tokens.ts';
import { byPort, matches, readBits, totalWidth } from './values.ts';

export type Formula =
  /** An empty pattern always holds. */
  | { kind: 'bits'; first: number; pattern: string }
  | { kind: 'not'; operand: Formula }
  | { kind: 'and' | 'or' | 'xor'; operands: Formula[] };

export type Condition = Formula | { kind: 'else' };

const ALWAYS: Formula = { kind: 'bits', first: 0, pattern: '' };
const DEEPEST = 64;

/** From the loosest to the tightest. */
const OPERATORS = [
  ['or', '|', '||'],
  ['xor', '^'],
  ['and', '&', '&&'],
] as const;

export const isCube = (tokens: Token[]): boolean =>
  tokens.length > 0 && tokens.every(({ kind, text }) => kind === 'word' && /^[01-]+$/.test(text));

export const cubeOf = (tokens: Token[]): string => tokens.map(({ text }) => text).join('');

/** Its methods throw a `Slip`. */
export class ConditionReader {
  /** The tokens of the last condition that name an input. */
  mentions: Token[] = [];
  private readonly width: number;
  private readonly inputs = new Map<string, { first: number; width: number }>();

  constructor(inputs: Port[]) {
    this.width = totalWidth(inputs);
    let first = 0;
    for (const { name, width } of inputs) {
      this.inputs.set(name, { first, width });
      first += width;
    }
  }

  readText(text: string): Condition {
    const isPlainCube = text.length === this.width && /^[01-]*$/.test(text);
    if (isPlainCube) return { kind: 'bits', first: 0, pattern: text };
    if (/[\n\r]/.test(text)) throw new Slip(0, 'a condition takes one line');
    return this.read(tokensOf(text));
  }

  read(tokens: Token[]): Condition {
    this.mentions = [];
    if (tokens.length === 0) return ALWAYS;
    if (tokens.length === 1 && isWord(tokens[0], 'else')) return { kind: 'else' };
    if (isCube(tokens)) {
      const pattern = cubeOf(tokens);
      if (pattern.length === this.width) return { kind: 'bits', first: 0, pattern };
      const sizes = `this cube has ${counted(pattern.length, 'bit')}, but the inputs have ${this.width}`;
      throw new Slip(tokens[0].start, sizes);
    }
    const cursor = new Cursor(tokens);
    const formula = this.chain(cursor, 0, 0);
    cursor.finish("'&', '|', '^' or the end of the condition");
    return formula;
  }

  private chain(cursor: Cursor, level: number, depth: number): Formula {
    if (level === OPERATORS.length) return this.factor(cursor, depth);
    const [kind, ...marks] = OPERATORS[level];
    const operands: Formula[] = [];
    do operands.push(this.chain(cursor, level + 1, depth));
    while (cursor.skip(...marks));
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  private factor(cursor: Cursor, depth: number, isNegated = false): Formula {
    if (depth > DEEPEST) throw new Slip(cursor.next?.start ?? 0, `a condition may nest ${DEEPEST} deep, and no more`);
    if (cursor.skip('!', '~')) return { kind: 'not', operand: this.factor(cursor, depth + 1, true) };
    if (cursor.skip('(')) {
      const inner = this.chain(cursor, 0, depth + 1);
      return cursor.skip(')') ? inner : cursor.expected("')'");
    }
    const name = cursor.name('an input');
    if (isWord(name, 'true')) return ALWAYS;
    if (isWord(name, 'false')) return { kind: 'not', operand: ALWAYS };
    const { first, width } = this.selection(cursor, name);
    const differs = cursor.skip('!=');
    if (!differs && !cursor.skip('==')) {
      if (width === 1) return { kind: 'bits', first, pattern: '1' };
      throw new Slip(name.start, `this is ${width} bits of '${name.text}'; compare them with == or !=, or pick one`);
    }
    // C would negate the input, and Python the comparison.
    if (isNegated && width > 1) throw new Slip(name.start, 'put the comparison in parentheses to negate it');
    const equal: Formula = { kind: 'bits', first, pattern: readBits(cursor.name('a constant'), width) };
    if (!differs) return equal;
    return { kind: 'not', operand: equal };
  }

  private selection(cursor: Cursor, name: Token): { first: number; width: number } {
    const input = this.inputs.get(name.text);
    if (!input) throw new Slip(name.start, `there is no input '${name.text}'`);
    this.mentions.push(name);
    if (!cursor.skip('[')) return input;
    const high = cursor.number('the number of a bit');
    const low = cursor.skip(':') ? cursor.number('the number of a bit') : high;
    if (!cursor.skip(']')) cursor.expected("']'");
    if (high >= input.width || low > high)
      throw new Slip(name.start, `the bits of '${name.text}' are [${input.width - 1}:0], the higher first`);
    return { first: input.first + input.width - 1 - high, width: high - low + 1 };
  }
}

export function holds(formula: Formula, bits: string): boolean {
  switch (formula.kind) {
    case 'bits':
      return matches(formula.pattern, bits, formula.first);
    case 'not':
      return !holds(formula.operand, bits);
    case 'and':
      return formula.operands.every((operand) => holds(operand, bits));
    case 'or':
      return formula.operands.some((operand) => holds(operand, bits));
    case 'xor':
      return formula.operands.filter((operand) => holds(operand, bits)).length % 2 === 1;
  }
}

/** A cube as an expression over the inputs' names; empty if it always holds. */
export function cubeAsExpression(cube: string, inputs: Port[]): string {
  const terms = byPort(cube, inputs).flatMap((bits, index) => {
    const name = writtenPort(inputs[index].name);
    const tested = bits.replaceAll('-', '');
    if (tested.length !== 1) return tested === '' ? [] : [`${name} == ${bits}`];
    const bit = bits.length === 1 ? '' : `[${bits.length - 1 - bits.indexOf(tested)}]`;
    return [`${tested === '0' ? '!' : ''}${name}${bit}`];
  });
  return terms.join(' & ');
}
