// The values of numbers and bit strings.
import { fail, type Position } from '../../../base/diagnostics.ts';
import type { Expression } from './tree.ts';

const LONGEST = 1 << 20;

export function numeral(image: string, position: Position): Expression {
  const text = image.replaceAll('_', '').toLowerCase();
  if (text.includes('.')) return { kind: 'real', value: Number(text), position };
  const [base, digits, exponent] = text.includes('#') ? text.split('#') : ['10', ...text.split(/(?=e)/)];
  const power = Number(exponent?.slice(1) ?? 0);
  if (power < 0 || power > 64) fail(position, `the exponent of ${image} is out of range`);
  let value = 0n;
  for (const digit of digits) {
    const worth = Number.parseInt(digit, Number(base));
    if (Number.isNaN(worth)) fail(position, `'${digit}' is not a digit in base ${base}`);
    value = value * BigInt(base) + BigInt(worth);
  }
  return { kind: 'integer', value: value * BigInt(base) ** BigInt(power), position };
}

/** The string that a literal such as `x"A5"` or `12sx"F"` stands for. */
export function bitString(image: string, position: Position): Expression {
  const [prefix, body] = image.replaceAll('_', '').split('"');
  const bits = expand(prefix.slice(-1).toLowerCase(), body, position);
  const length = /^\d/.test(prefix) ? Number.parseInt(prefix, 10) : bits.length;
  if (length > LONGEST) fail(position, `${image} is too long`);
  const signed = /s/i.test(prefix);
  const text = bits.padStart(length, signed ? bits[0] : '0').slice(Math.max(0, bits.length - length));
  if (text.padStart(bits.length, signed ? text[0] : '0') !== bits && length < bits.length) {
    fail(position, `${image} does not fit in ${length} bits`);
  }
  return { kind: 'string', text, position };
}

function expand(base: string, digits: string, position: Position): string {
  if (base === 'd') {
    if (!/^\d+$/.test(digits)) fail(position, `"${digits}" is not a decimal number`);
    return BigInt(digits).toString(2);
  }
  const size = base === 'b' ? 1 : base === 'o' ? 3 : 4;
  const expandDigit = (digit: string): string => {
    const worth = Number.parseInt(digit, 2 ** size);
    return Number.isNaN(worth) ? digit.repeat(size) : worth.toString(2).padStart(size, '0');
  };
  return [...digits].map(expandDigit).join('');
}
