// Small tools that analyses and passes share for looking at steps and making changed copies of them.
import { present } from '../base/diagnostics.ts';
import { shapeOf } from '../base/operators.ts';
import {
  type Block,
  type Instruction,
  type Operand,
  operandsOf,
  type Program,
  type Terminator,
  type Value,
} from './program.ts';

export type Step = Instruction | Terminator;
export type InstructionOf<Kind extends Instruction['kind']> = Extract<Instruction, { kind: Kind }>;
/** An instruction that gives a value. These are exactly the ones without an effect. */
export type Definition = Extract<Instruction, { result: Value }>;
type Comparison = 'eq' | 'ne' | `${'lt' | 'le' | 'gt' | 'ge'}${'' | 'u'}`;

export const isDefinition = (step: Step): step is Definition => 'result' in step;
export const stepsOf = (block: Block): Step[] => [...block.instructions, block.terminator];
export const valuesUsedBy = (step: Step): Value[] => operandsOf(step).filter((operand) => operand.kind === 'value');

export const byName = <T extends { name: string }>(items: readonly T[]): Map<string, T> =>
  new Map(items.map((item) => [item.name, item]));

export function instructionsOf({ blocks }: Pick<Program, 'blocks'>): Instruction[] {
  // Several times as fast as flatMap, and every pass calls this.
  const all: Instruction[] = [];
  for (const block of blocks) for (const instruction of block.instructions) all.push(instruction);
  return all;
}

/** The instructions that give values, by value id. */
export function definitionsIn(instructions: readonly Instruction[]): Map<number, Definition> {
  const definitions = new Map<number, Definition>();
  for (const step of instructions) if (isDefinition(step)) definitions.set(step.result.id, step);
  return definitions;
}

export const definitionOf = (definitions: Map<number, Definition>, operand: Operand): Definition | undefined =>
  operand.kind === 'value' ? definitions.get(operand.id) : undefined;

export const isExtension = (
  step: Step | undefined,
): step is InstructionOf<'operation'> & { operator: 'zext' | 'sext' } =>
  step?.kind === 'operation' && (step.operator === 'zext' || step.operator === 'sext');

export const isComparison = (step: Step | undefined): step is InstructionOf<'operation'> & { operator: Comparison } =>
  step?.kind === 'operation' && shapeOf(step.operator) === 'compare';

/** The operand of a zero extension. */
export const zeroExtended = (step: Step | undefined): Operand | undefined =>
  step?.kind === 'operation' && step.operator === 'zext' ? step.operands[0] : undefined;

/** The operand of a slice or an extension, which take wires but no unit. */
export function wiredFrom(step: Step | undefined): Operand | undefined {
  if (step?.kind === 'slice') return step.operand;
  return isExtension(step) ? step.operands[0] : undefined;
}

export function mapOperands<T extends Step>(step: T, change: (operand: Operand) => Operand): T;
export function mapOperands(step: Step, change: (operand: Operand) => Operand): Step {
  switch (step.kind) {
    case 'operation':
    case 'concat':
      return { ...step, operands: step.operands.map((operand) => change(operand)) };
    case 'phi':
      return { ...step, incoming: step.incoming.map(({ block, operand }) => ({ block, operand: change(operand) })) };
    case 'slice':
    case 'set':
    case 'write':
    case 'require':
      return { ...step, operand: change(step.operand) };
    case 'load':
      return { ...step, index: change(step.index) };
    case 'store':
      return { ...step, index: change(step.index), operand: change(step.operand) };
    case 'branch':
      return { ...step, condition: change(step.condition) };
    case 'return':
      return step.operand ? { ...step, operand: change(step.operand) } : step;
    default:
      return step;
  }
}

/** The step with each value that `replacements` has, by id, replaced. */
export function substitute<T extends Step>(step: T, replacements: Map<number, Operand>): T {
  if (!operandsOf(step).some((operand) => operand.kind === 'value' && replacements.has(operand.id))) return step;
  return mapOperands(step, (operand) => (operand.kind === 'value' && replacements.get(operand.id)) || operand);
}

export function mapTargets(terminator: Terminator, change: (target: number) => number): Terminator {
  if (terminator.kind === 'return') return terminator;
  if (terminator.kind !== 'branch') return { ...terminator, target: change(terminator.target) };
  return { ...terminator, ifTrue: change(terminator.ifTrue), ifFalse: change(terminator.ifFalse) };
}

/** Keeps the blocks that are listed, in rising order. They must have no phis, and lead to no others. */
export function keepBlocks(blocks: Block[], kept: readonly number[]): Block[] {
  if (kept.length === blocks.length) return blocks;
  const numbers = new Map(kept.map((block, index) => [block, index]));
  return kept.map((block) => ({
    instructions: blocks[block].instructions,
    terminator: mapTargets(blocks[block].terminator, (target) => present(numbers.get(target), `block ${target}`)),
  }));
}

/** Gives every value a new id, so that blocks in local form may be copied with the ids they have. */
export function renumberValues(blocks: readonly Block[]): Block[] {
  let count = 0;
  return blocks.map((block) => {
    const renamed = new Map<number, Operand>();
    const instructions = block.instructions.map((original) => {
      const instruction = substitute(original, renamed);
      if (!isDefinition(instruction)) return instruction;
      const result = { ...instruction.result, id: count++ };
      renamed.set(instruction.result.id, result);
      return { ...instruction, result };
    });
    return { instructions, terminator: substitute(block.terminator, renamed) };
  });
}

/** Drops the instructions whose values lead to no effect and no terminator in these blocks. */
export function dropUnusedValues(blocks: Block[]): Block[] {
  const instructions = instructionsOf({ blocks });
  const definitions = definitionsIn(instructions);
  const needed = new Set<Step>(instructions.filter((step) => !isDefinition(step)));
  for (const { terminator } of blocks) needed.add(terminator);
  for (const step of needed) {
    for (const operand of operandsOf(step)) {
      const definition = definitionOf(definitions, operand);
      if (definition) needed.add(definition);
    }
  }
  return blocks.map((block) => ({ ...block, instructions: block.instructions.filter((step) => needed.has(step)) }));
}

/** Gives names that no variable or memory of the program has, and none twice. */
export function nameSupply(program: Program): (wanted: string) => string {
  const taken = new Set([...program.variables, ...program.memories].map(({ name }) => name));
  return (wanted) => {
    let name = wanted;
    for (let suffix = taken.size; taken.has(name); suffix++) name = `${wanted}.${suffix}`;
    taken.add(name);
    return name;
  };
}
