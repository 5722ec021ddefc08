// Values with don't-care bits: reading them, and combining those that overlapping transitions give.
import { bitLength, toBinary } from '../base/bits.ts';
import { counted } from '../base/wording.ts';
import { type InputValues, KEEP, type Port, type Value } from './model.ts';
import { Slip, type Token } from './text/tokens.ts';

export const MOST_OUTPUT_BITS = 65_536;

export const totalWidth = (ports: Pick<Port, 'width'>[]): number => ports.reduce((sum, { width }) => sum + width, 0);

/** Digits that could be binary are never taken for decimal, so `10` cannot be misread. */
export function readBits({ text, start }: Pick<Token, 'text' | 'start'>, width: number): string {
  if (text === '-') return '-'.repeat(width);
  if (/^[01-]+$/.test(text) && text.length === width) return text;
  if (/^[01-]{2,}$/.test(text)) {
    const decimal = /^1[01]+$/.test(text) ? `, or 0d${text} for the decimal number` : '';
    throw new Slip(start, `'${text}' has ${text.length} bits; write ${counted(width, 'bit')}${decimal}`);
  }
  if (/^0b[01-]+$/.test(text) && text.length - 2 <= width) return text.slice(2).padStart(width, '0');
  if (!/^((0d)?\d+|0x[\da-f]+|0b[01]+)$/i.test(text))
    throw new Slip(
      start,
      `'${text}' is not a value of ${counted(width, 'bit')}; write bits of 0, 1 and -, or a number`,
    );
  const number = BigInt(text.replace(/^0d/i, ''));
  if (bitLength(number) > width) throw new Slip(start, `${text} does not fit in ${counted(width, 'bit')}`);
  return toBinary(number, width);
}

export const readValue = (token: Pick<Token, 'text' | 'start'>, width: number): Value =>
  token.text === KEEP ? KEEP : readBits(token, width);

export const isFree = (value: Value): boolean => /^-*$/.test(value);

/** What the hardware drives for a value. */
export const driven = (value: Value): Value => value.replaceAll('-', '0');

/** The value that is both, or nothing if they disagree. */
export function combined(a: Value, b: Value): Value | undefined {
  if (a === b || isFree(b)) return a;
  if (isFree(a)) return b;
  if (a === KEEP || b === KEEP) return undefined;
  let bits = '';
  for (let at = 0; at < a.length; at++) {
    if (a[at] !== '-' && b[at] !== '-' && a[at] !== b[at]) return undefined;
    bits += a[at] === '-' ? b[at] : a[at];
  }
  return bits;
}

export function matches(pattern: string, bits: string, first = 0): boolean {
  for (let at = 0; at < pattern.length; at++) if (pattern[at] !== '-' && pattern[at] !== bits[first + at]) return false;
  return true;
}

/** Cuts the bits of all the ports into those of each. */
export function byPort(bits: string, ports: Port[]): InputValues {
  let end = 0;
  return ports.map(({ width }) => {
    end += width;
    return bits.slice(end - width, end);
  });
}
