// Keeps named snapshots. Each holds its own texts, so deleting runs takes nothing from it.
// Call what writes within a transaction.
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { emptyLayout } from '../../engine/draw/layout.ts';
import { heirOf } from '../../engine/review/anchors.ts';
import type { SnapshotSummary } from '../../engine/review/model.ts';
import { fileKind } from '../../engine/review/structure.ts';
import { type Contents, readContents } from './contents.ts';
import type { Change, Snapshot, Version } from './model.ts';
import { folded } from './names.ts';
import { findRun, packVersion, recentInputs, unpackInputs, unpackVersion } from './runs.ts';
import { dropUnused } from './texts.ts';

const LONGEST_NAME = 200;

type Row = Omit<SnapshotSummary, 'headline'> & { headline: string | null; contents: number };

const rowsOf = (database: Database): Row[] =>
  database.prepare<[], Row>('SELECT id, name, time, headline, contents FROM snapshots ORDER BY id DESC').all();

const summaryOf = ({ id, name, time, headline }: Row): SnapshotSummary => ({
  id,
  name,
  time,
  ...(headline !== null && { headline }),
});

export const listSnapshots = (database: Database): SnapshotSummary[] => rowsOf(database).map(summaryOf);

const rowOf = (database: Database, path: string, id: number): Row =>
  rowsOf(database).find((row) => row.id === id) ?? fail(startOf(path), 'this snapshot has been deleted');

export function findSnapshot(database: Database, path: string, id: number): Snapshot {
  const row = rowOf(database, path, id);
  return { ...summaryOf(row), ...unpackVersion(database, row.contents, `the snapshot ${row.name}`) };
}

/** What a run reads. A source may include any file, but a datapath, a table or vectors count only if a setting names them. */
export function readByRun({ files, settings: { autoRun: _, ...settings } }: Contents): unknown {
  const named = JSON.stringify(settings);
  const isRead = (name: string): boolean =>
    named.includes(JSON.stringify(name)) || !(fileKind(name) || /\.csv$/i.test(name));
  return [named, files.flatMap(({ name, text }) => (isRead(name) ? [[name, text]] : []))];
}

/** The project as it stands, with the result of a recent run that had the same inputs, if there is one. */
export function presentVersion(database: Database): Version {
  const inputs = readContents(database);
  const wanted = readByRun(inputs);
  for (const [id, given] of recentInputs(database)) {
    const run = isDeepStrictEqual(readByRun(given), wanted) && findRun(database, id);
    if (run) return { inputs, diagnostics: run.diagnostics, result: run.result };
  }
  // After a restore, only the snapshot may still have it.
  for (const { contents, name, headline } of rowsOf(database)) {
    if (headline !== null && isDeepStrictEqual(readByRun(unpackInputs(database, contents, name)), wanted))
      return { ...unpackVersion(database, contents, name), inputs };
  }
  return { inputs, diagnostics: [] };
}

function checkedName(database: Database, path: string, typed: string, own?: number): string {
  const name = typed.trim();
  if (name === '' || name.length > LONGEST_NAME || /[\p{Cc}\p{Cs}]/u.test(name))
    fail(startOf(path), `a snapshot's name is one line of 1 to ${LONGEST_NAME} characters`);
  const taken = rowsOf(database).find((row) => row.id !== own && folded(row.name) === folded(name));
  return taken ? fail(startOf(path), `there is already a snapshot named ${taken.name}`) : name;
}

export function insertSnapshot(database: Database, path: string, typed: string): SnapshotSummary {
  const name = checkedName(database, path, typed);
  const version = presentVersion(database);
  const { contents, texts } = packVersion(database, version);
  const { lastInsertRowid: id } = database
    .prepare('INSERT INTO snapshots (name, time, headline, contents) VALUES (?, ?, ?, ?)')
    .run(name, new Date().toISOString(), version.result?.summary[0] ?? null, contents);
  const link = database.prepare('INSERT INTO snapshot_texts (snapshot, text) VALUES (?, ?)');
  for (const text of texts) link.run(id, text);
  return summaryOf(rowOf(database, path, Number(id)));
}

export function renameSnapshot(database: Database, path: string, id: number, typed: string): void {
  const name = checkedName(database, path, typed, rowOf(database, path, id).id);
  database.prepare('UPDATE snapshots SET name = ? WHERE id = ?').run(name, id);
}

export function removeSnapshot(database: Database, id: number): void {
  const texts = database
    .prepare<[number], number>('SELECT text FROM snapshot_texts WHERE snapshot = ?')
    .pluck()
    .all(id);
  database.prepare('DELETE FROM snapshots WHERE id = ?').run(id);
  dropUnused(database, texts);
}

const withoutRevisions = ({ files, settings }: Contents): unknown => [
  files.map(({ name, text, layout = emptyLayout() }) => [name, text, layout]),
  settings,
];

/** Gives the snapshot that holds the project as it stands, and takes one if none does. */
export function safeguard(database: Database, path: string, restored: string): SnapshotSummary {
  const [rows, now] = [rowsOf(database), withoutRevisions(readContents(database))];
  const equal = rows.find(({ contents, name }) =>
    isDeepStrictEqual(withoutRevisions(unpackInputs(database, contents, name)), now),
  );
  if (equal) return summaryOf(equal);
  const stem = `Before restoring ${[...restored]
    .slice(0, LONGEST_NAME / 4)
    .join('')
    .trim()}`;
  for (let count = 1; ; count++) {
    const name = count === 1 ? stem : `${stem} (${count})`;
    if (!rows.some((row) => folded(row.name) === folded(name))) return insertSnapshot(database, path, name);
  }
}

/** A file that was renamed since gets its old name back, rather than being deleted, so that its comments go with it. */
export function changesToRestore(now: Contents, then: Contents): Change[] {
  const lacking = (from: Contents, to: Contents): Contents['files'] =>
    from.files.filter(({ name }) => !to.files.some((file) => file.name === name));
  const extra = new Set(lacking(now, then));
  const texts = new Map(now.files.map(({ name, text }) => [name, text]));
  const renamings = lacking(then, now).flatMap((file): Change[] => {
    const namesake = [...extra].find(({ name }) => folded(name) === folded(file.name));
    const heir = namesake ?? [...extra].find((each, _, all) => each === heirOf(file, all));
    if (!heir) return [];
    extra.delete(heir);
    texts.set(file.name, heir.text);
    return [{ kind: 'rename', name: heir.name, to: file.name }];
  });
  const written = then.files.flatMap(({ name, text, layout }): Change[] => {
    const shown = layout ?? (now.files.some((file) => file.name === name && file.layout) ? emptyLayout() : undefined);
    return [
      { kind: 'text', name, text, base: texts.get(name) },
      ...(shown ? [{ kind: 'layout' as const, name, layout: shown }] : []),
    ];
  });
  const { datapath = null, vectors = null } = then.settings;
  return [
    ...[...extra].map(({ name }): Change => ({ kind: 'delete', name })),
    ...renamings,
    ...written,
    { kind: 'settings', settings: { ...then.settings, datapath, vectors } },
  ];
}
