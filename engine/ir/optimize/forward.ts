// Folds and numbers values, and spares memory accesses: a load takes a constant word of a table, or what a dominating
// load or store has shown the word to hold; a store goes if it changes nothing, or if its block overwrites it unread.
// Variables are treated alike, but only within a block, since they are registers already.
import { indexWidth } from '../../base/bits.ts';
import { present } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import { predecessors } from '../analysis/flow.ts';
import { byName, type InstructionOf } from '../edit.ts';
import { constantTables, isSame } from '../passes/fold.ts';
import { type Block, constant, type Instruction, type Operand, type Program } from '../program.ts';
import { cellOf, dropUnreachable } from './dead.ts';
import { type Emitter, keyOf } from './emitter.ts';
import { linearForm } from './linear.ts';
import { Rebuilder } from './rebuild.ts';
import { mergePoints, Scoped } from './scopes.ts';
import { slice, wiredBits } from './wires.ts';

/** How many words of one memory are remembered. */
const MOST_WORDS = 64;

interface Word {
  index: Operand;
  content: Operand;
}

export function simplifyValues(original: Program, cuts = false): Program {
  const program = dropUnreachable(original);
  const rebuilder = new Rebuilder(program, cuts);
  const { out, tree } = rebuilder;
  const memories = byName(program.memories);
  const tables = constantTables(program);
  const merging = mergingMemories(rebuilder, program);
  const words = new Scoped<string, Word[]>(tree);
  const variables = new Map<string, Operand>();
  const access = (step: InstructionOf<'load' | 'store'>): Operand | undefined => {
    const { name, depth, width, external } = present(memories.get(step.memory), step.memory);
    const index = step.index.width > indexWidth(depth) ? slice(out, step.index, 0, indexWidth(depth)) : step.index;
    const table = external ? undefined : tables.get(name);
    if (table && index.kind === 'constant') return constant(table[Number(index.value)] ?? 0n, width);
    const known = words.get(out.scope, name) ?? [];
    const held = known.find((word) => isSame(word.index, index))?.content;
    if (held && (step.kind === 'load' || isSame(held, step.operand))) return held;
    const content = step.kind === 'load' ? out.load(name, index, width) : step.operand;
    if (step.kind === 'store') out.add({ ...step, index });
    const kept = step.kind === 'load' ? known : known.filter((word) => areApart(out, word.index, index));
    words.set(out.scope, name, [...kept.slice(1 - MOST_WORDS), { index, content }]);
    return content;
  };
  const rebuilt = rebuilder.run({
    enter(block) {
      variables.clear();
      for (const name of merging.get(block) ?? []) words.set(block, name, []);
    },
    instruction(step) {
      if (step.kind === 'load' || step.kind === 'store') return access(step);
      if (step.kind !== 'get' && step.kind !== 'set') return rebuilder.copy(step);
      const held = variables.get(step.variable);
      if (held && (step.kind === 'get' || isSame(held, step.operand))) return held;
      if (step.kind === 'set') out.add(step);
      const content = step.kind === 'get' ? out.get(step.variable, step.result.width) : step.operand;
      variables.set(step.variable, content);
      return content;
    },
  });
  return { ...rebuilt, blocks: rebuilt.blocks.map(withoutOverwritten) };
}

/** For each block, the memories that may have been stored to since the end of its immediate dominator. */
function mergingMemories({ tree }: Rebuilder, program: Program): Map<number, string[]> {
  const writers = new Map<string, number[]>();
  for (const [block, { instructions }] of program.blocks.entries())
    for (const step of instructions) if (step.kind === 'store') append(writers, step.memory, block);
  const mergesOf = mergePoints(tree, predecessors(program));
  const merging = new Map<number, string[]>();
  for (const [name, blocks] of writers) for (const block of mergesOf(blocks)) append(merging, block, name);
  return merging;
}

/** Whether two indices surely differ. */
function areApart(out: Emitter, a: Operand, b: Operand): boolean {
  if (a.kind === 'constant' && b.kind === 'constant') return a.value !== b.value;
  const [first, second] = [a, b].map((index) => linearForm(index, (operand) => out.definitionOf(operand)));
  if (first.base === second.base) return first.offset !== second.offset;
  const [these, those] = [wiredBits(out, a), wiredBits(out, b)];
  return ((these.zeros & those.ones) | (these.ones & those.zeros)) !== 0n;
}

function withoutOverwritten(block: Block): Block {
  const overwritten = new Map<string, Set<string>>();
  const isNeeded = (step: Instruction): boolean => {
    const cell = cellOf(step);
    if (cell === undefined) return true;
    if (step.kind === 'get' || step.kind === 'load') {
      overwritten.delete(cell);
      return true;
    }
    const indices = overwritten.get(cell) ?? new Set();
    const index = step.kind === 'store' ? keyOf(step.index) : '';
    if (indices.has(index)) return false;
    overwritten.set(cell, indices.add(index));
    return true;
  };
  return { ...block, instructions: block.instructions.toReversed().filter(isNeeded).reverse() };
}
