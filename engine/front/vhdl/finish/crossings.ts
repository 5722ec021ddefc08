// Makes every value local to its block. A value that another block uses is read again there if its variable or port
// cannot have changed on the way, and otherwise travels in a new variable. Blocks must be in reverse postorder.
import { present } from '../../../base/diagnostics.ts';
import {
  type Block,
  type Instruction,
  type Operand,
  operandsOf,
  type Terminator,
  type Value,
} from '../../../ir/program.ts';
import type { Emitter } from '../emitter.ts';
import { accessesIn, leadingTo } from './accesses.ts';
import { predecessorsOf } from './blocks.ts';

type Definition = Extract<Instruction, { result: Value }>;

function withOperands<Step extends Instruction | Terminator>(step: Step, map: (operand: Operand) => Operand): Step {
  const changed: Record<string, unknown> = { ...step };
  if ('operands' in step) changed.operands = step.operands.map(map);
  for (const key of ['index', 'operand', 'condition']) if (changed[key]) changed[key] = map(changed[key] as Operand);
  return changed as Step;
}

/** Mere wiring costs nothing to do twice. */
const isWiring = (step: Instruction): boolean =>
  step.kind === 'slice' || step.kind === 'concat' || (step.kind === 'operation' && /^[sz]ext$/.test(step.operator));

export function withLocalValues(blocks: Block[], code: Emitter): Block[] {
  const homes = new Map<number, { block: number; definition: Definition }>();
  for (const [block, { instructions }] of blocks.entries()) {
    for (const definition of instructions)
      if ('result' in definition) homes.set(definition.result.id, { block, definition });
  }
  const homeOf = ({ id }: Value): { block: number; definition: Definition } =>
    present(homes.get(id), `the definition of value ${id}`);
  const users = foreignUsers(blocks, homeOf);
  const isSteady = steadiness(blocks);
  const carriers = new Map<Instruction, string>();
  for (const [definition, uses] of users) {
    const { block } = homeOf(definition.result);
    if (isWiring(definition) || isSteady(definition, block, [...uses])) continue;
    carriers.set(definition, code.at(definition.position).temporary('held', definition.result.width).name);
  }
  return blocks.map((block, index) => {
    const opening: Instruction[] = [];
    const copies = new Map<number, Value>();
    const local = (operand: Operand): Operand => {
      if (operand.kind === 'constant' || homeOf(operand).block === index) return operand;
      const known = copies.get(operand.id);
      if (known) return known;
      const { definition } = homeOf(operand);
      const result = code.newValue(operand.width);
      const variable = carriers.get(definition);
      if (code.notes.untimed.has(definition.result)) code.notes.untimed.add(result);
      opening.push(
        variable
          ? { kind: 'get', result, variable, position: definition.position }
          : { ...withOperands(definition, local), result },
      );
      copies.set(operand.id, result);
      return result;
    };
    const body = block.instructions.flatMap((step): Instruction[] => {
      const variable = carriers.get(step);
      const kept = withOperands(step, (operand) => {
        const near = local(operand);
        if (near === operand || !code.notes.untimed.has(operand) || 'result' in step) return near;
        const noted = { ...near };
        code.notes.untimed.add(noted);
        return noted;
      });
      return variable && 'result' in step
        ? [kept, { kind: 'set', variable, operand: step.result, position: step.position }]
        : [kept];
    });
    const terminator = withOperands(block.terminator, local);
    return { instructions: [...opening, ...body], terminator };
  });
}

/** For each definition, the other blocks that need its value, directly or to redo wiring. */
function foreignUsers(
  blocks: Block[],
  homeOf: (value: Value) => { block: number; definition: Definition },
): Map<Definition, Set<number>> {
  const users = new Map<Definition, Set<number>>();
  for (const [index, { instructions, terminator }] of blocks.entries()) {
    const needed = [...instructions, terminator].flatMap(operandsOf);
    for (let operand = needed.pop(); operand; operand = needed.pop()) {
      if (operand.kind === 'constant') continue;
      const { block, definition } = homeOf(operand);
      if (block === index || users.get(definition)?.has(index)) continue;
      users.set(definition, (users.get(definition) ?? new Set<number>()).add(index));
      if (isWiring(definition)) needed.push(...operandsOf(definition));
    }
  }
  return users;
}

/** Tells whether a get or a read would give the same again at the start of the using blocks. */
function steadiness(blocks: Block[]): (definition: Definition, home: number, uses: number[]) => boolean {
  const predecessors = predecessorsOf(blocks);
  const accesses = accessesIn(blocks);
  return (definition, home, uses) => {
    if (definition.kind !== 'get' && definition.kind !== 'read') return false;
    const between = [...leadingTo(predecessors, uses, (block) => block === home)];
    if (definition.kind === 'read') return between.every((block) => blocks[block].terminator.kind !== 'wait');
    return between.every((block) => {
      const inBlock = accesses.get(definition.variable)?.get(block) ?? [];
      return inBlock.slice(block === home ? inBlock.indexOf(definition) : 0).every(({ kind }) => kind === 'get');
    });
  };
}
