// Gives every state a place. In a machine's layout `parts` holds the states' centres, so that a state stays where it
// is when its text grows. ELK's own edges only keep room between the states: curves.ts draws them all, so that a stored
// layout gives the same picture as a fresh one.
import type { ElkExtendedEdge, ElkNode, LayoutOptions } from 'elkjs/lib/elk-api.js';
import { append } from '../../base/groups.ts';
import type { Renaming } from '../../fsm/model.ts';
import type { Elk } from '../arrange.ts';
import { type Box, boundsOf, meanOf, minus, plus, snapPoint } from '../geometry.ts';
import type { Layout, Point } from '../layout.ts';
import { freePlace, type Positions } from '../place.ts';
import { ANY, type Size, type StateEdge, type StateGraph, type StateNode } from './graph.ts';

/** More states without a place than this are worth a fresh layout. */
const FEW_STATES = 6;
const MOST_IN_A_ROW = { items: 40, width: 1200 };
/** The time that springs take grows with the square of the states. */
const MOST_ON_SPRINGS = 150;
const WIDENING = 1.5;
const GAP = { across: 70, down: 50 };
const LEAST_GAP = { across: 40, down: 34 };

export const boxAround = ({ x, y }: Point, { width, height }: Size): Box => ({
  x: x - width / 2,
  y: y - height / 2,
  width,
  height,
});

export const centreOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });

/** A state that was renamed in the text is known by being the only one new, beside only one that is gone. */
function withTypedName({ nodes }: StateGraph, layout: Layout): Layout {
  const names = new Set(nodes.map(({ name }) => name));
  const gone = Object.keys(layout.parts).filter((name) => name !== ANY && !names.has(name));
  const fresh = [...names].filter((name) => name !== ANY && !Object.hasOwn(layout.parts, name));
  const isRenaming = gone.length === 1 && fresh.length === 1;
  return isRenaming ? renamedIn(layout, [{ kind: 'state', from: gone[0], to: fresh[0] }]) : layout;
}

export function renamedIn(layout: Layout, renamed: Renaming[]): Layout {
  const names = new Map(renamed.flatMap(({ kind, from, to }) => (kind === 'state' ? [[from, to]] : [])));
  const now = (name: string): string => names.get(name) ?? name;
  const parts = Object.fromEntries(Object.entries(layout.parts).map(([name, place]) => [now(name), place]));
  return { ...layout, parts, pinned: layout.pinned.map(now) };
}

function storedIn({ nodes }: StateGraph, { parts }: Layout): Positions {
  const isPlaced = ({ name }: StateNode): boolean =>
    Object.hasOwn(parts, name) && Number.isFinite(parts[name].x + parts[name].y);
  return new Map(nodes.filter(isPlaced).map(({ name }) => [name, parts[name]]));
}

export function needsArranging(graph: StateGraph, layout: Layout): boolean {
  const { size } = storedIn(graph, layout);
  return size === 0 ? graph.nodes.length > 1 : graph.nodes.length - size > Math.max(FEW_STATES, size);
}

/** Adds each node that has no position, at the free place nearest to the one that is wanted for it. */
function placeRest(
  nodes: StateNode[],
  positions: Positions,
  gap: typeof GAP,
  wanted: (name: string, taken: Box[]) => Point,
): void {
  const taken = nodes.flatMap((node) => {
    const centre = positions.get(node.name);
    return centre ? [boxAround(centre, node)] : [];
  });
  for (const node of nodes.filter(({ name }) => !positions.has(name))) {
    const box = boxAround(wanted(node.name, taken), node);
    const centre = snapPoint(centreOf({ ...box, ...freePlace(box, taken, gap.across, gap.down) }));
    positions.set(node.name, centre);
    taken.push(boxAround(centre, node));
  }
}

const layoutOf = (positions: Positions, layout: Layout): Layout => ({
  ...layout,
  parts: Object.fromEntries(positions),
  pinned: layout.pinned.filter((name) => positions.has(name)),
});

/** The layout with a place for just the graph's states. Those that had one keep it; the others go near a neighbour. */
export function completed(graph: StateGraph, stored: Layout): Layout {
  const layout = withTypedName(graph, stored);
  const positions = storedIn(graph, layout);
  const neighbours = new Map<string, string[]>();
  for (const { from, to } of graph.edges) {
    if (to === null) continue;
    append(neighbours, from, to);
    append(neighbours, to, from);
  }
  placeRest(graph.nodes, positions, GAP, (name, taken) => {
    const near = (neighbours.get(name) ?? []).flatMap((other) => positions.get(other) ?? []);
    if (near.length > 0) return plus(meanOf(near), { x: 0, y: 2 * GAP.down });
    const all = boundsOf(taken);
    return taken.length > 0 ? { x: all.x + 40, y: all.y + all.height + 2 * GAP.down } : { x: 0, y: 0 };
  });
  return layoutOf(positions, layout);
}

const LAYERS: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.edgeRouting': 'POLYLINE',
  'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
  'elk.layered.nodePlacement.bk.fixedAlignment': 'BALANCED',
  'elk.layered.spacing.nodeNodeBetweenLayers': '30',
  'elk.spacing.nodeNode': '50',
  'elk.spacing.edgeNode': '24',
  'elk.spacing.edgeEdge': '16',
  'elk.spacing.nodeSelfLoop': '34',
  'elk.spacing.componentComponent': '70',
};
const TALL_LAYERS: LayoutOptions = { ...LAYERS, 'elk.direction': 'DOWN', 'elk.layered.thoroughness': '1' };
const SPRINGS: LayoutOptions = {
  'elk.algorithm': 'stress',
  'elk.stress.iterationLimit': '200',
  'elk.force.iterations': '100',
};

function problemOf({ nodes, edges, reset }: StateGraph, layoutOptions: LayoutOptions): ElkNode {
  const ids = new Map(nodes.map(({ name }, index) => [name, `n${index}`]));
  const widths = new Map(nodes.map(({ name, width }) => [name, width]));
  // The more edges a state has, the more room their labels need around it.
  const stretch = Math.max(1, (edges.length / nodes.length / 1.5) ** 0.75);
  const link = ({ from, to, width, height }: StateEdge, index: number): ElkExtendedEdge[] => {
    const isLoop = (to ?? from) === from;
    const edge = { id: `e${index}`, sources: [`${ids.get(from)}`], targets: [`${ids.get(to ?? from)}`] };
    const label = { text: 'label', width, height, layoutOptions: { 'elk.edgeLabels.inline': `${!isLoop}` } };
    if (layoutOptions !== SPRINGS) return [{ ...edge, labels: [label] }];
    const ends = ((widths.get(from) ?? 0) + (widths.get(to ?? from) ?? 0)) / 2;
    const length = (ends + 0.45 * width + 55) * stretch;
    return isLoop ? [] : [{ ...edge, layoutOptions: { 'elk.stress.desiredEdgeLength': `${length}` } }];
  };
  // The search for cycles starts at the first state, so the edges back to the reset state are the ones that turn.
  const ordered = nodes.toSorted((a, b) => Number(b.name === reset) - Number(a.name === reset));
  const children = ordered.map(({ name, width, height }) => ({ id: `${ids.get(name)}`, width, height }));
  return { id: 'machine', layoutOptions, children, edges: edges.flatMap(link) };
}

async function solved(graph: StateGraph, options: LayoutOptions, elk: Elk): Promise<Positions> {
  const problem = problemOf(graph, options);
  const { children = [] } = await (typeof elk === 'function' ? elk(problem) : elk.layout(problem));
  return new Map(
    children.map(({ id, x = 0, y = 0, width = 0, height = 0 }) => [
      graph.nodes[Number(id.slice(1))].name,
      centreOf({ x, y, width, height }),
    ]),
  );
}

/** Turned to lie on its long side with the reset state toward the left, and widened, since labels are wide. */
function turned(positions: Positions, reset: string | null): Positions {
  const middle = meanOf([...positions.values()]);
  const offsets = [...positions.values()].map((centre) => minus(centre, middle));
  const sum = (term: (offset: Point) => number): number => offsets.reduce((total, each) => total + term(each), 0);
  const angle =
    Math.atan2(
      2 * sum(({ x, y }) => x * y),
      sum(({ x, y }) => x * x - y * y),
    ) / 2;
  const turn = ({ x, y }: Point): Point => ({
    x: x * Math.cos(angle) + y * Math.sin(angle),
    y: y * Math.cos(angle) - x * Math.sin(angle),
  });
  const side = turn(minus(positions.get(reset ?? ANY) ?? middle, middle)).x > 0 ? -WIDENING : WIDENING;
  return new Map(
    [...positions.keys()].map((name, at) => [name, { ...turn(offsets[at]), x: side * turn(offsets[at]).x }]),
  );
}

/** With only the edge by which each state is first reached. Long edges are what makes layers slow. */
function treeOf(graph: StateGraph): StateGraph {
  const leaving = new Map<string, StateEdge[]>();
  for (const edge of graph.edges) append(leaving, edge.from, edge);
  const reached = new Set<string>();
  const edges: StateEdge[] = [];
  for (const root of [graph.reset ?? ANY, ...graph.nodes.map(({ name }) => name)]) {
    const queue = reached.has(root) ? [] : [root];
    reached.add(root);
    for (const name of queue) {
      for (const edge of leaving.get(name) ?? []) {
        if (edge.to === null || reached.has(edge.to)) continue;
        reached.add(edge.to);
        queue.push(edge.to);
        edges.push(edge);
      }
    }
  }
  return { ...graph, edges };
}

/** A small machine reads best from left to right, but in layers a larger one grows too long to be seen whole. */
async function freshPlaces(graph: StateGraph, elk: Elk): Promise<Positions> {
  if (graph.nodes.length > MOST_ON_SPRINGS) return solved(treeOf(graph), TALL_LAYERS, elk);
  if (graph.nodes.length + graph.edges.length <= MOST_IN_A_ROW.items) {
    const layered = await solved(graph, LAYERS, elk);
    if (boundsOf([...layered.values()]).width <= MOST_IN_A_ROW.width) return layered;
  }
  return turned(await solved(graph, SPRINGS, elk), graph.reset);
}

/** Lays out afresh all but the pinned states, and keeps clear of those. */
export async function arranged(graph: StateGraph, stored: Layout, elk: Elk): Promise<Layout> {
  const fresh = await freshPlaces(graph, elk);
  const layout = withTypedName(graph, stored);
  const pinned = new Set(layout.pinned);
  const positions = new Map([...storedIn(graph, layout)].filter(([name]) => pinned.has(name)));
  const shift = meanOf([...positions].map(([name, centre]) => minus(centre, fresh.get(name) ?? centre)));
  placeRest(graph.nodes, positions, LEAST_GAP, (name) => plus(fresh.get(name) ?? shift, shift));
  return layoutOf(positions, layout);
}
