// Takes a design whose names are sound, and finds a combinational loop anywhere in its hierarchy. As in Verilator, a
// whole signal is one node and so is a whole process, so a false loop counts. Linear in the flattened design.
import { present } from '../base/diagnostics.ts';
import type { Design, Expression, Item, Module } from './design.ts';
import { instancesOf, itemExpressions, itemTargets, namesRead } from './walk.ts';

export interface Loop {
  /** An item on the loop, and its module. */
  module: Module;
  item: Item;
  /** The signals in the order that a change passes them; the last is the first again. */
  path: string[];
}

/** One use of a module. */
interface Place {
  module: Module;
  prefix: string;
  nodes: Map<string, Node>;
}

interface Node {
  place: Place;
  /** A process has none. */
  name?: string;
  driver?: Item;
  driverPlace?: Place;
  sources: Node[];
  state: 'new' | 'open' | 'done';
}

export function findLoop(design: Design): Loop | undefined {
  for (const place of flatten(design)) {
    for (const node of place.nodes.values()) {
      const cycle = cycleFrom(node);
      if (cycle) return describe(cycle);
    }
  }
  return undefined;
}

function nodeOf(place: Place, name: string): Node {
  const node = place.nodes.get(name) ?? { place, name, sources: [], state: 'new' };
  place.nodes.set(name, node);
  return node;
}

function flatten(design: Design): Place[] {
  const modules = new Map(design.modules.map((module) => [module.name, module]));
  const used = new Set(design.modules.flatMap(instancesOf).map((instance) => instance.module));
  const roots = design.modules.filter(({ name }) => !used.has(name));
  const places = roots.map((module): Place => ({ module, prefix: '', nodes: new Map() }));
  for (const place of places) {
    const read = (roots: Expression[]): Node[] => namesRead(roots).map((name) => nodeOf(place, name));
    for (const item of place.module.items) {
      const drive = (node: Node, sources: Node[]): void => {
        Object.assign(node, { sources, driver: item, driverPlace: place });
      };
      if (item.kind === 'instance') {
        const module = present(modules.get(item.module), item.module);
        const child: Place = { module, prefix: `${place.prefix}${item.name}.`, nodes: new Map() };
        places.push(child);
        for (const { port, to } of item.inputs) drive(nodeOf(child, port), read([to]));
        for (const { port, to } of item.outputs) drive(nodeOf(place, to), [nodeOf(child, port)]);
      } else if (item.kind !== 'clocked') {
        const process: Node = { place, sources: read(itemExpressions(item)), state: 'new' };
        for (const target of itemTargets(item)) drive(nodeOf(place, target), [process]);
      }
    }
  }
  return places;
}

/** A depth-first search against the flow of data, on a stack of its own. It uses up `sources`. */
function cycleFrom(start: Node): Node[] | undefined {
  const stack = [start];
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    node.state = 'open';
    const source = node.sources.pop();
    if (source?.state === 'open') return stack.slice(stack.indexOf(source));
    if (source?.state === 'new') stack.push(source);
    if (!source) {
      node.state = 'done';
      stack.pop();
    }
  }
  return undefined;
}

function describe(cycle: Node[]): Loop {
  const signals = cycle.filter((node) => node.name !== undefined);
  const [first] = signals;
  return {
    module: present(first.driverPlace, 'the place of a driver').module,
    item: present(first.driver, 'a driver'),
    path: [first, ...signals.toReversed()].map(({ place, name }) => `${place.prefix}${name}`),
  };
}
