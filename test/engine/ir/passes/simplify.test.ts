import { expect, test } from 'vitest';
import { localize } from '../../../../engine/ir/passes/localize.ts';
import { simplify } from '../../../../engine/ir/passes/simplify.ts';
import { blocksOf, programOf, variablesOf } from '../../../support/program-text.ts';

const simplified = (text: string, kept = '') =>
  simplify(localize(programOf(text)), { keep: ({ name }) => name === kept });

test('requires, self-feeding variables and memories that are never loaded go', () => {
  const program = simplified(`in a u1; variable n u8 = 0; variable unused u8; memory m u8 2
    block 0; %0:1 = read a; require %0 "a"; branch %0 1 2
    block 1; %1:8 = get n; %2:8 = add %1 1:8; set n %2; store m %0 %2; jump 2; block 2; return`);
  expect([blocksOf(program), program.variables, program.memories]).toEqual([['return'], [], []]);
});

test('constants come from globals and tables and decide branches, unless kept', () => {
  const text = `out ret u8; variable g u1 = 1; memory m u8 2 = 5 6
    block 0; %0:1 = get g; branch %0 2 1; block 1; set g 0:1; jump 2
    block 2; %1:1 = get g; %2:8 = load m %1; %3:8 = add %2 1:8; return %3`;
  expect(blocksOf(simplified(text))).toEqual(['return 7:8']);
  expect(blocksOf(simplified(text, 'g'))).toHaveLength(3);
});

test('a copy gives way to its original, unless that changes or the copy is kept', () => {
  const text = (between: string) => `in a u8; out ret u8; variable x u8; variable p u8 named p
    block 0; %0:8 = read a; set x %0; %1:8 = get x; set p %1; %2:1 = slice %0 0; branch %2 1 2
    block 1; ${between}; %3:8 = get p; %4:8 = get x; %5:8 = mul %3 %4; return %5; block 2; %6:8 = get p; return %6`;
  expect(variablesOf(simplified(text(''), 'x'))).toEqual(['x']);
  expect(variablesOf(simplified(text('')))).toEqual(['x']);
  expect(variablesOf(simplified(text('set x 3:8'), 'x'))).toEqual(['x', 'p']);
  expect(variablesOf(simplified(text(''), 'p'))).toContain('p');
});

test('a && (b || c) needs no temporary', () => {
  const program = simplified(`in a u1; in b u1; in c u1; out ret u8
    block 0; %0:1 = read a; branch %0 1 4; block 1; %1:1 = read b; branch %1 3 2; block 2; %2:1 = read c; jump 3
    block 3; %3:1 = phi 1 1:1 2 %2; jump 4
    block 4; %4:1 = phi 0 0:1 3 %3; %5:32 = zext %4; %6:1 = ne %5 0:32; branch %6 5 6
    block 5; return 1:8; block 6; return 2:8`);
  expect(blocksOf(program)).toEqual([
    '%0:1 = read a; branch %0 1 4',
    '%0:1 = read b; branch %0 3 2',
    '%0:1 = read c; branch %0 3 4',
    'return 1:8',
    'return 2:8',
  ]);
});

test('blocks do not merge across a wait, nor into a loop at block 0', () => {
  const text = 'out y u1; block 0; jump 1; block 1; write y 0:1; jump 2; block 2; wait 3; block 3; write y 1:1; jump 1';
  expect(blocksOf(simplify(programOf(text, 'process')))).toEqual([
    'jump 1',
    'write y 0:1; wait 2',
    'write y 1:1; jump 1',
  ]);
});

test('loops that do nothing stay loops', () => {
  expect(blocksOf(simplified('block 0; jump 1; block 1; jump 2; block 2; jump 1'))).toEqual(['jump 1', 'jump 1']);
});

test('the arms of x = a ? 1 : 2 set x themselves', () => {
  const text = `in a u1; out ret u8; variable x u8 named x
    block 0; %0:1 = read a; branch %0 1 2; block 1; jump 3; block 2; jump 3
    block 3; %1:8 = phi 1 1:8 2 2:8; set x %1; %2:8 = get x; return %2`;
  expect(blocksOf(simplified(text, 'x')).slice(1)).toEqual([
    'set x 1:8; jump 3',
    'set x 2:8; jump 3',
    '%0:8 = get x; return %0',
  ]);
});
