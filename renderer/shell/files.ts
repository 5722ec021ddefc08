// The kinds of file in a project, what each is to a run, and the changes that add and use them.
import type { Change, Project, ProjectFile, Run, Settings } from '../../electron/store/model.ts';
import { flowAfter, optionsAfter } from '../../engine/flows/choice.ts';
import { formatOf } from '../../engine/fsm/format.ts';

export type Role = 'source' | 'datapath' | 'vectors';

export interface FileKind {
  title: string;
  /** A new file gets the first. */
  endings: string[];
  stem: string;
  role?: Role;
}

export const FILE_KINDS = {
  datapath: { title: 'Datapath', endings: ['.dp'], stem: 'design', role: 'datapath' },
  c: { title: 'C', endings: ['.c'], stem: 'sum', role: 'source' },
  vhdl: { title: 'VHDL', endings: ['.vhd', '.vhdl'], stem: 'sum', role: 'source' },
  machine: { title: 'State machine', endings: ['.fsm', '.kiss2', '.kiss'], stem: 'machine', role: 'source' },
  header: { title: 'C header', endings: ['.h'], stem: 'common' },
  vectors: { title: 'Vectors', endings: ['.csv'], stem: 'vectors', role: 'vectors' },
} satisfies Record<string, FileKind>;

export type KindName = keyof typeof FILE_KINDS;

export const KIND_NAMES = Object.keys(FILE_KINDS) as KindName[];

export const kindOf = (name: string): KindName | undefined =>
  KIND_NAMES.find((kind) => FILE_KINDS[kind].endings.some((ending) => name.toLowerCase().endsWith(ending)));

/** Whether it has a drawing beside its text. */
export const isDrawn = (name: string): boolean => kindOf(name) === 'datapath' || kindOf(name) === 'machine';

export function roleOf(name: string): Role | undefined {
  const kind = kindOf(name);
  return kind && (FILE_KINDS[kind] as FileKind).role;
}

export const baseName = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;
export const stemOf = (name: string): string => name.replace(/\.\w+$/, '');
export const projectName = (path: string): string => baseName(path).replace(/\.kumiko$/i, '');

/** What the next run will use the file as. */
export function usedAs({ sources, datapath, vectors }: Settings, name: string): Role | undefined {
  if (sources.includes(name)) return 'source';
  if (name === datapath) return 'datapath';
  return name === vectors ? 'vectors' : undefined;
}

/** With the flow that suits the new files. */
function choosing(settings: Settings, files: { sources?: string[]; datapath?: string }): Change {
  const flow = flowAfter(settings, { ...settings, ...files });
  const switched = flow === settings.flow ? {} : { flow, options: optionsAfter(settings, flow) };
  return { kind: 'settings', settings: { ...files, ...switched } };
}

export function using(settings: Settings, name: string, role: Role, used: boolean): Change {
  if (role === 'datapath' && used) return choosing(settings, { datapath: name });
  if (role !== 'source') return { kind: 'settings', settings: { [role]: used ? name : null } };
  const others = settings.sources.filter((source) => source !== name);
  // A behaviour is in one language, so a source in the other one takes the place of all. A machine stands alone.
  const fits = (source: string): boolean => kindOf(source) === kindOf(name) && kindOf(name) !== 'machine';
  const sources = used ? [...others.filter(fits), name] : others;
  return choosing(settings, { sources });
}

/** Why a file cannot have this name, if it cannot. `own` is the name that it has now. */
export function nameFault({ files }: Project, name: string, own?: string): string | undefined {
  if (name === '') return 'Give the file a name.';
  if (/[\\:*?"<>|]/.test(name)) return 'A name cannot hold any of \\ : * ? " < > |';
  if (name.split('/').some((step) => ['', '.', '..'].includes(step))) return 'Use a name such as a.c or lib/a.c.';
  const taken = files.find((file) => file.name !== own && file.name.toLowerCase() === name.toLowerCase());
  return taken && `There is already a file named ${taken.name}.`;
}

export function freeName(project: Project, kind: KindName, stem = FILE_KINDS[kind].stem): string {
  const { endings } = FILE_KINDS[kind];
  for (let count = 1; ; count++) {
    const name = `${stem}${count > 1 ? count : ''}${endings[0]}`;
    if (!nameFault(project, name)) return name;
  }
}

/** Adds a file. The first of its role goes into the settings. */
export function creating({ settings }: Project, name: string, text: string): Change[] {
  const role = roleOf(name);
  const file: Change = { kind: 'text', name, text };
  const isFirst = role && (role === 'source' ? settings.sources.length === 0 : settings[role] === undefined);
  return isFirst ? [file, using(settings, name, role, true)] : [file];
}

/** A file's name after a change, if it is still there. A renamed one is known by its text, a converted one by its stem. */
export function nameAfter(before: ProjectFile[], after: ProjectFile[], name: string): string | undefined {
  if (after.some((file) => file.name === name)) return name;
  const text = before.find((file) => file.name === name)?.text;
  const known = new Set(before.map((file) => file.name));
  const isConverted = (file: string): boolean => [file, name].every(formatOf) && stemOf(file) === stemOf(name);
  return after.find((file) => (file.text === text || isConverted(file.name)) && !known.has(file.name))?.name;
}

const runSettings = ({ flow, sources, datapath, vectors, options }: Settings): string =>
  JSON.stringify([flow, sources, datapath, vectors, Object.entries(options).sort()]);

/** Whether something that the run read has changed since. */
export function isOutdated({ inputs }: Run, { files, settings }: Project): boolean {
  const texts = new Map(files.map(({ name, text }) => [name, text]));
  // A source may include any file, but another datapath or vectors file plays no part.
  const isRead = (name: string): boolean =>
    usedAs(settings, name) !== undefined || (roleOf(name) ?? 'source') === 'source';
  return (
    runSettings(inputs.settings) !== runSettings(settings) ||
    inputs.files.some(({ name, text }) => isRead(name) && texts.get(name) !== text)
  );
}
