// Keeps runs, and packs the inputs and the result that a run or a snapshot holds.
import type { Database } from 'better-sqlite3';
import * as z from 'zod/mini';
import type { Diagnostic } from '../../engine/base/diagnostics.ts';
import { parseStored } from './contents.ts';
import type { Run, RunSummary, Version } from './model.ts';
import { LAYOUT, orderedSettings, SETTINGS } from './shapes.ts';
import { dropUnused, loadText, storeText } from './texts.ts';

/** How far back a run with given inputs is looked for. */
const MOST_RECENT = 50;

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

/** Gives the text that leads to all the others, and all of them, for the owner to hold. */
export function packVersion(
  database: Database,
  { inputs, result, diagnostics }: Version,
): { contents: number; texts: Set<number> } {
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
    diagnostics,
    result: result && {
      ...result,
      files: result.files.map((file) => ({ ...file, text: keep(file.text) })),
      report: keep(JSON.stringify(result.report ?? null)),
    },
  };
  return { contents: keep(JSON.stringify(packed)), texts: used };
}

const unpack = <T>(database: Database, text: number, shape: z.ZodMiniType<T>, owner: string): T =>
  parseStored(loadText(database, text, owner), shape, owner);

export function unpackInputs(database: Database, contents: number, owner: string): Version['inputs'] {
  const { files, settings } = unpack(database, contents, CONTENTS, owner);
  const unpacked = files.map(({ layout, ...file }) => ({
    ...file,
    text: loadText(database, file.text, owner),
    ...(layout === undefined ? {} : { layout: unpack(database, layout, LAYOUT, owner) }),
  }));
  return { files: unpacked, settings: orderedSettings(settings) };
}

export function unpackVersion(database: Database, contents: number, owner: string): Version {
  const { diagnostics, result } = unpack(database, contents, CONTENTS, owner);
  const version = { inputs: unpackInputs(database, contents, owner), diagnostics };
  if (!result) return version;
  const files = result.files.map((file) => ({ ...file, text: loadText(database, file.text, owner) }));
  return { ...version, result: { ...result, files, report: unpack(database, result.report, z.unknown(), owner) } };
}

/** Gives its id, which no other run of the project has ever had. */
export function insertRun(database: Database, run: Omit<Run, 'id'>): number {
  const { contents, texts } = packVersion(database, run);
  const { lastInsertRowid: id } = database
    .prepare('INSERT INTO runs (started, flow, status, automatic, headline, contents) VALUES (?, ?, ?, ?, ?, ?)')
    .run(run.started, run.flow, run.status, Number(run.automatic), run.headline, contents);
  const link = database.prepare('INSERT INTO run_texts (run, text) VALUES (?, ?)');
  for (const text of texts) link.run(id, text);
  return Number(id);
}

export function findRun(database: Database, id: number): Run | undefined {
  const query = `SELECT ${SUMMARY}, contents FROM runs WHERE id = ?`;
  const found = database.prepare<[number], RunRow & { contents: number }>(query).get(id);
  if (!found) return undefined;
  const { contents, ...row } = found;
  return { ...summaryOf(row), ...unpackVersion(database, contents, `run ${id}`) };
}

/** The ids and inputs of the latest runs that succeeded, the latest first. */
export function* recentInputs(database: Database): Generator<[number, Version['inputs']]> {
  const query = `SELECT id, contents FROM runs WHERE status = 'succeeded' ORDER BY id DESC LIMIT ${MOST_RECENT}`;
  for (const { id, contents } of database.prepare<[], { id: number; contents: number }>(query).all())
    yield [id, unpackInputs(database, contents, `run ${id}`)];
}

export function removeRun(database: Database, id: number): void {
  const texts = database.prepare<[number], number>('SELECT text FROM run_texts WHERE run = ?').pluck().all(id);
  database.prepare('DELETE FROM runs WHERE id = ?').run(id);
  dropUnused(database, texts);
}
