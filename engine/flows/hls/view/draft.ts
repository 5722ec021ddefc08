// A `.dp` file while it is being written. All its words have one width, and a pin with several drivers gets a multiplexer.
import { type FreshName, nameSupply } from '../../../rtl/fresh-names.ts';
import { plainName } from './netlist.ts';

/** Some bits of a pin; without a pin, a literal. */
export interface Bits {
  pin?: string;
  /** For a literal, its value. */
  low: bigint;
  width: number;
  /** Whether it is the whole pin. */
  whole?: boolean;
}

export const wholePin = (pin: string, width: number): Bits[] => [{ pin, low: 0n, width, whole: true }];

/** Of pieces with the highest first. Zeros stand above them. */
export function bitsOf(pieces: Bits[], low: number, width: number): Bits[] {
  const taken: Bits[] = [];
  let start = 0;
  for (const piece of [...pieces.toReversed(), { low: 0n, width: low + width }]) {
    const [from, to] = [Math.max(low, start), Math.min(low + width, start + piece.width)];
    const [skipped, count] = [BigInt(from - start), to - from];
    start += piece.width;
    if (count === piece.width) taken.unshift(piece);
    else if (count <= 0) continue;
    else if ('pin' in piece) taken.unshift({ pin: piece.pin, low: piece.low + skipped, width: count });
    else taken.unshift({ low: BigInt.asUintN(count, piece.low >> skipped), width: count });
  }
  return taken;
}

/** Literals that stand side by side become one. */
function joined(pieces: Bits[]): Bits[] {
  const all: Bits[] = [];
  for (const piece of pieces) {
    const last = all.at(-1);
    if (!last || last.pin !== undefined || piece.pin !== undefined) all.push(piece);
    else all[all.length - 1] = { low: (last.low << BigInt(piece.width)) | piece.low, width: last.width + piece.width };
  }
  return all;
}

function bitsText({ pin, low, width, whole }: Bits): string {
  if (pin === undefined) return `${width}'d${low}`;
  if (whole) return pin;
  return `${pin}[${width === 1 ? low : `${low + BigInt(width - 1)}:${low}`}]`;
}

export class Draft {
  readonly width: number;
  private readonly freshName: FreshName;
  private readonly statements: string[] = [];
  private readonly buses = new Set<string>();
  private readonly sinks = new Map<string, { width: number; sources: Set<string> }>();

  /** No part takes a reserved name unless it is declared under it. */
  constructor(width: number, reserved: string[]) {
    this.width = width;
    this.freshName = nameSupply(reserved);
  }

  declare(statement: string): void {
    this.statements.push(statement);
  }

  /** Gives the part's name. */
  add(kind: string, wanted: string, ...rest: (string | number)[]): string {
    const name = this.freshName(plainName(wanted));
    this.declare([kind, name, ...rest].join(' '));
    if (kind === 'bus') this.buses.add(name);
    return name;
  }

  /** A word of the usual width, or pieces that are cut or padded to fit. */
  wire(source: string | Bits[], sink: string, width = this.width): void {
    const pieces = joined(bitsOf(typeof source === 'string' ? wholePin(source, this.width) : source, 0, width)).map(
      bitsText,
    );
    const known = this.sinks.get(sink) ?? { width, sources: new Set() };
    known.sources.add(pieces.length === 1 ? pieces[0] : `{${pieces.join(', ')}}`);
    this.sinks.set(sink, known);
  }

  isDriven(sink: string): boolean {
    return this.sinks.has(sink);
  }

  finish(): string[] {
    const wires = [...this.sinks].flatMap(([sink, { width, sources }]) => {
      if (sources.size === 1 || this.buses.has(sink)) return [...sources].map((source) => `${source} -> ${sink}`);
      const name = this.add('mux', sink, width, sources.size);
      return [...[...sources].map((source, input) => `${source} -> ${name}.i${input}`), `${name}.y -> ${sink}`];
    });
    return [...this.statements, '', ...wires];
  }
}
