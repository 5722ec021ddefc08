// Takes the parts and wires of a generated datapath; gives them, or some of them, as a datapath that can be drawn.
// It is for the eye only: a wire carries any bits of its source, and a part has just the pins that its wires reach.
import { append } from '../base/groups.ts';
import { counted } from '../base/wording.ts';
import type { Datapath, Part, Pin, PinShape, Wire } from '../front/dp/model.ts';
import { UNIT_OPERATIONS } from '../front/dp/parts.ts';
import type { WrittenPiece } from '../front/dp/text.ts';
import { shorten } from './marks.ts';
import type { OutlinedModule } from './symbols.ts';

export const SCHEMATIC_FILE = 'schematic.json';
export const EDITABLE_FILE = 'datapath.dp';
/** More parts or wires than this take too long to lay out, and cannot be read. */
export const MOST_DRAWN = { parts: 120, wires: 240 };

export interface GeneratedPart {
  name: string;
  kind: 'in' | 'out' | 'status' | 'register' | 'multiplexer' | 'unit' | 'memory' | 'logic';
  width: number;
  /** The operations of a unit or of logic; for a memory, what it is. */
  about?: string;
  /** The signal that carries its output, before names are made legal. */
  signal?: string;
}

export interface Generated {
  name: string;
  /** The controller's register, which holds the index of the state. */
  stateSignal: string;
  parts: GeneratedPart[];
  /** As `SOURCE -> SINK`. A source is a pin, several in braces, or constants. */
  wires: string[];
  /** Why there is no `datapath.dp` beside it. */
  notEditable?: string;
}

const position = { file: SCHEMATIC_FILE, line: 1, column: 1 };
/** Of a larger multiplexer, only the inputs that are wired are drawn. */
const MOST_IDLE_INPUTS = 6;
const LONGEST_DETAIL = 24;

export const isConstantSource = (source: string): boolean => /^[-\d]/.test(source);

function pinNamed(text: string): Pin {
  const [part, pin = ''] = text.split('.');
  return { part, pin };
}

function endsOf(wire: string): { sources: string[]; sink: Pin } {
  const [source, sink] = wire.split(' -> ');
  return { sources: source.replace(/[{}]/g, '').split(', '), sink: pinNamed(sink) };
}

export function partsOnWire(wire: string): string[] {
  const { sources, sink } = endsOf(wire);
  return [...sources.filter((source) => !isConstantSource(source)).map((source) => pinNamed(source).part), sink.part];
}

export const isDrawable = (wires: string[]): boolean =>
  wires.length <= MOST_DRAWN.wires && new Set(wires.flatMap(partsOnWire)).size <= MOST_DRAWN.parts;

function drawnPart({ name, kind, width, about = '' }: GeneratedPart, inputs: string[], outputs: string[]): Part {
  const shapes = (pins: string[]): PinShape[] =>
    [...new Set(pins)].sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).map((pin) => ({ name: pin, width }));
  const outline = (detail: string): Part => {
    const module: OutlinedModule = {
      name: shorten(detail, LONGEST_DETAIL),
      inputs: shapes(inputs),
      outputs: shapes(outputs),
      functions: [],
      outline: kind === 'memory' ? 'storage' : kind === 'unit' ? 'unit' : 'body',
    };
    return { name, position, kind: 'part', module };
  };
  const operations = about.split(' ');
  switch (kind) {
    case 'in':
    case 'out':
      return { name, position, kind, width };
    case 'status':
      return { name, position, kind };
    case 'register':
      return { name, position, kind: 'reg', width, clear: false };
    case 'multiplexer': {
      const count = inputs.reduce((most, pin) => Math.max(most, Number(pin.slice(1)) + 1), 2);
      if (count - inputs.length > MOST_IDLE_INPUTS) return outline(`multiplexer, ${counted(width, 'bit')}`);
      return { name, position, kind: 'mux', width, inputs: count };
    }
    case 'memory':
      return outline(about);
    default:
      return inputs.every((pin) => 'ab'.includes(pin)) && operations.every((each) => UNIT_OPERATIONS.includes(each))
        ? { name, position, kind: 'unit', width, operations }
        : outline(about);
  }
}

/** The given wires, and the parts at their ends. */
export function drawable({ name, parts, wires: all }: Generated, texts = all): Datapath {
  const widths = new Map(parts.map((part) => [part.name, part.width]));
  const [inputs, outputs] = [new Map<string, string[]>(), new Map<string, string[]>()];
  const pieceOf = (source: string): WrittenPiece => {
    if (isConstantSource(source)) return { kind: 'literal', width: 2, value: 0n, spelling: source };
    const pin = pinNamed(source);
    append(outputs, pin.part, pin.pin);
    return { kind: 'pin', pin, low: 0, width: pin.pin === 'c' ? 1 : (widths.get(pin.part) ?? 1) };
  };
  const wires = texts.map(endsOf).map(({ sources, sink }): Wire => {
    append(inputs, sink.part, sink.pin);
    return { source: sources.map(pieceOf), sink, position };
  });
  const drawn = parts
    .filter((part) => inputs.has(part.name) || outputs.has(part.name))
    .map((part) => drawnPart(part, inputs.get(part.name) ?? [], outputs.get(part.name) ?? []));
  return { name, parts: drawn, wires, position };
}
