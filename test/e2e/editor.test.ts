import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { ProjectStore } from '../../electron/store/index.ts';
import {
  addPart,
  canvasOf,
  deselect,
  editorOf,
  inspectorOf,
  partOf,
  typeField,
  wire,
  wireOf,
} from '../support/draw.ts';
import { testWith } from '../support/tools.ts';
import { startWorkbench } from '../support/workbench.ts';

// The tests are the steps of one sitting, in one browser.
const folder = mkdtempSync(join(tmpdir(), 'kumiko-editor-'));
const store = ProjectStore.create(join(folder, 'drawing.kumiko'));
store.edit([
  { kind: 'text', name: 'sum.dp', text: '' },
  { kind: 'settings', settings: { datapath: 'sum.dp', autoRun: true } },
]);
let workbench;
let page;
afterAll(async () => {
  await workbench?.stop();
  store.close();
  rmSync(folder, { recursive: true });
});

const soon = (read) => expect.poll(read, { timeout: 15_000 });
const file = () => store.read().files.find(({ name }) => name === 'sum.dp');
const text = () => file().text;
const press = (keys) => page.keyboard.press(keys);
const button = (name) => editorOf(page).getByRole('button', { name, exact: true });
const step = (name, body) =>
  testWith(['chromium'], name, async () => {
    workbench ??= await startWorkbench({ open: store.path, dataFolder: folder });
    page = workbench.page;
    page.setDefaultTimeout(15_000);
    await body();
    expect(workbench.errors).toEqual([]);
  });

step('parts and wires are drawn into an empty file, and nothing is guessed', async () => {
  await editorOf(page).getByText('Draw a datapath').waitFor();
  await addPart(page, 'in', { name: 'a', width: 8 }, { x: 70, y: 90 });
  await addPart(page, 'reg', { name: 'x', clear: true }, { x: 300, y: 90 });
  await addPart(page, 'unit', { name: 'alu', operations: ['sub', 'eq'] }, { x: 300, y: 250 });
  await addPart(page, 'out', { name: 'ret', width: 4 });
  await soon(text).toBe('datapath sum\n\nin a 8\nout ret 4\nreg x 8 clear\nunit alu 8 sub eq\n');
  expect(await partOf(page, 'x').getAttribute('data-fault')).toBe('warning');
  expect(await partOf(page, 'ret').getAttribute('data-fault')).toBe('error');

  await wire(page, 'a', 'x.d');
  await wire(page, 'x.q', 'alu.a');
  await wire(page, 'x.q', 'ret', 'Take the high 4 bits');
  await wire(page, 'alu.y', 'x.d', 'Insert a multiplexer');
  await partOf(page, 'x_mux').waitFor();
  await partOf(page, 'alu').click();
  await typeField(page, 'Source of alu.b', '{a[3:0], nothing}');
  await inspectorOf(page).getByText("there is no part 'nothing'").waitFor();
  await typeField(page, 'Source of alu.b', "{a[3:0], 4'hf}");
  await soon(text).toContain(
    "x_mux.y -> x.d\nx.q -> alu.a\nx.q[7:4] -> ret\na -> x_mux.i0\nalu.y -> x_mux.i1\n{a[3:0], 4'hf} -> alu.b\n",
  );
  await soon(() => canvasOf(page).locator('[data-fault=error]').count()).toBe(0);
});

step('renaming, labels, the clipboard and deleting are each one undo', async () => {
  await soon(() => Object.keys(file().layout.parts)).toContain('x_mux');
  const before = file();
  await deselect(page);
  await partOf(page, 'x').click();
  await inspectorOf(page).getByRole('button', { name: 'alu.a' }).click();
  await inspectorOf(page).getByLabel('Show as labels').check();
  await press('Control+f');
  await page.keyboard.type('x');
  await press('Enter');
  await press('F2');
  await page.keyboard.type('total');
  await partOf(page, 'alu').click({ modifiers: ['Shift'] });
  await soon(text).toBe(before.text.replace(/\bx\b/g, 'total'));
  expect(file().layout.labelled).toEqual(['total.q']);
  expect(file().layout.parts.total).toEqual(before.layout.parts.x);

  await inspectorOf(page).getByText('2 parts').waitFor();
  await press('Control+c');
  await press('Control+v');
  await wireOf(page, 'total2.q -> alu2.a').waitFor({ state: 'attached' });
  await soon(() => file().layout.parts.alu2?.y - file().layout.parts.total2?.y).toBe(160);
  await button('Fit').click();
  await partOf(page, 'alu2').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Duplicate' }).click();
  await partOf(page, 'alu3').waitFor();
  await press('Control+a');
  await press('Delete');
  await soon(text).toBe('datapath sum\n\n\n');
  for (let i = 0; i < 5; i++) await press('Control+z');
  await soon(() => ({ ...file(), revision: 0 })).toEqual({ ...before, revision: 0 });
});

step('a run dims what it prunes, and one click accepts its suggestion', async () => {
  const example = (name) => readFileSync(`resources/examples/multiplier/${name}`, 'utf8');
  store.edit([
    { kind: 'text', name: 'mult.vhd', text: example('mult.vhd') },
    { kind: 'text', name: 'sum.dp', text: `${example('one_shifter.dp')}reg oops\n`, base: text() },
    { kind: 'layout', name: 'sum.dp', layout: { parts: {}, pinned: [], labelled: [] } },
    { kind: 'settings', settings: { sources: ['mult.vhd'] } },
  ]);
  await editorOf(page).getByRole('list', { name: 'Faults in the text' }).getByText('expected the width').waitFor();
  store.edit([{ kind: 'text', name: 'sum.dp', text: example('one_shifter.dp'), base: text() }]);
  await editorOf(page).getByRole('list').waitFor({ state: 'detached' });
  await press('Control+Enter');
  const chip = editorOf(page).getByRole('button', { name: /saves .* cycles/ });
  await chip.waitFor();
  await button('Fit').click();
  await soon(() => wireOf(page, 'a.q -> mux_3.i2').getAttribute('data-dimmed')).toBe('true');
  await partOf(page, 'count').click();
  await inspectorOf(page).getByText('Holds').waitFor();

  const ghosts = canvasOf(page).locator('[data-ghost]');
  await soon(() => ghosts.count()).toBeGreaterThan(0);
  const proposed = await canvasOf(page).locator('[data-wire][data-ghost]').first().getAttribute('data-wire');
  const [download] = await Promise.all([page.waitForEvent('download'), button('Export SVG').click()]);
  expect(download.suggestedFilename()).toBe('sum.svg');
  expect(readFileSync(await download.path(), 'utf8')).toContain('>mux_7<');
  await button('Show suggestions').click();
  await soon(() => ghosts.count()).toBe(0);
  await button('Show suggestions').click();
  await chip.click();
  await soon(text).not.toBe(example('one_shifter.dp'));
  expect(text()).toMatch(/^# One adder and one shifter/);
  await soon(() => wireOf(page, proposed).getAttribute('data-ghost')).toBeNull();
  await button('Text').click();
  await page.getByRole('tab', { name: 'sum.dp (text)' }).waitFor();
});
