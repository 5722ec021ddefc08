import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startWorkbench } from '../support/workbench.ts';

test('parts are dragged, nudged, boxed and wired, and stay where they were put', async () => {
  const dataFolder = mkdtempSync(join(tmpdir(), 'kumiko-schematic-'));
  const open = join(dataFolder, 'subtractor.dp');
  writeFileSync(open, readFileSync('resources/examples/gcd/subtractor.dp', 'utf8').replace('compare.c -> flag', ''));
  const { page, errors, stop } = await startWorkbench({ open, dataFolder });
  onTestFinished(async () => {
    await stop();
    rmSync(dataFolder, { recursive: true, force: true });
  });
  const poll = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 15_000 });
  const part = (name: string) => page.locator(`[data-part="${name}"]`);
  const middleOf = async (selector: string) => {
    const { x, y, width, height } = (await page.locator(selector).boundingBox())!;
    return [x + width / 2, y + height / 2] as const;
  };
  const positionOf = async (name: string) => (await part(name).getAttribute('transform'))!.match(/-?\d+/g)!.map(Number);
  const wayOf = (wire: string) => page.locator(`[data-wire="${wire}"] path`).first().getAttribute('d');
  const dragTo = async (from: readonly [number, number], to: readonly [number, number]) => {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 4 });
  };

  await part('minus').hover();
  expect(await page.locator('.schematic').innerText()).toContain('into_x');

  // From the sink to the source.
  await dragTo(await middleOf('[data-pin="flag"]'), await middleOf('[data-pin="compare.c"]'));
  await page.mouse.up();
  await poll(() => page.locator('[data-wire="compare.c -> flag"]').count()).toBe(1);

  const stub = (await page.locator('[data-pin="ret"]').boundingBox())!;
  await page.mouse.click(stub.x + stub.width / 3, stub.y + stub.height / 2);
  await poll(() => page.locator('[data-selected]').getAttribute('data-wire')).toBe('x.q -> ret');
  await page.keyboard.press('Escape');

  await part('ret').hover();
  const [before, way, [x, y]] = [
    await positionOf('ret'),
    await wayOf('x.q -> ret'),
    await middleOf('[data-part="ret"]'),
  ];
  await dragTo([x, y], [x + 63, y - 27]);
  await poll(() => wayOf('x.q -> ret')).not.toBe(way);
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await poll(() => positionOf('ret')).toEqual(before);

  await dragTo([x, y], [x + 63, y - 27]);
  await page.mouse.up();
  await poll(() => part('ret').getAttribute('data-selected')).toBe('true');
  const dropped = await positionOf('ret');
  expect(dropped[0]).toBeGreaterThan(before[0]);
  expect(dropped.map((value) => Math.abs(value % 10))).toEqual([0, 0]);
  await page.keyboard.press('ArrowRight');
  const nudged = [dropped[0] + 10, dropped[1]];
  await poll(() => positionOf('ret')).toEqual(nudged);

  const { x: left, y: top } = (await part('x').boundingBox())!;
  await page.keyboard.down('Shift');
  await dragTo([left + 20, top - 15], await middleOf('[data-part="x"]'));
  await page.mouse.up();
  await page.keyboard.up('Shift');
  await poll(() => page.locator('[data-part][data-selected]').count()).toBe(2);

  const picture = () =>
    page
      .locator('[data-wire] .schematic-reach')
      .evaluateAll((paths) => paths.map((path) => path.getAttribute('d')).sort());
  const shown = await picture();
  await page.reload();
  await poll(() => positionOf('ret')).toEqual(nudged);
  await poll(picture).toEqual(shown);
  expect(errors).toEqual([]);
}, 120_000);
