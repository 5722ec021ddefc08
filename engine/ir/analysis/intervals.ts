// Interval arithmetic on bit vectors. A Range here stands for the bit patterns of its numbers, modulo 2 ** width, so
// one range serves signed and unsigned operators alike, and `viewAs` tells it in either reading.
import { allOnes, bitLength } from '../../base/bits.ts';
import { evaluate, type Operator } from '../../base/operators.ts';
import type { Definition, InstructionOf } from '../edit.ts';
import type { Operand } from '../program.ts';

/** Both ends are included. */
export interface Range {
  low: bigint;
  high: bigint;
}

export const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const exactly = (value: bigint): Range => ({ low: value, high: value });
export const covers = (outer: Range, inner: Range): boolean => outer.low <= inner.low && inner.high <= outer.high;
export const shifted = ({ low, high }: Range, by: bigint): Range => ({ low: low + by, high: high + by });
const spanning = (values: bigint[]): Range => ({ low: values.reduce(least), high: values.reduce(greatest) });
const narrower = (a: Range, b: Range): Range => (b.high - b.low < a.high - a.low ? b : a);
const EITHER: Range = { low: 0n, high: 1n };

export function union(a: Range, b: Range): Range {
  return a === b || covers(a, b) ? a : { low: least(a.low, b.low), high: greatest(a.high, b.high) };
}

/** Undefined if the two share no number. */
export function intersection(a: Range, b: Range): Range | undefined {
  const [low, high] = [greatest(a.low, b.low), least(a.high, b.high)];
  return low <= high ? { low, high } : undefined;
}

export function fullRange(width: number, signed: boolean): Range {
  const high = allOnes(signed ? width - 1 : width);
  return { low: signed ? -high - 1n : 0n, high };
}

/** The same bit patterns as signed or unsigned numbers; all numbers, if they wrap round in that reading. */
export function viewAs(range: Range, width: number, signed: boolean): Range {
  const read = signed ? BigInt.asIntN : BigInt.asUintN;
  const low = read(width, range.low);
  const high = low + range.high - range.low;
  if (read(width, high) !== high) return fullRange(width, signed);
  return low === range.low ? range : { low, high };
}

/** Covers the bit patterns that are in both; undefined if there is surely none. */
export function commonPatterns(a: Range, b: Range, width: number): Range | undefined {
  const [unsigned, signed] = [false, true].map((sign) => intersection(viewAs(a, width, sign), viewAs(b, width, sign)));
  return unsigned && signed && narrower(narrower(signed, unsigned), narrower(a, b));
}

/** A comparison as `first = second` or `first + gap <= second`, perhaps of swapped operands, perhaps negated. */
interface Relation {
  gap?: bigint;
  signed?: boolean;
  swapped?: boolean;
  negated?: boolean;
}

const RELATIONS: Partial<Record<Operator, Relation>> = {
  eq: {},
  ne: { negated: true },
  lt: { gap: 1n, signed: true },
  le: { gap: 0n, signed: true },
  gt: { gap: 1n, signed: true, swapped: true },
  ge: { gap: 0n, signed: true, swapped: true },
  ltu: { gap: 1n },
  leu: { gap: 0n },
  gtu: { gap: 1n, swapped: true },
  geu: { gap: 0n, swapped: true },
};

/** What the operands of a comparison can be when it gives `outcome`; undefined if it cannot. */
export function operandsWhen(
  operator: Operator,
  outcome: boolean,
  [a, b]: Range[],
  width: number,
): Range[] | undefined {
  const { gap, signed = false, swapped = false, negated = false } = RELATIONS[operator] ?? {};
  if (gap === undefined) {
    const ranges =
      outcome === negated
        ? [without(a, b, width), without(b, a, width)]
        : [commonPatterns(a, b, width), commonPatterns(a, b, width)];
    return ranges.every((range) => range !== undefined) ? ranges : undefined;
  }
  const inOrder = outcome !== swapped;
  const [first, second] = (inOrder ? [a, b] : [b, a]).map((range) => viewAs(range, width, signed));
  const apart = outcome ? gap : 1n - gap;
  if (first.low + apart > second.high) return undefined;
  const lower = { low: first.low, high: least(first.high, second.high - apart) };
  const upper = { low: greatest(second.low, first.low + apart), high: second.high };
  return inOrder ? [lower, upper] : [upper, lower];
}

/** Takes `other` out of the range, if it is one number at an end. */
function without(range: Range, other: Range, width: number): Range | undefined {
  if (other.low !== other.high) return range;
  const isOther = (end: bigint): boolean => BigInt.asUintN(width, end - other.low) === 0n;
  const low = isOther(range.low) ? range.low + 1n : range.low;
  const high = isOther(range.high) ? range.high - 1n : range.high;
  return low <= high ? { low, high } : undefined;
}

/** The range of an operation, slice or concatenation from those of its operands; for anything else, all patterns. */
export function rangeOfResult(step: Definition, rangeOf: (operand: Operand) => Range): Range {
  const all = fullRange(step.result.width, false);
  const range = unboundedRange(step, rangeOf);
  return range && range.high - range.low <= all.high ? range : all;
}

function unboundedRange(step: Definition, rangeOf: (operand: Operand) => Range): Range | undefined {
  switch (step.kind) {
    case 'operation':
      return operationRange(step, step.operands.map(rangeOf));
    case 'slice': {
      const { low, high } = rangeOf(step.operand);
      return { low: low >> BigInt(step.low), high: high >> BigInt(step.low) };
    }
    case 'concat':
      return step.operands.reduce((upper, operand) => {
        const { low, high } = viewAs(rangeOf(operand), operand.width, false);
        const scale = 1n << BigInt(operand.width);
        return { low: upper.low * scale + low, high: upper.high * scale + high };
      }, exactly(0n));
    default:
      return undefined;
  }
}

/** For functions that are monotonic in each operand. */
const corners = (a: Range, b: Range, apply: (x: bigint, y: bigint) => bigint): Range =>
  spanning([apply(a.low, b.low), apply(a.low, b.high), apply(a.high, b.low), apply(a.high, b.high)]);

function operationRange(
  { operator, operands, result }: InstructionOf<'operation'>,
  ranges: Range[],
): Range | undefined {
  const [a, b, c] = ranges;
  const { width } = operands[0];
  const unsigned = (index: number): Range => viewAs(ranges[index], operands[index].width, false);
  const signed = (index: number): Range => viewAs(ranges[index], operands[index].width, true);
  if (operator === 'zext') return unsigned(0);
  if (operator === 'sext') return signed(0);
  if (ranges.every(({ low, high }) => low === high)) {
    return exactly(
      evaluate(
        operator,
        result.width,
        width,
        ranges.map((_, index) => unsigned(index).low),
      ),
    );
  }
  const amount = (): Range => corners(unsigned(1), exactly(BigInt(width)), least);
  switch (operator) {
    case 'add':
      return { low: a.low + b.low, high: a.high + b.high };
    case 'sub':
      return { low: a.low - b.high, high: a.high - b.low };
    case 'neg':
      return { low: -a.high, high: -a.low };
    case 'not':
      return { low: ~a.high, high: ~a.low };
    case 'mul':
      return corners(signed(0), signed(1), (x, y) => x * y);
    case 'shl':
      return corners(signed(0), amount(), (x, y) => x << y);
    case 'shr':
    case 'sra':
      return corners(operator === 'shr' ? unsigned(0) : signed(0), amount(), (x, y) => x >> y);
    case 'div':
    case 'rem':
      return divisionRange(operator === 'div', signed(0), signed(1));
    case 'divu':
    case 'remu':
      return divisionRange(operator === 'divu', unsigned(0), unsigned(1));
    case 'and':
      return { low: 0n, high: least(unsigned(0).high, unsigned(1).high) };
    case 'or':
    case 'xor':
      return { low: 0n, high: allOnes(bitLength(unsigned(0).high | unsigned(1).high)) };
    case 'select': {
      if (a.low === a.high) return unsigned(0).low === 1n ? b : c;
      return narrower(union(signed(1), signed(2)), union(unsigned(1), unsigned(2)));
    }
    default:
      if (!operandsWhen(operator, true, ranges, width)) return exactly(0n);
      return operandsWhen(operator, false, ranges, width) ? EITHER : exactly(1n);
  }
}

function divisionRange(isQuotient: boolean, dividend: Range, divisor: Range): Range | undefined {
  const mayBeZero = covers(divisor, exactly(0n));
  if (isQuotient) return mayBeZero ? undefined : corners(dividend, divisor, (x, y) => x / y);
  // A remainder lies between zero and its dividend, and is smaller than any divisor but zero.
  const bound = union(dividend, exactly(0n));
  const largest = greatest(-divisor.low, divisor.high) - 1n;
  return mayBeZero ? bound : intersection(bound, { low: -largest, high: largest });
}
