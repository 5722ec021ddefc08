// Shifts and rotations of vectors.
import type { Operand } from '../../ir/program.ts';
import type { Context, Value } from './context.ts';
import type { Emitter } from './emitter.ts';
import { arithmetic, boundsOf, choose, compare, constantOf, divide, integerOf, magnitude } from './integers.ts';
import { numberKind } from './numeric.ts';
import { logicType } from './operators.ts';
import { isVector } from './types.ts';
import { vectorOf } from './values.ts';

/** `sla` is VHDL's own for bit_vector, which copies the rightmost bit. */
export type Shift = 'shl' | 'shr' | 'sra' | 'sla' | 'rol' | 'ror';

/** `amount` is not negative. */
export function shifted(code: Emitter, shift: Shift, bits: Operand, amount: Value): Operand {
  const { width } = bits;
  const count = constantOf(amount);
  if (count === 0n || width === 0) return bits;
  if (shift === 'rol' || shift === 'ror') return rotated(code, shift, bits, amount);
  const by = amount.bits;
  if (shift !== 'sla') return code.operation(shift, bits, by);
  const inverse = (operand: Operand): Operand => code.operation('not', operand);
  const withOnes = inverse(code.operation('shl', inverse(bits), by));
  return choose(code, code.slice(bits, 0, 1), withOnes, code.operation('shl', bits, by));
}

function rotated(code: Emitter, shift: 'rol' | 'ror', bits: Operand, amount: Value): Operand {
  const { width } = bits;
  const length = integerOf(BigInt(width));
  const turn = boundsOf(amount)[1] <= width ? amount : divide(code, 'mod', amount, length);
  const count = constantOf(turn);
  if (count !== undefined) {
    const low = shift === 'ror' ? Number(count) : width - Number(count);
    return code.concat([code.slice(bits, 0, low), code.slice(bits, low, width - low)]);
  }
  const rest = arithmetic(code, 'sub', length, turn);
  const [up, down] = shift === 'rol' ? [turn, rest] : [rest, turn];
  return code.operation('or', code.operation('shl', bits, up.bits), code.operation('shr', bits, down.bits));
}

/** `sll` and its kin, which go the other way for a negative amount. */
export function shiftOperator(context: Context, operator: string, left: Value, right: Value): Value | undefined {
  const { code } = context;
  if (!isVector(left.type) || right.type.kind !== 'integer') return undefined;
  const kind = numberKind(context, left.type);
  const arithmeticPair: Shift[] = kind ? ['shl', kind.signed ? 'sra' : 'shr'] : ['sla', 'sra'];
  const pair: Shift[] = operator[1] === 'o' ? ['rol', 'ror'] : operator[2] === 'l' ? ['shl', 'shr'] : arithmeticPair;
  const [forward, backward] = /^(sl.|rol)$/.test(operator) ? pair : pair.toReversed();
  const amount = magnitude(code, right);
  const negative = compare(code, 'lt', right, integerOf(0n));
  const bits = choose(
    code,
    negative,
    shifted(code, backward, left.bits, amount),
    shifted(code, forward, left.bits, amount),
  );
  // numeric_std_unsigned gives plain vectors only `sla` and `sra`; their other shifts are those of std_logic_1164.
  return kind && operator[2] === 'a' ? vectorOf(left.type, bits) : { type: logicType(left.type), bits };
}
