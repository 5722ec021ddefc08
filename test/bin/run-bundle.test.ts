// Runs a copy of the launcher over tiny bundles, to watch its cache of compiled code.
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/root.js';
import { scratchFolder, writeFiles } from '../support/tools.ts';

function installation(text) {
  const folder = scratchFolder();
  const bundle = (text) => writeFiles(folder, [{ path: 'dist/cli/main.cjs', text }]);
  cpSync(join(ROOT, 'bin'), join(folder, 'bin'), { recursive: true });
  writeFiles(folder, [{ path: 'package.json', text: '{"type": "module"}' }]);
  bundle(text);
  const run = (settings = {}) => {
    const env = { ...process.env, KUMIKO_CACHE: '', XDG_CACHE_HOME: folder, ...settings };
    const node = process.env.npm_node_execpath ?? process.execPath;
    return spawnSync(node, [join(folder, 'bin/kumiko.js'), 'synth'], { env, encoding: 'utf8' });
  };
  const entries = () => readdirSync(join(folder, 'kumiko/code')).map((name) => join(folder, 'kumiko/code', name));
  return { folder, bundle, run, entries };
}

const saying = (word) => ({ status: 0, stdout: `${word}\n`, stderr: '' });

test('keeps the code once, and never runs it for another bundle of the same length', () => {
  const { bundle, run, entries } = installation("console.log('one')");
  run();
  const written = statSync(entries()[0]).mtimeMs;
  expect(run()).toMatchObject(saying('one'));
  expect(entries().map((path) => statSync(path).mtimeMs)).toEqual([written]);
  bundle("console.log('two')");
  expect(run()).toMatchObject(saying('two'));
});

test('replaces a damaged entry instead of running it', () => {
  const { run, entries } = installation("console.log('right')");
  run();
  const [path] = entries();
  const whole = readFileSync(path, 'latin1');
  expect(whole).toContain('right');
  for (const damaged of [whole.replace('right', 'wrong'), whole.slice(0, 100), '']) {
    writeFileSync(path, damaged, 'latin1');
    expect(run()).toMatchObject(saying('right'));
    expect(readFileSync(path, 'latin1')).toContain('right');
  }
});

test('runs where the cache cannot be written', () => {
  const { folder, run } = installation("console.log('one')");
  expect(run({ KUMIKO_CACHE: join(folder, 'package.json') })).toMatchObject(saying('one'));
});

test('cached code imports modules without a warning, and its stack traces name file, line and function', () => {
  const { run } = installation(`
    function place() { return new Error().stack.split('\\n')[1]; }
    importPackage('node:os').then(() => console.log(place()));`);
  for (const { stdout, stderr } of [run(), run()]) {
    expect(stdout).toMatch(/at place \(.*main\.cjs:2:\d+\)/);
    expect(stderr).toBe('');
  }
});
