// The rows that hold a project's files and settings.
import type { Database } from 'better-sqlite3';
import type { ZodMiniType } from 'zod/mini';
import { parseJson } from '../../engine/base/json.ts';
import type { Layout } from '../../engine/draw/layout.ts';
import { Damage } from './database.ts';
import type { ProjectFile, Settings } from './model.ts';
import { folded, nameFault } from './names.ts';
import { byText, LAYOUT, orderedSettings, SETTINGS } from './shapes.ts';

export interface Contents {
  files: ProjectFile[];
  settings: Settings;
}

type FileRow = Omit<ProjectFile, 'layout'> & { layout: string | null };

const FILE = 'SELECT name, text, layout, revision FROM files';

export function parseStored<T>(text: string, shape: ZodMiniType<T>, what: string): T {
  return parseJson(text, shape, (why) => {
    throw new Damage(`${what} ${why}`);
  });
}

function fileOf({ layout, ...file }: FileRow): ProjectFile {
  const fault = nameFault(file.name);
  if (fault) throw new Damage(fault);
  return layout === null ? file : { ...file, layout: parseStored(layout, LAYOUT, `the layout of ${file.name}`) };
}

export function readSettings(database: Database): Settings {
  const text = database.prepare<[], string>('SELECT settings FROM project').pluck().get();
  return orderedSettings(parseStored(text ?? '', SETTINGS, 'the row of settings'));
}

export function readContents(database: Database): Contents {
  const files = database.prepare<[], FileRow>(FILE).all().map(fileOf);
  return { files: files.sort((a, b) => byText(a.name, b.name)), settings: readSettings(database) };
}

export function writeSettings(database: Database, settings: Settings): void {
  database.prepare('UPDATE project SET settings = ?').run(JSON.stringify(orderedSettings(settings)));
}

/** In any letter case. */
export function findFile(database: Database, name: string): ProjectFile | undefined {
  const row = database.prepare<[string], FileRow>(`${FILE} WHERE folded = ?`).get(folded(name));
  return row && fileOf(row);
}

export function findRenamed(database: Database, name: string): ProjectFile | undefined {
  const query = `${FILE} WHERE id = (SELECT file FROM former_names WHERE folded = ?)`;
  const row = database.prepare<[string], FileRow>(query).get(folded(name));
  return row && fileOf(row);
}

export const fileNames = (database: Database): string[] =>
  database.prepare<[], string>('SELECT name FROM files').pluck().all();

function forgetName(database: Database, name: string): void {
  database.prepare('DELETE FROM former_names WHERE folded = ?').run(folded(name));
}

export function insertFile(database: Database, name: string, text: string): void {
  forgetName(database, name);
  database
    .prepare('INSERT INTO files (name, folded, revision, text) VALUES (?, ?, 1, ?)')
    .run(name, folded(name), text);
}

export function writeText(database: Database, name: string, text: string): void {
  const update = 'UPDATE files SET text = :text, revision = revision + 1 WHERE folded = :key AND text != :text';
  database.prepare(update).run({ text, key: folded(name) });
}

export function writeLayout(database: Database, name: string, layout: Layout): void {
  database.prepare('UPDATE files SET layout = ? WHERE folded = ?').run(JSON.stringify(layout), folded(name));
}

export function renameFile(database: Database, name: string, to: string): void {
  database.prepare('REPLACE INTO former_names SELECT folded, id FROM files WHERE folded = ?').run(folded(name));
  database.prepare('UPDATE files SET name = ?, folded = ? WHERE folded = ?').run(to, folded(to), folded(name));
  forgetName(database, to);
}

export function deleteFile(database: Database, name: string): void {
  database.prepare('DELETE FROM files WHERE folded = ?').run(folded(name));
}

export const lastEdit = (database: Database): unknown =>
  database.prepare('SELECT last_edit FROM project').pluck().get();

export function writeLastEdit(database: Database, digest: string | null): void {
  database.prepare('UPDATE project SET last_edit = ?').run(digest);
}
