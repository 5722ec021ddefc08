import { expect, test } from 'vitest';
import { localize } from '../../../../engine/ir/passes/localize.ts';
import { blocksOf, programOf, variablesOf } from '../../../support/program-text.ts';

const crossing = (between: string) =>
  localize(
    programOf(`out ret u8; variable x u4 = 1
      block 0; %0:4 = get x; %1:8 = sext %0; jump 1; block 1; ${between}; jump 2; block 2; return %1`),
  );

test('wiring of an unchanged variable is made again', () => {
  expect(blocksOf(crossing(''))[2]).toBe('%0:4 = get x; %1:8 = sext %0; return %1');
  expect(variablesOf(crossing(''))).toEqual(['x']);
});

test('the value of a variable that changes is copied', () => {
  const program = crossing('set x 0:4');
  expect(blocksOf(program)[2]).toBe('%0:8 = get t; return %0');
  expect(program.variables[1]).toMatchObject({ width: 8, signed: true });
  expect(program.variables[1].sourceName).toBeUndefined();
});

test('a set after the use counts if a loop comes back to the use', () => {
  const program = programOf(`variable x u1 = 1
    block 0; %0:1 = get x; jump 1; block 1; require %0 "old"; set x 0:1; jump 1`);
  expect(variablesOf(localize(program))).toEqual(['x', 't']);
});

test('an input is read again in a function, but not in a process', () => {
  const text = 'in a u1; block 0; %0:1 = read a; jump 1; block 1; branch %0 1 1';
  expect(variablesOf(localize(programOf(text)))).toEqual([]);
  expect(variablesOf(localize(programOf(text, 'process')))).toEqual(['t']);
});
