// Makes each extension and concatenation, and each read of a function's input, again in every block that uses it. What
// crosses from block to block, and so takes a register, is then only the bits that vary.
import { type Definition, isDefinition, isExtension, mapOperands } from '../edit.ts';
import type { Instruction, Operand, Program } from '../program.ts';
import { definitionTable, dropDeadCode } from './dead.ts';

export function sinkWires(program: Program): Program {
  const definitions = definitionTable(program);
  let count = definitions.length;
  const isInput = (step: Definition): boolean => step.kind === 'read' && program.style === 'function';
  const isFree = (step: Definition): boolean =>
    step.kind === 'slice' && step.operand.kind === 'value'
      ? isInput(definitions[step.operand.id])
      : step.kind === 'concat' || isExtension(step) || isInput(step);
  const made = program.blocks.map(() => ({ instructions: [] as Instruction[], copies: new Map<number, Operand>() }));
  /** Recurses only as deep as wiring nests, which its normal form keeps shallow. */
  const fetch = (block: number, operand: Operand): Operand => {
    if (operand.kind === 'constant' || !isFree(definitions[operand.id])) return operand;
    const { instructions, copies } = made[block];
    const known = copies.get(operand.id);
    if (known) return known;
    const step = mapOperands(definitions[operand.id], (inner) => fetch(block, inner));
    const result = { ...operand, id: count++ };
    instructions.push({ ...step, result });
    copies.set(operand.id, result);
    return result;
  };
  const terminators = program.blocks.map(({ instructions, terminator }, block) => {
    for (const step of instructions) {
      if (step.kind === 'phi' || (isDefinition(step) && isFree(step))) continue;
      const local = mapOperands(step, (operand) => fetch(block, operand));
      made[block].instructions.push(local);
    }
    return mapOperands(terminator, (operand) => fetch(block, operand));
  });
  const phis = program.blocks.map(({ instructions }) =>
    instructions
      .filter((step) => step.kind === 'phi')
      .map((phi) => ({
        ...phi,
        incoming: phi.incoming.map(({ block, operand }) => ({ block, operand: fetch(block, operand) })),
      })),
  );
  const blocks = program.blocks.map((block, index) => ({
    ...block,
    instructions: [...phis[index], ...made[index].instructions],
    terminator: terminators[index],
  }));
  return dropDeadCode({ ...program, blocks });
}
