// Keeps the C compiler's output between runs, since starting it takes seconds. Trouble with the cache is never an error.
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../bin/cache-folder.js';
import type { Surroundings } from '../../engine/front/behaviour.ts';
import { readIfFile } from './files.ts';

const MOST_ENTRIES = 200;

function dropOldest(folder: string): void {
  const entries = readdirSync(folder).map((name) => ({
    path: join(folder, name),
    time: statSync(join(folder, name)).mtimeMs,
  }));
  for (const { path } of entries.sort((a, b) => b.time - a.time).slice(MOST_ENTRIES)) rmSync(path, { force: true });
}

/** An empty `KUMIKO_CACHE` turns it off. */
export function diskCache(): Surroundings['cache'] {
  if (process.env.KUMIKO_CACHE === '') return undefined;
  const folder = join(cacheFolder(), 'clang');
  return {
    get(key) {
      const bytes = readIfFile(join(folder, key));
      return bytes && new TextDecoder().decode(bytes);
    },
    set(key, value) {
      try {
        const draft = join(folder, `${key}.${process.pid}`);
        mkdirSync(folder, { recursive: true });
        writeFileSync(draft, value);
        renameSync(draft, join(folder, key));
        dropOldest(folder);
      } catch {
        // The next run compiles again.
      }
    },
  };
}
