// The cost of carrying a value, unchanged, from one node to another if nothing is in the way.
import { isIdempotent, neutralOf } from '../values/recipes.ts';
import { ANY, type Bit, bitsOf, isCommutative, ONE, repeat } from '../values/words.ts';
import type { Bank, Network, Node } from './network.ts';

/** Costs are whole numbers. Cycles count most; the rest breaks ties in favour of the plainest path. */
export const CYCLE = 100;
export const PASSING = 10;
export const OPERATING = 2;

interface Edge {
  to: Node;
  cost: number;
  /** It carries this many low bits in place; 0 for wiring that only moves bits about. */
  width: number;
}

/** Whether the wiring hands the low bits of one node straight on. */
export function passesStraight(node: Extract<Node, { kind: 'wiring' }>, length: number): boolean {
  const [strand] = node.strands;
  return strand !== undefined && strand.low === 0 && strand.fromLow === 0 && strand.width >= length;
}

/** The cycles that it takes to bring a constant to the node by plain moves. */
export function constantCost(bits: Bit[], node: Node, visited: ReadonlySet<Bank> = new Set()): number {
  if (bits.every((bit) => bit === ANY)) return 0;
  switch (node.kind) {
    case 'field':
      return 0;
    case 'choice':
      return Math.min(...node.options.map(({ from }) => constantCost(bits, from, visited)));
    case 'wiring': {
      if (bits.some((bit, i) => bit !== ANY && node.fixed[i] !== ANY && node.fixed[i] !== bit)) return Infinity;
      const costs = node.strands.map(({ from, fromLow, low, width }) =>
        constantCost([...repeat(ANY, fromLow), ...bits.slice(low, low + width)], from, visited),
      );
      return Math.max(0, ...costs);
    }
    case 'port': {
      const { bank } = node;
      if (bank.clear && !bits.includes(ONE)) return CYCLE;
      if (!bank.data || visited.size >= 2 || visited.has(bank)) return Infinity;
      return CYCLE + constantCost(bits, bank.data, new Set([...visited, bank]));
    }
    default:
      return Infinity;
  }
}

/** Whether the controller can name the RAM's words, so that they can hold variables and temporaries. */
export function isAddressable({ address, size }: Bank): boolean {
  return (
    address !== undefined &&
    [0, size - 1].every((word) => constantCost(bitsOf(BigInt(word), address.width), address) < Infinity)
  );
}

export class Distances {
  private readonly edges: Edge[][];
  /** The widths at which some edge stops carrying, in rising order. */
  private readonly thresholds: number[];
  private readonly classOfLength: number[] = [];
  private readonly tables: Float64Array[][] = [];

  /** With `identities`, a value also passes through an operator whose other input can be neutral. */
  constructor(network: Network, identities: boolean) {
    this.edges = network.nodes.map(() => []);
    for (const node of network.nodes) this.addEdgesInto(node, identities);
    this.thresholds = [...new Set([0, ...this.edges.flat().map((edge) => edge.width)])].sort((a, b) => a - b);
  }

  /** For a value of `length` bits. With length 0, any wire counts as a path, however it moves the bits. */
  between(from: Node, to: Node, length: number): number {
    return this.from(from, length)[to.id];
  }

  /** The distance to every node, by its id. */
  from(start: Node, length: number): Float64Array {
    this.classOfLength[length] ??= this.thresholds.filter((width) => width < length).length;
    const sameEdges = this.classOfLength[length];
    this.tables[sameEdges] ??= [];
    this.tables[sameEdges][start.id] ??= this.relax(start, length);
    return this.tables[sameEdges][start.id];
  }

  private relax(start: Node, length: number): Float64Array {
    const costs = new Float64Array(this.edges.length).fill(Infinity);
    costs[start.id] = 0;
    const queue = [start];
    for (const node of queue) {
      for (const { to, cost, width } of this.edges[node.id]) {
        if (width < length || costs[node.id] + cost >= costs[to.id]) continue;
        costs[to.id] = costs[node.id] + cost;
        queue.push(to);
      }
    }
    return costs;
  }

  private addEdgesInto(node: Node, identities: boolean): void {
    const edge = (from: Node, cost: number, width = node.width): void => {
      if (cost < Infinity) this.edges[from.id].push({ to: node, cost, width });
    };
    switch (node.kind) {
      case 'choice':
        for (const { from } of node.options) edge(from, 0);
        return;
      case 'wiring':
        for (const { from, fromLow, low, width } of node.strands) edge(from, 0, fromLow === 0 && low === 0 ? width : 0);
        return;
      case 'port':
        edge(node.bank.node, 0);
        return;
      case 'bank': {
        const { bank } = node;
        if (bank.address && !isAddressable(bank.kind === 'latch' && bank.twin ? bank.twin : bank)) return;
        const from = bank.data ?? bank.twin?.node;
        if (from) edge(from, CYCLE);
        return;
      }
      case 'operator': {
        const neutral = neutralOf(node.operator);
        if (!identities || neutral === undefined) return;
        const [a, b] = node.operands;
        const passing = (other: Node): number => {
          const supplied = constantCost(bitsOf(neutral, other.width), other);
          return PASSING + Math.min(supplied, isIdempotent(node.operator) ? CYCLE : Infinity);
        };
        edge(a, passing(b));
        if (isCommutative(node.operator)) edge(b, passing(a));
      }
    }
  }
}
