// The parts of a generated datapath, and what drives each of their pins. A pin with several drivers gets a multiplexer,
// so the wires of a link are known only when all links are there.
import { indexWidth } from '../../../base/bits.ts';
import { present } from '../../../base/diagnostics.ts';
import { type GeneratedPart, isConstantSource } from '../../../draw/generated.ts';
import type { Memory, Program } from '../../../ir/program.ts';
import { type FreshName, nameSupply } from '../../../rtl/fresh-names.ts';
import { hardwarePorts } from '../../../verify/ports.ts';
import type { Register } from '../bind/registers.ts';
import type { Unit } from '../bind/unit.ts';
import type { Bound } from '../design.ts';
import { isOperation, type Node } from '../graph/node.ts';
import type { Hardware } from '../rtl/index.ts';

/** All the constants of one pin share an input. */
const CONSTANTS = '#';
const CONSTANTS_NAMED = 3;

interface Sink {
  part: GeneratedPart;
  pin: string;
  width: number;
  /** The number of each source's input. */
  sources: Map<string, number>;
  constants: Set<string>;
  multiplexer?: string;
}

export interface Link {
  sink: Sink;
  source: string;
}

/** Where a node meets its unit. A memory's pins bear the number of their port. */
export interface Seat {
  unit: Unit;
  part: GeneratedPart;
  port: string;
  swapped: boolean;
}

export const plainName = (name: string): string => name.replace(/\W/g, '_').replace(/^(?=\d)/, '_');
export const pinOf = ({ name }: GeneratedPart, pin: string): string => (pin ? `${name}.${pin}` : name);

export function operationsOf({ kind, uses }: Unit): string {
  if (kind !== 'add') return kind;
  const names = uses.flatMap(({ nodes }) => nodes).map((node) => (isOperation(node, 'add') ? 'add' : 'sub'));
  return [...new Set(names)].sort().join(' ');
}

export class Netlist {
  readonly parts: GeneratedPart[] = [];
  readonly seats = new Map<Node, Seat>();
  private readonly owned = new Map<Register | Memory | string, GeneratedPart>();
  private readonly sinks = new Map<string, Sink>();
  private readonly counts = new Map<string, number>();
  private readonly freshName: FreshName = nameSupply(['state']);

  constructor(behaviour: Program, { target }: Bound, { registerNames, unitNames }: Hardware) {
    for (const { name, direction, width } of hardwarePorts(behaviour)) {
      this.owned.set(name, this.add(name, { kind: direction, width }));
    }
    for (const [register, signal] of registerNames) {
      this.owned.set(register, this.add(signal, { kind: 'register', width: register.width, signal }));
    }
    const ports = new Map<Memory, number>();
    for (const [unit, name] of unitNames) {
      const { memory, size, kind } = unit;
      if (memory) ports.set(memory, (ports.get(memory) ?? 0) + 1);
      const width = kind === 'div' ? size.operands[0].width : size.width;
      const part = memory
        ? this.memory(memory, target.isClocked(memory))
        : this.add(name, { kind: 'unit', width, about: operationsOf(unit) });
      if (!memory && kind !== 'div' && part.name === name) part.signal = name;
      const port = memory ? `${ports.get(memory)}` : '';
      for (const { nodes, swapped } of unit.uses)
        for (const node of nodes) this.seats.set(node, { unit, part, port, swapped });
    }
  }

  /** Of a register, or of a port by its name. */
  partOf(owner: Register | string): GeneratedPart {
    return present(this.owned.get(owner), 'a part');
  }

  numbered(stem: string, part: Omit<GeneratedPart, 'name'>): GeneratedPart {
    this.counts.set(stem, (this.counts.get(stem) ?? 0) + 1);
    return this.add(`${stem}_${this.counts.get(stem)}`, part);
  }

  link(source: string, part: GeneratedPart, pin: string, width = part.width): Link {
    const sink = this.sinks.get(pinOf(part, pin)) ?? { part, pin, width, sources: new Map(), constants: new Set() };
    this.sinks.set(pinOf(part, pin), sink);
    const key = isConstantSource(source) ? CONSTANTS : source;
    if (key === CONSTANTS) sink.constants.add(source);
    if (!sink.sources.has(key)) sink.sources.set(key, sink.sources.size);
    return { sink, source: key };
  }

  /** Adds the multiplexers, and gives every wire. */
  finish(): string[] {
    for (const sink of this.sinks.values()) {
      const { part, pin, width, sources } = sink;
      if (sources.size > 1)
        sink.multiplexer = this.add(`${part.name}_${pin || 'in'}`, { kind: 'multiplexer', width }).name;
    }
    const links = [...this.sinks.values()].flatMap((sink) =>
      [...sink.sources.keys()].map((source) => ({ sink, source })),
    );
    return [...new Set(links.flatMap(wiresOf))];
  }

  private add(wanted: string, part: Omit<GeneratedPart, 'name'>): GeneratedPart {
    return this.parts[this.parts.push({ name: this.freshName(plainName(wanted)), ...part }) - 1];
  }

  private memory(memory: Memory, isClocked: boolean): GeneratedPart {
    const { name, sourceName, width, depth, external } = memory;
    const about = `${external ? "caller's " : isClocked ? 'RAM ' : ''}${depth} × ${width}`;
    const part = this.owned.get(memory) ?? this.add(sourceName ?? name, { kind: 'memory', width, about });
    this.owned.set(memory, part);
    return part;
  }
}

function constantsText(constants: Set<string>): string {
  if (constants.size > CONSTANTS_NAMED) return `${constants.size} constants`;
  return [...constants].join(' | ');
}

export function wiresOf({ sink, source }: Link): string[] {
  const { part, pin, multiplexer, sources, constants } = sink;
  const from = source === CONSTANTS ? constantsText(constants) : source;
  if (!multiplexer) return [`${from} -> ${pinOf(part, pin)}`];
  return [`${from} -> ${multiplexer}.i${sources.get(source)}`, `${multiplexer}.y -> ${pinOf(part, pin)}`];
}

/** The control signals that make a link carry its value and its sink take it, each with its bits. */
export function settingsOf({ sink, source }: Link): { part: string; role: string; bits: string }[] {
  const { part, pin, multiplexer, sources } = sink;
  const bits = (sources.get(source) ?? 0).toString(2).padStart(indexWidth(sources.size), '0');
  const stores = part.kind === 'register' || (part.kind === 'memory' && pin.startsWith('d'));
  return [
    ...(multiplexer ? [{ part: multiplexer, role: 'select', bits }] : []),
    ...(stores ? [{ part: part.name, role: part.kind === 'memory' ? 'write' : 'load', bits: '1' }] : []),
  ];
}
