// Reads plain files, and folders that were exported, as the changes that put them into a project.
// Beyond the paths that it is given, it reads nothing that is outside their folders.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod/mini';
import { positionAt } from '../../engine/base/decode.ts';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { parseJson } from '../../engine/base/json.ts';
import { flowAfter, optionsAfter } from '../../engine/flows/choice.ts';
import { controllerOf } from '../../engine/flows/datapath/edited/option.ts';
import { languageOf } from '../../engine/front/behaviour.ts';
import { SourceTree } from '../../engine/front/c/source-tree.ts';
import { formatOf } from '../../engine/fsm/format.ts';
import { holdsComments } from '../../engine/review/file.ts';
import { onDisk, readSource } from '../disk/files.ts';
import type { Contents } from './contents.ts';
import { isProjectFile } from './database.ts';
import { EXPORT_VERSION, staysWithin } from './export.ts';
import type { Change, ProjectFile, Settings } from './model.ts';
import {
  COMMENTS,
  folded,
  isDatapathName,
  isDrawnName,
  isLayoutName,
  LAYOUT_SUFFIX,
  MANIFEST,
  nameFault,
} from './names.ts';
import { byText, LAYOUT, orderedSettings, SETTINGS } from './shapes.ts';

const MANIFEST_SHAPE = z.strictObject({
  $schema: z.optional(z.string()),
  version: z.optional(z.number()),
  ...SETTINGS.shape,
  flow: z.optional(z.string()),
  files: z._default(z.array(z.string()), []),
});

const INPUT_NAME = /^[^.].*\.(c|h|vhdl?|dp|csv|fsm|kiss2?)$/i;

interface Incoming extends Omit<ProjectFile, 'revision'> {
  /** A C file includes it, so it is no source of its own. */
  included?: boolean;
}

interface Importing {
  /** By their path on the disk. */
  files: Map<string, Incoming>;
  /** Those of a `kumiko.json`. */
  settings?: Settings;
  /** The paths of comments files. */
  comments: string[];
  notices: string[];
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

function readJson<T>(path: string, shape: z.ZodMiniType<T>): T {
  const { text } = readSource(path);
  return parseJson(text, shape, (why, offset) => fail(positionAt(path, text, offset), `this file ${why}`));
}

function takeFile(importing: Importing, folder: string, name: string): Incoming {
  const path = join(folder, name);
  const known = importing.files.get(resolve(path));
  if (known) return known;
  if (isProjectFile(path)) fail(startOf(path), 'this is a project or a database, not a text file; open it instead');
  const fault = nameFault(name);
  if (fault) fail(startOf(path), fault);
  const beside = path + LAYOUT_SUFFIX;
  const hasLayout = isDrawnName(name) && isFile(beside) && staysWithin(folder, beside);
  const file = { name, text: readSource(path).text, layout: hasLayout ? readJson(beside, LAYOUT) : undefined };
  importing.files.set(resolve(path), file);
  return file;
}

/** For a file that the user did not name. Gives nothing if it is not there or lies outside the folder. */
function takeWithin(importing: Importing, folder: string, name: string): Incoming | undefined {
  const path = join(folder, name);
  if (isAbsolute(name) || !isFile(path)) return undefined;
  if (!name.startsWith('../') && staysWithin(folder, path)) return takeFile(importing, folder, name);
  importing.notices.push(`${name} was not imported: it is outside ${folder}.`);
  return undefined;
}

function takeHeaders(importing: Importing, folder: string, files: Incoming[]): void {
  for (const { name, text } of files.filter((file) => languageOf(file.name) === 'c')) {
    // The compiler's own search for headers asks for each file that an #include could mean.
    new SourceTree([{ path: name, text }], [], [], (wanted) => {
      const header = takeWithin(importing, folder, wanted);
      if (header) header.included = true;
      return header && Buffer.from(header.text);
    });
  }
}

function takeExported(importing: Importing, path: string): void {
  const folder = dirname(path);
  const { version = EXPORT_VERSION } = readJson(path, z.object({ version: z.optional(z.number()) }));
  if (version > EXPORT_VERSION)
    fail(startOf(path), `this is from a newer Kumiko: its version is ${version}, and this one reads ${EXPORT_VERSION}`);
  const manifest = readJson(path, MANIFEST_SHAPE);
  const { files, sources, datapath, vectors, options } = manifest;
  const taken = [...new Set([...files, ...sources, datapath, vectors, controllerOf(options)])].flatMap((name) => {
    if (name === undefined) return [];
    const fault = nameFault(name);
    if (fault) fail(startOf(path), fault);
    if (!isFile(join(folder, name))) importing.notices.push(`${MANIFEST} names ${name}, which is not in the folder.`);
    return takeWithin(importing, folder, name) ?? [];
  });
  // A list of files is the whole project; without one, the settings name only the sources.
  if (files.length === 0) takeHeaders(importing, folder, taken);
  const comments = join(folder, COMMENTS);
  if (!files.includes(COMMENTS) && isFile(comments) && staysWithin(folder, comments)) importing.comments.push(comments);
  const flow = manifest.flow ?? flowAfter(SETTINGS.parse({}), manifest);
  importing.settings = orderedSettings({ ...manifest, flow });
}

function takeFolder(importing: Importing, folder: string): void {
  const names = readdirSync(folder).filter((name) => INPUT_NAME.test(name));
  const taken = names.sort(byText).flatMap((name) => takeWithin(importing, folder, name) ?? []);
  if (taken.length === 0)
    fail(startOf(folder), `this folder has no ${MANIFEST} and no C, VHDL, .dp, .fsm, KISS2 or .csv file`);
  takeHeaders(importing, folder, taken);
}

function takePath(importing: Importing, path: string): void {
  const isFolder = statSync(path).isDirectory();
  const manifest = isFolder ? join(path, MANIFEST) : path;
  // A layout comes with its datapath or machine.
  const plain = isLayoutName(path) ? path.slice(0, -LAYOUT_SUFFIX.length) : path;
  if (folded(basename(manifest)) === MANIFEST && isFile(manifest)) takeExported(importing, manifest);
  else if (isFolder) takeFolder(importing, path);
  else if (/\.json$/i.test(plain) && holdsComments(readSource(plain).text)) importing.comments.push(plain);
  else takeHeaders(importing, dirname(plain), [takeFile(importing, dirname(plain), basename(plain))]);
}

function filledIn(settings: Settings, files: Incoming[]): Settings {
  const names = [...new Set(files.flatMap(({ name, included }) => (included ? [] : name)))];
  const language = names.map(languageOf).find((found) => found !== undefined);
  const sources = language ? names.filter((name) => languageOf(name) === language) : names.filter(formatOf).slice(0, 1);
  const filled = {
    sources: settings.sources.length > 0 ? settings.sources : sources,
    datapath: settings.datapath ?? names.find(isDatapathName),
    vectors: settings.vectors ?? names.find((name) => /\.csv$/i.test(name)),
  };
  const flow = flowAfter(settings, filled);
  return { ...settings, ...filled, flow, options: optionsAfter(settings, flow) };
}

export function changesToImport(
  paths: string[],
  project: Contents,
): { changes: Change[] } & Pick<Importing, 'comments' | 'notices'> {
  const importing: Importing = { files: new Map(), comments: [], notices: [] };
  for (const path of paths) onDisk(path, 'read', () => takePath(importing, path));
  const spellings = new Map(project.files.map(({ name }) => [folded(name), name]));
  const spelled = (name: string): string => spellings.get(folded(name)) ?? name;
  const files = [...importing.files.values()].map((file) => ({ ...file, name: spelled(file.name) }));
  const changes = files.flatMap(({ name, text, layout }): Change[] => [
    { kind: 'text', name, text },
    ...(layout ? [{ kind: 'layout' as const, name, layout }] : []),
  ]);
  const { settings: given, notices } = importing;
  if (given && project.files.length > 0 && !isDeepStrictEqual(given, project.settings))
    notices.push(`The settings are now those of ${MANIFEST}.`);
  const { sources, datapath, vectors, ...rest } = given ?? filledIn(project.settings, files);
  const named = {
    sources: sources.map(spelled),
    datapath: datapath === undefined ? null : spelled(datapath),
    vectors: vectors === undefined ? null : spelled(vectors),
  };
  return {
    changes: [...changes, { kind: 'settings', settings: { ...rest, ...named } }],
    comments: importing.comments,
    notices: [...new Set(notices)],
  };
}
