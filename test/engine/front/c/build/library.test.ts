import { expect, test } from 'vitest';
import { seededRandom } from '../../../../../engine/base/random.ts';
import { runTool, scratchFolder, testWith, writeFiles } from '../../../../support/tools.ts';
import { build, runnable } from './support.ts';

const USES_LIBRARY = `#include <ctype.h>
#include <stdlib.h>
#include <string.h>
static unsigned sum;
static void add(int value) { sum = sum * 31 + value; }
static void add_place(const void *found, const void *base) { add(found ? (const char *)found - (const char *)base : -1); }
static int order(const void *a, const void *b) { return *(const short *)a - *(const short *)b; }
int f(unsigned seed) {
  char a[40] = "", b[12] = "";
  short numbers[9], key = seed % 16;
  int count = seed % 10, c = (int)(seed % 257) - 1, letter = 'a' + seed % 4;
  for (int i = 0; i < 9; i++) seed = seed * 69069 + 1, a[i] = "abcabc\\xf0"[seed >> 29], numbers[i] = seed >> 12 & 15;
  strncpy(b, a + 2, count % 4);
  add(strlen(a)); add(strnlen(a, count)); add(strcmp(a, b) > 0); add(strncmp(a, b, count) < 0); add(memcmp(a, b, count) > 0);
  add_place(strchr(a, letter), a); add_place(strrchr(a, letter), a); add_place(strchr(a, 0), a);
  add_place(memchr(a, letter, count), a); add_place(strstr(a, b), a);
  strncat(strcat(a, b), "xyz", count); strncpy(b, a, count);
  for (int i = 0; i < 12; i++) add(a[i] + 3 * b[i]);
  int (*const kinds[])(int) = {isalnum, isalpha, isblank, iscntrl, isdigit, isgraph, islower, isprint, ispunct, isspace, isupper, isxdigit};
  for (int i = 0; i < 12; i++) add(!kinds[i](c));
  add(tolower(c)); add(toupper(c)); add(abs(c - 100));
  qsort(numbers, count, sizeof *numbers, order);
  for (int i = 0; i < 9; i++) add(numbers[i]);
  add(!bsearch(&key, numbers, count, sizeof key, order));
  return sum;
}`;

testWith(['gcc'], "the library agrees with the machine's", async () => {
  const random = seededRandom(1);
  const seeds = Array.from({ length: 2000 }, () => random.below(2 ** 31));
  const main = `#include <stdio.h>\nunsigned seeds[] = {${seeds}};
    int main(void) { for (int i = 0; i < ${seeds.length}; i++) printf("%d\\n", f(seeds[i])); }`;
  const cwd = scratchFolder();
  writeFiles(cwd, [{ path: 'main.c', text: `${USES_LIBRARY}\n${main}` }]);
  runTool('gcc', ['-fsigned-char', 'main.c', '-o', 'main'], { cwd });
  const f = await runnable(await build(USES_LIBRARY));
  expect(seeds.map((seed) => f(seed))).toEqual(runTool('./main', [], { cwd }).trim().split('\n').map(Number));
});

test("the program's own routines win over the library's", async () => {
  const built = await build(
    {
      'main.c':
        '#include <math.h>\n#include <string.h>\nint f(int x) { char s[] = {x, 0}; return sqrt(x) + sin(x) + strlen(s); }',
      'own.c':
        'double sqrt(double x) { return 100; } double sin(double x) { return 20; } unsigned long strlen(const char *s) { return 3; }',
    },
    { top: 'f' },
  );
  expect((await runnable(built))(4)).toBe(123);
});
