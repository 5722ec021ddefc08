import { expect, test } from 'vitest';
import { scalarizeMemory } from '../../../../engine/ir/passes/scalarize.ts';
import { operatorsOf, programOf, resultOf } from '../../../support/program-text.ts';

const scalarized = (text: string) =>
  scalarizeMemory(
    programOf(`in i u2; out ret u8; memory m u8 3 named items = 5 6 7; block 0; %0:2 = read i; ${text}`),
    'm',
  );
const results = (program) => [0n, 1n, 2n].map((i) => resultOf(program, { i }));

test('each word becomes a variable with its name and initial value', () => {
  const program = scalarized('store m %0 9:8; %1:8 = load m 1:2; return %1');
  expect(program.variables.map(({ sourceName, initial }) => `${sourceName} ${initial}`)).toEqual([
    'items_0 5',
    'items_1 6',
    'items_2 7',
  ]);
  expect([program.memories, operatorsOf(program), results(program)]).toEqual([[], ['eq'], [6n, 9n, 6n]]);
});

test('a table becomes constants', () => {
  const program = scalarized('%1:8 = load m %0; return %1');
  expect([program.variables, results(program)]).toEqual([[], [5n, 6n, 7n]]);
});

test('a load stays before a later store', () => {
  expect(results(scalarized('%1:8 = load m %0; store m 1:2 0:8; return %1'))).toEqual([5n, 6n, 7n]);
});
