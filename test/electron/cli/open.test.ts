// `kumiko open`, as a user runs it.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../support/tools.ts';
import { startServer } from '../../support/workbench.ts';

const NO_DISPLAY = { DISPLAY: '', WAYLAND_DISPLAY: '' };

async function start(args, folder) {
  const server = await startServer(args, folder, NO_DISPLAY);
  onTestFinished(() => server.kill('SIGKILL'));
  return server;
}

test.runIf(process.platform === 'linux')('with no display it says so in a line, and serves', async () => {
  const server = await start([], scratchFolder());
  expect(server.printed()).toMatch(/^kumiko: there is no display, so the workbench is served/m);
});

test('the first use makes the example, and the next reopens it even if it is damaged', async () => {
  const folder = scratchFolder();
  for (const _ of [1, 2]) expect(await (await start(['open', '--serve'], folder)).kill('SIGINT')).toBe(0);
  expect(readdirSync(join(folder, 'projects'))).toEqual(['multiplier.kumiko']);
  writeFileSync(join(folder, 'projects', 'multiplier.kumiko'), 'damaged');
  expect((await start(['--serve'], folder)).printed()).toMatch(/multiplier\.kumiko:1:1: warning: .*left untouched/);
});

test('a bad file or a taken port is exit 1, and a bad call is exit 2', async () => {
  const folder = scratchFolder();
  for (const flags of [[], ['--serve']])
    await expect(start(['open', 'gone.dp', ...flags], folder)).rejects.toThrow(
      /with 1:\n\S*gone\.dp:1:1: error: cannot read/,
    );
  await expect(start(['open', '--port', '70000'], folder)).rejects.toThrow(/with 2:.*from 1 to 65535/s);
  const { port } = new URL((await start(['open', '--serve'], folder)).url);
  await expect(start(['open', '--serve', '--port', port], folder)).rejects.toThrow(/with 1:\n.*port \d+ is in use/);
});
