// A VHDL `for i in 0 to 3` tests `i < 3` and then counts. Many datapaths count first and test `i < 4`; this pass turns
// the one into the other.
import { predecessors } from '../../../ir/analysis/flow.ts';
import { liveVariables } from '../../../ir/analysis/liveness.ts';
import { definitionOf, definitionsIn, renumberValues } from '../../../ir/edit.ts';
import { type Block, constant, type Instruction, type Operand, type Program, type Value } from '../../../ir/program.ts';

/** The variable that the block does nothing but add one to. */
function countedBy({ instructions, terminator }: Block): string | undefined {
  const [get, add, set] = instructions;
  if (instructions.length !== 3 || terminator.kind !== 'jump' || get.kind !== 'get' || set.kind !== 'set')
    return undefined;
  const step = add.kind === 'operation' && add.operator === 'add' ? add.operands[1] : undefined;
  return step?.kind === 'constant' && step.value === 1n && set.variable === get.variable ? get.variable : undefined;
}

/** The bound, if the block ends by testing that the variable is below it. */
function boundIn({ instructions, terminator }: Block, variable: string): Operand | undefined {
  const definitions = definitionsIn(instructions);
  const test = terminator.kind === 'branch' ? definitionOf(definitions, terminator.condition) : undefined;
  if (test?.kind !== 'operation' || test.operator !== 'ltu') return undefined;
  const counter = definitionOf(definitions, test.operands[0]);
  const changes = instructions.some((step) => step.kind === 'set' && step.variable === variable);
  return counter?.kind === 'get' && counter.variable === variable && !changes ? test.operands[1] : undefined;
}

const value = (id: number, width: number): Value => ({ kind: 'value', id, width });

export function countPastEnd(program: Program): Program {
  const before = predecessors(program);
  const { liveIn } = liveVariables(program);
  const loops = program.blocks.flatMap((block, index) => {
    const { terminator } = block;
    if (terminator.kind !== 'branch' || before[terminator.ifTrue].length > 1) return [];
    const name = countedBy(program.blocks[terminator.ifTrue]);
    const bound = name === undefined || liveIn[terminator.ifFalse].has(name) ? undefined : boundIn(block, name);
    return name !== undefined && bound ? [{ index, name, bound, branch: terminator }] : [];
  });
  const counters = new Set(loops.map(({ name }) => name));
  const blocks = program.blocks.map((block) => ({
    ...block,
    instructions: block.instructions.flatMap((step) => widened(step, counters)),
  }));
  for (const { index, name, bound, branch } of loops) {
    const { position } = branch;
    const width = bound.width + 1;
    const [old, next, wide, test] = [value(-1, width), value(-2, width), value(-3, width), value(-4, 1)];
    const comparing: Instruction[] =
      bound.kind === 'constant'
        ? [
            {
              kind: 'operation',
              operator: 'ltu',
              result: test,
              operands: [next, constant(bound.value + 1n, width)],
              position,
            },
          ]
        : [
            { kind: 'operation', operator: 'zext', result: wide, operands: [bound], position },
            { kind: 'operation', operator: 'leu', result: test, operands: [next, wide], position },
          ];
    blocks[index].instructions.push(
      { kind: 'get', result: old, variable: name, position },
      { kind: 'operation', operator: 'add', result: next, operands: [old, constant(1n, width)], position },
      { kind: 'set', variable: name, operand: next, position },
      ...comparing,
    );
    blocks[index].terminator = { ...branch, condition: test };
    blocks[branch.ifTrue].instructions = [];
  }
  const variables = program.variables.map((variable) =>
    counters.has(variable.name) ? { ...variable, width: variable.width + 1, signed: false } : variable,
  );
  return { ...program, variables, blocks: renumberValues(blocks) };
}

/** A counter gains a bit, which is 0 wherever the counter was read before. */
function widened(step: Instruction, counters: Set<string>): Instruction[] {
  if ((step.kind !== 'get' && step.kind !== 'set') || !counters.has(step.variable)) return [step];
  const { position } = step;
  const wide = value(-1, (step.kind === 'get' ? step.result : step.operand).width + 1);
  return step.kind === 'get'
    ? [
        { ...step, result: wide },
        { kind: 'slice', result: step.result, operand: wide, low: 0, exact: 'unsigned', position },
      ]
    : [
        { kind: 'operation', operator: 'zext', result: wide, operands: [step.operand], position },
        { ...step, operand: wide },
      ];
}
