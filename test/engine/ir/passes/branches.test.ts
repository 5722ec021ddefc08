import { expect, test } from 'vitest';
import { expandToBranches, splitConditions } from '../../../../engine/ir/passes/branches.ts';
import { blocksOf, operatorsOf, programOf, resultOf, variablesOf } from '../../../support/program-text.ts';

const START = 'out ret u8; variable x u8 = 1; variable y u8 = 2; block 0; %0:8 = get x; %1:8 = get y';
const ENDS = 'block 1; return 1:8; block 2; return 0:8';
const expanded = (text: string) => expandToBranches(programOf(`${START}; ${text}`), () => true);

test('each block of a chain computes its own comparison', () => {
  const program = programOf(`${START}; %2:1 = lt %0 %1; %3:8 = add %1 1:8; %4:1 = eq %3 9:8; %5:1 = not %4
    %6:32 = zext %2; %7:32 = zext %5; %8:32 = and %6 %7; %9:1 = ne %8 0:32; branch %9 1 2; ${ENDS}`);
  expect(blocksOf(splitConditions(program))).toEqual([
    '%0:8 = get x; %1:8 = get y; %2:1 = lt %0 %1; branch %2 3 2',
    'return 1:8',
    'return 0:8',
    '%0:8 = get y; %1:8 = add %0 1:8; %2:1 = eq %1 9:8; branch %2 2 1',
  ]);
});

test('only the old value of a changed variable needs a temporary', () => {
  const split = (tested: string) =>
    splitConditions(
      programOf(`${START}; %2:8 = add %1 1:8; set y %2; %3:1 = eq %0 0:8; %4:1 = eq ${tested} 3:8
        %5:1 = or %3 %4; branch %5 1 2; ${ENDS}`),
    );
  expect([variablesOf(split('%2')), resultOf(split('%2'))]).toEqual([['x', 'y'], 1n]);
  expect([variablesOf(split('%1')), resultOf(split('%1'))]).toEqual([['x', 'y', 't'], 0n]);
});

test('the parity of n bits takes about 2n branches', () => {
  const terms = Array.from(
    { length: 7 },
    (_, i) => `%${11 + i}:1 = slice %0 ${i + 1}; %${21 + i}:1 = xor %${20 + i} %${11 + i}`,
  );
  const program = splitConditions(
    programOf(`${START}; %20:1 = slice %0 0; ${terms.join(';')}; branch %27 1 2; ${ENDS}`),
  );
  expect([operatorsOf(program), program.blocks.length, resultOf(program)]).toEqual([[], 17, 1n]);
});

test('the arms of a select compute and set its result', () => {
  expect(blocksOf(expanded('%2:1 = lt %0 %1; %3:8 = sub %0 %1; %4:8 = select %2 %1 %3; set x %4; return %4'))).toEqual([
    '%0:8 = get x; %1:8 = get y; %2:1 = lt %0 %1; branch %2 2 3',
    '%0:8 = get x; return %0',
    '%0:8 = get y; set x %0; jump 1',
    '%0:8 = get x; %1:8 = get y; %2:8 = sub %0 %1; set x %2; jump 1',
  ]);
});

test('a returned comparison, and one in the arm of a select, need no temporary', () => {
  const program = expanded('%2:1 = eq %0 0:8; %3:1 = lt %0 %1; %4:8 = zext %3; %5:8 = select %2 7:8 %4; return %5');
  expect(variablesOf(program)).toEqual(['x', 'y']);
  expect(blocksOf(program).filter((block) => block.includes('return'))).toEqual([
    'return 7:8',
    'return 1:8',
    'return 0:8',
  ]);
});

test('a result that an operation uses goes through a temporary', () => {
  const program = expanded('%2:1 = lt %0 %1; %3:8 = zext %2; %4:8 = add %3 %1; return %4');
  expect([variablesOf(program), resultOf(program)]).toEqual([['x', 'y', 't'], 3n]);
});

test("a block's own condition is left alone", () => {
  expect(expanded(`%2:1 = lt %0 %1; branch %2 1 2; ${ENDS}`).blocks).toHaveLength(3);
});
