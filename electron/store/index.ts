// A project in its `.kumiko` file. Each change is one transaction, and is on the disk when its method returns.
// Any number of stores, in any number of processes, may have the same file open. Refusals are `InputError`s.
import { statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Database } from 'better-sqlite3';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { type Contents, readContents } from './contents.ts';
import { checkVersion, createDatabase, guarded, openDatabase, writeAside } from './database.ts';
import { applyChanges } from './edit.ts';
import { exportContents } from './export.ts';
import { changesToImport } from './import.ts';
import type { Change, Edited, Project, Run, RunSummary } from './model.ts';
import { findRun, insertRun, listRuns, removeRun } from './runs.ts';
import { STEPS, type Step, versionOf } from './schema.ts';

export { isProjectFile } from './database.ts';

/** It changes when another file is put at the path, and is absent when none is there. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

function checkRows(database: Database): void {
  readContents(database);
  listRuns(database);
}

export class ProjectStore {
  readonly path: string;
  private readonly steps: readonly Step[];
  private database: Database;
  private identity?: string;
  /** What this store last handed out, which its caller's changes are taken to start from, and the file's stamp then. */
  private seen: Contents & { stamp: string };
  /** Kept between reads, since there may be thousands and every keystroke reads. */
  private runs?: { stamp: string; list: RunSummary[] };

  private constructor(path: string, steps: readonly Step[]) {
    this.path = resolve(path);
    this.steps = steps;
    this.identity = identityOf(path);
    this.database = openDatabase(path, steps, checkRows);
    this.seen = this.database.transaction(() => this.look())();
  }

  /** It refuses a path that is taken. */
  static create(path: string): ProjectStore {
    createDatabase(path, STEPS);
    return ProjectStore.open(path);
  }

  static open(path: string, steps = STEPS): ProjectStore {
    return guarded(path, () => new ProjectStore(path, steps));
  }

  read(): Project {
    return this.transaction('deferred', () => {
      this.seen = this.look();
      const { stamp, files, settings } = this.seen;
      if (this.runs?.stamp !== stamp) this.runs = { stamp, list: listRuns(this.database) };
      return { path: this.path, files, settings, runs: this.runs.list };
    });
  }

  /** All or nothing. */
  edit(changes: Change[]): Edited {
    const notices = this.transaction('immediate', () => applyChanges(this.database, this.path, this.seen, changes));
    return { project: this.read(), notices };
  }

  importPaths(paths: string[]): Edited {
    const { changes, notices } = changesToImport(paths, this.read());
    const edited = this.edit(changes);
    return { ...edited, notices: [...notices, ...edited.notices] };
  }

  /** Gives the files' names within the folder. */
  exportTo(folder: string): string[] {
    return exportContents(
      this.transaction('deferred', () => this.look()),
      folder,
    );
  }

  addRun(run: Omit<Run, 'id'>): Run {
    const id = this.transaction('immediate', () => insertRun(this.database, run));
    const { started, flow, status, automatic, headline } = run;
    this.runs &&= { ...this.runs, list: [{ id, started, flow, status, automatic, headline }, ...this.runs.list] };
    return { ...run, id };
  }

  getRun(id: number): Run {
    const run = this.transaction('deferred', () => findRun(this.database, id));
    return run ?? fail(startOf(this.path), `there is no run ${id} in this project`);
  }

  deleteRun(id: number): void {
    this.transaction('immediate', () => removeRun(this.database, id));
    this.runs = undefined;
  }

  /** Gives a store on the copy; this one stays open. It works even if this one's file has been deleted. */
  saveAs(path: string, overwrite = false): ProjectStore {
    if (identityOf(path) !== this.identity) {
      writeAside(path, overwrite, (draft) => {
        const image = this.transaction('deferred', () => this.database.serialize());
        writeFileSync(draft, image, { flush: true });
      });
    }
    return ProjectStore.open(path, this.steps);
  }

  /** Whether another store has changed the project since this one last read it. It is cheap enough to poll. */
  changedElsewhere(): boolean {
    return this.transaction('deferred', () => this.stamp() !== this.seen.stamp);
  }

  close(): void {
    this.database.close();
  }

  /** It changes with each commit of another connection. */
  private stamp(): string {
    return `${this.identity}:${this.database.pragma('data_version', { simple: true })}`;
  }

  private look(): Contents & { stamp: string } {
    return { ...readContents(this.database), stamp: this.stamp() };
  }

  private transaction<T>(mode: 'deferred' | 'immediate', action: () => T): T {
    return guarded(this.path, () => {
      this.followPath(mode === 'immediate');
      const checked = (): T => {
        // A newer Kumiko may have migrated the file since it was opened.
        checkVersion(this.path, versionOf(this.database), this.steps.length);
        return action();
      };
      return this.database.transaction(checked)[mode]();
    });
  }

  /** Git, or a save from another window, may have put another file at the path. Edits to the old one would vanish. */
  private followPath(toWrite: boolean): void {
    const identity = identityOf(this.path);
    if (identity === undefined && toWrite)
      fail(startOf(this.path), 'the project has been moved or deleted; save it under a new name to go on');
    if (identity === undefined || identity === this.identity) return;
    const database = openDatabase(this.path, this.steps, checkRows);
    this.database.close();
    [this.database, this.identity] = [database, identity];
  }
}
