import { expect, test } from 'vitest';
import { variableRanges } from '../../../../engine/ir/analysis/ranges.ts';
import { simplify } from '../../../../engine/ir/passes/simplify.ts';
import { programOf } from '../../../support/program-text.ts';

const told = ({ low, high }) => `${low}..${high}`;
const overall = (text: string, name = 'i') => told(variableRanges(programOf(text)).overall(name));
const ALL = '-2147483648..2147483647';

const counted = (start: number, comparison: string, step: string) => `variable i s32
  block 0; set i ${start}:32; jump 1
  block 1; %0:32 = get i; %1:1 = ${comparison}; branch %1 2 3
  block 2; %2:32 = get i; %3:32 = ${step}; set i %3; jump 1
  block 3; return`;

test.each([
  [0, 'lt %0 8:32', 'add %2 1:32', '0..8'],
  [0, 'gt 8:32 %0', 'add 1:32 %2', '0..8'],
  [7, 'ge %0 0:32', 'add %2 4294967295:32', '-1..7'],
  [0, 'ne %0 8:32', 'add %2 1:32', '0..8'],
  [8, 'ne %0 0:32', 'sub %2 1:32', '0..8'],
  [0, 'ltu %0 1000:32', 'add %2 3:32', '0..1002'],
  [1, 'lt %0 100:32', 'shl %2 1:32', '1..198'],
  [128, 'ne %0 0:32', 'sra %2 1:32', '0..128'],
  [9, 'ne %0 8:32', 'add %2 1:32', ALL],
  [0, 'le %0 2147483647:32', 'add %2 1:32', ALL],
  [7, 'geu %0 0:32', 'sub %2 1:32', ALL],
])('from %d while %s by %s is %s', (start, comparison, step, range) => {
  expect(overall(counted(start, comparison, step))).toBe(range);
});

test('each block has its own range, and a dead variable has any value', () => {
  const ranges = variableRanges(programOf(counted(0, 'lt %0 8:32', 'add %2 1:32')));
  expect([1, 2, 3].map((block) => told(ranges.atEntry(block, 'i')))).toEqual(['0..8', '0..7', ALL]);
});

test('a loop tested at its bottom, before or after the step', () => {
  const loop = (tested: string) => `variable i s32; block 0; set i 0:32; jump 1
    block 1; %0:32 = get i; %1:32 = add %0 1:32; set i %1; %2:32 = get i; %3:1 = eq ${tested} 3:32; branch %3 2 1
    block 2; return`;
  expect([overall(loop('%0')), overall(loop('%2'))]).toEqual(['0..3', '0..2']);
});

test('a narrow counter is compared and stepped through extensions', () => {
  const text = `variable i s8; block 0; set i 5:8; jump 1
    block 1; %0:8 = get i; %1:32 = sext %0; %2:1 = ne %1 4294967293:32; branch %2 2 3
    block 2; %3:8 = get i; %4:32 = sext %3; %5:32 = sub %4 1:32; %6:8 = slice %5 0; set i %6; jump 1
    block 3; return`;
  expect(overall(text)).toBe('-3..5');
});

test('an inner loop starts from the outer counter', () => {
  const program = programOf(`variable i s32; variable j s32; block 0; set i 1:32; jump 1
    block 1; %0:32 = get i; %1:1 = ne %0 8:32; branch %1 2 6
    block 2; %2:32 = get i; set j %2; jump 3
    block 3; %3:32 = get j; %4:1 = gt %3 0:32; branch %4 4 5
    block 4; %5:32 = get j; %6:32 = sub %5 1:32; set j %6; jump 3
    block 5; %7:32 = get i; %8:32 = add %7 1:32; set i %8; jump 1
    block 6; return`);
  for (const ranges of [program, simplify(program)].map(variableRanges)) {
    expect(['i', 'j'].map((name) => told(ranges.overall(name)))).toEqual(['1..8', '0..7']);
  }
});

test('a bound may be an input', () => {
  const text = `in n u4; variable i s32; block 0; set i 0:32; jump 1
    block 1; %0:32 = get i; %1:32 = add %0 1:32; set i %1; %2:4 = read n; %3:32 = zext %2; %4:1 = lt %1 %3; branch %4 1 2
    block 2; return`;
  expect(overall(text)).toBe('0..14');
});

test('a static grows from call to call, unless it is set back', () => {
  const step = 'variable i s32 = 0; block 0; %0:32 = get i; %1:32 = add %0 1:32; set i %1';
  expect(overall(`${step}; return`)).toBe(ALL);
  expect(overall(`${step}; %2:1 = eq %1 10:32; branch %2 1 2; block 1; set i 0:32; return; block 2; return`)).toBe(
    '0..9',
  );
});

test('a masked pointer that some calls leave alone', () => {
  const text = `in a u1; variable i s32 = 0; block 0; %0:1 = read a; branch %0 1 2
    block 1; %1:32 = get i; %2:32 = add %1 1:32; %3:32 = and %2 7:32; set i %3; jump 2; block 2; return`;
  expect(overall(text)).toBe('0..7');
});
