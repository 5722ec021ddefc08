import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../../../engine/base/random.ts';
import { FLOATING_POINT_ROUTINES } from '../../../../../engine/front/c/build/runtime/floating-point.ts';
import { runTool, scratchFolder, testWith, writeFiles } from '../../../../support/tools.ts';
import { build, loopsLeft, runnable, stepsOf } from './support.ts';

testWith(['gcc'], "the routines agree with the machine's floating point", () => {
  const cwd = scratchFolder();
  writeFiles(cwd, [
    { path: 'routines.c', text: FLOATING_POINT_ROUTINES.text },
    { path: 'check.c', text: readFileSync(new URL('floating-point-check.c', import.meta.url), 'utf8') },
  ]);
  runTool('gcc', ['-O1', '-w', '-ffp-contract=off', 'check.c', '-o', 'check', '-lm'], { cwd });
  expect(runTool('./check', ['200000'], { cwd })).toMatch(/^\d{7,} compared\n$/);
});

const single = Math.fround;
const ifNumber = (value: number): number => (Number.isNaN(value) ? 1 : value);
const view = new DataView(new ArrayBuffer(8));

function bitsOf(value: number): bigint {
  view.setFloat64(0, value);
  return view.getBigInt64(0);
}

function numberOf(bits: bigint): number {
  view.setBigInt64(0, bits);
  return view.getFloat64(0);
}

/** C on the doubles `x` and `y` and their floats `a` and `b`, and the same in JavaScript. */
const CASES: [string, (x: number, y: number, a: number, b: number) => number | boolean][] = [
  ['x + y', (x, y) => x + y],
  ['x - y', (x, y) => x - y],
  ['x * y + 0.1', (x, y) => x * y + 0.1],
  ['-x / y', (x, y) => -x / y],
  ['a * b - 0.1f', (_x, _y, a, b) => single(single(a * b) - single(0.1))],
  ['a / b + a', (_x, _y, a, b) => single(single(a / b) + a)],
  ['sqrt(x) + sqrtf(b)', (x, _y, _a, b) => Math.sqrt(x) + single(Math.sqrt(b))],
  ['floor(x) - ceilf(b) * trunc(y)', (x, y, _a, b) => Math.floor(x) - Math.ceil(b) * Math.trunc(y)],
  ['fabs(x) * copysignf(2, a == a ? a : 1)', (x, _y, a) => Math.abs(x) * (a < 0 || Object.is(a, -0) ? -2 : 2)],
  ['fmin(x, 1) + fmaxf(b, 1)', (x, _y, _a, b) => Math.min(ifNumber(x), 1) + Math.max(ifNumber(b), 1)],
  ['(x < y) + 2 * (x <= y) + 4 * (x == y)', (x, y) => +(x < y) + 2 * +(x <= y) + 4 * +(x === y)],
  ['!(a > b) + 2 * !(a >= b) + 4 * (a != b)', (_x, _y, a, b) => +!(a > b) + 2 * +!(a >= b) + 4 * +(a !== b)],
  ['isnan(x) + 2 * !!isinf(b)', (x, _y, _a, b) => +Number.isNaN(x) + 2 * +(Math.abs(b) === 1 / 0)],
  ['fabs(x) < 100 ? (signed char)x : 0', (x) => (Math.abs(x) < 100 ? Math.trunc(x) + 0 : 0)],
  ['a > 0 && a < 4e9 ? (unsigned)a : 0', (_x, _y, a) => (a > 0 && a < 4e9 ? Math.trunc(a) : 0)],
  ['fabs(x) < 9e18 ? (long long)x ^ 1 : 0', (x) => (Math.abs(x) < 9e18 ? Number(BigInt(Math.trunc(x)) ^ 1n) : 0)],
  ['fabs(x) < 1e9 ? clamp(x) : 0', (x) => (Math.abs(x) < 1e9 ? Math.min(127, Math.max(-128, Math.trunc(x))) + 0 : 0)],
  ['table[x > y].weight * table[x < y].offset', (x, y) => [single(0.3), -1 / 0][+(x > y)] * [5e-324, -0][+(x < y)]],
  ['(union { float f; unsigned u; }){x > y ? -__builtin_nansf("5") : 1e-45f}.u', (x, y) => (x > y ? 0xff800005 : 1)],
];

test('floating point in C becomes integer code with the same results', async () => {
  const built = await build(`#include <math.h>
    struct entry { float weight; double offset; } table[] = {{0.3f, 5e-324}, {-INFINITY, -0.0}};
    static int clamp(int half) { return half > 127 ? 127 : half < -128 ? -128 : half; }
    double f(int which, double x, double y) {
      float a = x, b = y;
      switch (which) { ${CASES.map(([text], i) => `case ${i}: return ${text};`).join('\n')} }
    }`);
  expect(built.llvm.replace(/"[^"]*"/g, '')).not.toMatch(/[ (](float|double)\b/);
  const f = await runnable(built);
  const random = seededRandom(2);
  const edges = [0, -0, 1, -1, 0.5, 2.5, 1 / 0, -1 / 0, Number.NaN, 5e-324, 1e-40, Number.MAX_VALUE, 3e9, -99.9];
  const numbers = [...edges, ...edges.map((_, i) => (numberOf(random.bits(62) | (1n << 62n)) % 7) * 9 ** (i - 3))];
  for (const [which, [text, expected]] of CASES.entries()) {
    const pairs = numbers.flatMap((x) => numbers.map((y) => [x, y]));
    expect(
      pairs.map(([x, y]) => numberOf(BigInt(f(which, bitsOf(x), bitsOf(y))))),
      text,
    ).toEqual(pairs.map(([x, y]) => Number(expected(x, y, single(x), single(y)))));
  }
});

test("constants are folded, and a routine's steps have the place of the operation", async () => {
  const built = await build('float f(float x) {\n  double third = 1;\n  third /= 3;\n  return x * (float)third;\n}');
  expect(built.inlining).toMatchObject([{ name: '__float_multiply', inlined: true, position: { line: 4 } }]);
  const lines = stepsOf(built).map(({ debug }) => built.debug.location(debug)?.line);
  expect(new Set(lines)).toEqual(new Set([4]));
});

test('a loop is unrolled by its true size, or as a pragma says', async () => {
  const built = await build(`float f(float a[16], int n[4]) {
    float sum = 0;
    for (int i = 0; i < 16; i++) sum += a[i] * a[i];
    for (int i = 0; i < 4; i++) n[i] = i;
    #pragma unroll
    for (int i = 0; i < 4; i++) sum += a[i];
    return sum;
  }`);
  expect(loopsLeft(built)).toEqual(['3']);
  expect(built.inlining).toContainEqual(expect.objectContaining({ name: '__float_add', callSites: 5 }));
});
