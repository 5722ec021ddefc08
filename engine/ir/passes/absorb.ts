// Moves variables into the control flow. A variable that is computed only from constants and others like it, such as a
// loop counter or a flag, is known at every point if each block is copied for each combination of values that reaches
// it. So loops unroll and flags become states, and the datapath needs no register or unit for them.
import { append } from '../../base/groups.ts';
import { liveVariables } from '../analysis/liveness.ts';
import { type InstructionOf, instructionsOf, isDefinition, mapTargets, renumberValues, valuesUsedBy } from '../edit.ts';
import type { Block, Instruction, Program } from '../program.ts';
import { constantTables, foldBlock } from './fold.ts';
import { tidyFlow } from './tidy.ts';

/** A variable's name or a value's id. */
type Quantity = string | number;

interface Dependences {
  sources: Map<Quantity, Quantity[]>;
  dependents: Map<Quantity, Quantity[]>;
  /** What comes straight from an input or from a memory that is stored to. */
  unknown: Set<Quantity>;
}

function dependencesOf(program: Program): Dependences {
  const tables = constantTables(program);
  const sources = new Map<Quantity, Quantity[]>();
  const dependents = new Map<Quantity, Quantity[]>();
  const unknown = new Set<Quantity>();
  for (const step of instructionsOf(program)) {
    const target = isDefinition(step) ? step.result.id : step.kind === 'set' ? step.variable : undefined;
    if (target === undefined) continue;
    if (step.kind === 'read' || (step.kind === 'load' && !tables.has(step.memory))) unknown.add(target);
    for (const source of step.kind === 'get' ? [step.variable] : valuesUsedBy(step).map(({ id }) => id)) {
      append(sources, target, source);
      append(dependents, source, target);
    }
  }
  return { sources, dependents, unknown };
}

function isClosed(program: Program, names: Set<string>): boolean {
  const { sources, unknown } = dependencesOf(program);
  const needed = [...closeUnder(sources, new Set(names))];
  return needed.every((quantity) => (typeof quantity === 'string' ? names.has(quantity) : !unknown.has(quantity)));
}

/** Groups that can be absorbed, each a variable with all that it depends on; smallest first. They may overlap. */
export function absorbable(program: Program): string[][] {
  const { sources, dependents, unknown } = dependencesOf(program);
  closeUnder(dependents, unknown);
  const groups: string[][] = [];
  const covered = new Set<Quantity>();
  for (const { name } of program.variables) {
    if (unknown.has(name) || covered.has(name)) continue;
    const group = closeUnder(sources, new Set([name]));
    groups.push([...group].filter((member) => typeof member === 'string').sort());
    // Members that depend on this variable in turn have the same group.
    for (const member of closeUnder(dependents, new Set([name]), group)) covered.add(member);
  }
  return groups.sort((a, b) => a.length - b.length);
}

function closeUnder(edges: Map<Quantity, Quantity[]>, members: Set<Quantity>, within?: Set<Quantity>): Set<Quantity> {
  for (const member of members) {
    for (const next of edges.get(member) ?? []) if (within?.has(next) ?? true) members.add(next);
  }
  return members;
}

/**
 * Takes and gives local form. Gives undefined if more than `blockLimit` copies of blocks are needed (counted before
 * they are merged), if a static would have to last between calls, or if a set depends on something that is not named.
 */
export function absorbVariables(program: Program, names: string[], blockLimit: number): Program | undefined {
  const absorbed = new Set(names);
  if (!isClosed(program, absorbed)) return undefined;
  const live = liveVariables(program).liveIn.map((entry) => [...entry].filter((name) => absorbed.has(name)));
  const tables = constantTables(program);
  const copies: { block: number; values: Map<string, bigint> }[] = [];
  const numbers = new Map<string, number>();
  const copyOf = (block: number, known: Map<string, bigint | undefined>): number => {
    // To read a variable that has no value is undefined, so zero will do.
    const values = new Map(live[block].map((name) => [name, known.get(name) ?? 0n]));
    const key = [block, ...values.values()].join();
    const number = numbers.get(key) ?? copies.push({ block, values }) - 1;
    numbers.set(key, number);
    return number;
  };
  copyOf(0, new Map(program.variables.map(({ name, initial }) => [name, initial])));
  const isAbsorbedSet = (step: Instruction): step is InstructionOf<'set'> =>
    step.kind === 'set' && absorbed.has(step.variable);
  const blocks: Block[] = [];
  for (const { block, values } of copies) {
    if (copies.length > blockLimit) return undefined;
    const { instructions, terminator } = foldBlock(program.blocks[block], {
      tables,
      forwards: (variable) => absorbed.has(variable),
      atEntry: (variable) => (absorbed.has(variable) ? (values.get(variable) ?? 0n) : undefined),
    });
    const atExit = new Map(values);
    for (const { variable, operand } of instructions.filter(isAbsorbedSet)) {
      // A table read past its end does not fold, but such a run is undefined.
      atExit.set(variable, operand.kind === 'constant' ? operand.value : 0n);
    }
    if (terminator.kind === 'return' && copyOf(0, atExit) !== 0) return undefined;
    blocks.push({
      instructions: instructions.filter((step) => !isAbsorbedSet(step)),
      terminator: mapTargets(terminator, (target) => copyOf(target, atExit)),
    });
  }
  const variables = program.variables.filter(({ name }) => !absorbed.has(name));
  return tidyFlow({ ...program, variables, blocks: renumberValues(blocks) });
}
