// For a short clock: rewrites each operation that is too wide for one cycle as several that are not, between which the
// scheduler can put registers. It comes last, since other passes might join the pieces again.
import { bitLength, indexWidth } from '../../base/bits.ts';
import { isDivision, isQuotient, type Operator, shapeOf } from '../../base/operators.ts';
import type { InstructionOf } from '../edit.ts';
import { constant, type Operand, type Program } from '../program.ts';
import { operate, STRICT, UNSIGNED } from './algebra.ts';
import type { Emitter } from './emitter.ts';
import { trailingOnes } from './masks.ts';
import { Rebuilder } from './rebuild.ts';
import { sinkWires } from './sink.ts';
import { above, concat, placed, resize, shortest, significant, slice, topBit, wiredBits } from './wires.ts';

/** Each number is at least 2, and `shiftLevels` at least 1. */
export interface Widest {
  /** The bits of an addition, subtraction or negation. */
  add: number;
  /** The bits of each operand of a multiplication, without its extension. */
  multiply: number;
  compare: number;
  /** The bits of a variable shift's amount. */
  shiftLevels: number;
  /** Whether divisions and remainders become loops. */
  divide: boolean;
}

export function splitSlow(program: Program, widest: Widest): Program {
  const rebuilder = new Rebuilder(program, false);
  const splitter = new Splitter(rebuilder.out, widest);
  return sinkWires(
    rebuilder.run({
      instruction: (step) => (step.kind === 'operation' ? splitter.split(step) : undefined) ?? rebuilder.copy(step),
    }),
  );
}

class Splitter {
  private readonly out: Emitter;
  private readonly widest: Widest;

  constructor(out: Emitter, widest: Widest) {
    this.out = out;
    this.widest = widest;
  }

  split({ operator, operands: [a, b] }: InstructionOf<'operation'>): Operand | undefined {
    if (operator === 'add' || operator === 'sub') return this.sum(operator, a, b);
    if (operator === 'neg') return this.negated(a);
    if (operator === 'mul') return this.product(a, b);
    if (isDivision(operator)) return this.widest.divide ? this.division(operator, a, b) : undefined;
    if (shapeOf(operator) === 'shift') return this.shift(operator, a, b);
    return shapeOf(operator) === 'compare' ? this.comparison(operator, a, b) : undefined;
  }

  /** Each piece but the last has one bit more than its operands, for its carry or borrow. */
  private sum(operator: 'add' | 'sub', a: Operand, b: Operand): Operand {
    const { out, widest } = this;
    if (a.width <= widest.add) return operate(out, operator, a, b);
    const passed = Math.min(a.width - 1, trailingOnes(wiredBits(out, b).zeros));
    const pieces = passed > 0 ? [slice(out, a, 0, passed)] : [];
    let carry: Operand = constant(0n, 1);
    for (let low = passed; low < a.width; ) {
      const width = Math.min(widest.add, a.width - low);
      const bits = low + width === a.width ? width : width - 1;
      const terms = [slice(out, a, low, bits), slice(out, b, low, bits), carry];
      const total: Operand = terms
        .map((term) => resize(out, term, width, false))
        .reduce((sofar, term) => operate(out, operator, sofar, term));
      pieces.push(slice(out, total, 0, bits));
      carry = topBit(out, total);
      low += bits;
    }
    return concat(out, pieces.reverse());
  }

  private negated(value: Operand): Operand {
    return this.sum('sub', constant(0n, value.width), value);
  }

  private product(a: Operand, b: Operand): Operand {
    const { out } = this;
    const { width } = a;
    const [first, second] = [this.digitsOf(a), this.digitsOf(b)];
    if (first.length === 1 && second.length === 1) return operate(out, 'mul', a, b);
    let terms: { low: number; value: Operand }[] = [];
    for (const x of first) {
      for (const y of second.filter(({ low }) => x.low + low < width)) {
        const low = x.low + y.low;
        const bits = Math.min(width - low, x.bits.width + y.bits.width);
        const factors = [x, y].map((digit) => resize(out, digit.bits, bits, digit.signed));
        const value = resize(out, operate(out, 'mul', ...factors), width - low, x.signed || y.signed);
        terms.push({ low, value: placed(out, value, low, width) });
      }
    }
    terms.sort((x, y) => x.low - y.low);
    while (terms.length > 1) {
      terms = terms.flatMap(({ low, value }, at, all) =>
        at % 2 === 1 ? [] : { low, value: all[at + 1] ? this.sum('add', value, all[at + 1].value) : value },
      );
    }
    return terms[0].value;
  }

  /** A factor in pieces that fit the multiplier, lowest first. Only the highest can be signed. */
  private digitsOf(factor: Operand): { low: number; bits: Operand; signed: boolean }[] {
    const { bits, signed } = significant(this.out, factor);
    const count = Math.ceil(bits.width / this.widest.multiply);
    const size = Math.ceil(bits.width / count);
    return Array.from({ length: count }, (_, at) => ({
      low: at * size,
      bits: slice(this.out, bits, at * size, Math.min(size, bits.width - at * size)),
      signed: signed && at === count - 1,
    }));
  }

  private comparison(operator: Operator, a: Operand, b: Operand): Operand {
    const { out, widest } = this;
    if (a.width <= widest.compare) return operate(out, operator, a, b);
    const middle = Math.floor(Math.ceil(a.width / widest.compare) / 2) * widest.compare;
    const upper = (test: Operator): Operand => this.comparison(test, above(out, a, middle), above(out, b, middle));
    const lower = this.comparison(UNSIGNED[operator] ?? operator, slice(out, a, 0, middle), slice(out, b, 0, middle));
    if (operator === 'eq' || operator === 'ne')
      return operate(out, operator === 'eq' ? 'and' : 'or', upper(operator), lower);
    return operate(out, 'select', upper('eq'), lower, upper(STRICT[operator] ?? operator));
  }

  /** The amount's low bits take a real shift. Each further bit chooses between the value and a wired shift of it. */
  private shift(operator: Operator, value: Operand, wide: Operand): Operand {
    const { out, widest } = this;
    const amount = shortest(out, wide, false);
    if (amount.kind === 'constant' || amount.width <= widest.shiftLevels) return operate(out, operator, value, amount);
    const by = (operand: Operand, count: number): Operand =>
      operate(out, operator, operand, constant(BigInt(count), 32));
    const useful = Math.min(amount.width, indexWidth(value.width));
    const first = Math.min(useful, widest.shiftLevels);
    let result = operate(out, operator, value, slice(out, amount, 0, first));
    for (let level = first; level < useful; level++)
      result = operate(out, 'select', slice(out, amount, level, 1), by(result, 2 ** level), result);
    if (useful === amount.width) return result;
    return operate(out, 'select', this.isZero(above(out, amount, useful)), result, by(value, value.width));
  }

  private isZero(value: Operand): Operand {
    return this.comparison('eq', value, constant(0n, value.width));
  }

  private division(operator: Operator, a: Operand, b: Operand): Operand {
    const { out } = this;
    const { width } = a;
    const signed = operator === 'div' || operator === 'rem';
    const [dividend, divisor] = [shortest(out, a, signed), shortest(out, b, signed)];
    const signOf = (operand: Operand): Operand => (signed ? topBit(out, operand) : constant(0n, 1));
    const withSign = (sign: Operand, operand: Operand): Operand =>
      operate(out, 'select', sign, this.negated(operand), operand);
    const { quotient, remainder } = this.divisionLoop(
      withSign(signOf(dividend), dividend),
      withSign(signOf(divisor), divisor),
    );
    const size = isQuotient(operator) ? quotient : remainder;
    const sign = isQuotient(operator) ? operate(out, 'xor', signOf(dividend), signOf(divisor)) : signOf(dividend);
    const result = resize(
      out,
      withSign(sign, resize(out, size, Math.min(width, size.width + 1), false)),
      width,
      signed,
    );
    return operate(out, 'select', this.isZero(divisor), isQuotient(operator) ? constant(-1n, width) : a, result);
  }

  /** Unsigned, a bit each time round. The quotient's bits enter below as the dividend's leave above. */
  private divisionLoop(dividend: Operand, divisor: Operand): { quotient: Operand; remainder: Operand } {
    const { out } = this;
    const { position, block: entry } = out;
    const [body, exit] = [out.addBlock(), out.addBlock()];
    const turns = BigInt(dividend.width - 1);
    const starts = [dividend, constant(0n, divisor.width), constant(turns, bitLength(turns | 1n))];
    out.goOn({ kind: 'jump', target: body, position }, body);
    const phis = starts.map(({ width }) => out.phi(width));
    const [bits, rest, count] = phis.map(({ result }) => result);
    const grown = concat(out, [rest, topBit(out, bits)]);
    const [minuend, subtrahend] = [grown, divisor].map((operand) => resize(out, operand, grown.width + 1, false));
    const trial = this.sum('sub', minuend, subtrahend);
    const isShort = topBit(out, trial);
    const remainder = operate(
      out,
      'select',
      isShort,
      slice(out, grown, 0, rest.width),
      slice(out, trial, 0, rest.width),
    );
    const quotient = slice(out, concat(out, [bits, operate(out, 'not', isShort)]), 0, bits.width);
    const nexts = [quotient, remainder, this.sum('sub', count, constant(1n, count.width))];
    for (const [at, { incoming }] of phis.entries())
      incoming.push({ block: entry, operand: starts[at] }, { block: body, operand: nexts[at] });
    out.goOn({ kind: 'branch', condition: this.isZero(count), ifTrue: exit, ifFalse: body, position }, exit);
    return { quotient, remainder };
  }
}
