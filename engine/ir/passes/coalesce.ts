// Where every arm of a conditional sets a temporary, and the block in which they meet copies it into a variable, as for
// C's `x = c ? a : b`, the arms set that variable instead. Folding then drops the copy.
import { append } from '../../base/groups.ts';
import { predecessors } from '../analysis/flow.ts';
import { type InstructionOf, instructionsOf } from '../edit.ts';
import type { Block, Instruction, Program } from '../program.ts';

/** Gives the same object if there is nothing to do. */
export function coalesceTemporaries(program: Program, kept: Set<string>): Program {
  const accesses = new Map<string, Instruction[]>();
  for (const step of instructionsOf(program)) if ('variable' in step) append(accesses, step.variable, step);
  const temporaries = new Set(
    program.variables
      .filter(({ name, sourceName }) => sourceName === undefined && !kept.has(name))
      .map(({ name }) => name),
  );
  const renamed = new Map<string, string>();
  for (const [join, sources] of predecessors(program).entries()) {
    if (sources.length < 2) continue;
    const arms = sources.map((source) => program.blocks[source]);
    for (const [temporary, variable] of openingCopies(program.blocks[join])) {
      if (!temporaries.has(temporary) || renamed.has(variable)) continue;
      // One set in each arm, the get, and nothing else.
      if (accesses.get(temporary)?.length !== arms.length + 1) continue;
      if (!arms.every((arm) => endsBySetting(arm, temporary, variable))) continue;
      renamed.set(temporary, variable);
      temporaries.delete(temporary);
      temporaries.delete(variable);
    }
  }
  if (renamed.size === 0) return program;
  const rename = (step: Instruction): Instruction =>
    'variable' in step ? { ...step, variable: renamed.get(step.variable) ?? step.variable } : step;
  return {
    ...program,
    blocks: program.blocks.map((block) => ({ ...block, instructions: block.instructions.map(rename) })),
  };
}

/** The copies from one variable to another that are the block's first access to both. */
function openingCopies({ instructions }: Block): [from: string, to: string][] {
  const copies: [string, string][] = [];
  const touched = new Set<string>();
  const got = new Map<number, string>();
  for (const step of instructions) {
    if (!('variable' in step) || touched.has(step.variable)) continue;
    touched.add(step.variable);
    if (step.kind === 'get') got.set(step.result.id, step.variable);
    const from = step.kind === 'set' && step.operand.kind === 'value' ? got.get(step.operand.id) : undefined;
    if (from !== undefined) copies.push([from, step.variable]);
  }
  return copies;
}

/** Whether the block sets the temporary after its last access to the variable, and then jumps. */
function endsBySetting({ instructions, terminator }: Block, temporary: string, variable: string): boolean {
  const last = instructions.findLast(
    (step): step is InstructionOf<'get' | 'set'> => 'variable' in step && [temporary, variable].includes(step.variable),
  );
  return terminator.kind === 'jump' && last?.kind === 'set' && last.variable === temporary;
}
