import { afterAll, beforeAll, expect, test } from 'vitest';
import { startWorkbench } from '../support/workbench.ts';

let workbench;
beforeAll(async () => {
  workbench = await startWorkbench({ open: 'resources/examples/filter/fir.c' });
});
afterAll(() => workbench?.stop());

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

test('a lone C file gets a datapath, whose views are linked, and which becomes a drawing in one edit', async () => {
  const { page, errors } = workbench;
  page.setDefaultTimeout(60_000);
  const tab = (name) => page.locator('.dv-tab').getByText(name, { exact: true });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const litLines = () => page.locator('.source-lit').allTextContents();
  const multiplier = page.locator('.schematic [data-part="mul1"]');

  await multiplier.click();
  await eventually(litLines).toEqual([expect.stringContaining('sum += taps[i] * earlier')]);
  await page.locator('.cm-line', { hasText: 'history[newest] = sample' }).click();
  await page.locator('.schematic [data-part="history"][data-lit]').waitFor();
  expect(await page.locator('tr[data-lit]').getAttribute('data-state')).toBe('IDLE');

  await button('Draw only what goes with the choice').click();
  await page.getByText('These are the parts that line 14 uses').waitFor();
  await page.locator('.schematic [data-part="history"]').waitFor();
  expect(await multiplier.count()).toBe(0);
  await button('Draw only what goes with the choice').click();

  await tab('Pipelines').click();
  expect(await page.locator('.pipeline').textContent()).toMatch(/fir\.c:16 starts every.*mul1/);
  await tab('Summary').click();
  expect(await page.getByRole('table', { name: 'Loops' }).textContent()).toContain('fir.c:16');
  await button('End of the call').click();
  await page.locator('.simulation').getByText('agrees').waitFor();

  await button('Edit this datapath').click();
  await page.getByRole('region', { name: 'Drawing of fir.dp' }).waitFor();
  await page
    .getByText(/fir on fir_generated: \d+ states/)
    .first()
    .waitFor();
  await page.keyboard.press('Control+z');
  await multiplier.waitFor();
  expect(await page.getByText('fir.dp', { exact: true }).count()).toBe(0);
  expect(errors).toEqual([]);
}, 240_000);
