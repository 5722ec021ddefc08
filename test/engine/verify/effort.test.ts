import { expect, test } from 'vitest';
import type { Oracle } from '../../../engine/ir/oracle.ts';
import { assign, ref } from '../../../engine/rtl/build.ts';
import { verify } from '../../../engine/verify/index.ts';
import { planRuns } from '../../../engine/verify/plan.ts';
import { checkDiagnostics, checkText, sourceText, summarize } from '../../../engine/verify/summary.ts';
import { programOf } from '../../support/program-text.ts';
import { clk, designOf, input, moduleOf, output, rst } from '../rtl/sim/modules.ts';
import { incrementCase } from './memory-case.ts';

/** Without inputs. It goes round a loop of four steps, and adds `stride` to a static index into two words. */
const looping = (rounds: number, stride: number) =>
  programOf(`variable n u8 = 0; memory m u8 2 = 0 0
    block 0; jump 1
    block 1; %0:32 = phi 0 0:32 1 %1; %1:32 = add %0 1:32; %2:1 = ltu %1 ${rounds}:32; branch %2 1 2
    block 2; %3:8 = get n; %4:1 = slice %3 1; %5:2 = concat %4 0:1; %6:8 = load m %5; %7:8 = add %3 ${stride}:8; set n %7; return`);

test.each([
  ['twice', looping(10, 0), 2, 0],
  ['on while short calls change its statics', looping(10, 4), 100, 0],
  ['twice if its calls are longer', looping(5000, 4), 2, 0],
  ['once if the second call is undefined', looping(10, 2), 1, 1],
  ['once if that took 12 million steps', looping(3_000_000, 0), 1, 0],
])('a function without inputs is called %s', (_, program, runs, skipped) => {
  const plan = planRuns(program, {});
  expect([plan.runs.length, plan.skipped.length]).toEqual([runs, skipped]);
});

test('a budget of cycles leaves out later runs, and a first run that does not fit is unchecked', () => {
  const { program, design, harness } = incrementCase();
  const { status, runs, blockCounts } = verify(program, design, harness, { cycleBudget: 400 });
  expect([status, blockCounts[0]]).toEqual(['passed', runs.length]);
  expect(runs.length).toBeLessThan(50);
  expect(verify(program, design, harness, { cycleBudget: 2 })).toMatchObject({
    status: 'unchecked',
    reason: expect.stringContaining('still busy with it after 2 cycles'),
  });
});

/** It overflows if its one-bit input is high. */
function checkOverflowing(values: bigint[], source?: Oracle) {
  const program = programOf('in x u1; out stack_overflow u1; block 0; %0:1 = read x; write stack_overflow %0; return');
  const [start, x] = [input('start'), input('x')];
  const body = [assign('done', ref(start)), assign('stack_overflow', ref(x))];
  const top = moduleOf(
    'top',
    [clk, rst, start, x, output('done'), output('stack_overflow')],
    [{ kind: 'clocked', body }],
  );
  const vectors = values.map((value) => ({ inputs: { x: value }, position: program.position }));
  const summary = summarize(program, verify(program, designOf(top), { top: 'top', ports: {} }, { vectors, source }));
  return {
    summary,
    messages: checkDiagnostics(program, summary).map(({ severity, message }) => `${severity}: ${message}`),
  };
}

const ruling = (given: object): Oracle => ({
  language: 'C',
  hasStatics: true,
  begin: () => ({ call: () => given, undo() {} }),
});

test('overflows are counted, and the first ends the comparison with the source', () => {
  const { summary, messages } = checkOverflowing([0n, 1n, 0n, 1n], ruling({}));
  expect(checkText(summary)).toBe('passed: 4 runs agree with the behaviour; stack_overflow is high in 2 of them');
  expect(summary.source && sourceText(summary.source)).toBe(
    '1 run agrees with the unoptimized C; run 2 overflowed the stack',
  );
  expect(messages).toEqual([expect.stringContaining('warning: the stack overflows in 2 of 4 runs')]);
});

test('a difference from the source is an error; an undefined line and no comparison are warnings', () => {
  const lapse = { position: { file: 'a.c', line: 3, column: 1 }, message: 'this divides by zero' };
  const told = [{ difference: { name: 'ret', source: '1', program: '2' } }, { lapse }, { failure: 'it traps' }].map(
    (given) => checkOverflowing([0n, 0n], ruling(given)).messages,
  );
  expect(told).toEqual([
    ['error: the behaviour differs in run 1: ret is 2, but the unoptimized C gives 1'],
    ['warning: run 1 is undefined in C: this divides by zero; the hardware may not do what you meant'],
    ['warning: the behaviour was not compared with the C: 2 runs could not be run: it traps'],
  ]);
});
