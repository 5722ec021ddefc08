// The ports of a behaviour, as its hardware has them.
import { indexWidth, toSigned } from '../base/bits.ts';
import type { PortValues } from '../ir/interpret.ts';
import { type Memory, OVERFLOW_PORT, type Port, type Program } from '../ir/program.ts';
import type { Harness } from './verification.ts';

export const START = 'start';
export const DONE = 'done';
export const RESET_CYCLES = 3;

/** The names of the ports through which the hardware reaches the caller's single-port synchronous RAM. */
export interface MemoryPort {
  memory: Memory;
  address: string;
  enable: string;
  /** With `wdata`, if the program stores to the memory. */
  write?: string;
  wdata?: string;
  /** If the program loads from the memory. */
  rdata?: string;
}

export const externalsOf = ({ memories }: Program): Memory[] => memories.filter((memory) => memory.external);

const MEMORY_SIGNALS = ['address', 'enable', 'write', 'wdata', 'rdata'];

/** One for each external memory. Where a name is taken, in any letter case, the memory's part of it gains a number. */
export function memoryPorts(program: Program): MemoryPort[] {
  const { ports, blocks } = program;
  const external = externalsOf(program);
  if (external.length === 0) return [];
  const accessed = { load: new Set<string>(), store: new Set<string>() };
  for (const { instructions } of blocks)
    for (const step of instructions)
      if (step.kind === 'load' || step.kind === 'store') accessed[step.kind].add(step.memory);
  const taken = new Set(ports.map((port) => port.name.toLowerCase()));
  const namesFrom = (stem: string): string[] => MEMORY_SIGNALS.map((signal) => `${stem}_${signal}`.toLowerCase());
  return external.map((memory) => {
    let stem = memory.name;
    for (let number = 2; namesFrom(stem).some((name) => taken.has(name)); number++) stem = `${memory.name}_${number}`;
    for (const name of namesFrom(stem)) taken.add(name);
    return {
      memory,
      address: `${stem}_address`,
      enable: `${stem}_enable`,
      ...(accessed.store.has(memory.name) && { write: `${stem}_write`, wdata: `${stem}_wdata` }),
      ...(accessed.load.has(memory.name) && { rdata: `${stem}_rdata` }),
    };
  });
}

/** The ports that one memory gives the hardware. */
function signalsOf({ memory, address, enable, write, wdata, rdata }: MemoryPort): Port[] {
  const { width, signed, position } = memory;
  const strobe = { direction: 'out', width: 1, signed: false, scalar: true, position } as const;
  const word = { width, signed, scalar: false, position };
  const signals: Port[] = [
    { ...strobe, name: address, width: indexWidth(memory.depth), scalar: false },
    { ...strobe, name: enable },
  ];
  if (write && wdata) signals.push({ ...strobe, name: write }, { ...word, name: wdata, direction: 'out' });
  if (rdata) signals.push({ ...word, name: rdata, direction: 'in' });
  return signals;
}

/** A function gains `start` and `done`, and the ports of its external memories. */
export function hardwarePorts(program: Program): Port[] {
  const { style, ports, position } = program;
  if (style === 'process') return ports;
  const control = { width: 1, signed: false, scalar: true, position };
  return [
    { ...control, name: START, direction: 'in' },
    { ...control, name: DONE, direction: 'out' },
    ...ports,
    ...memoryPorts(program).flatMap(signalsOf),
  ];
}

export const inputsOf = ({ ports }: Program): Port[] => ports.filter((port) => port.direction === 'in');

export const hasInputs = (program: Program): boolean => inputsOf(program).length + externalsOf(program).length > 0;

/** The inputs that a call holds still. */
export const argumentsOf = (program: Program): Port[] =>
  inputsOf(program).filter((port) => program.style === 'function' || port.name !== START);

export const nameInDesign = ({ ports }: Harness, name: string): string =>
  Object.hasOwn(ports, name) ? ports[name] : name;

export const valuesFor = (ports: Port[], valueFor: (port: Port) => bigint): PortValues =>
  Object.fromEntries(ports.map((port) => [port.name, valueFor(port)]));

export const only = (values: PortValues, wanted: (name: string) => boolean): PortValues =>
  Object.fromEntries(Object.entries(values).filter(([name]) => wanted(name)));

export const hasOverflowed = (outputs: PortValues): boolean => outputs[OVERFLOW_PORT] === 1n;

/** In decimal, as the behaviour reads it. */
export const showValue = ({ signed, width }: Pick<Port, 'signed' | 'width'>, value: bigint): string =>
  `${signed ? toSigned(value, width) : value}`;
