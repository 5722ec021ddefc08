// Packs the application with the real electron-builder around an empty file in place of Electron's binary, and runs
// what it packed under Node, away from the checkout, with the stand-in for the `electron` module.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { DebugLogger } from 'builder-util';
import { expect, test, vi } from 'vitest';
import { ROOT } from '../../build/root.js';
import { runTool, scratchFolder, writeFiles } from '../support/tools.ts';

const CONFIGURATION = join(ROOT, 'build/electron-builder.json');
const STAND_IN = pathToFileURL(join(ROOT, 'test/electron/desktop/stand-in.ts'));

const SESSION = `
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout } from 'node:timers/promises';
import { app, seen } from 'electron';

const folder = new URL('./release/' + process.argv.pop() + '/resources/app/', import.meta.url);
app.isPackaged = true;
process.argv = ['kumiko'];
await import(new URL(JSON.parse(readFileSync(new URL('package.json', folder))).main, folder));
app.becomeReady();
while (!seen.windows[0]?.url && seen.errors.length === 0) await setTimeout(20);
const [window] = seen.windows;
createRequire(import.meta.url)(window.options.webPreferences.preload);
const host = seen.exposed.kumiko;
const synthesize = async () => (await host.call('run.start', { job: 'job', automatic: false })).run.status;
const vhdl = await synthesize();
await host.call('project.new', { example: 'gcd' });
const c = await synthesize();
const review = (await host.call('review.page', { job: 'job' })).html.includes('data-part="minus"');
console.log(JSON.stringify({ vhdl, c, review, page: (await seen.fetch(window.url)).status, errors: seen.errors }));
app.quit();
`;

test("the configuration for all three systems fits electron-builder's schema", async () => {
  const configuration = JSON.parse(readFileSync(CONFIGURATION, 'utf8'));
  const validate = (changes) => validateConfiguration({ ...configuration, ...changes }, new DebugLogger(false));
  await validate({});
  await expect(validate({ mac: { misspelt: true } })).rejects.toThrow('mac');
});

test.runIf(process.platform === 'linux')('the packed application stores a project, and synthesizes VHDL and C', () => {
  const cwd = scratchFolder();
  writeFiles(cwd, [
    { path: 'binary/electron', text: '' },
    { path: 'binary/resources/default_app.asar', text: '' },
    { path: 'node_modules/electron/package.json', text: '{"type": "module", "main": "index.js"}' },
    { path: 'node_modules/electron/index.js', text: `export * from '${STAND_IN}';` },
    { path: 'session.mjs', text: SESSION },
  ]);
  const places = [`-c.electronDist=${join(cwd, 'binary')}`, `-c.directories.output=${join(cwd, 'release')}`];
  const builder = join(ROOT, 'node_modules/electron-builder/cli.js');
  runTool(process.execPath, [builder, '--config', CONFIGURATION, '--linux', '--dir', ...places], { cwd: ROOT });
  const packed = readdirSync(join(cwd, 'release')).find((name) => name.endsWith('unpacked'));
  const has = (path) => existsSync(join(cwd, 'release', packed, 'resources/app', path));
  expect(['resources/icon.png', 'node_modules/node', 'node_modules/electron', 'test'].filter(has)).toEqual([
    'resources/icon.png',
  ]);

  vi.stubEnv('KUMIKO_DATA', join(cwd, 'data'));
  vi.stubEnv('KUMIKO_CACHE', '');
  const outcome = JSON.parse(runTool(process.execPath, ['session.mjs', packed], { cwd }));
  expect(outcome).toEqual({ vhdl: 'succeeded', c: 'succeeded', review: true, page: 200, errors: [] });
});
