// Cuts blocks into pieces that are planned one at a time. Small pieces keep planning linear in the program's length,
// and cost few cycles, since their transfers are packed together afterwards. A piece also ends where the world may
// react: after a one-bit output is written, and before an output is written again.

import { isDefinition, stepsOf, valuesUsedBy, wiredFrom } from '../../../ir/edit.ts';
import { cutBlocks as cutAt } from '../../../ir/passes/cut.ts';
import { localize } from '../../../ir/passes/localize.ts';
import type { Block, Instruction, Program } from '../../../ir/program.ts';

export interface PieceSize {
  /** A piece ends at the first statement's end after this many operations. */
  operations: number;
  /** A single statement is cut after this many. */
  inStatement: number;
}

export function cutBlocks(program: Program, size: PieceSize): Program {
  return localize(cutAt(program, (block) => cutsIn(block, size)));
}

const takesUnit = (step: Instruction): boolean =>
  step.kind === 'load' || (step.kind === 'operation' && !wiredFrom(step));

/** For each instruction, whether no value lives past it. */
export function cleanEnds(block: Block): boolean[] {
  const lastUse = new Map<number, number>();
  for (const [index, step] of stepsOf(block).entries()) for (const { id } of valuesUsedBy(step)) lastUse.set(id, index);
  let reach = 0;
  return block.instructions.map((step, index) => {
    if (isDefinition(step)) reach = Math.max(reach, lastUse.get(step.result.id) ?? 0);
    return reach <= index;
  });
}

function cutsIn(block: Block, size: PieceSize): number[] {
  const { instructions, terminator } = block;
  const clean = cleanEnds(block);
  const cuts: number[] = [];
  let piece = { operations: 0, written: new Set<string>(), signalled: false, urgent: false };
  let statement = { start: 0, operations: 0 };
  const cutAt = (index: number): void => {
    if (index > (cuts.at(-1) ?? 0)) cuts.push(index);
    piece = { operations: 0, written: new Set(), signalled: false, urgent: false };
  };
  for (const [index, step] of instructions.entries()) {
    if (takesUnit(step)) {
      if (statement.operations === size.inStatement) {
        const after = instructions.findLastIndex((earlier, i) => i < index && takesUnit(earlier)) + 1;
        if (piece.signalled) cutAt(statement.start);
        cutAt(after);
        statement = { start: after, operations: 0 };
      }
      statement.operations++;
    }
    if (isDefinition(step)) continue;
    // A constant flag that was to wait for data stands after the data by now, so any other goes out at once.
    const joins = step.kind === 'write' && !piece.written.has(step.port) && !(piece.urgent && step.operand.width > 1);
    if (step.kind === 'write' ? !joins : piece.signalled) cutAt(statement.start);
    piece.operations += Math.max(1, statement.operations);
    statement = { start: index + 1, operations: 0 };
    if (step.kind === 'write') {
      piece.written.add(step.port);
      piece.signalled ||= step.operand.width === 1;
      piece.urgent ||= step.operand.width === 1 && step.operand.kind === 'constant';
    }
    // Outputs are best shown in the same cycle as the flag that follows them.
    const limit = size.operations + (clean[index] && piece.written.size === 0 ? 0 : 2 * Math.max(size.operations, 4));
    if (piece.operations >= limit && !piece.signalled && index + 1 < instructions.length) cutAt(index + 1);
  }
  if (piece.signalled && terminator.kind === 'branch') cutAt(statement.start);
  return cuts;
}
