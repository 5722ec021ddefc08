// Takes a datapath, which may be invalid; gives the symbols to place and the pin-to-pin links to draw between them.
// A concatenation becomes a joiner. A source that does not exist becomes a label. A wire whose sink does not exist is
// left out, as is the second of two parts with one name.
import { append } from '../base/groups.ts';
import type { Datapath, Part, Piece, Wire } from '../front/dp/model.ts';
import { pinText } from '../front/dp/parts.ts';
import { sourceText, wireText } from '../front/dp/text.ts';
import { snapUp } from './geometry.ts';
import { shorten, textWidth } from './marks.ts';
import { type Figure, type FigurePin, figureOf, joinerOf, type Side } from './symbols.ts';

export interface Node {
  /** A joiner is named by its concatenation. */
  name: string;
  kind: Part['kind'] | 'joiner';
  figure: Figure;
}

export interface End {
  node: Node;
  pin: FigurePin;
}

export interface Link {
  /** The wires that it is part of: the pieces of a concatenation serve all its sinks. */
  wires: string[];
  /** A literal comes from nowhere. */
  from?: End;
  to: End;
  width: number;
  /** The source, as written. */
  source: string;
  /** Such as `[3:0]`, or empty. */
  slice: string;
  /** Whether it is shown as labels instead of a line. */
  labelled: boolean;
}

export interface Netlist {
  nodes: Map<string, Node>;
  links: Link[];
}

function nodesOf({ parts, wires }: Datapath): Map<string, Node> {
  const [driving, driven] = [new Map<string, Wire[]>(), new Map<string, Wire[]>()];
  for (const wire of wires) {
    append(driven, wire.sink.part, wire);
    for (const piece of wire.source) if (piece.kind === 'pin') append(driving, piece.pin.part, wire);
  }
  const nodes = new Map<string, Node>();
  for (const part of parts) {
    const { name, kind } = part;
    const taps = Math.max(driving.get(name)?.length ?? 0, driven.get(name)?.length ?? 0);
    if (!nodes.has(name)) nodes.set(name, { name, kind, figure: figureOf(part, taps) });
  }
  return nodes;
}

function endOf(node: Node | undefined, name: string, side: Side): End | undefined {
  const pin = node?.figure.pins.find((pin) => pin.name === name && pin.side === side);
  return node && pin && { node, pin };
}

export function netlistOf(datapath: Datapath, labelledSources: string[]): Netlist {
  const nodes = nodesOf(datapath);
  const labelled = new Set(labelledSources);
  const links: Link[] = [];
  const linkPiece = (piece: Piece, to: End, wires: string[]): void => {
    const source = sourceText([piece]);
    const from = piece.kind === 'pin' ? endOf(nodes.get(piece.pin.part), piece.pin.pin, 'out') : undefined;
    const slice = piece.kind === 'pin' ? source.slice(pinText(piece.pin).length) : '';
    links.push({ wires, from, to, width: piece.width, source, slice, labelled: !from || labelled.has(source) });
  };
  const served = new Map<string, string[]>();
  const seen = new Set<string>();
  for (const wire of datapath.wires) {
    const [text, source] = [wireText(wire), sourceText(wire.source)];
    const to = endOf(nodes.get(wire.sink.part), wire.sink.pin, 'in');
    if (!to || seen.has(text)) continue;
    seen.add(text);
    if (wire.source.length === 1) {
      linkPiece(wire.source[0], to, [text]);
      continue;
    }
    if (!served.has(source)) {
      const wires: string[] = [];
      const node: Node = { name: source, kind: 'joiner', figure: joinerOf(wire.source.map(({ width }) => width)) };
      nodes.set(source, node);
      served.set(source, wires);
      for (const [i, piece] of wire.source.entries()) linkPiece(piece, { node, pin: node.figure.pins[i] }, wires);
    }
    append(served, source, text);
    const from = endOf(nodes.get(source), '', 'out');
    links.push({
      wires: [text],
      from,
      to,
      width: from?.pin.width ?? 0,
      source,
      slice: '',
      labelled: labelled.has(source),
    });
  }
  return { nodes, links };
}

export function linksByNode({ links }: Netlist): Map<Node, Link[]> {
  const linksOf = new Map<Node, Link[]>();
  for (const link of links) for (const end of [link.from, link.to]) if (end) append(linksOf, end.node, link);
  return linksOf;
}

const LONGEST_LABEL = 32;

/** What is written on a link where it reaches its sink. */
export const sinkLabel = ({ labelled, source, slice }: Link): string =>
  labelled ? shorten(source, LONGEST_LABEL) : slice;

/** What is written at the source of a labelled link. */
export const sourceLabel = ({ node, pin }: End): string =>
  shorten(pinText({ part: node.name, pin: pin.name }), LONGEST_LABEL);

/** The length of straight wire that a label needs. */
export const labelRoom = (label: string): number => (label === '' ? 0 : snapUp(textWidth(label, 'label') + 8));

/** The room that labels take to the left and right of each node. */
export function marginsOf({ links }: Netlist): (node: Node) => Record<Side, number> {
  const margins = new Map<Node, Record<Side, number>>();
  const of = (node: Node): Record<Side, number> => margins.get(node) ?? { in: 0, out: 0 };
  const widen = ({ node, pin: { side } }: End, label: string): void => {
    margins.set(node, { ...of(node), [side]: Math.max(of(node)[side], labelRoom(label)) });
  };
  for (const link of links) {
    widen(link.to, sinkLabel(link));
    if (link.labelled && link.from) widen(link.from, sourceLabel(link.from));
  }
  return of;
}
