import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { ProjectStore } from '../../electron/store/index.ts';
import { readMachine } from '../../engine/fsm/index.ts';
import { drag } from '../support/draw.ts';
import { runIcarus, testWith } from '../support/tools.ts';
import { startWorkbench } from '../support/workbench.ts';

// The tests are the steps of one sitting, in one browser.
const folder = mkdtempSync(join(tmpdir(), 'kumiko-states-'));
const store = ProjectStore.create(join(folder, 'states.kumiko'));
let workbench;
let page;
afterAll(async () => {
  await workbench?.stop();
  store.close();
  rmSync(folder, { recursive: true });
});

const soon = (read) => expect.poll(read, { timeout: 15_000 });
const file = (name = 'pair.fsm') => store.read().files.find((each) => each.name === name);
const text = () => file()?.text;
const editor = () => page.locator('.fsm-editor:visible');
const button = (name, within = editor()) => within.getByRole('button', { name, exact: true });
const field = (name) => editor().getByLabel(name, { exact: true });
const graph = () => editor().locator('.fsm-graph');
const table = () => editor().locator('.fsm-table');
const state = (name) => graph().locator(`.fsm-state[data-state=${JSON.stringify(name)}] .fsm-body`);
const cell = (row, column) => table().locator(`tr[${row}] td[data-column="${column}"]`);
const stepper = () => page.getByRole('region', { name: /^Stepper of/ });
const present = () => stepper().getByRole('status', { name: 'This cycle' }).textContent();
const litStates = () => graph().locator('.fsm-state[data-lit] .fsm-name').allTextContents();

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Into the field that the editor has given the keyboard to. */
async function type(label, words, end = 'Enter') {
  await soon(() => page.evaluate(() => document.activeElement.ariaLabel)).toBe(label);
  await page.keyboard.type(words);
  await press(end);
}

async function pointsOf(name) {
  const { x, y, width, height } = await state(name).boundingBox();
  return { middle: { x: x + width / 2, y: y + height / 2 }, rim: { x: x + width / 2, y: y + height + 4 } };
}

async function saved(item) {
  await button('Export').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: item }).click(),
  ]);
  return readFileSync(await download.path(), 'utf8');
}

async function choose(path) {
  await page.getByRole('dialog').getByLabel('Path', { exact: true }).fill(path);
  await press('Enter');
}

async function bringIn(name, contents) {
  writeFileSync(join(folder, name), contents);
  await button('Import', page).click();
  await choose(join(folder, name));
  await page.getByRole('list', { name: 'Files' }).getByTitle(name, { exact: true }).click();
  await page.getByRole('region', { name: `Editor of ${name}` }).waitFor();
}

const step = (name, body, tools = []) =>
  testWith(['chromium', ...tools], name, async () => {
    workbench ??= await startWorkbench({ open: store.path, dataFolder: folder });
    page = workbench.page;
    page.setDefaultTimeout(15_000);
    await body();
    expect(workbench.errors).toEqual([]);
  });

step('a machine is drawn with the mouse and the keyboard', async () => {
  await button('New state machine', page).click();
  await page.getByRole('dialog').getByLabel('Name').fill('pair');
  await page.getByLabel('Start empty').check();
  await button('Create', page).click();
  await button('Add an input').click();
  await type('Input 1', 'a');
  await button('Add an output').click();
  await type('Output 1', 'seen');
  await button('Add an output').click();
  await type('Output 2', 'rise');

  const idle = await pointsOf('idle');
  await page.mouse.dblclick(idle.middle.x + 200, idle.middle.y - 90);
  await type('Name', 'one');
  await drag(page, idle.rim, (await pointsOf('one')).middle);
  await type('When', 'b');
  await editor().getByRole('status').getByText(/'b'/).waitFor();
  await field('When').fill('a');
  await press('Tab', 'Tab');
  await type('rise', '1');
  // A drag that ends where it began is a loop, and one that ends nowhere makes a state.
  await drag(page, idle.rim, idle.middle);
  await type('When', 'else');
  await drag(page, (await pointsOf('one')).rim, { x: idle.middle.x + 260, y: idle.middle.y + 120 });
  await type('When', '1');

  await press('ArrowDown', 'F2');
  await type('Name', 'two');
  await field('seen').fill('1');
  await press('Enter', 't');
  await type('To', 'idle', 'Tab');
  await type('When', '!a');
  await press('t');
  await type('To', 'two');

  await soon(text).toContain('input a 1\noutput seen 1\noutput rise 1\n');
  await soon(text).toContain('state two / seen=1\n');
  await soon(text).toContain(
    'idle -> one when a / rise=1\nidle -> idle when else\none -> two when 1\ntwo -> idle when !a\ntwo -> two\n',
  );
  expect(store.read().settings).toMatchObject({ flow: 'fsm', sources: ['pair.fsm'] });
});

step('a finding shows in each view, leads to its example, and is mended in the table', async () => {
  await graph().locator('.fsm-state[data-state=two][data-severity=error]').waitFor();
  await button('Both').click();
  await soon(() => table().locator('tr[data-transition][data-severity=error]').count()).toBe(2);
  await page.getByRole('tab', { name: /Problems/ }).click();
  const problems = page.getByRole('list', { name: 'Problems' }).getByRole('listitem');
  await soon(() => problems.count()).toBe(2);
  await button('Step to this example', problems.filter({ hasText: 'both hold for a=0' })).click();
  await soon(litStates).toEqual(['two']);
  await stepper().getByText('Transitions that disagree both hold in cycle 2').waitFor();

  await cell('data-transition="4"', 'condition').dblclick();
  await type('When', 'a');
  await cell('data-state="one"', 'state').click();
  await editor().getByRole('button', { name: "no transition from state 'one' holds for a=0" }).waitFor();
  await press('t');
  await type('To', 'idle', 'Tab');
  await type('When', '0');
  await editor().getByRole('img', { name: 'The checks find nothing' }).waitFor();
  await press('ArrowRight', 'ArrowRight', 'ArrowRight', '1', 'Enter');
  await soon(text).toContain('one -> idle when 0 / seen=1\n');
  await press('Delete');
  await soon(text).toContain('one -> idle when 0\n');
});

step('stepping lights the state and the transition, back and forth', async () => {
  await button('Reset', stepper()).click();
  await soon(present).toBe('idle→ idle when elseseen=0 rise=0');
  await button('a', stepper()).click();
  await soon(present).toBe('idle→ one when aseen=0 rise=1');
  await press('F10', 'F10');
  await soon(present).toBe('two→ two when aseen=1 rise=0');
  expect(await graph().locator('.fsm-edge[data-lit] title').allTextContents()).toEqual(['a']);
  expect(await table().locator('tr[data-lit]').count()).toBe(2);
  expect(await stepper().locator('.simulation-lane').allTextContents()).toEqual([
    'clk',
    'statetwo',
    'a1',
    'seen1',
    'rise0',
  ]);
  await press('F9');
  await soon(litStates).toEqual(['one']);
  await button('a', stepper()).click();
  await press('F10');
  await soon(litStates).toEqual(['idle']);
  await button('Stop stepping', stepper()).click();
  await soon(litStates).toEqual([]);
});

step('a dragged state stays pinned through a renaming and a fresh layout, and each is one undo', async () => {
  await button('Graph').click();
  const before = file().layout;
  await state('one').hover();
  const { middle } = await pointsOf('one');
  await drag(page, middle, { x: middle.x - 70, y: middle.y + 30 });
  await soon(() => file().layout.pinned).toEqual(['one']);
  const place = file().layout.parts.one;
  expect(place).not.toEqual(before.parts.one);
  await press('Enter');
  await type('Name', 'first');
  const { one: _, ...others } = before.parts;
  await soon(() => file().layout).toEqual({ parts: { ...others, first: place }, pinned: ['first'], labelled: [] });
  await press('l');
  await soon(() => file().layout.parts.two).not.toEqual(before.parts.two);
  expect(file().layout.parts.first).toEqual(place);
  await press('p');
  await soon(() => file().layout.pinned).toEqual([]);
  await press('Delete');
  await soon(text).not.toContain('first');
  await press(...Array(5).fill('Control+z'));
  await soon(() => file().layout).toEqual(before);
  expect(text()).toContain('idle -> one when a');
});

step('the text shares the selection, and is checked as it is typed', async () => {
  await state('two').click();
  await button('Text').click();
  const source = page.getByRole('textbox', { name: 'pair.fsm' });
  await soon(() => source.evaluate((element) => element === document.activeElement)).toBe(true);
  await press('ArrowUp');
  await soon(() => field('Name').inputValue()).toBe('one');
  expect(await source.locator('.source-keyword').allTextContents()).toContain('when');
  await press('End');
  await page.keyboard.type(' / lost=1');
  await source.locator('.cm-lintRange-error').first().waitFor();
  await editor().getByRole('list', { name: 'Faults in the text' }).getByText(/lost/).waitFor();
  await press(...Array(9).fill('Backspace'));
  await soon(text).toContain('state one\n');
  await editor().getByRole('img', { name: 'The checks find nothing' }).waitFor();
});

step('a comment on a transition follows the renaming of its state, and leads back to it', async () => {
  await state('two').click();
  await press('PageDown', 'Control+Alt+m');
  await page.locator('textarea[aria-label="Your comment"]:focus').fill('Why back to idle?');
  await press('Enter');
  await page.getByRole('dialog').getByRole('textbox').fill('A reviewer');
  await press('Enter');
  await button('1 open comment', graph()).waitFor();
  await state('two').dblclick();
  await type('Name', 'both');
  await press('Escape');
  await page
    .getByRole('article', { name: /^Comment on/ })
    .getByRole('button', { name: /both.* in pair\.fsm/ })
    .click();
  await soon(() => Promise.all(['From', 'When'].map((name) => field(name).inputValue()))).toEqual(['both', '!a']);
});

const BENCH = `module bench;
  reg clk = 0, rst = 1, a = 0;
  wire seen, rise;
  reg [0:9] inputs = 10'b0101110110;
  integer i;
  pair machine(.clk(clk), .rst(rst), .a(a), .seen(seen), .rise(rise));
  initial begin
    #1 clk = 1; #1 clk = 0; rst = 0;
    for (i = 0; i < 10; i = i + 1) begin
      a = inputs[i];
      #1 $write("%b%b ", seen, rise); clk = 1; #1 clk = 0;
    end
  end
endmodule
`;

step('its RTL is exported, and does in Icarus what was drawn', async () => {
  await page.getByRole('tab', { name: 'Settings' }).click();
  await page.getByRole('tab', { name: 'Summary' }).click();
  await page.getByLabel('Encoding').selectOption('one-hot');
  await page.getByRole('table', { name: 'Codes' }).getByText('100').waitFor();
  await button('RTL').click();
  await button('Export all', page).click();
  await choose('out');
  await soon(() => existsSync(join(folder, 'out/report.json'))).toBe(true);
  const rtl = { path: 'pair.v', text: readFileSync(join(folder, 'out/rtl/pair.v'), 'utf8') };
  expect(runIcarus([rtl, { path: 'bench.v', text: BENCH }], 'bench').trim()).toBe('00 01 00 01 00 10 10 01 00 10');
}, ['iverilog']);

const TOGGLE = '.i 2\n.o 1\n.p 4\n.s 2\n.r off\n1- off on 0\n0- off off 0\n-1 on off 1\n-0 on on 1\n';

step('a KISS2 table is stepped and moved as it is, and its first edit converts it', async () => {
  await page.getByRole('tab', { name: 'Files' }).click();
  await bringIn('toggle.kiss2', TOGGLE);
  await state('on').click();
  await press('Shift+ArrowDown', 'F10');
  await stepper().getByLabel('x', { exact: true }).fill('10');
  await press('F10');
  await soon(litStates).toEqual(['on']);
  expect(file('toggle.kiss2')).toMatchObject({ text: TOGGLE, layout: { pinned: ['on'] } });

  await state('on').dblclick();
  await type('Name', 'lit');
  await page.getByText('toggle.kiss2 is now toggle.fsm').waitFor();
  await soon(litStates).toEqual(['lit']);
  await soon(() => file('toggle.fsm')?.layout.pinned).toEqual(['lit']);
  expect(await saved('Export KISS2')).toMatch(/^1- +off +lit +0$/m);
  await press('Control+z');
  await soon(() => file('toggle.kiss2')).toMatchObject({ text: TOGGLE, layout: { pinned: ['on'] } });
  await button('Convert to .fsm').click();
  await soon(() => file('toggle.fsm')?.text).toContain('off -> on when 1- / y=0');
});

const [BOLD, QUOTED, PORT] = ['<b>x</b>', `"a" & 'b'`, '<i>"p"'];

step('markup and quotes in names stay text in the graph, the table and the SVG', async () => {
  const [bold, quoted, port] = [BOLD, QUOTED, PORT].map((name) => JSON.stringify(name));
  const machine = [
    'fsm 1 "</title><script>"',
    `input ${port} 1`,
    'output "<u>" 1',
    `state ${bold} / "<u>"=1`,
    `state ${quoted}`,
    `${bold} -> ${quoted} when ${port}`,
    `${quoted} -> ${bold}`,
    '  @transfer "a <b> c"',
  ].join('\n');
  expect(readMachine({ path: 'odd.fsm', text: machine }).diagnostics).toEqual([]);
  await bringIn('odd.fsm', machine);
  await button('Both').click();
  const said = [BOLD, QUOTED, port, '<u>=1', 'a <b> c'];
  await soon(() => graph().locator('text').allTextContents()).toEqual(expect.arrayContaining(said));
  expect(await table().locator('.fsm-text, th').allTextContents()).toEqual(
    expect.arrayContaining([BOLD, QUOTED, port, '<u>', 'a <b> c']),
  );
  expect(await editor().locator('b, i, u, script').count()).toBe(0);

  const parsed = await page.evaluate(
    (svg) => {
      const all = [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('*')];
      const texts = all
        .filter(({ childElementCount }) => childElementCount === 0)
        .map(({ textContent }) => textContent);
      return { tags: [...new Set(all.map(({ tagName }) => tagName))].sort(), texts };
    },
    await saved('Export SVG'),
  );
  expect(parsed.tags).toEqual(['g', 'path', 'rect', 'svg', 'text', 'title']);
  expect(parsed.texts).toEqual(expect.arrayContaining([...said, '</title><script>']));
});
