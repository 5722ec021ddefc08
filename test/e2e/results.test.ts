import { afterAll, beforeAll, expect, test } from 'vitest';
import { startWorkbench } from '../support/workbench.ts';

let workbench;
beforeAll(async () => {
  workbench = await startWorkbench();
});
afterAll(() => workbench?.stop());

const eventually = (read) => expect.poll(read, { timeout: 20_000 });
const litIn = (view) =>
  view
    .locator('[data-state][data-lit]')
    .evaluateAll((all) => all.map(({ dataset }) => [dataset.state, dataset.row].filter(Boolean).join('/')));

test('the views of a run are linked, and runs are compared, restored and deleted', async () => {
  const { page, errors } = workbench;
  const open = (name) => page.locator('.dv-tab').getByText(name, { exact: true }).click();
  const region = (name, within = page) => within.locator(`section[aria-label="${name}"]`);
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });

  const schedule = region('Schedule').first();
  const row = schedule.locator('[data-state="S1"][data-row="1"]');
  await row.getByText('!a[0]').click();
  await eventually(() => litIn(schedule)).toEqual(['S1/1']);
  await page.keyboard.press('ArrowDown');
  await eventually(() => litIn(schedule)).toEqual(['S1/2']);
  await page.keyboard.press('Escape');
  await eventually(() => litIn(schedule)).toEqual([]);
  await button('b', schedule).click();
  await eventually(() => litIn(schedule)).toEqual(['S0/0', 'S1/0']);
  await button('mult.vhd:29', row).click();
  await eventually(() =>
    page.evaluate(() => getSelection().anchorNode?.parentElement.closest('.cm-line')?.textContent),
  ).toMatch(/^\s*a :=/i);

  await open('State graph');
  const graph = region('State graph').first();
  const state = graph.locator('[data-state="S1"]');
  await state.click();
  await eventually(() => litIn(graph)).toEqual(['S1']);
  const drawn = await state.elementHandle();
  await page.keyboard.press('ArrowRight');
  await eventually(() => litIn(graph)).toEqual(['S2']);
  expect(await drawn.evaluate((element) => element.isConnected)).toBe(true);

  const transform = () => graph.locator('.react-flow__viewport').evaluate(({ style }) => style.transform);
  const fitted = await transform();
  await button('Zoom out of the graph').click();
  await eventually(transform).not.toBe(fitted);
  const zoomed = await transform();
  await open('Schedule');
  await eventually(() => litIn(schedule)).toEqual(['S2/0']);
  await open('State graph');
  await eventually(transform).toBe(zoomed);

  await open('State table');
  const table = region('State table');
  await eventually(() => litIn(table)).toEqual(['S2/0']);
  await button('S2', table).click();
  await eventually(() => litIn(table)).toEqual([]);

  await open('HDL');
  await page.getByLabel('Generated file').selectOption('rtl/mult.v');
  const [download] = await Promise.all([page.waitForEvent('download'), button('Download this file').click()]);
  expect(download.suggestedFilename()).toBe('mult.v');

  await open('Summary');
  const states = region('States').locator('strong');
  expect(await page.locator('[data-check="passed"]').count()).toBe(1);
  await button('Accept', page.locator('.summary-proposal')).click();
  await eventually(() => states.textContent()).toBe('3');

  await open('Runs');
  await page.getByLabel('Compare run 2').check();
  await page.getByLabel('Compare run 1').check();
  await button('Compare 1 and 2').click();
  await page.getByRole('row', { name: 'States 4 3 −1 (−25.0%)' }).waitFor();
  const aspects = page.locator('.compare-aspects');
  await button('Inputs', aspects).click();
  await page.locator('.cm-merge-b .cm-changedLine', { hasText: 'unit shr1_unit' }).waitFor();
  await button('Schedule', aspects).click();
  await region('Run 1').locator('[data-row="0"]').getByRole('button', { name: 'S1', exact: true }).click();
  await eventually(() => litIn(page)).toEqual(['S1/0', 'S1/1', 'S1/2']);
  expect(await litIn(region('Run 2'))).toEqual([]);

  const entry = (id) => page.getByRole('list', { name: 'Runs' }).locator('li', { hasText: `Run ${id} ` });
  await button('Restore its inputs', entry(1)).click();
  await eventually(() => states.textContent()).toBe('4');
  await button('Delete run 3').click();
  await button('Delete', entry(3)).click();
  await eventually(() => states.textContent()).toBe('3');
  await entry(1).getByText('4 states').click();
  await eventually(() => states.textContent()).toBe('4');
  expect(errors).toEqual([]);
});
