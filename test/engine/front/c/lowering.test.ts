import { expect, test } from 'vitest';
import { instructionsOf } from '../../../../engine/ir/edit.ts';
import { compile, results } from './support.ts';

// One text for all the tests, so that clang runs once.
const SOURCE = `#include <assert.h>
#include <stdbool.h>
#include <stdio.h>
unsigned char level = 7;
int storage(int fixed, int moving) {
  static signed char count = -1;
  const short table[3] = {1, -2, 3};
  int rom[2] = {4, 5}, ram[2][3] = {{6}};
  struct { bool on; unsigned _BitInt(5) code[4]; } device;
  device.on = moving++;
  device.code[fixed] = level;
  ram[1][fixed] = count++;
  return table[fixed] + rom[fixed] + ram[1][1] + device.on;
}
static int scaled(int by, int value) { return value * by; }
int plain(int a, int b) {
  int items[4];
  bool less = a < b;
  items[a] = ~b;
  while (!less && (a || -b > 2)) a--;
  return scaled(3, items[b]);
}
_BitInt(5) narrow(_BitInt(5) a, bool negate, unsigned _BitInt(12) b) {
  static _BitInt(5) sum[2] = {-3, 2};
  b += 4000uwb;
  sum[0] += negate ? -a : a;
  return sum[0] + (b > 100uwb);
}
unsigned _BitInt(136) vast(unsigned _BitInt(136) a, _BitInt(100) b) { a = a * a; return a + b; }
int shift(int a, int b) { return a << b; }
int divide(int a, int b) { return a / b; }
int safe(int a) { return a / 3 + (a >> 4); }
int checked(int a) { assert(a > 0 && a != 5); return a; }
int impossible(int a) { if (a) __builtin_unreachable(); return 1; }
int unfinished(int a) { if (a) return 2; }
int empty(void) {}
int outside(int a) { int items[2] = {a, a}; return items[a]; }
static int spin(void) { for (;;) {} }
int endless(int a) { return a ? spin() + 1 : 4; }
void prints(int a) { printf("%f %s\\n", a / 2.0, a ? "x" : "y"); puts("z"); fprintf(stderr, "!"); }
int clash(int ret, int) { return ret; }
inline int tripled(int a) { return 3 * a; }
int inlined(int a) { return tripled(a) + __builtin_rotateleft8(a, a); }
int sizes(void) { return sizeof(long) * 10 + sizeof(void *) + ((char)200 < 0) * 100; }
`;

const programOf = async (top) => (await compile(SOURCE, { top })).program;
const run = async (top, ...calls) => results(await programOf(top), calls);
const operatorsOf = (program) => instructionsOf(program).flatMap((each) => each.operator ?? []);
const describe = ({ name, width, signed }) => `${name}:${signed ? 's' : 'u'}${width}`;

test('storage has the names, widths, signs and initial values of the source', async () => {
  const { variables, memories } = await programOf('storage');
  expect(Object.fromEntries([...variables, ...memories].map((each) => [describe(each), each.initial]))).toStrictEqual({
    'moving:s32': undefined,
    'level:u8': 7n,
    'count:s8': 255n,
    'device.on:u1': undefined,
    'device.code:u5': undefined,
    'table:s16': [1n, 65534n, 3n],
    'rom:s32': [4n, 5n],
    'ram:s32': undefined,
  });
  expect(memories.find(({ sourceName }) => sourceName === 'ram')).toMatchObject({
    depth: 6,
    position: { file: 'main.c', line: 8, column: 24 },
  });
});

test('only the operations of the source appear, each at its own place', async () => {
  const program = await programOf('plain');
  expect(operatorsOf(program).sort()).toEqual(['gt', 'lt', 'mul', 'ne', 'neg', 'not', 'sub']);
  expect(program.variables.map(({ name }) => name).sort()).toEqual(['a', 'less', 'value']);
  const placeOf = (operator) => instructionsOf(program).find((each) => each.operator === operator).position;
  expect([placeOf('lt'), placeOf('mul')]).toMatchObject([
    { line: 18, column: 17 },
    { line: 15, column: 53 },
  ]);
});

test('_BitInt and bool have their true widths', async () => {
  expect((await programOf('narrow')).ports.map(describe)).toEqual(['a:s5', 'negate:u1', 'b:u12', 'ret:s5']);
  expect(await run('narrow', { a: 1n, b: 100n }, { a: 5n, negate: 1n, b: 0n })).toEqual([30n, 26n]);
  const a = 3n ** 80n;
  expect((await programOf('vast')).ports.map(describe)).toEqual(['a:u136', 'b:s100', 'ret:u136']);
  expect(await run('vast', { a, b: -9n })).toEqual([BigInt.asUintN(136, a * a - 9n)]);
});

test('long and pointers have 32 bits, and char is signed', async () => {
  expect(await run('sizes', {})).toEqual([144n]);
});

test.each([
  ['shift', { a: 1n, b: 31n }, 1n << 31n, { b: 32n }, '30: a shift count is outside 0 to 31'],
  ['divide', { a: 7n, b: 2n }, 3n, { a: 1n }, '31: division by zero'],
  ['divide', { a: -7n, b: -1n }, 7n, { a: 1n << 31n, b: -1n }, '31: the most negative number is divided by -1'],
  ['checked', { a: 4n }, 4n, { a: 5n }, "33: the assertion 'a > 0 && a != 5' fails"],
  ['impossible', {}, 1n, { a: 1n }, '34: code marked as unreachable is reached'],
  ['unfinished', { a: 1n }, 2n, {}, '35: unfinished.result is read before it has a value'],
  ['outside', { a: 1n }, 1n, { a: -1n }, '37: index 4294967295 is outside items, which has 2 elements'],
  ['endless', {}, 4n, { a: 1n }, '38: limit'],
])('%s is defined only for some inputs', async (top, good, result, bad, reason) => {
  expect(await run(top, good, bad)).toEqual([result, reason]);
});

test('a check costs no branch, and none is made on safe constants', async () => {
  expect((await programOf('checked')).blocks).toHaveLength(1);
  expect(operatorsOf(await programOf('safe'))).toEqual(['div', 'sra', 'add']);
});

test('a function that never gives its result still compiles', async () => {
  expect(await run('empty', {})).toEqual([expect.stringContaining('36: ')]);
});

test('printing is dropped with a note, and so are its arguments', async () => {
  const { program, diagnostics } = await compile(SOURCE, { top: 'prints' });
  expect(program.blocks).toMatchObject([{ instructions: [], terminator: { kind: 'return' } }]);
  expect(program.ports.map(({ name }) => name)).toEqual(['a']);
  const notes = diagnostics.filter(({ severity, position }) => severity === 'note' && position.line === 40);
  expect(notes.map(({ message }) => message)).toEqual(
    ['printf', 'puts', 'fprintf'].map((name) => `the call to '${name}' is left out of the hardware`),
  );
});

test('a parameter without a usable name gets one', async () => {
  expect((await programOf('clash')).ports.map(({ name }) => name)).toEqual(['ret_in', 'parameter2', 'ret']);
});

test('a plain inline function has a body, and a rotation wraps', async () => {
  expect(await run('inlined', { a: 0x81n }, { a: 0x80n })).toEqual([3n * 0x81n + 3n, 4n * 0x80n]);
});
