// Runs a copy of the launcher, told that it is on Node 20, over a bundle that only reports how it was started.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/root.js';
import { scratchFolder, writeFiles } from '../support/tools.ts';

const AS_NODE_20 = "data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '20.0.0' })";
const MAIN = `
const { readFileSync } = require('node:fs');
const args = process.argv.slice(2);
console.log(JSON.stringify({ args, pid: process.pid, input: readFileSync(0, 'utf8') }));
if (args.includes('--wait')) setTimeout(() => {}, 60_000);
process.exitCode = 3;`;

function installation({ hasBinary = true } = {}) {
  const folder = scratchFolder();
  const node = hasBinary ? relative(join(folder, 'node_modules/node'), process.execPath) : 'bin/node';
  cpSync(join(ROOT, 'bin'), join(folder, 'bin'), { recursive: true });
  writeFiles(folder, [
    { path: 'package.json', text: '{"type": "module"}' },
    { path: 'dist/cli/main.cjs', text: MAIN },
    { path: 'node_modules/node/package.json', text: JSON.stringify({ bin: { node } }) },
  ]);
  const launcher = ['--import', AS_NODE_20, join(folder, 'bin/kumiko.js')];
  const run = (...args) => spawnSync(process.execPath, [...launcher, ...args], { encoding: 'utf8', input: 'typed' });
  return { folder, launcher, run };
}

test('synth runs in place on Node 20, even without the packaged binary', () => {
  const { stdout, status, pid } = installation({ hasBinary: false }).run('synth', 'my design.vhd');
  expect(JSON.parse(stdout)).toEqual({ args: ['synth', 'my design.vhd'], pid, input: 'typed' });
  expect(status).toBe(3);
});

test('another command is relaunched, and keeps its arguments, streams and exit code', () => {
  const { stdout, status, pid } = installation().run('other', 'my design.vhd');
  expect(JSON.parse(stdout)).toMatchObject({ args: ['other', 'my design.vhd'], input: 'typed' });
  expect(JSON.parse(stdout).pid).not.toBe(pid);
  expect(status).toBe(3);
});

test.each([
  [[], true],
  [['open'], true],
  [['project', 'list'], true],
  [['review'], true],
  [['--help'], false],
  [['-V'], false],
])('on Node 20, is %j relaunched? %s', (args, isRelaunched) => {
  const { stdout, pid } = installation().run(...args);
  expect(JSON.parse(stdout).pid !== pid).toBe(isRelaunched);
});

test.each(['SIGINT', 'SIGTERM'])('%s ends both the launcher and the relaunched command', async (signal) => {
  const child = spawn(process.execPath, [...installation().launcher, 'other', '--wait']);
  child.stdin.end();
  const [line] = await once(child.stdout, 'data');
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect(() => process.kill(JSON.parse(line).pid, 0)).toThrow('ESRCH');
});

test('says what to do when it needs the packaged binary and has none', () => {
  const { stderr, status } = installation({ hasBinary: false }).run('other');
  expect(stderr).toContain('npm rebuild node');
  expect(status).toBe(70);
});

test('says what to do when nothing is built', () => {
  const { folder, run } = installation();
  rmSync(join(folder, 'dist'), { recursive: true });
  const { stderr, status } = run('synth');
  expect(stderr).toContain('npm run build');
  expect(status).toBe(70);
});
