// Takes a datapath and its state table; gives the parts to build, each with the pins and control points that are left
// to it. Under every row of the table, the transfers of that row carry the same values as in the datapath as drawn.
import { indexWidth } from '../../../base/bits.ts';
import { present } from '../../../base/diagnostics.ts';
import type { Datapath, Part, Piece, PinShape, Wire } from '../../../front/dp/model.ts';
import { type ControlPoint, controlKey, controlsOf, pinsOf, pinText } from '../../../front/dp/parts.ts';
import { wireText } from '../../../front/dp/text.ts';
import type { StateTable } from '../state-table.ts';
import { isChooser, type Usage, usageOf, wiresInto } from './usage.ts';

export interface KeptPart {
  part: Part;
  /** A multiplexer's or a bus's are numbered afresh from `i0`. A pin that has lost its wire has zero as its source. */
  inputs: (PinShape & { source: Piece[] })[];
  outputs: PinShape[];
  controls: KeptControl[];
  /** A multiplexer or a bus that has nothing left to choose between. */
  isWire: boolean;
}

export interface KeptControl extends ControlPoint {
  /** Nothing sets it, so it is zero and the controller has no output for it. */
  tied: boolean;
  /** For a narrowed select, the new value of each old one. */
  codes?: Map<bigint, bigint>;
}

export interface Pruning {
  parts: KeptPart[];
  /** Part names, then wires. */
  pruned: string[];
}

const zero = (width: number): Piece => ({ kind: 'literal', value: 0n, width });

function inputsOf(part: Part, wires: Wire[], sourceOf: (wire: Wire) => Piece[]): KeptPart['inputs'] {
  if (isChooser(part)) return wires.map((wire, i) => ({ name: `i${i}`, width: part.width, source: sourceOf(wire) }));
  const byPin = new Map(wires.map((wire) => [wire.sink.pin, wire]));
  return pinsOf(part).inputs.map((pin) => {
    const wire = byPin.get(pin.name);
    return { ...pin, source: wire ? sourceOf(wire) : [zero(pin.width)] };
  });
}

function asDrawn(part: Part, datapath: Datapath, wires: Wire[]): KeptPart {
  return {
    part,
    inputs: inputsOf(part, wires, (wire) => wire.source),
    outputs: pinsOf(part).outputs,
    controls: controlsOf(part, { ...datapath, wires }).map((point) => ({ ...point, tied: false })),
    isWire: false,
  };
}

function narrowed(drawn: KeptPart, wires: Wire[], usage: Usage, readPins: Set<string>): KeptPart {
  const { part } = drawn;
  const left = wires.filter((wire) => usage.wires.has(wire));
  const inputs = inputsOf(part, left, ({ source }) =>
    source.map((piece) => (piece.kind === 'pin' && !usage.parts.has(piece.pin.part) ? zero(piece.width) : piece)),
  );
  const controls = drawn.controls.map((point): KeptControl => {
    const values = usage.values.get(controlKey(part.name, point.role));
    return { ...point, tied: !(point.enable ? values?.has(1n) : values) };
  });
  const kept = { ...drawn, inputs, controls };
  if (part.kind === 'reg') return { ...kept, controls: controls.filter(({ role, tied }) => role !== 'clear' || !tied) };
  if (part.kind === 'regfile') {
    const isRead = (pin: string): boolean => readPins.has(pinText({ part: part.name, pin }));
    const isNeeded = ({ role }: KeptControl): boolean =>
      !role.startsWith('read_address') || isRead(role.replace('read_address', 'q'));
    return { ...kept, outputs: drawn.outputs.filter(({ name }) => isRead(name)), controls: controls.filter(isNeeded) };
  }
  if (!isChooser(part) || left.length === wires.length) return kept;
  if (left.length < 2) return { ...kept, controls: [], isWire: true };
  const oldValues = wires.flatMap((wire, value) => (usage.wires.has(wire) ? [BigInt(value)] : []));
  const codes = new Map(oldValues.map((value, code) => [value, BigInt(code)]));
  return { ...kept, controls: [{ ...controls[0], width: indexWidth(left.length), codes }] };
}

/** Every output pin that one of these sources reads, by `pinText`. */
export const pinsRead = (sources: Piece[][]): Set<string> =>
  new Set(sources.flat().flatMap((piece) => (piece.kind === 'pin' ? [pinText(piece.pin)] : [])));

export function prune(datapath: Datapath, table: StateTable, keepUnused: boolean): Pruning {
  const into = wiresInto(datapath);
  const wiresOf = ({ name }: Part): Wire[] => present(into.get(name), name);
  const drawn = datapath.parts.map((part) => asDrawn(part, datapath, wiresOf(part)));
  if (keepUnused) return { parts: drawn, pruned: [] };
  const usage = usageOf(datapath, into, table);
  const readPins = pinsRead([...usage.wires].map((wire) => wire.source));
  const parts = drawn
    .filter(({ part }) => usage.parts.has(part.name))
    .map((each) => narrowed(each, wiresOf(each.part), usage, readPins));
  const built = new Set(parts.filter(({ isWire }) => !isWire).map(({ part }) => part));
  const pruned = [
    ...datapath.parts.filter((part) => !built.has(part)).map(({ name }) => name),
    ...datapath.wires.filter((wire) => !usage.wires.has(wire)).map(wireText),
  ];
  return { parts, pruned };
}
