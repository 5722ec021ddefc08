// Scheduling under limited units: operations with an order among them, each of which holds one unit of its class from
// its first cycle to its last. This file has the problem, and the views of it that the methods share.

export interface UnitClass {
  /** At least 1 if any operation is of the class; it may be `Infinity`. */
  units: number;
  /** How long each operation of the class takes; at least 1. */
  cycles: number;
}

export interface Problem {
  classes: UnitClass[];
  /** The predecessors form no cycle. */
  operations: { unitClass: number; predecessors: number[] }[];
}

/** For each operation its first cycle, counted from 0. */
export type Starts = Int32Array;

/** A problem with what follows from its edges alone. */
export interface Network {
  size: number;
  /** With no more units than operations. */
  classes: (UnitClass & { members: number[] })[];
  classOf: Int32Array;
  cycles: Int32Array;
  predecessors: number[][];
  successors: number[][];
  /** Each operation comes after its predecessors. */
  order: Int32Array;
  /** The longest path before each operation, and after it, in cycles. */
  heads: Int32Array;
  tails: Int32Array;
  /** The steps that a visit to every operation and edge takes. */
  weight: number;
}

/** Steps that a search may still take. They stand in for time, so that every machine gives the same result. */
export interface Effort {
  left: number;
}

export function networkOf({ classes, operations }: Problem): Network {
  const predecessors = operations.map((operation) => [...new Set(operation.predecessors)]);
  const successors = operations.map((): number[] => []);
  const members = classes.map((): number[] => []);
  for (const [operation, { unitClass }] of operations.entries()) {
    members[unitClass].push(operation);
    for (const before of predecessors[operation]) successors[before].push(operation);
  }
  if (classes.some(({ units }, at) => units < 1 && members[at].length > 0)) throw new Error('a class has no unit');
  const cycles = Int32Array.from(operations, ({ unitClass }) => classes[unitClass].cycles);
  const order = orderOf(predecessors, successors);
  return {
    size: operations.length,
    classes: classes.map(({ units, cycles }, at) => ({
      units: Math.max(1, Math.min(units, members[at].length)),
      cycles,
      members: members[at],
    })),
    classOf: Int32Array.from(operations, ({ unitClass }) => unitClass),
    cycles,
    predecessors,
    successors,
    order,
    heads: longestPaths(order, predecessors, cycles),
    tails: longestPaths(order.toReversed(), successors, cycles),
    weight: predecessors.reduce((sum, list) => sum + list.length + 1, 0),
  };
}

function orderOf(predecessors: number[][], successors: number[][]): Int32Array {
  const waiting = predecessors.map((list) => list.length);
  const order = [...waiting.keys()].filter((operation) => waiting[operation] === 0);
  for (const operation of order) for (const next of successors[operation]) if (--waiting[next] === 0) order.push(next);
  if (order.length < waiting.length) throw new Error('the operations form a cycle');
  return Int32Array.from(order);
}

function longestPaths(order: Int32Array, before: number[][], cycles: Int32Array): Int32Array {
  const lengths = new Int32Array(order.length);
  for (const operation of order) lengths[operation] = lastEnd(before[operation], lengths, cycles);
  return lengths;
}

/** The cycle by which all of `operations` are over. */
export function lastEnd(operations: number[], starts: Starts, cycles: Int32Array): number {
  let end = 0;
  for (let at = 0; at < operations.length; at++) end = Math.max(end, starts[operations[at]] + cycles[operations[at]]);
  return end;
}

export function latencyOf({ size, cycles }: Network, starts: Starts): number {
  let end = 0;
  for (let operation = 0; operation < size; operation++) end = Math.max(end, starts[operation] + cycles[operation]);
  return end;
}

/** The same problem with time running backward. It has the same least latency, but may be far easier to search. */
export function reversed(network: Network): Network {
  const { predecessors, successors, order, heads, tails } = network;
  return {
    ...network,
    predecessors: successors,
    successors: predecessors,
    order: order.toReversed(),
    heads: tails,
    tails: heads,
  };
}

/** Turns a schedule of a network into one of its reverse. */
export function mirrored(network: Network, starts: Starts): Starts {
  const latency = latencyOf(network, starts);
  return starts.map((start, operation) => latency - start - network.cycles[operation]);
}
