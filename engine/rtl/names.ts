// Takes a design and a language's rules, and gives the design under names that the language allows. A name that is
// allowed is kept; when two want one name, the earlier of ports, instances, constants, signals and memories has it.
import { present } from '../base/diagnostics.ts';
import { CLOCK, type Design, type Expression, type Item, type Module, RESET, type Statement } from './design.ts';
import { instancesOf, mapItem, mapOperands, mapStatement } from './walk.ts';

export type NameKind = 'module' | 'port' | 'instance' | 'constant' | 'signal' | 'memory';

/** What a name is for. `owner` is the legal name of the module that it is declared in. */
export interface NameUse {
  kind: NameKind;
  owner?: string;
  inTop?: boolean;
}

export interface NameRules {
  caseBlind: boolean;
  /** Must hold for any letter followed by letters, digits and single underscores, once it ends in a new `_number`. */
  allows(name: string, use: NameUse): boolean;
}

export interface Rename {
  /** The wanted name of the module. */
  module: string;
  kind: string;
  from: string;
  to: string;
}

export interface Legalized {
  legal: Design;
  renames: Rename[];
  /** The legal name for a wanted one, in the module whose wanted name is given. */
  nameIn(module: string, name: string): string;
}

/** Verilator shortens longer names, and file systems refuse much longer ones. */
const LONGEST_NAME = 120;

export const wordSet = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** The nearest name of ASCII letters, digits and single underscores that begins with a letter. */
function plainName(wanted: string): string {
  const name = wanted
    .normalize('NFKD')
    .replace(/(?<=[a-z])\p{Mark}+/giu, '')
    .normalize('NFC')
    .replace(/[^\p{ASCII}]/gu, (character) => `_u${character.codePointAt(0)?.toString(16)}_`)
    .replace(/[^A-Za-z0-9]+/g, '_')
    .slice(0, LONGEST_NAME - 10)
    .replace(/^_|_$/g, '');
  return /^[A-Za-z]/.test(name) ? name : `n${name}`;
}

export class NameSpace {
  private readonly rules: NameRules;
  private readonly taken = new Set<string>();
  private readonly lastSuffix = new Map<string, number>();

  constructor(rules: NameRules) {
    this.rules = rules;
  }

  private key(name: string): string {
    return this.rules.caseBlind ? name.toLowerCase() : name;
  }

  /** Takes the very name, if it can be had. */
  claim(name: string, use: NameUse): boolean {
    if (name.length > LONGEST_NAME || this.taken.has(this.key(name)) || !this.rules.allows(name, use)) return false;
    this.taken.add(this.key(name));
    return true;
  }

  /** Takes a free name that is like the wanted one. */
  fresh(wanted: string, use: NameUse): string {
    const stem = plainName(wanted);
    for (let suffix = this.lastSuffix.get(this.key(stem)) ?? 0; ; suffix++) {
      const name = suffix === 0 ? stem : `${stem}_${suffix}`;
      this.lastSuffix.set(this.key(stem), suffix);
      if (this.claim(name, use)) return name;
    }
  }

  /** Wanted name to legal name. All that can keep theirs do so first, so that no new name displaces one. */
  share(requests: (NameUse & { name: string })[]): Map<string, string> {
    const kept = requests.map((request) => this.claim(request.name, request));
    return new Map(requests.map((each, i) => [each.name, kept[i] ? each.name : this.fresh(each.name, each)]));
  }
}

/** All that a module declares, the strongest claim first. */
export function declaredNames(module: Module): { name: string; kind: NameKind }[] {
  const isFixed = ({ name }: { name: string }): boolean => name === CLOCK || name === RESET;
  const groups: [NameKind, { name: string }[]][] = [
    ['port', module.ports.filter(isFixed)],
    ['port', module.ports.filter((port) => !isFixed(port))],
    ['instance', instancesOf(module)],
    ['constant', module.constants],
    ['signal', module.signals],
    ['memory', module.memories],
  ];
  return groups.flatMap(([kind, group]) => group.map(({ name }) => ({ name, kind })));
}

export function legalize(design: Design, rules: NameRules): Legalized {
  const wanted = [...new Set([design.top, ...design.modules.map(({ name }) => name)])];
  const moduleNames = new NameSpace(rules).share(wanted.map((name) => ({ name, kind: 'module' })));
  const moduleName = (name: string): string => present(moduleNames.get(name), `the module '${name}'`);
  const tables = new Map<string, Map<string, string>>();
  const nameIn = (module: string, name: string): string =>
    present(tables.get(module)?.get(name), `'${name}' in the module '${module}'`);
  const renames: Rename[] = [];
  for (const module of design.modules) {
    const owner = moduleName(module.name);
    const requests = declaredNames(module).map((each) => ({ ...each, owner, inTop: module.name === design.top }));
    tables.set(module.name, new NameSpace(rules).share(requests));
    if (owner !== module.name) renames.push({ module: module.name, kind: 'module', from: module.name, to: owner });
    for (const { name, kind } of requests) {
      const to = nameIn(module.name, name);
      if (to !== name) renames.push({ module: module.name, kind, from: name, to });
    }
  }
  const modules = design.modules.map((module) => renameModule(module, moduleName, nameIn));
  return { legal: { top: moduleName(design.top), modules }, renames, nameIn };
}

function renameModule(module: Module, moduleName: (name: string) => string, nameIn: Legalized['nameIn']): Module {
  const legal = (name: string): string => nameIn(module.name, name);
  const declaration = <T extends { name: string }>(named: T): T => ({ ...named, name: legal(named.name) });
  const expression = (original: Expression): Expression => {
    const node = mapOperands(original, expression);
    if (node.kind === 'name') return declaration(node);
    return node.kind === 'read' ? { ...node, memory: legal(node.memory) } : node;
  };
  const body = (statements: Statement[]): Statement[] =>
    statements.map((original) => {
      const node = mapStatement(original, expression, body);
      if (node.kind === 'assign') return { ...node, target: legal(node.target) };
      return node.kind === 'write' ? { ...node, memory: legal(node.memory) } : node;
    });
  const item = (original: Item): Item => {
    const node = mapItem(original, expression, body);
    if (node.kind === 'assign') return { ...node, target: legal(node.target) };
    if (node.kind !== 'instance') return node;
    const inputs = node.inputs.map(({ port, to }) => ({ port: nameIn(node.module, port), to }));
    const outputs = node.outputs.map(({ port, to }) => ({ port: nameIn(node.module, port), to: legal(to) }));
    return { ...declaration(node), module: moduleName(node.module), inputs, outputs };
  };
  return {
    ...module,
    name: moduleName(module.name),
    ports: module.ports.map(declaration),
    constants: module.constants.map(declaration),
    signals: module.signals.map(declaration),
    memories: module.memories.map(declaration),
    items: module.items.map(item),
  };
}

const FILE_RULES: NameRules = {
  caseBlind: true,
  // Windows keeps the names of its devices, whatever the extension.
  allows: (name) => /^\w[\w-]*$/.test(name) && !/^(con|prn|aux|nul|com\d|lpt\d)$/i.test(name),
};

/** The modules of a legal design by the name of their file, without an extension. */
export function modulesByFile(design: Design): Map<string, Module[]> {
  const wanted = (module: Module): string => module.file ?? module.name;
  const topFirst = [...design.modules.filter(({ name }) => name === design.top), ...design.modules];
  const requests = [...new Set(topFirst.map(wanted))].map((name) => ({ name, kind: 'module' as const }));
  const stems = new NameSpace(FILE_RULES).share(requests);
  const files = new Map<string, Module[]>();
  for (const module of design.modules) {
    const stem = present(stems.get(wanted(module)), 'a file name');
    const held = files.get(stem) ?? [];
    held.push(module);
    files.set(stem, held);
  }
  return files;
}
