import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { ProjectStore } from '../../electron/store/index.ts';
import { testWith } from '../support/tools.ts';
import { startWorkbench } from '../support/workbench.ts';

// The tests are the steps of one sitting, in one browser.
let workbench;
let page;
afterAll(() => workbench?.stop());

const soon = (read) => expect.poll(read, { timeout: 30_000 });
const button = (name) => page.getByRole('button', { name, exact: true });
const tab = (name) => page.getByRole('tab', { name, exact: true });
const pane = (title) => page.getByRole('region', { name: `${title} pane`, exact: true });
const status = () => page.locator('.shell-status').textContent();
const theme = () => page.locator('html').getAttribute('data-theme');
const focusedPane = () => page.evaluate(() => document.activeElement.closest('[data-pane]')?.dataset.pane);
const press = (keys) => page.keyboard.press(keys);
const step = (name, body) =>
  testWith(['chromium'], name, async () => {
    workbench ??= await startWorkbench();
    page = workbench.page;
    await body();
    expect(workbench.errors).toEqual([]);
  });

async function menu(name, item) {
  await page.getByRole('menubar').getByRole('menuitem', { name, exact: true }).click();
  await page.getByRole('menu').getByRole('menuitem', { name: item }).click();
}

async function palette(text) {
  await press('Control+k');
  await page.getByRole('dialog').getByRole('combobox').fill(text);
  await press('Enter');
}

async function choose(path) {
  await page.getByRole('dialog').getByLabel('Path', { exact: true }).fill(path);
  await press('Enter');
}

step('an empty project leads to a first result', async () => {
  await soon(status).toContain('mult on one_shifter');
  await menu('File', 'Close Project');
  await button('New project').click();
  await button('Write it in VHDL').click();
  await button('Create').click();
  await soon(focusedPane).toBe('text:sum.vhd');
  await soon(status).toContain('for a clock of 20 ns');
  await button('New file').click();
  await page.keyboard.type('adder');
  await press('Enter');
  await soon(status).toContain('sum on adder');
  const [drawing, source] = [await pane('adder.dp').boundingBox(), await pane('sum.vhd').boundingBox()];
  expect(drawing.x + drawing.width).toBeLessThanOrEqual(source.x + 1);
  expect(drawing.width).toBeGreaterThan(source.width);
});

step('an error is a link to its place, and undo works from the editor and the terminal', async () => {
  await palette('adder.dp as text');
  await soon(focusedPane).toBe('text:adder.dp');
  await press('Control+End');
  await page.keyboard.insertText('nonsense');
  await soon(status).toContain('1 error');
  await tab('sum.vhd').click();
  await button('See why the last run failed').click();
  await pane('Problems')
    .getByRole('button', { name: /adder\.dp:\d+:1/ })
    .click();
  await soon(focusedPane).toBe('text:adder.dp');
  await press('Control+z');
  await soon(status).toContain('sum on adder');
  await press('Control+`');
  await soon(focusedPane).toBe('view:terminal');
  await press('Control+y');
  await soon(status).toContain('1 error');
  await press('Control+z');
  await soon(status).toContain('sum on adder');
});

step('tabs follow files that are renamed and deleted from the keyboard', async () => {
  await palette('Files');
  await soon(focusedPane).toBe('view:files');
  await press('End');
  await press('F2');
  await page.getByRole('dialog').getByLabel('Name').fill('ADDER.dp');
  await soon(() => page.getByRole('dialog').getByRole('alert').textContent()).toContain('already');
  await page.getByRole('dialog').getByLabel('Name').fill('total.vhd');
  await press('Enter');
  await tab('total.vhd').waitFor();
  expect(await tab('sum.vhd').count()).toBe(0);
  await soon(() => page.evaluate(() => document.activeElement.value)).toBe('total.vhd');
  await press('Delete');
  await tab('total.vhd').waitFor({ state: 'detached' });
  await button('Undo Delete total.vhd').click();
  await tab('total.vhd').waitFor();
  // No run is under way, and the last one is of the project as it stands.
  await soon(status).toMatch(/^sum on adder.*hardwired\s*Saved$/);
});

step('settings come from the schema, and a field keeps its own undo', async () => {
  await press('Control+,');
  await pane('Settings').getByLabel('Run after each edit').uncheck();
  await pane('Settings').getByLabel('Controller', { exact: true }).selectOption('microcode');
  await button('Run again').waitFor();
  const top = pane('Settings').getByLabel(/^Top/);
  await top.pressSequentially('x');
  await press('Control+z');
  expect(await top.inputValue()).toBe('');
  await top.fill('absent');
  await press('Control+Enter');
  await soon(status).toContain('absent');
  await top.fill('');
  await press('Control+Enter');
  await soon(status).toContain('microcode');
});

step('the chooser saves, exports and imports, and asks before it replaces', async () => {
  const { dataFolder } = workbench;
  await menu('File', 'Export as Plain Files');
  await choose('plain');
  await page.getByText(/^Wrote \d+ files/).waitFor();
  expect(readFileSync(join(dataFolder, 'plain/total.vhd'), 'utf8')).toContain('entity sum');
  await menu('File', 'Export the Result');
  await choose('out');
  await soon(() => existsSync(join(dataFolder, 'out/report.json'))).toBe(true);

  await press('Control+Shift+s');
  await choose('projects/multiplier');
  await page.getByRole('dialog', { name: 'Replace multiplier.kumiko?' }).waitFor();
  await press('Escape');
  await press('Control+Shift+s');
  await choose('kept');
  await soon(() => page.title()).toBe('kept – Kumiko');
  await tab('adder.dp (text)').waitFor();

  await press('Control+Alt+n');
  await button('Import files…').click();
  await page.getByRole('dialog').getByRole('button', { name: 'plain' }).click();
  for (const name of ['adder.dp', 'total.vhd']) await button(name).click();
  await button('Import 2 files').click();
  await soon(status).toContain('sum on adder');
});

step('panes close, come back and are remembered, and so is the theme', async () => {
  for (const title of ['adder.dp', 'total.vhd', 'Summary']) {
    await tab(title).hover();
    await button(`Close ${title}`).click();
  }
  await page.getByText('No file is open').waitFor();
  await page.emulateMedia({ colorScheme: 'dark' });
  await soon(theme).toBe('dark');
  await button('Light or Dark Theme').click();
  await page.reload();
  await tab('adder.dp').waitFor();
  expect([await tab('Summary').count(), await theme()]).toEqual([0, 'light']);
  await menu('View', 'Summary');
  await soon(focusedPane).toBe('view:summary');
  await press('F6');
  await soon(focusedPane).toBe('view:simulation');
  await tab('Terminal').dragTo(pane('Files'));
  await soon(async () => (await pane('Terminal').boundingBox()).x).toBeLessThan(10);
  await palette('Reset the Panes');
  await tab('Terminal').click();
  await soon(async () => (await pane('Terminal').boundingBox())?.x).toBeGreaterThan(800);
  await workbench.restart();
  await tab('Files').waitFor();
  expect(await theme()).toBe('light');
});

step('a view that fails leaves the window working', async () => {
  const store = ProjectStore.open(join(workbench.dataFolder, 'kept.kumiko'));
  const { id: _, ...run } = store.getRun(store.read().runs[0].id);
  store.addRun({ ...run, result: { ...run.result, files: [{ path: 'transfers.json', text: '{' }] } });
  store.close();
  await palette('kept');
  await pane('Schedule').getByText('This view has stopped').waitFor();
  await button('Synthesize').click();
  await pane('Schedule').getByText('S0').first().waitFor();
  expect(workbench.errors.splice(0).join()).toContain('JSON');
});

step('commands come from the host, edits wait for a lost host, and a start without one says so', async () => {
  let socket;
  let isReachable = true;
  await page.routeWebSocket(/\/host/, (route) => {
    socket = route;
    if (isReachable) route.connectToServer();
    else route.close();
  });
  await page.reload();
  await soon(status).toContain('Saved');
  // A command that comes before the panes are laid out has none to go to.
  await pane('Schedule').getByText('S0').first().waitFor();
  socket.send(JSON.stringify({ kind: 'event', event: { kind: 'command', command: 'view.settings' } }));
  await soon(focusedPane).toBe('view:settings');

  isReachable = false;
  await socket.close();
  await soon(status).toContain('Not connected');
  await pane('Settings').getByLabel('Controller', { exact: true }).selectOption('hardwired');
  await soon(status).toContain('Not connected: 1 edit waiting');
  const mayLeave = () => page.evaluate(() => dispatchEvent(new Event('beforeunload', { cancelable: true })));
  expect(await mayLeave()).toBe(false);
  isReachable = true;
  await soon(status).toContain('Saved');
  expect(await mayLeave()).toBe(true);

  isReachable = false;
  await page.reload();
  await page.getByText('Kumiko cannot reach its host').waitFor();
  isReachable = true;
  await button('Try again').click();
  await soon(status).toContain('Saved');
});
