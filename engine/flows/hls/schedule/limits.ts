// Takes the designer's limits on units, and sizes those units for the widest work that the program gives them.
import { fail } from '../../../base/diagnostics.ts';
import { isDivision } from '../../../base/operators.ts';
import { definitionOf, definitionsIn, instructionsOf, isExtension } from '../../../ir/edit.ts';
import type { Instruction, Operand, Program } from '../../../ir/program.ts';
import { fanOutDelay, multiplexerCost, multiplierCost, sumCost } from '../../../tech/delays.ts';
import { UNIT_CLASSES, type UnitClass, type UnitCounts } from '../unit-counts.ts';

export interface Limit {
  count: number;
  /** Of an adder's or a multiplier's result, or of a divisor. */
  width: number;
  /** In ns, with the multiplexers before the unit. */
  delay: number;
}

const UNIT_NAMES = { add: 'an adder', mul: 'a multiplier', div: 'a divider' };

export function limitsFor(program: Program, counts: UnitCounts): Partial<Record<UnitClass, Limit>> {
  const instructions = instructionsOf(program);
  const definitions = definitionsIn(instructions);
  const bitsOf = (operand: Operand): number => {
    const definition = definitionOf(definitions, operand);
    return isExtension(definition) ? Math.min(operand.width, definition.operands[0].width + 1) : operand.width;
  };
  const work = { add: { uses: 0, width: 1 }, mul: { uses: 0, width: 1 }, div: { uses: 0, width: 1 } };
  const note = ({ position }: Instruction, kind: UnitClass, width: number, uses = 1): void => {
    if (counts[kind] === 0)
      fail(position, `this needs ${UNIT_NAMES[kind]}, but --units has ${kind}=0; allow at least one`);
    work[kind] = { uses: work[kind].uses + uses, width: Math.max(work[kind].width, width) };
  };
  let factorWidth = 1;
  for (const step of instructions) {
    if (step.kind !== 'operation') continue;
    const { operator, operands, result } = step;
    if (operator === 'add' || operator === 'sub' || operator === 'neg') note(step, 'add', result.width);
    if (operator === 'div' || operator === 'rem') note(step, 'add', result.width, 3);
    if (isDivision(operator)) note(step, 'div', bitsOf(operands[1]));
    if (operator !== 'mul') continue;
    note(step, 'mul', result.width);
    factorWidth = Math.max(factorWidth, ...operands.map(bitsOf));
  }
  const limits: Partial<Record<UnitClass, Limit>> = {};
  for (const kind of UNIT_CLASSES) {
    const count = counts[kind];
    if (!count) continue;
    const { uses, width } = work[kind];
    const own = kind === 'mul' ? multiplierCost(factorWidth, factorWidth, width) : sumCost('add', width + 1);
    limits[kind] = { count, width, delay: own.delay + multiplexerCost(uses, 1).delay + fanOutDelay(width) };
  }
  return limits;
}
