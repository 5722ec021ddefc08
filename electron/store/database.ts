// Opens and makes `.kumiko` files. Nothing is written to a file until it is known to be a sound project of ours.
// The rollback journal is used rather than a write-ahead log, so a project at rest is one file that can be copied.
import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, mkdirSync, openSync, readSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { onDisk } from '../disk/files.ts';
import { APPLICATION_ID, migrate, type Step, versionOf } from './schema.ts';

const MAGIC = 'SQLite format 3\0';
const HEADER = { size: 100, version: 60, applicationId: 68 };
const WAIT_FOR_LOCK_MS = 10_000;

const REASONS: Record<string, string> = {
  BUSY: 'another program keeps the project locked; try again when it has finished',
  READONLY: 'the project is read-only; save it under another name to change it',
  FULL: 'the disk is full; the project is as it was',
  CANTOPEN: 'the project cannot be opened for writing; check its folder and its permissions',
  IOERR: 'the disk failed to read or write the project',
};

/** Something in the file is not as Kumiko writes it. */
export class Damage extends Error {}

/** Turns what SQLite or the file's contents refuse into an error at the project's path. */
export function guarded<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (failure) {
    if (!(failure instanceof Sqlite.SqliteError || failure instanceof Damage)) throw failure;
    const reason = failure instanceof Sqlite.SqliteError ? REASONS[failure.code.split('_')[1]] : undefined;
    return fail(startOf(path), reason ?? `the project is damaged (${failure.message}); it was left untouched`);
  }
}

/** SQLite itself would recover another program's journal, and so change its file. */
function readHeader(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const header = Buffer.alloc(HEADER.size);
    return header.subarray(0, readSync(descriptor, header));
  } finally {
    closeSync(descriptor);
  }
}

const isSqlite = (header: Buffer): boolean => header.toString('latin1', 0, MAGIC.length) === MAGIC;

/** By its name or its contents, so that a damaged project is reported as one rather than imported as text. */
export function isProjectFile(path: string): boolean {
  try {
    return /\.kumiko$/i.test(path) || isSqlite(readHeader(path));
  } catch {
    return false;
  }
}

function checkHeader(path: string, latest: number): void {
  const header = onDisk(path, 'open', () => readHeader(path));
  const refuse = (what: string): never => fail(startOf(path), `${what}; it was left untouched`);
  if (header.length === 0) refuse('this file is empty, so it is not a Kumiko project');
  if (!isSqlite(header)) refuse('this is not a Kumiko project');
  if (header.length < HEADER.size) throw new Damage('it is cut short');
  if (header.readInt32BE(HEADER.applicationId) !== APPLICATION_ID)
    refuse("this is another program's SQLite database, not a Kumiko project");
  checkVersion(path, header.readInt32BE(HEADER.version), latest);
}

export function checkVersion(path: string, version: number, latest: number): void {
  if (version < 1) throw new Damage('it has no format version');
  if (version > latest) {
    const versions = `its format is version ${version}, and this Kumiko reads up to ${latest}`;
    fail(startOf(path), `this project is from a newer Kumiko: ${versions}; it was left untouched`);
  }
}

function connect(path: string, fileMustExist: boolean): Database {
  return new Sqlite(path, { fileMustExist, timeout: WAIT_FOR_LOCK_MS });
}

function checkPages(database: Database): void {
  // SQLite reads the missing end of a last page as zeros.
  if (statSync(database.name).size % Number(database.pragma('page_size', { simple: true })) !== 0)
    throw new Damage('it is cut short');
  const verdict = String(database.pragma('quick_check(1)', { simple: true }));
  if (verdict !== 'ok') throw new Damage(verdict.split('\n').at(-1));
}

/** Brings an older file up to date, unless `checkRows` then throws. */
export function openDatabase(path: string, steps: readonly Step[], checkRows: (database: Database) => void): Database {
  checkHeader(path, steps.length);
  const database = connect(path, true);
  try {
    // With EXTRA, the removal of the journal, which is the commit, is on the disk too.
    database.exec('PRAGMA synchronous = EXTRA; PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF');
    const prepare = database.transaction(() => {
      checkPages(database);
      migrate(database, steps);
      checkRows(database);
    });
    if (versionOf(database) < steps.length) prepare.immediate();
    else prepare();
    return database;
  } catch (failure) {
    database.close();
    throw failure;
  }
}

/** The file appears whole or not at all. */
export function writeAside(path: string, overwrite: boolean, write: (draft: string) => void): void {
  if (!overwrite && existsSync(path)) fail(startOf(path), 'there is already a file of this name');
  onDisk(path, 'write', () => {
    mkdirSync(dirname(path), { recursive: true });
    const draft = join(dirname(path), `.kumiko-${randomUUID()}`);
    try {
      guarded(path, () => write(draft));
      // A journal that a killed process left for an earlier file of this name would be played into this one.
      rmSync(`${path}-journal`, { force: true });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

export function createDatabase(path: string, steps: readonly Step[]): void {
  writeAside(path, false, (draft) => {
    const database = connect(draft, false);
    try {
      database.transaction(() => migrate(database, steps))();
    } finally {
      database.close();
    }
  });
}
