// The cost of carrying a value, unchanged, from one node to another if nothing is in the way.
import { isIdempotent, neutralOf } from '../values/recipes.ts';
import { ANY, type Bit, bitsOf, isCommutative, ONE, repeat } from '../values/words.ts';
import type { Bank, Network, Node } from './network.ts';

/** Costs are whole numbers. Cycles count most; the rest breaks ties in favour of the plainest path. */
export const CYCLE = 100;
export const PASSING = 10;
export const OPERATING = 2;

interface Edge {
  from: Node;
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

/** Whether constants and fields can give the bits at the node within the cycle. */
export function givesConstant(bits: Bit[], node: Node): boolean {
  if (node.kind === 'field') return true;
  if (node.kind === 'choice') return node.options.some(({ from }) => givesConstant(bits, from));
  if (node.kind !== 'wiring') return bits.every((bit) => bit === ANY);
  if (passesStraight(node, bits.length)) return givesConstant(bits, node.strands[0].from);
  return (
    bits.every((bit, i) => bit === ANY || node.fixed[i] === ANY || node.fixed[i] === bit) &&
    node.strands.every(({ from, fromLow, low, width }) =>
      givesConstant([...repeat(ANY, fromLow), ...bits.slice(low, low + width)], from),
    )
  );
}

const isFixed = (node: Node): boolean =>
  node.kind === 'field' || (node.kind === 'wiring' && node.strands.every(({ from }) => isFixed(from)));

export class Distances {
  /** Constants and fields, as they are and as wires widen them. */
  readonly suppliers: Node[];
  /** The RAMs whose words the controller can name, so that they can hold variables and temporaries. */
  readonly addressable = new Set<Bank>();
  private readonly clearing: Node[];
  private readonly edges: Edge[][];
  /** The widths at which some edge stops carrying. */
  private thresholds: number[] = [];
  private classOfLength: number[] = [];
  private tables: Float64Array[][] = [];

  /** With `identities`, a value also passes through an operator whose other input can be neutral. */
  constructor({ nodes, banks }: Network, identities: boolean) {
    this.edges = nodes.map(() => []);
    this.suppliers = nodes.filter(
      (node) => isFixed(node) && !(node.kind === 'wiring' && passesStraight(node, node.width)),
    );
    this.clearing = banks.flatMap(({ clear, node }) => (clear ? [node] : []));
    // Each kind of edge depends on where constants can go by the kinds before it.
    this.add(nodes.flatMap(plainEdgesInto));
    if (identities) this.add(nodes.flatMap((node) => this.passingEdgesInto(node)));
    this.add(banks.flatMap((bank) => this.ramEdges(bank)));
  }

  /** The cost of bringing a constant to the node by moves alone. */
  toConstant(bits: Bit[], node: Node): number {
    if (givesConstant(bits, node)) return 0;
    const suppliers = this.suppliers.filter(
      (supplier) => supplier.width >= bits.length && givesConstant(bits, supplier),
    );
    const cleared = bits.includes(ONE)
      ? []
      : this.clearing.map((bank) => CYCLE + this.between(bank, node, bits.length));
    return Math.min(...cleared, ...suppliers.map((supplier) => this.between(supplier, node, bits.length)));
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

  private add(edges: Edge[]): void {
    for (const edge of edges) if (edge.cost < Infinity) this.edges[edge.from.id].push(edge);
    this.thresholds = [...new Set([0, ...this.edges.flat().map((edge) => edge.width)])];
    this.classOfLength = [];
    this.tables = [];
  }

  private passingEdgesInto(node: Node): Edge[] {
    const neutral = node.kind === 'operator' ? neutralOf(node.operator) : undefined;
    if (node.kind !== 'operator' || neutral === undefined) return [];
    const [a, b] = node.operands;
    const passing = (from: Node, other: Node): Edge => {
      const supplied = this.toConstant(bitsOf(neutral, other.width), other);
      return edge(from, node, PASSING + Math.min(supplied, isIdempotent(node.operator) ? CYCLE : Infinity));
    };
    return isCommutative(node.operator) ? [passing(a, b), passing(b, a)] : [passing(a, b)];
  }

  private ramEdges(bank: Bank): Edge[] {
    const { kind, address, data, twin, size, node } = bank;
    if (kind !== 'ram' || !address || !data || !twin) return [];
    const naming = Math.max(
      ...[0, size - 1].map((word) => this.toConstant(bitsOf(BigInt(word), address.width), address)),
    );
    if (naming < Infinity) this.addressable.add(bank);
    return [edge(data, node, CYCLE + naming), edge(node, twin.node, CYCLE + naming)];
  }
}

const edge = (from: Node, to: Node, cost: number, width = to.width): Edge => ({ from, to, cost, width });

function plainEdgesInto(node: Node): Edge[] {
  switch (node.kind) {
    case 'choice':
      return node.options.map(({ from }) => edge(from, node, 0));
    case 'wiring':
      return node.strands.map(({ from, fromLow, low, width }) =>
        edge(from, node, 0, fromLow === 0 && low === 0 ? width : 0),
      );
    case 'port':
      return [edge(node.bank.node, node, 0)];
    case 'bank':
      return node.bank.data && node.bank.kind !== 'ram' ? [edge(node.bank.data, node, CYCLE)] : [];
    default:
      return [];
  }
}
