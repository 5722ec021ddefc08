// Takes links; gives those to draw from right to left, without which the rest has no cycle. A cycle is cut where a
// designer would cut it: where results go back to the multiplexers in front of the registers.
import { append } from '../base/groups.ts';
import type { Link, Node } from './netlist.ts';

const stores = ({ kind }: Node): boolean => kind === 'reg' || kind === 'regfile' || kind === 'ram';
const steers = ({ kind }: Node): boolean => kind === 'mux' || kind === 'bus' || kind === 'joiner';

function reachable(starts: Node[], next: (node: Node) => Node[]): Set<Node> {
  const found = new Set(starts);
  for (const node of found) for (const other of next(node)) found.add(other);
  return found;
}

export function feedbackOf(links: Link[]): Set<Link> {
  const sources = new Map<Node, Node[]>();
  for (const { from, to } of links) if (from) append(sources, to.node, from.node);
  const units = [...sources.keys()].filter(({ kind }) => kind === 'unit' || kind === 'part');
  const feedsUnit = reachable(units, (node) => sources.get(node)?.filter(steers) ?? []);
  const writesBack = (node: Node): boolean => steers(node) && !feedsUnit.has(node);
  /** The links of the highest rank are the first to be cut. */
  const rank = ({ from, to: { node } }: Link): number => {
    if (!from || writesBack(from.node)) return 0;
    if (writesBack(node)) return 3;
    if (node.kind === 'bus') return 2;
    return stores(node) ? 1 : 0;
  };
  const forward = new Map<Node, Node[]>();
  const feedback = new Set<Link>();
  for (const link of links.toSorted((a, b) => rank(a) - rank(b))) {
    if (!link.from) continue;
    const [from, to] = [link.from.node, link.to.node];
    if (reachable([to], (node) => forward.get(node) ?? []).has(from)) feedback.add(link);
    else append(forward, from, to);
  }
  return feedback;
}
