// Carries a call's ports and memories to the bytes of the entry's slots, and compares them with what comes back.
// Padding is not compared, and any NaN equals any other.
import { allOnes, toSigned, truncate } from '../../../base/bits.ts';
import type { Contents, PortValues } from '../../../ir/interpret.ts';
import type { Call, Disagreement } from '../../../ir/oracle.ts';
import type { Shape } from '../shape.ts';
import type { Slot } from './entry.ts';

/** Room for any scalar, as it is passed. */
const LEAST_SIZE = 16;
const FRACTION_BITS: Record<number, number> = { 2: 10, 4: 23, 8: 52, 16: 112 };

/** A `_BitInt` may take more bytes than its bits need. */
const bytesIn = ({ width }: { width: number }, shape?: Shape): number =>
  shape?.kind === 'integer' && shape.width === width ? shape.size : Math.ceil(width / 8);

export function sizeOfSlot(slot: Slot): number {
  if (slot.kind !== 'array') return Math.max(LEAST_SIZE, slot.shape?.size ?? 0);
  return slot.memory ? slot.memory.depth * bytesIn(slot.memory, slot.element) : 0;
}

function put(bytes: Uint8Array, at: number, size: number, value: bigint): void {
  for (let i = 0, rest = value; i < size; i++, rest >>= 8n) bytes[at + i] = Number(rest & 0xffn);
}

const take = (bytes: Uint8Array, at: number, size: number): bigint =>
  bytes.subarray(at, at + size).reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);

function bytesOf(slot: Slot, values: PortValues, contents: Contents = {}): Uint8Array {
  const bytes = new Uint8Array(sizeOfSlot(slot));
  if (slot.kind !== 'array') put(bytes, 0, bytes.length, (slot.port && values[slot.port.name]) ?? 0n);
  else if (slot.memory) {
    const size = bytesIn(slot.memory, slot.element);
    for (const [index, word] of (contents[slot.memory.name] ?? []).entries()) put(bytes, index * size, size, word);
  }
  return bytes;
}

export const slotsBefore = (slots: Slot[], { inputs, memories }: Call): Uint8Array[] =>
  slots.map((slot) => bytesOf(slot, inputs, memories?.before));

/** Copies what counts of one object; the rest of `to` stays zero. */
function copyMeaning(shape: Shape, sides: { from: Uint8Array; to: Uint8Array; loose?: Uint8Array }, at: number): void {
  const { size } = shape;
  const { from, to, loose } = sides;
  if (shape.kind === 'struct') for (const field of shape.fields) copyMeaning(field.shape, sides, at + field.offset);
  else if (shape.kind === 'array')
    for (let i = 0; i < shape.count; i++) copyMeaning(shape.element, sides, at + i * shape.element.size);
  else if (shape.kind === 'overlaid') put(to, at, size, take(from, at, size) & ~(loose ? take(loose, at, size) : 0n));
  else if (shape.kind === 'integer') put(to, at, size, truncate(take(from, at, size), shape.width));
  else {
    const bits = take(from, at, size);
    const magnitude = allOnes(8 * size - 1);
    const isNotANumber = shape.kind === 'float' && (bits & magnitude) > magnitude - allOnes(FRACTION_BITS[size] ?? 0);
    put(to, at, size, isNotANumber ? magnitude : bits);
  }
}

/** `bytes` may hold many objects of the shape. */
function meaningOf(bytes: Uint8Array, shape: Shape | undefined, loose?: Uint8Array): Uint8Array {
  if (!shape?.size) return bytes;
  const meaning = new Uint8Array(bytes.length);
  for (let at = 0; at + shape.size <= bytes.length; at += shape.size)
    copyMeaning(shape, { from: bytes, to: meaning, loose }, at);
  return meaning;
}

/**
 * The first result or word in which the source's slots differ from the call's own. `loose` has the bits that were never
 * written, which in a union or among bit-fields are taken as padding.
 */
export function firstDifference(
  slots: Slot[],
  actual: Uint8Array[],
  { outputs, memories }: Call,
  loose?: Uint8Array[],
): Disagreement | undefined {
  for (const [index, slot] of slots.entries()) {
    const [holder, shape] = slot.kind === 'array' ? [slot.memory, slot.element] : [slot.port, slot.shape];
    if (!holder || slot.kind === 'input') continue;
    const size = bytesIn(holder, shape);
    const used = slot.kind === 'array' ? undefined : (shape?.size ?? size);
    const sides = [actual[index], bytesOf(slot, outputs, memories?.after)].map((bytes) => bytes.subarray(0, used));
    const [source, program] = sides.map((bytes) => meaningOf(bytes, shape, loose?.[index]));
    const byte = source.findIndex((value, at) => value !== program[at]);
    if (byte < 0) continue;
    const word = slot.kind === 'array' ? Math.floor(byte / size) : 0;
    const [inSource, inProgram] = [source, program].map(
      (bytes) => `${(holder.signed ? toSigned : truncate)(take(bytes, word * size, size), holder.width)}`,
    );
    return {
      name: slot.kind === 'array' ? `${holder.name}[${word}]` : holder.name,
      source: inSource,
      program: inProgram,
    };
  }
  return undefined;
}
