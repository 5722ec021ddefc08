// A unit, and what it costs at the size that its uses need.
import { indexWidth } from '../../../base/bits.ts';
import { shapeOf } from '../../../base/operators.ts';
import type { Memory } from '../../../ir/program.ts';
import { FREE, multiplierCost, shiftCost, sumCost, wordChoiceCost } from '../../../tech/delays.ts';
import type { Cost } from '../../../tech/library.ts';
import { isAccess, isOperation, type Node } from '../graph/node.ts';
import { type Pool, unitClassOf } from '../schedule/target.ts';
import type { Stage } from './stages.ts';

export type UnitKind = Pool['kind'] | 'shl' | 'shr' | 'sra';

/** What a unit does from one cycle on. */
export interface Use {
  stage: Stage;
  cycle: number;
  /** The first has the unit unless the guard of another holds. */
  nodes: Node[];
  /** Whether its two operands change places. */
  swapped: boolean;
}

export interface Size {
  /** Of the result. */
  width: number;
  /** Those of a multiplier extend to the result's width with their sign or with zeros. */
  operands: { width: number; signed: boolean }[];
}

export interface Unit {
  kind: UnitKind;
  size: Size;
  uses: Use[];
  memory?: Memory;
  /** For a divider, the bits of the quotient that a cycle gives. */
  steps?: number;
}

/** For work that is worth sharing even where nothing limits its units. */
export function unitKindOf(node: Node): UnitKind | undefined {
  const isShift = node.kind === 'operation' && shapeOf(node.operator) === 'shift';
  return isShift ? (node.operator as UnitKind) : unitClassOf(node);
}

/** The inputs that go through the unit's multiplexers, without a guard. A negation subtracts from nothing. */
export function operandsOf(node: Node, swapped: boolean): (Node | undefined)[] {
  if (node.kind === 'load') return node.inputs.slice(0, 1);
  if (isOperation(node, 'neg')) return [undefined, node.inputs[0]];
  return swapped ? node.inputs.toReversed() : node.inputs.slice(0, 2);
}

/** The size that a unit needs, to do these nodes too. */
export function grown(size: Size | undefined, nodes: Node[]): Size {
  let { width, operands } = size ?? { width: 1, operands: [] };
  for (const node of nodes) {
    const known = operands;
    width = Math.max(width, isAccess(node) ? node.memory.width : node.width);
    operands = [0, 1].map((index) => {
      const own = { width: node.inputs[index]?.width ?? 1, signed: node.kind === 'multiply' && node.signed[index] };
      const both = [own, known[index] ?? own];
      const signed = both.some((each) => each.signed);
      return { width: Math.max(...both.map((each) => each.width + (signed && !each.signed ? 1 : 0))), signed };
    });
  }
  return { width, operands };
}

/** Nothing for the kinds whose number binding does not choose. */
export function costOfUnit({ kind, memory }: Pick<Unit, 'kind' | 'memory'>, { width, operands: [a, b] }: Size): Cost {
  switch (kind) {
    case 'add':
      return sumCost('add', width);
    case 'mul':
      return multiplierCost(a.width, b.width, width);
    case 'shl':
    case 'shr':
    case 'sra':
      return shiftCost(width, b.width);
    case 'read':
      return wordChoiceCost(memory?.depth ?? 1, width);
    default:
      return FREE;
  }
}

/** Of each multiplexer before it. */
export function operandWidths({ kind, memory }: Pick<Unit, 'kind' | 'memory'>, { width, operands }: Size): number[] {
  if (memory) return [indexWidth(memory.depth), width];
  if (kind === 'add') return [width, width];
  return operands.map((operand) => (kind === 'mul' ? Math.min(width, operand.width) : operand.width));
}
