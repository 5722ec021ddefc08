// Applies one window's changes to the stored project, which another window may have changed since the first saw it.
// No text is ever lost: changes are merged, and where they clash the stored version is kept under another name.
import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { parseJson } from '../../engine/base/json.ts';
import { emptyLayout, type Layout } from '../../engine/draw/layout.ts';
import { mergeLayout } from '../../engine/draw/merge-layout.ts';
import { followingRename } from '../../engine/flows/datapath/edited/option.ts';
import { followFile, followRenaming } from './comments.ts';
import * as rows from './contents.ts';
import { mergeSettings, mergeText } from './merge.ts';
import type { Change, ProjectFile, Settings } from './model.ts';
import { conflictName, folded, nameFault } from './names.ts';
import { LAYOUT } from './shapes.ts';

type Of<Kind> = Extract<Change, { kind: Kind }>;

interface Editing {
  database: Database;
  path: string;
  /** The files and settings as the window believes them to be, with its changes so far. */
  seen: Map<string, Pick<ProjectFile, 'text' | 'layout'>>;
  seenSettings: Settings;
  notices: string[];
}

/** Gives the notices. Call it within a transaction: it may refuse a change after making others. */
export function applyChanges(database: Database, path: string, seen: rows.Contents, changes: Change[]): string[] {
  const digest = createHash('sha256').update(JSON.stringify(changes)).digest('hex');
  if (changes.length === 0 || rows.lastEdit(database) === digest) return [];
  const files = new Map(seen.files.map((file) => [file.name, file]));
  const editing: Editing = { database, path, seen: files, seenSettings: seen.settings, notices: [] };
  for (const change of changes) {
    if (change.kind === 'text') changeText(editing, change);
    else if (change.kind === 'layout') changeLayout(editing, change);
    else if (change.kind === 'rename') rename(editing, change);
    else if (change.kind === 'delete') remove(editing, change);
    else changeSettings(editing, change);
  }
  // After a notice the user may well ask for the same again, and mean it.
  rows.writeLastEdit(database, editing.notices.length === 0 ? digest : null);
  return editing.notices;
}

const locate = ({ database }: Editing, name: string): ProjectFile | undefined =>
  rows.findFile(database, name) ?? rows.findRenamed(database, name);

/** `leaving` is the name that is about to be given up. */
function checkFree({ database, path }: Editing, name: string, leaving?: string): void {
  const fault = nameFault(name);
  if (fault) fail(startOf(path), fault);
  const wanted = `${folded(name)}/`;
  for (const other of rows.fileNames(database).filter((other) => other !== leaving)) {
    const taken = `${folded(other)}/`;
    if (taken === wanted) fail(startOf(path), `there is already a file named ${other}`);
    if (taken.startsWith(wanted) || wanted.startsWith(taken))
      fail(startOf(path), `${name} cannot be beside ${other}: one name cannot be both a file and a folder`);
  }
}

/** Gives the copy's name. */
function keepCopy(editing: Editing, { name, text, layout }: ProjectFile): string {
  for (let number = 1; ; number++) {
    const copy = conflictName(name, number);
    const taken = rows.findFile(editing.database, copy);
    if (taken?.text === text) return taken.name;
    if (taken) continue;
    checkFree(editing, copy);
    rows.insertFile(editing.database, copy, text);
    if (layout) rows.writeLayout(editing.database, copy, layout);
    return copy;
  }
}

function changeText(editing: Editing, { name, text, base }: Of<'text'>): void {
  const { database, seen, notices } = editing;
  const file = base === undefined ? rows.findFile(database, name) : locate(editing, name);
  seen.set(name, { ...seen.get(name), text });
  if (!file) {
    checkFree(editing, name);
    rows.insertFile(database, name, text);
    followFile(database, name);
    if (base === undefined) return;
    const layout = seen.get(name)?.layout;
    if (layout) rows.writeLayout(database, name, layout);
    notices.push(`${name} had been deleted in another window. It is back, with this edit.`);
    return;
  }
  if (file.text === text) return;
  if (base !== undefined && file.name !== name)
    notices.push(`${name} was renamed to ${file.name} in another window. The edit went there.`);
  const merged = base === undefined ? undefined : mergeText(base, text, file.text);
  if (merged === undefined) {
    const clash = base === undefined ? 'was already there with another text' : 'was also changed in another window';
    notices.push(`${file.name} ${clash}. That version is kept as ${keepCopy(editing, file)}.`);
  }
  rows.writeText(database, file.name, merged ?? text);
  followFile(database, file.name);
}

function changeLayout(editing: Editing, { name, layout, base }: Of<'layout'>): void {
  const file = locate(editing, name);
  if (!file) return;
  // JSON has no NaN: stored unchecked, such a place would keep the project from opening again.
  const mine: Layout = parseJson(JSON.stringify(layout), LAYOUT, (why) =>
    fail(startOf(editing.path), `the layout of ${name} ${why}`),
  );
  const seen = editing.seen.get(name);
  const believed = seen?.layout ?? emptyLayout();
  const merged = mergeLayout(base ?? believed, mine, file.layout ?? emptyLayout());
  rows.writeLayout(editing.database, file.name, merged);
  if (seen) editing.seen.set(name, { ...seen, layout: base ? mergeLayout(base, mine, believed) : mine });
}

/** With `to` absent, the file is gone. */
function renameInSettings(editing: Editing, name: string, to?: string): void {
  const renamed = (file?: string): string | undefined => (file === name ? to : file);
  const follow = (settings: Settings): Settings => ({
    ...settings,
    sources: settings.sources.flatMap((file) => renamed(file) ?? []),
    datapath: renamed(settings.datapath),
    vectors: renamed(settings.vectors),
    options: followingRename(settings.options, name, to),
  });
  editing.seenSettings = follow(editing.seenSettings);
  rows.writeSettings(editing.database, follow(rows.readSettings(editing.database)));
}

function rename(editing: Editing, { name, to }: Of<'rename'>): void {
  const file = locate(editing, name);
  if (!file) {
    editing.notices.push(`${name} was not renamed: it is no longer in the project.`);
    return;
  }
  checkFree(editing, to, file.name);
  rows.renameFile(editing.database, file.name, to);
  followRenaming(editing.database, file.name, to);
  followFile(editing.database, to);
  renameInSettings(editing, file.name, to);
  const seen = editing.seen.get(name);
  editing.seen.delete(name);
  if (seen) editing.seen.set(to, seen);
}

function remove(editing: Editing, { name }: Of<'delete'>): void {
  const file = rows.findFile(editing.database, name);
  if (!file) return;
  if (editing.seen.get(name)?.text !== file.text) {
    editing.notices.push(`${name} was not deleted: it has just been changed in another window.`);
    return;
  }
  rows.deleteFile(editing.database, file.name);
  followFile(editing.database, file.name);
  renameInSettings(editing, file.name);
  editing.seen.delete(name);
}

function changeSettings(editing: Editing, { settings }: Of<'settings'>): void {
  const { database, seenSettings: base } = editing;
  const { flow = base.flow, sources = base.sources, options = base.options, autoRun = base.autoRun } = settings;
  const { datapath = base.datapath, vectors = base.vectors } = settings;
  const mine = { flow, sources, datapath: datapath ?? undefined, vectors: vectors ?? undefined, options, autoRun };
  rows.writeSettings(database, mergeSettings(base, mine, rows.readSettings(database)));
  editing.seenSettings = mine;
}
