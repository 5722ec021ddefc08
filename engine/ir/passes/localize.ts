// Takes any valid program and gives it in local form: no phi, no unreachable block, and no value used outside its own
// block. What crossed blocks goes through a temporary, unless it is a variable that has not changed, a function's
// input, or a slice or extension of these: those are read again. Every other pass takes and gives this form.

import { present } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import { predecessors, reachableBlocks } from '../analysis/flow.ts';
import {
  type Definition,
  definitionOf,
  definitionsIn,
  type InstructionOf,
  instructionsOf,
  isDefinition,
  keepBlocks,
  mapTargets,
  nameSupply,
  renumberValues,
  stepsOf,
  valuesUsedBy,
  wiredFrom,
} from '../edit.ts';
import type { Block, Instruction, Program } from '../program.ts';

/** Declares a temporary for an instruction's value, and gives its name. */
type NewTemporary = (definition: Definition) => string;

/** A longer chain of slices and extensions is copied rather than repeated. */
const LONGEST_WIRING = 8;

export function localize(program: Program): Program {
  const variables = [...program.variables];
  const freshName = nameSupply(program);
  const definitions = definitionsIn(instructionsOf(program));
  const signed = new Set(variables.filter((variable) => variable.signed).map(({ name }) => name));
  // A temporary's sign only decides how its range is told, so a guess from its nearest sources will do.
  const looksSigned = (step: Definition | undefined): boolean =>
    step?.kind === 'get' ? signed.has(step.variable) : step?.kind === 'operation' && step.operator === 'sext';
  const newTemporary: NewTemporary = (definition) => {
    const { result, position } = definition;
    const sources = [definition, ...valuesUsedBy(definition).map(({ id }) => definitions.get(id))];
    const name = freshName('t');
    variables.push({ name, width: result.width, signed: result.width > 1 && sources.some(looksSigned), position });
    return name;
  };
  const blocks = withoutPhis(program.blocks, newTemporary);
  const reachable = { ...program, blocks: keepBlocks(blocks, reachableBlocks({ blocks })) };
  return { ...program, blocks: renumberValues(withLocalValues(reachable, newTemporary)), variables };
}

/** A phi's temporary is set on each edge into its block: before a jump, or else in a new block. */
function withoutPhis(original: Block[], newTemporary: NewTemporary): Block[] {
  const edges = original.map(() => new Map<number, Instruction[]>());
  const blocks = original.map(({ instructions, terminator }, target) => ({
    terminator,
    instructions: instructions.map((step): Instruction => {
      if (step.kind !== 'phi') return step;
      const { result, position } = step;
      const variable = newTemporary(step);
      for (const { block, operand } of step.incoming) {
        append(edges[block], target, { kind: 'set', variable, operand, position });
      }
      return { kind: 'get', result, variable, position };
    }),
  }));
  for (const [source, setsByTarget] of edges.entries()) {
    const block = blocks[source];
    for (const [target, instructions] of setsByTarget) {
      const { kind, position } = block.terminator;
      if (kind === 'jump') block.instructions = block.instructions.concat(instructions);
      else {
        const edge = blocks.push({ instructions, terminator: { kind: 'jump', target, position } }) - 1;
        block.terminator = mapTargets(block.terminator, (old) => (old === target ? edge : old));
      }
    }
  }
  return blocks;
}

/** A block that uses another's value opens by defining the same id again; renumbering then tells them apart. */
function withLocalValues(program: Program, newTemporary: NewTemporary): Block[] {
  const definitions = definitionsIn(instructionsOf(program));
  const staysUnchanged = unchangedVariables(program);
  const openings = program.blocks.map(() => new Set<Instruction>());
  const copies = new Map<Instruction, Instruction>();
  for (const [id, users] of outsideUsers(program)) {
    const definition = present(definitions.get(id), `value ${id}`);
    let opening = wiringChain(definition, definitions);
    const [root] = opening;
    const isSteady =
      root.kind === 'get' ? staysUnchanged(root, users) : root.kind === 'read' && program.style === 'function';
    if (!isSteady) {
      const { result, position } = definition;
      const variable = newTemporary(definition);
      copies.set(definition, { kind: 'set', variable, operand: result, position });
      opening = [{ kind: 'get', result, variable, position }];
    }
    for (const user of users) for (const step of opening) openings[user].add(step);
  }
  return program.blocks.map(({ instructions, terminator }, index) => ({
    terminator,
    instructions: [...openings[index], ...instructions.flatMap((step) => [step, copies.get(step) ?? []].flat())],
  }));
}

/** For each value used outside its block, the blocks that do so. */
function outsideUsers({ blocks }: Program): Map<number, number[]> {
  const users = new Map<number, number[]>();
  for (const [index, block] of blocks.entries()) {
    const seen = new Set<number>();
    for (const step of stepsOf(block)) {
      for (const { id } of valuesUsedBy(step)) {
        if (!seen.has(id)) append(users, id, index);
        seen.add(id);
      }
      if (isDefinition(step)) seen.add(step.result.id);
    }
  }
  return users;
}

/** The instruction that slices and extensions start from, then those, ending in `last`. */
function wiringChain(last: Definition, definitions: Map<number, Definition>): Definition[] {
  const chain = [last];
  while (chain.length <= LONGEST_WIRING) {
    const operand = wiredFrom(chain[0]);
    const source = operand && definitionOf(definitions, operand);
    if (!source) break;
    chain.unshift(source);
  }
  return chain;
}

/** Tells whether a get's variable still holds what it gave, on every way into each of some blocks. */
function unchangedVariables(program: Program): (get: InstructionOf<'get'>, users: number[]) => boolean {
  const before = predecessors(program);
  const setIn = program.blocks.map(() => new Set<string>());
  /** The block of each get that no set follows there. */
  const homes = new Map<Instruction, number>();
  for (const [index, { instructions }] of program.blocks.entries()) {
    for (const step of instructions.toReversed()) {
      if (step.kind === 'set') setIn[index].add(step.variable);
      if (step.kind === 'get' && !setIn[index].has(step.variable)) homes.set(step, index);
    }
  }
  return (get, users) => {
    const home = homes.get(get);
    if (home === undefined) return false;
    const entered = new Set(users);
    for (const block of entered) {
      for (const source of before[block]) {
        if (source === home) continue;
        if (setIn[source].has(get.variable)) return false;
        entered.add(source);
      }
    }
    return true;
  };
}
