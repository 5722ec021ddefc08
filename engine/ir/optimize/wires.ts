// Makes slices, concatenations and extensions in one normal form, so that equal wiring is the same value: a slice
// never cuts other wiring, a concatenation holds no other, and an extension at the top of a value is outermost.
import { allOnes, sliceBits, toSigned, truncate } from '../../base/bits.ts';
import { isExtension, type Step } from '../edit.ts';
import { constant, type Operand } from '../program.ts';
import { type Emitter, keyOf } from './emitter.ts';
import { signedLength } from './masks.ts';

/** Fewer ones than this at the top stay a constant, which tells memory indices apart better than an extension. */
const FEWEST_SIGN_BITS = 6;

export const isWiring = (step: Step | undefined): boolean =>
  step?.kind === 'slice' || step?.kind === 'concat' || isExtension(step);

/** The parts of a value, highest first. None is a concatenation or a zero extension. */
function partsOf(out: Emitter, operand: Operand): Operand[] {
  const step = out.definitionOf(operand);
  if (step?.kind === 'concat') return step.operands;
  if (step?.kind !== 'operation' || step.operator !== 'zext') return [operand];
  const [inner] = step.operands;
  return [constant(0n, operand.width - inner.width), ...partsOf(out, inner)];
}

export function slice(out: Emitter, operand: Operand, low: number, width: number): Operand {
  if (width === operand.width) return operand;
  if (operand.kind === 'constant') return constant(sliceBits(operand.value, low, width), width);
  const step = out.definitionOf(operand);
  if (step?.kind === 'slice') return slice(out, step.operand, step.low + low, width);
  if (isExtension(step) && step.operator === 'sext') {
    const [inner] = step.operands;
    const start = Math.min(low, inner.width - 1);
    return resize(out, slice(out, inner, start, Math.min(width, inner.width - start)), width, true);
  }
  if (!isWiring(step)) {
    const key = `slice${width} ${operand.id} ${low}`;
    return out.pure(key, width, (result, position) => ({ kind: 'slice', result, operand, low, position }));
  }
  const kept: Operand[] = [];
  let top = operand.width;
  for (const part of partsOf(out, operand)) {
    const bottom = top - part.width;
    const [from, to] = [Math.max(low, bottom), Math.min(low + width, top)];
    if (from < to) kept.push(slice(out, part, from - bottom, to - from));
    top = bottom;
  }
  return concat(out, kept);
}

export const topBit = (out: Emitter, operand: Operand): Operand => slice(out, operand, operand.width - 1, 1);

/** All the bits from `low` up. */
export const above = (out: Emitter, operand: Operand, low: number): Operand =>
  slice(out, operand, low, operand.width - low);

/** Cuts or extends the operand to the width. */
export function resize(out: Emitter, operand: Operand, width: number, signed: boolean): Operand {
  if (width <= operand.width) return slice(out, operand, 0, width);
  if (operand.kind === 'constant')
    return constant(signed ? toSigned(operand.value, operand.width) : operand.value, width);
  if (!signed) return concat(out, [constant(0n, width - operand.width), operand]);
  const step = out.definitionOf(operand);
  if (isExtension(step)) return resize(out, step.operands[0], width, step.operator === 'sext');
  const top = step?.kind === 'concat' ? step.operands[0] : undefined;
  const isPositive = top?.kind === 'constant' && toSigned(top.value, top.width) >= 0n;
  return isPositive ? resize(out, operand, width, false) : out.operation('sext', width, [operand]);
}

/** The first operand gives the highest bits. Constants of no width are left out. */
export function concat(out: Emitter, operands: Operand[]): Operand {
  if (operands.length === 1) return operands[0];
  const parts: Operand[] = [];
  let width = 0;
  for (const operand of operands) {
    if (operand.width === 0) continue;
    width += operand.width;
    for (const part of partsOf(out, operand)) {
      const joined = parts.length > 0 ? join(out, parts[parts.length - 1], part) : undefined;
      if (joined) parts[parts.length - 1] = joined;
      else parts.push(part);
    }
  }
  if (parts.length === 1) return parts[0];
  const [top, ...rest] = parts;
  if (top.kind === 'constant' && top.value === 0n) return out.operation('zext', width, [sideBySide(out, rest)]);
  const { bits, signed } = significant(out, top);
  const least = signed && top.kind === 'constant' ? FEWEST_SIGN_BITS : 1;
  if (top.width - bits.width < least) return sideBySide(out, parts);
  if (signed) return resize(out, concat(out, [bits, ...rest]), width, true);
  return out.operation('zext', width, [sideBySide(out, [bits, ...rest])]);
}

function sideBySide(out: Emitter, operands: Operand[]): Operand {
  if (operands.length === 1) return operands[0];
  const width = operands.reduce((sum, operand) => sum + operand.width, 0);
  const key = `concat ${operands.map(keyOf).join(' ')}`;
  return out.pure(key, width, (result, position) => ({ kind: 'concat', result, operands, position }));
}

/** Two neighbours as one part, if they are constants or neighbours in one value too. */
function join(out: Emitter, upper: Operand, lower: Operand): Operand | undefined {
  const width = upper.width + lower.width;
  if (upper.kind === 'constant' && lower.kind === 'constant')
    return constant((upper.value << BigInt(lower.width)) | lower.value, width);
  const [first, second] = [out.definitionOf(upper), out.definitionOf(lower)];
  if (first?.kind !== 'slice' || second?.kind !== 'slice' || first.operand !== second.operand) return undefined;
  return first.low === second.low + lower.width ? slice(out, first.operand, second.low, width) : undefined;
}

/** The operand with `low` zeros below it, cut or filled with zeros to the width. */
export function placed(out: Emitter, operand: Operand, low: number, width: number): Operand {
  if (low >= width) return constant(0n, width);
  const kept = resize(out, operand, width - low, false);
  return low === 0 ? kept : concat(out, [kept, constant(0n, low)]);
}

export function shiftedRight(out: Emitter, operand: Operand, amount: number, signed: boolean): Operand {
  const { width } = operand;
  if (amount >= width && !signed) return constant(0n, width);
  return resize(out, above(out, operand, Math.min(amount, width - 1)), width, signed);
}

/** The bits that the wiring shows to be 0 and to be 1. */
export function wiredBits(out: Emitter, operand: Operand): { zeros: bigint; ones: bigint } {
  if (operand.kind === 'constant') return { zeros: operand.value ^ allOnes(operand.width), ones: operand.value };
  const signed = out.match(operand, 'sext');
  if (signed) {
    const { zeros, ones } = wiredBits(out, signed[0]);
    return { zeros, ones: truncate(toSigned(ones, signed[0].width), operand.width) };
  }
  let [zeros, ones] = [0n, 0n];
  for (const part of partsOf(out, operand)) {
    if (part === operand) break;
    const known = wiredBits(out, part);
    zeros = (zeros << BigInt(part.width)) | known.zeros;
    ones = (ones << BigInt(part.width)) | known.ones;
  }
  return { zeros, ones };
}

/** A value without the extension at its top, and how to read it. A constant is cut to its shorter reading. */
export function significant(out: Emitter, operand: Operand): { bits: Operand; signed: boolean } {
  const step = out.definitionOf(operand);
  if (isExtension(step)) return { bits: step.operands[0], signed: step.operator === 'sext' };
  if (operand.kind === 'value') return { bits: operand, signed: false };
  const value = toSigned(operand.value, operand.width);
  const width = value < 0n ? signedLength(value) : Math.max(1, signedLength(value) - 1);
  return { bits: constant(value, width), signed: value < 0n };
}

/** The fewest low bits that give the same number as the whole value, both read as signed or both as unsigned. */
export function shortest(out: Emitter, operand: Operand, signed: boolean): Operand {
  const form = significant(out, operand);
  if (form.signed === signed) return form.bits;
  return signed ? slice(out, operand, 0, Math.min(operand.width, form.bits.width + 1)) : operand;
}
