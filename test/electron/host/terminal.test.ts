import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND_NAMES } from '../../../renderer/terminal/complete.ts';
import { shareWorkers, startHost } from './harness.ts';

shareWorkers();

const start = () => startHost({ example: 'multiplier' });

test('synth takes the settings, flags amend them for one run, and sources start afresh', async () => {
  const { type, call, project, cwd } = await start();
  const settingsOf = async (id) => (await call('run.get', { id })).inputs.settings;
  await type('set suggest=false control=microcode');
  const { settings } = await project();
  expect((await type('synth')).text).toMatch(/run 1 {2}mult on one_shifter: .*\n {2}cycles/);
  expect(await settingsOf(1)).toEqual(settings);

  expect((await type('kumiko synth --hdl vhdl -D A=1 -o "my out"')).exitCode).toBe(0);
  expect((await settingsOf(2)).options).toEqual({
    suggest: false,
    control: 'microcode',
    hdl: 'vhdl',
    defines: ['A=1'],
  });
  expect(existsSync(join(cwd, 'my out', 'report.json'))).toBe(true);

  await type('synth mult.vhd --datapath two_shifters.dp --no-suggest');
  const alone = { ...settings, datapath: 'two_shifters.dp', vectors: undefined, options: { suggest: false } };
  expect(await settingsOf(3)).toEqual(alone);
  expect((await project()).settings).toEqual(settings);
  expect(existsSync(join(cwd, 'out'))).toBe(false);
});

test('verify checks the latest result', async () => {
  const { type } = await start();
  expect(await type('verify')).toMatchObject({ exitCode: 1, text: expect.stringContaining('no run has succeeded') });
  await type('project run');
  expect((await type('verify --count 7 --seed 2')).text).toMatch(/^run 1 {2}passed: 7 runs/);
  expect((await type('verify --vectors vectors.csv')).text).toMatch(/passed: 5 runs/);
  expect(await type('verify --vectors mult.vhd')).toMatchObject({
    exitCode: 1,
    text: expect.stringMatching(/^mult\.vhd:\d+:\d+: error/),
  });
  expect((await type('runs')).text).toMatch(/1 .* succeeded/);
  expect((await type('result 1')).text).toContain('estimate');
});

test('the project commands work on the open project', async () => {
  const { type, call, cwd, events } = await start();
  writeFileSync(join(cwd, 'notes.txt'), 'one\x1b[2J\r\ntwo\n');
  await type("add notes.txt --as 'my notes.txt'");
  expect((await type('kumiko project cat my\\ notes.txt')).text).toBe('one?[2J\ntwo\n');
  await type("rename 'my notes.txt' n.txt");
  expect((await type('ls')).text).toMatch(/n\.txt.*datapath=one_shifter\.dp/s);
  await type('export plain');
  expect(existsSync(join(cwd, 'plain', 'n.txt'))).toBe(true);
  await call('terminal.run', { job: 'j', line: 'rm n.txt' });
  expect(events.at(-1).project.files.map(({ name }) => name)).not.toContain('n.txt');
});

test.each([
  ['sinth', 2, 'Did you mean synth?'],
  ['synth --hdl ada', 2, 'Allowed choices are verilog, vhdl'],
  ['verify --count 0', 2, 'a whole number from 1 up'],
  ['synth gone.c', 1, 'gone.c:1:1: error: the project has no such file'],
  ['set hdl=ada', 1, 'it is one of verilog, vhdl'],
  ['touch made', 2, "unknown command 'touch'"],
  ['ls > made', 2, 'this is no shell'],
  ['cat $(touch made)', 2, 'this is no shell'],
  ['cat $HOME', 1, 'no file $HOME'],
  ['cat *.vhd', 1, 'no file *.vhd'],
  ['rm mult.vhd#1', 2, 'put it in quotes'],
])('%s is refused', async (line, exitCode, message) => {
  const { type, cwd, project } = await start();
  expect(await type(line)).toMatchObject({ exitCode, text: expect.stringContaining(message) });
  expect([existsSync(join(cwd, 'made')), (await project()).runs]).toEqual([false, []]);
});

test('a command can be cancelled', async () => {
  const { type, call, project } = await start();
  const [{ exitCode, text }] = await Promise.all([type('synth'), call('job.cancel', { job: 'typed' })]);
  expect([exitCode, text, (await project()).runs]).toEqual([130, 'cancelled\n', []]);
});

test('help needs no project, and lists what Tab completes', async () => {
  const { type } = await startHost();
  const listed = (await type('help')).text.split('Commands:\n')[1].match(/(?<=^ {2})[a-z][a-z-]*/gm);
  expect(listed.sort()).toEqual(COMMAND_NAMES);
  expect(await type('ls')).toEqual({ exitCode: 1, text: 'error: no project is open\n' });
});

test('synth builds the datapath too where none is in use, and refuses the flags of the other flow', async () => {
  const { type, call } = await start();
  expect(await type('synth --clock 10')).toMatchObject({
    exitCode: 2,
    text: expect.stringContaining('without --datapath'),
  });
  await type('set method=dcs');
  await type('set flow=hls');
  expect((await type('synth --clock 10')).text).toContain('for a clock of 10 ns');
  expect(await type('synth --keep-unused')).toMatchObject({ exitCode: 2 });
  await type('synth --datapath two_shifters.dp --no-suggest');
  expect(await call('run.get', { id: 2 })).toMatchObject({ flow: 'datapath', status: 'succeeded' });
});

test('the example without a datapath runs as it comes', async () => {
  const { type } = await startHost({ example: 'filter' });
  expect((await type('synth')).text).toMatch(/fir: .*passed: 5 runs.*pipelined/s);
});
