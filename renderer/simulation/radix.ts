// How values are written.
import { toSigned } from '../../engine/base/bits.ts';
import type { TraceSignal } from '../../engine/flows/trace.ts';

export const RADIXES = { decimal: 'Decimal', signed: 'Signed', hexadecimal: 'Hex', binary: 'Binary' };
export type Radix = keyof typeof RADIXES;

/** `decimal` has a sign where the signal's type does. */
export function shownValue(
  hex: string,
  { width, signed }: Pick<TraceSignal, 'width' | 'signed'>,
  radix: Radix,
): string {
  if (width === 1) return hex;
  if (radix === 'hexadecimal') return `0x${hex.padStart(Math.ceil(width / 4), '0')}`;
  const value = BigInt(`0x${hex}`);
  if (radix === 'binary') return `0b${value.toString(2)}`;
  return `${signed || radix === 'signed' ? toSigned(value, width) : value}`;
}
