import { expect, test } from 'vitest';
import { build, errorsOf, loopsLeft, messagesOf, runnable, stepsOf } from './support.ts';

test('files are linked by name, their statics and types stay apart, and globals last between calls', async () => {
  const built = await build({
    'main.c': `struct s { int a, b; }; static struct s own = {1, 2}; static int größe(int x) { return x + own.b++; }
      int other(int); extern int shared; __attribute__((weak)) int choice(void) { return 1000; }
      int main(void) { volatile int v = größe(shared++); return v + other(3) + choice(); }`,
    'other.c': `struct s { char c[3]; }; static struct s own = {{7, 8, 9}}; static int größe(int x) { return x * own.c[x % 3]++; }
      __thread int calls; int shared = 10; int other(int x) { return größe(x) + calls++; } int choice(void) { return 100; }`,
  });
  const main = await runnable(built);
  expect([main(), main()]).toEqual([12 + 21 + 100, 14 + 25 + 100]);
  expect(built.module.definitions.filter(({ linkage }) => linkage !== 'internal')).toEqual([built.top]);
  expect(built.llvm).not.toMatch(/ volatile |thread_local/);
  expect(await errorsOf({ 'a.c': 'int f(void) { return 1; }', 'b.c': '\nint f(void) { return 2; }' })).toEqual([
    "b.c:2:5: error: 'f' is defined twice; make one static, or declare it extern",
    'a.c:1:5: note: the other definition is here',
  ]);
});

test('a second build takes everything from the cache', async () => {
  const kept = new Map<string, string>();
  const source = 'float f(float a[2]) {\n#pragma HLS inline\n return a[0] * a[1]; }';
  const first = await build(source, { cache: kept });
  const cache = { get: (key: string) => kept.get(key), set: () => expect.unreachable() };
  expect((await build(source, { cache })).llvm).toBe(first.llvm);
});

test('sloppy C keeps its obvious meaning', async () => {
  const built = await build(`const int table[8] = {1, 2, 3, 4, 5, 6, 7, 8}; int copy[64];
    static int first(int a, int unset) { return a; }
    int f(int x) {
      int unset;
      if (x == 5) for (;;) {}
      for (int i = 0; i != 64; i++) copy[i] = table[i];
      return first(x + 1 > x, unset) + copy[x & 7];
    }`);
  const f = await runnable(built);
  expect([f(2), f(0x7fffffff)]).toEqual([4, 8]);
  expect(loopsLeft(built)).toEqual(['5', '6']);
});

test("the top's parameters have their declared lengths, and its arrays do not overlap", async () => {
  const built = await build(
    `#define N 4
    typedef short row[N * 2]; typedef row rows[3]; typedef struct { int a; char b; } pairs[5], pair; typedef int *ints;
    int earlier(int a[99]);
    static double f(int a[N][3], const row b, rows c, pairs d, ints e, char g[static 6], int n, int h[n], pair p,
                    void *v, pair *q, int (*m)[2], unsigned ab[7], _BitInt(70) wide[3]) {
    #pragma HLS interface port=q depth=N+1
      *e = 1; *h = 2;
      return *e;
    }`,
    { top: 'f' },
  );
  const lengths = built.parameters.map(({ name, array }) => `${name} ${array?.length} ${array?.element.size}`);
  expect(lengths.join(', ').replaceAll('undefined', '-')).toBe(
    'a 12 4, b 8 2, c 24 2, d 5 8, e - 4, g 6 1, n - -, h - 4, p - -, v - -, q 5 8, m - 4, ab 7 4, wide 3 16',
  );
  expect([built.name, built.result, built.top.parameters.length]).toEqual(['f', { kind: 'float', size: 8 }, 14]);
  expect(stepsOf(built).filter(({ kind }) => kind === 'load')).toEqual([]);
  const old = await build('int f(b, a) int a[7]; char *b; { return a[0] + *b; }');
  expect(old.parameters.map(({ array }) => array?.length)).toEqual([undefined, 7]);
});

test('printing is left out, with what only it needed', async () => {
  const built = await build(`#include <stdio.h>
    int count;
    int f(int x) {
      printf("%f 100%%n\\n", x / 3.0);
      FILE *out = stderr;
      x > 1 && fprintf(out, "%d", count++);
      return count;
    }`);
  expect(messagesOf(built).filter((message) => message.includes('note'))).toEqual([
    "main.c:4:7: note: the call to 'printf' is left out of the hardware",
    "main.c:6:16: note: the call to 'fprintf' is left out of the hardware",
  ]);
  expect(stepsOf(built).filter(({ kind }) => kind === 'call')).toEqual([]);
  const f = await runnable(built);
  expect([f(0), f(2), f(2)]).toEqual([0, 1, 2]);
});

test.each([
  [
    'int puts(const char *);\nint f(void) { return puts("a"); }',
    /^main.c:2:22: error: 'puts' .* result cannot be used/,
  ],
  ['int printf(const char *, ...);\nint f(int n) { printf("a%n", &n); return n; }', /^main.c:2:16: .*'%n'/],
  ['int sensor(int);\nint f(int x) { return sensor(x); }', /^main.c:2:23: error: 'sensor' has no body/],
  ['extern int g;\nint f(void) { return g; }', /^main.c:2:22: error: 'g' is declared but never defined/],
  ['int g(void);\nint (*t[])(void) = {g};\nint f(int i) { return t[i](); }', /^main.c:2:7: error: 'g' has no body/],
  ['double sin(double);\nint f(void) { return sin(0); }', /^main.c:2:22: error: 'sin' has no body/],
  ['\nfloat f(float x) { return __builtin_expf(x); }', /^main.c:2:27: error: 'exp' has no body/],
  ['void *malloc(unsigned long);\nint f(void) { return !malloc(4); }', /^main.c:2:23: .*needs a heap/],
  ['\nvoid f(void) { __asm__("nop"); }', /^main.c:2:16: .*inline assembly/],
  ['\nint f(int n) { int a[n]; return a[0] = 1; }', /^main.c:2:\d+: .*length is not a constant/],
  ['_Atomic int a;\nint f(void) { return a++; }', /^main.c:2:23: .*atomic/],
  ['#include <setjmp.h>\nint f(void) { jmp_buf b; return setjmp(b); }', /^main.c:2:33: error: 'setjmp' cannot/],
  ['\nint f(int x) { return x * 1.5L; }', /^main.c:2:23: .*'long double'/],
  ['\nint f(int x) { _Complex float z = x; return z * z; }', /^main.c:2:\d+: .*complex/],
  [
    'typedef int v __attribute__((vector_size(8)));\nint f(int x) { v a = {x}; return a[0]; }',
    /^main.c:2:\d+: .*vector/,
  ],
  ['\nstatic int g(int n, ...) { return n; }\nint f(void) { return g(1, 2); }', /^main.c:2:12: .*variable list/],
  ['\nfloat f(_BitInt(70) x) { return x; }', /^main.c:2:33: .*up to 64 bits/],
  ['\nint f(int i) { void *p = i ? &&a : &&b; goto *p; a: return 1; b: return 2; }', /^main.c:2:\d+: .*label/],
])('refuses %j', async (source, message) => {
  expect((await errorsOf(source))[0]).toMatch(message);
});

test('a call that does not fit its function is refused, and what the top does not need is not', async () => {
  const other = 'long long g(long long x) { return x; } void h(int x) {} void unused(void) { __asm__(""); }';
  expect(await errorsOf({ 'main.c': 'int main() { return g(1); }', 'other.c': other })).toEqual([
    "main.c:1:21: error: this call does not fit the parameters and result of 'g'; declare it, with its types, before the call",
    'other.c:1:11: note: it is defined here',
  ]);
  expect(stepsOf(await build({ 'main.c': 'int main() { h(1); return 0; }', 'other.c': other }))).toHaveLength(1);
});

test('a function is copied where that pays, and the source has the last word', async () => {
  const rounds = (count: number): string => 'x = (x ^ x >> 3) * 9; '.repeat(count);
  const built = await build(`#include <stdlib.h>
    static unsigned small(unsigned x) { return x + 1; }
    static unsigned medium(unsigned x) { ${rounds(20)} return x; }
    static unsigned large(unsigned x) { ${rounds(400)} return x; }
    static unsigned once(unsigned x) { ${rounds(400)} return x + 1; }
    __attribute__((noinline)) static unsigned kept(unsigned x) { return x * x; }
    static unsigned off(unsigned x) {
    #pragma HLS inline off
      return x * 3; }
    static unsigned forced(unsigned x) {
    #pragma hls INLINE
      ${rounds(400)} return x + 2; }
    static unsigned fibonacci(unsigned n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
    unsigned f(unsigned x) {
      if (x == 7) exit(once(x));
      for (unsigned i = x; i; i /= 2) x = large(x);
      return fibonacci(off(kept(forced(forced(large(large(medium(medium(small(small(x)))))))))) % 8);
    }`);
  expect(Object.fromEntries(built.inlining.map((each) => [each.name, `${each.inlined}: ${each.reason}`]))).toEqual({
    small: 'true: it is as small as a call',
    medium: 'true: its copies fit the budget',
    large: 'false: only the busiest 1 call got a copy',
    once: 'true: it has one call',
    kept: 'false: the source asks for it',
    off: 'false: the source asks for it',
    forced: 'true: the source asks for it',
    fibonacci: 'false: it is recursive',
  });
  expect(built.inlining.find(({ name }) => name === 'large')).toMatchObject({ callSites: 3, position: { line: 4 } });
  expect(built.llvm.match(/call .*@large/g)).toHaveLength(2);
});

test('a tree of calls does not grow past the budget', async () => {
  const levels = Array.from(
    { length: 30 },
    (_, i) => `static int f${i + 1}(int x) { return f${i}(x) * f${i}(x + ${i + 1}); }`,
  );
  const built = await build(
    `static int f0(int x) { return x ^ x >> 3; } ${levels.join('\n')} int f(int x) { return f30(x); }`,
  );
  expect(stepsOf(built).length).toBeLessThan(6000);
});
