import { expect, test } from 'vitest';
import { parseCounts } from '../../../engine/base/counts.ts';

const NAMES = ['mul', 'alu'];

test('reads counts, whatever the spaces and letter case', () => {
  expect(parseCounts('mul=2,alu=0', NAMES)).toEqual({ mul: 2, alu: 0 });
  expect(parseCounts(' ALU = 3 ', NAMES)).toEqual({ alu: 3 });
});

test.each([
  ['', 'as in mul=2.'],
  ['mul=2,', 'as in mul=2.'],
  ['mul', "'mul' is not that"],
  ['mul=2 alu=1', "'mul=2 alu=1' is not that"],
  ['add=1', "'add' is not one of mul, alu"],
  ['mul=1,MUL=2', 'given twice'],
  ['mul=-1', "not '-1'"],
  ['mul=1.5', "not '1.5'"],
  ['mul=', "not ''"],
])('says what is wrong with "%s"', (text, reason) => {
  expect(parseCounts(text, NAMES)).toContain(reason);
});
