// Solves a network of equations over facts. It starts from "no run comes here", lets facts grow until each covers what
// its inputs give, and then takes back what widening gave away. Each node changes a bounded number of times.
import { Heap } from '../../base/heap.ts';
import { anything, type Fact, isSameFact, join, meet, widen } from './facts.ts';

export interface Node {
  width: number;
  /** Undefined while no defined run is known to compute it. */
  fact: Fact | undefined;
  inputs: Node[];
  compute(): Fact | undefined;
  /** A fact that holds whatever comes round the loop; while there is one, nothing need be widened. */
  bound?(): Fact | undefined;
  /** On a node that closes cycles: the numbers at which its growth may stop. */
  limits?: bigint[];
  /** Nodes are settled in this order, a loop's before what follows it. */
  rank: number;
  users: Node[];
  changes: number;
  queued: boolean;
}

export const newNode = (width: number, inputs: Node[], compute: Node['compute'], rank: number): Node => ({
  width,
  fact: undefined,
  inputs,
  compute,
  bound: undefined,
  limits: undefined,
  rank,
  users: [],
  changes: 0,
  queued: true,
});

/** After this many changes a node knows nothing. */
const MOST_CHANGES = 48;
/** Changes in which a node's low bits may be lost one by one, and in which it tries its limits. */
const PATIENT_WITH_BITS = 4;
const PATIENT_WITH_LIMITS = 12;
const SHARPENING_ROUNDS = 2;

export function solve(unsorted: Node[]): void {
  const nodes = unsorted.toSorted((a, b) => a.rank - b.rank);
  for (const [rank, node] of nodes.entries()) {
    node.rank = rank;
    for (const input of node.inputs) input.users.push(node);
  }
  const again = new Heap<Node>();
  for (const first of nodes) {
    for (let node: Node | undefined = first; node; node = again.pop()) {
      node.queued = false;
      if (node.changes > MOST_CHANGES) continue;
      const fact = grown(node);
      if (isSameFact(fact, node.fact)) continue;
      node.fact = ++node.changes > MOST_CHANGES ? anything(node.width) : fact;
      for (const user of node.users) {
        if (user.queued || absorbs(user, node.fact)) continue;
        again.push(user.rank, user);
        user.queued = true;
      }
    }
  }
  for (const node of nodes) node.queued = node.limits !== undefined || node.changes > MOST_CHANGES;
  for (let round = 0; round < SHARPENING_ROUNDS; round++) for (const node of nodes) if (node.queued) sharpen(node);
}

/** Spares a memory with thousands of stores from joining them all again for each. */
const absorbs = ({ limits, bound, fact }: Node, input: Fact | undefined): boolean =>
  limits !== undefined && !bound && isSameFact(join(fact, input), fact);

function grown(node: Node): Fact | undefined {
  const { fact, limits, changes } = node;
  const bound = node.bound?.();
  if (bound) return bound;
  const fresh = node.compute();
  if (!limits || !fact || !fresh) return limits ? (fact ?? fresh) : fresh;
  // The first few values are often all that there are.
  if (changes === 1) return join(fact, fresh);
  return widen(fact, fresh, changes < PATIENT_WITH_LIMITS ? limits : [], changes < PATIENT_WITH_BITS);
}

/** What follows from facts that hold, holds. */
function sharpen(node: Node): void {
  node.queued = false;
  const fresh = node.fact && node.compute();
  const fact = node.fact && fresh && meet(node.fact, fresh, fresh);
  if (!fact || isSameFact(fact, node.fact)) return;
  node.fact = fact;
  for (const user of node.users) user.queued = true;
}
