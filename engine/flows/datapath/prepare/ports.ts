// Matches the behaviour's ports with the datapath's.
import { type Diagnostic, error, InputError, note } from '../../../base/diagnostics.ts';
import type { Datapath, Part, Pin } from '../../../front/dp/model.ts';
import { instructionsOf } from '../../../ir/edit.ts';
import { type Port, type Program, RESULT_PORT } from '../../../ir/program.ts';
import { CLOCK, RESET } from '../../../rtl/design.ts';
import { DONE, hardwarePorts, START } from '../../../verify/ports.ts';

export interface Binding {
  /** With its ports spelled as the behaviour spells them. */
  datapath: Datapath;
  /** The top's ports, without `clk` and `rst`. */
  ports: Port[];
  /** The one-bit ports that the datapath leaves to the controller. */
  ownPorts: Port[];
}

const isPort = ({ kind }: Part): boolean => kind === 'in' || kind === 'out';

export function bindPorts(program: Program, drawn: Datapath): Binding {
  const ports = hardwarePorts(program);
  const datapath = program.style === 'process' ? respelled(drawn, ports) : drawn;
  const used = new Set([
    RESULT_PORT,
    ...instructionsOf(program).flatMap((step) => ('port' in step ? [step.port] : [])),
  ]);
  const partOf = ({ name }: Port): Part | undefined => datapath.parts.find((part) => part.name === name);
  const problems = [
    ...takenNames(program),
    ...ports.flatMap((port) => mismatches(port, partOf(port), used.has(port.name), datapath)),
  ];
  if (problems.length > 0) throw new InputError(problems);
  const isOwn = (port: Port): boolean =>
    port.width === 1 && !datapath.parts.some((part) => isPort(part) && part.name === port.name);
  return { datapath, ports, ownPorts: ports.filter(isOwn) };
}

function takenNames({ style, ports }: Program): Diagnostic[] {
  const taken = style === 'function' ? [CLOCK, RESET, START, DONE, RESULT_PORT] : [];
  return ports
    .filter(({ name, direction }) => direction === 'in' && taken.includes(name))
    .map(({ name, position }) =>
      error(position, `the hardware has a port ${name} of its own; give this parameter another name`),
    );
}

function mismatches(port: Port, part: Part | undefined, used: boolean, datapath: Datapath): Diagnostic[] {
  const { name, direction, width, position } = port;
  if (part?.kind === 'in' || part?.kind === 'out') {
    if (part.kind === direction && part.width === width) return [];
    return [
      error(
        part.position,
        `the behaviour needs \`${direction} ${name} ${width}\` here, not \`${part.kind} ${name} ${part.width}\``,
      ),
      note(position, `${name} is declared here`),
    ];
  }
  if (part && (width > 1 ? used : part.kind === 'status' || part.kind === 'field')) {
    return [
      error(part.position, `${name} is a port of the behaviour, so this ${part.kind} needs another name`),
      note(position, `${name} is declared here`),
    ];
  }
  if (width === 1 || !used) return [];
  return [
    error(position, `the datapath has no port ${name}`),
    note(datapath.position, `add \`${direction} ${name} ${width}\`, and wire it`),
  ];
}

function respelled(datapath: Datapath, ports: Port[]): Datapath {
  const spellings = new Map<string, string>();
  for (const { name } of ports.filter((port) => !datapath.parts.some((part) => part.name === port.name))) {
    const part = datapath.parts.find(
      (candidate) => isPort(candidate) && candidate.name.toLowerCase() === name.toLowerCase(),
    );
    if (part) spellings.set(part.name, name);
  }
  const spelled = ({ part, pin }: Pin): Pin => ({ part: spellings.get(part) ?? part, pin });
  return {
    ...datapath,
    parts: datapath.parts.map((part) => ({ ...part, name: spellings.get(part.name) ?? part.name })),
    wires: datapath.wires.map((wire) => ({
      ...wire,
      source: wire.source.map((piece) => (piece.kind === 'pin' ? { ...piece, pin: spelled(piece.pin) } : piece)),
      sink: spelled(wire.sink),
    })),
  };
}
