// Each function that is not static is a top, run in gcc and in Kumiko's interpreter.
// Nothing here depends on the size of a long or a pointer, so any gcc will do.
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define SHARED static __attribute__((noinline))
#define DIGEST(items, sum) \
  for (unsigned at = 0; at < sizeof items / sizeof *items; at++) sum = sum * 31 + (uint32_t)items[at]

uint32_t either_array(uint32_t a, uint32_t b) {
  static int few[3], many[16], one;
  static const int fixed[5] = {9, 8, 7, 6, 5};
  int *targets[] = {few + b % 3, many + b % 16, &one, NULL};
  int *p = targets[a % 4];
  const int *q = a & 4 ? fixed + b % 5 : many + 15 - b % 16;
  if (p) *p += *q + (int)b;
  uint32_t sum = (uint32_t)one + (p == q) + 2 * (p == &few[1]);
  DIGEST(few, sum);
  DIGEST(many, sum);
  return sum;
}

struct node {
  struct node *next;
  short key;
};

uint32_t linked_list(uint32_t a, uint32_t b) {
  static struct node last = {NULL, 77}, pool[7] = {{&pool[1], 1}, {&last, 2}}, *head = pool;
  static unsigned used = 2;
  struct node **link = &head;
  while (*link && (*link)->key < (short)a) link = &(*link)->next;
  if (used < 7) {
    pool[used] = (struct node){*link, (short)a};
    *link = &pool[used++];
  } else if (*link) (*link)->key ^= b & 3;
  uint32_t sum = 0;
  for (const struct node *each = head; each; each = each->next) sum = sum * 5 + (uint32_t)each->key;
  return sum;
}

uint32_t through_integers(uint32_t a, uint32_t b) {
  static _Alignas(16) int left[8], right[8];
  static uintptr_t kept[2];
  kept[a & 1] = (uintptr_t)(a & 2 ? left : right) + sizeof(int) * (b & 7) + 1;
  uintptr_t tagged = kept[b >> 3 & 1];
  if (tagged & 1) *(int *)(tagged & ~(uintptr_t)3) += (int)a;
  uint32_t sum = (uint32_t)(tagged & 15);
  DIGEST(left, sum);
  DIGEST(right, sum);
  return sum;
}

struct view {
  const unsigned char *from;
  int *to;
};

SHARED void widen(struct view *view, unsigned count) {
  const unsigned char *end = view->from + count;
  while (end-- > view->from) *view->to++ += *end;
}

uint32_t pointers_in_structs(uint32_t a, uint32_t b) {
  static int sums[12], others[6];
  struct view views[2] = {{(const unsigned char *)"fields apart", sums}, {(const unsigned char *)"copied", others}};
  struct view chosen = views[a & 1];
  widen(&chosen, b % 7);
  widen(&views[0], a % 13);
  uint32_t sum = (uint32_t)(views[0].to - sums);
  DIGEST(sums, sum);
  DIGEST(others, sum);
  return sum;
}

uint32_t runs_down(uint32_t a, uint32_t b) {
  static long long grid[5][3];
  uint32_t sum = 0;
  for (long long(*row)[3] = grid + a % 5; row >= grid; row--) {
    (*row)[b % 3] += (long long)a * -(long long)b;
    sum = sum * 3 + (uint32_t)((*row)[a % 3] >> 20);
  }
  return sum;
}

uint32_t packed_records(uint32_t a, uint32_t b) {
  static struct __attribute__((packed)) {
    char mark;
    int count;
    unsigned low : 5, high : 19;
    long long total;
  } records[4];
  records[a & 3].count += (int)b;
  records[b & 3].high ^= a;
  records[a >> 2 & 3].total -= (long long)records[b & 3].count * 3;
  records[b >> 2 & 3].low++;
  uint32_t sum = 0;
  for (unsigned i = 0; i < sizeof records; i++) sum = sum * 33 + ((unsigned char *)records)[i];
  return sum;
}

uint32_t careless_casts(uint32_t a, uint32_t b) {
  static unsigned char bytes[40];
  *(uint32_t *)(bytes + a % 37) += b;
  return *(uint32_t *)(bytes + b % 37);
}

uint32_t ragged_copies(uint32_t a, uint32_t b) {
  static uint32_t words[40];
  static uint16_t halves[90];
  words[a % 40] += b;
  halves[b % 90] ^= (uint16_t)a;
  memcpy(words, halves + 2, a % 150);
  memset(words + 3, (int)b, b % 9);
  memcpy(halves + a % 7, (char *)words + b % 11, 70 + (a & 3));
  memcpy((char *)words + 2, halves, 7);
  memcpy(words + 1, halves + 8, 131);
  memcpy((char *)words + a % 100, halves + 3, 6);
  uint32_t sum = 0;
  DIGEST(words, sum);
  DIGEST(halves, sum);
  return sum;
}

uint32_t overlapping_moves(uint32_t a, uint32_t b) {
  static uint32_t words[50], others[30];
  words[a % 50] += b + 0x01020304;
  memmove(words + a % 10, words + b % 10, (a >> 4) % 160);
  memmove(words + 1, words, 150);
  memmove(words, words + 2, 4 * (b % 40));
  memmove(words + b % 3, words + 1, 20);
  memmove((a & 8 ? words : others) + 1, b & 8 ? words : others, 99);
  uint32_t sum = 0;
  DIGEST(words, sum);
  DIGEST(others, sum);
  return sum;
}

uint32_t wide_integers(uint32_t a, uint32_t b) {
  static unsigned __int128 kept[3] = {(unsigned __int128)5 << 100};
  kept[a % 3] = kept[b % 3] * (a | 1) + ((unsigned __int128)b << 70);
  __int128 quotient = (__int128)kept[0] / ((int32_t)b | 2);
  return (uint32_t)(quotient >> (a & 127)) + (uint32_t)((uint64_t *)kept)[b % 6];
}
