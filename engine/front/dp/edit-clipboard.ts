// Copies parts as `.dp` text, with the wires among them, their modules and their places, and pastes such text.
import { Draft, nameOf, refuseEdit, type Statement } from './edit-draft.ts';
import { namesIn, respellNames, takeName } from './edit-parts.ts';
import { dropSinks, wiresOf } from './edit-wires.ts';

export type Places = Map<string, { x: number; y: number }>;

export interface Pasted {
  text: string;
  /** The new parts' names. */
  parts: string[];
  /** From the top left corner of them all. Text that was typed has none. */
  places: Places;
}

const PLACE = /^# place (\S+) (\d{1,7}) (\d{1,7})\s*$/gm;

/** The statements of each module, by its name. */
function modulesOf(draft: Draft): Map<string, Statement[]> {
  const modules = new Map<string, Statement[]>();
  let open: Statement[] = [];
  for (const statement of draft.statements) {
    if (statement.kind === 'inner') open.push(statement);
    if (statement.kind !== 'module') continue;
    open = [statement];
    if (!modules.has(nameOf(statement))) modules.set(nameOf(statement), open);
  }
  return modules;
}

/** With the comments between them. */
function linesOf(draft: Draft, module: Statement[]): string[] {
  const [first, last] = [module[0].row, module[module.length - 1].row];
  return Array.from({ length: last - first + 1 }, (_, i) => draft.line(first + i));
}

const moduleWord = ({ words }: Statement) => (words[0].text === 'part' ? words.at(2) : undefined);
const bodyOf = (module: Statement[]): string =>
  module.flatMap(({ kind, words }) => (kind === 'inner' ? words.map(({ text }) => text) : [])).join(' ');

export function copyParts(text: string, names: string[], places: Places): string {
  const draft = new Draft(text);
  const chosen = new Set<string | undefined>(names);
  const parts = draft.all('part').filter((part) => chosen.has(nameOf(part)));
  const used = new Set(parts.map((part) => moduleWord(part)?.text));
  const modules = [...modulesOf(draft)].flatMap(([name, module]) => (used.has(name) ? linesOf(draft, module) : []));
  const wires = wiresOf(draft).filter(
    (wire) =>
      wire.sinks.length > 0 &&
      wire.pieces.every(({ part }) => part === undefined || chosen.has(part)) &&
      dropSinks(draft, wire, ({ part }) => !chosen.has(part)),
  );
  const placed = [...places].filter(([name]) => chosen.has(name));
  const [left, top] = (['x', 'y'] as const).map((axis) => Math.min(...placed.map(([, place]) => place[axis])));
  const notes = placed.map(([name, { x, y }]) => `# place ${name} ${Math.round(x - left)} ${Math.round(y - top)}`);
  return `${[...modules, ...[...parts, ...wires].map(({ row }) => draft.line(row).trim()), ...notes].join('\n')}\n`;
}

/** A module that the text already has is shared. Another of the same name gets a fresh one. */
function pasteModules(draft: Draft, copy: Draft): void {
  const own = modulesOf(draft);
  const copied = modulesOf(copy);
  const byBody = new Map([...own].map(([name, module]) => [bodyOf(module), name]));
  const taken = new Set([...own.keys()].map((name) => name.toLowerCase()));
  const names = new Map<string, string>();
  for (const [name, module] of copied) {
    const namesake = own.get(name);
    const shared = namesake && (bodyOf(namesake) === bodyOf(module) ? name : byBody.get(bodyOf(module)));
    const text = shared ?? takeName(taken, name);
    names.set(name, text);
    if (shared) continue;
    copy.respell(module[0], { ...module[0].words[1], text });
    draft.addModule(linesOf(copy, module));
  }
  for (const part of copy.all('part')) {
    const word = moduleWord(part);
    if (word) copy.respell(part, { ...word, text: names.get(word.text) ?? word.text });
  }
}

/** Parts whose names are taken get fresh ones. `copied` may be any `.dp` text, even a whole file. */
export function paste(text: string, copied: string): Pasted {
  const [draft, copy] = [new Draft(text), new Draft(copied)];
  const [parts, wires] = [copy.all('part'), copy.all('wire')];
  const isStray = (statement: Statement): boolean =>
    statement.kind === 'unknown' || (statement.kind !== 'inner' && statement.words.length < 2);
  if (copy.statements.length === 0 || copy.statements.some(isStray)) refuseEdit('the clipboard holds no datapath text');
  const own = namesIn(draft);
  const taken = new Set([...own, ...namesIn(copy)]);
  const names = new Map(
    parts.map(nameOf).map((name) => [name, own.has(name.toLowerCase()) ? takeName(taken, name) : name]),
  );
  respellNames(copy, copy.statements, names);
  pasteModules(draft, copy);
  for (const { row } of parts) draft.addPart(copy.line(row).trim());
  for (const { row } of wires) draft.addWire(copy.line(row).trim());
  const places: Places = new Map();
  for (const [, name, x, y] of copied.matchAll(PLACE)) {
    const fresh = names.get(name);
    if (fresh !== undefined) places.set(fresh, { x: Number(x), y: Number(y) });
  }
  return { text: draft.toString(), parts: [...names.values()], places };
}
