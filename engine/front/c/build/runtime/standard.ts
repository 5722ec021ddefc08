// The part of C's standard library that hardware can have, as C. It is compiled only for a program that needs it.
// The routines are weak, so the program's own win, and have no debug information, so they take the place of the call.
import type { SourceFile } from '../../../../base/diagnostics.ts';
import { ROUTINE_PRELUDE, STRING_ROUTINES } from '../../string-routines.ts';

const STRINGS = `
ROUTINE void *memcpy(void *to, const void *from, size_t size) { return __builtin_memcpy(to, from, size); }
ROUTINE void *memmove(void *to, const void *from, size_t size) { return __builtin_memmove(to, from, size); }
ROUTINE void *memset(void *to, int value, size_t size) { return __builtin_memset(to, value, size); }
ROUTINE int bcmp(const void *left, const void *right, size_t size) { return memcmp(left, right, size); }

ROUTINE void *memchr(const void *data, int wanted, size_t size) {
  for (size_t i = 0; i != size; i++)
    if (((const byte *)data)[i] == (byte)wanted) return (byte *)data + i;
  return 0;
}

ROUTINE size_t strnlen(const char *text, size_t most) {
  size_t length = 0;
  while (length != most && text[length]) length++;
  return length;
}

ROUTINE char *strchr(const char *text, int wanted) {
  for (;; text++) {
    if (*text == (char)wanted) return (char *)text;
    if (!*text) return 0;
  }
}

ROUTINE char *strrchr(const char *text, int wanted) {
  for (const char *last = 0;; text++) {
    if (*text == (char)wanted) last = text;
    if (!*text) return (char *)last;
  }
}

ROUTINE char *strstr(const char *text, const char *wanted) {
  for (;; text++) {
    size_t same = 0;
    while (wanted[same] && wanted[same] == text[same]) same++;
    if (!wanted[same]) return (char *)text;
    if (!*text) return 0;
  }
}

ROUTINE char *strncpy(char *to, const char *from, size_t size) {
  char last = 1;
  for (size_t i = 0; i != size; i++) to[i] = last = last ? from[i] : 0;
  return to;
}

ROUTINE char *strcat(char *to, const char *from) {
  strcpy(to + strlen(to), from);
  return to;
}

ROUTINE char *strncat(char *to, const char *from, size_t most) {
  char *end = to + strlen(to);
  for (size_t i = 0; i != most && from[i]; i++) *end++ = from[i];
  *end = 0;
  return to;
}
`;

const CHARACTERS = `
#define WITHIN(c, first, last) ((unsigned)(c) - (first) <= (last) - (first))
ROUTINE int isdigit(int c) { return WITHIN(c, '0', '9'); }
ROUTINE int islower(int c) { return WITHIN(c, 'a', 'z'); }
ROUTINE int isupper(int c) { return WITHIN(c, 'A', 'Z'); }
ROUTINE int isalpha(int c) { return WITHIN(c | 32, 'a', 'z'); }
ROUTINE int isalnum(int c) { return WITHIN(c | 32, 'a', 'z') | WITHIN(c, '0', '9'); }
ROUTINE int isxdigit(int c) { return WITHIN(c | 32, 'a', 'f') | WITHIN(c, '0', '9'); }
ROUTINE int isspace(int c) { return (c == ' ') | WITHIN(c, 9, 13); }
ROUTINE int isblank(int c) { return (c == ' ') | (c == 9); }
ROUTINE int iscntrl(int c) { return WITHIN(c, 0, 31) | (c == 127); }
ROUTINE int isprint(int c) { return WITHIN(c, ' ', '~'); }
ROUTINE int isgraph(int c) { return WITHIN(c, '!', '~'); }
ROUTINE int ispunct(int c) { return WITHIN(c, '!', '~') & !WITHIN(c | 32, 'a', 'z') & !WITHIN(c, '0', '9'); }
ROUTINE int tolower(int c) { return WITHIN(c, 'A', 'Z') ? c | 32 : c; }
ROUTINE int toupper(int c) { return WITHIN(c, 'a', 'z') ? c & ~32 : c; }
`;

const UTILITIES = `
ROUTINE int abs(int x) { return x < 0 ? -x : x; }
ROUTINE long labs(long x) { return x < 0 ? -x : x; }
ROUTINE long long llabs(long long x) { return x < 0 ? -x : x; }
`;

const SORTING = `
typedef int (*order)(const void *, const void *);

/* Elements move in the widest words that fit them, so that an array of int stays a memory of int. */
#define SWAP(word) for (size_t i = 0; i != size / sizeof(word); i++) { \\
  word kept = ((word *)a)[i]; ((word *)a)[i] = ((word *)b)[i]; ((word *)b)[i] = kept; }
static __attribute__((always_inline, nodebug)) void swap(byte *a, byte *b, size_t size) {
  if (size % 4 == 0) SWAP(int) else if (size % 2 == 0) SWAP(short) else SWAP(byte)
}

/* A heap sort, which needs no stack. One loop first builds the heap and then empties it. */
ROUTINE void qsort(void *base, size_t count, size_t size, order compare) {
  byte *items = base;
  for (size_t start = count / 2; count > 1;) {
    if (start) start--;
    else swap(items, items + --count * size, size);
    for (size_t parent = start, child; (child = 2 * parent + 1) < count; parent = child) {
      if (child + 1 < count && compare(items + child * size, items + (child + 1) * size) < 0) child++;
      if (compare(items + parent * size, items + child * size) >= 0) break;
      swap(items + parent * size, items + child * size, size);
    }
  }
}

ROUTINE void *bsearch(const void *key, const void *base, size_t count, size_t size, order compare) {
  for (size_t low = 0, high = count; low < high;) {
    size_t middle = low + (high - low) / 2;
    int side = compare(key, (const byte *)base + middle * size);
    if (side == 0) return (byte *)base + middle * size;
    if (side < 0) high = middle;
    else low = middle + 1;
  }
  return 0;
}
`;

/** These become LLVM's own operations, which it can fold; what is left of them goes to the floating-point routines. */
const MATHEMATICS = [
  ['double', ''],
  ['float', 'f'],
].flatMap(([type, suffix]) => [
  ...['fabs', 'sqrt', 'floor', 'ceil', 'trunc', 'round', 'rint', 'nearbyint'].map(
    (name) => `ROUTINE ${type} ${name}${suffix}(${type} x) { return __builtin_${name}${suffix}(x); }`,
  ),
  ...['copysign', 'fmin', 'fmax'].map(
    (name) => `ROUTINE ${type} ${name}${suffix}(${type} x, ${type} y) { return __builtin_${name}${suffix}(x, y); }`,
  ),
]);

export const STANDARD_ROUTINES: SourceFile = {
  path: '<library>',
  text: [STRING_ROUTINES.text, STRINGS, CHARACTERS, UTILITIES, SORTING, ...MATHEMATICS].join('\n'),
};

/** C leaves open where these put or find equal elements, so the C reference must have the same ones. */
export const SORTING_ROUTINES: SourceFile = { path: '<sorting>', text: ROUTINE_PRELUDE + SORTING };

export const STANDARD_NAMES = new Set(
  [...STANDARD_ROUTINES.text.matchAll(/^ROUTINE .*?(\w+)\(/gm)].map(([, name]) => name),
);
