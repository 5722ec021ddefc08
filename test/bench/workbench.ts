// The workbench in Chromium, on the real host and store. Times are taken in the page.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { canvasOf, partOf, wireOf } from '../support/draw.ts';
import { largeDatapath } from '../support/large-datapath.ts';
import { startWorkbench } from '../support/workbench.ts';
import { figure, median, notMeasured } from './figures.ts';

async function opened(page: Page): Promise<void> {
  await page.locator('[data-run]').waitFor();
  await partOf(page, 'mux_7').waitFor();
}

/** From the key going down to the frame after the schedule of a new run has been put in the page. */
async function timeEdit(page: Page, keys: string): Promise<number> {
  const timer = await page.evaluateHandle(() => {
    const shown = () => document.querySelector('[data-run]')?.getAttribute('data-run');
    const before = shown();
    const done = new Promise<number>((resolve) => {
      const watch = ({ timeStamp }: KeyboardEvent) => {
        const poll = () =>
          shown() === before ? requestAnimationFrame(poll) : setTimeout(() => resolve(performance.now() - timeStamp));
        poll();
      };
      addEventListener('keydown', watch, { capture: true, once: true });
    });
    return { done };
  });
  await page.keyboard.press(keys);
  return timer.evaluate(({ done }) => done);
}

/** Takes away and restores a multiplexer input that nothing needs, so that every edit leaves a datapath that works. */
async function benchEdit(): Promise<void> {
  const { page, stop } = await startWorkbench();
  try {
    await opened(page);
    await partOf(page, 'mux_3').click();
    const inputs = page.getByRole('region', { name: 'Inspector' }).getByLabel('Inputs', { exact: true });
    await inputs.fill('2');
    await page.waitForTimeout(1000);
    const times = [await timeEdit(page, 'Enter')];
    await wireOf(page, 'a.q -> mux_3.i2').waitFor({ state: 'detached' });
    await canvasOf(page).focus();
    for (let edit = 0; edit < 10; edit++) {
      await page.waitForTimeout(700);
      times.push(await timeEdit(page, edit % 2 === 0 ? 'Control+z' : 'Control+y'));
    }
    figure('multiplier, from an edit to its schedule on screen', median(times), 'ms', { atMost: 300 });
  } finally {
    await stop();
  }
}

/** The gaps between frames while `action` runs, in ms. */
export async function frameGaps(page: Page, action: () => Promise<void>): Promise<number[]> {
  const frames = await page.evaluateHandle(() => {
    const times: number[] = [];
    const note = () => {
      times.push(performance.now());
      requestAnimationFrame(note);
    };
    note();
    return times;
  });
  await action();
  const times = await frames.jsonValue();
  return times.slice(1).map((time, i) => time - times[i]);
}

async function benchLarge(scratch: string): Promise<void> {
  const path = join(scratch, 'large.dp');
  writeFileSync(path, largeDatapath(500));
  const { page, stop } = await startWorkbench();
  try {
    await opened(page);
    await page.keyboard.press('Control+o');
    await page.getByRole('dialog').getByLabel('Path', { exact: true }).fill(path);
    await page.waitForTimeout(1000);
    const opening = await frameGaps(page, async () => {
      await page.keyboard.press('Enter');
      await page.waitForFunction(
        () =>
          document.querySelectorAll('[data-part]').length >= 400 &&
          document.querySelectorAll('[data-wire]').length >= 400,
      );
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    });
    figure('500 parts, from opening to drawn', opening.reduce((sum, gap) => sum + gap) / 1000, 's', { atMost: 3 });
    figure('  longest frame meanwhile', Math.max(...opening), 'ms', { atMost: 500 });

    await page.waitForTimeout(1000);
    const box = await canvasOf(page).boundingBox();
    await page.mouse.move(box.x + 20, box.y + box.height / 2);
    await page.mouse.down({ button: 'middle' });
    const panning = await frameGaps(page, () =>
      page.mouse.move(box.x + 320, box.y + box.height / 2 - 60, { steps: 60 }),
    );
    figure('  frames while panning', (1000 * panning.length) / panning.reduce((sum, gap) => sum + gap), '/s', {
      atLeast: 30,
    });
  } finally {
    await stop();
  }
}

export async function benchWorkbench(scratch: string): Promise<void> {
  try {
    await benchEdit();
    await benchLarge(scratch);
  } catch (failure) {
    notMeasured('the workbench', `${failure}`);
  }
}
