// Finds or makes the project for what the user asks to open. A project that is given no path lives in the data folder.

import { existsSync, mkdirSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import * as z from 'zod/mini';
import { onDisk, readSource } from '../disk/files.ts';
import { digestOf } from '../disk/output.ts';
import { changesToImport } from '../store/import.ts';
import { isProjectFile, ProjectStore } from '../store/index.ts';
import type { Change } from '../store/model.ts';
import { fillWithExample, type ShippedExample } from './examples.ts';
import { readRecord, writeRecord } from './records.ts';

export interface Opened {
  store: ProjectStore;
  focus?: string;
  notices?: string[];
}

/** The project that an input file went into, and the texts that the file and its headers had when it last did. */
const ORIGIN = z.object({ project: z.string(), texts: z.array(z.tuple([z.string(), z.string()])) });

type TextChange = Extract<Change, { kind: 'text' }>;

/** A name is not given again while an input file still leads to it, even if its project has been deleted. */
function namesInUse(dataFolder: string): Set<string | undefined> {
  const folder = join(dataFolder, 'origins');
  const records = existsSync(folder) ? readdirSync(folder) : [];
  return new Set(records.map((name) => readRecord(join(folder, name), ORIGIN)?.project));
}

function freePath(dataFolder: string, name: string): string {
  const folder = join(dataFolder, 'projects');
  onDisk(folder, 'write to', () => mkdirSync(folder, { recursive: true }));
  const taken = namesInUse(dataFolder);
  for (let count = 1; ; count++) {
    const path = join(folder, `${count === 1 ? name : `${name}-${count}`}.kumiko`);
    if (!existsSync(path) && !taken.has(path)) return path;
  }
}

/** Leaves nothing behind if `fill` refuses. */
function create(path: string, fill: (store: ProjectStore) => void): ProjectStore {
  const store = ProjectStore.create(path);
  try {
    fill(store);
    return store;
  } catch (failure) {
    store.close();
    rmSync(store.path, { force: true });
    throw failure;
  }
}

export function newProject(dataFolder: string, path?: string, example?: ShippedExample): Opened {
  const place = path ?? freePath(dataFolder, example?.folder ?? 'untitled');
  return { store: create(place, (store) => example && fillWithExample(store, example)), focus: example?.datapaths[0] };
}

export function openPath(dataFolder: string, path: string): Opened {
  return isProjectFile(path) ? { store: ProjectStore.open(path) } : openInput(dataFolder, path);
}

/** Refuses what cannot be read, without making a project for it. */
export function checkPath(path: string): void {
  if (isProjectFile(path)) ProjectStore.open(path).close();
  else readSource(path);
}

function openInput(dataFolder: string, path: string): Opened {
  // This also refuses a folder.
  readSource(path);
  const name = basename(path);
  const record = join(dataFolder, 'origins', `${digestOf(join(realpathSync(dirname(path)), name))}.json`);
  const origin = readRecord(record, ORIGIN);
  const isKnown = origin !== undefined && existsSync(origin.project);
  const notices: string[] = [];
  const store = isKnown
    ? ProjectStore.open(origin.project)
    : create(freePath(dataFolder, parse(path).name), (fresh) => notices.push(...fresh.importPaths([path]).notices));
  try {
    const texts = changesToImport([path], store.read()).changes.filter((change) => change.kind === 'text');
    if (isKnown) notices.push(...catchUp(store, name, texts, new Map(origin.texts)));
    writeRecord(record, { project: store.path, texts: texts.map((change) => [change.name, change.text]) });
    return { store, notices, focus: texts.find((change) => change.name === name)?.name };
  } catch (failure) {
    store.close();
    throw failure;
  }
}

/** What has changed on the disk since `bases` is merged with what has been edited in the project. */
function catchUp(store: ProjectStore, opened: string, texts: TextChange[], bases: Map<string, string>): string[] {
  const present = new Set(store.read().files.map(({ name }) => name));
  const changes = texts
    .filter(({ name, text }) => text !== bases.get(name) || (name === opened && !present.has(name)))
    .map((change) => (present.has(change.name) ? { ...change, base: bases.get(change.name) ?? '' } : change));
  if (changes.length === 0) return [];
  const taken = `The project has taken in ${changes.map(({ name }) => name).join(', ')} afresh from the disk.`;
  return [taken, ...store.edit(changes).notices];
}
