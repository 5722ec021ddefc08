// Rewrites resources/icon.png from resources/icon.svg. Needs Debian's chromium.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { ROOT } from './root.js';

/** The largest that macOS asks for. electron-builder makes the smaller sizes. */
const SIZE = 1024;

const browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
try {
  const page = await browser.newPage({ viewport: { width: SIZE, height: SIZE } });
  await page.setContent(`<body style="margin: 0">${readFileSync(join(ROOT, 'resources', 'icon.svg'), 'utf8')}`);
  await page.screenshot({ path: join(ROOT, 'resources', 'icon.png'), omitBackground: true });
} finally {
  await browser.close();
}
