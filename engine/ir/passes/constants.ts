// Folds every block, knowing which variables hold one constant wherever they are read. It starts from block 0 and
// hopes the best of each variable, so a set that only a folded branch leads to spoils nothing.
import { append } from '../../base/groups.ts';
import { type Block, type Program, successors } from '../program.ts';
import { constantTables, foldBlock, type Knowledge } from './fold.ts';

/** `readAtStart` names the variables whose initial value can be read. No get of a kept variable is replaced. */
export function propagateConstants(program: Program, readAtStart: Set<string>, kept: Set<string>): Program {
  /** A variable is absent until something gives it a value, and undefined once it has had two. */
  const contents = new Map<string, bigint | undefined>();
  for (const { name, initial } of program.variables) {
    if (kept.has(name)) contents.set(name, undefined);
    else if (initial !== undefined && readAtStart.has(name)) contents.set(name, initial);
  }
  const blocks = [...program.blocks];
  const reached = new Set([0]);
  const pending = new Set([0]);
  /** The blocks to fold again if a variable's entry changes. */
  const dependents = new Map<string, number[]>();
  const tables = constantTables(program);
  const knowledgeIn = (block: number): Knowledge => ({
    tables,
    forwards: (variable) => !kept.has(variable),
    atEntry(variable) {
      append(dependents, variable, block);
      return contents.get(variable);
    },
  });
  const noteSets = ({ instructions }: Block): void => {
    for (const step of instructions) {
      if (step.kind !== 'set') continue;
      const { variable, operand } = step;
      const value = operand.kind === 'constant' ? operand.value : undefined;
      const isFirst = !contents.has(variable);
      if (!isFirst && [undefined, value].includes(contents.get(variable))) continue;
      contents.set(variable, isFirst ? value : undefined);
      for (const block of dependents.get(variable) ?? []) pending.add(block);
      dependents.delete(variable);
    }
  };
  for (const index of pending) {
    pending.delete(index);
    blocks[index] = foldBlock(program.blocks[index], knowledgeIn(index));
    noteSets(blocks[index]);
    for (const target of successors(blocks[index])) {
      if (!reached.has(target)) pending.add(target);
      reached.add(target);
    }
  }
  return { ...program, blocks };
}
