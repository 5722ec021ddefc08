// Edits to the text of a datapath. Each takes a text in any condition and gives one that differs as little as it can:
// comments, blank lines, columns, spelling and order stay. An edit that cannot be made throws an InputError.
import type { Remedy } from '../../base/diagnostics.ts';
import { Draft, nameOf, refuseEdit } from './edit-draft.ts';
import { addPart, changeFields, deleteItems, fieldsOf } from './edit-parts.ts';
import { addWire, changeSource } from './edit-wires.ts';
import { parseDatapath } from './parse.ts';

export { copyParts, moduleNames, type Pasted, type Places, paste } from './edit-clipboard.ts';
export {
  addPart,
  changePart,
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
export { addWire, changeSource, checkedWire } from './edit-wires.ts';

const isWire = (statement: string): boolean => statement.includes('->');
const endsOf = (wire: string): string[] => wire.split('->').map((end) => end.trim());

/** A part that is taken out and put in again is changed where it stands, and so is a wire to the same sink. */
export function applyRemedy(text: string, { remove, add }: Pick<Remedy, 'remove' | 'add'>): string {
  const declarations = (statements: string[]): string => statements.filter((line) => !isWire(line)).join('\n');
  const { datapath, diagnostics } = parseDatapath({ path: '', text: `datapath d\n${declarations(add)}` });
  if (diagnostics.length > 0) refuseEdit(diagnostics[0].message);
  const parts = new Set(new Draft(declarations(remove)).statements.map(nameOf));
  const wires = remove.filter(isWire);
  let result = text;
  for (const part of datapath.parts) {
    const { kind, name } = part;
    const fields = fieldsOf(part);
    result = parts.delete(name) ? changeFields(result, name, fields) : addPart(result, { kind, name, ...fields });
  }
  for (const [source, sink] of add.filter(isWire).map(endsOf)) {
    const replaced = wires.findIndex((wire) => endsOf(wire)[1] === sink);
    result = replaced < 0 ? addWire(result, source, sink) : changeSource(result, wires.splice(replaced, 1)[0], source);
  }
  return deleteItems(result, { parts: [...parts], wires });
}
