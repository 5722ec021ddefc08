// The source editor, on the real host and store.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ProjectStore } from '../../electron/store/index.ts';
import { startWorkbench } from '../support/workbench.ts';

const eventually = (look) => expect.poll(look, { timeout: 30_000 });

test('typing is stored, marked and undone, and lines are linked to states', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'kumiko-source-'));
  const store = ProjectStore.create(join(folder, 'm.kumiko'));
  store.importPaths([join(import.meta.dirname, '../../resources/examples/multiplier')]);
  const { page, errors, stop } = await startWorkbench({ open: store.path });
  onTestFinished(async () => {
    await stop();
    store.close();
    rmSync(folder, { recursive: true });
  });
  const stored = () => store.read().files.find(({ name }) => name === 'mult.vhd').text;
  const original = stored();

  await page.getByText('mult.vhd', { exact: true }).first().click();
  const editor = page.locator('.source', { has: page.getByRole('textbox', { name: 'mult.vhd' }) });
  await editor.locator('.source-state').last().click();
  await page.keyboard.press('Control+f');
  await editor.getByRole('textbox', { name: 'Find' }).press('Escape');
  const litLine = editor.locator('.source-lit').last();
  const statement = await litLine.textContent();
  await editor.locator('.cm-line').first().click();
  await eventually(() => litLine.count()).toBe(0);
  await editor.locator('.cm-line', { hasText: statement }).last().click();
  await eventually(() => litLine.textContent()).toBe(statement);

  await page.keyboard.press('End');
  await page.keyboard.insertText(' oops := 1;');
  await eventually(() => editor.locator('.cm-lintRange-error').allTextContents()).toEqual(['oops']);
  expect(await litLine.count()).toBe(0);

  // Another window's edit above the cursor must not move the cursor from its place.
  store.edit([{ kind: 'text', name: 'mult.vhd', text: `-- elsewhere\n${stored()}`, base: stored() }]);
  await editor.getByText('-- elsewhere').waitFor();
  await page.keyboard.insertText(' -- here');
  await eventually(stored).toContain(`${statement} oops := 1; -- here\n`);

  while (stored().includes('oops')) {
    const before = stored();
    await page.keyboard.press('Control+z');
    await eventually(stored).not.toBe(before);
  }
  expect(stored()).toBe(`-- elsewhere\n${original}`);
  await eventually(() => editor.locator('.cm-lintRange-error').count()).toBe(0);
  expect(errors).toEqual([]);
});
