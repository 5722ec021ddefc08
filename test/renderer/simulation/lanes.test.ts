import { expect, test } from 'vitest';
import { rulerStep, stretchesOf } from '../../../renderer/simulation/lanes.ts';
import { shownValue } from '../../../renderer/simulation/radix.ts';

const toggling = (cycles) => ({ cycles, values: cycles.map((_, index) => `${index % 2}`) });

test('stretches are exact where there is room', () => {
  expect(stretchesOf(toggling([0, 1, 2]), 1, 9, 40)).toEqual([
    { from: 1, to: 2, value: '1' },
    { from: 2, to: 9, value: '0' },
  ]);
});

test('crowded changes become one stretch, and a lone pulse stays in sight', () => {
  expect(stretchesOf(toggling([...Array(100_000).keys()]), 0, 100_000, 0.005)).toEqual([{ from: 0, to: 100_000 }]);
  const pulse = toggling([0, 50_000, 50_001]);
  expect(stretchesOf(pulse, 0, 100_000, 0.005).map(({ value }) => value)).toEqual(['0', undefined, '0']);
});

test('the ruler counts in round steps that leave room for its numbers', () => {
  expect([160, 40, 25, 9, 0.005].map((scale) => rulerStep(scale, 40))).toEqual([1, 1, 2, 5, 10_000]);
});

test('a value is written in each radix', () => {
  const radixes = ['decimal', 'signed', 'hexadecimal', 'binary'];
  const written = (hex, width, signed) => radixes.map((radix) => shownValue(hex, { width, signed }, radix)).join(' ');
  expect(written('1e', 5, false)).toBe('30 -2 0x1e 0b11110');
  expect(written('1e', 5, true)).toBe('-2 -2 0x1e 0b11110');
  expect(written('3', 5, true)).toBe('3 3 0x03 0b11');
  expect(written('1', 1, true)).toBe('1 1 1 1');
});
