// In `v := f(x)`, a function with several returns gathers its result in a temporary only to have it copied at once.
// Each return can set v itself, which spares a register. Values must already be local to their blocks.
import { type Block, type Operand, operandsOf, type Variable } from '../../../ir/program.ts';
import { accessesIn, isRead } from './accesses.ts';
import { predecessorsOf } from './blocks.ts';

/** A set of an operand in `noted` stays where it is. */
export function withDirectResults(given: Block[], variables: Variable[], noted: Set<Operand>): Block[] {
  const temporaries = new Set(variables.filter(({ sourceName }) => sourceName === undefined).map(({ name }) => name));
  const accesses = accessesIn(given);
  const predecessors = predecessorsOf(given);
  const blocks = given.map((block) => ({ ...block, instructions: [...block.instructions] }));
  // From the last block back, so that a result handed on by an outer return goes straight through.
  for (const [index, { instructions, terminator }] of [...blocks.entries()].reverse()) {
    const [get, copy, ...rest] = instructions;
    if (get?.kind !== 'get' || copy?.kind !== 'set' || !temporaries.has(get.variable) || noted.has(copy.operand))
      continue;
    const isResult = (operand: Operand): boolean => operand.kind === 'value' && operand.id === get.result.id;
    const reads = [...(accesses.get(get.variable)?.values() ?? [])].flat().filter(isRead);
    if (reads.length > 1 || !isResult(copy.operand) || [...rest, terminator].flatMap(operandsOf).some(isResult))
      continue;
    const returns = predecessors[index].map((block) => blocks[block]);
    const results = returns.flatMap((block) => {
      const last = block.instructions.at(-1);
      return block.terminator.kind === 'jump' && last?.kind === 'set' && last.variable === get.variable ? [last] : [];
    });
    if (results.length < returns.length) continue;
    for (const [i, block] of returns.entries())
      block.instructions.splice(-1, 1, { ...results[i], variable: copy.variable });
    instructions.splice(0, 2);
  }
  return blocks;
}
