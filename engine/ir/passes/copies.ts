// Replaces a variable by another of which it is only ever a copy, if the original never changes while the copy is
// live. It is all or nothing for each variable, so the two are never left live together by this pass.
import { liveVariables } from '../analysis/liveness.ts';
import { definitionOf, definitionsIn, instructionsOf } from '../edit.ts';
import type { Block, Instruction, Program } from '../program.ts';

/** Gives the same object if there is nothing to do. */
export function propagateCopies(program: Program, kept: Set<string>): Program {
  const originals = copiedVariables(program, kept);
  if (originals.size === 0) return program;
  const { liveIn, liveOut } = liveVariables(program);
  for (const name of liveIn[0]) originals.delete(name);
  for (const [index, block] of program.blocks.entries()) dropOutdated(block, liveOut[index], originals);
  // A copy of a copy has not been checked against the first original, so one of the two waits for another round.
  const chosen = new Map<string, string>();
  const staying = new Set<string>();
  for (const [copy, original] of originals) {
    if (staying.has(copy) || chosen.has(original)) continue;
    chosen.set(copy, original);
    staying.add(original);
  }
  if (chosen.size === 0) return program;
  const redirect = (step: Instruction): Instruction =>
    step.kind === 'get' ? { ...step, variable: chosen.get(step.variable) ?? step.variable } : step;
  return {
    ...program,
    blocks: program.blocks.map((block) => ({ ...block, instructions: block.instructions.map(redirect) })),
  };
}

/** The variables whose every set is a get of one other variable, with that variable. */
function copiedVariables(program: Program, kept: Set<string>): Map<string, string> {
  const instructions = instructionsOf(program);
  const definitions = definitionsIn(instructions);
  const originals = new Map<string, string>();
  const refused = new Set(kept);
  for (const step of instructions) {
    if (step.kind !== 'set' || refused.has(step.variable)) continue;
    const source = definitionOf(definitions, step.operand);
    const original = source?.kind === 'get' ? source.variable : step.variable;
    if (original !== step.variable && original === (originals.get(step.variable) ?? original)) {
      originals.set(step.variable, original);
    } else {
      originals.delete(step.variable);
      refused.add(step.variable);
    }
  }
  return originals;
}

/** Strikes out the copies that the block reads, or hands on, after their original has changed. */
function dropOutdated(block: Block, liveOut: Set<string>, originals: Map<string, string>): void {
  // A version counts the sets of a variable so far in the block.
  const versions = new Map<string, number>();
  const versionsGot = new Map<number, number | undefined>();
  const versionsCopied = new Map<string, number | undefined>();
  const use = (copy: string): void => {
    const original = originals.get(copy);
    if (original !== undefined && versionsCopied.get(copy) !== versions.get(original)) originals.delete(copy);
  };
  for (const step of block.instructions) {
    if (step.kind === 'get') {
      use(step.variable);
      versionsGot.set(step.result.id, versions.get(step.variable));
    } else if (step.kind === 'set') {
      versions.set(step.variable, (versions.get(step.variable) ?? 0) + 1);
      if (step.operand.kind === 'value') versionsCopied.set(step.variable, versionsGot.get(step.operand.id));
    }
  }
  for (const name of liveOut) use(name);
}
