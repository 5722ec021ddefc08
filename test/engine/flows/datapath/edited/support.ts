// Synthesizes a design, and builds it again from an edited copy of its controller.
import { expect } from 'vitest';
import { InputError } from '../../../../../engine/base/diagnostics.ts';
import { ControllerEditor, wiringFor } from '../../../../../engine/flows/datapath/edited/move.ts';
import { datapathFlow } from '../../../../../engine/flows/datapath/index.ts';
import { readDatapath } from '../../../../../engine/front/dp/index.ts';
import { editMachine, readMachine } from '../../../../../engine/fsm/index.ts';
import { example } from '../synthesis.ts';

const cache = new Map<string, string>();

export const textIn = ({ files }, path: string): string => files.find((file) => file.path === path).text;
export const messagesOf = ({ diagnostics }): string[] => diagnostics.map(({ message }) => message);
export const machineOf = (text: string) => readMachine({ path: 'edited.fsm', text }).machine;

/** Throws unless the text holds what is to be replaced. */
export function replaced(text: string, from: string | RegExp, to: string): string {
  expect(text).toMatch(from);
  return text.replace(from, to);
}

export async function designOf(source, drawn, usual = {}) {
  const run = (text, { vectors, sources = [source], datapath = drawn, ...options }: Record<string, unknown> = {}) =>
    datapathFlow.run(
      { sources, datapath, vectors: vectors && { path: 'vectors.csv', text: vectors } },
      datapathFlow.options.parse({ suggest: false, controller: text && 'edited.fsm', ...usual, ...options }),
      { readFile: (path) => (path === 'edited.fsm' ? new TextEncoder().encode(text) : undefined), cache },
    );
  const synthesized = await run(undefined);
  const editorOf = (text: string) => {
    const machine = machineOf(text);
    return new ControllerEditor(machine, wiringFor(machine, readDatapath(drawn).datapath));
  };
  return {
    source,
    drawn,
    synthesized,
    text: textIn(synthesized, 'controller.fsm'),
    build: run,
    editorOf,
    async refusal(text: string, options = {}): Promise<InputError> {
      const failure = await run(text, options).catch((thrown) => thrown);
      expect(failure).toBeInstanceOf(InputError);
      return failure;
    },
    /** Moves the transfer from the first row of a state that has it. */
    moved(text: string, state: string, transfer: string, to, fromEveryRow = false): string {
      const editor = editorOf(text);
      const indexIn = (row: number) => editor.row(row).transfers.findIndex((each) => each.text === transfer);
      const transition = editor.rowsOf(state).find((row) => indexIn(row) >= 0);
      return editMachine(text, editor.move({ transition, transfer: indexIn(transition), to, fromEveryRow })).text;
    },
  };
}

export const multiplier = () => designOf(example('multiplier/mult.vhd'), example('multiplier/one_shifter.dp'));
export const gcd = () => designOf(example('gcd/gcd.c'), example('gcd/subtractor.dp'));
