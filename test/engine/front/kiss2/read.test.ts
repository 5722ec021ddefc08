import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatDiagnostic } from '../../../../engine/base/diagnostics.ts';
import { readKiss2 } from '../../../../engine/front/kiss2/read.ts';
import { checkMachine, nativeText, printKiss2, stepMachine } from '../../../../engine/fsm/index.ts';
import { randomMachine } from '../../../support/random-machine.ts';
import { runTool, scratchFolder, testWith, writeFiles } from '../../../support/tools.ts';
import { example, synthesize } from '../../flows/datapath/synthesis.ts';
import { ALL_INPUTS, machineOf, withoutPositions } from '../../fsm/machines.ts';

const read = (text: string) => readKiss2({ path: 't.kiss2', text });
const HEAD = '.i 2\n.o 1\n.p 3\n.s 2\n';
const ROWS = '0- * a 0\n1- a b 1\n1- b * -\n';
const BLIF = `# about\n.model t\n.inputs p \\\n q\n.outputs r\n.start_kiss\n${HEAD}${ROWS}.end_kiss
.latch_order s\n.code a 0\n.code b 1\n.names p s r\n11 1\n.end\n`;

test.each([
  ['plain', HEAD + ROWS],
  ['tabs and comments', `${HEAD}# rows\n${ROWS.replaceAll(' ', '\t').replaceAll('\n', ' # note\n')}.e\n`],
  ['ANY, - and x', `${HEAD}0- ANY a 0\n1x a b 1\n1- b - x`],
  ['blanks in cubes', `${HEAD}0 - * a 0\n1 - a b 1\n1- b * -\n.end`],
  ['inside BLIF', BLIF],
])('%s', (_, text) => {
  const { rows, reset, diagnostics } = read(text);
  expect(diagnostics).toEqual([]);
  expect(reset).toBe('a');
  expect(rows.map(({ input, from, to, output }) => [input, from, to, output])).toEqual([
    ['0-', null, 'a', '0'],
    ['1-', 'a', 'b', '1'],
    ['1-', 'b', null, '-'],
  ]);
});

test.each([
  [HEAD.replace('.p 3', '.p 4') + ROWS, '3:1: warning: .p says 4, but the table has 3 rows'],
  [HEAD.replace('.s 2\n', '') + ROWS, '4:1: warning: .s is missing'],
  [HEAD.replace('.i 2\n', '') + ROWS, '4:1: warning: .i is missing'],
  [`${HEAD}.ilb p\n${ROWS}`, '5:1: warning: .ilb has 1 name for 2 columns'],
  [`${HEAD}.r c\n${ROWS}`, "5:4: error: no row has the state 'c'"],
  [`${HEAD}${ROWS}0 a a 1`, "8:1: error: '0' has 1 bit, but .i is 2"],
  [`${HEAD}${ROWS}00 a a 2`, "8:8: error: '2' is not made of"],
  [`${HEAD}${ROWS}00 a a`, '8:1: error: a row has the inputs, the state'],
  [`${HEAD}${ROWS}.e\n00 a a 0`, '9:1: error: this row is outside the table'],
  [`${HEAD}${ROWS}.i 3`, '8:1: error: .i is on line 1 already'],
  ['', '1:1: error: there is no row'],
])('diagnostic %#', (text, message) => {
  expect(read(text).diagnostics.map(formatDiagnostic)).toEqual([expect.stringContaining(message)]);
});

test.each(['.i 0\n.o 1\na b 1', '.i 0\n.o 1\n- a b 1', '.i 1\n.o 0\n1 a b', '.i 1\n.o 0\n1 a b -', '.i 0\n.o 0\na b'])(
  'a side may be empty: %j',
  (text) => {
    const machine = machineOf(`.p 1\n.s 2\n${text}`, 't.kiss2');
    expect(machine.transitions).toMatchObject([{ from: 'a', to: 'b' }]);
    expect(withoutPositions(machineOf(printKiss2(machine), 't.kiss2'))).toEqual(withoutPositions(machine));
  },
);

test('a table becomes .fsm text, and a table again, without loss', () => {
  const machine = machineOf(BLIF, 't.kiss2');
  const text = nativeText({ path: 't.kiss2', text: BLIF });
  expect(text).toMatch(/^# about\n.*# \.names p s r\n# 11 1\n$/s);
  expect(withoutPositions(machineOf(text))).toEqual(withoutPositions(machine));
  expect(printKiss2(machineOf(text))).toBe(
    `.i 2\n.o 1\n.ilb p q\n.ob r\n.p 3\n.s 2\n.r a\n${ROWS}.code a 0\n.code b 1\n.e\n`,
  );
});

test('a machine written as KISS2 steps as before', () => {
  const sound = Array.from({ length: 300 }, (_, seed) => machineOf(randomMachine(seed).replaceAll('keep', '1'))).filter(
    (machine) => checkMachine(machine).every(({ kind }) => kind !== 'overlap'),
  );
  expect(sound.length).toBeGreaterThan(20);
  for (const machine of sound) {
    const table = machineOf(printKiss2(machine), 't.kiss2');
    for (const { name } of machine.states)
      for (const inputs of ALL_INPUTS) {
        const { next, specified } = stepMachine(machine, name, inputs);
        expect(stepMachine(table, name, [inputs.join('')])).toMatchObject({ next, specified: [specified.join('')] });
      }
  }
});

test("a synthesized controller's table reads back", async () => {
  const { files, report } = await synthesize(example('multiplier/mult.vhd'), example('multiplier/one_shifter.dp'));
  const { text } = files.find(({ path }) => path === 'states.kiss2');
  const machine = machineOf(text, 'states.kiss2');
  expect(machine.states.length).toBe(report.states);
  expect(printKiss2(machine)).toBe(text);
});

testWith(['yosys'], 'what Yosys exports is read', () => {
  const cwd = scratchFolder();
  const text = `module m(input clk, rst, go, output busy); reg [1:0] s; assign busy = s == 2;
    always @(posedge clk) if (rst) s <= 0; else case (s) 0: if (go) s <= 1; 1: s <= 2; 2: s <= 0; endcase endmodule`;
  writeFiles(cwd, [{ path: 'm.v', text }]);
  runTool('yosys', ['-q', '-p', 'read_verilog m.v; proc; opt -nosdff -nodffe; fsm -nomap; fsm_export -o m.kiss2'], {
    cwd,
  });
  const machine = machineOf(readFileSync(join(cwd, 'm.kiss2'), 'utf8'), 'm.kiss2');
  expect([machine.states.length, checkMachine(machine)]).toEqual([3, []]);
});
