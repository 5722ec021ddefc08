// A datapath or a state machine in one form: nodes, which are parts or states, and links, which are wires or
// transitions. Matching two versions is then written once.

import { fieldsOf } from '../front/dp/edit-parts.ts';
import type { Datapath, Part, Wire } from '../front/dp/model.ts';
import { parseDatapath } from '../front/dp/parse.ts';
import { wireText } from '../front/dp/text.ts';
import { formatOf, readMachine, type Setting } from '../fsm/index.ts';
import type { DesignFile, Target } from './model.ts';
import { uniquely } from './pairs.ts';
import { ANY_STATE, targetKey, transitionTargets } from './targets.ts';

export interface Item {
  target: Exclude<Target, { kind: 'line' }>;
  /** In words, such as `reg x`. */
  about: string;
  /** The rest of what it is, such as a width or the outputs. */
  detail: string;
  /** In a file, where it is declared. */
  line?: number;
  /** What is compared but too long to show. */
  definition?: string;
  /** In a result, what it does: its transfers, and the places in the source that they come from. */
  work?: { transfers: string; source: string };
}

export interface Node extends Item {
  name: string;
  /** A part's kind. */
  sort: string;
}

export interface Link extends Item {
  /** The names of its nodes, the sink or the next state last. */
  ends: string[];
  /** What tells it from others between the same nodes: its pins, or its condition. */
  shape: string;
  /** A wire's pin at its sink. */
  pin?: string;
  /** The control values of a result's transition. */
  controls?: Record<string, string>;
}

export interface Structure {
  nodes: Node[];
  links: Link[];
  /** For a file: the names that its text uses but does not declare. A result has none. */
  undeclared?: Set<string>;
  /** For an edited controller: today's name for each that synthesis gave a state. */
  stateNames?: Map<string, string>;
}

function partDetail(part: Part): string {
  const { width, clear, ...rest } = fieldsOf(part);
  const others = Object.entries(rest).map(([field, value]) => `${field} ${[value].flat().join(' ')}`);
  return [...(width === undefined ? [] : [`width ${width}`]), ...others, ...(clear ? ['clear'] : [])].join(', ');
}

/** A part that the designer defined also differs when its module's formulas do. */
const formulasOf = (part: Part): string =>
  part.kind === 'part'
    ? JSON.stringify(part.module, (key, value) =>
        key === 'position' ? undefined : typeof value === 'bigint' ? `${value}` : value,
      )
    : '';

export function wireLink(wire: Wire, file?: string): Link {
  const { source, sink } = wire;
  const text = wireText(wire);
  const nameless = source.map((piece) =>
    piece.kind === 'pin' ? { ...piece, pin: { ...piece.pin, part: '' } } : piece,
  );
  return {
    target: { kind: 'wire', file, text },
    about: `wire ${text}`,
    detail: '',
    ends: [...source.flatMap((piece) => (piece.kind === 'pin' ? piece.pin.part : [])), sink.part],
    shape: wireText({ ...wire, source: nameless, sink: { ...sink, part: '' } }),
    pin: sink.pin,
    line: wire.position.line,
  };
}

function datapathStructure({ parts: declarations, wires }: Datapath, file: string): Structure {
  // A name that is declared twice could mean either part.
  const parts = [...uniquely(declarations, ({ name }) => name).values()];
  const nodes = parts.map((part): Node => {
    const { name, kind: sort } = part;
    const target = { kind: 'part' as const, file, name };
    return {
      target,
      about: `${sort} ${name}`,
      detail: partDetail(part),
      definition: formulasOf(part),
      line: part.position.line,
      name,
      sort,
    };
  });
  // Halfway through a renaming by hand, a wire names a part that is not there. It counts again once it is whole.
  const declared = new Set(parts.map(({ name }) => name));
  const all = [...new Map(wires.map((wire) => [wireText(wire), wireLink(wire, file)])).values()];
  const undeclared = new Set(all.flatMap(({ ends }) => ends.filter((end) => !declared.has(end))));
  return { nodes, links: all.filter(({ ends }) => ends.every((end) => declared.has(end))), undeclared };
}

export const transitionWords = (from: string, to: string, condition: string): string =>
  `transition ${from} -> ${to}${condition && ` when ${condition}`}`;

function machineStructure({ name: file, text }: DesignFile): Structure {
  // By the text, not the name: an anchor may have to be carried from a KISS2 table to the `.fsm` file made of it.
  const ending = /^[ \t]*\.[io]\s/m.test(text) ? '.kiss2' : /^fsm \d/m.test(text) ? '.fsm' : '';
  const { machine } = readMachine({ path: file + ending, text });
  const settings = (outputs: Setting[]): string[] => outputs.map(({ output, value }) => `${output} = ${value}`);
  const nodes = machine.states.map(({ name, outputs, position }): Node => {
    const detail = [...(name === machine.reset ? ['reset'] : []), ...settings(outputs)].join(', ');
    return {
      target: { kind: 'state', file, name },
      about: `state ${name}`,
      detail,
      line: position.line,
      name,
      sort: 'state',
    };
  });
  const targets = transitionTargets(machine, file);
  const links = machine.transitions.map(({ from, to, condition, outputs, tags, position }, at): Link => {
    const ends = [from ?? ANY_STATE, to ?? ANY_STATE];
    const about = transitionWords(ends[0], ends[1], condition);
    return {
      target: targets[at],
      about,
      detail: [
        ...settings(outputs),
        ...tags.flatMap(({ key, fields }) => (key === 'transfer' ? fields.slice(0, 1) : [])),
      ].join(', '),
      line: position.line,
      ends,
      shape: condition,
    };
  });
  const undeclared = new Set(text.replace(/#.*/g, '').match(/[\p{L}\p{M}\p{N}_]+/gu));
  for (const { name } of [machine, ...machine.states, ...machine.inputs, ...machine.outputs]) undeclared.delete(name);
  return { nodes, links, undeclared };
}

export function fileKind(name: string): 'datapath' | 'machine' | undefined {
  return /\.dp$/i.test(name) ? 'datapath' : formatOf(name) && 'machine';
}

function read({ name: path, text }: DesignFile): Structure {
  const kind = fileKind(path);
  if (kind === 'datapath') return datapathStructure(parseDatapath({ path, text }).datapath, path);
  return kind ? machineStructure({ name: path, text }) : { nodes: [], links: [] };
}

const MOST_REMEMBERED = 8;
const remembered = new Map<string, Structure>();

/** As much as can be read. Each keystroke asks for the same few texts again, so those are remembered. */
export function structureOf(file: DesignFile): Structure {
  const key = `${file.name}\n${file.text}`;
  const structure = remembered.get(key) ?? read(file);
  remembered.delete(key);
  remembered.set(key, structure);
  const [oldest] = remembered.keys();
  if (remembered.size > MOST_REMEMBERED) remembered.delete(oldest);
  return structure;
}

const indexes = new WeakMap<Structure, Map<string, Item>>();

export function itemAt(structure: Structure, target: Target): Item | undefined {
  const index =
    indexes.get(structure) ??
    new Map([...structure.nodes, ...structure.links].map((item) => [targetKey(item.target), item]));
  indexes.set(structure, index);
  return index.get(targetKey(target));
}
