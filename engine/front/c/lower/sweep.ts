// Takes a freshly lowered program and drops the blocks that nothing reaches, the values that nothing uses, and the
// storage that nothing reads. Blocks come out in reverse postorder.
import { present } from '../../../base/diagnostics.ts';
import { reversePostorder } from '../../../ir/analysis/flow.ts';
import { dropUnusedValues, instructionsOf, mapTargets } from '../../../ir/edit.ts';
import type { Block, Instruction, Program } from '../../../ir/program.ts';

export function sweep(program: Program): Program {
  const blocks = dropUnusedValues(reachedBlocks(program));
  const read = new Set(program.memories.filter(({ external }) => external).map(({ name }) => name));
  for (const step of instructionsOf({ blocks })) {
    if (step.kind === 'get') read.add(step.variable);
    if (step.kind === 'load') read.add(step.memory);
  }
  const matters = (step: Instruction): boolean =>
    step.kind === 'set' ? read.has(step.variable) : step.kind !== 'store' || read.has(step.memory);
  return {
    ...program,
    variables: program.variables.filter(({ name }) => read.has(name)),
    memories: program.memories.filter(({ name }) => read.has(name)),
    blocks: dropUnusedValues(blocks.map((block) => ({ ...block, instructions: block.instructions.filter(matters) }))),
  };
}

function reachedBlocks(program: Program): Block[] {
  const order = reversePostorder(program);
  const numbers = new Map(order.map((block, number) => [block, number]));
  const numberOf = (block: number): number => present(numbers.get(block), `block ${block}`);
  const renumbered = (step: Instruction): Instruction => {
    if (step.kind !== 'phi') return step;
    const reached = step.incoming.filter(({ block }) => numbers.has(block));
    return { ...step, incoming: reached.map(({ block, operand }) => ({ block: numberOf(block), operand })) };
  };
  return order.map((index) => {
    const block = program.blocks[index];
    return {
      ...block,
      instructions: block.instructions.map(renumbered),
      terminator: mapTargets(block.terminator, numberOf),
    };
  });
}
