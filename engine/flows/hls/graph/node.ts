// A region is a piece of control flow with one way in and no cycle, as one data-flow graph. Its branches are gone: pure
// work runs whichever way they go, selects choose among its results, and only effects and exits test a condition.
import type { Position } from '../../../base/diagnostics.ts';
import type { Operator } from '../../../base/operators.ts';
import type { Memory, SourceLoop } from '../../../ir/program.ts';

/** What carries a value from one region to another: a variable, a phi, or a value that is used beyond its block. */
export interface Cell {
  name: string;
  /** The designer's name for it, if that is known. */
  sourceName?: string;
  width: number;
  position: Position;
  /** Only if that value can be read, and then it lasts from one call to the next. */
  initial?: bigint;
}

export type Work =
  | { kind: 'constant'; value: bigint }
  /** As it is when the region begins. */
  | { kind: 'cell'; cell: Cell }
  | { kind: 'input'; port: string }
  | { kind: 'slice'; low: number }
  | { kind: 'concat' }
  /** Never a multiplication or a division. */
  | { kind: 'operation'; operator: Operator }
  /** The operands are as narrow as they can be, and each extends to the result's width with its sign or with zeros. */
  | { kind: 'multiply'; signed: boolean[] }
  /** Unsigned. Gives the quotient, as wide as the dividend, above the remainder, as wide as the divisor. */
  | { kind: 'divide' }
  /** Takes an index; from an external memory, a guard too. */
  | { kind: 'load'; memory: Memory }
  /** Takes an index, a value and a guard. */
  | { kind: 'store'; memory: Memory }
  /** Takes a value and a guard. */
  | { kind: 'write'; port: string };

export type Node = Work & {
  /** Inputs, and the nodes in `after`, have lower ones. */
  id: number;
  width: number;
  inputs: Node[];
  /** What must start at least so many cycles earlier, since it may touch the same storage. */
  after: { node: Node; cycles: number }[];
  /** Its result matters only to runs that come here. */
  place: Place;
  position: Position;
  /** The moment of its result, if units were unlimited. */
  ready: number;
};

export type NodeOf<Kind extends Work['kind']> = Extract<Node, { kind: Kind }>;
export type Access = NodeOf<'load' | 'store'>;

/** One visit to a block. */
export interface Place {
  id: number;
  /** The nearest place that every run to this one passes. */
  dominator?: Place;
  /** Whether a run that came to the dominator comes here. The first place has none. */
  condition?: Node;
  /** Whether a run comes here. The first place has none. */
  guard?: Node;
  /** By id, 1 for itself and each place that can lead to it. */
  follows: Uint8Array;
  /** Its share of `ALL_RUNS`, if each branch goes both ways equally often. It is exact, so it also tells post-dominance. */
  runs: bigint;
  /** The moment by which the effects and conditions on the way here are done, if units were unlimited. */
  settled: number;
}

export const MOST_PLACES = 1000;
export const ALL_RUNS = 1n << BigInt(MOST_PLACES + 16);

/** As a number from 0 to 1. */
export const shareOf = (runs: bigint): number => Number(runs >> BigInt(MOST_PLACES - 32)) / 2 ** 48;

/** Exactly one exit of a region is taken, and all cells change at once as it is. */
export interface Exit {
  /** A return leads to block 0. Only a pipelined loop has a `repeat`, which starts its next iteration. */
  kind: 'jump' | 'wait' | 'return' | 'repeat';
  target: number;
  condition: Node;
  assignments: Map<Cell, Node>;
  /** The effects on the way to it. */
  effects: Node[];
  share: number;
  position: Position;
}

export interface Region {
  head: number;
  /** Those that an exit needs, by rising id. */
  nodes: Node[];
  exits: Exit[];
  loop?: SourceLoop;
}

export const isExtension = (node: Node): node is NodeOf<'operation'> & { operator: 'zext' | 'sext' } =>
  node.kind === 'operation' && (node.operator === 'zext' || node.operator === 'sext');

/** It takes no time and no register: it is made again from its inputs wherever it is used. */
export const isWiring = (node: Node): boolean =>
  node.kind === 'constant' || node.kind === 'slice' || node.kind === 'concat' || isExtension(node);

export const isAccess = (node: Node): node is Access => node.kind === 'load' || node.kind === 'store';

export const isTrue = (node: Node): boolean => node.kind === 'constant' && node.value === 1n;

export const isOperation = (node: Node, operator: Operator): boolean =>
  node.kind === 'operation' && node.operator === operator;

/** Whether no run comes to both. */
export const areExclusive = (a: Place, b: Place): boolean => !a.follows[b.id] && !b.follows[a.id];

export function commonDominator(first: Place, second: Place): Place {
  let [a, b] = [first, second];
  while (a !== b) {
    if (a.id > b.id) a = a.dominator ?? b;
    else b = b.dominator ?? a;
  }
  return a;
}

/** The nodes and all that they are computed from, by rising id. */
export function coneOf(roots: Iterable<Node>): Node[] {
  const found = new Set(roots);
  for (const node of found) for (const input of node.inputs) found.add(input);
  return [...found].sort((a, b) => a.id - b.id);
}

export const needsOf = ({ condition, assignments }: Exit): Node[] => [condition, ...assignments.values()];
