// The real Electron, where its binary and a display are already there. It never downloads the binary.
import { _electron } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { findBinary, findPackage, hasDisplay, sandboxFlags } from '../../../electron/desktop/launch.ts';
import { PATHS } from '../../../electron/paths.ts';
import { scratchFolder } from '../../support/tools.ts';

const executablePath = findBinary(findPackage(PATHS.root));

test.runIf(executablePath && hasDisplay())(
  "Electron draws and synthesizes the multiplier (needs Electron's binary and a display)",
  async () => {
    const env = { ...process.env, KUMIKO_DATA: scratchFolder() };
    const application = await _electron.launch({ executablePath, args: [PATHS.root, ...sandboxFlags()], env });
    onTestFinished(() => application.close());
    const page = await application.firstWindow();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.locator('.react-flow__node').first().waitFor();
    const { run } = await page.evaluate(() => window.kumiko.call('run.start', { job: 'smoke', automatic: false }));
    expect(run.result.files.map((file) => file.path)).toContain('report.json');
    expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);
    expect(errors).toEqual([]);
  },
);
