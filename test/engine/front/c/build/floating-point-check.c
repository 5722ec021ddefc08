// Compares the floating-point routines with the machine's own arithmetic on as many seeded cases as the argument says.
// It prints the first few differences, and then the count of comparisons.
#include "routines.c"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static u64 state = 1, compared, wrong;

static u64 next(void) {
  state ^= state << 13;
  state ^= state >> 7;
  return state ^= state << 17;
}

// Runs of ones and zeros, which find the ties and the long carries.
static u64 pattern(void) {
  u64 run = ~0ull >> next() % 64 << next() % 64;
  switch (next() % 8) {
    case 0: return next() % 3 - 1;
    case 1: return run;
    case 2: return ~run;
    case 3: return run ^ 1ull << next() % 64;
    case 4: return next() & run;
    case 5: return next() | run;
    default: return next();
  }
}

// Exponents at the ends of the range, near 1, near `other`, and such that a product or quotient is near an end.
static u64 number(int width, int precision, u64 other) {
  u64 top = (1 << (width - precision)) - 1, near = other >> (precision - 1) & top, little = next() % 5 - 2;
  u64 spread = next() % (2 * precision + 8) - precision - 4;
  u64 exponents[] = {0, top, little, top / 2 + next() % 68 - 3, near + little, near + spread, top / 2 - near + spread,
                     top / 2 + near + spread, top / 2 - 127 + spread / 2, top / 2 + 127 + little, next(), next()};
  u64 fraction = (next() % 8 ? pattern() : other + little) & ((1ull << (precision - 1)) - 1);
  return (next() & 1) << (width - 1) | (exponents[next() % 12] & top) << (precision - 1) | fraction;
}

static void expect(int same, const char *what, u64 a, u64 b) {
  compared++;
  if (!same && wrong++ < 20) printf("%s of %llx, %llx\n", what, (unsigned long long)a, (unsigned long long)b);
}

#define BITS(T, U) \
  static T T##_of(U bits) { T x; memcpy(&x, &bits, sizeof x); return x; } \
  static int same_##T(U bits, T x) { return isnan(x) ? isnan(T##_of(bits)) : !memcmp(&bits, &x, sizeof x); }
BITS(float, u32)
BITS(double, u64)

#define SAME(T, name, truth, ...) expect(same_##T(__##T##_##name(__VA_ARGS__), truth), #T " " #name, a, b)
#define TO(T, bits, type, low, high) \
  if (x > low && x < high) expect(__##T##_to_integer##bits(a) == (u##bits)(type)x, #T " to " #type, a, 0)

#define CHECK(T, U, f, width, precision) static void check_##T(void) { \
  U a = number(width, precision, next()), b = number(width, precision, a); \
  T x = T##_of(a), y = T##_of(b); \
  SAME(T, add, x + y, a, b); SAME(T, subtract, x - y, a, b); \
  SAME(T, multiply, x * y, a, b); SAME(T, divide, x / y, a, b); SAME(T, multiply_add, x * y + x, a, b, a); \
  SAME(T, sqrt, sqrt##f(x), a); SAME(T, negate, -x, a); SAME(T, fabs, fabs##f(x), a); \
  SAME(T, copysign, copysign##f(x, y), a, b); \
  SAME(T, floor, floor##f(x), a); SAME(T, ceil, ceil##f(x), a); SAME(T, trunc, trunc##f(x), a); \
  SAME(T, round, round##f(x), a); SAME(T, rint, rint##f(x), a); \
  SAME(T, fmin, isnan(x) || y < x || (x == y && signbit(y)) ? y : x, a, b); \
  SAME(T, fmax, isnan(x) || y > x || (x == y && signbit(x)) ? y : x, a, b); \
  int mask = next() % 1024, kind = isinf(x) ? 3 : isnormal(x) ? 2 : x != 0; \
  int class = isnan(x) ? a >> (precision - 2) & 1 : signbit(x) ? 5 - kind : 6 + kind; \
  expect(__##T##_is_class(a, mask) == (mask >> class & 1), #T " class", a, mask); \
  expect(__##T##_compare(a, b, mask % 16) == !!(mask & (x == y ? 1 : x > y ? 2 : x < y ? 4 : 8)), #T " compare", a, b); \
  TO(T, 32, int, -0x1p31L - 1, 0x1p31L); TO(T, 32, u32, -1, 0x1p32L); \
  TO(T, 64, long long, -0x1p63L - 1, 0x1p63L); TO(T, 64, u64, -1, 0x1p64L); \
  u64 n = pattern() >> next() % 2 * (next() % 64); \
  a = n, b = n >> 16 >> 16; \
  SAME(T, from_signed32, (int)n, n); SAME(T, from_unsigned32, (u32)n, n); \
  SAME(T, from_signed64, (long long)n, n); SAME(T, from_unsigned64, n, n); \
}
CHECK(float, u32, f, 32, 24)
CHECK(double, u64, , 64, 53)

int main(int count, char **arguments) {
  for (long left = atol(arguments[count - 1]); left > 0; left--) {
    check_float();
    check_double();
    u64 a = number(64, 53, next()), b = number(32, 24, next());
    SAME(float, from_double, double_of(a), a);
    SAME(double, from_float, float_of(b), b);
  }
  printf("%llu compared\n", (unsigned long long)compared);
}
