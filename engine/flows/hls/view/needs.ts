// What a behaviour, as it is written, asks of a datapath that is to run it without full synthesis's optimizations.
import { isDivision, type Operator, shapeOf } from '../../../base/operators.ts';
import { UNIT_OPERATIONS } from '../../../front/dp/parts.ts';
import { liveVariables } from '../../../ir/analysis/liveness.ts';
import { instructionsOf } from '../../../ir/edit.ts';
import { localize } from '../../../ir/passes/localize.ts';
import { simplify } from '../../../ir/passes/simplify.ts';
import { type Instruction, operandsOf, type Program } from '../../../ir/program.ts';

export interface Needs {
  /** Of its widest value. */
  width: number;
  /** Those of `.dp` units. */
  operations: string[];
  divisions: Operator[];
  /** The words of storage for its variables and the values between them. */
  words: number;
}

const TEMPORARIES = 3;

/** Without wires of their own, bits are moved by shifts and masks. */
function operationsFor(step: Instruction): string[] {
  if (step.kind === 'slice') return step.low > 0 ? ['shr', 'and'] : ['and'];
  if (step.kind === 'concat') return ['shl', 'or', 'and'];
  if (step.kind === 'load' || step.kind === 'store') return ['add'];
  if (step.kind !== 'operation') return [];
  if (step.operator === 'sext') return ['shl', 'sra'];
  return step.operator === 'zext' ? ['and'] : [step.operator];
}

export function needsOf(written: Program): Needs {
  const program = simplify(localize(written));
  const steps = instructionsOf(program).filter(({ kind }) => kind !== 'require');
  const values = steps.flatMap((step) => [...('result' in step ? [step.result] : []), ...operandsOf(step)]);
  const width = [...values, ...program.ports, ...program.memories].reduce(
    (most, each) => Math.max(most, each.width),
    2,
  );
  const operators = steps.flatMap((step) => (step.kind === 'operation' ? [step] : []));
  const isNarrowSigned = operators.some(
    ({ operator, operands }) => /^(lt|le|gt|ge|sra|div|rem)$/.test(operator) && operands[0].width < width,
  );
  const isNarrow = values.some((value) => value.width > 1 && value.width < width);
  const tests = operators.some(({ operator }) => shapeOf(operator) === 'compare' && /^(eq|ne)$/.test(operator));
  const wanted = new Set([
    ...steps.flatMap(operationsFor),
    ...(isNarrowSigned ? ['shl', 'sra'] : []),
    ...(isNarrow ? ['and'] : []),
    ...(tests ? [] : ['ne']),
  ]);
  const { liveIn, liveOut } = liveVariables(program);
  const live = program.blocks.map(({ instructions }, block) => {
    const set = instructions.flatMap((step) => (step.kind === 'set' ? [step.variable] : []));
    return new Set([...liveIn[block], ...liveOut[block], ...set]).size;
  });
  return {
    width,
    operations: UNIT_OPERATIONS.filter((name) => wanted.has(name)),
    divisions: [...new Set(operators.map(({ operator }) => operator).filter(isDivision))],
    words: Math.max(...live) + TEMPORARIES,
  };
}
