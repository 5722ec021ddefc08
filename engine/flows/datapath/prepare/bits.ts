// A controller can only test a bit and answer with constants. This pass turns bits that the datapath cannot carry into
// branches: `flag <= a < b` becomes `if a < b then flag <= '1' else flag <= '0'`.
import { definitionOf, definitionsIn, isComparison, mapOperands, renumberValues, type Step } from '../../../ir/edit.ts';
import { expandToBranches, splitConditions } from '../../../ir/passes/branches.ts';
import {
  type Block,
  constant,
  type Instruction,
  type Operand,
  type Program,
  RESULT_PORT,
} from '../../../ir/program.ts';

export interface BitRules {
  /** The inputs that reach only the controller, and the outputs that can show only constants. */
  ports: ReadonlySet<string>;
  /** Whether comparisons used as data, and choices between two values, become branches. */
  comparisons: boolean;
  selects: boolean;
  /** Whether every computed bit that is assigned or shown does. */
  all: boolean;
}

export function bitsToBranches(program: Program, rules: BitRules): Program {
  const split = splitConditions(program);
  const marked = { ...split, blocks: renumberValues(split.blocks.map((block) => withChoices(block, rules))) };
  const isMark = (step: Instruction): boolean =>
    step.kind === 'operation' && step.operator === 'select' && step.result.width === 1;
  const chosen = (step: Instruction): boolean =>
    isMark(step) || (isComparison(step) ? rules.comparisons : rules.selects);
  return splitConditions(expandToBranches(marked, chosen));
}

/** Puts `bit ? 1 : 0` in place of each such bit. */
function withChoices({ instructions, terminator }: Block, { ports, all }: BitRules): Block {
  const definitions = definitionsIn(instructions);
  const result: Instruction[] = [];
  const needsChoice = (user: Step, bit: Operand): boolean => {
    const source = definitionOf(definitions, bit);
    if (!source || bit.width !== 1 || user.kind === 'branch') return false;
    if (user.kind === 'write' || user.kind === 'return')
      return all || ports.has(user.kind === 'write' ? user.port : RESULT_PORT);
    if (user.kind === 'operation' && user.operator === 'select' && user.operands[0] === bit) return false;
    return (source.kind === 'read' && ports.has(source.port)) || (all && user.kind === 'set');
  };
  const marking = <T extends Step>(step: T): T =>
    mapOperands(step, (bit) => {
      if (!needsChoice(step, bit)) return bit;
      const choice = { kind: 'value' as const, id: -1 - result.length, width: 1 };
      result.push({
        kind: 'operation',
        operator: 'select',
        result: choice,
        operands: [bit, constant(1n, 1), constant(0n, 1)],
        position: step.position,
      });
      return choice;
    });
  for (const step of instructions) result.push(marking(step));
  const last = marking(terminator);
  return { instructions: result, terminator: last };
}
