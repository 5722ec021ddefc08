// The reader for `.dp` files. docs/datapath-format.md gives the format.
import { type Diagnostic, InputError, note, type SourceFile } from '../../base/diagnostics.ts';
import { checkDatapath } from './check.ts';
import { MOST_ERRORS } from './limits.ts';
import type { Datapath } from './model.ts';
import { parseDatapath } from './parse.ts';

export { checkDatapath, parseDatapath };

const isError = ({ severity }: Diagnostic): boolean => severity === 'error';
const byPlace = ({ position: a }: Diagnostic, { position: b }: Diagnostic): number =>
  a.line - b.line || a.column - b.column;

/** Gives a datapath that can be built, and its warnings. Otherwise it throws, with the errors in the file's order. */
export function readDatapath(source: SourceFile): { datapath: Datapath; diagnostics: Diagnostic[] } {
  const { datapath, diagnostics: reading, unread } = parseDatapath(source);
  const unreadable = datapath.parts.length === 0 && reading.some(isError);
  const diagnostics = [...reading, ...(unreadable ? [] : checkDatapath(datapath, unread))];
  const errors = diagnostics.filter(isError);
  if (errors.length === 0) return { datapath, diagnostics: diagnostics.sort(byPlace) };
  const shown = errors.slice(0, MOST_ERRORS).sort(byPlace);
  if (errors.length > MOST_ERRORS) shown.push(note(datapath.position, `only ${MOST_ERRORS} errors are shown`));
  throw new InputError(shown);
}
