// Runs the real bootstrap and bundler over a tiny project, with a stand-in for npm that only says it was called.
import { execFile, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, realpathSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/root.js';
import { scratchFolder, writeFiles } from '../support/tools.ts';

const lock = (packages) => ({ path: 'package-lock.json', text: JSON.stringify({ packages: { '': {}, ...packages } }) });
const word = (text) => ({ path: 'engine/word.ts', text: `export const word: string = ${text};` });

function project() {
  const folder = realpathSync(scratchFolder());
  for (const path of ['bin', 'build', 'package.json', 'tsconfig.json', 'resources/icon.svg']) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const main =
    "import('../../engine/word.ts').then(({ word }) => console.log(word, process.cwd(), ...process.argv.slice(2)));";
  writeFiles(folder, [
    lock({ 'node_modules/for-another-platform': { version: '1.0.0', optional: true } }),
    word("'first'"),
    { path: 'electron/cli/main.ts', text: main },
    ...['host/worker', 'main', 'preload'].map((name) => ({ path: `electron/${name}.ts`, text: 'console.log(1);' })),
    {
      path: 'renderer/index.html',
      text: '<link rel="icon" href="../resources/icon.svg"><script type="module" src="./main.ts"></script>',
    },
    { path: 'renderer/main.ts', text: "new Worker(new URL('./work.ts', import.meta.url), { type: 'module' });" },
    { path: 'renderer/page/main.tsx', text: 'console.log(1);' },
    { path: 'renderer/work.ts', text: "import { word } from '../engine/word.ts';\npostMessage(word);" },
    { path: 'npm-cli.js', text: "console.log('npm', process.argv[2]);" },
  ]);
  const env = {
    ...process.env,
    KUMIKO_CACHE: join(folder, 'cache'),
    INIT_CWD: join(folder, 'engine'),
    npm_execpath: join(folder, 'npm-cli.js'),
  };
  const start = () => spawnSync(process.execPath, ['build/start.js', 'synth'], { cwd: folder, env, encoding: 'utf8' });
  const build = () => promisify(execFile)(process.execPath, ['build/bootstrap.js'], { cwd: folder, env });
  return { folder, start, build };
}

test('builds in silence, runs where the user typed it, and rebuilds only after a change', () => {
  const { folder, start } = project();
  const builtAt = () => statSync(join(folder, 'dist/cli/main.cjs')).mtimeMs;
  expect(start()).toMatchObject({ status: 0, stdout: `first ${join(folder, 'engine')} synth\n`, stderr: '' });
  expect(existsSync(join(folder, 'dist/renderer'))).toBe(false);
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

const OUTPUTS = ['cli/main.cjs', 'worker/worker.js', 'desktop/main.js', 'preload/preload.cjs', 'renderer/index.html'];

test('builds overlap safely, and then rebuild only the targets that a change reaches', async () => {
  const { folder, build } = project();
  const times = () => OUTPUTS.map((path) => statSync(join(folder, 'dist', path)).mtimeMs);
  await Promise.all([build(), build(), build()]);
  const page = readFileSync(join(folder, 'dist/renderer/index.html'), 'utf8');
  expect(page).toMatch(/rel="icon" href="\.\/assets\/icon-.*\.svg"/);
  expect(page).toContain('src="./assets/');
  const before = times();
  writeFiles(folder, [word("'second'")]);
  await build();
  const rebuilt = OUTPUTS.filter((_, index) => times()[index] !== before[index]);
  expect(rebuilt).toEqual(['cli/main.cjs', 'renderer/index.html']);
});

test("neither one target's failure nor a dead build's lock stops the others", async () => {
  const { folder, build } = project();
  const dead = spawnSync(process.execPath, ['--version']).pid;
  writeFiles(folder, [
    { path: 'renderer/main.ts', text: ')' },
    { path: 'dist/records/cli.lock', text: String(dead) },
  ]);
  await expect(build()).rejects.toMatchObject({ code: 70, stderr: expect.stringContaining('dist/renderer') });
  expect(OUTPUTS.filter((path) => !existsSync(join(folder, 'dist', path)))).toEqual(['renderer/index.html']);
});
