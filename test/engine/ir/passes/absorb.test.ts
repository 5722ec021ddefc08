import { expect, test } from 'vitest';
import { absorbable, absorbVariables } from '../../../../engine/ir/passes/absorb.ts';
import { blocksOf, operatorsOf, programOf, resultOf, variablesOf } from '../../../support/program-text.ts';

const LOOP = programOf(`in a u8; out ret u8; variable i u8; variable j u8; variable sum u8
  block 0; set i 0:8; %0:8 = read a; set sum %0; jump 1
  block 1; %1:8 = get i; %2:1 = lt %1 3:8; branch %2 2 3
  block 2; %3:8 = get i; %4:8 = add %3 1:8; set i %4; %5:8 = mul %4 %4; set j %5
    %6:8 = get j; %7:8 = get sum; %8:8 = add %7 %6; set sum %8; jump 1
  block 3; %9:8 = get sum; return %9`);

test('groups are closed under what they depend on', () => {
  expect(absorbable(LOOP)).toEqual([['i'], ['i', 'j']]);
});

test('variables that depend on each other are one group', () => {
  const swap = 'variable x u1 = 0; variable y u1 = 1; block 0; %0:1 = get x; %1:1 = get y; set x %1; set y %0; return';
  expect(absorbable(programOf(swap))).toEqual([['x', 'y']]);
});

test('a counted loop unrolls into one block', () => {
  const program = absorbVariables(LOOP, ['i', 'j'], 9);
  expect([program.blocks.length, variablesOf(program), operatorsOf(program)]).toEqual([1, ['sum'], ['add']]);
  expect(resultOf(program, { a: 100n })).toBe(114n);
});

test('too many copies, or a group that is not closed, give nothing', () => {
  expect(absorbVariables(LOOP, ['i', 'j'], 8)).toBeUndefined();
  expect(absorbVariables(LOOP, ['j'], 99)).toBeUndefined();
  expect(absorbVariables(LOOP, ['i', 'j', 'sum'], 99)).toBeUndefined();
});

test("a process's flag becomes control state, but a function's static cannot", () => {
  const toggle = 'variable f u1 = 0; block 0; jump 1; block 1; %0:1 = get f; %1:1 = not %0; set f %1';
  const process = programOf(`out y u1; ${toggle}; write y %1; wait 1`, 'process');
  expect(blocksOf(absorbVariables(process, ['f'], 9))).toEqual([
    'jump 1',
    'write y 1:1; wait 2',
    'write y 0:1; wait 1',
  ]);
  expect(absorbVariables(programOf(`${toggle}; return`), ['f'], 9)).toBeUndefined();
});
