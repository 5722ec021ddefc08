// State machines: reading, printing, editing, checking and stepping. docs/state-machines.md describes the text.
//
// Only `.fsm` text is edited. A KISS2 table is read, checked and stepped as it is, and `nativeText` converts it without
// loss: the same ports `x` and `y`, rows and comments, with its labels and codes as tags.
import type { SourceFile } from '../base/diagnostics.ts';
import { formatOf } from './format.ts';
import { convertTable, readTable } from './kiss2.ts';
import type { Reading } from './model.ts';
import { readText } from './text/read.ts';

export { checkMachine } from './check.ts';
export { formatOf } from './format.ts';
export { printKiss2 } from './kiss2.ts';
export * from './model.ts';
export { stepMachine } from './step.ts';
export { conditionProblem, editMachine } from './text/edit.ts';
export { newMachineText, printMachine, transitionNames } from './text/print.ts';

/** A file with another ending, such as `.blif`, is known by KISS2's directives. */
const isKiss2 = ({ path, text }: SourceFile): boolean =>
  formatOf(path) === 'kiss2' || (formatOf(path) === undefined && /^[ \t]*\.(i|o|start_kiss)\s/m.test(text));

/** Never throws: a file with errors gives as much as can be read. */
export function readMachine(file: SourceFile): Reading {
  const { machine, format, diagnostics } = isKiss2(file) ? readTable(file) : readText(file);
  return { machine, format, diagnostics };
}

/** The `.fsm` text of a file of either format. A KISS2 table with errors is refused with an `InputError`. */
export const nativeText = (file: SourceFile): string => (isKiss2(file) ? convertTable(file) : file.text);
