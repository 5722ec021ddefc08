// The launcher, over a stand-in for the `electron` package whose binary and downloader are small scripts.
import { chmodSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { launchDesktop } from '../../../electron/desktop/launch.ts';
import { STARTED } from '../../../electron/desktop/messages.ts';
import { scratchFolder, writeFiles } from '../../support/tools.ts';

const PLACE_BINARY = "require('fs').writeFileSync(__dirname + '/path.txt', 'binary')";

function installation({ binary = '', installer = PLACE_BINARY, ...limits } = {}) {
  const root = scratchFolder();
  const folder = join(root, 'node_modules/electron');
  writeFiles(folder, [
    { path: 'package.json', text: '{}' },
    { path: 'install.js', text: installer },
    { path: 'dist/binary', text: `#!/bin/sh\n${binary}\n` },
  ]);
  chmodSync(join(folder, 'dist/binary'), 0o755);
  return { root, main: join(folder, 'package.json'), stallSeconds: 60, startSeconds: 60, ...limits };
}

beforeEach(() => {
  vi.stubEnv('DISPLAY', ':stand-in');
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', '');
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test.runIf(process.platform === 'linux')('says that there is no display', async () => {
  vi.stubEnv('DISPLAY', '');
  vi.stubEnv('WAYLAND_DISPLAY', '');
  expect(await launchDesktop(undefined, installation())).toEqual({ reason: 'there is no display' });
});

test('says that there is no package', async () => {
  const elsewhere = { ...installation(), root: scratchFolder() };
  expect(await launchDesktop(undefined, elsewhere)).toEqual({ reason: 'Electron is not installed' });
});

test.each([
  [{ installer: 'process.exit(1)' }, "Electron's binary could not be downloaded"],
  [{ installer: 'setInterval(() => {}, 1000)', stallSeconds: 0.2 }, "Electron's binary could not be downloaded"],
  [{ binary: 'printf "noise\\n[1:FATAL:a.cc] No sandbox\\n" >&2; exit 1' }, 'Electron does not start (No sandbox)'],
  [{ binary: 'sleep 3 & exit 9' }, 'Electron does not start (exit code 9)'],
  [{ binary: 'exec sleep 60', startSeconds: 0.2 }, 'Electron does not start (no answer in 0.2 s)'],
])('gives a reason for %j', async (standIn, reason) => {
  expect(await launchDesktop(undefined, installation(standIn))).toEqual({ reason });
});

test.each([
  [0, ['--no-sandbox']],
  [1000, []],
])('as user %i, downloads, starts on the file, and ends as the application ends', async (user, flags) => {
  vi.spyOn(process, 'getuid').mockReturnValue(user);
  vi.stubEnv('ELECTRON_RUN_AS_NODE', '1');
  const place = installation({
    binary: `printf '%s\\n' "$@" $ELECTRON_RUN_AS_NODE >"$1/args"; echo ${STARTED}; exit 3`,
  });
  expect(await launchDesktop('my design.dp', place)).toEqual({ exitCode: 3 });
  const args = readFileSync(join(place.root, 'args'), 'utf8').trim().split('\n');
  expect(args).toEqual([place.root, ...flags, resolve('my design.dp')]);
});

test('waits for a slow download for as long as it grows', async () => {
  const installer = `
    setInterval(() => require('fs').appendFileSync(require('os').tmpdir() + '/archive', 'x'), 20);
    setTimeout(() => process.exit(${PLACE_BINARY}), 4500);`;
  vi.spyOn(console, 'error').mockImplementation(() => {});
  expect(await launchDesktop(undefined, installation({ installer, stallSeconds: 2 }))).toEqual({ exitCode: 0 });
});
