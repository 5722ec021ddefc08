// Reads input values that a user has typed, by the rules of a vectors file.
import { fail, startOf } from '../base/diagnostics.ts';
import type { PortValues } from '../ir/interpret.ts';
import type { Port } from '../ir/program.ts';
import { readValue } from './numbers.ts';
import { valuesFor } from './ports.ts';

export type TypedInput = Pick<Port, 'name' | 'width' | 'signed'>;

/** A refusal gives the run's number as its line. */
const placeOf = (run: number): Port['position'] => ({ ...startOf('inputs'), line: run + 1 });

export function readTyped(text: string, input: TypedInput, run = 0): bigint {
  const position = placeOf(run);
  if (text.trim() === '') fail(position, `${input.name} needs a value`);
  return readValue({ text: text.trim(), position }, input);
}

export function readTypedRun(texts: Record<string, string>, ports: Port[], run: number): PortValues {
  const given = new Map(Object.entries(texts));
  const names = ports.map(({ name }) => name);
  const stray = [...given.keys()].find((name) => !names.includes(name));
  if (stray !== undefined) {
    fail(placeOf(run), `${JSON.stringify(stray)} is no input to give; there are ${names.join(', ') || 'none'}`);
  }
  return valuesFor(ports, (port) => readTyped(given.get(port.name) ?? '', port, run));
}
