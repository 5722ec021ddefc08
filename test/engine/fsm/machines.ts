import { expect } from 'vitest';
import { formatDiagnostic } from '../../../engine/base/diagnostics.ts';
import { readMachine } from '../../../engine/fsm/index.ts';

/** Statements may be parted by semicolons. */
export const fsmText = (body: string) => `fsm 1 m\n${body.replace(/; */g, '\n')}\n`;

export function machineOf(text: string, path = 'm.fsm') {
  const { machine, diagnostics } = readMachine({ path, text });
  expect(diagnostics.map(formatDiagnostic)).toEqual([]);
  return machine;
}

export const withoutPositions = (data: unknown) =>
  JSON.parse(JSON.stringify(data, (key, value) => (key === 'position' ? undefined : value)));

/** Every value of the inputs of `randomMachine`. */
export const ALL_INPUTS = Array.from({ length: 16 }, (_, value) => {
  const bits = value.toString(2).padStart(4, '0');
  return [bits[0], bits[1], bits.slice(2)];
});
