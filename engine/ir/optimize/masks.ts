// Sets of bit positions, held as non-negative numbers.
import { allOnes, bitLength } from '../../base/bits.ts';

/** The bits from `low` up to, but not including, `high`. */
export interface Window {
  low: number;
  high: number;
}

export const maskOf = (low: number, high: number): bigint => (high > low ? allOnes(high - low) << BigInt(low) : 0n);

export const trailingOnes = (value: bigint): number => bitLength(value ^ (value + 1n)) - 1;

/** The narrowest window round a set that is not empty. */
export const windowOf = (mask: bigint): Window => ({ low: bitLength(mask & -mask) - 1, high: bitLength(mask) });

export const isPowerOfTwo = (value: bigint): boolean => value > 0n && (value & (value - 1n)) === 0n;

/** The bits that a number takes in two's complement. */
export const signedLength = (value: bigint): number => bitLength(value < 0n ? ~value : value) + 1;
