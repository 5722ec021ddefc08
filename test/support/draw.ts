// Draws a datapath as a designer does, with the mouse and the keyboard, in the drawing that is in sight.
import type { Locator, Page } from 'playwright-core';
import type { Point } from '../../engine/draw/layout.ts';
import type { Declaration, Fields } from '../../engine/front/dp/edit.ts';

export const editorOf = (page: Page): Locator => page.locator('.dp-editor:visible');
export const canvasOf = (page: Page): Locator => editorOf(page).getByRole('application', { name: 'Schematic' });
export const inspectorOf = (page: Page): Locator => editorOf(page).getByRole('region', { name: 'Inspector' });
export const partOf = (page: Page, name: string): Locator => canvasOf(page).locator(`[data-part="${name}"]`);
/** `text` is `SOURCE -> SINK`. */
export const wireOf = (page: Page, text: string): Locator => canvasOf(page).locator(`[data-wire="${text}"]`);

const LABELS = { width: 'Width', depth: 'Depth', reads: 'Read ports', inputs: 'Inputs', value: 'Value' } as const;

async function middleOf(target: Locator): Promise<Point> {
  const box = await target.boundingBox();
  if (!box) throw new Error(`${target} is not in sight`);
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

export async function drag(page: Page, from: Point, to: Point): Promise<void> {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
  await page.mouse.up();
}

export async function typeField(page: Page, label: string, text: string): Promise<void> {
  await inspectorOf(page).getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

/** Changes the selected part in the inspector. */
export async function setFields(page: Page, fields: Fields): Promise<void> {
  const inspector = inspectorOf(page);
  for (const field of Object.keys(LABELS) as (keyof typeof LABELS)[]) {
    if (fields[field] !== undefined) await typeField(page, LABELS[field], `${fields[field]}`);
  }
  if (fields.clear !== undefined) await inspector.getByLabel('Synchronous clear').setChecked(fields.clear);
  const { operations } = fields;
  if (!operations) return;
  const toggles = inspector.getByRole('group', { name: 'Operations' });
  const before = await toggles.getByRole('button', { pressed: true }).allTextContents();
  const turnedOn = operations.filter((name) => !before.includes(name));
  for (const name of [...turnedOn, ...before.filter((each) => !operations.includes(each))]) {
    await toggles.getByRole('button', { name, exact: true }).click();
  }
}

/** `at` is where it is dropped, in pixels from the canvas's top left corner. Without it, the palette is clicked. */
export async function addPart(
  page: Page,
  kind: Declaration['kind'],
  { name, module, ...fields }: Fields & { name: string },
  at?: Point,
): Promise<void> {
  const button = editorOf(page).getByRole('button', { name: `Add ${kind}${module ? ` ${module}` : ''}`, exact: true });
  if (at) await button.dragTo(canvasOf(page), { targetPosition: at });
  else await button.click();
  await inspectorOf(page).locator('[aria-label=Name]:focus').waitFor();
  await page.keyboard.type(name);
  await page.keyboard.press('Enter');
  await setFields(page, fields);
  await partOf(page, name).waitFor();
  await deselect(page);
}

export async function deselect(page: Page): Promise<void> {
  await canvasOf(page).press('Escape');
}

/** Drags from pin to pin. `choices` are the beginnings of the answers to the editor's questions, if it has any. */
export async function wire(page: Page, source: string, sink: string, ...choices: string[]): Promise<void> {
  const pin = (text: string, side: string): Locator =>
    canvasOf(page).locator(`[data-pin="${text}"][data-side=${side}]`);
  await drag(page, await middleOf(pin(source, 'out')), await middleOf(pin(sink, 'in')));
  for (const name of choices) await page.getByRole('dialog').getByRole('button', { name }).click();
  const drawn =
    choices.length > 0 ? canvasOf(page).locator(`[data-wire*="${source}"]`) : wireOf(page, `${source} -> ${sink}`);
  await drawn.first().waitFor({ state: 'attached' });
}
