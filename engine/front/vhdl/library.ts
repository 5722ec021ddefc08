// The functions of the ieee packages, and the shorthands rshift and lshift. A user's own declaration comes first.
import { fail } from '../../base/diagnostics.ts';
import { constant, type Operand } from '../../ir/program.ts';
import type { Context, Value } from './context.ts';
import { aligned, bitsOf, bounded, boundsOf, choose, hullOf, numberIn, within } from './integers.ts';
import { arithmeticKind, resizeSigned } from './numeric.ts';
import { reduction, relation } from './operators.ts';
import { lookUp } from './scope.ts';
import { type Shift, shifted } from './shifts.ts';
import { NUMERIC_BIT, NUMERIC_STD, SYNOPSYS } from './standard.ts';
import {
  type ArrayType,
  BIT,
  BIT_VECTOR,
  highOf,
  INTEGER,
  isBit,
  isScalar,
  isSigned,
  isVector,
  lowOf,
  NATURAL,
  STD_LOGIC,
  STD_LOGIC_VECTOR,
  sharedType,
  type Type,
  upTo,
} from './types.ts';
import { fit, flag, mustBeConstant, realOf, truth, vectorOf } from './values.ts';

export interface LibraryFunction {
  /** The names of the parameters; one that may be left out ends in '?'. */
  parameters: string[];
  /** Gives nothing if the arguments are of the wrong types. */
  apply(context: Context, ...operands: Value[]): Value | undefined;
}

type Apply = LibraryFunction['apply'];

const WIDEST = 1n << 20n;

/** A size is an integer, or since VHDL-2008 a vector of that size. */
function widthIn({ code }: Context, size: Value): number {
  if (size.type.kind === 'array') return size.bits.width;
  if (size.type.kind !== 'integer') fail(code.position, 'the size must be an integer');
  return Number(mustBeConstant(within(code, size, upTo(0n, WIDEST), 'the size'), code.position, 'the size'));
}

function asNumber(context: Context, value: Value): Value | undefined {
  if (value.type.kind === 'integer') return value;
  const kind = isBit(value.type) ? { signed: false } : arithmeticKind(context, value.type);
  return kind && numberIn(value.bits, kind.signed);
}

/** `to_unsigned` and `to_signed` give the type of whichever package is in use. */
function numberType({ scope }: Context, key: 'unsigned' | 'signed'): ArrayType {
  const meaning = lookUp(scope, key);
  return (meaning?.kind === 'type' && meaning.type.base === NUMERIC_BIT[key].base ? NUMERIC_BIT : NUMERIC_STD)[key];
}

function fromInteger(context: Context, type: ArrayType, value: Value, size: Value): Value | undefined {
  if (value.type.kind !== 'integer') return undefined;
  const number = fit(context.code, value, isSigned(type) ? INTEGER : NATURAL, 'the number to convert');
  return vectorOf(type, bitsOf(context.code, number, widthIn(context, size)));
}

const toInteger: Apply = (context, value) => {
  const number = asNumber(context, value);
  return number && fit(context.code, number, INTEGER, 'the number to convert');
};

const synopsysConversion =
  (type: ArrayType): Apply =>
  (context, value, size) => {
    const number = asNumber(context, value);
    return number && vectorOf(type, bitsOf(context.code, number, widthIn(context, size)));
  };

const extension =
  (signed: boolean): Apply =>
  (context, { type, bits }, size) =>
    isVector(type) ? vectorOf(STD_LOGIC_VECTOR, context.code.resize(bits, widthIn(context, size), signed)) : undefined;

const resize: Apply = (context, { type, bits }, size) => {
  const { code } = context;
  const kind = arithmeticKind(context, type);
  if (type.kind !== 'array' || !kind) return undefined;
  const width = widthIn(context, size);
  return vectorOf(type, kind.signed ? resizeSigned(code, bits, width) : code.resize(bits, width, false));
};

const shift =
  (direction: Shift): Apply =>
  (context, { type, bits }, count) => {
    const kind = arithmeticKind(context, type);
    if (type.kind !== 'array' || !kind || !(isVector(count.type) || count.type.kind === 'integer')) return undefined;
    const amount = isVector(count.type) ? numberIn(count.bits, false) : fit(context.code, count, NATURAL, 'the count');
    return vectorOf(type, shifted(context.code, direction === 'shr' && kind.signed ? 'sra' : direction, bits, amount));
  };

const shiftIn =
  (rightwards: boolean): Apply =>
  ({ code }, { type, bits }, entering) => {
    if (!isVector(type) || !isBit(entering.type) || bits.width === 0) return undefined;
    const kept = code.slice(bits, rightwards ? 1 : 0, bits.width - 1);
    return { type, bits: code.concat(rightwards ? [entering.bits, kept] : [kept, entering.bits]) };
  };

const retyped =
  (type: ArrayType): Apply =>
  (context, value, size) => {
    if (value.type.kind === 'integer') return size && fromInteger(context, type, value, size);
    return isVector(value.type) ? vectorOf(type, value.bits) : undefined;
  };

const bitAs =
  (type: Type): Apply =>
  (_, value) =>
    isBit(value.type) ? { type, bits: value.bits } : undefined;

const extreme =
  (comparison: 'lt' | 'gt'): Apply =>
  (context, left, right) => {
    const { code } = context;
    const first = relation(context, comparison, left, right);
    if (!first) return undefined;
    const pick = (operands: Operand[]): Operand => choose(code, first, operands[0], operands[1]);
    const type = sharedType(left.type, right.type);
    if (type?.kind === 'integer') {
      const range = hullOf([left, right].flatMap(boundsOf));
      return bounded(pick(aligned(code, left, right).operands), lowOf(range), highOf(range), type.base);
    }
    if (!type || isScalar(type)) return type && { type, bits: pick([left.bits, right.bits]) };
    const width = Math.max(left.bits.width, right.bits.width);
    const signed = arithmeticKind(context, type)?.signed === true;
    return vectorOf(type as ArrayType, pick([left, right].map(({ bits }) => code.resize(bits, width, signed))));
  };

const same: Apply = (context, left, right) => {
  const bits = left.bits.width === right.bits.width ? relation(context, 'eq', left, right) : flag(false);
  return bits && truth(bits);
};

const twoValued: Apply = (_, { type, bits }) => (isBit(type) || isVector(type) ? { type, bits } : undefined);

const REALS: Record<string, (x: number) => number> = {
  ceil: Math.ceil,
  floor: Math.floor,
  trunc: Math.trunc,
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
  log: Math.log,
  log2: Math.log2,
  log10: Math.log10,
  exp: Math.exp,
  sqrt: Math.sqrt,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  arctan: Math.atan,
};

const FUNCTIONS = new Map<string, LibraryFunction>();

function define(names: string, parameters: string, apply: Apply): void {
  for (const name of names.split(' ')) FUNCTIONS.set(name, { parameters: parameters.split(' '), apply });
}

define('to_integer conv_integer', 'arg', toInteger);
define('to_unsigned', 'arg size', (context, value, size) =>
  fromInteger(context, numberType(context, 'unsigned'), value, size),
);
define('to_signed', 'arg size', (context, value, size) =>
  fromInteger(context, numberType(context, 'signed'), value, size),
);
define('resize', 'arg new_size', resize);
define('shift_left shl', 'arg count', shift('shl'));
define('shift_right shr', 'arg count', shift('shr'));
define('rotate_left', 'arg count', shift('rol'));
define('rotate_right', 'arg count', shift('ror'));
define('rshift', 'arg entering', shiftIn(true));
define('lshift', 'arg entering', shiftIn(false));
define('minimum', 'l r', extreme('lt'));
define('maximum', 'l r', extreme('gt'));
define('std_match', 'l r', same);
define('to_bit', 's xmap?', bitAs(BIT));
define('to_stdulogic', 'b', bitAs(STD_LOGIC));
define('to_01 to_x01 to_ux01 to_x01z', 's xmap?', twoValued);
define('is_x', 's', () => truth(constant(0n, 1)));
for (const operator of ['and', 'nand', 'or', 'nor', 'xor', 'xnor']) {
  define(`${operator}_reduce`, 'arg', ({ code }, value) =>
    isVector(value.type) ? reduction(code, operator, value) : undefined,
  );
}
for (const [name, apply] of Object.entries(REALS)) {
  define(name, 'x', (_, { real }) => (real === undefined ? undefined : realOf(apply(real))));
}
define('conv_unsigned', 'arg size', synopsysConversion(SYNOPSYS.unsigned));
define('conv_signed', 'arg size', synopsysConversion(SYNOPSYS.signed));
define('conv_std_logic_vector', 'arg size', synopsysConversion(STD_LOGIC_VECTOR));
define('ext', 'arg size', extension(false));
define('sxt', 'arg size', extension(true));
define('to_bitvector to_bit_vector to_bv', 'arg size?', retyped(BIT_VECTOR));
define(
  'to_stdlogicvector to_std_logic_vector to_slv to_stdulogicvector to_std_ulogic_vector to_sulv',
  'arg size?',
  retyped(STD_LOGIC_VECTOR),
);

export const libraryFunction = (key: string): LibraryFunction | undefined => FUNCTIONS.get(key);

export const isLibraryName = (key: string): boolean =>
  FUNCTIONS.has(key) || /^(reset|(rising|falling)_edge|".+")$/.test(key);
