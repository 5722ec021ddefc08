// The shape of a program's control flow: predecessors, block orders, dominance and loops. Nothing here recurses.
import { type Program, successors } from '../program.ts';

type Graph = Pick<Program, 'blocks'>;

/** For each block, the blocks that lead to it, reachable or not: each once, in rising order. */
export function predecessors({ blocks }: Graph): number[][] {
  const lists = blocks.map((): number[] => []);
  for (const [index, block] of blocks.entries()) {
    for (const target of successors(block)) if (lists[target].at(-1) !== index) lists[target].push(index);
  }
  return lists;
}

interface Search {
  preorder: number[];
  postorder: number[];
  /** Whether the search came to `block` by way of `ancestor`, or the two are one. */
  descends(block: number, ancestor: number): boolean;
}

/** A depth-first search of any graph from node 0, last edge first. */
function search(count: number, edgesOf: (node: number) => number[]): Search {
  const entered = new Int32Array(count).fill(-1);
  const left = new Int32Array(count);
  const preorder: number[] = [];
  const postorder: number[] = [];
  const stack: { node: number; edges: number[] }[] = [];
  const enter = (node: number): void => {
    entered[node] = preorder.push(node) - 1;
    stack.push({ node, edges: edgesOf(node) });
  };
  enter(0);
  while (stack.length > 0) {
    const { node, edges } = stack[stack.length - 1];
    const next = edges.pop();
    if (next === undefined) {
      left[node] = preorder.length;
      postorder.push(node);
      stack.pop();
    } else if (entered[next] < 0) enter(next);
  }
  const descends = (block: number, ancestor: number): boolean =>
    entered[ancestor] <= entered[block] && entered[block] < left[ancestor];
  return { preorder, postorder, descends };
}

const searchBlocks = ({ blocks }: Graph): Search => search(blocks.length, (block) => successors(blocks[block]));

/** The reachable blocks, each before its successors except round a loop. */
export const reversePostorder = (program: Graph): number[] => searchBlocks(program).postorder.reverse();

/** The reachable blocks, in rising order. */
export const reachableBlocks = (program: Graph): number[] => searchBlocks(program).preorder.sort((a, b) => a - b);

export interface DominatorTree {
  /** The reachable blocks in preorder. Each also comes after its predecessors, except round a loop. */
  order: number[];
  /** Each block's immediate dominator; -1 for the first block and unreachable ones. */
  parents: number[];
  dominates(dominator: number, block: number): boolean;
}

/** Tells, for reachable blocks, whether every path to `block` passes `dominator`. */
export const dominance = (program: Graph): DominatorTree['dominates'] => dominatorTree(program).dominates;

export function dominatorTree(program: Graph): DominatorTree {
  const order = reversePostorder(program);
  const ranks = new Map(order.map((block, rank) => [block, rank]));
  const before = predecessors(program);
  // Latest first, so that many exits from one long chain climb it once between them.
  const sources = order.map((block) => before[block].flatMap((from) => ranks.get(from) ?? []).sort((a, b) => b - a));
  const parents = new Int32Array(order.length).fill(-1);
  parents[0] = 0;
  const commonAncestor = (first: number, second: number): number => {
    let [a, b] = [first, second];
    while (a !== b) {
      if (a > b) a = parents[a];
      else b = parents[b];
    }
    return a;
  };
  for (let changed = true; changed; ) {
    changed = false;
    for (let rank = 1; rank < order.length; rank++) {
      const parent = sources[rank].filter((source) => parents[source] >= 0).reduce(commonAncestor);
      changed ||= parent !== parents[rank];
      parents[rank] = parent;
    }
  }
  const children = program.blocks.map((): number[] => []);
  const above = program.blocks.map(() => -1);
  for (let rank = order.length - 1; rank > 0; rank--) {
    above[order[rank]] = order[parents[rank]];
    children[order[parents[rank]]].push(order[rank]);
  }
  const tree = search(children.length, (block) => children[block]);
  return { order: tree.preorder, parents: above, dominates: (dominator, block) => tree.descends(block, dominator) };
}

export interface Loops {
  /** The reachable blocks, with each loop's together and its header first; otherwise in reverse postorder. */
  order: number[];
  /** For each loop's header, how many blocks the loop has, inner loops included. */
  sizes: Map<number, number>;
  /** For each block, the header of the nearest loop round it, not counting one that it heads; else -1. */
  enclosing: number[];
}

/** A loop with several entries is headed by the one that a depth-first search meets first. */
export function findLoops(program: Graph): Loops {
  const { preorder, postorder, descends } = searchBlocks(program);
  const before = predecessors(program);
  const enclosing = program.blocks.map(() => -1);
  const sizes = new Map<number, number>();
  const merged = program.blocks.map((_, block) => block);
  const outermost = (block: number): number => {
    let at = block;
    for (; merged[at] !== at; at = merged[at]) merged[at] = merged[merged[at]];
    return at;
  };
  for (const header of preorder.toReversed()) {
    const inside = (block: number): boolean => descends(block, header);
    const members = new Set(before[header].filter(inside).map(outermost));
    if (members.size === 0) continue;
    let size = 1;
    for (const member of members) {
      if (member === header) continue;
      enclosing[member] = header;
      merged[member] = header;
      size += sizes.get(member) ?? 1;
      for (const from of before[member]) {
        if (inside(from)) members.add(outermost(from));
        else before[header].push(from); // A side entry: loops further out see it as one to the header.
      }
    }
    sizes.set(header, size);
  }
  const nested = program.blocks.map((): number[] => []);
  for (const block of postorder) if (block !== 0) nested[Math.max(0, enclosing[block])].push(block);
  return { order: search(nested.length, (block) => nested[block]).preorder, sizes, enclosing };
}

/** How many loops each block is in. A process's endless outer loop counts, and so does a loop round a `wait`. */
export function loopDepths(program: Graph): number[] {
  const { order, sizes, enclosing } = findLoops(program);
  const depths = program.blocks.map(() => 0);
  for (const block of order) {
    depths[block] = (enclosing[block] < 0 ? 0 : depths[enclosing[block]]) + (sizes.has(block) ? 1 : 0);
  }
  return depths;
}
