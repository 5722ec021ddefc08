import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { ProjectStore } from '../../electron/store/index.ts';
import { example } from '../engine/flows/datapath/synthesis.ts';
import { scratchFolder, testWith } from '../support/tools.ts';
import { startWorkbench } from '../support/workbench.ts';

const soon = (read) => expect.poll(read, { timeout: 30_000 });

testWith(['chromium'], 'the GCD is stepped to its answer, and simulated again after a new synthesis', async () => {
  const store = ProjectStore.create(join(scratchFolder(), 'gcd.kumiko'));
  const files = ['gcd.c', 'subtractor.dp'].map((name) => ({ kind: 'text', name, text: example(`gcd/${name}`).text }));
  store.edit([...files, { kind: 'settings', settings: { sources: ['gcd.c'], datapath: 'subtractor.dp' } }]);
  store.close();
  const { page, errors, stop } = await startWorkbench({ open: store.path });
  onTestFinished(stop);
  const view = page.locator('.simulation');
  const button = (name) => view.getByRole('button', { name, exact: true });
  const labelled = (name) => view.getByLabel(name, { exact: true });
  const cycle = () => labelled('Cycle').inputValue();
  const lane = (name) => view.getByTitle(new RegExp(`^${name} = `)).getAttribute('title');

  await page.getByRole('tab', { name: 'Simulation' }).click();
  await labelled('a').fill('-3');
  await soon(() => view.getByRole('alert').textContent()).toContain('out of range');
  expect(await button('Simulate').isDisabled()).toBe(true);
  await labelled('a').fill('0x0c');
  await labelled('b').fill('18');

  for (let presses = 0; presses < 3; presses++) await page.keyboard.press('F10');
  await soon(cycle).toBe('3');
  await page.keyboard.press('F9');
  await soon(cycle).toBe('2');
  expect(await labelled('This cycle').textContent()).toContain('x');
  expect(await labelled('ret').count()).toBe(0);
  expect(await lane('y')).toBe('y = 18');
  await labelled('Radix').selectOption('Hex');
  expect(await lane('y')).toBe('y = 0x00000012');
  await labelled('Radix').selectOption('Decimal');
  await button('End of the call').click();
  expect(await labelled('ret').textContent()).toBe('6');
  expect(await labelled('call 1').textContent()).toContain('agrees');

  const ending = await cycle();
  const before = await labelled('Waves').elementHandle();
  await page.keyboard.press('Control+Enter');
  await soon(() => before.evaluate((canvas) => canvas.isConnected)).toBe(false);
  await soon(cycle).toBe(ending);
  expect(await labelled('a').inputValue()).toBe('0x0c');

  await button('Add a call').click();
  await labelled('a, call 2').fill('0');
  expect(await labelled('ret').count()).toBe(0);
  await labelled('a, call 2').press('Enter');
  await soon(() => view.textContent()).toContain('after 100,000 cycles');
  await button('Show all cycles').click();
  const { width } = await labelled('Waves').boundingBox();
  await labelled('Waves').click({ position: { x: width / 2, y: 40 } });
  expect(Math.round(Number(await cycle()) / 1000)).toBe(50);

  await button('Stop').click();
  expect(await labelled('Waveform').count()).toBe(0);
  expect(errors).toEqual([]);
});
