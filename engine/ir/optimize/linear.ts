// Reads a value as another plus a constant.
import { truncate } from '../../base/bits.ts';
import type { Definition } from '../edit.ts';
import type { Operand, Value } from '../program.ts';

export type Definitions = (operand: Operand) => Definition | undefined;

/** `base + offset`, modulo the width. A constant has no base. */
export interface Linear {
  base?: Value;
  offset: bigint;
}

/** The emitter joins a chain of constant additions into one, so one step is enough. */
export function linearForm(operand: Operand, definitionOf: Definitions): Linear {
  if (operand.kind === 'constant') return { offset: operand.value };
  const step = definitionOf(operand);
  if (step?.kind === 'operation' && (step.operator === 'add' || step.operator === 'sub')) {
    const [base, added] = step.operands;
    if (base.kind === 'value' && added.kind === 'constant')
      return { base, offset: truncate(step.operator === 'add' ? added.value : -added.value, operand.width) };
  }
  return { base: operand, offset: 0n };
}
