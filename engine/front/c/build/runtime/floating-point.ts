// IEEE 754 binary32 and binary64 as C on integers: rounding to nearest even, with subnormals, infinities and signed
// zeros. A result that is NaN is the positive quiet NaN without a payload, and there are no exception flags.
// Each routine computes the ordinary result and then chooses between it and the special ones, so that it becomes
// straight-line hardware. Only division and the square root have a loop.
import type { SourceFile } from '../../../../base/diagnostics.ts';

const COMMON = `
typedef __UINT32_TYPE__ u32;
typedef __UINT64_TYPE__ u64;
#define ROUTINE __attribute__((nodebug))
#define SMALL_ROUTINE __attribute__((nodebug, always_inline))
#define HELPER static inline __attribute__((nodebug, always_inline))

#define ALL_ONES(bits) (((U)1 << (bits)) - 1)
#define SIGN ((U)1 << (WIDTH - 1))
#define HIDDEN ((U)1 << (PRECISION - 1))
#define TOP_EXPONENT ((1 << (WIDTH - PRECISION)) - 1)
#define BIAS (TOP_EXPONENT / 2)
#define INFINITE ((U)TOP_EXPONENT * HIDDEN)
#define NOT_A_NUMBER (INFINITE | HIDDEN / 2)
#define MAGNITUDE(a) ((a) & ~SIGN)
#define EXPONENT(a) ((int)(MAGNITUDE(a) >> (PRECISION - 1)))
#define IS_ZERO(a) (MAGNITUDE(a) == 0)
#define IS_SPECIAL(a) (EXPONENT(a) == TOP_EXPONENT)
#define IS_NAN(a) (IS_SPECIAL(a) & ((a) % HIDDEN != 0))

/* A finite number is SIGNIFICAND * 2 ^ (SCALE - BIAS - (PRECISION - 1)). */
#define SIGNIFICAND(a) ((a) % HIDDEN | (EXPONENT(a) ? HIDDEN : 0))
#define SCALE(a) (EXPONENT(a) | !EXPONENT(a))

/* The same, with a subnormal's first one moved up to the hidden bit. */
#define GAP(a) (LEADING_ZEROS(SIGNIFICAND(a) | 1) - (WIDTH - PRECISION))
#define NORMAL_SIGNIFICAND(a) (SIGNIFICAND(a) << GAP(a) & ALL_ONES(PRECISION))
#define NORMAL_SCALE(a) (SCALE(a) - GAP(a))

/* A shift to the right whose last bit tells whether anything was lost. */
#define STICKY(value, count) ((value) >> (count) | ((value) >> (count) << (count) != (value)))
`;

// An "extended" significand has three more bits below its last, of which the lowest is sticky.
const ROUNDING = `
HELPER U NAME(align)(U extended, int count) {
  if (count > PRECISION + 3) count = PRECISION + 3;
  return extended >> count | ((extended & ALL_ONES(count)) != 0);
}

/* The scale is 1 or more, and only at 1 may the hidden bit be missing. A carry out of the fraction is the exponent's. */
HELPER U NAME(pack)(int scale, U extended) {
  U up = extended >> 2 & (extended >> 3 | extended >> 1 | extended) & 1;
  return scale >= TOP_EXPONENT ? INFINITE : (U)(scale - 1) * HIDDEN + (extended >> 3) + up;
}

HELPER U NAME(pack_any)(int scale, U extended) {
  int lacking = scale < 1 ? 1 - scale : 0;
  return NAME(pack)(scale < 1 ? 1 : scale, NAME(align)(extended, lacking));
}
`;

const ARITHMETIC = `
ROUTINE U NAME(add)(U a, U b) {
  _Bool swapped = MAGNITUDE(a) < MAGNITUDE(b), opposed = (a ^ b) >= SIGN;
  U large = swapped ? b : a, small = swapped ? a : b;
  U aligned = NAME(align)(SIGNIFICAND(small) << 3, SCALE(large) - SCALE(small));
  U sum = ((SIGNIFICAND(large) << 3) + (opposed ? -aligned : aligned)) & ALL_ONES(PRECISION + 4);
  int gap = LEADING_ZEROS(sum | 1) - (WIDTH - PRECISION - 4);
  if (gap > SCALE(large)) gap = SCALE(large);
  U raised = sum << gap & ALL_ONES(PRECISION + 4);
  U result = (large & SIGN) | NAME(pack)(SCALE(large) + 1 - gap, raised >> 1 | (raised & 1));
  if (sum == 0) result = a & b & SIGN;
  if (IS_SPECIAL(large)) result = large;
  return IS_NAN(large) | (IS_SPECIAL(small) & opposed) ? NOT_A_NUMBER : result;
}

SMALL_ROUTINE U NAME(subtract)(U a, U b) { return NAME(add)(a, b ^ SIGN); }

ROUTINE U NAME(multiply)(U a, U b) {
  PRODUCT product = (PRODUCT)NORMAL_SIGNIFICAND(a) * NORMAL_SIGNIFICAND(b);
  U high = (U)(product >> (PRECISION - 4)) | (((U)product & ALL_ONES(PRECISION - 4)) != 0);
  _Bool carry = high >> (PRECISION + 3);
  U result = NAME(pack_any)(NORMAL_SCALE(a) + NORMAL_SCALE(b) - BIAS + carry, carry ? high >> 1 | (high & 1) : high);
  _Bool zero = IS_ZERO(a) | IS_ZERO(b), special = IS_SPECIAL(a) | IS_SPECIAL(b);
  if (zero) result = 0;
  if (special) result = INFINITE;
  return IS_NAN(a) | IS_NAN(b) | (zero & special) ? NOT_A_NUMBER : ((a ^ b) & SIGN) | result;
}

/* What LLVM may fuse is still rounded twice. */
SMALL_ROUTINE U NAME(multiply_add)(U a, U b, U c) { return NAME(add)(NAME(multiply)(a, b), c); }

/* The quotient's first bit is made 1. Each turn of the loop finds two more, until one lies below the last. */
ROUTINE U NAME(divide)(U a, U b) {
  enum { TURNS = (PRECISION + 1) / 2 };
  U dividend = NORMAL_SIGNIFICAND(a), divisor = NORMAL_SIGNIFICAND(b), quotient = 1;
  _Bool less = dividend < divisor;
  U rest = (less ? dividend << 1 : dividend) - divisor;
#pragma GCC unroll 1
  for (int turn = 0; turn != TURNS; turn++) {
#pragma GCC unroll 2
    for (int bit = 0; bit != 2; bit++) {
      rest = rest << 1 & ALL_ONES(PRECISION + 1);
      _Bool fits = rest >= divisor;
      rest = fits ? rest - divisor : rest;
      quotient = quotient << 1 | fits;
    }
  }
  U extended = (quotient << (PRECISION + 2 - 2 * TURNS) | (rest != 0)) & ALL_ONES(PRECISION + 3);
  U result = NAME(pack_any)(NORMAL_SCALE(a) - NORMAL_SCALE(b) + BIAS - less, extended);
  _Bool zero = IS_ZERO(a) | IS_SPECIAL(b), infinite = IS_SPECIAL(a) | IS_ZERO(b);
  if (zero) result = 0;
  if (infinite) result = INFINITE;
  return IS_NAN(a) | IS_NAN(b) | (zero & infinite) ? NOT_A_NUMBER : ((a ^ b) & SIGN) | result;
}

/* The exponent is made even. Each turn brings down two bits of the operand and finds one of the root. */
ROUTINE U NAME(sqrt)(U a) {
  int twice = NORMAL_SCALE(a) + BIAS;
  U operand = NORMAL_SIGNIFICAND(a) << (twice & 1), root = 0, rest = 0;
#pragma GCC unroll 1
  for (int turn = 0; turn != PRECISION + 1; turn++) {
    rest = (rest << 2 | (operand >> (PRECISION - 1) & 3)) & ALL_ONES(PRECISION + 4);
    operand <<= 2;
    U trial = root << 2 | 1;
    _Bool fits = rest >= trial;
    rest = fits ? rest - trial : rest;
    root = (root << 1 | fits) & ALL_ONES(PRECISION + 1);
  }
  U result = NAME(pack)(twice >> 1, root << 2 | (rest != 0));
  if (IS_ZERO(a) | IS_SPECIAL(a)) result = a;
  return IS_NAN(a) | (a > SIGN) ? NOT_A_NUMBER : result;
}
`;

const SIGNS_AND_ORDER = `
SMALL_ROUTINE U NAME(negate)(U a) { return a ^ SIGN; }
SMALL_ROUTINE U NAME(fabs)(U a) { return MAGNITUDE(a); }
SMALL_ROUTINE U NAME(copysign)(U a, U b) { return MAGNITUDE(a) | (b & SIGN); }

/* The order of numbers in which -0 is below +0. */
HELPER _Bool NAME(below)(U a, U b) { return (a >= SIGN ? ~a : a | SIGN) < (b >= SIGN ? ~b : b | SIGN); }

/* The outcomes that count as true are a sum of 1 for equal, 2 for greater, 4 for less and 8 for unordered. */
SMALL_ROUTINE _Bool NAME(compare)(U a, U b, int outcomes) {
  _Bool unordered = IS_NAN(a) | IS_NAN(b), equal = (a == b) | IS_ZERO(a | b);
  _Bool unequal = NAME(below)(a, b) ? outcomes & 4 : outcomes & 2;
  _Bool ordered = equal ? outcomes & 1 : unequal;
  return unordered ? outcomes & 8 : ordered;
}

/* From bit 0 up, the classes are the signalling and the quiet NaNs, and then the others from -infinity to +infinity. */
SMALL_ROUTINE _Bool NAME(is_class)(U a, int classes) {
#define AMONG(negative, positive) (a >= SIGN ? classes >> (negative) & 1 : classes >> (positive) & 1)
  _Bool nan = a & HIDDEN / 2 ? classes & 2 : classes & 1;
  if (IS_SPECIAL(a)) return a % HIDDEN ? nan : AMONG(2, 9);
  return EXPONENT(a) ? AMONG(3, 8) : a % HIDDEN ? AMONG(4, 7) : AMONG(5, 6);
}

ROUTINE U NAME(fmin)(U a, U b) { return IS_NAN(b) | (!IS_NAN(a) & NAME(below)(a, b)) ? a : b; }
ROUTINE U NAME(fmax)(U a, U b) { return IS_NAN(b) | (!IS_NAN(a) & NAME(below)(b, a)) ? a : b; }
`;

const WHOLE_NUMBERS = `
/* Below 1 the step is from 0 to the bits of 1.0; from there on it is a carry into the lowest bit of the whole part. */
#define TO_WHOLE(name, away) ROUTINE U NAME(name)(U a) { \\
  int power = EXPONENT(a) - BIAS; \\
  U mask = power < 0 ? ~SIGN : (HIDDEN - 1) >> (power & (WIDTH - 1)), rest = a & mask; \\
  U step = power < 0 ? BIAS * HIDDEN : mask + 1, half = power < 0 ? (BIAS - 1) * HIDDEN : step / 2; \\
  U result = (a & ~mask) + ((away) ? step : 0); \\
  return power >= PRECISION - 1 ? a : result; \\
}
TO_WHOLE(trunc, 0)
TO_WHOLE(floor, (rest != 0) & (a >= SIGN))
TO_WHOLE(ceil, (rest != 0) & (a < SIGN))
TO_WHOLE(round, rest >= half)
TO_WHOLE(rint, (rest > half) | ((rest == half) & (power >= 0) & ((a & step) != 0)))
`;

const integerConversions = (bits: number, leadingZeros: string): string => `
ROUTINE U NAME(from_unsigned${bits})(u${bits} value) {
  int gap = ${leadingZeros}(value | 1);
  u64 raised = (u64)(value << gap) << (64 - ${bits});
  U result = NAME(pack)(BIAS + ${bits} - 1 - gap, STICKY(raised, 64 - PRECISION - 3));
  return value ? result : 0;
}

SMALL_ROUTINE U NAME(from_signed${bits})(u${bits} value) {
  _Bool negative = value >> (${bits} - 1);
  return (negative ? SIGN : 0) | NAME(from_unsigned${bits})(negative ? -value : value);
}

/* Signed or not: C leaves a number undefined that the type cannot hold. */
ROUTINE u${bits} NAME(to_integer${bits})(U a) {
  int power = EXPONENT(a) - BIAS;
  u${bits} raised = (u64)(a | HIDDEN) << (64 - PRECISION) >> (64 - ${bits});
  u${bits} whole = power < 0 ? 0 : raised >> (~power & (${bits} - 1));
  return a >= SIGN ? -whole : whole;
}
`;

// LLVM makes this of a conversion whose result the program clamps.
const SATURATION = `
SMALL_ROUTINE u64 NAME(to_clamped)(U a, int bits) {
  u64 limit = ((u64)1 << (bits - 1)) - (a < SIGN);
  u64 whole = bits <= 32 ? NAME(to_integer32)(a) : NAME(to_integer64)(a);
  return IS_NAN(a) ? 0 : EXPONENT(a) - BIAS >= bits - 1 ? limit : whole;
}
`;

const BETWEEN_FORMATS = `
ROUTINE u32 __float_from_double(u64 a) {
  int exponent = a >> 52 & 2047;
  u64 fraction = a << 12 >> 12, significand = fraction | 1ull << 52;
  u32 result = __float_pack_any(exponent - 1023 + BIAS, STICKY(significand, 52 - PRECISION - 2));
  return (exponent == 2047) & (fraction != 0) ? NOT_A_NUMBER : (a >> 32 & SIGN) | result;
}

ROUTINE u64 __double_from_float(u32 a) {
  u64 result = (u64)(NORMAL_SCALE(a) - BIAS + 1023) << 52 | (u64)(NORMAL_SIGNIFICAND(a) % HIDDEN) << (53 - PRECISION);
  if (IS_ZERO(a)) result = 0;
  if (IS_SPECIAL(a)) result = 2047ull << 52;
  return IS_NAN(a) ? 4095ull << 51 : (u64)(a & SIGN) << 32 | result;
}
`;

/** The routines of one format, with the macros that describe it defined only meanwhile. */
function format(macros: Record<string, string | number>, more: string): string {
  return [
    ...Object.entries(macros).map(([name, value]) => `#define ${name} ${value}`),
    ...[ROUNDING, ARITHMETIC, SIGNS_AND_ORDER, WHOLE_NUMBERS],
    integerConversions(32, '__builtin_clz'),
    integerConversions(64, '__builtin_clzll'),
    SATURATION,
    more,
    ...Object.keys(macros).map((name) => `#undef ${name.replace(/\(.*/, '')}`),
  ].join('\n');
}

export const FLOATING_POINT_ROUTINES: SourceFile = {
  path: '<floating point>',
  text: [
    COMMON,
    format(
      { 'NAME(n)': '__float_##n', U: 'u32', PRODUCT: 'u64', WIDTH: 32, PRECISION: 24, LEADING_ZEROS: '__builtin_clz' },
      BETWEEN_FORMATS,
    ),
    format(
      {
        'NAME(n)': '__double_##n',
        U: 'u64',
        PRODUCT: 'unsigned __int128',
        WIDTH: 64,
        PRECISION: 53,
        LEADING_ZEROS: '__builtin_clzll',
      },
      '',
    ),
  ].join('\n'),
};
