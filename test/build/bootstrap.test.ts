// Runs the real bootstrap and bundler over a tiny project, with a stand-in for npm that only says it was called.
import { spawnSync } from 'node:child_process';
import { cpSync, realpathSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/root.js';
import { scratchFolder, writeFiles } from '../support/tools.ts';

const lock = (packages) => ({ path: 'package-lock.json', text: JSON.stringify({ packages: { '': {}, ...packages } }) });
const word = (text) => ({ path: 'engine/word.ts', text: `export const word: string = ${text};` });

function project() {
  const folder = realpathSync(scratchFolder());
  for (const path of ['bin', 'build', 'package.json', 'tsconfig.json']) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const main = "console.log((await import('../../engine/word.ts')).word, process.cwd(), ...process.argv.slice(2));";
  writeFiles(folder, [
    lock({ 'node_modules/for-another-platform': { version: '1.0.0', optional: true } }),
    word("'first'"),
    { path: 'electron/cli/main.ts', text: main },
    { path: 'npm-cli.js', text: "console.log('npm', process.argv[2]);" },
  ]);
  const env = { ...process.env, INIT_CWD: join(folder, 'engine'), npm_execpath: join(folder, 'npm-cli.js') };
  const start = () => spawnSync(process.execPath, ['build/start.js', 'synth'], { cwd: folder, env, encoding: 'utf8' });
  return { folder, start };
}

test('builds in silence, runs where the user typed it, and rebuilds only after a change', () => {
  const { folder, start } = project();
  const builtAt = () => statSync(join(folder, 'dist/cli/main.js')).mtimeMs;
  expect(start()).toMatchObject({ status: 0, stdout: `first ${join(folder, 'engine')} synth\n`, stderr: '' });
  const first = builtAt();
  start();
  expect(builtAt()).toBe(first);
  writeFiles(folder, [word("'second'")]);
  expect(start().stdout).toMatch(/^second /);
  rmSync(join(folder, 'dist/cli'), { recursive: true });
  expect(start().stdout).toMatch(/^second /);
});

test('does not run an old bundle when the build fails', () => {
  const { folder, start } = project();
  start();
  writeFiles(folder, [word(')')]);
  expect(start()).toMatchObject({ status: 70, stdout: '', stderr: expect.stringContaining('word.ts') });
});

test.each(['esbuild', 'absent'])('installs, off standard output, when the lock file wants another %s', (name) => {
  const { folder, start } = project();
  writeFiles(folder, [lock({ [`node_modules/${name}`]: { version: '0.0.0' } })]);
  const { stdout, stderr } = start();
  expect(stderr).toContain('npm ci');
  expect(stdout).toMatch(/^first [^\n]*\n$/);
});
