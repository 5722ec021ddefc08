// Joins a review to the page's built script and style sheet.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pageData } from '../../engine/flows/review.ts';
import { pageHtml } from '../../engine/review/page/index.ts';
import type { Review } from '../../engine/review/page/model.ts';
import { PATHS } from '../paths.ts';
import { onDisk } from './files.ts';

export async function reviewPage(review: Review): Promise<string> {
  const [script, style] = ['page.js', 'page.css'].map((name) => {
    const path = join(PATHS.page, name);
    return onDisk(path, 'read', () => readFileSync(path, 'utf8'));
  });
  const scriptDigest = createHash('sha256').update(script).digest('base64');
  const { default: Elk } = await import('elkjs/lib/elk.bundled.js');
  return pageHtml(pageData(review), { script, scriptDigest, style }, new Elk.default());
}
