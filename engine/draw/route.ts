// Takes a netlist with every node placed; gives each link its line. Links are routed one after another and never
// moved, so that an edit changes only the wires near it. A link for which there is no room gets no line.

import { present } from '../base/diagnostics.ts';
import { append } from '../base/groups.ts';
import { type Box, corners, distance, GRID, plus } from './geometry.ts';
import type { Point } from './layout.ts';
import { type Effort, Maze, type Route } from './maze.ts';
import { type End, type Link, labelRoom, type Netlist, type Node, sinkLabel, sourceLabel } from './netlist.ts';
import type { Positions } from './place.ts';
import { type FigurePin, PITCH } from './symbols.ts';

/** Where a link meets a node. */
export interface Landing {
  pin: Point;
  /** Where the pin's row leaves the node's box. */
  edge: Point;
  /** Beyond any label: the first point at which the wire may turn. */
  terminal: Point;
}

export interface RoutedLink {
  link: Link;
  source?: Landing;
  sink: Landing;
  /** From pin to pin. */
  route?: Route;
}

const CAREFUL: Effort = [
  { haste: 1, steps: 30_000 },
  { haste: 2, steps: 200_000 },
];
const QUICK: Effort = [
  { haste: 2.5, steps: 40_000 },
  { haste: 8, steps: 40_000 },
];
const MANY_LINKS = 300;
const RETRIES = 3;

class Plan {
  private readonly positions: Positions;
  /** The row at which each driver taps its bus. */
  private readonly taps = new Map<Link, number>();
  private readonly sourceRoom = new Map<FigurePin, number>();

  constructor(links: Link[], positions: Positions) {
    this.positions = positions;
    const drivers = new Map<Node, Link[]>();
    for (const link of links) {
      if (link.to.node.kind === 'bus') append(drivers, link.to.node, link);
      if (link.labelled && link.from) this.sourceRoom.set(link.from.pin, labelRoom(sourceLabel(link.from)));
    }
    for (const group of drivers.values()) this.chooseTaps(group);
  }

  boxOf(node: Node): Box {
    const { width, height } = node.figure;
    return { ...present(this.positions.get(node.name), `the position of ${node.name}`), width, height };
  }

  landing({ node, pin }: End, row: number, room: number): Landing {
    const { x, y, width } = this.boxOf(node);
    const [edge, outward] = pin.side === 'in' ? [x, -1] : [x + width, 1];
    const at = (x: number): Point => ({ x, y: y + row });
    return { pin: at(x + pin.x), edge: at(edge), terminal: at(edge + outward * (room + GRID)) };
  }

  /** A bus may be tapped at any row; a label takes the first. */
  sources(end: End): Landing[] {
    const room = this.sourceRoom.get(end.pin) ?? 0;
    const rows = end.node.kind === 'bus' ? rowsOf(end) : [end.pin.y];
    return rows.map((row, i) => this.landing(end, row, i === 0 ? room : 0));
  }

  sink(link: Link): Landing {
    return this.landing(link.to, this.taps.get(link) ?? link.to.pin.y, labelRoom(sinkLabel(link)));
  }

  /** Drivers tap a bus in their order from top to bottom, each as level with its source as the others allow. */
  private chooseTaps(drivers: Link[]): void {
    const [{ to }] = drivers;
    const rows = rowsOf(to);
    const bar = this.boxOf(to.node);
    const top = bar.y + rows[0];
    const level = ({ from }: Link): number => {
      const source = from ? plus(this.boxOf(from.node), from.pin) : bar;
      if (source.x <= bar.x) return source.y;
      // A wire that comes back goes round the nearer end of the bar.
      return source.y < bar.y + bar.height / 2 ? Math.min(source.y, top) : Math.max(source.y, bar.y + bar.height);
    };
    const apart = PITCH / GRID;
    let next = 0;
    for (const [i, link] of drivers.toSorted((a, b) => level(a) - level(b)).entries()) {
      const wanted = (level(link) - top) / GRID;
      const row = Math.min(Math.max(next, wanted), rows.length - 1 - apart * (drivers.length - 1 - i));
      this.taps.set(link, rows[row]);
      next = row + apart;
    }
  }
}

const rowsOf = ({ node, pin }: End): number[] =>
  Array.from({ length: Math.ceil((node.figure.height - pin.y) / GRID) }, (_, i) => pin.y + i * GRID);

function buildMaze({ nodes }: Netlist, plan: Plan, links: RoutedLink[], nets: Map<FigurePin, number>): Maze {
  const maze = new Maze([...nodes.values()].map((node) => plan.boxOf(node)));
  const reserve = ({ edge, terminal }: Landing, net?: number): void => {
    const outward = Math.sign(terminal.x - edge.x);
    const room = Math.abs(terminal.x - edge.x) - GRID;
    if (room > 0) maze.block({ x: outward > 0 ? edge.x : edge.x - room, y: edge.y - GRID, width: room, height: GRID });
    maze.addTerminal(terminal, outward, net);
  };
  for (const node of nodes.values()) {
    for (const pin of node.figure.pins) {
      const landings = pin.side === 'out' ? plan.sources({ node, pin }) : [plan.landing({ node, pin }, pin.y, 0)];
      for (const landing of landings) reserve(landing, landings.length === 1 ? nets.get(pin) : undefined);
    }
  }
  for (const { link, sink } of links) reserve(sink, link.from && !link.labelled ? nets.get(link.from.pin) : undefined);
  return maze;
}

/** Pins that face each other so closely that their terminals have passed. */
const abut = (source: Landing, sink: Landing): boolean =>
  source.pin.y === sink.pin.y && source.pin.x < sink.pin.x && source.terminal.x > sink.terminal.x;

function routeInTurn(netlist: Netlist, plan: Plan, links: RoutedLink[], effort: Effort): RoutedLink[] {
  const nets = new Map<FigurePin, number>();
  for (const { link } of links) if (link.from && !nets.has(link.from.pin)) nets.set(link.from.pin, nets.size + 1);
  const maze = buildMaze(netlist, plan, links, nets);
  return links.map(({ link, source, sink }) => {
    if (link.labelled || !link.from || !source) return { link, source, sink };
    const sources = plan.sources(link.from);
    const facing = sources.find((source) => abut(source, sink));
    if (facing) return { link, source: facing, sink, route: { points: [facing.pin, sink.pin] } };
    const starts = sources.map(({ terminal }) => terminal);
    const found = maze.connect(present(nets.get(link.from.pin), 'a net'), starts, sink.terminal, effort);
    if (!found) return { link, source, sink };
    const start = { x: source.pin.x, y: found.points[0].y };
    return { link, source, sink, route: { ...found, points: corners([start, ...found.points, sink.pin]) } };
  });
}

const failed = ({ link, route }: RoutedLink): boolean => !link.labelled && !route;

/** Short links go first, and the `proposed` wires last, so that they move no other. */
export function routeLinks(netlist: Netlist, positions: Positions, proposed: readonly string[]): RoutedLink[] {
  const plan = new Plan(netlist.links, positions);
  const late = ({ link }: RoutedLink): number => Number(link.wires.every((wire) => proposed.includes(wire)));
  const length = ({ source, sink }: RoutedLink): number =>
    !source || (source.pin.y === sink.pin.y && source.pin.x < sink.pin.x) ? 0 : distance(source.pin, sink.pin);
  const links = netlist.links
    .map((link): RoutedLink => ({ link, source: link.from && plan.sources(link.from)[0], sink: plan.sink(link) }))
    .sort((a, b) => late(a) - late(b) || length(a) - length(b));
  if (links.length > MANY_LINKS) return routeInTurn(netlist, plan, links, QUICK);
  let best = routeInTurn(netlist, plan, links, CAREFUL);
  // A pin that earlier wires have walled in is reached if its own wire goes first.
  for (let tried = best, retry = 0; retry < RETRIES && best.some(failed); retry++) {
    tried = routeInTurn(netlist, plan, [...tried.filter(failed), ...tried.filter((link) => !failed(link))], CAREFUL);
    if (tried.filter(failed).length < best.filter(failed).length) best = tried;
  }
  return best;
}
