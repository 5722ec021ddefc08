// Drops what no run can show: unreachable blocks, unused values and cycles of them, and variables and internal
// memories that nothing needed reads, with their sets and stores.
import { append } from '../../base/groups.ts';
import { reachableBlocks } from '../analysis/flow.ts';
import { type Definition, isDefinition, mapTargets, type Step } from '../edit.ts';
import { type Block, type Instruction, operandsOf, type Program, successors } from '../program.ts';

/** Variables and memories are both cells: storage with a name. These keys keep the two kinds of name apart. */
export const variableCell = (name: string): string => `v${name}`;
export const memoryCell = (name: string): string => `m${name}`;

/** The cell that a step reads or writes. */
export function cellOf(step: Step): string | undefined {
  if (step.kind === 'get' || step.kind === 'set') return variableCell(step.variable);
  return step.kind === 'load' || step.kind === 'store' ? memoryCell(step.memory) : undefined;
}

/** One more than the highest value id. */
export function valueCount({ blocks }: Program): number {
  let count = 0;
  for (const { instructions } of blocks)
    for (const step of instructions) if (isDefinition(step)) count = Math.max(count, step.result.id + 1);
  return count;
}

/** The instructions that give values, by value id. */
export function definitionTable(program: Program): Definition[] {
  const { blocks } = program;
  const definitions = new Array<Definition>(valueCount(program));
  for (const { instructions } of blocks)
    for (const step of instructions) if (isDefinition(step)) definitions[step.result.id] = step;
  return definitions;
}

/** Also drops the entries of phis for edges that are gone. */
export function dropUnreachable(program: Program): Program {
  const kept = reachableBlocks(program);
  const numbers = program.blocks.map(() => -1);
  for (const [number, block] of kept.entries()) numbers[block] = number;
  const isEdge = (from: number, to: number): boolean =>
    numbers[from] >= 0 && successors(program.blocks[from]).includes(to);
  const hasItsEdges = ({ instructions: [first] }: Block, index: number): boolean =>
    first?.kind !== 'phi' || first.incoming.every(({ block }) => isEdge(block, index));
  if (kept.length === numbers.length && program.blocks.every(hasItsEdges)) return program;
  const blocks = kept.map((index) => {
    const block = program.blocks[index];
    const renumbered = (step: Instruction): Instruction => {
      if (step.kind !== 'phi') return step;
      const incoming = step.incoming
        .filter((entry) => isEdge(entry.block, index))
        .map((entry) => ({ block: numbers[entry.block], operand: entry.operand }));
      return { ...step, incoming };
    };
    return {
      ...block,
      instructions: block.instructions[0]?.kind === 'phi' ? block.instructions.map(renumbered) : block.instructions,
      terminator: mapTargets(block.terminator, (target) => numbers[target]),
    };
  });
  return { ...program, blocks };
}

export function dropDeadCode(program: Program): Program {
  const definitions = definitionTable(program);
  const cells = new Set(program.memories.filter(({ external }) => external).map(({ name }) => memoryCell(name)));
  const writers = new Map<string, Step[]>();
  const pending: Step[] = [];
  for (const { instructions, terminator } of program.blocks) {
    pending.push(terminator);
    for (const step of instructions) {
      if (isDefinition(step)) continue;
      const cell = cellOf(step);
      if (cell === undefined || cells.has(cell)) pending.push(step);
      else append(writers, cell, step);
    }
  }
  const used = new Uint8Array(definitions.length);
  for (let step = pending.pop(); step; step = pending.pop()) {
    for (const operand of operandsOf(step)) {
      if (operand.kind === 'constant' || used[operand.id]) continue;
      used[operand.id] = 1;
      pending.push(definitions[operand.id]);
    }
    const cell = cellOf(step);
    if (cell === undefined || cells.has(cell)) continue;
    cells.add(cell);
    for (const writer of writers.get(cell) ?? []) pending.push(writer);
  }
  const isNeeded = (step: Instruction): boolean => {
    if (isDefinition(step)) return used[step.result.id] === 1;
    const cell = cellOf(step);
    return cell === undefined || cells.has(cell);
  };
  return {
    ...program,
    variables: program.variables.filter(({ name }) => cells.has(variableCell(name))),
    memories: program.memories.filter(({ name }) => cells.has(memoryCell(name))),
    blocks: program.blocks.map((block) =>
      block.instructions.every(isNeeded) ? block : { ...block, instructions: block.instructions.filter(isNeeded) },
    ),
  };
}
