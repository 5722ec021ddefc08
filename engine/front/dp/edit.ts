// Edits to the text of a datapath. Each takes a text in any condition and gives one that differs as little as it can:
// comments, blank lines, columns, spelling and order stay. An edit that cannot be made throws an InputError.
import type { Remedy } from '../../base/diagnostics.ts';
import { Draft, nameOf, refuseEdit } from './edit-draft.ts';
import { addPart, changeFields, deleteItems, fieldsOf } from './edit-parts.ts';
import { addWire, changeSource } from './edit-wires.ts';
import type { Datapath } from './model.ts';
import { parseDatapath } from './parse.ts';

export { copyParts, type Pasted, type Places, paste } from './edit-clipboard.ts';
export { type Choice, sourceProblem, wiringChoices } from './edit-connect.ts';
export {
  addPart,
  changeParts,
  type Declaration,
  deleteItems,
  type Fields,
  fieldsOf,
  freshName,
  renamedSource,
  renamePart,
  type Selection,
  withHeading,
  writtenValue,
} from './edit-parts.ts';
export { addWire, changeSource, readWire } from './edit-wires.ts';

const isWire = (statement: string): boolean => statement.includes('->');
const endsOf = (wire: string): string[] => wire.split('->').map((end) => end.trim());

/** A run on VHDL spells the ports as the VHDL does. This gives a name or a wire of that run as the text spells it. */
export function portSpelling({ parts }: Datapath): (written: string) => string {
  const names = new Set(parts.map(({ name }) => name));
  const ports = parts.filter(({ kind }) => kind === 'in' || kind === 'out');
  const byLowerCase = new Map(ports.map(({ name }) => [name.toLowerCase(), name]));
  return (written) =>
    written.replace(/(?<![.'\w])[a-z]\w*(?![.\w])/gi, (name) =>
      names.has(name) ? name : (byLowerCase.get(name.toLowerCase()) ?? name),
    );
}

/** A part that is taken out and put in again is changed where it stands, and so is a wire to the same sink. */
export function applyRemedy(text: string, { remove, add }: Pick<Remedy, 'remove' | 'add'>): string {
  const declarations = (statements: string[]): string => statements.filter((line) => !isWire(line)).join('\n');
  const { datapath, diagnostics } = parseDatapath({ path: '', text: `datapath d\n${declarations(add)}` });
  if (diagnostics.length > 0) refuseEdit(diagnostics[0].message);
  const parts = new Set(new Draft(declarations(remove)).statements.map(nameOf));
  const spelled = portSpelling(parseDatapath({ path: '', text }).datapath);
  const wires = remove.filter(isWire).map(spelled);
  let result = text;
  for (const part of datapath.parts) {
    const { kind, name } = part;
    const fields = fieldsOf(part);
    result = parts.delete(name) ? changeFields(result, [name], fields) : addPart(result, { kind, name, ...fields });
  }
  const fresh: string[][] = [];
  for (const [source, sink] of add.filter(isWire).map(spelled).map(endsOf)) {
    const replaced = wires.findIndex((wire) => endsOf(wire)[1] === sink);
    if (replaced < 0) fresh.push([source, sink]);
    else result = changeSource(result, wires.splice(replaced, 1)[0], source);
  }
  for (const [source, sink] of fresh) result = addWire(result, source, sink);
  return deleteItems(result, { parts: [...parts], wires });
}
