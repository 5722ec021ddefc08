// Takes nodes and links without a cycle; gives each node a column, so that links run rightwards and the columns are
// about equally tall. ELK's own layers pile up whatever could stand early, which makes a picture too tall for a screen.
import { append } from '../base/groups.ts';
import type { Node } from './netlist.ts';

const GAP = 20;
/** A column is as tall as the side of a square that holds all the nodes, if each were this wide. */
const NODE_WIDTH = 110;

export function columnsOf(nodes: Node[], links: [from: Node, to: Node][]): Map<Node, number> {
  const [before, after] = [new Map<Node, Node[]>(), new Map<Node, Node[]>()];
  for (const [from, to] of links) {
    append(before, to, from);
    append(after, from, to);
  }
  const heightOf = ({ figure }: Node): number => figure.height + GAP;
  const tallest = Math.sqrt(NODE_WIDTH * nodes.reduce((sum, node) => sum + heightOf(node), 0));
  const ahead = (node: Node): number => {
    const found = new Set([node]);
    for (const each of found) for (const next of after.get(each) ?? []) found.add(next);
    return [...found].reduce((sum, each) => sum + (each === node ? 0 : heightOf(each)), 0);
  };
  const columns = new Map<Node, number>();
  // What has the most still to come after it goes first.
  let waiting = nodes.toSorted((a, b) => ahead(b) - ahead(a));
  for (let column = 0; waiting.length > 0; column++) {
    let height = 0;
    for (const node of waiting.filter((node) => (before.get(node) ?? []).every((source) => columns.has(source)))) {
      if (before.has(node) && height > 0 && height + heightOf(node) > tallest) continue;
      if (before.has(node)) height += heightOf(node);
      columns.set(node, column);
    }
    waiting = waiting.filter((node) => !columns.has(node));
  }
  // Sources stand just before their first sink, and so do registers, which lines them up.
  for (const node of [...columns.keys()].reverse()) {
    const sinks = after.get(node)?.map((sink) => columns.get(sink) ?? 0) ?? [];
    const flexible = !before.has(node) || node.kind === 'reg';
    if (flexible && sinks.length > 0) columns.set(node, Math.min(...sinks) - 1);
  }
  return columns;
}
