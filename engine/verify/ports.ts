// The ports of a behaviour, as its hardware has them.
import { toSigned } from '../base/bits.ts';
import type { PortValues } from '../ir/interpret.ts';
import type { Port, Program } from '../ir/program.ts';
import type { Harness } from './verification.ts';

export const START = 'start';
export const DONE = 'done';
export const RESET_CYCLES = 3;

/** A function gains `start` and `done`. */
export function hardwarePorts({ style, ports, position }: Program): Port[] {
  if (style === 'process') return ports;
  const control = { width: 1, signed: false, scalar: true, position };
  return [{ ...control, name: START, direction: 'in' }, { ...control, name: DONE, direction: 'out' }, ...ports];
}

export const inputsOf = ({ ports }: Program): Port[] => ports.filter((port) => port.direction === 'in');

/** The inputs that a call holds still. */
export const argumentsOf = (program: Program): Port[] =>
  inputsOf(program).filter((port) => program.style === 'function' || port.name !== START);

export const nameInDesign = ({ ports }: Harness, name: string): string =>
  Object.hasOwn(ports, name) ? ports[name] : name;

export const valuesFor = (ports: Port[], valueFor: (port: Port) => bigint): PortValues =>
  Object.fromEntries(ports.map((port) => [port.name, valueFor(port)]));

export const only = (values: PortValues, wanted: (name: string) => boolean): PortValues =>
  Object.fromEntries(Object.entries(values).filter(([name]) => wanted(name)));

/** In decimal, as the behaviour reads it. */
export const showValue = ({ signed, width }: Port, value: bigint): string =>
  `${signed ? toSigned(value, width) : value}`;
