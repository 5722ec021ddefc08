// Bounds a loop's counter from its exit test, where intervals alone cannot: `i + 1 != n`, or `p != end` with a stride.
// The count of turns then bounds the sums that the loop gathers.
import { allOnes, toSigned, trailingZeros, truncate } from '../../base/bits.ts';
import { exactly, type Range, shifted, union, viewAs } from '../analysis/intervals.ts';
import type { InstructionOf } from '../edit.ts';
import { isSame } from '../passes/fold.ts';
import type { Operand } from '../program.ts';
import { type Fact, factOf, isConstant, knownLow, signedView, span } from './facts.ts';
import { type Definitions, linearForm } from './linear.ts';
import { isPowerOfTwo, maskOf, trailingOnes } from './masks.ts';

/** A branch that tests `value + offset` against `end`, and goes from one block to the other if they differ. */
export interface Inequality {
  offset: bigint;
  end: Operand;
  from: number;
  to: number;
}

/** A phi that takes `start`, then grows by `step`, and does not go round again once `phi + offset` is `end`. */
export interface Counter {
  starts: InstructionOf<'phi'>['incoming'];
  step: bigint;
  offset: bigint;
  end: Operand;
  /** From the start to the last value, if the two differ by a constant. */
  distance?: bigint;
}

export interface Surroundings {
  definitionOf: Definitions;
  /** Whether the value is made before the phi's block, on every path. */
  isInvariant(operand: Operand): boolean;
  /** Whether the test's edge is passed on every way from the phi's block back to it by way of `latch`. */
  guards(test: Inequality, latch: number): boolean;
}

export function findCounter(
  { result, incoming }: InstructionOf<'phi'>,
  tests: Inequality[],
  { definitionOf, isInvariant, guards }: Surroundings,
): Counter | undefined {
  const forms = incoming.map((entry) => ({ ...entry, ...linearForm(entry.operand, definitionOf) }));
  const latches = forms.filter(({ base }) => base?.id === result.id);
  const starts = forms.filter(({ base }) => base?.id !== result.id);
  const step = latches[0]?.offset;
  if (!step || latches.some(({ offset }) => offset !== step)) return undefined;
  const test = tests.find((test) => isInvariant(test.end) && latches.every(({ block }) => guards(test, block)));
  if (!test) return undefined;
  const { offset, end } = test;
  const last = linearForm(end, definitionOf);
  const isRelated = starts.length === 1 && starts[0].base?.id === last.base?.id;
  const distance = isRelated ? last.offset - offset - starts[0].offset : undefined;
  return { starts, step: toSigned(step, result.width), offset, end, distance };
}

/** Undefined if the counter might step over its end, or start beyond it. */
export function factOfCounter(counter: Counter, start: Fact, end: Fact): Fact | undefined {
  const range = travelled(counter, start, end);
  const steady = maskOf(0, Math.min(knownLow(start), trailingZeros(counter.step, start.width)));
  return range && factOf(start.width, { zeros: start.zeros & steady, ones: start.ones & steady }, range);
}

/** What a phi adds to itself each time round a loop with one way back, if that is all it does. */
export function incrementOf(
  { result, incoming }: InstructionOf<'phi'>,
  latch: number,
  definitionOf: Definitions,
): Operand | undefined {
  const next = incoming.find(({ block }) => block === latch)?.operand;
  const step = next && definitionOf(next);
  if (step?.kind !== 'operation' || step.operator !== 'add') return undefined;
  const at = step.operands.findIndex((operand) => isSame(operand, result));
  return at < 0 ? undefined : step.operands[1 - at];
}

/** A sum that takes an increment each time a counter takes a step; `counted` is the fact of `factOfCounter`. */
export function factOfSum(start: Fact, increment: Fact, counted: Fact, step: bigint): Fact | undefined {
  const { width } = start;
  // A counter with every pattern in its range may yet have wrapped round more than once.
  if (span(counted) >= allOnes(counted.width - 1)) return undefined;
  const turns = span(counted) / (step < 0n ? -step : step);
  const { low, high } = union(signedView(increment), exactly(0n));
  const steady = maskOf(0, Math.min(knownLow(start), trailingOnes(increment.zeros)));
  const range = { low: start.low + low * turns, high: start.high + high * turns };
  return span(range) < allOnes(width)
    ? factOf(width, { zeros: start.zeros & steady, ones: start.ones & steady }, range)
    : undefined;
}

function travelled({ step, offset, distance }: Counter, start: Fact, end: Fact): Range | undefined {
  const { width } = start;
  const sign = step < 0n ? -1n : 1n;
  const stride = step * sign;
  const fixed = distance ?? (isConstant(start) && isConstant(end) ? end.low - offset - start.low : undefined);
  if (fixed !== undefined) {
    const length = truncate(fixed * sign, width);
    if (length % stride !== 0n) return undefined;
    return sign > 0n ? { low: start.low, high: start.high + length } : { low: start.low - length, high: start.high };
  }
  const bits = trailingZeros(stride, width);
  const isInStep = Math.min(knownLow(start), knownLow(end)) >= bits && (end.ones - offset - start.ones) % stride === 0n;
  if (!isPowerOfTwo(stride) || !isInStep) return undefined;
  const ranges = [false, true].flatMap((signed) => {
    const [first, last] = [viewAs(start, width, signed), viewAs(shifted(end, -offset), width, signed)];
    const [lower, upper] = sign > 0n ? [first, last] : [last, first];
    return lower.high <= upper.low ? [{ low: lower.low, high: upper.high }] : [];
  });
  return ranges.length === 2 && span(ranges[1]) < span(ranges[0]) ? ranges[1] : ranges[0];
}
