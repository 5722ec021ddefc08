// Clears away the scaffolding that lowering leaves: unused instructions, blocks that nothing reaches, and jumps that
// only lead on. The blocks come out in source order as far as the control flow has one.
import { type Block, type Instruction, operandsOf, successors, type Terminator } from '../../../ir/program.ts';

export function predecessorsOf(blocks: Block[]): number[][] {
  const predecessors = blocks.map((): number[] => []);
  for (const [index, block] of blocks.entries()) for (const next of successors(block)) predecessors[next].push(index);
  return predecessors;
}

function retargeted(terminator: Terminator, to: (block: number) => number): Terminator {
  if (terminator.kind === 'return') return terminator;
  if (terminator.kind !== 'branch') return { ...terminator, target: to(terminator.target) };
  const [ifTrue, ifFalse] = [to(terminator.ifTrue), to(terminator.ifFalse)];
  return ifTrue === ifFalse
    ? { kind: 'jump', target: ifTrue, position: terminator.position }
    : { ...terminator, ifTrue, ifFalse };
}

/** The blocks that can be reached, in reverse postorder. */
export function reachable(blocks: Block[]): Block[] {
  const order: number[] = [];
  const seen = new Set([0]);
  const stack = [{ index: 0, rest: successors(blocks[0]) }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.rest.pop();
    if (next === undefined) {
      order.push(top.index);
      stack.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ index: next, rest: successors(blocks[next]) });
    }
  }
  order.reverse();
  const numbers: number[] = [];
  for (const [number, index] of order.entries()) numbers[index] = number;
  return order.map((index) => ({
    ...blocks[index],
    terminator: retargeted(blocks[index].terminator, (old) => numbers[old]),
  }));
}

export const filtered = (blocks: Block[], keep: (instruction: Instruction) => boolean): Block[] =>
  blocks.map((block) => ({ ...block, instructions: block.instructions.filter(keep) }));

/** The blocks must be in reverse postorder, where a value is defined before it is used. */
export function withoutUnusedValues(blocks: Block[]): Block[] {
  const used = new Set<number>();
  const isNeeded = (step: Instruction | Terminator): boolean => !('result' in step) || used.has(step.result.id);
  for (const { instructions, terminator } of blocks.toReversed()) {
    for (const step of [terminator, ...instructions.toReversed()]) {
      if (isNeeded(step)) for (const operand of operandsOf(step)) if (operand.kind === 'value') used.add(operand.id);
    }
  }
  return filtered(blocks, isNeeded);
}

/** A branch on `not c` is a branch on c the other way round. */
export function withoutNegatedBranches(blocks: Block[]): Block[] {
  return blocks.map(({ instructions, terminator }) => {
    let plain = terminator;
    for (const step of instructions.toReversed()) {
      if (plain.kind !== 'branch' || plain.condition.kind !== 'value') break;
      if (step.kind !== 'operation' || step.operator !== 'not' || step.result.id !== plain.condition.id) continue;
      plain = { ...plain, condition: step.operands[0], ifTrue: plain.ifFalse, ifFalse: plain.ifTrue };
    }
    return { instructions, terminator: plain };
  });
}

function withoutEmptyBlocks(blocks: Block[]): Block[] {
  const final = blocks.map((_, index) => index);
  // From the last block back, so that a forward jump finds its target settled.
  for (let index = blocks.length - 1; index > 0; index--) {
    const { instructions, terminator } = blocks[index];
    if (instructions.length === 0 && terminator.kind === 'jump') final[index] = final[terminator.target];
  }
  return reachable(
    blocks.map((block) => ({ ...block, terminator: retargeted(block.terminator, (target) => final[final[target]]) })),
  );
}

export function straightened(given: Block[]): Block[] {
  const blocks = withoutEmptyBlocks(given).map((block) => ({ ...block, instructions: [...block.instructions] }));
  const predecessors = predecessorsOf(blocks);
  const absorbed = new Set<number>();
  for (const [index, block] of blocks.entries()) {
    while (!absorbed.has(index) && block.terminator.kind === 'jump') {
      const { target } = block.terminator;
      if (target === index || predecessors[target].length > 1) break;
      for (const instruction of blocks[target].instructions) block.instructions.push(instruction);
      block.terminator = blocks[target].terminator;
      absorbed.add(target);
    }
  }
  return reachable(blocks);
}
