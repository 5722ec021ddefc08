// main.ts and preload.ts against a stand-in for Electron, with the real host, worker, store and built renderer.
import { EventEmitter } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { menuTemplate } from '../../../electron/desktop/menu.ts';
import { CALL_CHANNEL } from '../../../electron/desktop/messages.ts';
import { PATHS } from '../../../electron/paths.ts';
import { CONTENT_POLICY } from '../../../electron/serve/policy.ts';
import { COMMANDS } from '../../../engine/base/commands.ts';
import { scratchFolder } from '../../support/tools.ts';

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const itemsOf = (menu) => menu.flatMap((item) => [item, ...itemsOf(item.submenu ?? [])]);
const DATAPATH = join(PATHS.resources, 'examples/gcd/subtractor.dp');

async function start({ args = [], data = scratchFolder(), before = () => {} } = {}) {
  vi.resetModules();
  vi.stubEnv('KUMIKO_DATA', data);
  vi.spyOn(console, 'log').mockImplementation(() => {});
  vi.spyOn(process, 'argv', 'get').mockReturnValue(['electron', '--inspect=0', PATHS.root, '--no-sandbox', ...args]);
  const electron = await import('./stand-in.ts');
  vi.doMock('electron', () => electron);
  const { app, seen } = electron;
  before(electron);
  await import('../../../electron/main.ts');
  await import('../../../electron/preload.ts');
  const quit = async () => {
    app.quit();
    await eventually(() => seen.exitCode).toBe(0);
  };
  onTestFinished(quit);
  const loaded = (count) => eventually(() => seen.windows.filter((window) => window.url).length).toBe(count);
  const ready = async (count = 1) => {
    app.becomeReady();
    await loaded(count);
    return seen.windows[0];
  };
  const click = (label) =>
    itemsOf(seen.menu)
      .find((item) => item.label === label)
      .click();
  return { ...electron, data, host: seen.exposed.kumiko, ready, loaded, click, quit };
}

test('opens on the multiplier, runs it for the page, and next time opens the most recent project', async () => {
  const { host, seen, ready, data, quit } = await start();
  const window = await ready();
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(window.title).toMatch(/multiplier.* — Kumiko/i);
  expect(Object.keys(seen.exposed)).toEqual(['kumiko']);
  expect((await host.call('session.get', {})).desktop).toBe(true);
  const kinds = new Set();
  host.subscribe((event) => kinds.add(event.kind));
  const { run } = await host.call('run.start', { job: 'a', automatic: false });
  expect(run.result.files.map((file) => file.path)).toContain('report.json');
  expect(kinds).toContain('progress');
  await expect(host.call('no.method', {})).rejects.toThrow(/^there is no such method$/);
  await host.call('project.saveAs', { path: join(data, 'R&D.kumiko') });
  expect(itemsOf(seen.menu).map((item) => item.label)).toContain(join(data, 'R&&D.kumiko'));
  await quit();
  expect((await (await start({ data })).ready()).title).toBe('R&D — Kumiko');
});

test('keeps the page to its own files, its own address and no permission but to copy', async () => {
  const { seen, fire, ready } = await start();
  const window = await ready();
  expect(seen.schemes).toMatchObject([{ privileges: { standard: true, secure: true, supportFetchAPI: true } }]);
  const fetch = (path) => seen.fetch(new URL(path, window.url).href);
  expect((await fetch('index.html')).headers.get('content-security-policy')).toBe(CONTENT_POLICY);
  for (const name of readdirSync(join(PATHS.renderer, 'assets'))) {
    const { status, headers } = await fetch(`assets/${name}`);
    expect([name, status]).toEqual([name, 200]);
    expect(headers.get('content-type') === 'application/wasm').toBe(name.endsWith('.wasm'));
  }
  for (const path of ['..%2Fworker%2Fworker.js', '%.js', 'absent.js', '//other/index.html']) {
    expect((await fetch(path)).status).toBe(404);
  }

  const strangers = [null, { url: 'kumiko://workbench.test/', parent: null }, { url: window.url, parent: {} }];
  for (const frame of strangers)
    expect(await window.invoke(frame, CALL_CHANNEL, 'session.get', {})).toHaveProperty('refusal');
  expect(fire(window.contents, 'will-frame-navigate', { url: 'file:///dropped.c', isMainFrame: true })).toBe(true);
  expect(fire(window.contents, 'will-frame-navigate', { url: window.url, isMainFrame: true })).toBe(false);
  expect(fire(window.contents, 'will-attach-webview')).toBe(true);
  expect(window.openHandler({ url: window.url })).toEqual({ action: 'deny' });

  for (const [permission, requestingUrl, isAllowed] of [
    ['media', window.url, false],
    ['clipboard-sanitized-write', window.url, true],
    ['clipboard-sanitized-write', 'about:blank', false],
  ]) {
    expect(seen.checkPermission(null, permission, '', { requestingUrl })).toBe(isAllowed);
    expect(await new Promise((answer) => seen.requestPermission(null, permission, answer, { requestingUrl }))).toBe(
      isAllowed,
    );
  }
});

test('a menu item sends its command, until the page stops listening', async () => {
  const { host, ready, click } = await start();
  await ready();
  const events = [];
  const stop = host.subscribe((event) => events.push(event));
  click('Synthesize');
  stop();
  click('Undo');
  expect(events).toEqual([{ kind: 'command', command: 'run.start' }]);
});

test.each([false, true])('the menus hold each command once, and leave its keys to the page (macOS: %s)', (isMac) => {
  const items = itemsOf(menuTemplate([], isMac, {}));
  const commands = items.filter((item) => item.id);
  expect(commands.map((item) => item.id).sort()).toEqual(Object.keys(COMMANDS).sort());
  for (const item of commands)
    expect([item.accelerator, item.registerAccelerator]).toEqual([COMMANDS[item.id].keys, false]);
  const keys = items.flatMap((item) => item.accelerator ?? []);
  expect(new Set(keys).size).toBe(keys.length);
  expect(items.map((item) => item.role)).toEqual(expect.arrayContaining(['cut', 'copy', 'paste']));
});

test('dialogs and downloads start in the folder last chosen', async () => {
  const { host, seen, session, ready, data } = await start();
  await ready();
  seen.answers.push(join(data, 'a.c'));
  expect(await host.call('dialog.choose', { kind: 'import' })).toEqual({ paths: [join(data, 'a.c')] });
  expect(await host.call('dialog.choose', { kind: 'save', name: 'gcd' })).toEqual({ paths: [] });
  const item = { getFilename: () => 'd.svg', setSaveDialogOptions: (options) => seen.dialogs.push(options) };
  session.defaultSession.emit('will-download', {}, Object.assign(new EventEmitter(), item));
  expect(seen.dialogs.map((options) => options.defaultPath)).toEqual([
    process.cwd(),
    join(data, 'gcd.kumiko'),
    join(data, 'd.svg'),
  ]);
});

test('a file goes to the window that has it, else to an empty one, else to a new one', async () => {
  const { app, host, seen, ready, loaded, click, data } = await start({ args: [pathToFileURL(DATAPATH).href] });
  const first = await ready();
  expect((await host.call('session.get', {})).focus).toBe('subtractor.dp');
  const [a, b] = ['a', 'b'].map((name) => join(data, `${name}.kumiko`));
  for (const path of [b, a]) await host.call('project.saveAs', { path });
  const handOver = (...files) => app.emit('second-instance', {}, [], '/', { files });
  click('New Window');
  handOver(b, a);
  await eventually(() => seen.focused).toBe(first);
  expect(seen.windows.map((window) => window.title)).toEqual(['a — Kumiko', 'b — Kumiko']);
  seen.windows[1].destroy();
  click(b);
  await loaded(3);
  expect(seen.windows[2].title).toBe('b — Kumiko');
});

test('a file that macOS announces early takes the place of the example', async () => {
  const { app, host, seen, fire, ready } = await start();
  expect(fire(app, 'open-file', {}, DATAPATH)).toBe(true);
  await ready();
  expect((await host.call('session.get', {})).focus).toBe('subtractor.dp');
  expect(seen.windows).toHaveLength(1);
});

test('a second instance hands its files over and ends', async () => {
  const { seen } = await start({ args: ['a.dp'], before: ({ seen }) => Object.assign(seen, { hasLock: false }) });
  expect(seen).toMatchObject({ handedOver: { files: [join(process.cwd(), 'a.dp')] }, exitCode: 0, windows: [] });
});

test('a damaged project is reported, over an empty window', async () => {
  const path = join(scratchFolder(), 'damaged.kumiko');
  writeFileSync(path, 'not a database');
  const { host, seen, ready } = await start({ args: [path] });
  await ready();
  expect(seen.errors).toEqual([expect.stringMatching(/^Cannot open damaged\.kumiko: .+/)]);
  expect((await host.call('session.get', {})).project).toBeUndefined();
});

test('a crashed page is reloaded, but not for ever; one that objects to closing lets the user decide', async () => {
  const { seen, fire, ready } = await start();
  const window = await ready();
  seen.answers.push(0, 1);
  expect([1, 2].map(() => fire(window.contents, 'will-prevent-unload'))).toEqual([false, true]);
  const crash = () => fire(window.contents, 'render-process-gone', {}, { reason: 'oom' });
  crash();
  await eventually(() => window.reloads).toBe(1);
  crash();
  await eventually(() => window.isGone).toBe(true);
  expect(seen.errors).toEqual([expect.stringContaining('keeps crashing')]);
});
