// The compiler's builtins on integers, written out in the IR's operators.
import { constant, type Operand } from '../../ir/program.ts';
import { type Emitter, like } from './emitter.ts';
import type { Meaning } from './values.ts';

type Expansion = (emit: Emitter, a: Operand, b: Operand, c: Operand) => Meaning;

/** From the lowest up. */
const piecesOf = (emit: Emitter, value: Operand, width: number): Operand[] =>
  Array.from({ length: value.width / width }, (_, i) => emit.slice(value, i * width, width));

function countOnes(emit: Emitter, value: Operand): Operand {
  let sums = piecesOf(emit, value, 1);
  while (sums.length > 1) {
    const widened = sums.map((sum) => emit.resize(sum, sum.width + 1, false));
    sums = widened.flatMap((sum, i) => (i % 2 ? [] : [emit.operation('add', sum, widened[i + 1] ?? like(sum, 0))]));
  }
  return emit.resize(sums[0], value.width, false);
}

/** Gives the width for zero. */
function countTrailingZeros(emit: Emitter, value: Operand): Operand {
  return countOnes(
    emit,
    emit.operation('and', emit.operation('not', value), emit.operation('sub', value, like(value, 1))),
  );
}

function funnelShift(emit: Emitter, high: Operand, low: Operand, count: Operand, left: boolean): Operand {
  const { width } = high;
  const amount =
    width & (width - 1)
      ? emit.operation('remu', count, like(count, width))
      : emit.operation('and', count, like(count, width - 1));
  const rest = emit.operation('sub', like(count, width), amount);
  return emit.operation(
    'or',
    emit.operation('shl', high, left ? amount : rest),
    emit.operation('shr', low, left ? rest : amount),
  );
}

const choosing =
  (operator: 'lt' | 'gt' | 'ltu' | 'gtu'): Expansion =>
  (emit, a, b) =>
    emit.operation('select', emit.operation(operator, a, b), a, b);

const checked =
  (operator: 'add' | 'sub' | 'mul', signed: boolean): Expansion =>
  (emit, a, b) => {
    const wide = operator === 'mul' ? a.width * 2 : a.width + 1;
    const exact = emit.operation(operator, emit.resize(a, wide, signed), emit.resize(b, wide, signed));
    const result = emit.slice(exact, 0, a.width);
    return { kind: 'tuple', elements: [result, emit.operation('ne', exact, emit.resize(result, wide, signed))] };
  };

const reverseBits = (emit: Emitter, value: Operand): Operand => emit.concat(piecesOf(emit, value, 1));

/** By name, without `llvm.` and the types. Each is given only the arguments that it declares. */
export const INTRINSICS = new Map<string, Expansion>(
  Object.entries<Expansion>({
    abs: (emit, a) => emit.operation('select', emit.operation('lt', a, like(a, 0)), emit.operation('neg', a), a),
    smin: choosing('lt'),
    smax: choosing('gt'),
    umin: choosing('ltu'),
    umax: choosing('gtu'),
    bswap: (emit, a) => emit.concat(piecesOf(emit, a, 8)),
    bitreverse: reverseBits,
    ctpop: countOnes,
    cttz: countTrailingZeros,
    ctlz: (emit, a) => countTrailingZeros(emit, reverseBits(emit, a)),
    fshl: (emit, a, b, c) => funnelShift(emit, a, b, c, true),
    fshr: (emit, a, b, c) => funnelShift(emit, a, b, c, false),
    'sadd.with.overflow': checked('add', true),
    'uadd.with.overflow': checked('add', false),
    'ssub.with.overflow': checked('sub', true),
    'usub.with.overflow': checked('sub', false),
    'smul.with.overflow': checked('mul', true),
    'umul.with.overflow': checked('mul', false),
    expect: (_, a) => a,
    'expect.with.probability': (_, a) => a,
    'is.constant': () => constant(0n, 1),
    assume: (emit, a) => {
      emit.require(a, 'an assumption does not hold');
      return a;
    },
  }),
);
