// Takes a freshly lowered program, which has no phis, and clears away what only the lowering needed: blocks that
// nothing reaches or that only jump, branches to a failed assertion, values and temporaries that nothing uses, and
// the stores that fill a table which is never written again. What a defined run gives is unchanged.

import { append } from '../../base/groups.ts';
import { type InstructionOf, instructionsOf, mapTargets, type Step, valuesUsedBy } from '../../ir/edit.ts';
import { type Block, type Instruction, type Program, successors, type Terminator } from '../../ir/program.ts';
import { equals } from './emitter.ts';

export function tidy(program: Program): Program {
  const blocks = straighten(program.blocks);
  const swept = sweep({ ...program, blocks });
  const asserted = sweep({ ...swept, blocks: straighten(withoutFailingBranches(straighten(swept.blocks))) });
  return withTables({ ...asserted, blocks: straighten(asserted.blocks) });
}

/** A branch that can go only one way becomes a jump. */
function retarget(terminator: Terminator, renamed: (block: number) => number): Terminator {
  const mapped = mapTargets(terminator, renamed);
  if (mapped.kind !== 'branch') return mapped;
  const { condition, ifTrue, ifFalse, position } = mapped;
  if (condition.kind === 'value' && ifTrue !== ifFalse) return mapped;
  return { kind: 'jump', target: equals(condition, 0n) ? ifFalse : ifTrue, position };
}

/** Jumps past empty blocks, drops what is not reached, and joins each block to its only predecessor. */
function straighten(original: Block[]): Block[] {
  const folded = original.map((block) => ({ ...block, terminator: retarget(block.terminator, (same) => same) }));
  const ends = endsOfJumps(folded);
  const blocks = folded.map((block) => ({
    ...block,
    terminator: retarget(block.terminator, (target) => ends[target]),
  }));
  const entries = new Map([[0, 1]]);
  for (const [reached] of entries) {
    for (const next of successors(blocks[reached])) entries.set(next, (entries.get(next) ?? 0) + 1);
  }
  const numbers = new Map([[0, 0]]);
  const joined: Block[] = [];
  for (const [first] of numbers) {
    const chain = [blocks[first]];
    let { terminator } = blocks[first];
    for (
      ;
      terminator.kind === 'jump' && entries.get(terminator.target) === 1;
      { terminator } = blocks[terminator.target]
    ) {
      chain.push(blocks[terminator.target]);
    }
    const numbered = retarget(
      terminator,
      (target) => numbers.get(target) ?? numbers.set(target, numbers.size).size - 1,
    );
    joined.push({ instructions: chain.flatMap((block) => block.instructions), terminator: numbered });
  }
  return joined;
}

/** For each block, the first one from there on that does more than jump. */
function endsOfJumps(blocks: Block[]): number[] {
  const ends: number[] = [];
  for (let first = 0; first < blocks.length; first++) {
    const path = new Set<number>();
    let at = first;
    while (ends[at] === undefined && !path.has(at)) {
      path.add(at);
      const { instructions, terminator } = blocks[at];
      if (instructions.length === 0 && terminator.kind === 'jump') at = terminator.target;
    }
    const end = ends[at] ?? at;
    for (const block of path) ends[block] = end;
  }
  return ends;
}

/** A branch to a block that is undefined from its start becomes a `require`, which costs no hardware. */
function withoutFailingBranches(blocks: Block[]): Block[] {
  const ids = blocks.flatMap(({ instructions }) => instructions.map((each) => ('result' in each ? each.result.id : 0)));
  let lastId = ids.reduce((a, b) => Math.max(a, b), 0);
  const failure = (block: number): InstructionOf<'require'> | undefined => {
    const [first] = blocks[block].instructions;
    return first?.kind === 'require' && equals(first.operand, 0n) ? first : undefined;
  };
  return blocks.map((block) => {
    const { terminator } = block;
    if (terminator.kind !== 'branch') return block;
    const { condition, ifTrue, ifFalse, position } = terminator;
    const failed = failure(ifFalse) ?? failure(ifTrue);
    if (!failed) return block;
    const result = { kind: 'value', id: ++lastId, width: 1 } as const;
    const added: Instruction[] = failure(ifFalse)
      ? [{ ...failed, operand: condition }]
      : [
          { kind: 'operation', result, operator: 'not', operands: [condition], position },
          { ...failed, operand: result },
        ];
    const target = failure(ifFalse) ? ifTrue : ifFalse;
    return { instructions: [...block.instructions, ...added], terminator: { kind: 'jump', target, position } };
  });
}

const holderOf = (step: Instruction): string | undefined =>
  'variable' in step ? step.variable : 'memory' in step ? step.memory : undefined;

function groupBy<Key>(instructions: Instruction[], keyOf: (each: Instruction) => Key): Map<Key, Instruction[]> {
  const groups = new Map<Key, Instruction[]>();
  for (const each of instructions) append(groups, keyOf(each), each);
  return groups;
}

function keeping(program: Program, keep: (instruction: Instruction) => boolean): Program {
  const blocks = program.blocks.map((block) => ({ ...block, instructions: block.instructions.filter(keep) }));
  const used = new Set(blocks.flatMap(({ instructions }) => instructions.map(holderOf)));
  const variables = program.variables.filter(({ name }) => used.has(name));
  return { ...program, blocks, variables, memories: program.memories.filter(({ name }) => used.has(name)) };
}

/** Keeps each `require`, each write to what the designer named, and all that these and the terminators depend on. */
function sweep(program: Program): Program {
  const all = instructionsOf(program);
  // A value is given by its one instruction, and a variable or a memory by all that write it.
  const givers = groupBy(all, (each) => ('result' in each ? each.result.id : holderOf(each)));
  const idsOf = (step: Step): number[] => valuesUsedBy(step).map(({ id }) => id);
  const named = [...program.variables, ...program.memories].filter(({ sourceName }) => sourceName !== undefined);
  const needed = new Set<number | string | undefined>([
    undefined,
    ...named.map(({ name }) => name),
    ...program.blocks.flatMap(({ terminator }) => idsOf(terminator)),
  ]);
  const kept = new Set<Instruction>();
  for (const key of needed) {
    for (const giver of givers.get(key) ?? []) {
      kept.add(giver);
      for (const next of [holderOf(giver), ...idsOf(giver)]) needed.add(next);
    }
  }
  return keeping(program, (instruction) => kept.has(instruction));
}

/** A local array that is filled with constants in one go, before any read, holds them from power-up instead. */
function withTables(program: Program): Program {
  const all = instructionsOf(program);
  const blockOf = new Map(program.blocks.flatMap((block) => block.instructions.map((each) => [each, block] as const)));
  const accesses = groupBy(all, holderOf);
  const dropped = new Set<Instruction>();
  const memories = program.memories.map((memory) => {
    const steps = accesses.get(memory.name) ?? [];
    const stores = steps.filter((step) => step.kind === 'store');
    const together = stores.every((store, i) => store === steps[i] && blockOf.get(store) === blockOf.get(steps[0]));
    if (memory.initial || stores.length === 0 || !together) return memory;
    const initial = new Array<bigint>(memory.depth).fill(0n);
    for (const { index, operand } of stores) {
      if (index.kind !== 'constant' || operand.kind !== 'constant' || index.value >= memory.depth) return memory;
      initial[Number(index.value)] = operand.value;
    }
    for (const store of stores) dropped.add(store);
    return { ...memory, initial };
  });
  return keeping({ ...program, memories }, (instruction) => !dropped.has(instruction));
}
