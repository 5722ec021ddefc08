// LLVM's integer operations as the program IR's, with a `require` wherever C leaves the result undefined.
import { present } from '../../base/diagnostics.ts';
import type { Operator } from '../../base/operators.ts';
import type { Operand } from '../../ir/program.ts';
import { type Emitter, equals, like } from './emitter.ts';

const RENAMED: Record<string, Operator> = {
  add: 'add',
  sub: 'sub',
  mul: 'mul',
  and: 'and',
  or: 'or',
  xor: 'xor',
  sdiv: 'div',
  udiv: 'divu',
  srem: 'rem',
  urem: 'remu',
  shl: 'shl',
  lshr: 'shr',
  ashr: 'sra',
  eq: 'eq',
  ne: 'ne',
  slt: 'lt',
  sle: 'le',
  sgt: 'gt',
  sge: 'ge',
  ult: 'ltu',
  ule: 'leu',
  ugt: 'gtu',
  uge: 'geu',
};

/** For an opcode or a comparison's predicate. */
export const operatorFor = (name: string): Operator => present(RENAMED[name], `the operator for ${name}`);

export function arithmetic(emit: Emitter, opcode: string, a: Operand, b: Operand): Operand {
  const operator = operatorFor(opcode);
  if (['shl', 'shr', 'sra'].includes(operator)) {
    emit.require(emit.operation('ltu', b, like(b, a.width)), `a shift count is outside 0 to ${a.width - 1}`);
  }
  if (['div', 'divu', 'rem', 'remu'].includes(operator)) {
    emit.require(emit.operation('ne', b, like(b, 0)), 'division by zero');
  }
  if (operator === 'div' || operator === 'rem') {
    const safe = [emit.operation('ne', a, like(a, 1n << BigInt(a.width - 1))), emit.operation('ne', b, like(b, -1))];
    if (!safe.some((condition) => equals(condition, 1n))) {
      emit.require(emit.operation('or', ...safe), 'the most negative number is divided by -1');
    }
  }
  return emit.operation(operator, a, b);
}

/** Turns a distance in bytes back into elements, which cancels the multiplication that made it. */
export function exactQuotient(emit: Emitter, bytes: Operand, size: Operand): Operand {
  const origin = emit.originOf(bytes);
  const factor = origin?.operator === 'mul' ? origin.operands[1] : undefined;
  if (origin && factor?.kind === 'constant' && equals(size, factor.value)) return origin.operands[0];
  return arithmetic(emit, 'sdiv', bytes, size);
}
