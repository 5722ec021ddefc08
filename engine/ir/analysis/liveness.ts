// Which variables hold a value that may yet be read, at each block's entry and exit.
// Each variable is followed over its own live range only, so the time is that of writing the answer down.
import { append } from '../../base/groups.ts';
import { type Program, successors, type Variable } from '../program.ts';
import { predecessors, reversePostorder } from './flow.ts';

export interface Liveness {
  liveIn: Set<string>[];
  liveOut: Set<string>[];
}

/** Gives the reachable blocks from whose exit a variable's value comes to a block. A static comes from each return. */
export function valueSources(program: Program): (block: number, variable: Variable) => number[] {
  const reachable = new Set(reversePostorder(program));
  const before = predecessors(program).map((list) => list.filter((block) => reachable.has(block)));
  const returns = [...reachable].filter((block) => program.blocks[block].terminator.kind === 'return');
  return (block, { initial }) => (block === 0 && initial !== undefined ? returns : before[block]);
}

/**
 * In a function, a variable with an initial value that is live into block 0 is live at each return. One without is
 * live only where some set can have reached, so never into block 0. Nothing is live in an unreachable block.
 */
export function liveVariables(program: Program): Liveness {
  const liveIn = program.blocks.map(() => new Set<string>());
  const liveOut = program.blocks.map(() => new Set<string>());
  const { readers, writers } = accessesOf(program);
  const sourcesOf = valueSources(program);
  for (const variable of program.variables) {
    const setting = new Set(writers.get(variable.name));
    let range: LiveRange = { entries: new Set(readers.get(variable.name)), exits: new Set() };
    for (const block of range.entries) {
      for (const source of sourcesOf(block, variable)) {
        range.exits.add(source);
        if (!setting.has(source)) range.entries.add(source);
      }
    }
    if (variable.initial === undefined) range = reachedFrom(setting, range, program);
    for (const block of range.entries) liveIn[block].add(variable.name);
    for (const block of range.exits) liveOut[block].add(variable.name);
  }
  return { liveIn, liveOut };
}

interface LiveRange {
  entries: Set<number>;
  exits: Set<number>;
}

/** For each variable, the reachable blocks that read it before setting it, and those that set it. */
export function accessesOf(program: Program): { readers: Map<string, number[]>; writers: Map<string, number[]> } {
  const readers = new Map<string, number[]>();
  const writers = new Map<string, number[]>();
  for (const block of reversePostorder(program)) {
    for (const step of program.blocks[block].instructions) {
      if (step.kind === 'set') append(writers, step.variable, block);
      if (step.kind === 'get' && writers.get(step.variable)?.at(-1) !== block) append(readers, step.variable, block);
    }
  }
  return { readers, writers };
}

function reachedFrom(setting: Set<number>, range: LiveRange, program: Program): LiveRange {
  const entries = new Set<number>();
  const exits = new Set([...setting].filter((block) => range.exits.has(block)));
  for (const block of exits) {
    for (const target of successors(program.blocks[block])) {
      if (!range.entries.has(target)) continue;
      entries.add(target);
      if (range.exits.has(target)) exits.add(target);
    }
  }
  return { entries, exits };
}
