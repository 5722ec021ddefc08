import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { ProjectStore } from '../../electron/store/index.ts';
import { anchorAt, changeComments, writeCommentsFile } from '../../engine/review/index.ts';
import { example, HOSTILE, message } from '../engine/review/support.ts';
import { canvasOf, partOf, typeField, wireOf } from '../support/draw.ts';
import { testWith } from '../support/tools.ts';
import { startWorkbench } from '../support/workbench.ts';

// The tests are the steps of one sitting, in one browser.
const folder = mkdtempSync(join(tmpdir(), 'kumiko-review-'));
const store = ProjectStore.create(join(folder, 'review.kumiko'));
const original = store.importPaths([join(import.meta.dirname, '../../resources/examples/multiplier')]).project;
let workbench;
let page;
afterAll(async () => {
  await workbench?.stop();
  store.close();
  rmSync(folder, { recursive: true });
});

const soon = (read) => expect.poll(read, { timeout: 20_000 });
const press = (keys) => page.keyboard.press(keys);
const button = (name, within = page) => within.getByRole('button', { name, exact: true });
const open = (name) => page.locator('.dv-tab').getByText(name, { exact: true }).click();
const thread = (place) => page.getByRole('article', { name: `Comment on ${place}` });
const source = () => page.locator('[data-pane="text:mult.vhd"]');
const step = (name, body) =>
  testWith(['chromium'], name, async () => {
    workbench ??= await startWorkbench({ open: store.path, dataFolder: folder });
    page = workbench.page;
    page.setDefaultTimeout(20_000);
    await body();
    expect(await page.locator('img[src="x"]').count()).toBe(0);
    expect(workbench.errors).toEqual([]);
  });

async function send(label, text) {
  await page.locator(`textarea[aria-label="${label}"]:focus`).fill(text);
  await press('Enter');
}

async function comment(text) {
  await press('Control+Alt+m');
  await send('Your comment', text);
}

async function answer(text) {
  await page.getByRole('dialog').getByRole('textbox').fill(text);
  await press('Enter');
}

async function choose(item) {
  await page.getByRole('menuitem', { name: 'Review', exact: true }).click();
  await page.getByRole('menuitem', { name: item }).click();
}

step('a comment is added and answered, follows its part, outlasts it, and is resolved', async () => {
  await page.locator('[data-state="S1"]').first().waitFor();
  await choose('Take a Snapshot…');
  await answer(HOSTILE);
  await partOf(page, 'adder').click();
  await comment(`Why ${HOSTILE}?`);
  await answer(HOSTILE);
  await button('Reply', thread('unit adder')).click();
  await send('Your reply', 'It is "small"');
  await soon(() => thread('unit adder').locator('.review-message :is(bdi, p)').allTextContents()).toEqual([
    HOSTILE,
    `Why ${HOSTILE}?`,
    HOSTILE,
    'It is "small"',
  ]);

  await typeField(page, 'Name', 'alu');
  await thread('unit alu').getByText('Was unit adder').waitFor();
  await button('1 open comment', canvasOf(page)).click();
  await canvasOf(page).press('Delete');
  await thread('unit adder').getByText('No longer there').waitFor();
  expect(await canvasOf(page).locator('.review-marker').count()).toBe(0);
  await press('Control+z');
  await canvasOf(page).press('Escape');
  await button('unit alu in one_shifter.dp').click();
  await soon(() => partOf(page, 'alu').getAttribute('aria-pressed')).toBe('true');

  await button('Edit', thread('unit alu')).last().click();
  await send('Your text', 'It is smaller');
  await button('Resolve', thread('unit alu')).click();
  await button('1 resolved comment', canvasOf(page)).click();
  await thread('unit alu').getByText(`Resolved by ${HOSTILE}`).waitFor();
  expect(store.read().comments).toMatchObject([
    { replies: [{ text: 'It is smaller' }], resolution: { resolved: true } },
  ]);
});

step('lines, states and transitions take comments, and show their markers', async () => {
  await source().getByText('m := m + b;').click();
  await comment('On a line');
  await thread('mult.vhd:27').waitFor();
  await source().locator('.cm-content').press('Control+Home');
  await press('Enter');
  await thread('mult.vhd:28').waitFor();
  const tops = await Promise.all(
    [source().locator('.review-marker'), source().getByText('m := m + b;')].map(
      async (each) => (await each.boundingBox()).y,
    ),
  );
  expect(Math.abs(tops[0] - tops[1])).toBeLessThan(8);

  await soon(() => store.present().result).toBeDefined();
  await page.locator('.results-legend', { hasText: 'one clock cycle' }).waitFor();
  await soon(() => page.locator('[data-run]').getAttribute('data-run')).toBe(`${store.read().runs[0].id}`);
  const schedule = page.locator('section[aria-label="Schedule"]');
  await button('S2', schedule).click();
  await comment('On a state');
  await thread('state S2').waitFor();
  await schedule.locator('[data-state="S1"][data-row="1"]').getByText('!a[0]').click();
  await comment('On a transition');
  await soon(() => schedule.locator('.review-marker').count()).toBe(2);
  await open('State graph');
  await soon(() => page.locator('.graph-drawing .review-marker').count()).toBe(2);
  await button('Delete', thread('transition S1')).click();
  await button('Delete for good').click();
  await soon(() => page.locator('.graph-drawing .review-marker').count()).toBe(1);
});

step("a reviewer's file is imported, and the terminal prints it as text", async () => {
  const anchor = anchorAt({ kind: 'wire', file: 'one_shifter.dp', text: 'mux_3.y -> adder.a' }, original);
  const theirs = changeComments([], {
    kind: 'add',
    message: message('theirs', 'Reviewer', '\x1b[2J<b>bold</b>'),
    anchor,
  });
  writeFileSync(join(folder, 'theirs.json'), writeCommentsFile(theirs, original.files));
  for (const notice of ['1 new comment', 'Nothing new']) {
    await choose('Import Comments…');
    await answer(join(folder, 'theirs.json'));
    await page.getByText(notice).waitFor();
  }
  expect(await button('Edit', thread('wire')).count()).toBe(0);
  await button('wire mux_3.y -> alu.a in one_shifter.dp').click();
  await soon(() => wireOf(page, 'mux_3.y -> alu.a').getAttribute('data-selected')).toBe('true');
  await press('Control+`');
  await page.locator('.xterm-helper-textarea:focus').waitFor({ state: 'attached' });
  await page.keyboard.type('comments --open\n');
  await soon(() => page.locator('.xterm-rows').innerText()).toMatch(/\|\s\?\[2J<b>bold<\/b>/);
});

step('a snapshot is compared with the present, and restored', async () => {
  await open('Summary');
  await button('Accept', page.locator('.summary-proposal')).click();
  await soon(() => store.present().result?.report.states).toBe(3);
  await open('Snapshots');
  const snapshot = page.getByRole('article', { name: `Snapshot ${HOSTILE}`, exact: true });
  await button('Compare with the present', snapshot).click();
  await page.getByRole('row', { name: 'States 4 3 −1 (−25.0%)' }).waitFor();
  await page.getByLabel('File to compare').selectOption('one_shifter.dp');
  await page.locator('.cm-merge-b .cm-changedLine', { hasText: 'unit shr1_unit' }).waitFor();
  await button('unit alu, was unit adder').click();
  const [before, after] = [HOSTILE, 'The present'].map((name) => page.getByRole('region', { name, exact: true }));
  const changeOf = (side, name) => side.locator(`[data-part="${name}"]`).getAttribute('data-change');
  expect([
    await changeOf(before, 'adder'),
    await changeOf(after, 'alu'),
    await changeOf(after, 'shr1_unit'),
    await changeOf(after, 'b'),
  ]).toEqual(['changed', 'changed', 'added', null]);
  expect(await after.locator('.review-sign[data-verdict="added"] text').first().textContent()).toBe('+');
  await button('State graph', page.locator('.compare-aspects')).click();
  await before.locator('.graph-state[data-change="removed"]').waitFor();
  await after.locator('.graph-edge[data-change="changed"]').first().waitFor({ state: 'attached' });

  await button('Restore', snapshot).click();
  await button('Restore', page.getByRole('dialog')).click();
  await page.getByRole('article', { name: 'Snapshot Before restoring' }).waitFor();
  expect(store.read().files.find(({ name }) => name === 'one_shifter.dp').text).toBe(
    example('multiplier/one_shifter.dp'),
  );
  await soon(() => page.locator('.review-legend').innerText()).toMatch(/0 added.*0 removed.*0 changed/s);
});

step("a state machine's comments follow a renaming, and its comparison is drawn", async () => {
  const text = example('traffic/crossing.fsm');
  store.edit([{ kind: 'text', name: 'crossing.fsm', text }]);
  store.addSnapshot('with a machine');
  await page.locator('[data-pane="view:files"]').getByText('crossing.fsm').click();
  const editor = page.locator('[data-pane="drawing:crossing.fsm"]');
  await editor.locator('[data-state="slowing"]').first().click();
  await comment('On a drawn state');
  await thread('state slowing in crossing.fsm').waitFor();
  store.edit([{ kind: 'text', name: 'crossing.fsm', text: text.replaceAll('slowing', 'amber'), base: text }]);
  await thread('state amber in crossing.fsm').getByText('Was state slowing').waitFor();
  await button('1 open comment', editor).first().waitFor();
  await open('Snapshots');
  await button('Compare with the present', page.getByRole('article', { name: 'Snapshot with a machine' })).click();
  await button('Changes', page.locator('.compare-aspects')).click();
  await button('state amber, was state slowing').click();
  await soon(() => page.locator('.compare-sides [data-change="changed"]').count()).toBe(2);
});
