// Carries ranges through one block: from the variables at its entry to its values, and, knowing which way its branch
// went, back from the condition to what was compared and forward again to the variables at its exit.
import { append } from '../../base/groups.ts';
import {
  type Definition,
  definitionOf,
  isComparison,
  isDefinition,
  isExtension,
  substitute,
  valuesUsedBy,
  wiredFrom,
} from '../edit.ts';
import type { Block, Operand } from '../program.ts';
import {
  commonPatterns,
  covers,
  exactly,
  fullRange,
  intersection,
  operandsWhen,
  type Range,
  rangeOfResult,
  shifted,
  viewAs,
} from './intervals.ts';

/** A block as values only: each variable is got at most once, at the entry. */
export interface BlockValues {
  definitions: Map<number, Definition>;
  /** What the variables that the block touches hold at its exit. */
  contents: Map<string, Operand>;
  condition?: Operand;
}

/** By value id. */
export type ValueRanges = Map<number, Range>;

export function valuesOfBlock({ instructions, terminator }: Block): BlockValues {
  const definitions = new Map<number, Definition>();
  const contents = new Map<string, Operand>();
  const replacements = new Map<number, Operand>();
  for (const original of instructions) {
    const step = substitute(original, replacements);
    if (step.kind === 'set') contents.set(step.variable, step.operand);
    if (!isDefinition(step)) continue;
    const content = step.kind === 'get' && contents.get(step.variable);
    if (content) replacements.set(step.result.id, content);
    else {
      if (step.kind === 'get') contents.set(step.variable, step.result);
      definitions.set(step.result.id, step);
    }
  }
  const condition = terminator.kind === 'branch' ? substitute(terminator, replacements).condition : undefined;
  return { definitions, contents, condition };
}

export function rangeIn(ranges: ValueRanges, operand: Operand): Range {
  if (operand.kind === 'constant') return exactly(operand.value);
  return ranges.get(operand.id) ?? fullRange(operand.width, false);
}

export function valueRanges(block: BlockValues, atEntry: (variable: string) => Range): ValueRanges {
  const ranges: ValueRanges = new Map();
  const rangeOf = (operand: Operand): Range => rangeIn(ranges, operand);
  for (const [id, step] of block.definitions) {
    ranges.set(id, step.kind === 'get' ? atEntry(step.variable) : rangeOfResult(step, rangeOf));
  }
  return ranges;
}

/** The ranges given that a one-bit operand has this outcome; undefined if it cannot have. */
export function assuming(
  block: BlockValues,
  before: ValueRanges,
  bit: Operand,
  outcome: bigint,
): ValueRanges | undefined {
  const ranges = new Map(before);
  const rangeOf = (operand: Operand): Range => rangeIn(ranges, operand);
  const changed = new Set<number>();
  const restrict = (operand: Operand, bound: Range | undefined): boolean => {
    const range = bound && commonPatterns(rangeOf(operand), bound, operand.width);
    if (range && operand.kind === 'value') {
      ranges.set(operand.id, range);
      changed.add(operand.id);
    }
    return range !== undefined;
  };
  if (!restrict(bit, exactly(outcome))) return undefined;
  const steps = [...block.definitions.values()];
  for (const step of steps.toReversed()) {
    if (!changed.has(step.result.id)) continue;
    if (!boundsOnOperands(step, rangeOf).every(([operand, bound]) => restrict(operand, bound))) return undefined;
  }
  for (const step of steps) {
    const isAffected = valuesUsedBy(step).some(({ id }) => changed.has(id));
    if (isAffected && !restrict(step.result, rangeOfResult(step, rangeOf))) return undefined;
  }
  return ranges;
}

/** What the range of an instruction's result says of its operands. An undefined bound is a contradiction. */
function boundsOnOperands(step: Definition, rangeOf: (operand: Operand) => Range): [Operand, Range | undefined][] {
  const range = rangeOf(step.result);
  const { width } = step.result;
  if (isExtension(step)) {
    const [operand] = step.operands;
    const signed = step.operator === 'sext';
    return [[operand, intersection(viewAs(range, width, signed), fullRange(operand.width, signed))]];
  }
  if (step.kind === 'slice' && step.low === 0) {
    const { operand } = step;
    const lossless = (signed: boolean): boolean =>
      covers(fullRange(width, signed), viewAs(rangeOf(operand), operand.width, signed));
    return [false, true].filter(lossless).map((signed) => [operand, viewAs(range, width, signed)]);
  }
  if (step.kind !== 'operation') return [];
  const offset = offsetOf(step);
  if (offset) return [[offset.operand, shifted(range, -offset.by)]];
  const { operator, operands } = step;
  if (range.low !== range.high || width !== 1) return [];
  const outcome = range.low % 2n !== 0n;
  if (isComparison(step)) {
    const bounds = operandsWhen(operator, outcome, operands.map(rangeOf), operands[0].width);
    return operands.map((operand, index) => [operand, bounds?.[index]]);
  }
  if (operator === 'not') return [[operands[0], shifted(range, 1n)]];
  return operator === (outcome ? 'and' : 'or') ? operands.map((operand) => [operand, range]) : [];
}

/** An instruction as an operand plus a constant, if it is that. */
function offsetOf(step: Definition): { operand: Operand; by: bigint } | undefined {
  if (step.kind !== 'operation') return undefined;
  const [a, b] = step.operands;
  const signed = (value: bigint): bigint => BigInt.asIntN(a.width, value);
  if (step.operator === 'sub' && b.kind === 'constant') return { operand: a, by: -signed(b.value) };
  if (step.operator !== 'add') return undefined;
  if (b.kind === 'constant') return { operand: a, by: signed(b.value) };
  return a.kind === 'constant' ? { operand: b, by: signed(a.value) } : undefined;
}

/** How many slices, extensions and additions of a constant are looked through for a compared variable. */
const LONGEST_TRAIL = 8;

/** Numbers at which a variable's range may well end, because the block compares it with them. */
export function comparedNumbers(block: BlockValues, ranges: ValueRanges): Map<string, bigint[]> {
  const byValue = new Map<number, bigint[]>();
  const trace = (compared: Operand, other: Operand): void => {
    let { low, high } = viewAs(rangeIn(ranges, other), other.width, true);
    let step = definitionOf(block.definitions, compared);
    for (let length = 0; step && length < LONGEST_TRAIL; length++) {
      for (const end of new Set([low, high]))
        for (const near of [-1n, 0n, 1n]) append(byValue, step.result.id, end + near);
      const offset = offsetOf(step);
      if (offset) [low, high] = [low - offset.by, high - offset.by];
      const source = offset?.operand ?? wiredFrom(step);
      step = source && definitionOf(block.definitions, source);
    }
  };
  for (const step of block.definitions.values()) {
    if (!isComparison(step)) continue;
    trace(step.operands[0], step.operands[1]);
    trace(step.operands[1], step.operands[0]);
  }
  const numbers = new Map<string, bigint[]>();
  const credit = (variable: string, operand: Operand): void => {
    if (operand.kind === 'value') for (const number of byValue.get(operand.id) ?? []) append(numbers, variable, number);
  };
  for (const step of block.definitions.values()) if (step.kind === 'get') credit(step.variable, step.result);
  for (const [variable, operand] of block.contents) credit(variable, operand);
  return numbers;
}
