// Writes what is known of each value into its wiring: users see constants at both ends, or a sign extension, round the
// bits that can vary. That leaves those bits unused, for trim.ts to cut. Comparisons and divisions, which use all bits
// of their operands, are narrowed here. Drops each `require`, having learnt from it.
import { allOnes, bitLength, trailingZeros, truncate } from '../../base/bits.ts';
import { evaluate, isDivision, isQuotient, shapeOf } from '../../base/operators.ts';
import { covers, exactly, greatest, type Range, union } from '../analysis/intervals.ts';
import { type InstructionOf, isDefinition } from '../edit.ts';
import { constant, type Operand, type Program } from '../program.ts';
import { LOOSE, operate, STRICT, UNSIGNED } from './algebra.ts';
import { dropUnreachable } from './dead.ts';
import type { Emitter } from './emitter.ts';
import { type Fact, isConstant, knownLow, signedView, span, unsignedView } from './facts.ts';
import { findKnowledge } from './knowledge.ts';
import { signedLength } from './masks.ts';
import { Rebuilder } from './rebuild.ts';
import { concat, isWiring, resize, slice } from './wires.ts';

export function exposeKnownBits(original: Program): Program {
  const program = dropUnreachable(original);
  const rebuilder = new Rebuilder(program, true);
  const { out } = rebuilder;
  const { factOf, operandFacts } = findKnowledge(program, rebuilder.tree);
  return rebuilder.run({
    phi: (old) => exposed(out, rebuilder.copyPhi(old), factOf(old.result)),
    instruction(step, old) {
      if (step.kind === 'require') return undefined;
      if (!isDefinition(step)) return rebuilder.copy(step);
      const fact = factOf(step.result);
      if (!fact || isConstant(fact)) return constant(fact?.ones ?? 0n, step.result.width);
      const facts = operandFacts(step.result);
      if (old.kind !== 'operation' || step.kind !== 'operation' || !facts.every((known) => known !== undefined)) {
        const copy = rebuilder.copy(step);
        return copy && !isWiring(step) ? exposed(out, copy, fact) : copy;
      }
      // A guard may tell more of an operand here than is known where it is made.
      const operands = old.operands.map((operand, at) =>
        operand.kind === 'value' && facts[at] !== factOf(operand)
          ? exposed(out, step.operands[at], facts[at])
          : step.operands[at],
      );
      const sharper = { ...step, operands };
      const result = narrowed(out, sharper, facts) ?? rebuilder.copy(sharper);
      return result && !isWiring(step) ? exposed(out, result, fact) : result;
    },
  });
}

const signedBits = ({ low, high }: Range): number => Math.max(signedLength(low), signedLength(high));

/** How many low bits it takes to hold all that may differ between values. */
const varyingBits = ({ width, zeros, ones }: Fact): number => bitLength(allOnes(width) ^ (zeros | ones));

function exposed(out: Emitter, value: Operand, fact: Fact | undefined): Operand {
  const { width } = value;
  const known = constant(fact?.ones ?? 0n, width);
  if (!fact || varyingBits(fact) === 0) return known;
  const [low, high, signed] = [knownLow(fact), varyingBits(fact), signedBits(signedView(fact))];
  if (low === 0 && Math.min(high, signed) === width) return value;
  const upTo = (top: number): Operand[] => [slice(out, value, low, top - low), constant(fact.ones, low)];
  if (signed < high && signed > low) return resize(out, concat(out, upTo(signed)), width, true);
  return concat(out, [constant(fact.ones >> BigInt(high), width - high), ...upTo(high)]);
}

function narrowed(out: Emitter, step: InstructionOf<'operation'>, facts: Fact[]): Operand | undefined {
  const { operator, operands } = step;
  const [a, b] = facts;
  if (shapeOf(operator) === 'compare') return narrowedComparison(out, step, facts);
  if (isDivision(operator)) return narrowedDivision(out, step, facts);
  if (operator === 'sra' && signedView(a).low >= 0n) return operate(out, 'shr', ...operands);
  if (operator !== 'add' && operator !== 'or' && operator !== 'xor') return undefined;
  if ((a.zeros | b.zeros) !== allOnes(a.width)) return undefined;
  // No bit can be 1 in both, so masks make wires of it.
  const masked = operands.map((operand, at) => operate(out, 'and', operand, constant(~facts[at].zeros, a.width)));
  return operate(out, 'or', ...masked);
}

function narrowedComparison(out: Emitter, { operator, operands }: InstructionOf<'operation'>, [a, b]: Fact[]): Operand {
  const { width } = a;
  const shared = (a.zeros & b.zeros) | (a.ones & b.ones);
  const differing = allOnes(width) ^ shared;
  const signedRange = union(signedView(a), signedView(b));
  let [low, high] = [trailingZeros(differing, width), bitLength(differing)];
  // With equal signs the order is that of the bits below them.
  let chosen = high < width ? (UNSIGNED[operator] ?? operator) : operator;
  if (operator === 'eq' || operator === 'ne') {
    const spans = [span(signedRange), span(union(unsignedView(a), unsignedView(b)))];
    high = Math.min(high, ...spans.map(bitLength));
  } else {
    if (signedBits(signedRange) < high) [high, chosen] = [signedBits(signedRange), operator];
    // Against 64 or 63, the low six bits decide nothing.
    const below = /^(lt|ge)/.test(operator) ? b.zeros : b.ones;
    low = Math.max(low, trailingZeros(allOnes(width) ^ below, width));
    const known = Math.min(knownLow(a), knownLow(b));
    if (low < known && known < high) {
      // Known low bits only settle a tie of the bits above them.
      const tie = evaluate(UNSIGNED[operator] ?? operator, 1, known, [
        truncate(a.ones, known),
        truncate(b.ones, known),
      ]);
      [low, chosen] = [known, (tie === 1n ? LOOSE : STRICT)[chosen] ?? chosen];
    }
  }
  high = Math.max(high, 1);
  low = Math.min(low, high - 1);
  return operate(out, chosen, ...operands.map((operand) => slice(out, operand, low, high - low)));
}

function narrowedDivision(out: Emitter, { operator, operands }: InstructionOf<'operation'>, [a, b]: Fact[]): Operand {
  const { width } = a;
  const isPositive = signedView(a).low >= 0n && signedView(b).low >= 0n;
  const chosen = isPositive ? (UNSIGNED[operator] ?? operator) : operator;
  const signed = chosen === 'div' || chosen === 'rem';
  const [dividend, divisor] = [a, b].map(signed ? signedView : unsignedView);
  // The least number divided by -1 takes one bit more.
  const extra = isQuotient(chosen) && covers(divisor, exactly(-1n)) ? 1 : 0;
  const needed = signed
    ? Math.max(signedBits(dividend) + extra, signedBits(divisor))
    : bitLength(greatest(dividend.high, divisor.high) | 1n);
  // A division by zero gives all ones, which a zero extension would spoil.
  const narrow = chosen === 'divu' && divisor.low === 0n ? width : Math.min(width, needed);
  const result = operate(out, chosen, ...operands.map((operand) => slice(out, operand, 0, narrow)));
  return resize(out, result, width, signed);
}
