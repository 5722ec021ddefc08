// Edits to the parts in a `.dp` text: adding, changing, renaming and deleting them, with what that does to their wires.
import { Draft, nameOf, refuseEdit, type Span, type Statement } from './edit-draft.ts';
import { dropPieces, dropSinks, type End, isName, placeOf, placesOf, wiresOf } from './edit-wires.ts';
import { Line } from './line.ts';
import type { Part } from './model.ts';
import { parseDatapath } from './parse.ts';
import { pinsOf, pinText } from './parts.ts';

/** What follows a part's name. A constant's value is as written, such as `0xff`. */
export interface Fields {
  width?: number;
  depth?: number;
  reads?: number;
  inputs?: number;
  value?: string;
  clear?: boolean;
  operations?: string[];
  module?: string;
}

export interface Declaration extends Fields {
  kind: Part['kind'];
  name: string;
}

/** Wires go by their `wireText`. */
export interface Selection {
  parts: string[];
  wires: string[];
}

const NUMBERS = ['width', 'depth', 'reads', 'inputs'] as const;

/** The words of a part's statement that name parts. */
function mentions({ kind, words }: Statement): Span[] {
  if (kind === 'part') return words.slice(1, 2);
  // A line that cannot be read is taken for a mistyped declaration or wire.
  if (kind === 'unknown' && words.length > 1 && isName(words[1].text)) return [words[1]];
  if (kind !== 'wire' && kind !== 'unknown') return [];
  return words.filter(({ text }, i) => isName(text) && words[i - 1]?.text !== '.');
}

/** The names that are declared or wired, in lower case. */
export const namesIn = (draft: Draft): Set<string> =>
  new Set(draft.statements.flatMap(mentions).map(({ text }) => text.toLowerCase()));

/** `wanted`, or that with the next number; it joins `taken`. Letter case does not count, as it does not in VHDL. */
export function takeName(taken: Set<string>, wanted: string): string {
  const [, stem, digits] = /^(.*?)(\d{0,9})$/su.exec(wanted) ?? ['', wanted, ''];
  let name = wanted;
  for (let next = digits ? Number(digits) + 1 : 2; taken.has(name.toLowerCase()); next++) name = stem + next;
  taken.add(name.toLowerCase());
  return name;
}

export const freshName = (text: string, wanted: string): string => takeName(namesIn(new Draft(text)), wanted);

/** Gives a text that has no statement yet its first one. */
export function withHeading(text: string, name: string): string {
  const draft = new Draft(text);
  if (draft.statements.length > 0) return text;
  const legal = name.replace(/[^\p{L}\p{M}\p{N}_]/gu, '_');
  const comments = text.trim() === '' ? '' : text.replace(/(?<![\r\n])$/, '\n');
  return `${comments}datapath ${isName(legal) ? legal : `_${legal}`}${/\r\n/.test(text) ? '\r\n' : '\n'}`;
}

function checkNewName(draft: Draft, name: string): void {
  if (!isName(name)) refuseEdit("a name is letters, digits and '_', and does not begin with a digit");
  new Line('', 1, name).name('a name');
  if (draft.all('part').some((part) => nameOf(part) === name)) refuseEdit(`there is already a part '${name}'`);
}

function declarationsOf(draft: Draft, names: string[]): Statement[] {
  const first = new Map(
    draft
      .all('part')
      .reverse()
      .map((part) => [nameOf(part), part]),
  );
  return names.map((name) => first.get(name) ?? refuseEdit(`there is no part '${name}'`));
}

/** An edit never leaves a declaration that cannot be read. */
function readParts(text: string, names: string[]): Part[] {
  const { datapath, diagnostics } = parseDatapath({ path: '', text });
  const byRow = new Map(datapath.parts.map((part) => [part.position.line - 1, part]));
  const refuse = (statement: Statement): never => {
    const fault = diagnostics.find(({ position }) => position.line === statement.row + 1);
    return refuseEdit(fault?.message ?? `'${nameOf(statement)}' cannot be read`);
  };
  return declarationsOf(new Draft(text), names).map((statement) => byRow.get(statement.row) ?? refuse(statement));
}

export function addPart(text: string, part: Declaration): string {
  const draft = new Draft(text);
  checkNewName(draft, part.name);
  const rest = [...NUMBERS.map((field) => part[field]), part.value, part.module, ...(part.operations ?? [])];
  const words = [part.kind, part.name, ...rest.filter((word) => word !== undefined), ...(part.clear ? ['clear'] : [])];
  draft.addPart(words.join(' '));
  readParts(draft.toString(), [part.name]);
  return draft.toString();
}

export function fieldsOf(part: Part): Fields {
  const { kind: _kind, name: _name, position: _position, ...rest } = part;
  if ('module' in rest) return { module: rest.module.name };
  return 'value' in rest ? { ...rest, value: `${rest.value}` } : rest;
}

/** A constant's value as its designer wrote it. */
export function writtenValue(text: string, { position }: Part): string {
  const draft = new Draft(text.split(/\r\n?|\n/)[position.line - 1]);
  const [statement] = draft.statements;
  return draft.span(statement, statement.words.slice(3)).text;
}

/** What follows the numbers, if the fields change it. */
function tailOf(written: string, part: Part, { width, value, clear, operations, module }: Fields): string | undefined {
  if (part.kind === 'const') return value?.trim() ?? written.replace(/\d+(?=')/, (size) => `${width ?? size}`);
  if (part.kind === 'reg') return clear === undefined ? undefined : clear ? 'clear' : '';
  if (part.kind === 'unit') return operations?.join(written.includes(',') ? ', ' : ' ');
  return part.kind === 'part' ? module : undefined;
}

function respellFields(draft: Draft, statement: Statement, part: Part, fields: Fields): void {
  const old = fieldsOf(part);
  const numbers = NUMBERS.filter((field) => field in old);
  for (const [i, field] of numbers.entries()) {
    const value = fields[field] ?? old[field];
    if (value !== old[field]) draft.respell(statement, { ...statement.words[2 + i], text: `${value}` });
  }
  const rest = statement.words.slice(2 + numbers.length);
  const start = statement.words[1 + numbers.length].end;
  const written = rest.length > 0 ? draft.span(statement, rest) : { start, end: start, text: '' };
  const tail = tailOf(written.text, part, fields) ?? written.text;
  if (tail === '') draft.respell(statement, { start, end: written.end, text: '' });
  else draft.respell(statement, { ...written, text: rest.length > 0 ? tail : ` ${tail}` });
}

/** Changes the declarations alone. */
export function changeFields(text: string, names: string[], fields: Fields): string {
  if (/[#\r\n]|->/.test(fields.value ?? '')) refuseEdit('a value is a number, such as 12, -1 or 0x0c');
  const draft = new Draft(text);
  const statements = declarationsOf(draft, names);
  for (const [i, part] of readParts(text, names).entries()) respellFields(draft, statements[i], part, fields);
  readParts(draft.toString(), names);
  return draft.toString();
}

/** The new name of each pin, or nothing if it is gone. Numbered pins that have no wire are the first to go. */
function movedPins(old: Part, changed: Part, wired: Set<string>): [string, string | undefined][] {
  const numbered = { mux: 'inputs', regfile: 'outputs' }[old.kind as string];
  return (['inputs', 'outputs'] as const).flatMap((side) => {
    const [before, after] = [old, changed].map((part) => pinsOf(part)[side].map(({ name }) => name));
    const textOf = (pin: string): string => pinText({ part: old.name, pin });
    const isWired = (pin: string): boolean => wired.has(textOf(pin));
    const staying = new Set(
      side === numbered
        ? [...before.filter(isWired), ...before.filter((pin) => !isWired(pin))].slice(0, after.length)
        : after,
    );
    let kept = 0;
    const moved = (pin: string): string => (side === numbered ? after[kept++] : pin);
    return before.map((pin): [string, string | undefined] => [textOf(pin), staying.has(pin) ? moved(pin) : undefined]);
  });
}

/** Wires to pins that a part no longer has are deleted; a multiplexer's and a register file's close ranks. */
export function changeParts(text: string, names: string[], fields: Fields): string {
  const changed = changeFields(text, names, fields);
  const after = readParts(changed, names);
  const draft = new Draft(changed);
  const wires = wiresOf(draft);
  const textOf = ({ part = '', pin }: End): string => pinText({ part, pin });
  const wired = new Set(wires.flatMap(({ pieces, sinks }) => [...pieces, ...sinks]).map(textOf));
  const moved = new Map(readParts(text, names).flatMap((part, i) => movedPins(part, after[i], wired)));
  const pinOf = (end: End): string | undefined => (moved.has(textOf(end)) ? moved.get(textOf(end)) : end.pin);
  const goes = (end: End): boolean => pinOf(end) === undefined;
  const spelling = (end: End): string =>
    pinOf(end) === end.pin ? end.text : end.text.replace(/(?<=\.\s*)\w+/, pinOf(end) ?? '');
  for (const wire of wires) {
    if (!dropPieces(draft, wire, goes, spelling) || !dropSinks(draft, wire, goes)) continue;
    for (const sink of wire.sinks) if (!goes(sink)) draft.respell(wire, { ...sink, text: spelling(sink) });
  }
  return draft.toString();
}

export function respellNames(draft: Draft, statements: Statement[], names: Map<string, string>): void {
  for (const statement of statements) {
    for (const word of mentions(statement)) {
      const text = names.get(word.text);
      if (text !== undefined) draft.respell(statement, { ...word, text });
    }
  }
}

/** Of two declarations of one name only the first is renamed, which tells them apart. */
export function renamePart(text: string, name: string, to: string): string {
  if (to === name) return text;
  const draft = new Draft(text);
  const [declaration] = declarationsOf(draft, [name]);
  checkNewName(draft, to);
  const statements = draft.statements.filter((statement) => statement.kind !== 'part' || statement === declaration);
  respellNames(draft, statements, new Map([[name, to]]));
  return draft.toString();
}

/** A source, as written, after a part has been renamed. */
export function renamedSource(source: string, name: string, to: string): string {
  const draft = new Draft(`${source}->`);
  respellNames(draft, draft.statements, new Map([[name, to]]));
  return draft.toString().slice(0, -2);
}

/** A part takes its wires with it. */
export function deleteItems(text: string, { parts, wires }: Selection): string {
  const places = placesOf(text, wires);
  const names = new Set<string | undefined>(parts);
  const draft = new Draft(text);
  for (const statement of draft.all('part')) if (names.has(nameOf(statement))) draft.remove(statement);
  for (const wire of wiresOf(draft)) {
    if (dropPieces(draft, wire, ({ part }) => names.has(part))) {
      dropSinks(draft, wire, (sink) => names.has(sink.part) || places.has(placeOf(wire, sink)));
    }
  }
  return draft.toString();
}
