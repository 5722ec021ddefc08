// Each function that is not static is a top, run in gcc and in Kumiko's interpreter.
// Nothing here depends on the size of a long or a pointer, so any gcc will do.
#include <stddef.h>
#include <stdint.h>
#include <string.h>

static uint32_t digest(const void *data, size_t size) {
  const unsigned char *byte = data;
  uint32_t sum = 0;
  while (size--) sum = sum * 33 + *byte++;
  return sum;
}

static uint32_t total(const int *items, int count) {
  uint32_t sum = 0;
  for (const int *p = items; p != items + count; p++) sum = sum * 7 + *p;
  return sum;
}

uint32_t initializers(uint32_t a, uint32_t b) {
  static int sparse[100] = {1, -2, [50] = 3};
  const short table[5] = {-1, 2, -3, 4, -5};
  int few[40] = {5, 6}, mixed[6] = {a, 2, b}, written[3] = {7, 8, 9}, none[30] = {0};
  char text[] = "hi\n\\\"\xff";
  written[a % 3] += b;
  sparse[b % 100] += a;
  none[a % 30] = 1;
  return total(sparse, 100) + table[a % 5] + total(few, 40) + total(mixed, 6) + total(written, 3) + text[b % 7] +
         "abcdef"[a % 6] + total(none, 30) + total((int[]){1, a, 3}, 3);
}

static int trace(int rows[][4], int count) { int sum = 0; while (count--) sum += rows[count][count]; return sum; }

uint32_t matrices(uint32_t a, uint32_t b) {
  static int8_t cube[2][3][5] = {{{1, 2}, {3}}, {{-4}}};
  int grid[3][4];
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 4; j++) grid[i][j] = a * i + b * j + cube[j & 1][i][j];
  cube[a & 1][b % 3][a % 5] = b;
  int(*row)[4] = grid;
  row += a % 3;
  return trace(grid, 3) + total(grid[1], 4) + total(&grid[0][0], 12) + (*row)[b & 3] + (row - grid) + cube[1][2][4];
}

static void swap(int *x, int *y) { int kept = *x; *x = *y; *y = kept; }
static void divide(unsigned n, unsigned *quotient, unsigned *rest) { *quotient = n / 10; if (rest) *rest = n % 10; }
static int take(const int **cursor) { return *(*cursor)++; }
static int *find(int *p, int *end, int bits) { for (; p < end; p++) if ((*p & 3) == bits) return p; return NULL; }

uint32_t walks(uint32_t a, uint32_t b) {
  int items[6] = {a, b, a ^ b, a + b, a >> 3, b >> 5}, x = a, y = b;
  unsigned quotient, rest;
  for (int *low = items, *high = items + 5; low < high; low++, high--) swap(low, high);
  swap(&x, &y);
  divide(a, &quotient, &rest);
  divide(quotient, &quotient, NULL);
  const int *cursor = items;
  x += take(&cursor);
  x ^= take(&cursor);
  for (int *p = items + 5; p >= items; p--) y = y * 3 + *p;
  int *found = find(items, items + 6, b & 3), *either = a & 1 ? items + 1 : &items[4], *end = items + 6;
  return x + y + quotient + rest + (found ? found - items : 99) + (cursor - items) + either[-1] + *(end - 1 - b % 6) +
         (found == either) + (found == &x);
}

static int ring[8] = {1, 2, 3}, *head = &ring[2], *last;

uint32_t lasting_pointers(uint32_t a, uint32_t b) {
  int before = last ? *last : -1;
  *head += a;
  last = head;
  if (++head == ring + 8) head = ring;
  return before + ring[b & 7];
}

typedef struct { int x; short y; } Point;
typedef struct { int values[3]; Point corner; char tag; Point path[2]; } Figure;
typedef struct { int only; } Single;
static Point moved(Point p, int by) { p.x += by; p.y -= by; return p; }
static Single doubled(Single s) { s.only *= 2; return s; }
static void grow(Figure *f, int i) { f->values[i] += f->corner.x; f->path[i & 1] = moved(f->corner, i); f->tag++; }
static uint32_t weigh(const Figure *f) { return total(f->values, 3) + f->corner.y + f->tag + f->path[0].x * f->path[1].y; }

uint32_t structs(uint32_t a, uint32_t b) {
  static Figure kept = {{1, 2, 3}, {4, 5}, 6}, many[20];
  Figure own[2] = {{{a, b}, {b, a}}, {.tag = 3}}, half;
  Point p = {1, -2}, q = moved(p, a);
  half.tag = 1;
  Figure copy = half;
  grow(&kept, a % 3);
  grow(own + (b & 1), b % 3);
  many[a % 20] = own[a & 1];
  many[3].path[1].y++;
  kept.values[b % 3] ^= a;
  uint32_t sum = weigh(&kept) + weigh(own) + p.x + q.x + q.y + doubled((Single){b}).only + copy.tag;
  for (Figure *f = many; f < many + 20; f++) sum = sum * 3 + weigh(f);
  return sum + total(kept.values, 3) + (a & 4 ? p : q).y;
}

struct node { int value; struct node *next; };

uint32_t lists(uint32_t a, uint32_t b) {
  static struct node fixed[3] = {{1, &fixed[2]}, {2, NULL}, {3, &fixed[1]}};
  struct node pool[5], *first = NULL;
  for (int i = 0; i < 5; i++) {
    pool[i] = (struct node){a >> i, first};
    if (b >> i & 1) first = &pool[i];
  }
  uint32_t sum = 0;
  for (struct node *n = first; n; n = n->next) sum = sum * 5 + n->value;
  for (struct node *n = fixed; n; n = n->next) sum = sum * 5 + n->value++;
  return sum;
}

uint32_t bulk(uint32_t a, uint32_t b) {
  int items[24], other[24];
  uint8_t bytes[40];
  Point points[20];
  memset(items, a, sizeof items);
  memset(bytes, 0, sizeof bytes);
  memset(bytes + 3, b, a % 30);
  memset(points, 1, sizeof points);
  for (int i = 0; i < 24; i++) other[i] = i * b;
  memcpy(items + 2, other, b % 20 * sizeof(int));
  memmove(other + 1, other, 20 * sizeof(int));
  memmove(other + a % 4, other + b % 4, 5 * sizeof(int));
  memmove(bytes, bytes + 2, b % 30);
  return total(items, 24) + total(other, 24) + digest(bytes, 40) + points[a % 20].y;
}

uint32_t overlays(uint32_t a, uint32_t b) {
  union { uint32_t word; uint8_t byte[4]; int16_t half[2]; } view = {a};
  static struct { unsigned low : 3; int middle : 9; unsigned high : 20; uint8_t after; } bits = {1, -2, 3, 4};
  struct { unsigned x : 4, y : 4; } small;
  small.x = a;
  small.y = b;
  view.byte[b & 3] ^= b >> 8;
  bits.middle += a;
  bits.high ^= b;
  return view.word + view.half[a & 1] + bits.low + bits.middle * bits.high + bits.after++ + small.x * small.y;
}

static struct { char name[4]; int size; } header = {"abc", 5};
static struct { int early[2]; int late[2]; } pair = {{1, 2}, {3, 4}};
static int *end_of_early = pair.early + 2;

uint32_t casts(uint32_t a, uint32_t b) {
  uint32_t words[2] = {a, b};
  uint64_t joined;
  struct { int x, y; } both = {a, b};
  int *field = a & 1 ? &both.x : &both.y;
  *field += 3;
  memcpy(&joined, words, 8);
  ((uint8_t *)words)[b & 7] = 1;
  header.size += a;
  header.name[b & 3] = b;
  return digest(&header, sizeof header) + digest(&a, 4) + words[0] + words[1] + (joined >> 20) + both.x * both.y +
         end_of_early[-1 - (int)(a & 1)];
}

static int sign(int n) { return (n > 0) - (n < 0); }
static int low_byte(int n) { return *(signed char *)&n; }
typedef union { int whole; short halves[4]; } Wide;
static int overwritten(Wide w) { int before = w.whole; w.whole = 5; return before + w.whole; }
static struct { uint32_t key[2]; uint32_t counter; } state;

uint32_t strings(uint32_t a, uint32_t b) {
  char word[8], other[8] = "kumiko";
  int x[2] = {a, b}, y[2] = {a, b & ~256};
  strcpy(word, other + a % 3);
  other[b % 7] = b >> 8;
  return strlen(other) + 8 * sign(strcmp(word, other)) + 32 * sign(strncmp(word, other, b & 7)) +
         128 * sign(memcmp(x, y, sizeof x));
}

uint32_t disguises(uint32_t a, uint32_t b) {
  Wide w = {a};
  ((uint32_t *)&state)[a % 3] += b;
  return low_byte(0x1ff) + *(uint16_t *)&b + overwritten(w) + state.counter * 3 + state.key[1];
}
