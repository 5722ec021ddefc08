// Takes a netlist; gives a position on the grid for each node, from ELK's layered layout. ELK's own wires only keep
// room between the parts: route.ts draws them all, so that a stored layout gives the same picture as a fresh one.

import type { ElkExtendedEdge, ElkNode, ElkPort, LayoutOptions } from 'elkjs/lib/elk-api.js';
import { present } from '../base/diagnostics.ts';
import { append } from '../base/groups.ts';
import { columnsOf } from './columns.ts';
import { feedbackOf } from './feedback.ts';
import { snapPoint } from './geometry.ts';
import type { Point } from './layout.ts';
import { type End, type Link, marginsOf, type Netlist, type Node } from './netlist.ts';
import { clutterOf, squeeze, straighten } from './polish.ts';

export type Elk = { layout(graph: ElkNode): Promise<ElkNode> } | ((graph: ElkNode) => Promise<ElkNode>);

const OPTIONS: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.padding': '[top=0,left=0,bottom=0,right=0]',
  'elk.aspectRatio': '1.6',
  'elk.spacing.nodeNode': '20',
  'elk.spacing.edgeNode': '20',
  'elk.spacing.edgeEdge': '10',
  'elk.spacing.componentComponent': '50',
  'elk.layered.spacing.nodeNodeBetweenLayers': '60',
  'elk.layered.spacing.edgeNodeBetweenLayers': '30',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '20',
};

const MANY_SINKS = 32;

const QUICK: LayoutOptions = {
  'elk.layered.thoroughness': '1',
  'elk.layered.nodePlacement.strategy': 'BRANDES_KOEPF',
  'elk.layered.crossingMinimization.greedySwitch.type': 'OFF',
};

const careful = (seed: number): LayoutOptions => ({
  'elk.randomSeed': `${seed}`,
  'elk.layered.thoroughness': '10',
  'elk.layered.layering.strategy': seed % 4 === 1 ? 'NETWORK_SIMPLEX' : 'INTERACTIVE',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
});

/** Small graphs can afford several tries. On large ones, network simplex alone would take seconds. */
function triesFor(links: number): LayoutOptions[] {
  if (links > 200) return [QUICK];
  return (links > 60 ? [1] : [1, 2, 3, 4, 5, 6]).map(careful);
}

function childOf({ kind, figure }: Node, id: string, width: number): ElkNode {
  const layoutOptions: LayoutOptions = { 'elk.portConstraints': kind === 'bus' ? 'FIXED_SIDE' : 'FIXED_POS' };
  if (kind === 'in' || kind === 'out')
    layoutOptions['elk.layered.layering.layerConstraint'] = kind === 'in' ? 'FIRST' : 'LAST';
  return { id, width, height: figure.height, ports: [], layoutOptions };
}

async function arrangeWith(netlist: Netlist, elk: Elk, options: LayoutOptions): Promise<Map<string, Point>> {
  const nodes = [...netlist.nodes.values()];
  const margin = marginsOf(netlist);
  const children = new Map(
    nodes.map((node, i) => [node, childOf(node, `${i}`, margin(node).in + node.figure.width + margin(node).out)]),
  );
  const ports = new Map<object, ElkPort>();
  const portOf = (end: End): string => {
    const { node, pin } = end;
    const child = present(children.get(node), 'a part');
    // Each driver of a bus has a tap of its own.
    const key = node.kind === 'bus' && pin.side === 'in' ? end : pin;
    const known = ports.get(key);
    if (known) return known.id;
    const [x, side] = pin.side === 'in' ? [0, 'WEST'] : [child.width, 'EAST'];
    const port = { id: `p${ports.size}`, x, y: pin.y, width: 0, height: 0, layoutOptions: { 'elk.port.side': side } };
    ports.set(key, port);
    child.ports?.push(port);
    return port.id;
  };
  const feedback = feedbackOf(netlist.links);
  const fanOut = new Map<object | undefined, Link[]>();
  for (const link of netlist.links) append(fanOut, link.from?.pin, link);
  // ELK's time grows with the layers that each edge spans, and a net that goes everywhere says little about places.
  const isEverywhere = (link: Link): boolean => {
    const net = fanOut.get(link.from?.pin) ?? [];
    return net.length > MANY_SINKS && net[0] !== link && link.to.node.figure.pins.length > 2;
  };
  const edges = netlist.links.flatMap((link, i): ElkExtendedEdge[] => {
    if (!link.from || isEverywhere(link) || (link.labelled && feedback.has(link))) return [];
    const ends = [portOf(link.from), portOf(link.to)];
    const [source, target] = feedback.has(link) ? ends.reverse() : ends;
    const straightness = feedback.has(link) ? '0' : fanOut.get(link.from.pin)?.length === 1 ? '20' : '2';
    const layoutOptions = { 'elk.edge.thickness': '0', 'elk.layered.priority.straightness': straightness };
    return [{ id: `e${i}`, sources: [source], targets: [target], layoutOptions }];
  });
  if (options['elk.layered.layering.strategy'] === 'INTERACTIVE') {
    const pairs = netlist.links.flatMap((link): [Node, Node][] =>
      link.from && !feedback.has(link) ? [[link.from.node, link.to.node]] : [],
    );
    // This strategy reads the layers from the positions that the nodes come with.
    const pitch = 2 * Math.max(...[...children.values()].map(({ width = 0 }) => width));
    for (const [node, column] of columnsOf(nodes, pairs)) present(children.get(node), 'a part').x = column * pitch;
  }
  const graph = { id: 'root', layoutOptions: { ...OPTIONS, ...options }, children: [...children.values()], edges };
  const arranged = await (typeof elk === 'function' ? elk(graph) : elk.layout(graph));
  return new Map(
    arranged.children?.map(({ id, x = 0, y = 0 }) => {
      const node = nodes[Number(id)];
      return [node.name, snapPoint({ x: x + margin(node).in, y })];
    }),
  );
}

export async function arrange(netlist: Netlist, elk: Elk): Promise<Map<string, Point>> {
  const tries = triesFor(netlist.links.length);
  const results: { positions: Map<string, Point>; clutter: number }[] = [];
  for (const options of tries) {
    const positions = await arrangeWith(netlist, elk, options);
    straighten(netlist, positions);
    if (tries.length === 1) return positions;
    const squeezed = squeeze(netlist, positions);
    straighten(netlist, squeezed);
    for (const tried of [positions, squeezed]) results.push({ positions: tried, clutter: clutterOf(netlist, tried) });
  }
  return results.sort((a, b) => a.clutter - b.clutter)[0].positions;
}
