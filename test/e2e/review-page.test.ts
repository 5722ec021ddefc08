import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect } from 'vitest';
import { ProjectStore } from '../../electron/store/index.ts';
import { partOf } from '../support/draw.ts';
import { testWith } from '../support/tools.ts';
import { startWorkbench } from '../support/workbench.ts';

// The tests are the steps of one review, in one browser.
const ROOT = join(import.meta.dirname, '../..');
const MARKUP = `<img src=x onerror="alert(1)"> </script><!-- 'a' & \u2028 b`;
const REVIEWER = '<b>"Ann"</b>';
const folder = mkdtempSync(join(tmpdir(), 'kumiko-page-'));
const store = ProjectStore.create(join(folder, 'mult.kumiko'));
store.importPaths([join(ROOT, 'resources/examples/multiplier')]);
const [exported, saved] = ['review.html', 'comments.json'].map((name) => join(folder, name));
const troubles = [];
let workbench;
let page;
afterAll(async () => {
  await workbench?.stop();
  store.close();
  rmSync(folder, { recursive: true });
});

const soon = (read) => expect.poll(read, { timeout: 20_000 });
const root = () => page.locator('#root');
const button = (name, within = root()) => within.getByRole('button', { name });
const thread = (place, on = page) => on.getByRole('article', { name: `Comment on ${place}` });
const litLines = () => page.locator('.source-lit').allTextContents();
const kumiko = (...args) =>
  expect(spawnSync(process.execPath, [join(ROOT, 'bin/kumiko.js'), ...args], { cwd: folder }).status).toBe(0);
const step = (name, body) =>
  testWith(['chromium'], name, async () => {
    workbench ??= await startWorkbench({ open: store.path, dataFolder: folder });
    await body();
    expect([...troubles, ...workbench.errors]).toEqual([]);
  });

async function openFromDisk(path, options = {}) {
  await page?.close();
  const browser = workbench.page.context().browser();
  page = await browser.newPage({ viewport: { width: 1500, height: 900 }, offline: true, ...options });
  const url = pathToFileURL(path).href;
  page.on(
    'request',
    (request) => request.url() === url || /^blob:/.test(request.url()) || troubles.push(request.url()),
  );
  page.on('pageerror', (failure) => troubles.push(failure.message));
  page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
  await page.goto(url);
}

async function choose(item) {
  await workbench.page.getByRole('menuitem', { name: 'Review', exact: true }).click();
  await workbench.page.getByRole('menuitem', { name: item }).click();
}

async function type(field, text) {
  await field.fill(text);
  await field.press('Enter');
}

async function saveFrom(source, trigger, path) {
  const [download] = await Promise.all([source.waitForEvent('download'), trigger.click()]);
  await download.saveAs(path);
}

const wouldWarn = () => page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

step('the workbench exports a page whose views are linked, and cannot be edited', async () => {
  await workbench.page.locator('[data-state="S1"]').first().waitFor();
  store.addSnapshot(MARKUP);
  const message = { id: 'first', author: 'Bo', time: '2026-01-01T10:00:00Z', text: MARKUP };
  const anchor = { target: { kind: 'line', file: 'mult.vhd', line: 27 }, about: 'm := m + b;' };
  store.changeComment({ kind: 'add', message, anchor });
  await workbench.page.locator('.review-gutter .review-marker').waitFor();
  await choose('Export a Review…');
  const dialog = workbench.page.getByRole('dialog');
  await dialog.getByLabel('Compare with').selectOption({ index: 1 });
  await saveFrom(workbench.page, button('Export', dialog), exported);
  expect(statSync(exported).size).toBeLessThan(3_000_000);

  await openFromDisk(exported);
  await root().getByText('Check passed:', { exact: true }).waitFor();
  await root().locator('[data-part="adder"]').click();
  await soon(litLines).toEqual([expect.stringContaining('m := m + b;'), expect.stringContaining('count + 1')]);
  await root().locator('.cm-line', { hasText: "m := '0' &" }).click();
  await root().locator('[data-part="shifter"][data-lit]').waitFor();
  await page.keyboard.type('typed');
  await root().getByRole('tab', { name: 'State graph' }).click();
  await root().locator('.graph-state[data-state="S3"][data-lit]').waitFor();
  await root().locator('.graph-state[data-state="S0"]').click();
  await root().locator('[data-part="a_port"][data-lit]').waitFor();
  expect(await root().getByText('typed').count()).toBe(0);
  expect(await button('Accept').count()).toBe(0);

  await root().getByRole('tab', { name: 'Changes since <img' }).click();
  await root().getByText('No part, wire, state or transition differs.').waitFor();
  await root().getByRole('tab', { name: 'one_shifter.dp' }).click();
});

step('a reviewer comments, replies, resolves and prints, and is warned until it is saved', async () => {
  expect(await wouldWarn()).toBe(false);
  await root().locator('[data-part="mux_7"]').click();
  await button('Add a comment').click();
  await page.getByLabel('Your comment').fill(MARKUP);
  expect(await wouldWarn()).toBe(true);
  await page.keyboard.press('Enter');
  await type(page.getByRole('dialog').getByRole('textbox'), REVIEWER);
  await soon(() => thread('mux mux_7').locator('.review-message :is(bdi, p)').allTextContents()).toEqual([
    REVIEWER,
    MARKUP,
  ]);
  await root().locator('.graph-state[data-state="S1"]').click();
  await page.keyboard.press('Control+Alt+m');
  await type(page.getByLabel('Your comment'), 'Slow');
  await button('Reply', thread('mult.vhd:27')).click();
  await type(page.getByLabel('Your reply'), 'Yes');
  await button('Resolve', thread('mult.vhd:27')).click();
  await button('3 unsaved').waitFor();
  expect(await wouldWarn()).toBe(true);

  await page.emulateMedia({ media: 'print' });
  expect(await page.locator('body').innerText()).toMatch(
    /Yes.*Resolved by <b>.*mux_7.*<img src=x.*Slow.*end architecture/s,
  );
  expect(await root().isVisible()).toBe(false);
  await page.emulateMedia({ media: 'screen' });
  expect(await page.locator('img, b:text("Ann")').count()).toBe(0);

  await saveFrom(page, button('Save comments'), saved);
  expect(await wouldWarn()).toBe(false);
  await page.reload();
  await page.locator('input[type="file"]').setInputFiles(saved);
  await thread('mux mux_7').waitFor();
  expect(await wouldWarn()).toBe(false);
});

step('the designer imports the file twice, and has each comment once, in its place', async () => {
  const { page: bench } = workbench;
  for (const outcome of ['2 new comments, 1 new reply, 1 resolved.', 'Nothing new']) {
    await choose('Import Comments…');
    await type(bench.getByRole('dialog').getByLabel('Path'), saved);
    await bench.getByText(outcome).waitFor();
  }
  expect(store.read().comments).toMatchObject([
    { id: 'first', replies: [{ text: 'Yes' }], resolution: { resolved: true } },
    { author: REVIEWER, text: MARKUP, anchor: { target: { kind: 'part', file: 'one_shifter.dp', name: 'mux_7' } } },
    { text: 'Slow' },
  ]);
  expect(await thread('state S1 in the result', bench).getAttribute('data-status')).toBe('here');
  await button('mux mux_7 in one_shifter.dp', thread('mux mux_7', bench)).click();
  await soon(() => partOf(bench, 'mux_7').getAttribute('aria-pressed')).toBe('true');
});

step('with scripts off, the page is there to read', async () => {
  await openFromDisk(exported, { javaScriptEnabled: false });
  expect(await page.locator('[data-part="mux_7"]').isVisible()).toBe(true);
  expect(await page.locator('blockquote p').textContent()).toBe(MARKUP);
});

step('a generated datapath is laid out in the page, and a state machine takes a comment', async () => {
  kumiko('synth', join(ROOT, 'resources/examples/multiplier/mult.vhd'), '-o', 'full');
  kumiko('review', 'full');
  await openFromDisk(exported);
  await root().locator('tr[data-state^="S1"] th button').first().click();
  await root().locator('[data-part="a_port"][data-lit]').waitFor();

  kumiko('fsm', join(ROOT, 'resources/examples/traffic/crossing.fsm'), '-o', 'machine');
  kumiko('review', 'machine');
  await openFromDisk(exported);
  const state = root().locator('.fsm-state').first();
  const name = await state.getAttribute('data-state');
  await state.click();
  await soon(litLines).toEqual([expect.stringContaining(name)]);
  await button('Add a comment').click();
  await page.getByRole('article', { name: 'New comment' }).getByText(`state ${name} in`).waitFor();
});
