// Improves and judges an arrangement by the wires that it will have.
import { present } from '../base/diagnostics.ts';
import { type Box, boundsOf, distance, GRID, grow, overlap } from './geometry.ts';
import type { Point } from './layout.ts';
import { type Link, linksByNode, type Netlist, type Node } from './netlist.ts';
import type { Positions } from './place.ts';
import { routeLinks } from './route.ts';

const FARTHEST_SHIFT = 8 * GRID;
const LONGEST_TIE = 16 * GRID;
const ROUNDS = 3;

function boxesOf({ nodes }: Netlist, positions: Positions): { boxes: Map<Node, Box>; boxOf(node: Node): Box } {
  const boxes = new Map<Node, Box>();
  for (const node of nodes.values()) {
    const { width, height } = node.figure;
    boxes.set(node, { ...present(positions.get(node.name), 'a position'), width, height });
  }
  return { boxes, boxOf: (node) => present(boxes.get(node), 'a box') };
}

/** Shifts single nodes a little up or down, where that leaves more of their wires straight. */
export function straighten(netlist: Netlist, positions: Positions): void {
  const { boxes, boxOf } = boxesOf(netlist, positions);
  /** How far the node must move for the link to be straight. A bus meets its wires at any height. */
  const shiftFor = (node: Node, { from, to }: Link): number[] => {
    if (!from || from.node.kind === 'bus' || to.node.kind === 'bus' || boxOf(from.node).x >= boxOf(to.node).x)
      return [];
    const drop = boxOf(to.node).y + to.pin.y - boxOf(from.node).y - from.pin.y;
    return [from.node === node ? drop : -drop];
  };
  const isFree = (box: Box, shift: number): boolean => {
    const room = grow({ ...box, y: box.y + shift }, 2 * GRID);
    for (const other of boxes.values()) if (other !== box && overlap(other, room)) return false;
    return true;
  };
  const linksOf = linksByNode(netlist);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [node, links] of linksOf) {
      const box = boxOf(node);
      const shifts = links.flatMap((link) => shiftFor(node, link)).filter((by) => Math.abs(by) <= FARTHEST_SHIFT);
      const straight = (shift: number): number => shifts.filter((other) => other === shift).length;
      const better = [...new Set(shifts)].filter((shift) => straight(shift) > straight(0) && isFree(box, shift));
      box.y += better.sort((a, b) => straight(b) - straight(a) || Math.abs(a) - Math.abs(b))[0] ?? 0;
      positions.set(node.name, { x: box.x, y: box.y });
    }
  }
}

/** Lets everything rise as far as it can. Nodes that a short straight wire joins rise together, with that wire. */
export function squeeze(netlist: Netlist, positions: Positions): Positions {
  const { boxes, boxOf } = boxesOf(netlist, positions);
  const groupOf = new Map([...boxes.values()].map((box) => [box, [box]]));
  for (const { from, to } of netlist.links) {
    if (!from) continue;
    const [source, sink] = [boxOf(from.node), boxOf(to.node)];
    const [x, y] = [source.x + source.width, source.y + from.pin.y];
    if (y !== sink.y + to.pin.y || sink.x < x || sink.x > x + LONGEST_TIE) continue;
    const wire = { x, y, width: sink.x - x, height: 0 };
    const group = [...new Set([source, sink].flatMap((box) => groupOf.get(box) ?? [])), wire];
    for (const box of group) groupOf.set(box, group);
  }
  const all = [...groupOf.keys()];
  const { y: top } = boundsOf(all);
  const groups = [...new Set(groupOf.values())].sort((a, b) => boundsOf(a).y - boundsOf(b).y);
  const headroom = (box: Box): number => {
    const sky = grow({ ...box, y: top - GRID, height: box.y - top + GRID }, 2 * GRID, 0);
    const above = all.filter(
      (other) => groupOf.get(other) !== groupOf.get(box) && other.y < box.y && overlap(other, sky),
    );
    return box.y - Math.max(top, ...above.map(({ y, height }) => y + height + 2 * GRID));
  };
  for (let round = 0; round < ROUNDS; round++) {
    for (const group of groups) {
      const rise = Math.max(0, Math.min(...group.map(headroom)));
      for (const box of group) box.y -= rise;
    }
  }
  return new Map([...boxes].map(([{ name }, { x, y }]) => [name, { x, y }]));
}

/** In units of wire length. `size` is for each unit of the height of a pane that would hold the drawing. */
const PRICE = { bend: 40, crossing: 120, unrouted: 2000, size: 14 };
const PANE_SHAPE = 1.7;

/** The lower, the easier the picture is to read. Its time is quadratic, so it is for small netlists. */
export function clutterOf(netlist: Netlist, positions: Positions): number {
  const routed = routeLinks(netlist, positions, []).filter(({ link }) => !link.labelled);
  const stretches = routed.flatMap(({ link, route }) => {
    const points: Point[] = route?.points ?? [];
    return points
      .slice(1)
      .map((end, i) => ({ net: link.from?.pin, box: boundsOf([points[i], end]), length: distance(points[i], end) }));
  });
  const upright = stretches.filter(({ box }) => box.width === 0);
  const crossings = new Set<string>();
  for (const { net, box } of stretches) {
    for (const other of upright)
      if (other.net !== net && overlap(box, other.box)) crossings.add(`${other.box.x} ${box.y}`);
  }
  const { width, height } = boundsOf(stretches.map(({ box }) => box));
  return (
    stretches.reduce((sum, { length }) => sum + length / 2 + PRICE.bend, 0) +
    PRICE.crossing * crossings.size +
    PRICE.unrouted * routed.filter(({ route }) => !route).length +
    PRICE.size * Math.max(height, width / PANE_SHAPE)
  );
}
