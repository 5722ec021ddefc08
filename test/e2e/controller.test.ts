import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { runIcarus, testWith } from '../support/tools.ts';
import { startWorkbench } from '../support/workbench.ts';

let workbench;
beforeAll(async () => {
  workbench = await startWorkbench();
});
afterAll(() => workbench?.stop());

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

testWith(
  ['iverilog'],
  'a wrong edit to a controller is caught and undone, and a right one is exported',
  async () => {
    const { page, errors, dataFolder } = workbench;
    page.setDefaultTimeout(60_000);
    const button = (name) => page.getByRole('button', { name, exact: true });
    const editor = page.getByRole('region', { name: 'Editor of controller.fsm' });
    const check = editor.getByRole('region', { name: 'Controller check' });
    const verdict = () => check.getByRole('status').textContent();
    const row = (transition) => editor.locator(`tr[data-transition="${transition}"]`);
    const litRow = () => editor.locator('tr[data-transition][data-lit]').getAttribute('data-transition');
    const moveCounting = async (transition, to) => {
      await row(transition).locator('td').first().click();
      await editor.getByLabel('Move count <- count + 1').selectOption({ label: to });
    };

    await page.locator('.dv-tab').getByText('State table', { exact: true }).click();
    await button('Edit this controller').click();
    await eventually(verdict).toMatch(/^Passed.*0 rows changed/);

    await editor.getByRole('button', { name: 'Table', exact: true }).click();
    await row(6).locator('td[data-column$="mux_6.select"]').dblclick();
    await page.keyboard.press('Control+a');
    await page.keyboard.type('1\n');
    await eventually(verdict).toContain('It differs from the behaviour');
    expect(await check.textContent()).toMatch(/Run \d+ \(a_port = \d+, b_port = \d+\), cycle \d+: m_out is \d+, but/);
    expect(await check.textContent()).toMatch(/in state S3: m becomes \d+ instead of/);
    expect(await button('Export RTL…').count()).toBe(0);
    expect(await row(6).textContent()).toContain('m <- {m[0], m[3:1]}');
    await eventually(litRow).toBe('6');
    await button('Previous cycle').and(check.locator('*')).click();
    await eventually(litRow).toMatch(/^[35]$/);

    await page.keyboard.press('Control+z');
    await eventually(verdict).toMatch(/^Passed.*0 rows changed/);
    await moveCounting(5, 'S1, every row');
    await editor.getByRole('alert').getByText('cannot go to S1').waitFor();
    await moveCounting(5, 'S3');
    await eventually(verdict).toContain('It differs from the behaviour');
    await moveCounting(3, 'S3');
    await eventually(verdict).toMatch(/^Passed.*3 rows changed/);

    await button('Export RTL…').click();
    await page.getByRole('dialog').getByLabel('Path', { exact: true }).fill('out');
    await page.keyboard.press('Enter');
    const out = join(dataFolder, 'out');
    await eventually(() => existsSync(join(out, '.kumiko-files'))).toBe(true);
    const read = (path) => readFileSync(join(out, path), 'utf8');
    const filesIn = (folder) =>
      readdirSync(join(out, folder)).map((path) => ({ path, text: read(join(folder, path)) }));
    expect(read('rtl/mult_control.v')).toMatch(/S3: begin\n.*m <- m\[3:1\].*\n.*count <- count \+ 1/);
    expect(runIcarus([...filesIn('rtl'), ...filesIn('tb')], 'mult_tb')).toContain('PASS');

    await page.locator('.cm-line', { hasText: 'library ieee' }).click();
    await page.keyboard.press('End');
    await page.keyboard.press('Enter');
    await check.getByText('made for another version of the behaviour').waitFor();

    await button('Start again').click();
    await page.getByRole('region', { name: 'Editor of controller2.fsm' }).getByText('0 rows changed').waitFor();
    await page.getByRole('list', { name: 'Files' }).getByText('controller.fsm', { exact: true }).click();
    await button('Use this controller').click();
    await eventually(verdict).toMatch(/^Passed.*3 rows changed/);
    expect(errors).toEqual([]);
  },
  300_000,
);
