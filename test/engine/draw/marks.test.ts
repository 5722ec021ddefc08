import { expect, test } from 'vitest';
import { shortenNumber } from '../../../engine/draw/marks.ts';
import { additionTo } from '../../../engine/draw/symbols.ts';

test('a number that is too long keeps its low digits', () => {
  const numbers = ['0x0012', '0x00000012', '0x00000000', '0b11110010', '-12345678'];
  expect(numbers.map((text) => shortenNumber(text, 6))).toEqual(['0x0012', '0x12', '0x0', '0b…010', '-…5678']);
  expect(shortenNumber('0b1101', 3)).toBe('…01');
});

test('only what a change adds to a part is marked', () => {
  const texts = (part, change) => additionTo(part, { ...part, ...change }).flatMap((mark) => mark.text ?? []);
  const mux = { kind: 'mux', name: 'm', width: 4, inputs: 2 };
  const unit = { kind: 'unit', name: 'u', width: 4, operations: ['and'] };
  expect(texts(mux, { inputs: 3 })).toEqual(['2']);
  expect(texts(unit, { operations: ['and', 'add'] })).toEqual(['+ add']);
  expect([mux, unit].flatMap((part) => additionTo(part, part))).toEqual([]);
});
