// Narrows variables whose upper bits never reach a result, as when C keeps a sum of bytes in an int. Takes and gives
// local form.
import { bitLength } from '../../base/bits.ts';
import { shapeOf } from '../../base/operators.ts';
import { isDefinition, renumberValues, type Step, stepsOf } from '../edit.ts';
import { type Instruction, operandsOf, type Program, type Variable } from '../program.ts';

const FROM_LOW_BITS = ['add', 'sub', 'mul', 'and', 'or', 'xor', 'not', 'neg', 'zext', 'sext'];

/** How many low bits of each operand matter, if `wanted` low bits of the result, or of the variable that is set, do. */
function operandDemands(step: Step, wanted: number): number[] {
  const widths = operandsOf(step).map(({ width }) => width);
  if (step.kind === 'set') return [wanted];
  if (step.kind === 'slice') return [step.low + wanted];
  if (step.kind !== 'operation') return widths;
  const { operator, operands } = step;
  const [, second] = operands;
  const mask = operator === 'and' ? operands.find((operand) => operand.kind === 'constant') : undefined;
  if (mask) return widths.map(() => Math.min(wanted, bitLength(mask.value)));
  if (FROM_LOW_BITS.includes(operator)) return widths.map(() => wanted);
  if (operator === 'select') return [1, wanted, wanted];
  if (operator === 'shl') return [wanted, widths[1]];
  return shapeOf(operator) === 'shift' && second.kind === 'constant' ? [wanted + Number(second.value), 0] : widths;
}

function demandedWidths({ blocks }: Program): Map<string, number> {
  const demands = new Map<string, number>();
  const backwards = blocks.flatMap(stepsOf).reverse();
  const values = new Map<number, number>();
  for (let changed = true; changed; ) {
    changed = false;
    for (const step of backwards) {
      const wanted =
        (isDefinition(step) ? values.get(step.result.id) : step.kind === 'set' ? demands.get(step.variable) : 1) ?? 0;
      if (wanted === 0) continue;
      if (step.kind === 'get' && wanted > (demands.get(step.variable) ?? 0)) {
        demands.set(step.variable, wanted);
        changed = true;
      }
      const bits = operandDemands(step, wanted);
      for (const [i, operand] of operandsOf(step).entries()) {
        if (operand.kind === 'value')
          values.set(operand.id, Math.max(values.get(operand.id) ?? 0, Math.min(bits[i], operand.width)));
      }
    }
  }
  return demands;
}

/** A variable is cut to the width that `room` gives for it, or to as few bits more as its uses need. */
export function narrowVariables(program: Program, room: (variable: Variable) => number): Program {
  if (program.variables.every((variable) => variable.width <= room(variable))) return program;
  const demands = demandedWidths(program);
  const narrowed = new Map<string, Variable>();
  for (const variable of program.variables) {
    const width = Math.max(1, room(variable), demands.get(variable.name) ?? 0);
    const initial = variable.initial === undefined ? {} : { initial: BigInt.asUintN(width, variable.initial) };
    if (width < variable.width) narrowed.set(variable.name, { ...variable, width, ...initial });
  }
  const rewritten = (step: Instruction): Instruction[] => {
    const variable = 'variable' in step ? narrowed.get(step.variable) : undefined;
    if (!variable) return [step];
    const { position } = step;
    const bits = { kind: 'value' as const, id: -1, width: variable.width };
    if (step.kind === 'set')
      return [
        { kind: 'slice', result: bits, operand: step.operand, low: 0, position },
        { ...step, operand: bits },
      ];
    if (step.kind !== 'get') return [step];
    const operator = variable.signed ? 'sext' : 'zext';
    return [
      { ...step, result: bits },
      { kind: 'operation', operator, result: step.result, operands: [bits], position },
    ];
  };
  return {
    ...program,
    variables: program.variables.map((variable) => narrowed.get(variable.name) ?? variable),
    blocks: renumberValues(
      program.blocks.map((block) => ({ ...block, instructions: block.instructions.flatMap(rewritten) })),
    ),
  };
}
