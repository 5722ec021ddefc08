// Reads one value of a vectors file. What could mean two things is refused, with the way to write either.
import { allOnes, truncate } from '../base/bits.ts';
import { fail } from '../base/diagnostics.ts';
import type { Port } from '../ir/program.ts';
import type { Cell } from './csv.ts';

const FULL_WIDTH = /[\uff01-\uff5e]/g;
const MINUS_SIGNS = /^[\u2212\u2013]/;
const INTEGER = /^([+-]?)(0x[\da-f]+(?:_[\da-f]+)*|0b[01]+(?:_[01]+)*|\d+(?:_\d+)*)$/;
/** A spreadsheet's 5.00 or 5,0. Three zeros might be thousands. */
const ZERO_FRACTION = /(?<=^[+-]?\d+)[.,](?!000$)0+$/;
/** Thousands separators, where they cannot be a decimal sign: two or more, or a mark made for it. */
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:([.,])\d{3}(?:\1\d{3})+|(?:['\u2019\u00a0\u202f]\d{3})+)$/;
const TRUTHS = new Map([
  ['false', 0n],
  ['true', 1n],
]);

/** Japanese input methods write digits and letters in full width. */
export const plainText = (text: string): string => text.replace(FULL_WIDTH, (wide) => wide.normalize('NFKC'));

export const looksNumeric = ({ text }: Cell): boolean => /^[+-]?\d[\da-fx_.,]*$/i.test(plainText(text));

export function readValue(cell: Cell, port: Pick<Port, 'name' | 'width' | 'signed'>): bigint {
  const written = plainText(cell.text).replace(MINUS_SIGNS, '-').replace(ZERO_FRACTION, '').toLowerCase();
  const text = GROUPED.test(written) ? written.replace(/[^\d+-]/g, '') : written;
  const truth = port.width === 1 ? TRUTHS.get(text) : undefined;
  if (truth !== undefined) return truth;
  const subject = `the value ${JSON.stringify(cell.text)} for ${port.name}`;
  const [, sign, digits] = INTEGER.exec(text) ?? fail(cell.position, `${subject} ${whyNoNumber(text)}`);
  const bare = digits.replaceAll('_', '');
  if (/^0+[1-9]\d+$/.test(bare)) {
    const ways = `${BigInt(bare)} for decimal, or put 0b or 0x before it for binary or hexadecimal`;
    fail(cell.position, `${subject} is ambiguous, with its leading zero; write ${ways}`);
  }
  const value = sign === '-' ? -BigInt(bare) : BigInt(bare);
  const { width, signed } = port;
  const [least, most] = signed ? [-allOnes(width - 1) - 1n, allOnes(width - 1)] : [0n, allOnes(width)];
  // Hexadecimal and binary may spell out the bits of a negative value.
  const isPattern = /^0[xb]/.test(bare);
  if (value < least || value > (isPattern ? allOnes(width) : most)) {
    fail(cell.position, `${subject} is out of range: this ${width}-bit input takes ${least} to ${most}`);
  }
  return truncate(value, width);
}

function whyNoNumber(text: string): string {
  if (/^[+-]?\d{1,3}([.,'\u2019\s]\d{3})+$/.test(text)) {
    return 'is ambiguous: write a whole number, without a thousands separator or a fraction';
  }
  if (/^[+-]?[\d.,]+e[+-]\d+$/.test(text)) return 'has an exponent and may have been rounded; write all its digits';
  return 'is not a whole number; write it like 42, -42, 0x2a or 0b101010';
}
