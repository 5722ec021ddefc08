// Groups the logic of a stage that no unit does into parts: a tree of selects is one multiplexer, and any other tree
// whose inner values nothing else reads is one block.
import { present } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import { shapeOf } from '../../../base/operators.ts';
import type { GeneratedPart } from '../../../draw/generated.ts';
import type { Storage } from '../bind/registers.ts';
import type { Stage } from '../bind/stages.ts';
import { isOperation, isWiring, type Node } from '../graph/node.ts';
import { type Netlist, pinOf } from './netlist.ts';

export interface Block {
  root: Node;
  part: GeneratedPart;
  output: string;
  /** The pin for a source that is the operand at `index` of some member. */
  pinFor(source: string, index: number): string;
}

/** It is drawn as a plain wire. */
export const isInversion = (node: Node): boolean => node.width === 1 && isOperation(node, 'not');
export const isChoice = (node: Node): boolean => node.width > 1 && isOperation(node, 'select');

const nameOf = (node: Node): string => (node.kind === 'operation' ? node.operator : 'table');

function newBlock(netlist: Netlist, members: Node[]): Block {
  const [root] = members;
  const isLone = members.length === 1 && root.kind === 'operation' && root.operator !== 'select';
  const compares = isLone && shapeOf(root.operator) === 'compare';
  const about = [...new Set(members.map(nameOf))].join(' ');
  const width = compares ? root.inputs[0].width : root.width;
  const part = isChoice(root)
    ? netlist.numbered('choice', { kind: 'multiplexer', width })
    : netlist.numbered(members.length === 1 ? about : 'logic', { kind: 'logic', width, about });
  const pins = new Map<string, string>();
  const pinFor = (source: string, index: number): string => {
    if (isLone) return 'ab'[index];
    if (!pins.has(source)) pins.set(source, `i${pins.size}`);
    return present(pins.get(source), 'a pin');
  };
  return { root, part, output: pinOf(part, compares ? 'c' : 'y'), pinFor };
}

/** Gives the block of a node of logic. Its part is added when it is first asked for. */
export function groupLogic(netlist: Netlist, stage: Stage, { chains }: Storage): (node: Node) => Block {
  const isLogic = (node: Node): boolean =>
    (node.kind === 'operation' || node.kind === 'load') &&
    !isWiring(node) &&
    !isInversion(node) &&
    !netlist.seats.has(node);
  const roots = new Map<Node, Node>();
  const members = new Map<Node, Node[]>();
  for (const node of stage.nodes.filter(isLogic).reverse()) {
    const root = roots.get(node) ?? node;
    append(members, root, node);
    for (const input of node.inputs) {
      const isPrivate = stage.readsOf(input).length === 1 && !chains.has(input);
      if (isLogic(input) && isPrivate && isChoice(input) === isChoice(node)) roots.set(input, root);
    }
  }
  const blocks = new Map<Node, Block>();
  return (node) => {
    const root = roots.get(node) ?? node;
    const block = blocks.get(root) ?? newBlock(netlist, members.get(root) ?? [root]);
    blocks.set(root, block);
    return block;
  };
}
