// Each function that is not static is a top, run in gcc and in Kumiko's interpreter.
#include <stdint.h>

#define SHARED static __attribute__((noinline))

SHARED uint32_t stir(uint32_t x, uint32_t y) {
  for (uint32_t i = 0; i < (y & 3); i++) x = x * 2654435761u + i;
  return x ^ y;
}

SHARED uint32_t stir_twice(uint32_t x) { return stir(x, x >> 7) + stir(x + 1, x >> 9) * x; }

uint32_t shared_calls(uint32_t a, uint32_t b) {
  uint32_t sum = a * b, last = 1;
  for (uint32_t i = 0; i < (a & 7); i++) {
    uint32_t before = sum;
    if (b >> i & 1) sum += stir(sum, i) - last;
    else if (sum & 2) sum ^= stir_twice(b);
    last = before;
  }
  return sum + stir_twice(last) + a;
}

struct big {
  int items[6];
  char mark;
};

SHARED struct big bumped(struct big copy, uint32_t at) {
  copy.items[at % 6] += copy.mark++;
  return copy;
}

uint32_t by_value(uint32_t a, uint32_t b) {
  struct big first = {{1, (int)a, 3, (int)b}, 9};
  struct big second = bumped(first, a), third = bumped(bumped(second, b), a + b);
  return (uint32_t)(first.items[a % 6] + 3 * second.items[b % 6] + 5 * third.items[a % 6] + third.mark);
}

static uint32_t plus(uint32_t x, uint32_t y) { return x + y; }
static uint32_t times(uint32_t x, uint32_t y) { return x * y; }
static void count(uint32_t *counter) { ++*counter; }

uint32_t function_pointers(uint32_t a, uint32_t b) {
  static struct {
    uint32_t (*combine)(uint32_t, uint32_t);
    void (*notify)(uint32_t *);
  } table[3] = {{plus, count}, {times, 0}, {stir, count}};
  static uint32_t counter;
  if (table[b % 3].notify) table[b % 3].notify(&counter);
  uint32_t result = table[a % 3].combine(a, b);
  if (b & 16) table[a % 3].combine = a & 16 ? stir : plus;
  return result + counter + (table[1].combine == times);
}

static uint32_t ways(uint32_t n, uint32_t salt) { return n < 2 ? n + salt : ways(n - 1, salt) * 3 ^ ways(n - 2, salt + n); }

uint32_t tree_recursion(uint32_t a, uint32_t b) { return ways(a % 9, b) - ways(b % 5, a); }

SHARED uint32_t odd_step(uint32_t n, uint32_t *outer);

SHARED uint32_t even_step(uint32_t n, uint32_t *outer) {
  uint32_t own[3] = {n, outer[n % 3], 7};
  if (n > 0) outer[0] += odd_step(n - 1, own);
  return own[0] * 5 + own[n % 3] + stir(n, own[1]);
}

SHARED uint32_t odd_step(uint32_t n, uint32_t *outer) {
  uint32_t sum = 0;
  for (uint32_t i = 0; i < 2 && i < n; i++) sum = sum * 7 + even_step(n / 2, outer) + i;
  return sum + outer[1]++;
}

uint32_t mutual_recursion(uint32_t a, uint32_t b) {
  uint32_t start[3] = {a, b, 1};
  return even_step(a % 20, start) + odd_step(b % 6, start) + start[0];
}

uint32_t recursive_top(uint32_t a, uint32_t b) { return a < 16 ? b : recursive_top(a / 16, b + 1) * a - b; }

uint32_t tangled(uint32_t a, uint32_t b) {
  uint32_t steps = a % 23;
  if (b & 1) goto second;
first:
  a = a * 3 + stir(b, steps);
  if (steps-- == 0) return a;
  if (a & 4) goto first;
second:
  b = (b ^ a) + steps;
  if (steps-- == 0) return b;
  if (b & 8) goto second;
  goto first;
}

uint32_t switches(uint32_t a, uint32_t b) {
  uint32_t sum = 0, left = a % 13 + 1;
  switch (left % 3) {
    do {
      case 0: sum += b, left--;
      case 2: sum *= 3, left--;
      case 1: sum ^= left, left--;
    } while (left);
  }
  switch ((int8_t)b) {
    case -1: case 0: case 17: return sum;
    case 1 ... 9: return 4;
    case -128: sum++;
    default: return sum * a;
  }
}
