// The terminal in a browser, on the real host.

import { expect, onTestFinished } from 'vitest';
import { testWith } from '../support/tools.ts';
import { startWorkbench } from '../support/workbench.ts';

testWith(
  ['chromium'],
  'the terminal logs, takes commands, links to places and keeps its history',
  async () => {
    const { page, url, errors, stop } = await startWorkbench();
    onTestFinished(stop);
    const pane = page.locator('.terminal-pane');
    const row = (text) => pane.locator('.xterm-rows > div', { hasText: text }).last();
    async function focusTerminal() {
      await page.getByRole('tab', { name: 'Terminal' }).waitFor();
      await page.keyboard.press('Control+`');
      await pane.locator('textarea:focus').waitFor({ state: 'attached' });
    }
    const enter = (line) => page.keyboard.type(`${line}\n`);

    await focusTerminal();
    await row(/run 1\s+mult on one_shifter/).waitFor();
    await enter('sy\t--no-suggest --datapath two\t');
    await row(/run 2\s+mult on two_shifters/).waitFor();

    await enter('verify --count 99999999');
    await page.keyboard.press('Control+c');
    await enter('synth --datapath vectors.csv');
    const link = pane.getByText(/^vectors\.csv:1:\d+:/).last();
    await link.waitFor();
    const { x, y } = await link.boundingBox();
    await page.mouse.move(x + 20, y + 6, { steps: 3 });
    await pane.locator('.xterm-cursor-pointer').waitFor();
    await page.mouse.click(x + 20, y + 6);
    await page.getByRole('tab', { name: 'vectors.csv' }).waitFor();

    await page.reload();
    await focusTerminal();
    await page.keyboard.press('ArrowUp');
    await row(/synth\s--datapath\svectors\.csv/).waitFor();
    expect(errors).toEqual([]);

    await page.goto(new URL(url).origin);
    expect(await page.locator('body').innerText()).toContain('lacks its token');
  },
  180_000,
);
