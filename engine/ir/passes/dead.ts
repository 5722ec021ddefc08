// Keeps only what can reach an output or a branch: it marks back from those, through values, from a get to the sets
// that reach it, and from a load to its memory's stores. So a variable that only feeds itself goes, as does a `require`.

import { present } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import { valueSources } from '../analysis/liveness.ts';
import { definitionsIn, instructionsOf, type Step, valuesUsedBy } from '../edit.ts';
import type { Instruction, Program } from '../program.ts';

/** Also tells which variables can be read before any set. Unused variables and memories are dropped. */
export function removeDeadCode(program: Program): { program: Program; readAtStart: Set<string> } {
  const instructions = instructionsOf(program);
  const definitions = definitionsIn(instructions);
  const stores = new Map<string, Instruction[]>();
  for (const step of instructions) if (step.kind === 'store') append(stores, step.memory, step);
  const { newSetsReaching, readAtStart } = setFinder(program);
  const needed = new Set<Step>(program.blocks.map((block) => block.terminator));
  for (const step of instructions) if (step.kind === 'write') needed.add(step);
  const variables = new Set<string>();
  const memories = new Set<string>();
  for (const step of needed) {
    for (const { id } of valuesUsedBy(step)) needed.add(present(definitions.get(id), `value ${id}`));
    if (step.kind === 'get') {
      variables.add(step.variable);
      for (const set of newSetsReaching(step.result.id, step.variable)) needed.add(set);
    } else if (step.kind === 'load' && !memories.has(step.memory)) {
      memories.add(step.memory);
      for (const store of stores.get(step.memory) ?? []) needed.add(store);
    }
  }
  const isNeeded = (step: Instruction): boolean => needed.has(step);
  return {
    readAtStart,
    program: {
      ...program,
      variables: program.variables.filter(({ name }) => variables.has(name)),
      memories: program.memories.filter(({ name }) => memories.has(name)),
      blocks: program.blocks.map((block) => ({ ...block, instructions: block.instructions.filter(isNeeded) })),
    },
  };
}

interface SetFinder {
  /** The sets that can reach the get with this value id, less some that were given before. */
  newSetsReaching(id: number, variable: string): Instruction[];
  readAtStart: Set<string>;
}

function setFinder(program: Program): SetFinder {
  const sourcesOf = valueSources(program);
  const variables = new Map(
    program.variables.map((variable) => [variable.name, { variable, entered: new Set<number>() }]),
  );
  /** For each get, the set before it in its block, or else that block. */
  const origins = new Map<number, Instruction | number>();
  const lastSets = program.blocks.map(({ instructions }, block) => {
    const sets = new Map<string, Instruction>();
    for (const step of instructions) {
      if (step.kind === 'set') sets.set(step.variable, step);
      if (step.kind === 'get') origins.set(step.result.id, sets.get(step.variable) ?? block);
    }
    return sets;
  });
  const readAtStart = new Set<string>();
  const newSetsReaching = (id: number, name: string): Instruction[] => {
    const origin = present(origins.get(id), `value ${id}`);
    if (typeof origin !== 'number') return [origin];
    const { variable, entered } = present(variables.get(name), `variable ${name}`);
    const found: Instruction[] = [];
    const pending = [origin];
    for (const block of pending) {
      if (entered.has(block)) continue;
      entered.add(block);
      if (block === 0) readAtStart.add(name);
      for (const source of sourcesOf(block, variable)) {
        const set = lastSets[source].get(name);
        if (set) found.push(set);
        else pending.push(source);
      }
    }
    return found;
  };
  return { newSetsReaching, readAtStart };
}
