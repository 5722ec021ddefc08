import { describe, expect, test } from 'vitest';
import { compileWholeC } from '../../../../../engine/front/c/lower/index.ts';
import { loadReference } from '../../../../../engine/front/c/reference/index.ts';
import type { Program } from '../../../../../engine/ir/program.ts';
import { compareWithSource, parseVectors } from '../../../../../engine/verify/index.ts';
import { planRuns } from '../../../../../engine/verify/plan.ts';
import { programOf } from '../../../../support/program-text.ts';

const options = { top: 'f', readFile: () => undefined, cache: new Map<string, string>() };
const sourcesOf = (...texts: string[]) => texts.map((text, index) => ({ path: `file${index}.c`, text }));

/** Plans the runs of a program, which by default is the one made from the C, with the C beside it. */
async function compare(texts: string[], given: { program?: Program; vectors?: string; top?: string } = {}) {
  const settings = { ...options, top: given.top ?? 'f' };
  const program = given.program ?? (await compileWholeC(sourcesOf(...texts), settings)).program;
  const source = await loadReference(sourcesOf(...texts), settings, program);
  const vectors = given.vectors === undefined ? undefined : parseVectors({ path: 'v', text: given.vectors }, program);
  const plan = planRuns(program, { source, vectors });
  return { plan, source, result: plan.judge?.result(plan.runs.length) };
}

const IDENTITY = programOf('in x s32; out ret s32; block 0; %0:32 = read x; return %0');

describe('agreement', { timeout: 60_000 }, () => {
  test('a static top with wide, narrow, struct and array parameters, statics and a second file', async () => {
    const first = `#include <stdio.h>
      #include <string.h>
      struct pair { char c; long long v; };
      int twice(int);
      inline int next(int x) { return x + 1; }
      static struct pair f(signed char s, unsigned _BitInt(70) w, _BitInt(200) h, _Bool b, struct pair p, short a[6], int out[2][3]) {
        static unsigned calls;
        short copy[6];
        struct { unsigned low : 3, high : 9; } fields;
        fields.low = s;
        calls += fields.low;
        memcpy(copy, a, sizeof copy);
        for (short *end = copy + 6, i = 0; i < 6; i++) out[i / 3][i % 3] = end[-1 - i] + twice(s);
        printf("%d\\n", s);
        return (struct pair){ next(p.c) + b, p.v + (long long)(w >> 9) + (long long)(h >> 150) + calls++ };
      }`;
    const { result, source, plan } = await compare([first, 'int twice(int x) { return 2 * x; }']);
    expect(result).toEqual({ language: 'C', status: 'agrees', runs: 100, lapses: [] });
    expect(compareWithSource(source, plan.runs)).toEqual(result);
    expect(compareWithSource(source, plan.runs.slice(1)).status).toBe('differs');
  });

  test('array parameters whose elements have unused bytes', async () => {
    const { result } = await compare([
      `void f(_BitInt(17) a[3], unsigned _BitInt(70) b[3], _BitInt(130) c[3]) {
        for (int i = 0; i < 3; i++) { c[i] -= b[2 - i]; b[i] += a[i]; a[i] = -a[2 - i]; }
      }`,
    ]);
    expect(result).toEqual({ language: 'C', status: 'agrees', runs: 100, lapses: [] });
  });

  test('floats travel as bits, and any NaN equals any other', async () => {
    const program = programOf('in x u32; out ret u32; block 0; %0:32 = read x; return %0');
    const vectors = 'x\n0xbf800000\n0x7fc00001\n0x7f800000';
    const { result } = await compare(['float f(float x) { return x > 0 ? -x : x != x ? __builtin_nanf("") : x; }'], {
      program,
      vectors,
    });
    expect(result).toMatchObject({
      runs: 2,
      difference: { run: 2, source: `${0xff800000}`, program: `${0x7f800000}` },
    });
  });

  test('the bits of a NaN, read as an integer, are no difference', async () => {
    const text = `unsigned f(float a, float b, double c) {
      union { float number; unsigned bits; } sum = { a + b }, same = { a * 1.0f }, root = { __builtin_sqrt(-(c * 3)) };
      return sum.bits + 3 * same.bits + 5 * root.bits;
    }`;
    expect((await compare([text])).result).toMatchObject({ status: 'agrees', runs: 100 });
    const { result } = await compare([text], { vectors: 'a,b,c\n0,0xffc00001,0\n0xffc00001,0,0' });
    expect(result?.status).not.toBe('differs');
    expect(result?.lapses).toMatchObject([{ run: 1, message: expect.stringContaining('bits of a NaN') }]);
  });

  test('qsort puts equal elements in the same order, and a void pointer has its depth in bytes', async () => {
    const { result } = await compare([
      `#include <stdlib.h>
      static int byLowBits(const void *a, const void *b) { return *(unsigned char *)a % 4 - *(unsigned char *)b % 4; }
      void f(void *bytes, unsigned char n) {
        #pragma HLS interface port=bytes depth=7
        qsort(bytes, n % 8, 1, byLowBits);
      }`,
    ]);
    expect(result).toEqual({ language: 'C', status: 'agrees', runs: 100, lapses: [] });
  });

  test('exit gives the result of main, and a function without inputs is called twice', async () => {
    const text = '#include <stdlib.h>\nvoid leave(int n) { exit(n); }\nint main(void) { leave(-3); return 1; }';
    expect((await compare([text], { top: 'main' })).result).toMatchObject({ status: 'agrees', runs: 2 });
  });
});

describe('differences', { timeout: 60_000 }, () => {
  test('a word of an array is named', async () => {
    const program = programOf('memory a s16 4 external; block 0; return');
    const { result } = await compare(['void f(short a[4]) { a[2] = -a[2]; }'], { program, vectors: 'a\n1 1 0\n1 1 5' });
    expect(result).toMatchObject({
      status: 'differs',
      difference: { run: 1, name: 'a[2]', source: '-5', program: '5' },
    });
  });

  test('the unused bits of a bit-field do not count, but the used ones do', async () => {
    const text = 'struct s { unsigned a : 3; }; struct s f(int x) { struct s r; r.a = x + (x == 5); return r; }';
    const { result } = await compare([text], { program: IDENTITY, vectors: 'x\n3\n5' });
    expect(result).toMatchObject({ runs: 1, lapses: [], difference: { run: 1, source: '6', program: '5' } });
  });

  test('after an undefined run with statics, one proves nothing', async () => {
    const text = 'int f(int x) { static int seen; if (x == 1) seen = 1 << (x + 40); return x + seen; }';
    const { result } = await compare([text.replace('x + seen', 'x + (x == 2) * seen')], {
      program: IDENTITY,
      vectors: 'x\n0\n1\n2',
    });
    expect(result).toMatchObject({ status: 'agrees', runs: 1, lapses: [{ run: 1, agrees: true }] });
    expect(result?.reason).toContain('run 3 differs, which proves nothing');
  });
});

describe('undefined runs', { timeout: 60_000 }, () => {
  const UNDEFINED = `int table[4], other[4];
    int at(int *p, int i) { return p[i]; }
    int f(int x) {
      int unset, local[2], *none = 0;
      if (x == 1) return 1 << (x + 31);
      if (x == 2) return 7 / (x - 2);
      if (x == 3) return table[x + 1];
      if (x == 4) return at(table, 8);
      if (x == 5) return *none;
      if (x == 6) return unset;
      if (x == 7) return (-2147483641 - x) % (x - 8);
      if (x == 8) return local[1];
      if (x == 9) return (int)(x * 1e30f);
      return (x + 2147483647 + (-1 << 3)) * 0 + x;
    }`;

  test('each has its line, and signed overflow is not one', async () => {
    const { result } = await compare([UNDEFINED], { program: IDENTITY, vectors: 'x\n1\n2\n3\n4\n5\n6\n7\n8\n9\n10' });
    expect(result).toMatchObject({ status: 'agrees', runs: 1 });
    expect(result?.lapses.map(({ position, message }) => `${position.line}: ${message}`)).toEqual([
      '5: the count of this shift is negative, or not less than the width',
      '6: this divides by zero',
      '7: this index is outside its array',
      '2: this reads outside the array or object that its pointer is into',
      '9: this reads through a null pointer',
      '10: this reads a variable that has no value yet',
      '11: this divides the least value of its type by -1',
      '3: ret depends on a local array, struct or result that was never written, or on the bits of a NaN',
      '13: this value does not fit the integer type that it is converted to',
    ]);
  });

  test('random ones are skipped, and leave no trace in the statics', async () => {
    const { result, plan } = await compare(['int f(int x) { static int calls; calls++; return calls << x; }']);
    expect(result).toMatchObject({ status: 'agrees', runs: 100, lapses: [] });
    expect(plan.runs.every(({ inputs }) => inputs.x < 32n)).toBe(true);
    expect(plan.skipped[0].reason).toMatch(/undefined in its source \(file0.c:1:\d+: the count of this shift/);
  });

  test('if all are, the hardware still gets its runs', async () => {
    const { result, plan } = await compare(['int f(int x) { int y = x << (x | 32); return x; }'], {
      program: IDENTITY,
    });
    expect([result?.status, result?.lapses.length, plan.runs.length]).toEqual(['unchecked', 100, 100]);
  });
});

describe('runs that cannot be made', { timeout: 60_000 }, () => {
  const ENDLESS = 'int g(int); int f(int x) { while (x == 1); return x == 2 ? f(x) + 1 : x == 3 ? g(x) : x; }';

  test.each([
    [1, 'it takes too long'],
    [2, 'its calls nest too deeply'],
    [3, 'it calls g, which has no body'],
  ])('%i: %s', async (x, reason) => {
    const { result } = await compare([ENDLESS], { program: IDENTITY, vectors: `x\n${x}\n9` });
    expect(result).toMatchObject({ status: 'agrees', runs: 1, reason: expect.stringContaining(reason) });
  });

  test('other parameters than the ports make it unavailable', async () => {
    const { result } = await compare(['int f(void) { return 0; }'], { program: IDENTITY });
    expect(result).toMatchObject({
      status: 'unchecked',
      reason: "the parameters of 'f' do not match the ports of the hardware",
    });
  });

  test('a damaged entry of the cache is built again', async () => {
    await compare([ENDLESS], { program: IDENTITY, vectors: 'x\n9' });
    for (const [key, entry] of options.cache) options.cache.set(key, entry.slice(0, -8));
    expect((await compare([ENDLESS], { program: IDENTITY, vectors: 'x\n9' })).result?.status).toBe('agrees');
  });
});

test('a function with more values than WebAssembly has locals makes it unavailable', async () => {
  const { source } = await compare(
    [`int f(int x) { ${'x = (x ^ x >> 1) + (x & x << 1);\n'.repeat(6000)} return x; }`],
    {
      program: IDENTITY,
    },
  );
  expect(source).toMatchObject({ unavailable: "'f' is too large to run unoptimized as WebAssembly" });
});
