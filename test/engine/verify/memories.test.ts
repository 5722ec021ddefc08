import { expect, test } from 'vitest';
import { type Hdl, writeHdl } from '../../../engine/rtl/hdl.ts';
import { parseVectors, testBench, verify } from '../../../engine/verify/index.ts';
import { memoryPorts } from '../../../engine/verify/ports.ts';
import { checkText, summarize } from '../../../engine/verify/summary.ts';
import { programOf } from '../../support/program-text.ts';
import { runGhdl, runIcarus, runTool, scratchFolder, testWith, writeFiles } from '../../support/tools.ts';
import { incrementCase, type MemoryFault } from './memory-case.ts';

const vectorsOf = (text: string) => parseVectors({ path: 'v.csv', text }, incrementCase().program);

function check(fault?: MemoryFault, text?: string) {
  const { program, design, harness } = incrementCase(fault);
  return verify(program, design, harness, { vectors: text === undefined ? undefined : vectorsOf(text) });
}

test('a memory has only the ports that it needs, under names that are free', () => {
  const program = programOf(`in A_Enable u1; memory a u8 4 external; memory b u8 4 external; memory c u8 4 = 1 2 3 4
    block 0; %0:8 = load a 0:1; store b 0:1 %0; return`);
  expect(memoryPorts(program).map(({ memory, ...names }) => Object.values(names).join(' '))).toEqual([
    'a_2_address a_2_enable a_2_rdata',
    'b_address b_enable b_write b_wdata',
  ]);
});

test('right hardware passes on random contents, with counts up to the depth', () => {
  const { status, runs } = check();
  expect([status, runs.length]).toEqual(['passed', 100]);
  expect(runs.some(({ inputs }) => inputs.n === 50n)).toBe(true);
  expect(new Set(runs.map(({ memories }) => memories?.before.a.join())).size).toBeGreaterThan(50);
});

const FAULTS: [MemoryFault, RegExp][] = [
  ['word', /b\[2\] is \S+, but the behaviour gives/],
  ['stale', /b\[0\] is \S+, but the behaviour gives/],
  ['address', /a_address is 50, but a has 50 words/],
  ['idle', /a_enable is (high in the done cycle|not low outside a call)/],
];

test.each(FAULTS)('the fault %s is found', (fault, message) => {
  expect(check(fault).mismatch?.message).toMatch(message);
});

test('a mismatch shows the words that were given', () => {
  const summary = summarize(incrementCase().program, check('word', 'n,a\n3,1 2 -5'));
  expect(summary.mismatch).toMatchObject({ port: 'b[2]', expected: '-4', actual: '-5' });
  expect(checkText(summary)).toContain('a = 1 2 -5 0 0');
});

test('vectors give words in one column or in several, and the rest are zero', () => {
  const [first, second] = vectorsOf('n,A,b[1],b[ 49 ]\n2,"7  0x10 -1",5,6\n1,,,');
  expect(first.contents?.a.slice(0, 4)).toEqual([7n, 16n, 0xffffn, 0n]);
  expect([0, 1, 49].map((index) => first.contents?.b[index])).toEqual([0n, 5n, 6n]);
  expect(second.contents?.a).toEqual(new Array(50).fill(0n));
});

test.each([
  ['n,a[50]\n1,1', 'v.csv:1:3: error: there is no a[50]: a has 50 words'],
  [`n,a\n1,${'1 '.repeat(51)}`, 'v.csv:2:103: error: there is no a[50]'],
  ['n,a,a[0]\n1,1,1', 'v.csv:1:5: error: a[0] has two columns'],
  ['n,a[0],a\n1,1,1', 'v.csv:1:8: error: a has two columns'],
  ['n,a\n1,1 40000', 'v.csv:2:5: error: the value "40000" for a[1] is out of range'],
  ['n,a[0]\n1,1 2', 'v.csv:2:3: error: the value "1 2" for a[0] is not a whole number'],
  ['n[0],a\n1,1', 'v.csv:1:1: error: the column "n[0]" is no input'],
])('%j is refused', (text, message) => {
  expect(() => vectorsOf(text)).toThrow(message);
});

/** The bench of the right hardware, with the hardware that has the fault. */
function filesFor(hdl: Hdl, fault?: MemoryFault) {
  const { program, design } = incrementCase();
  const { legal, top, ports } = writeHdl(design, hdl);
  const bench = testBench(program, { top, ports }, verify(program, legal, { top, ports }, { count: 30 }), hdl);
  return [...writeHdl(incrementCase(fault).design, hdl).files, bench];
}

for (const [hdl, tool, simulate] of [
  ['verilog', 'iverilog', runIcarus],
  ['vhdl', 'ghdl', runGhdl],
] as const) {
  testWith([tool], `a ${hdl} bench models the RAMs`, () => {
    expect(simulate(filesFor(hdl), 'increment_tb')).toContain('PASS: 30 runs');
    for (const [fault, message] of FAULTS)
      expect(() => simulate(filesFor(hdl, fault), 'increment_tb')).toThrow(message);
  });
}

testWith(['verilator'], 'Verilator takes the Verilog bench without a warning', () => {
  const cwd = scratchFolder();
  const files = filesFor('verilog');
  writeFiles(cwd, files);
  expect(() =>
    runTool('verilator', ['--lint-only', '--timing', ...files.map(({ path }) => path)], { cwd }),
  ).not.toThrow();
});
