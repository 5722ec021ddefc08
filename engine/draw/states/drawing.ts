// Takes a state graph and a layout; gives every state's box, and every edge's curve and label. Each edge takes the least
// bent of a fixed set of curves that keeps clear of what is drawn, so the same layout gives the same picture and moving
// one state changes little else.
import { present } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import { type Box, boundsOf, grow } from '../geometry.ts';
import type { Layout, Point } from '../layout.ts';
import { angleOf, arrowOf, type Bend, bent, type Curve, lengthOf, loop, pointOn, stub, toward } from './curves.ts';
import { LETTER_WIDTH, LINE_HEIGHT, type Size, type StateEdge, type StateGraph, type StateNode } from './graph.ts';
import { CELL, type Cover, Ground } from './ground.ts';
import { boxAround, centreOf, completed } from './place.ts';

export interface Arrow {
  path: string;
  head: string;
  /** Of no width if there is nothing to say; it then marks the middle. */
  label: Box;
}

export type DrawnState = StateNode & Point;
export type DrawnEdge = Omit<StateEdge, keyof Size> & Arrow;

export interface StateDrawing {
  /** By name. `x` and `y` are the top left corner. */
  states: Map<string, DrawnState>;
  edges: DrawnEdge[];
  reset?: Arrow;
  bounds: Box;
}

export const RESET_LABEL = 'reset';

const UNDER_CURVE: Cover = { state: 150, label: 12, curve: 2.5 };
const UNDER_LABEL: Cover = { state: 40, label: 25, curve: 3 };
const CLEARANCE = 5;
/** Points that may be priced: for one edge, and shared among all. */
const EFFORT = { edge: 30_000, all: 3_000_000 };
const MOST_POINTS = 600;

const SWINGS = [0, 24, 48, 80, 120, 170, 240, 330, 450].flatMap((swing) => (swing ? [swing, -swing] : [0]));
const BENDS: (Bend & { price: number })[] = SWINGS.flatMap((first) =>
  SWINGS.flatMap((second) =>
    (first || second ? [0.3, 0.06] : [0.3]).map((inset) => {
      const swing = Math.abs(first) + Math.abs(second) + 2 * Math.abs(first - second);
      return { first, second, inset, price: swing / 16 + (inset < 0.3 ? 10 : 0) };
    }),
  ),
).sort((a, b) => a.price - b.price);

const [EAST, SOUTH, WEST, NORTH] = [0, 1, 2, 3].map((quarter) => (quarter * Math.PI) / 2);
const SLANTS = [NORTH + 0.7, NORTH - 0.7, SOUTH - 0.7, SOUTH + 0.7];
const LOOP_SIDES = [NORTH, SOUTH, EAST, WEST, ...SLANTS];
const RESET_SIDES = [WEST, NORTH, SOUTH, EAST, ...SLANTS];
const LABEL_GAPS = [3, 14, 28];
const LABEL_PLACES = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1];

function cheapest<T>(options: T[], priceOf: (option: T, index: number) => number): T {
  const prices = options.map(priceOf);
  return options[prices.indexOf(Math.min(...prices))];
}

function pointsFor([a, b, c, d]: Curve, spacing: number): number {
  return Math.min(MOST_POINTS, Math.ceil((lengthOf(a, b) + lengthOf(b, c) + lengthOf(c, d)) / spacing) + 1);
}

/** A box of this size that just clears the point, on the side that the angle gives. */
function beside(point: Point, angle: number, size: Size, gap = 3): Box {
  const reach = (Math.abs(Math.cos(angle)) * size.width + Math.abs(Math.sin(angle)) * size.height) / 2;
  return boxAround(toward(point, angle, reach + gap), size);
}

class Drawer {
  readonly extent: (Point | Box)[] = [];
  private readonly ground: Ground;
  private readonly ends: Map<string, { index: number; box: Box }>;
  /** The directions in which each state has a neighbour, a loop or a stub. */
  private readonly busy = new Map<string, number[]>();
  private readonly pairs: Set<string>;
  private readonly effort: number;
  private curves = 0;

  constructor(states: DrawnState[], edges: StateEdge[]) {
    this.ground = new Ground(states.length);
    this.ends = new Map(states.map((box, index) => [box.name, { index, box }]));
    this.pairs = new Set(edges.map(({ key }) => key));
    this.effort = Math.min(EFFORT.edge, EFFORT.all / edges.length);
    for (const [index, box] of states.entries()) this.ground.addState(index, grow(box, CLEARANCE));
    for (const { from, to } of edges) {
      if (to === null || to === from) continue;
      const angle = angleOf(centreOf(this.end(from).box), centreOf(this.end(to).box));
      append(this.busy, from, angle);
      append(this.busy, to, angle + Math.PI);
    }
  }

  /** Nothing for a loop or a stub, so that those are drawn first. */
  spanOf({ from, to }: StateEdge): number {
    return lengthOf(this.end(from).box, this.end(to ?? from).box);
  }

  reset(name: string): Arrow {
    const inward = (box: Box, angle: number): Curve => stub(box, angle).toReversed() as Curve;
    const size = { width: RESET_LABEL.length * LETTER_WIDTH + 6, height: LINE_HEIGHT + 2 };
    return this.onFreeSide(name, RESET_SIDES, size, inward, 0);
  }

  edge(edge: StateEdge): Arrow {
    const { from, to } = edge;
    if (to === null) return this.onFreeSide(from, LOOP_SIDES, edge, stub, 1);
    if (to === from) return this.onFreeSide(from, LOOP_SIDES, edge, loop, 0.5);
    const curve = this.route(from, to);
    return this.take(curve, this.labelAlong(curve, edge));
  }

  private end(name: string): { index: number; box: Box } {
    return present(this.ends.get(name), `the place of '${name}'`);
  }

  /** The label goes beyond the curve's point at `tip`. */
  private onFreeSide(name: string, sides: number[], size: Size, shape: typeof loop, tip: number): Arrow {
    const { index, box } = this.end(name);
    const options = sides.map((angle) => {
      const curve = shape(box, angle);
      return { angle, curve, label: beside(pointOn(curve, tip), angle, size) };
    });
    const busy = this.busy.get(name) ?? [];
    const { angle, curve, label } = cheapest(options, (option, rank) => {
      const crowding = busy.reduce((sum, other) => sum + Math.max(0, Math.cos(other - option.angle) - 0.6), 0);
      const covered = this.ground.priceOfBox(option.label, UNDER_LABEL, this.curves);
      return 6 * rank + 150 * crowding + covered + this.priceOf(option.curve, index, index, Infinity).price;
    });
    append(this.busy, name, angle);
    return this.take(curve, label);
  }

  private route(from: string, to: string): Curve {
    const [start, end] = [this.end(from), this.end(to)];
    // Two edges that run against each other each keep to their own left.
    const isPaired = this.pairs.has(JSON.stringify([to, from]));
    let best = { price: Infinity, curve: bent(start.box, end.box, BENDS[0]) };
    let left = this.effort;
    for (const bend of BENDS) {
      if (bend.price >= best.price || left < 0) break;
      const own = bend.price + (isPaired && (bend.first <= 0 || bend.second <= 0) ? 20 : 0);
      const curve = bent(start.box, end.box, bend);
      const { price, steps } = this.priceOf(curve, start.index, end.index, best.price - own);
      if (own + price < best.price) best = { price: own + price, curve };
      left -= steps;
    }
    return best.curve;
  }

  /** It stops counting at `most`. */
  private priceOf(curve: Curve, from: number, to: number, most: number): { price: number; steps: number } {
    const count = pointsFor(curve, CELL);
    let [price, steps] = [0, 1];
    for (; steps < count && price < most; steps++) {
      const { x, y } = pointOn(curve, steps / count);
      price += this.ground.priceOfPoint(x, y, UNDER_CURVE, from, to);
    }
    return { price, steps };
  }

  /** A label that lies on its edge cannot be taken for its neighbour's, but must leave some of the edge to be seen. */
  private labelAlong(curve: Curve, size: Size): Box {
    if (size.width === 0) return boxAround(pointOn(curve, 0.5), size);
    const options = LABEL_PLACES.flatMap((t, rank) => {
      const point = pointOn(curve, t);
      const left = angleOf(point, pointOn(curve, t + 0.01)) - Math.PI / 2;
      const aside = [left, left + Math.PI].flatMap((angle) =>
        LABEL_GAPS.map((gap) => ({ box: beside(point, angle, size, gap), price: 5 * gap + rank })),
      );
      const box = boxAround(point, size);
      const room = ({ x, y }: Point): number =>
        Math.max(Math.abs(x - point.x) - size.width / 2, Math.abs(y - point.y) - size.height / 2);
      return [{ box, price: rank + (Math.min(room(curve[0]), room(curve[3])) < 14 ? 60 : 0) }, ...aside];
    });
    let best = { box: options[0].box, price: Infinity };
    for (const { box, price: own } of options) {
      const price = own < best.price ? own + this.ground.priceOfBox(box, UNDER_LABEL, this.curves) : own;
      if (price < best.price) best = { box, price };
    }
    return best.box;
  }

  private take(curve: Curve, label: Box): Arrow {
    const count = pointsFor(curve, CELL / 2);
    const points = Array.from({ length: count + 1 }, (_, step) => pointOn(curve, step / count));
    this.ground.addCurve(this.curves++, points);
    if (label.width > 0) this.ground.addLabel(label);
    this.extent.push(boundsOf(points), label);
    return { ...arrowOf(curve), label };
  }
}

/** A state that the layout lacks is put near its neighbours. */
export function drawStates(graph: StateGraph, layout: Layout): StateDrawing {
  const centres = new Map(Object.entries(completed(graph, layout).parts));
  const states = graph.nodes.map((node) => ({
    ...node,
    ...boxAround(present(centres.get(node.name), "a state's place"), node),
  }));
  const drawer = new Drawer(states, graph.edges);
  const reset = graph.reset === null ? undefined : drawer.reset(graph.reset);
  // Short edges have the fewest ways to go, so they choose first.
  const order = graph.edges.toSorted((a, b) => drawer.spanOf(a) - drawer.spanOf(b));
  const arrows = new Map(order.map((edge) => [edge, drawer.edge(edge)]));
  return {
    states: new Map(states.map((state) => [state.name, state])),
    edges: graph.edges.map((edge) => {
      const { width: _width, height: _height, ...rest } = edge;
      return { ...rest, ...present(arrows.get(edge), "an edge's curve") };
    }),
    reset,
    bounds: grow(boundsOf([...states, ...drawer.extent]), 20),
  };
}
