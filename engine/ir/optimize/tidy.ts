// Tidies control flow in SSA form: drops phis that choose nothing, empty blocks and branches whose two ways are one,
// and merges blocks that follow each other by a jump. A loop keeps its header, and only a header keeps `loop`.
import { present } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import { findLoops, predecessors, reversePostorder } from '../analysis/flow.ts';
import { type InstructionOf, instructionsOf, mapTargets, substitute } from '../edit.ts';
import { isSame } from '../passes/fold.ts';
import { type Block, type Instruction, type Operand, type Program, successors } from '../program.ts';
import { dropDeadCode, dropUnreachable } from './dead.ts';

type Phi = InstructionOf<'phi'>;

/** A branch that goes may leave the block of its condition empty; a few rounds catch nearly all of that. */
const ROUNDS = 4;

export function tidyFlow(original: Program): Program {
  let program = dropUnreachable(original);
  for (let round = 0; round < ROUNDS; round++) {
    const branches = branchCount(program);
    program = mergeChains(bypassEmptyBlocks(dropDeadCode(dropTrivialPhis(program))));
    if (branchCount(program) === branches) break;
  }
  return program;
}

const branchCount = ({ blocks }: Program): number =>
  blocks.filter(({ terminator }) => terminator.kind === 'branch').length;

const phisOf = ({ instructions }: Block): Phi[] =>
  instructions[0]?.kind === 'phi' ? instructions.filter((step) => step.kind === 'phi') : [];

function dropTrivialPhis(program: Program): Program {
  const replacements = new Map<number, Operand>();
  const resolve = (operand: Operand): Operand => {
    const passed: number[] = [];
    let at = operand;
    while (at.kind === 'value' && replacements.has(at.id)) {
      passed.push(at.id);
      at = replacements.get(at.id) ?? at;
    }
    for (const id of passed) replacements.set(id, at);
    return at;
  };
  const pending = new Set(program.blocks.flatMap(phisOf));
  const waiting = new Map<number, Phi[]>();
  for (const phi of pending) {
    pending.delete(phi);
    if (replacements.has(phi.result.id)) continue;
    const choices = phi.incoming.map(({ operand }) => resolve(operand)).filter((choice) => !isSame(choice, phi.result));
    const other = choices.find((choice) => !isSame(choice, choices[0]));
    if (other) {
      // These two differ until one of them is replaced.
      for (const choice of [choices[0], other]) if (choice.kind === 'value') append(waiting, choice.id, phi);
      continue;
    }
    replacements.set(phi.result.id, choices[0]);
    for (const user of waiting.get(phi.result.id) ?? []) pending.add(user);
  }
  if (replacements.size === 0) return program;
  for (const [id, operand] of replacements) replacements.set(id, resolve(operand));
  const blocks = program.blocks.map((block) => ({
    ...block,
    instructions: block.instructions
      .filter((step) => step.kind !== 'phi' || !replacements.has(step.result.id))
      .map((step) => substitute(step, replacements)),
    terminator: substitute(block.terminator, replacements),
  }));
  return { ...program, blocks };
}

/** Successors come first, so that a whole nest of empty conditionals goes at once. */
function bypassEmptyBlocks(program: Program): Program {
  const headers = findLoops(program).sizes;
  const blocks = program.blocks.map(({ loop, ...block }, index): Block => {
    return loop && headers.has(index) ? { ...block, loop } : block;
  });
  /** For each block with phis, what they take from each predecessor. */
  const taken = blocks.map((block) => {
    const operands = new Map<number, Operand[]>();
    for (const { incoming } of phisOf(block))
      for (const entry of incoming) append(operands, entry.block, entry.operand);
    return operands;
  });
  const beyond = (source: number, target: number): number => {
    const { instructions, terminator } = blocks[target];
    if (instructions.length > 0 || terminator.kind !== 'jump' || headers.has(target)) return target;
    const entries = taken[terminator.target];
    const operands = entries.get(target);
    if (!operands) return terminator.target;
    if (entries.get(source)?.some((operand, at) => !isSame(operand, operands[at]))) return target;
    entries.set(source, operands);
    return terminator.target;
  };
  for (const index of reversePostorder(program).reverse()) {
    let terminator = mapTargets(blocks[index].terminator, (target) => beyond(index, target));
    if (terminator.kind === 'branch' && terminator.ifTrue === terminator.ifFalse)
      terminator = { kind: 'jump', target: terminator.ifTrue, position: terminator.position };
    blocks[index].terminator = terminator;
  }
  for (const [index, block] of blocks.entries()) {
    if (taken[index].size === 0) continue;
    const entries = [...taken[index]];
    block.instructions = block.instructions.map((step, at) =>
      step.kind === 'phi'
        ? { ...step, incoming: entries.map(([source, operands]) => ({ block: source, operand: operands[at] })) }
        : step,
    );
  }
  return dropUnreachable({ ...program, blocks });
}

function mergeChains(untidy: Program): Program {
  const program = dropTrivialPhis(untidy);
  const { blocks } = program;
  const before = predecessors(program);
  const follows = (index: number): boolean =>
    before[index].length === 1 && blocks[before[index][0]].terminator.kind === 'jump';
  const heads = blocks.map((_, index) => index);
  const merged = blocks.map((block, index) => {
    if (follows(index)) return block;
    const chain = [block];
    for (let last = block; last.terminator.kind === 'jump' && follows(last.terminator.target); chain.push(last)) {
      const [next] = successors(last);
      heads[next] = index;
      last = blocks[next];
    }
    const { terminator } = present(chain.at(-1), 'the end of a chain');
    return chain.length === 1 ? block : { ...block, instructions: instructionsOf({ blocks: chain }), terminator };
  });
  const renamed = (step: Instruction): Instruction =>
    step.kind === 'phi'
      ? { ...step, incoming: step.incoming.map(({ block, operand }) => ({ block: heads[block], operand })) }
      : step;
  return dropUnreachable({
    ...program,
    blocks: merged.map((block) => ({ ...block, instructions: block.instructions.map(renamed) })),
  });
}
