// Bit vectors are non-negative bigints below 2 ** width; the width travels beside them.

export const allOnes = (width: number): bigint => (1n << BigInt(width)) - 1n;
export const truncate = (value: bigint, width: number): bigint => BigInt.asUintN(width, value);
export const toSigned = (value: bigint, width: number): bigint => BigInt.asIntN(width, value);
export const sliceBits = (value: bigint, low: number, width: number): bigint => truncate(value >> BigInt(low), width);
export const toBinary = (value: bigint, width: number): string =>
  truncate(value, width).toString(2).padStart(width, '0');

/** The bits that a non-negative number takes; 0 for zero. */
export const bitLength = (value: bigint): number => (value === 0n ? 0 : value.toString(2).length);

/** The bits needed to tell `count` things apart; at least 1. */
export const indexWidth = (count: number): number => Math.max(1, bitLength(BigInt(Math.max(0, count - 1))));

/** At most `width`, which is also the count for zero. */
export const trailingZeros = (value: bigint, width = Number.POSITIVE_INFINITY): number =>
  value === 0n ? width : Math.min(width, bitLength(value & -value) - 1);
