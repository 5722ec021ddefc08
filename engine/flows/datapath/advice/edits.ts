// Small changes to a datapath: one more wire, operation, unit or register, with the multiplexer input that it takes.
import { present, type Remedy } from '../../../base/diagnostics.ts';
import { checkDatapath } from '../../../front/dp/index.ts';
import type { Datapath, Part, Piece, Pin, Wire } from '../../../front/dp/model.ts';
import { pinsOf, pinText } from '../../../front/dp/parts.ts';
import { sourceText, type WrittenPiece, wireText } from '../../../front/dp/text.ts';

export interface Edit extends Remedy {
  kind: 'wire' | 'operation' | 'storage' | 'unit';
  /** With the change made. */
  datapath: Datapath;
}

export const sizeOf = ({ kind }: Edit): number => ['wire', 'operation', 'storage', 'unit'].indexOf(kind);

export const wholePin = (pin: Pin, width: number): Piece[] => [{ kind: 'pin', pin, low: 0, width }];
export const widthOf = (source: Piece[]): number => source.reduce((sum, { width }) => sum + width, 0);

function statementOf(part: Part): string {
  const words: Record<string, unknown> = { ...part };
  const tail = ['width', 'depth', 'reads', 'inputs', 'operations'].flatMap((field) => words[field] ?? []);
  return [part.kind, part.name, ...tail, ...(words.clear ? ['clear'] : [])].join(' ');
}

/** Pads with zeros, or keeps the low bits. */
function fitted(source: Piece[], width: number): WrittenPiece[] {
  const spare = width - widthOf(source);
  if (spare >= 0) return spare === 0 ? source : [{ kind: 'literal', value: 0n, width: spare }, ...source];
  const [top, ...rest] = source;
  if (top.width <= -spare) return fitted(rest, width);
  const kept = top.width + spare;
  return [
    top.kind === 'pin'
      ? { ...top, width: kept, sliced: true }
      : { kind: 'literal', value: BigInt.asUintN(kept, top.value), width: kept },
    ...rest,
  ];
}

export class Editor {
  private readonly original: Datapath;
  private parts: Part[];
  private wires: Wire[];

  constructor(datapath: Datapath) {
    this.original = datapath;
    this.parts = datapath.parts;
    this.wires = datapath.wires;
  }

  part(name: string): Part {
    return present(
      this.parts.find((part) => part.name === name),
      `part ${name}`,
    );
  }

  freshName(wanted: string): string {
    let name = wanted;
    for (let suffix = 2; this.parts.some((part) => part.name.toLowerCase() === name.toLowerCase()); suffix++)
      name = `${wanted}_${suffix}`;
    return name;
  }

  /** Adds the part, or replaces the one of that name. */
  put(part: Part): void {
    const exists = this.parts.some(({ name }) => name === part.name);
    this.parts = exists ? this.parts.map((other) => (other.name === part.name ? part : other)) : [...this.parts, part];
  }

  newStatus(): Pin {
    const name = this.freshName('new_status');
    this.put({ kind: 'status', name, position: this.original.position });
    return { part: name, pin: '' };
  }

  /** A pin that has a driver gets a multiplexer, or one more input on the one that it has to itself. */
  connect(given: Piece[], sink: Pin): void {
    const { position } = this.original;
    const part = this.part(sink.part);
    const { width } = present(
      pinsOf(part).inputs.find(({ name }) => name === sink.pin),
      pinText(sink),
    );
    const source = fitted(given, width);
    const wire = (from: Piece[], to: Pin): void => {
      this.wires = [...this.wires, { source: from, sink: to, position }];
    };
    const driver = this.wires.find((other) => pinText(other.sink) === pinText(sink));
    const mux = driver && this.ownMultiplexer(driver);
    if (!driver || part.kind === 'bus') wire(source, sink);
    else if (part.kind === 'status') wire(source, this.newStatus());
    else if (mux) {
      this.put({ ...mux, inputs: mux.inputs + 1 });
      wire(source, { part: mux.name, pin: `i${mux.inputs}` });
    } else {
      const name = this.freshName(`${pinText(sink).replace('.', '_')}_mux`);
      this.put({ kind: 'mux', name, width, inputs: 2, position });
      this.wires = this.wires.filter((other) => other !== driver);
      wire(driver.source, { part: name, pin: 'i0' });
      wire(source, { part: name, pin: 'i1' });
      wire(wholePin({ part: name, pin: 'y' }, width), sink);
    }
  }

  /** Nothing, if the result is no valid datapath, as when the new wire closes a loop. */
  finish(kind: Edit['kind'], summary: string): Edit | undefined {
    const { original, parts, wires } = this;
    const datapath = { ...original, parts, wires };
    if (checkDatapath(datapath).some(({ severity }) => severity === 'error')) return undefined;
    const missing = (from: Datapath, within: Datapath): string[] => [
      ...from.parts.filter((part) => !within.parts.includes(part)).map(statementOf),
      ...from.wires.filter((wire) => !within.wires.includes(wire)).map(wireText),
    ];
    return { kind, summary, remove: missing(original, datapath), add: missing(datapath, original), datapath };
  }

  private ownMultiplexer(driver: Wire): Extract<Part, { kind: 'mux' }> | undefined {
    const [piece] = driver.source;
    const part = driver.source.length === 1 && piece.kind === 'pin' ? this.part(piece.pin.part) : undefined;
    if (part?.kind !== 'mux' || part.width !== piece.width) return undefined;
    const readers = this.wires.filter(({ source }) =>
      source.some((other) => other.kind === 'pin' && other.pin.part === part.name),
    );
    return readers.length === 1 ? part : undefined;
  }
}

/** Making an edit checks the whole datapath, so it is put off until the edit's turn comes. */
export interface Idea {
  summary: string;
  make(): Edit | undefined;
}

function idea(datapath: Datapath, kind: Edit['kind'], summary: string, change: (editor: Editor) => void): Idea {
  const make = (): Edit | undefined => {
    const editor = new Editor(datapath);
    change(editor);
    return editor.finish(kind, summary);
  };
  return { summary, make };
}

const sinkText = (sink?: Pin): string => (sink ? pinText(sink) : 'a new status');

/** Without a sink, the wire goes to a new status. */
export function addWire(datapath: Datapath, source: Piece[], sink?: Pin): Idea {
  const summary = `a wire from ${sourceText(sink ? source : fitted(source, 1))} to ${sinkText(sink)}`;
  return idea(datapath, 'wire', summary, (editor) => editor.connect(source, sink ?? editor.newStatus()));
}

export function addOperation(datapath: Datapath, unit: Extract<Part, { kind: 'unit' }>, operation: string): Idea {
  return idea(datapath, 'operation', `the operation \`${operation}\` in ${unit.name}`, (editor) =>
    editor.put({ ...unit, operations: [...unit.operations, operation] }),
  );
}

export interface NewUnit {
  operation: string;
  width: number;
  inputs: { pin: string; source: Piece[] }[];
  /** Without one, its result goes to a new status. */
  sink?: Pin;
}

export function addUnit(datapath: Datapath, { operation, width, inputs, sink }: NewUnit): Idea {
  const from = inputs.map(({ source }) => sourceText(source)).join(' and ');
  const summary = `a unit for \`${operation}\` on ${width} bits, from ${from} to ${sinkText(sink)}`;
  return idea(datapath, 'unit', summary, (editor) => {
    const { position } = datapath;
    const unit: Part = {
      kind: 'unit',
      name: editor.freshName(`${operation}_unit`),
      width,
      operations: [operation],
      position,
    };
    editor.put(unit);
    const pins = pinsOf(unit);
    for (const { pin, source } of inputs)
      if (pins.inputs.some(({ name }) => name === pin)) editor.connect(source, { part: unit.name, pin });
    editor.connect(
      wholePin({ part: unit.name, pin: pins.outputs[0].name }, pins.outputs[0].width),
      sink ?? editor.newStatus(),
    );
  });
}

/** One more word in a register file, or a twin for a register, wired to and from the same places. */
export function addStorage(datapath: Datapath, part: Extract<Part, { kind: 'reg' | 'regfile' }>, words: number): Idea {
  if (part.kind === 'regfile') {
    const summary = `${words === 1 ? 'one more word' : `${words} more words`} in ${part.name}`;
    return idea(datapath, 'storage', summary, (editor) => editor.put({ ...part, depth: part.depth + words }));
  }
  return idea(datapath, 'storage', `a spare register wired like ${part.name}`, (editor) => {
    const name = editor.freshName('spare');
    editor.put({ ...part, name });
    const twin = (piece: Piece): Piece =>
      piece.kind === 'pin' && piece.pin.part === part.name ? { ...piece, pin: { part: name, pin: 'q' } } : piece;
    for (const { source, sink } of datapath.wires) {
      if (sink.part === part.name) editor.connect(source, { part: name, pin: 'd' });
      const reads = source.some((piece) => twin(piece) !== piece);
      const target = editor.part(sink.part);
      if (!reads || target.kind === 'out') continue;
      if (target.kind !== 'mux') editor.connect(source.map(twin), sink);
      else {
        editor.put({ ...target, inputs: target.inputs + 1 });
        editor.connect(source.map(twin), { part: target.name, pin: `i${target.inputs}` });
      }
    }
  });
}
