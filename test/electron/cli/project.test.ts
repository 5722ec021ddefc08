import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../store/support.ts';

const ROOT = join(import.meta.dirname, '../../..');
const EXAMPLE = join(ROOT, 'resources/examples/multiplier');

function commandIn(cwd) {
  return (...words) =>
    spawnSync(process.execPath, [join(ROOT, 'bin/kumiko.js'), 'project', ...words], { cwd, encoding: 'utf8' });
}

test('a script makes a project, runs it, changes it and takes it to plain files', () => {
  const folder = scratch({ 'bad.dp': 'datapath bad\nreg\n' });
  const project = commandIn(folder);
  const json = (...words) => JSON.parse(project(...words, '--json').stdout);
  expect(json('new', 'm.kumiko', EXAMPLE).settings).toMatchObject({
    sources: ['mult.vhd'],
    datapath: 'one_shifter.dp',
  });
  const { settings } = json('set', 'm.kumiko', 'hdl=vhdl', 'suggest=false', 'defines=A=1', '--unset', 'vectors');
  expect([settings.options, settings.vectors]).toEqual([{ defines: ['A=1'], hdl: 'vhdl', suggest: false }, undefined]);
  expect(json('run', 'm.kumiko')).toMatchObject({ id: 1, status: 'succeeded' });

  expect(project('add', 'm.kumiko', 'bad.dp', '--as', 'one_shifter.dp').stderr).toContain('--replace');
  project('add', 'm.kumiko', 'bad.dp', '--as', 'one_shifter.dp', '--replace');
  project('rename', 'm.kumiko', 'one_shifter.dp', 'mine.dp');
  expect(project('run', 'm.kumiko')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^mine.dp:2:\d+: error/),
  });

  project('save-as', 'm.kumiko', 'copy.kumiko');
  expect(json('runs', 'copy.kumiko').map(({ status }) => status)).toEqual(['failed', 'succeeded']);
  project('result', 'copy.kumiko', '1', '-o', 'out');
  expect(existsSync(join(folder, 'out/report.json'))).toBe(true);
  project('rm', 'copy.kumiko', 'two_shifters.dp', 'vectors.csv');
  expect(json('export', 'copy.kumiko', 'git').written).toEqual([
    'mine.dp',
    'mult.vhd',
    'mine.dp.layout.json',
    'kumiko.json',
  ]);
  expect(project('cat', 'm.kumiko', 'mine.dp').stdout).toBe(readFileSync(join(folder, 'git/mine.dp'), 'utf8'));
});

test('mistakes are explained, and make no project', () => {
  const folder = scratch();
  const project = commandIn(folder);
  expect(project('new', 'p.kumiko', 'absent.c')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('absent.c'),
  });
  expect(project('ls', 'p.kumiko').stderr).toContain('no such file');
  project('new', 'p.kumiko');
  expect(project('set', 'p.kumiko', 'hdl=chisel').stderr).toContain('one of verilog, vhdl');
  expect(project('set', 'p.kumiko', 'hld=vhdl').stderr).toContain('no setting hld');
  expect(project('set', 'p.kumiko', 'datapath=x.dp').stderr).toContain('no file x.dp');
});

test('a project with no datapath takes full synthesis, until it is given one', () => {
  const project = commandIn(scratch());
  const settings = (...words) => JSON.parse(project(...words, '--json').stdout).settings;
  expect(settings('new', 'p.kumiko', join(EXAMPLE, 'mult.vhd')).flow).toBe('hls');
  expect(settings('set', 'p.kumiko', 'clock=12.5', 'units=add=1', 'method=merge').options).toEqual({
    clock: 12.5,
    method: 'merge',
    units: 'add=1',
  });
  expect(project('set', 'p.kumiko', 'units=many').stderr).toContain('units cannot be many');
  expect(project('run', 'p.kumiko').stdout).toContain('for a clock of 12.5 ns, by state merging');
  project('add', 'p.kumiko', join(EXAMPLE, 'one_shifter.dp'));
  expect(settings('set', 'p.kumiko', 'datapath=one_shifter.dp', 'suggest=false').flow).toBe('datapath');
  expect(project('run', 'p.kumiko').stdout).toContain('mult on one_shifter');
});
