// Takes a datapath and its layout; gives everything that is seen, as plain data. The same input gives the same picture.

import { present } from '../base/diagnostics.ts';
import { append } from '../base/groups.ts';
import type { Datapath } from '../front/dp/model.ts';
import { type Box, boundsOf, grow, overlap } from './geometry.ts';
import type { Layout, Point } from './layout.ts';
import { boxOfText, type Mark, pathThrough, polygon, type Text, wireRole, write } from './marks.ts';
import { type Node, netlistOf, sinkLabel, sourceLabel } from './netlist.ts';
import { NOTHING, placeRest, storedPositions } from './place.ts';
import { type RoutedLink, routeLinks } from './route.ts';

export type DrawnPart = Node & Point;

/** One line of a wire. Lines from one pin share their way up to a junction. */
export interface Line {
  points: Point[];
  width: number;
  /** The parts or joiners at its ends. A label's short line has only one. */
  from?: string;
  to?: string;
  junction?: Point;
  /** Stands at the `to` end, if there is one. */
  label?: Text;
}

export interface DrawnWire {
  /** As `wireText` gives it. */
  text: string;
  lines: Line[];
  joiner?: DrawnPart;
}

export interface Drawing {
  name: string;
  parts: DrawnPart[];
  wires: DrawnWire[];
  bounds: Box;
}

export const boxOfPart = ({ x, y, figure: { width, height } }: DrawnPart): Box => ({ x, y, width, height });

/** A link without a route is shown by labels, whether it was asked to be or found no room. */
function linesOf({ link, source, sink, route }: RoutedLink): Line[] {
  const { width } = link;
  const [from, to] = [link.from?.node.name, link.to.node.name];
  const text = sinkLabel({ ...link, labelled: !route });
  const label = text === '' ? undefined : write('label', text, sink.edge.x - 9, sink.edge.y - 8, 'end');
  if (route) return [{ ...route, width, from, to, label }];
  const arriving: Line = { points: [sink.terminal, sink.pin], width, to, label };
  if (!source || !link.from) return [arriving];
  const name = write('label', sourceLabel(link.from), source.edge.x + 5, source.edge.y - 8, 'start');
  return [{ points: [source.pin, source.terminal], width: link.from.pin.width, from, label: name }, arriving];
}

/** Ghosts, joiners and any parts that the layout leaves out are put in free places. */
export function drawPlaced(datapath: Datapath, layout: Layout, ghost = NOTHING): Drawing {
  const netlist = netlistOf(datapath, layout.labelled);
  const positions = storedPositions(netlist, layout);
  placeRest(netlist, positions);
  const placed = (node: Node): DrawnPart => ({ ...node, ...present(positions.get(node.name), 'a position') });
  const routed = new Map(routeLinks(netlist, positions, ghost.wires).map((routed) => [routed.link, linesOf(routed)]));
  const wires = new Map<string, DrawnWire>();
  for (const link of netlist.links) {
    for (const text of link.wires) {
      const wire = wires.get(text) ?? { text, lines: [] };
      wires.set(text, wire);
      wire.lines.push(...(routed.get(link) ?? []));
      if (link.to.node.kind === 'joiner') wire.joiner = placed(link.to.node);
    }
  }
  const nodes = [...netlist.nodes.values()].map(placed);
  const lines = [...routed.values()].flat();
  const labels = lines.flatMap(({ label }) => (label ? [boxOfText(label)] : []));
  return {
    name: datapath.name,
    parts: nodes.filter(({ kind }) => kind !== 'joiner'),
    wires: [...wires.values()],
    bounds: boundsOf([...nodes.map(boxOfPart), ...labels, ...lines.flatMap(({ points }) => points)]),
  };
}

export const junctionMark = ({ x, y }: Point): Mark => ({
  role: 'dot',
  path: `M${x - 3.5} ${y}a3.5 3.5 0 0 0 7 0a3.5 3.5 0 0 0-7 0Z`,
});

/** A box of no thickness for each straight piece of a line. */
export const stretchesOf = ({ points }: Line): Box[] => points.slice(1).map((end, i) => boundsOf([points[i], end]));

/** The junctions at which one of the branches leaves one of the trunks, with the last such trunk. */
export function junctionsOn(trunks: DrawnWire[], branches: DrawnWire[]): { at: Point; trunk: string }[] {
  const bySource = new Map<string | undefined, { line: Line; trunk: string }[]>();
  for (const { text, lines } of trunks) for (const line of lines) append(bySource, line.from, { line, trunk: text });
  return branches
    .flatMap(({ lines }) => lines)
    .flatMap(({ from, junction: at }) => {
      if (!at) return [];
      const spot = grow(boundsOf([at]), 1);
      const found = bySource.get(from)?.findLast(({ line }) => stretchesOf(line).some((box) => overlap(box, spot)));
      return found ? [{ at, trunk: found.trunk }] : [];
    });
}

/** The strokes, arrowheads, junction dots and labels of a wire. Its joiner has marks of its own. */
export function marksOfWire({ lines }: DrawnWire): Mark[] {
  return lines.flatMap(({ points, width, to, junction, label }) => {
    const { x, y } = points[points.length - 1];
    // The stroke stops short, or it would blunt the arrowhead.
    const stroke = to === undefined ? points : [...points.slice(0, -1), { x: x - 5, y }];
    const marks: Mark[] = [{ role: wireRole(width), path: pathThrough(stroke) }];
    if (to !== undefined) marks.push(polygon('dot', x, y, x - 8, y - 3.5, x - 8, y + 3.5));
    if (junction) marks.push(junctionMark(junction));
    return label ? [...marks, label] : marks;
  });
}
