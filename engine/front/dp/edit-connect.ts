// Takes a source and a sink that the designer wants joined; gives the ways to do it. There is just one if the widths
// agree and the sink is free. Otherwise the designer must choose: nothing is cut, padded or replaced unasked.
import { checkDatapath } from './check.ts';
import { refuseEdit } from './edit-draft.ts';
import { addPart, changeParts, freshName } from './edit-parts.ts';
import { addWire, changeSource, readWire } from './edit-wires.ts';
import type { Datapath, Piece, Wire } from './model.ts';
import { pinText } from './parts.ts';
import { indexParts, pinWidth } from './pins.ts';
import { sourceText, type WrittenPiece, wireText } from './text.ts';
import { bitsText } from './wording.ts';

export type Choice = { title: string; source: string } & (
  | { kind: 'edit'; apply(text: string): string }
  /** The source now fits, but the sink has a driver: ask again. */
  | { kind: 'fitted' }
);

const widthOf = (source: Piece[]): number => source.reduce((sum, { width }) => sum + width, 0);
const zeros = (width: number): Piece[] => (width > 0 ? [{ kind: 'literal', value: 0n, width }] : []);

function wireIn({ parts }: Datapath, source: string, sink: string): Wire {
  const index = indexParts(parts);
  const wire = readWire(source, sink);
  const measured = (piece: WrittenPiece): WrittenPiece =>
    piece.kind === 'pin' && !piece.sliced ? { ...piece, width: pinWidth(index, piece.pin, 'outputs') ?? 0 } : piece;
  return { ...wire, source: wire.source.map(measured) };
}

/** A source that cannot be read, or that names what does not exist, is refused. A wrong width is only told. */
export function sourceProblem(datapath: Datapath, source: string, sink: string): string | undefined {
  const wire = wireIn(datapath, source, sink);
  const parts = datapath.parts.map((part) => ({ ...part, position: { ...part.position, line: 0 } }));
  const fault = checkDatapath({ ...datapath, parts, wires: [wire] }).find(
    ({ position, message }) => position.line === wire.position.line && !message.startsWith('combinational loop'),
  );
  const hasSink = pinWidth(indexParts(parts), wire.sink, 'inputs') !== undefined;
  if (fault && (fault.position !== wire.position || !hasSink)) refuseEdit(fault.message);
  return fault?.message;
}

function bitsOf(source: Piece[], low: number, width: number): WrittenPiece[] {
  let above = widthOf(source);
  return source.flatMap((piece): WrittenPiece[] => {
    above -= piece.width;
    const from = Math.max(0, low - above);
    const count = Math.min(piece.width, low + width - above) - from;
    if (count <= 0) return [];
    if (count === piece.width) return [piece];
    if (piece.kind === 'pin') return [{ ...piece, low: piece.low + from, width: count, sliced: true }];
    return [{ kind: 'literal', value: BigInt.asUintN(count, piece.value >> BigInt(from)), width: count }];
  });
}

function fittings(source: Piece[], wanted: number): [string, Piece[]][] {
  const width = widthOf(source);
  if (width > wanted) {
    const bits = wanted === 1 ? 'bit' : bitsText(wanted);
    return [
      [`Take the low ${bits}`, bitsOf(source, 0, wanted)],
      [`Take the high ${bits}`, bitsOf(source, width - wanted, wanted)],
    ];
  }
  const spare = wanted - width;
  const [sign] = bitsOf(source, width - 1, 1);
  return [
    ['Extend with zeros', [...zeros(spare), ...source]],
    ['Extend with the sign', [...Array.from({ length: spare }, () => sign), ...source]],
    ['Put in the high bits', [...source, ...zeros(spare)]],
  ];
}

const replacing = (title: string, driver: Wire, source: string): Choice => ({
  kind: 'edit',
  title,
  source,
  apply: (text) => changeSource(text, wireText(driver), source),
});

const adding = (title: string, source: string, sink: string): Choice => ({
  kind: 'edit',
  title,
  source,
  apply: (text) => addWire(text, source, sink),
});

/** The new bits take the place of the zeros that pad the present source, or of the bits that it lacks. */
function concatenations(driver: Wire, source: Piece[], wanted: number): Choice[] {
  const isSignal = (piece: Piece): boolean => piece.kind === 'pin' || piece.value !== 0n;
  const present = driver.source.slice(driver.source.findIndex(isSignal), driver.source.findLastIndex(isSignal) + 1);
  const spare = wanted - widthOf(present) - widthOf(source);
  if (present.length === 0 || spare < 0) return [];
  const padding = present.length < driver.source.length ? zeros(spare) : [];
  return [
    replacing('Concatenate above the present source', driver, sourceText([...padding, ...source, ...present])),
    replacing('Concatenate below the present source', driver, sourceText([...padding, ...present, ...source])),
  ];
}

/** If the driver is a multiplexer that feeds nothing else. */
function anotherInput({ parts, wires }: Datapath, driver: Wire, source: string, width: number): Choice[] {
  const mux = parts.find(({ name }) => `${name}.y` === sourceText(driver.source));
  if (mux?.kind !== 'mux' || mux.width !== width) return [];
  const reads = (wire: Wire): boolean =>
    wire.source.some((piece) => piece.kind === 'pin' && piece.pin.part === mux.name);
  if (wires.filter(reads).length > 1) return [];
  const driven = new Set(wires.map(({ sink }) => pinText(sink)));
  let free = 0;
  while (free < mux.inputs && driven.has(`${mux.name}.i${free}`)) free++;
  const apply = (text: string): string =>
    addWire(changeParts(text, [mux.name], { inputs: Math.max(mux.inputs, free + 1) }), source, `${mux.name}.i${free}`);
  return [{ kind: 'edit', title: `Add an input to ${mux.name}`, source: `${source} -> ${mux.name}.i${free}`, apply }];
}

function newMultiplexer(driver: Wire, source: string, width: number): Choice {
  const present = sourceText(driver.source);
  const apply = (text: string): string => {
    const name = freshName(text, `${driver.sink.part}_mux`);
    const rewired = changeSource(addPart(text, { kind: 'mux', name, width, inputs: 2 }), wireText(driver), `${name}.y`);
    return addWire(addWire(rewired, present, `${name}.i0`), source, `${name}.i1`);
  };
  return { kind: 'edit', title: 'Insert a multiplexer', source: `${present} or ${source}`, apply };
}

export function wiringChoices(datapath: Datapath, source: string, sink: string): Choice[] {
  sourceProblem(datapath, source, sink);
  const wire = wireIn(datapath, source, sink);
  const index = indexParts(datapath.parts);
  const wanted = pinWidth(index, wire.sink, 'inputs') ?? 0;
  const drivers = datapath.wires.filter((other) => pinText(other.sink) === sink);
  if (drivers.some((other) => wireText(other) === wireText(wire))) refuseEdit(`${source} already drives ${sink}`);
  const last = drivers.at(-1);
  const driver = index.get(wire.sink.part)?.part.kind === 'bus' ? undefined : last;
  const width = widthOf(wire.source);
  if (width === wanted) {
    if (!driver) return [adding('Connect', source, sink)];
    return [
      ...anotherInput(datapath, driver, source, width),
      newMultiplexer(driver, source, width),
      replacing(`Replace ${sourceText(driver.source)}`, driver, source),
    ];
  }
  const fitted = fittings(wire.source, wanted).map(
    ([title, pieces]): Choice =>
      driver
        ? { kind: 'fitted', title: `${title}…`, source: sourceText(pieces) }
        : adding(title, sourceText(pieces), sink),
  );
  const unfitted = driver ? [] : [adding('Connect as it is, and mend it later', source, sink)];
  return [...(last ? concatenations(last, wire.source, wanted) : []), ...fitted, ...unfitted];
}
