// State machines: reading, printing, editing, checking and stepping. docs/state-machines.md describes the text.
//
// Only `.fsm` text is edited. A KISS2 table is read, checked and stepped as it is, and `nativeText` converts it without
// loss: the same ports `x` and `y`, rows and comments, with its labels and codes as tags.
import type { SourceFile } from '../base/diagnostics.ts';
import type { Edit, Edited, Finding, Format, InputValues, Reading, StateMachine, Step } from './model.ts';

export * from './model.ts';

function pending(..._: unknown[]): never {
  throw new Error('not written yet');
}

/** By the file's ending: `.fsm`, or `.kiss2` and `.kiss`. */
export function formatOf(path: string): Format | undefined {
  return /\.fsm$/i.test(path) ? 'fsm' : /\.kiss2?$/i.test(path) ? 'kiss2' : undefined;
}

/** Never throws: a file with errors gives as much as can be read. */
export const readMachine = (file: SourceFile): Reading => pending(file);

/** As `.fsm` text. Positions are ignored. */
export const printMachine = (machine: StateMachine): string => pending(machine);

/** As KISS2, with expressions turned into cubes. */
export const printKiss2 = (machine: StateMachine): string => pending(machine);

/** The `.fsm` text of a file of either format. A KISS2 table with errors is refused with an `InputError`. */
export const nativeText = (file: SourceFile): string => pending(file);

/** The text of a machine with one state and no ports. */
export const newMachineText = (name: string): string => pending(name);

/** Changes `.fsm` text as little as it can; several edits are made in turn. Refuses with an `InputError`. */
export const editMachine = (text: string, edits: Edit | Edit[]): Edited => pending(text, edits);

/** A distinct name for each transition, such as `idle -> run when go`, for comments and comparisons to hold on to. */
export const transitionNames = (machine: StateMachine): string[] => pending(machine);

/** What is wrong with a condition for this machine, if anything. */
export const conditionProblem = (machine: StateMachine, condition: string): string | undefined =>
  pending(machine, condition);

/** In the order of the text. */
export const checkMachine = (machine: StateMachine): Finding[] => pending(machine);

/** One cycle. `held` is the `outputs` of the step before, for `keep`; after reset they are zeros. */
export const stepMachine = (machine: StateMachine, state: string, inputs: InputValues, held?: string[]): Step =>
  pending(machine, state, inputs, held);
