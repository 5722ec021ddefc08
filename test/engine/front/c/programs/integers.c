// Each function that is not static is a top, run in gcc and in Kumiko's interpreter.
// Nothing here depends on the size of a long or a pointer, so any gcc will do.
#include <assert.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

uint32_t promotions(uint32_t a, uint32_t b) {
  char c = a;
  unsigned char u = b;
  short s = a >> 9;
  uint16_t w = b >> 5;
  c += 100;
  u -= 7;
  s <<= 3;
  w = ~w;
  return (c < u) + c * u + (s >> 2) + (uint16_t)(c * w) + (int8_t)(uint16_t)c + (uint64_t)(uint16_t)c / 3 + -u;
}

uint32_t divisions(uint32_t a, uint32_t b) {
  int x = (int)a >> 1, y = (int)b | 1;
  return x / y + x % y * 3 + x / 8 + x % -7 + a / (b | 2) + a % 10 + x / -1;
}

uint32_t wide(uint32_t a, uint32_t b) {
  int64_t product = (int64_t)(int)a * (int)b;
  uint64_t joined = (uint64_t)a << 32 | b;
  return (product >> (b & 63)) ^ (joined / (b + 1ull) >> 7) ^ (product < (int64_t)joined) ^ CHAR_MIN;
}

uint32_t wrapping(uint32_t a, uint32_t b) {
  int x = a;
  int y = b;
  return x + y + (x + INT_MAX > x) + x * y - (0 - y) + (x + -1) + (y ^ -1) + (x + -y);
}

uint32_t truth(uint32_t a, uint32_t b) {
  bool p = a & 4, q = !b, r = a > b;
  bool flags[3] = {p, q, r};
  p ^= r;
  q++;
  return (p == r) + 2 * (p != 1) + 4 * !(a < b) + 8 * !!a + 16 * flags[b % 3] + 32 * (q == 0) + 64 * (r == 2) + (p & r) + ~p;
}

static unsigned trail;
static int mark(int id, int result) { trail = trail * 5 + id; return result; }

uint32_t short_circuits(uint32_t a, uint32_t b) {
  int n = 0, both = mark(1, a & 1) && mark(2, b & 1);
  if (mark(1, a & 2) || (mark(2, b & 2) && !mark(3, a & 4))) both += 2;
  while (n < 5 && (mark(1, a >> n & 1) || mark(2, b >> n & 1))) n++;
  while (!(n > 7 || (a >> n & 1))) n++;
  do n++; while ((a & 8 ? n < 9 : n < 11) && (n & 3 || (b & 16 && a & 16)));
  return trail + both * 100 + n + (a & 1 ? b & 1 ? 3 : a : (b ?: 9));
}

enum colour { RED = -1, GREEN, BLUE = 7 };

uint32_t switches(uint32_t a, uint32_t b) {
  enum colour colour = a & 1 ? RED : BLUE;
  for (int i = 0; i < 6; i++) {
    switch ((int8_t)(a >> i) % 8) {
      case -3: b += 5;
      case 0: b *= 3; break;
      case 1 ... 3: continue;
      default: b ^= i;
      case 7: switch (colour) { case RED: b++; break; default: b--; }
    }
    b += 11;
  }
  return b;
}

uint32_t jumps(uint32_t a, uint32_t b) {
  int n = (a & 15) + 1;
  if (b & 1) goto middle;
again:
  b = b * 3 + 1;
middle:
  b ^= n;
  if (--n > 0) goto again;
  n = 2;
  switch (a & 3) {
    case 0: do { b += 1;
    case 1: b *= 5;
    case 2: b -= 7; } while (--n);
  }
  return b;
}

static int clamp(int value, int low, int high) {
  if (value < low) return low;
  if (value > high) return high;
  return value;
}
static int count_down(int n) { int sum = 0; while (n) sum += n--; return sum; }
static int next_id(void) { static int id = 40; return id++; }
static int sometimes(int n) { if (n) return 1; }
static int twice(int n) { return 2 * n; }
static int apply(int (*step)(int), int n) { return step(step(n)); }
static int old_style(c, s) char c; short s; { return c + s; }
static int chosen(bool first, char x, char y) { return first ? x : y; }

uint32_t calls(uint32_t a, uint32_t b) {
  sometimes(a & 1);
  int sum = clamp(a, -5, 900) + clamp(clamp(b, 0, 9), 2, a & 15) + count_down(4) + count_down(b & 7) + next_id();
  return sum + 3 * next_id() + apply(twice, a) + old_style(a, b) + chosen(true, -3, a) + chosen(a & 2, a, b);
}

uint32_t builtins(uint32_t a, uint32_t b) {
  int sum;
  unsigned product;
  assert(a == a && (b | 1));
  uint32_t flags = __builtin_add_overflow((int)a, (int)b, &sum) + 2 * __builtin_mul_overflow(a, b, &product);
  flags += 4 * __builtin_sub_overflow(a, (int)b, &sum);
  if (__builtin_expect(a > b, 0)) flags += 8;
  return flags + sum + product + abs((int)a >> 1) + llabs((int)b) + __builtin_popcount(a) * 3 + __builtin_clz(a | 1) * 5 +
         __builtin_ctzll(b | 1ull << 40) * 7 + __builtin_bswap32(a) + __builtin_parity(b) + __builtin_ffs(a);
}
