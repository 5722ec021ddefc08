// The texts that runs, snapshots and comments hold. Most are like others, so each is kept once, deflated.
import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { Damage } from './database.ts';

export function storeText(database: Database, text: string): number {
  const digest = createHash('sha256').update(text).digest();
  const known = database.prepare<[Buffer], number>('SELECT id FROM texts WHERE sha256 = ?').pluck().get(digest);
  if (known !== undefined) return known;
  const insert = database.prepare('INSERT INTO texts (sha256, deflated) VALUES (?, ?)');
  return Number(insert.run(digest, deflateSync(text)).lastInsertRowid);
}

export function loadText(database: Database, id: number, owner: string): string {
  const deflated = database.prepare<[number], Buffer>('SELECT deflated FROM texts WHERE id = ?').pluck().get(id);
  try {
    return inflateSync(deflated ?? '').toString();
  } catch {
    throw new Damage(`a text of ${owner} cannot be unpacked`);
  }
}

/** Deletes those of the texts that nothing holds any more. */
export function dropUnused(database: Database, texts: Iterable<number>): void {
  const drop = database.prepare(`DELETE FROM texts WHERE id = :text
    AND NOT EXISTS (SELECT 1 FROM run_texts WHERE text = :text)
    AND NOT EXISTS (SELECT 1 FROM snapshot_texts WHERE text = :text)
    AND NOT EXISTS (SELECT 1 FROM comments WHERE basis = :text)`);
  for (const text of texts) drop.run({ text });
}
