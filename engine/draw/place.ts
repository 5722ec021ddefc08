// Gives every part a position. A part that has one keeps it; the others never overlap anything.
import type { Datapath } from '../front/dp/model.ts';
import { wireText } from '../front/dp/text.ts';
import { arrange, type Elk } from './arrange.ts';
import { type Box, boundsOf, GRID, grow, meanOf, minus, overlap, plus, snapPoint } from './geometry.ts';
import type { Layout, Point } from './layout.ts';
import { type Link, linksByNode, marginsOf, type Netlist, type Node, netlistOf } from './netlist.ts';

/** Parts by name, and wires by `wireText`. */
export interface Items {
  parts: readonly string[];
  wires: readonly string[];
}

export const NOTHING: Items = { parts: [], wires: [] };

export type Positions = Map<string, Point>;

/** More new parts than this are arranged as a group, not one by one. */
const FEW_PARTS = 6;
const FARTHEST_RING = 40;

/** The place nearest to the box's own that is at least `across` and `down` from all the others. */
export function freePlace(box: Box, others: Box[], across = 40, down = 20): Point {
  const step = 2 * GRID;
  const near = others.filter((other) => overlap(other, grow(box, FARTHEST_RING * step + across + down)));
  for (let ring = 0; ring <= FARTHEST_RING; ring++) {
    for (let aside = 0; aside <= ring; aside++) {
      const [dx, dy] = [aside * step, (ring - aside) * step];
      for (const offset of [-dx, dx].flatMap((x) => [dy, -dy].map((y) => ({ x, y })))) {
        const place = plus(box, offset);
        const room = grow({ ...box, ...place }, across, down);
        if (!near.some((other) => overlap(other, room))) return place;
      }
    }
  }
  const all = boundsOf(others);
  return { x: box.x, y: all.y + all.height + 2 * down };
}

/** Puts nodes into free places, one after another. */
function placer(netlist: Netlist, positions: Positions): { taken: Box[]; put(node: Node, wanted: Point): void } {
  const margin = marginsOf(netlist);
  const boxAt = (node: Node, { x, y }: Point): Box => {
    const { in: left, out: right } = margin(node);
    return { x: x - left, y, width: left + node.figure.width + right, height: node.figure.height };
  };
  const taken = [...netlist.nodes.values()].flatMap((node) => {
    const position = positions.get(node.name);
    return position ? [boxAt(node, position)] : [];
  });
  const put = (node: Node, wanted: Point): void => {
    const box = boxAt(node, wanted);
    const free = freePlace(box, taken, node.kind === 'joiner' ? 20 : 30);
    positions.set(node.name, plus(wanted, minus(free, box)));
    taken.push({ ...box, ...free });
  };
  return { taken, put };
}

/** Level with a placed part that it drives, or else with one that drives it. */
function beside(node: Node, links: Link[], positions: Positions): Point | undefined {
  for (const { from, to } of links) {
    const sink = from?.node === node && positions.get(to.node.name);
    const gap = node.kind === 'joiner' ? 20 : 50;
    if (sink) return { x: sink.x - gap - node.figure.width, y: sink.y + to.pin.y - from.pin.y };
  }
  for (const { from, to } of links) {
    const source = from && positions.get(from.node.name);
    if (source) return { x: source.x + from.node.figure.width + 50, y: source.y + from.pin.y - to.pin.y };
  }
  return undefined;
}

/** Adds to `positions` each node that has none, near what it connects to. Joiners come last, beside their sinks. */
export function placeRest(netlist: Netlist, positions: Positions): void {
  const rest = [...netlist.nodes.values()].filter(({ name }) => !positions.has(name));
  if (rest.length === 0) return;
  const linksOf = linksByNode(netlist);
  const { taken, put } = placer(netlist, positions);
  const all = boundsOf(taken);
  const below = { x: all.x, y: all.y + all.height + 40 };
  for (const node of rest) put(node, beside(node, linksOf.get(node) ?? [], positions) ?? below);
}

export function storedPositions({ nodes }: Netlist, { parts }: Layout): Positions {
  const stored = Object.entries(parts).filter(([name, { x, y }]) => nodes.has(name) && Number.isFinite(x + y));
  return new Map(stored.map(([name, position]) => [name, snapPoint(position)]));
}

/** ELK's arrangement, shifted to suit the parts that stay, and moved aside where it would cover them. */
async function arrangeAround(netlist: Netlist, positions: Positions, elk: Elk): Promise<void> {
  const fresh = await arrange(netlist, elk);
  const shift = meanOf([...positions].map(([name, position]) => minus(position, fresh.get(name) ?? position)));
  const staying = placer(netlist, positions).taken.map((box) => grow(box, 30, 20));
  const displaced: [Node, Point][] = [];
  for (const node of netlist.nodes.values()) {
    const position = fresh.get(node.name);
    if (!position || positions.has(node.name)) continue;
    const wanted = plus(position, shift);
    if (staying.some((box) => overlap(box, { ...node.figure, ...wanted }))) displaced.push([node, wanted]);
    else positions.set(node.name, wanted);
  }
  const { put } = placer(netlist, positions);
  for (const [node, wanted] of displaced) put(node, wanted);
}

export function without(datapath: Datapath, { parts, wires }: Items): Datapath {
  return {
    ...datapath,
    parts: datapath.parts.filter(({ name }) => !parts.includes(name)),
    wires: datapath.wires.filter((wire) => !wires.includes(wireText(wire))),
  };
}

/** Gives `layout` itself if every part but the ghosts has a position already. */
export async function placeParts(datapath: Datapath, layout: Layout, elk: Elk, ghost = NOTHING): Promise<Layout> {
  const netlist = netlistOf(without(datapath, ghost), layout.labelled);
  const positions = storedPositions(netlist, layout);
  const missing = [...netlist.nodes.values()].filter(({ name, kind }) => kind !== 'joiner' && !positions.has(name));
  if (missing.length === 0) return layout;
  if (positions.size === 0 || missing.length > Math.max(FEW_PARTS, positions.size)) {
    await arrangeAround(netlist, positions, elk);
  } else placeRest(netlist, positions);
  const added = Object.fromEntries(missing.map(({ name }) => [name, positions.get(name) ?? { x: 0, y: 0 }]));
  return { ...layout, parts: { ...layout.parts, ...added } };
}

/** Lays out afresh all but the pinned parts. */
export async function tidyLayout(datapath: Datapath, layout: Layout, elk: Elk, ghost = NOTHING): Promise<Layout> {
  const real = without(datapath, ghost);
  const names = new Set(real.parts.map(({ name }) => name));
  const pinned = new Set(layout.pinned.filter((name) => names.has(name)));
  const netlist = netlistOf(real, layout.labelled);
  const positions = new Map([...storedPositions(netlist, layout)].filter(([name]) => pinned.has(name)));
  await arrangeAround(netlist, positions, elk);
  return {
    ...layout,
    pinned: [...pinned],
    parts: Object.fromEntries([...positions].filter(([name]) => names.has(name))),
  };
}

/** Moves the named parts by the same amount, and pins them. */
export function moveParts(layout: Layout, names: readonly string[], by: Point): Layout {
  const moving = new Set(names);
  const moved = Object.entries(layout.parts).filter(([name]) => moving.has(name));
  return {
    ...layout,
    parts: { ...layout.parts, ...Object.fromEntries(moved.map(([name, at]) => [name, snapPoint(plus(at, by))])) },
    pinned: [...new Set([...layout.pinned, ...moved.map(([name]) => name)])],
  };
}
