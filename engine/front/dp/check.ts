// Takes a datapath in any condition, even half drawn; gives what is wrong with it. One without errors can be built:
// every wire joins an output to an input of its width, each input that matters has its driver, and there is no loop.
import { type Diagnostic, error, type Position, warning } from '../../base/diagnostics.ts';
import { CLOCK, RESET } from '../../rtl/design.ts';
import { MOST_ERRORS, rangeProblem } from './limits.ts';
import { findLoops } from './loops.ts';
import type { Datapath, Part, Pin, Wire } from './model.ts';
import { pinText } from './parts.ts';
import { type IndexedPart, indexParts, type PartIndex, pinWidth } from './pins.ts';
import { sourceText, type WrittenPiece } from './text.ts';
import { bitsText, fitProblem, operationProblem, shortList, sliceProblem, suggestion } from './wording.ts';

interface Checking {
  index: PartIndex;
  /** Parts whose faults have been reported already, so that their wires need not be. */
  faulty: Set<string>;
  diagnostics: Diagnostic[];
}

function partProblem(part: Part): string | undefined {
  const problems = [
    'width' in part && rangeProblem('width', part.width),
    'depth' in part && rangeProblem('depth', part.depth),
    part.kind === 'regfile' && rangeProblem('number of read ports', part.reads),
    part.kind === 'mux' && rangeProblem('number of inputs', part.inputs),
  ];
  const problem = problems.find(Boolean);
  if (problem) return problem;
  if (part.kind === 'const') return fitProblem(part.value, part.width);
  if (part.kind === 'unit') {
    if (part.operations.length === 0) return `the unit '${part.name}' has no operation`;
    return part.operations.map((name, i) => operationProblem(name, part.operations.slice(0, i))).find(Boolean);
  }
  if ((part.kind === 'in' || part.kind === 'out') && [CLOCK, RESET].includes(part.name)) {
    return `a port cannot be named '${part.name}': Kumiko adds ${CLOCK} and ${RESET} itself`;
  }
  return undefined;
}

function soundParts(parts: Part[], faulty: Set<string>, diagnostics: Diagnostic[]): Part[] {
  const first = new Map<string, Part>();
  return parts.filter((part) => {
    const earlier = first.get(part.name);
    if (!earlier) first.set(part.name, part);
    const problem = earlier
      ? `'${part.name}' is already the name of the ${earlier.kind} on line ${earlier.position.line}`
      : partProblem(part);
    if (problem === undefined) return true;
    diagnostics.push(error(part.position, problem));
    faulty.add(part.name);
    return false;
  });
}

function missingPinProblem(pin: Pin, side: 'inputs' | 'outputs', index: PartIndex): string {
  const found = index.get(pin.part);
  if (!found) return `there is no part '${pin.part}'${suggestion(pin.part, index.keys())}`;
  const [own, other] = side === 'inputs' ? [found.inputs, found.outputs] : [found.outputs, found.inputs];
  const what = `the ${found.part.kind} '${pin.part}'`;
  const names = [...own.keys()].map((name) => pinText({ part: pin.part, pin: name }));
  const choices = names.length === 0 ? `; it has no ${side}` : `; its ${side}: ${shortList(names)}`;
  if (other.has(pin.pin)) {
    const rule =
      side === 'inputs' ? 'gives a value, so no wire can drive it' : 'takes a value, so no wire can start there';
    return pin.pin === '' ? `${what} ${rule}` : `${pinText(pin)} ${rule}${choices}`;
  }
  if (own.has('') || other.has('')) return `${what} has no pin '${pin.pin}'; its name alone is its pin`;
  if (pin.pin === '') return `name a pin of ${what}${choices}`;
  return `${what} has no pin '${pin.pin}'${suggestion(pin.pin, own.keys(), choices)}`;
}

function checkedWidth(pin: Pin, side: 'inputs' | 'outputs', at: Position, checking: Checking): number | undefined {
  if (checking.faulty.has(pin.part)) return undefined;
  const width = pinWidth(checking.index, pin, side);
  if (width === undefined) checking.diagnostics.push(error(at, missingPinProblem(pin, side, checking.index)));
  return width;
}

function isSoundPiece(piece: WrittenPiece, wire: Wire, checking: Checking): boolean {
  if (piece.kind === 'literal') return true;
  const position = piece.position ?? wire.position;
  const width = checkedWidth(piece.pin, 'outputs', position, checking);
  if (width === undefined) return false;
  const problem = sliceProblem(pinText(piece.pin), width, piece.low, piece.width);
  if (problem) checking.diagnostics.push(error(position, problem));
  return problem === undefined;
}

function widthProblem({ source, sink }: Wire, wanted: number): string | undefined {
  const given = source.reduce((sum, piece) => sum + piece.width, 0);
  if (given === wanted) return undefined;
  const text = sourceText(source);
  const way = given > wanted ? 'take a slice of the source' : `pad it, as in {${wanted - given}'d0, ${text}}`;
  return `${text} is ${bitsText(given)} wide, but ${pinText(sink)} takes ${bitsText(wanted)}; ${way}`;
}

/** Gives the wires whose ends both exist. */
function checkWires(wires: Wire[], checking: Checking): Wire[] {
  const { index, diagnostics } = checking;
  const drivers = new Map<string, Wire>();
  // The sinks of one statement share a source, whose faults are told once.
  const soundSources = new Map<Wire['source'], boolean>();
  return wires.filter((wire) => {
    const { source, sink, position } = wire;
    if (diagnostics.length > MOST_ERRORS) return false;
    const sound = soundSources.get(source) ?? source.every((piece) => isSoundPiece(piece, wire, checking));
    soundSources.set(source, sound);
    const wanted = checkedWidth(sink, 'inputs', position, checking);
    if (wanted === undefined) return false;
    const problem = sound && widthProblem(wire, wanted);
    if (problem) diagnostics.push(error(position, problem));
    const earlier = drivers.get(pinText(sink));
    if (earlier && index.get(sink.part)?.part.kind !== 'bus') {
      const both = `${sourceText(source)} here, and ${sourceText(earlier.source)} on line ${earlier.position.line}`;
      diagnostics.push(error(position, `${pinText(sink)} has two drivers: ${both}; put a mux or a bus between`));
    } else drivers.set(pinText(sink), wire);
    return sound;
  });
}

function undriven({ part, inputs }: IndexedPart, driven: Set<string>): Diagnostic[] {
  const pins = [...inputs.keys()].map((pin) => pinText({ part: part.name, pin })).filter((pin) => !driven.has(pin));
  if (pins.length === 0) return [];
  const message = `nothing drives ${inputs.has('') ? `the ${part.kind} '${part.name}'` : shortList(pins)}`;
  if (part.kind === 'reg' && part.clear) return [warning(part.position, `${message}, so it can only be cleared`)];
  if (part.kind === 'ram' && driven.has(`${part.name}.addr`)) {
    return [warning(part.position, `${message}, so it can only be read`)];
  }
  return [error(part.position, message)];
}

/** `unread` names parts that the text declares but the datapath lacks; nothing is said of their wires. */
export function checkDatapath({ parts, wires, position }: Datapath, unread: Iterable<string> = []): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const faulty = new Set(unread);
  const index = indexParts(soundParts(parts, faulty, diagnostics));
  if (parts.length === 0 && faulty.size === 0) diagnostics.push(error(position, 'the datapath has no parts'));
  const joined = checkWires(wires, { index, faulty, diagnostics });
  for (const { parts: loop, closing } of findLoops(index, joined)) {
    const path = shortList([...loop, loop[0]], ' -> ');
    const way = 'it needs a register, even if no setting of the controls would close it';
    diagnostics.push(error(closing.position, `combinational loop: ${path}; ${way}`));
  }
  const driven = new Set(wires.map(({ sink }) => pinText(sink)));
  const sources = new Set(wires.map(({ source }) => source));
  const driving = new Set([...sources].flat().map((piece) => (piece.kind === 'pin' ? piece.pin.part : '')));
  for (const [name, entry] of index) {
    if (faulty.has(name)) continue;
    diagnostics.push(...undriven(entry, driven));
    if (entry.outputs.size > 0 && !driving.has(name)) {
      diagnostics.push(warning(entry.part.position, `the ${entry.part.kind} '${name}' drives nothing`));
    }
  }
  return diagnostics;
}
