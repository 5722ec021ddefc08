// A project in its `.kumiko` file. Each change is one transaction, and is on the disk when its method returns.
// Any number of stores, in any number of processes, may have the same file open. Refusals are `InputError`s.
import { statSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Database } from 'better-sqlite3';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { readCommentsFile } from '../../engine/review/file.ts';
import type { CommentChange } from '../../engine/review/model.ts';
import { mergeWords } from '../../engine/review/wording.ts';
import { readUnicode } from '../disk/files.ts';
import { changeComment, exportedComments, listComments, mergeFile } from './comments.ts';
import { type Contents, readContents, writeLastEdit } from './contents.ts';
import { checkVersion, createDatabase, guarded, openDatabase, writeAside } from './database.ts';
import { applyChanges } from './edit.ts';
import { exportContents } from './export.ts';
import { changesToImport } from './import.ts';
import type { Change, Edited, Project, Run, RunSummary, Snapshot, Version } from './model.ts';
import { findRun, insertRun, listRuns, removeRun } from './runs.ts';
import { STEPS, type Step, versionOf } from './schema.ts';
import * as snapshots from './snapshots.ts';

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
  listComments(database);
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
      const reviews = { comments: listComments(this.database), snapshots: snapshots.listSnapshots(this.database) };
      return { path: this.path, files, settings, runs: this.runs.list, ...reviews };
    });
  }

  /** All or nothing. */
  edit(changes: Change[]): Edited {
    return this.write(() => applyChanges(this.database, this.path, this.seen, changes));
  }

  importPaths(paths: string[]): Edited {
    const { changes, comments, notices } = changesToImport(paths, this.read());
    const merge = this.merging(comments);
    return this.write(() => [...notices, ...applyChanges(this.database, this.path, this.seen, changes), ...merge()]);
  }

  /** Gives the files' names within the folder. */
  exportTo(folder: string): string[] {
    const [contents, comments] = this.transaction(
      'deferred',
      () => [this.look(), exportedComments(this.database)] as const,
    );
    return exportContents(contents, folder, comments);
  }

  /** `base` is the text of the file in which a new anchor was made. */
  changeComment(change: CommentChange, base?: string): Edited {
    return this.write(() => changeComment(this.database, this.path, change, base));
  }

  /** The notices say what each file brought. */
  importComments(paths: string[]): Edited {
    return this.write(this.merging(paths));
  }

  addSnapshot(name: string): Edited {
    return this.write(() => {
      const { headline } = snapshots.insertSnapshot(this.database, this.path, name);
      return headline === undefined
        ? ['The snapshot has no result: no run has succeeded on the project as it is.']
        : [];
    });
  }

  renameSnapshot(id: number, name: string): Edited {
    return this.write(() => snapshots.renameSnapshot(this.database, this.path, id, name));
  }

  deleteSnapshot(id: number): Edited {
    return this.write(() => snapshots.removeSnapshot(this.database, id));
  }

  /** Makes the files, layouts and settings those of the snapshot. The present ones are kept in another. */
  restoreSnapshot(id: number): Edited {
    return this.write(() => {
      const { database, path } = this;
      const { name, inputs } = snapshots.findSnapshot(database, path, id);
      const [kept, now] = [snapshots.safeguard(database, path, name), readContents(database)];
      if (kept.id === id) return [`The project is as in ${name} already.`];
      writeLastEdit(database, null);
      const notices = applyChanges(database, path, now, snapshots.changesToRestore(now, inputs));
      return [`Restored ${name}. The project as it was is in the snapshot ${kept.name}.`, ...notices];
    });
  }

  getSnapshot(id: number): Snapshot {
    return this.transaction('deferred', () => snapshots.findSnapshot(this.database, this.path, id));
  }

  /** What a snapshot would hold if it were taken now. */
  present(): Version {
    return this.transaction('deferred', () => snapshots.presentVersion(this.database));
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

  /** `action` may give notices. */
  private write(action: () => unknown): Edited {
    const notices = this.transaction('immediate', action);
    return { project: this.read(), notices: Array.isArray(notices) ? notices : [] };
  }

  /** Reads comments files before the project is locked. Gives the function that merges them in. */
  private merging(paths: string[]): () => string[] {
    const files = paths.map((path) => ({ path, read: readCommentsFile(readUnicode(path)) }));
    return () => files.map(({ path, read }) => `${basename(path)}: ${mergeWords(mergeFile(this.database, read))}`);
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
