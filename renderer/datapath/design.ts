// What the editor reads from a `.dp` file: its parts, wires and modules, and each fault with the thing that has it.

import type { Diagnostic } from '../../engine/base/diagnostics.ts';
import type { Items } from '../../engine/draw/place.ts';
import { checkDatapath, parseDatapath } from '../../engine/front/dp/index.ts';
import type { Datapath, PartModule, Wire } from '../../engine/front/dp/model.ts';
import type { ParsedDatapath } from '../../engine/front/dp/parse.ts';
import { indexParts, type PartIndex, pinWidth } from '../../engine/front/dp/pins.ts';
import { wireText } from '../../engine/front/dp/text.ts';

export interface Design {
  datapath: Datapath;
  modules: PartModule[];
  /** By part name or `wireText`, errors first. */
  faults: Map<string, Diagnostic[]>;
  /** Faults in lines that the drawing cannot show. */
  strays: Diagnostic[];
}

const partsOf = ({ source, sink }: Wire): string[] => [
  ...source.flatMap((piece) => (piece.kind === 'pin' ? [piece.pin.part] : [])),
  sink.part,
];

const hasBothEnds = ({ source, sink }: Wire, index: PartIndex): boolean =>
  pinWidth(index, sink, 'inputs') !== undefined &&
  source.every((piece) => piece.kind === 'literal' || pinWidth(index, piece.pin, 'outputs') !== undefined);

function faultsOf({ datapath, diagnostics, unread }: ParsedDatapath, fromRun: Diagnostic[]): Diagnostic[] {
  // A drawing that has not been begun is not at fault.
  const isBlank = datapath.parts.length + datapath.wires.length === 0;
  const own = [
    ...diagnostics.filter(({ message }) => !message.startsWith('the file is empty')),
    ...(isBlank ? [] : checkDatapath(datapath, unread)),
  ];
  const isSound = !isBlank && own.every(({ severity }) => severity !== 'error');
  const known = new Set(own.map(({ message }) => message));
  const further = fromRun.filter(({ severity, message }) => isSound && severity !== 'note' && !known.has(message));
  return [...own, ...further].sort((a, b) => a.severity.localeCompare(b.severity) || a.position.line - b.position.line);
}

/** `fromRun` is what a run said of this same text, such as that a port is not the behaviour's. */
export function designOf(parsed: ParsedDatapath, fromRun: Diagnostic[] = []): Design {
  const { datapath, modules } = parsed;
  const index = indexParts(datapath.parts);
  const partOnLine = new Map(datapath.parts.map((part) => [part.position.line, part]));
  const wiresOnLine = new Map<number, Wire[]>();
  for (const wire of datapath.wires) {
    wiresOnLine.set(wire.position.line, [...(wiresOnLine.get(wire.position.line) ?? []), wire]);
  }
  const unreadable = new Set(parsed.diagnostics);
  const design: Design = { datapath, modules, faults: new Map(), strays: [] };
  for (const fault of faultsOf(parsed, fromRun)) {
    const { line, column } = fault.position;
    const part = partOnLine.get(line);
    const onLine = unreadable.has(fault) ? [] : (wiresOnLine.get(line) ?? []);
    const atSink = onLine.filter(({ position }) => position.column === column);
    const wires = atSink.length > 0 ? atSink : onLine;
    const loose = wires.filter((wire) => !hasBothEnds(wire, index));
    const keys = [
      ...(part ? [part.name] : []),
      ...wires.map(wireText),
      ...loose.flatMap(partsOf).filter((name) => index.has(name)),
    ];
    for (const key of new Set(keys)) design.faults.set(key, [...(design.faults.get(key) ?? []), fault]);
    const isDrawn = part ? index.get(part.name)?.part === part : wires.length > loose.length;
    if (!isDrawn) design.strays.push(fault);
  }
  return design;
}

export const parsedText = (text: string, path = ''): ParsedDatapath => parseDatapath({ path, text });

/** A multiplexer or bus that pruning made a plain wire is still in use. */
export function prunedItems({ wires }: Datapath, pruned: string[]): Items {
  const gone = new Set(pruned);
  const live = wires.filter((wire) => !gone.has(wireText(wire))).flatMap(({ source }) => source);
  const driving = new Set(live.flatMap((piece) => (piece.kind === 'pin' ? [piece.pin.part] : [])));
  return {
    parts: pruned.filter((item) => !item.includes('->') && !driving.has(item)),
    wires: pruned.filter((item) => item.includes('->')),
  };
}
