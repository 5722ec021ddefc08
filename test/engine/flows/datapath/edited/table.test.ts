// The check of an edited table against the datapath: each fault is an error at its line.
import { expect, test } from 'vitest';
import { testWith } from '../../../../support/tools.ts';
import { passesOutside, VERILOG_TOOLS } from '../synthesis.ts';
import { gcd, messagesOf, multiplier, replaced, textIn } from './support.ts';

const mult = await multiplier();
const SHIFT = 'S3 -> S1 / mux_5.select=0';

test.each([
  ['an unknown control', SHIFT, `output n.load 1\n${SHIFT} n.load=1`, 'S3 -> S1', /has no control n.load/],
  ['an undeclared control', SHIFT, `${SHIFT} n.load=1`, 'S3 -> S1', /no output 'n.load'/],
  [
    'an unknown status',
    /\ba0\b(?=[ \n]1| \/)/g,
    'odd',
    'S1 -> S2',
    /no status odd; the controller can test cmp, a0, start/,
  ],
  ['a select out of range', SHIFT, `${SHIFT} mux_3.select=11`, 'S3 -> S1', /mux_3.select cannot be 3; it takes 0 to 2/],
  ['a kept enable', SHIFT, `${SHIFT} b.load=keep`, 'S3 -> S1', /b.load is an enable/],
  ['an overlap', 'when cmp & !a0', 'when cmp', 'S1 -> S3', /both apply for start = 0, cmp = 1, a0 = 1/],
  ['a gap', 'when !cmp', 'when !cmp & a0', 'state S1', /no row of state S1 applies for start = 0, cmp = 0, a0 = 0/],
  ['no next state', 'S3 -> S1', 'S3 -> -', 'S3 -> -', /must name its next state/],
  [
    'an open path',
    SHIFT,
    `${SHIFT} a.load=1`,
    'S3 -> S1',
    /`a <- \?` passes through mux_2.select, which is left as don't-care/,
  ],
  [
    'two transfers that clash',
    '  @transfer "m <- m[3:1]"',
    '  @transfer "a <- a >> 1" "" a "mux_7.select=1" "a.load=1"\n  @transfer "m <- m[3:1]"',
    'S3 -> S1',
    /`a <- a >> 1` needs mux_7.select = 1, but `m <- m\[3:1\]` needs 0/,
  ],
  [
    'a power-up word of nothing',
    '  @resting',
    '  @initial adder 0 1\n  @resting',
    'fsm',
    /names no register or memory/,
  ],
  ['a power-up word too wide', '  @resting', '  @initial m 0 16\n  @resting', 'fsm', /wider than m/],
  ['a resting value out of range', 'mux_5.select 0', 'mux_5.select 2', 'fsm', /a value that mux_5.select can take/],
  ['a machine that is no controller', /^ {2}@controller.*\n/m, '', 'fsm', /this is no controller of a datapath/],
  ['a newer version', '@controller 1', '@controller 2', 'fsm', /controllers of version 1, and not 2/],
])('%s', async (_, from, to, line, message) => {
  const text = replaced(mult.text, from, to);
  const { diagnostics } = await mult.refusal(text);
  expect(diagnostics[0]).toMatchObject({ severity: 'error', message: expect.stringMatching(message) });
  expect(text.split('\n')[diagnostics[0].position.line - 1].slice(0, line.length)).toBe(line);
});

test('a file that is not there', async () => {
  const { message } = await mult.refusal(mult.text, { controller: 'other.fsm' });
  expect(message).toMatch(/^other.fsm:1:1: error: there is no such file/);
});

test('a control that steers the status that it depends on is a logic loop', async () => {
  const design = await gcd();
  const [row, value] = /when !flag \/.*? compare.operation=(\d)/.exec(design.text);
  const { message } = await design.refusal(design.text.replace(row, `${row.slice(0, -1)}${1 - Number(value)}`));
  expect(message).toMatch(/compare.operation is \d here and \d on line \d+; .* cannot depend on flag.* logic loop/);
});

testWith(VERILOG_TOOLS, 'any expression, else, a Moore output and another order of states are taken', async () => {
  const edits = [
    ['when cmp & a0', 'when !(!cmp | !a0)'],
    ['when cmp & !a0', 'when (cmp ^ a0) & cmp'],
    ['when !cmp', 'when else'],
    ['S2 -> S3 / mux_5.select=0', 'S2 -> S3 /'],
    ['state S2', 'state S2 / mux_5.select=0'],
    ['state S0', 'state spare\nspare -> S0\nstate S0'],
    [
      'S3 -> S1 /',
      'S3 -> S1 when start | cmp / mux_6.select=0 mux_7.select=0 mux_1.select=0 m.load=1 mux_5.select=0\nS3 -> S1 when else /',
    ],
  ];
  const result = await mult.build(edits.reduce((text, [from, to]) => replaced(text, from, to), mult.text));
  expect(messagesOf(result)).toContain('nothing leads from reset to state spare');
  expect(textIn(result, 'states.kiss2')).toContain('.r S0');
  expect(result.report.verification.cycles).toEqual(mult.synthesized.report.verification.cycles);
  passesOutside(result);
});
