import { expect, test } from 'vitest';
import { allOnes, bitLength, indexWidth, sliceBits, toBinary, toSigned, truncate } from '../../../engine/base/bits.ts';

test('numbers are cut to a width and read with a sign', () => {
  expect([0, 1, 5, 65].map(allOnes)).toEqual([0n, 1n, 31n, 0x1ffffffffffffffffn]);
  expect([17n, -1n, -16n].map((value) => truncate(value, 4))).toEqual([1n, 15n, 0n]);
  expect([7n, 8n, 15n].map((value) => toSigned(value, 4))).toEqual([7n, -8n, -1n]);
  expect(toSigned(1n, 1)).toBe(-1n);
});

test('bits are picked out and written down', () => {
  expect(sliceBits(0b1101_0110n, 2, 3)).toBe(0b101n);
  expect(sliceBits(1n << 70n, 69, 2)).toBe(2n);
  expect([5n, -2n].map((value) => toBinary(value, 5))).toEqual(['00101', '11110']);
});

test('widths are counted', () => {
  expect([0n, 1n, 255n, 256n].map(bitLength)).toEqual([0, 1, 8, 9]);
  expect([0, 1, 2, 3, 4, 5, 256, 257].map(indexWidth)).toEqual([1, 1, 1, 2, 2, 3, 8, 9]);
});
