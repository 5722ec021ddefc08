// What is known of the low bits of a 32-bit number: it equals `value` modulo 2 to the `bits`.

export interface Residue {
  bits: number;
  /** Zero above the known bits. */
  value: number;
}

export const ADDRESS_WIDTH = 32;
export const UNKNOWN: Residue = { bits: 0, value: 0 };

export function residue(bits: number, value: number): Residue {
  return bits >= ADDRESS_WIDTH
    ? { bits: ADDRESS_WIDTH, value: value >>> 0 }
    : { bits, value: (value >>> 0) % 2 ** bits };
}

export const exactly = (value: number): Residue => residue(ADDRESS_WIDTH, value);
export const multipleOf = (step: number): Residue => residue(trailingZeros(step), 0);
export const isExact = ({ bits }: Residue): boolean => bits === ADDRESS_WIDTH;

/** 32 for zero. Of a power of two, it is the logarithm. */
export const trailingZeros = (value: number): number =>
  (value | 0) === 0 ? ADDRESS_WIDTH : 31 - Math.clz32(value & -value);

/** How many of the low bits are known to be zero. */
export const zerosOf = ({ bits, value }: Residue): number => Math.min(bits, trailingZeros(value));

/** The greatest power of two that is known to divide the number. */
export const alignmentOf = (known: Residue): number => 2 ** zerosOf(known);

/** What holds of a number that is one or the other. */
export const either = (a: Residue, b: Residue): Residue =>
  residue(Math.min(a.bits, b.bits, trailingZeros(a.value ^ b.value)), a.value);

export const sum = (a: Residue, b: Residue): Residue => residue(Math.min(a.bits, b.bits), a.value + b.value);

export const product = (a: Residue, b: Residue): Residue =>
  residue(Math.min(a.bits + zerosOf(b), b.bits + zerosOf(a)), Math.imul(a.value, b.value));

/** Whether a run of bytes that starts at `a` can share one with a run that starts at `b`. */
export function mayOverlap(a: Residue, aSize: number, b: Residue, bSize: number): boolean {
  const bits = Math.min(a.bits, b.bits);
  return residue(bits, b.value - a.value).value < aSize || residue(bits, a.value - b.value).value < bSize;
}
