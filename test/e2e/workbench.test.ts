// The whole way, on the real host and store: from an empty project to a checked answer, and back after a crash.
import { expect, onTestFinished } from 'vitest';
import { readDatapath } from '../../engine/front/dp/index.ts';
import { pinText } from '../../engine/front/dp/parts.ts';
import { wireText } from '../../engine/front/dp/text.ts';
import { example } from '../engine/flows/datapath/synthesis.ts';
import { addPart, canvasOf, deselect, partOf, wire, wireOf } from '../support/draw.ts';
import { testWith } from '../support/tools.ts';
import { startWorkbench } from '../support/workbench.ts';

const soon = (read) => expect.poll(read, { timeout: 60_000 });

/** Where each part is dropped on the canvas. */
const PLACES = {
  ...{ a: [50, 70], b: [50, 250], into_x: [150, 60], into_y: [150, 240], x: [270, 70], y: [270, 250] },
  ...{ left: [440, 60], right: [440, 200], minus: [570, 120], compare: [440, 350], flag: [590, 400], ret: [590, 40] },
};

async function drawGcd(page) {
  const { datapath } = readDatapath(example('gcd/subtractor.dp'));
  for (const { kind, position: _, ...fields } of datapath.parts) {
    const [x, y] = PLACES[fields.name];
    await addPart(page, kind, fields, { x, y });
  }
  for (const { source, sink } of datapath.wires) await wire(page, pinText(source[0].pin), pinText(sink));
  return datapath;
}

const attributes = (page, name) =>
  canvasOf(page)
    .locator(`[${name}]`)
    .evaluateAll((all, key) => [...new Set(all.map((element) => element.getAttribute(key)))].sort(), name);

testWith(
  ['chromium'],
  'the GCD is drawn with the mouse, synthesized, stepped, undone, and all there after the host is killed',
  async () => {
    const { page, errors, restart, stop } = await startWorkbench();
    onTestFinished(stop);
    const button = (name) => page.getByRole('button', { name, exact: true });
    const status = () => page.locator('.shell-status').textContent();
    const simulation = (name) => page.locator('.simulation').getByLabel(name, { exact: true });
    const newFile = async (kind, name) => {
      await button(kind).click();
      await page.getByRole('dialog').getByLabel('Name').fill(name);
      await page.getByRole('dialog').getByLabel('Start empty').check();
      await page.keyboard.press('Enter');
    };

    await soon(status).toContain('mult on one_shifter');
    await page.keyboard.press('Control+Alt+n');
    await newFile('Write it in C', 'gcd.c');
    await page.locator('.cm-content:visible').click();
    await page.keyboard.insertText(example('gcd/gcd.c').text);
    await newFile('New file', 'euclid.dp');

    const drawn = await drawGcd(page);
    await page.getByTitle(/^Synthesize/).click();
    await soon(status).toMatch(/gcd on euclid: \d states/);

    await simulation('a').fill('12');
    await simulation('b').fill('18');
    await button('Simulate').click();
    for (let cycle = 1; cycle <= 6; cycle++) {
      await page.keyboard.press('F10');
      await soon(() => simulation('Cycle').inputValue()).toBe(`${cycle}`);
    }
    expect(await simulation('ret').textContent()).toBe('6');
    expect(await simulation('call 1').textContent()).toContain('agrees');

    await partOf(page, 'minus').click();
    await page.keyboard.press('Delete');
    await soon(status).toContain('error');
    await page.keyboard.press('Control+z');
    await wireOf(page, 'minus.y -> into_x.i1').waitFor({ state: 'attached' });
    await soon(status).toMatch(/gcd on euclid.*Saved/);
    await deselect(page);
    const offset = async () => {
      const [from, to] = [await partOf(page, 'a').boundingBox(), await partOf(page, 'flag').boundingBox()];
      return (to.y - from.y) / (to.x - from.x);
    };
    const slope = await offset();

    await restart();
    await soon(status).toContain('gcd on euclid');
    await soon(() => attributes(page, 'data-wire')).toEqual(expect.arrayContaining(drawn.wires.map(wireText)));
    expect(await attributes(page, 'data-part')).toEqual(expect.arrayContaining(Object.keys(PLACES)));
    expect(await offset()).toBeCloseTo(slope, 2);
    expect(await page.locator('.cm-content:visible').textContent()).toContain('while (x != y)');
    await page.locator('[data-run] [data-state="S1"]').first().waitFor();
    expect(errors).toEqual([]);
  },
  400_000,
);
