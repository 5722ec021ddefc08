// The tables of a `.kumiko` file. A file of version N has had the first N steps; a released step never changes.
import type { Database } from 'better-sqlite3';

/** "KMKO" */
export const APPLICATION_ID = 0x4b4d4b4f;

export type Step = (database: Database) => void;

const VERSION_1 = `
  CREATE TABLE project (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    settings TEXT NOT NULL,
    last_edit TEXT -- a digest, by which an edit that is sent again is known
  ) STRICT;
  INSERT INTO project (id, settings) VALUES (1, '{"flow":"datapath","sources":[],"options":{},"autoRun":true}');

  CREATE TABLE files (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    folded TEXT NOT NULL UNIQUE, -- the name without its letter case
    revision INTEGER NOT NULL,
    layout TEXT,
    text TEXT NOT NULL
  ) STRICT;

  -- Lets an edit from a window that has not heard of a renaming find its file.
  CREATE TABLE former_names (
    folded TEXT PRIMARY KEY,
    file INTEGER NOT NULL REFERENCES files ON DELETE CASCADE
  ) STRICT;

  -- What runs took and gave, each text once.
  CREATE TABLE texts (
    id INTEGER PRIMARY KEY,
    sha256 BLOB NOT NULL UNIQUE,
    deflated BLOB NOT NULL
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    started TEXT NOT NULL,
    flow TEXT NOT NULL,
    status TEXT NOT NULL CHECK (status IN ('succeeded', 'failed')),
    automatic INTEGER NOT NULL,
    headline TEXT NOT NULL,
    contents INTEGER NOT NULL -- a text: JSON that gives the run's other texts by id
  ) STRICT;

  CREATE TABLE run_texts (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    text INTEGER NOT NULL REFERENCES texts,
    PRIMARY KEY (run, text)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX runs_of_text ON run_texts (text);
`;

const VERSION_2 = `
  CREATE TABLE comments (
    place INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    file TEXT, -- the folded name of the file that it is on, which may have been deleted
    basis INTEGER REFERENCES texts, -- the last text of that file in which its anchor was found
    comment TEXT NOT NULL -- JSON, with its anchor and its replies
  ) STRICT;
  CREATE INDEX comments_on_file ON comments (file);
  CREATE INDEX comments_of_text ON comments (basis);

  CREATE TABLE snapshots (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    time TEXT NOT NULL,
    headline TEXT, -- null if it has no result
    contents INTEGER NOT NULL -- as for a run
  ) STRICT;

  CREATE TABLE snapshot_texts (
    snapshot INTEGER NOT NULL REFERENCES snapshots ON DELETE CASCADE,
    text INTEGER NOT NULL REFERENCES texts,
    PRIMARY KEY (snapshot, text)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX snapshots_of_text ON snapshot_texts (text);
`;

export const STEPS: readonly Step[] = [VERSION_1, VERSION_2].map((tables) => (database) => database.exec(tables));

export const versionOf = (database: Database): number => Number(database.pragma('user_version', { simple: true }));

/** Takes the steps that the file lacks. Call it within a transaction, so that it takes all or none. */
export function migrate(database: Database, steps: readonly Step[]): void {
  const version = versionOf(database);
  if (version >= steps.length) return;
  for (const step of steps.slice(version)) step(database);
  database.pragma(`application_id = ${APPLICATION_ID}`);
  database.pragma(`user_version = ${steps.length}`);
}
