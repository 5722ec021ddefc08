// The state editor in Chromium, on a seeded machine of 48 states, 115 rows and 19 outputs. Times are taken in the page.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { controlTable } from '../support/control-table.ts';
import { startWorkbench } from '../support/workbench.ts';
import { figure, median, notMeasured } from './figures.ts';
import { frameGaps } from './workbench.ts';

const stateOf = (name: string): string => `.fsm-state[data-state="${name}"]`;

/** From Enter going down to the frame after the graph has a state of this name. */
async function timeEnter(page: Page, state: string): Promise<number> {
  const timer = await page.evaluateHandle((selector) => {
    const pressed = new Promise<Event>((resolve) =>
      addEventListener('keydown', resolve, { capture: true, once: true }),
    );
    const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const done = pressed.then(async ({ timeStamp }) => {
      do await frame();
      while (!document.querySelector(selector));
      return performance.now() - timeStamp;
    });
    return { done };
  }, stateOf(state));
  await page.keyboard.press('Enter');
  return timer.evaluate(({ done }) => done);
}

async function measure(page: Page, path: string): Promise<void> {
  await page.locator('[data-run]').waitFor();
  await page.keyboard.press('Control+o');
  await page.getByRole('dialog').getByLabel('Path', { exact: true }).fill(path);
  await page.waitForTimeout(1000);
  figure('48 states, from opening to drawn', (await timeEnter(page, 's0')) / 1000, 's', { atMost: 2 });

  await page.getByRole('button', { name: 'Convert to .fsm' }).click();
  await page.locator(`${stateOf('s0')} .fsm-body`).click();
  const times: number[] = [];
  for (let edit = 0; edit < 11; edit++) {
    await page.getByLabel('Name', { exact: true }).fill(`n${edit}`);
    await page.waitForTimeout(700);
    times.push(await timeEnter(page, `n${edit}`));
  }
  figure('  from an edit to its checked drawing', median(times), 'ms', { atMost: 100 });

  await page.waitForTimeout(1000);
  const { x, y, width, height } = await page.locator(`${stateOf('s20')} .fsm-body`).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  const gaps = await frameGaps(page, () => page.mouse.move(x + 300, y + 60, { steps: 60 }));
  figure('  frames while a state is dragged', (1000 * gaps.length) / gaps.reduce((sum, gap) => sum + gap), '/s', {
    atLeast: 30,
  });
}

export async function benchStateEditor(scratch: string): Promise<void> {
  const path = join(scratch, 'control.kiss2');
  writeFileSync(path, controlTable(1));
  try {
    const { page, stop } = await startWorkbench();
    await measure(page, path).finally(stop);
  } catch (failure) {
    notMeasured('the state editor', `${failure}`);
  }
}
