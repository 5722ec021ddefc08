// Keeps runs. One follows every edit and is mostly like the one before, so each text is kept once, deflated.
import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import * as z from 'zod/mini';
import type { Diagnostic } from '../../engine/base/diagnostics.ts';
import { parseStored } from './contents.ts';
import { Damage } from './database.ts';
import type { Run, RunSummary } from './model.ts';
import { LAYOUT, orderedSettings, SETTINGS } from './shapes.ts';

const textId = z.number();
const diagnostics = z.array(z.custom<Diagnostic>());

const CONTENTS = z.object({
  files: z.array(z.object({ name: z.string(), text: textId, revision: z.number(), layout: z.optional(textId) })),
  settings: SETTINGS,
  diagnostics,
  result: z.optional(
    z.looseObject({
      files: z.array(z.looseObject({ path: z.string(), text: textId })),
      report: textId,
      diagnostics,
      summary: z.array(z.string()),
    }),
  ),
});

type RunRow = Omit<RunSummary, 'automatic'> & { automatic: number };

const SUMMARY = 'id, started, flow, status, automatic, headline';

const summaryOf = (row: RunRow): RunSummary => ({ ...row, automatic: row.automatic !== 0 });

export const listRuns = (database: Database): RunSummary[] =>
  database.prepare<[], RunRow>(`SELECT ${SUMMARY} FROM runs ORDER BY id DESC`).all().map(summaryOf);

function storeText(database: Database, text: string): number {
  const digest = createHash('sha256').update(text).digest();
  const known = database.prepare<[Buffer], number>('SELECT id FROM texts WHERE sha256 = ?').pluck().get(digest);
  if (known !== undefined) return known;
  const insert = database.prepare('INSERT INTO texts (sha256, deflated) VALUES (?, ?)');
  return Number(insert.run(digest, deflateSync(text)).lastInsertRowid);
}

function loadText(database: Database, id: number, owner: string): string {
  const deflated = database.prepare<[number], Buffer>('SELECT deflated FROM texts WHERE id = ?').pluck().get(id);
  try {
    return inflateSync(deflated ?? '').toString();
  } catch {
    throw new Damage(`a text of ${owner} cannot be unpacked`);
  }
}

/** Gives its id, which no other run of the project has ever had. */
export function insertRun(database: Database, { inputs, result, ...run }: Omit<Run, 'id'>): number {
  const used = new Set<number>();
  const keep = (text: string): number => {
    const id = storeText(database, text);
    used.add(id);
    return id;
  };
  const packed: z.infer<typeof CONTENTS> = {
    files: inputs.files.map(({ name, text, revision, layout }) => ({
      name,
      text: keep(text),
      revision,
      layout: layout && keep(JSON.stringify(layout)),
    })),
    settings: inputs.settings,
    diagnostics: run.diagnostics,
    result: result && {
      ...result,
      files: result.files.map((file) => ({ ...file, text: keep(file.text) })),
      report: keep(JSON.stringify(result.report ?? null)),
    },
  };
  const { lastInsertRowid: id } = database
    .prepare('INSERT INTO runs (started, flow, status, automatic, headline, contents) VALUES (?, ?, ?, ?, ?, ?)')
    .run(run.started, run.flow, run.status, Number(run.automatic), run.headline, keep(JSON.stringify(packed)));
  const link = database.prepare('INSERT INTO run_texts (run, text) VALUES (?, ?)');
  for (const text of used) link.run(id, text);
  return Number(id);
}

export function findRun(database: Database, id: number): Run | undefined {
  const query = `SELECT ${SUMMARY}, contents FROM runs WHERE id = ?`;
  const found = database.prepare<[number], RunRow & { contents: number }>(query).get(id);
  if (!found) return undefined;
  const { contents, ...row } = found;
  const load = (text: number): string => loadText(database, text, `run ${id}`);
  const parse = <T>(text: number, shape: z.ZodMiniType<T>): T => parseStored(load(text), shape, `run ${id}`);
  const { files, settings, diagnostics, result } = parse(contents, CONTENTS);
  const inputs = files.map(({ layout, ...file }) => ({
    ...file,
    text: load(file.text),
    ...(layout === undefined ? {} : { layout: parse(layout, LAYOUT) }),
  }));
  const run = { ...summaryOf(row), inputs: { files: inputs, settings: orderedSettings(settings) }, diagnostics };
  if (!result) return run;
  const outputs = result.files.map((file) => ({ ...file, text: load(file.text) }));
  return { ...run, result: { ...result, files: outputs, report: parse(result.report, z.unknown()) } };
}

export function removeRun(database: Database, id: number): void {
  const texts = database.prepare<[number], number>('SELECT text FROM run_texts WHERE run = ?').pluck().all(id);
  database.prepare('DELETE FROM runs WHERE id = ?').run(id);
  const drop = database.prepare(
    'DELETE FROM texts WHERE id = :text AND NOT EXISTS (SELECT 1 FROM run_texts WHERE text = :text)',
  );
  for (const text of texts) drop.run({ text });
}
