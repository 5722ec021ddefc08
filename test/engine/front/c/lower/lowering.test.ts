import { describe, expect, test } from 'vitest';
import { formatDiagnostic } from '../../../../../engine/base/diagnostics.ts';
import { readWholeBehaviour } from '../../../../../engine/front/behaviour.ts';
import { instructionsOf, stepsOf } from '../../../../../engine/ir/edit.ts';
import { Interpreter } from '../../../../../engine/ir/interpret.ts';
import { compileWhole, memoriesOf, results } from './support.ts';

const SHARED = 'static __attribute__((noinline))';
const portsOf = ({ ports }) => ports.map(({ name, signed, width }) => `${name} ${signed ? 's' : 'u'}${width}`);
const loopsOf = ({ blocks }) => blocks.flatMap(({ loop }) => (loop ? { ...loop, position: loop.position.line } : []));

describe('storage', () => {
  test('each array has a memory whose word is its element, whatever is copied into it', async () => {
    const { program } = await compileWhole(`#include <string.h>
      int wide[64], unread[9];
      char narrow[256];
      struct __attribute__((packed)) { char c; int n; } tight[3];
      struct { short s; int n; } mixed[4];
      int f(int a, unsigned n) {
        long long local[40] = {0};
        local[a & 31] = unread[a & 7] = narrow[a & 255]++;
        memcpy(wide, narrow + 1, n);
        tight[a % 3].n += mixed[n & 3].s++;
        return wide[a & 63] + local[n & 31] + mixed[a & 3].n + tight[n % 3].n;
      }`);
    expect(memoriesOf(program)).toEqual(['local 40x64', 'mixed 16x16', 'narrow 256x8', 'tight 15x8', 'wide 64x32']);
    expect(program.memories.every(({ initial, sourceName }) => initial && sourceName)).toBe(true);
  });

  test('what is reached only at constant offsets becomes named variables', async () => {
    const { program } = await compileWhole(`struct state { char mark; int counts[2]; } left = {1, {2, 3}}, right;
      ${SHARED} int bump(struct state *s) { return s->counts[1] += s->mark++; }
      int f(int a) { return bump(a ? &left : &right) + bump(&left); }`);
    expect(program.memories).toEqual([]);
    expect(program.variables.find(({ name }) => name === 'left.counts_1')).toMatchObject({ initial: 3n, signed: true });
    expect(results(program, [{ a: 1n }, { a: 0n }])).toEqual([10n, 9n]);
  });

  test('the pointers in a struct keep their own targets', async () => {
    const { program } = await compileWhole(`int in[8] = {1, 2, 3}, out[8];
      struct job { int *from, *to; } job = {in, out};
      int f(int a) { *job.to++ = *job.from++; return out[a]; }`);
    const accesses = instructionsOf(program).flatMap(({ kind, memory }) => (memory ? `${kind} ${memory}` : []));
    expect(accesses).toEqual(['load in', 'store out', 'load out']);
  });

  test('an access outside its object is undefined, but the load from the other target is not', async () => {
    const { program } =
      await compileWhole(`int small[3] = {1, 2, 3}, large[20] = {[19] = 7}, *all[] = {small, large, 0};
      int f(int a, int b) {
        return a > 2 ? small[b]++ : all[a][b];
      }`);
    const outcome = (a, b) => results(program, [{ a, b }])[0];
    expect([outcome(1n, 19n), outcome(0n, 2n)]).toEqual([7n, 3n]);
    for (const [a, b] of [
      [0n, 3n],
      [1n, 20n],
      [2n, 0n],
      [3n, 3n],
    ])
      expect(outcome(a, b)).toMatch(/^3: .*outside/);
  });

  test('a loop that is certain to read past an array gets a warning', async () => {
    const { program, diagnostics } = await compileWhole(`const int few[3] = {4, 5, 6};
      int f(int a) { int all[500]; for (int i = 0; i < 500; i++) all[i] = few[i]; return all[a]; }`);
    expect(diagnostics.map(formatDiagnostic).join()).toMatch(/main.c:2:.*warning: .*word 499 of 'few', which has 3/);
    expect(results(program, [{ a: 2n }])).toEqual([6n]);
  });
});

describe('the top', () => {
  test('scalars and structs become ports, clear of the names that the hardware uses', async () => {
    const { program, diagnostics } = await compileWhole(`struct pair { char low; short high; };
      struct pair f(_Bool start, signed _BitInt(200) wide, struct pair both, float real) {
        return (struct pair){start + (real > 1), both.high + both.low + (wide >> 190)};
      }`);
    expect(portsOf(program)).toEqual(['start_in u1', 'wide s200', 'both u32', 'real u32', 'ret u32']);
    expect(diagnostics.map(formatDiagnostic)).toEqual([expect.stringMatching(/warning: .*'start_in'/)]);
    const [result] = results(program, [{ start_in: 1n, wide: -1n, both: 0x00050003n, real: 0x40000000n }]);
    expect(result & 0xffff00ffn).toBe(0x00070002n);
  });

  test('arrays and pointers become external memories of their elements', async () => {
    const { program } = await compileWhole(`struct point { short x; char y; };
      void f(int grid[2][3], const short *table, long long *total, _Bool flags[2], struct point *at, int i) {
        ((unsigned char *)grid)[i] = table[2] + flags[1];
        flags[0] = 1;
        *total += grid[1][at[1].x];
      }`);
    expect(memoriesOf(program)).toEqual(['at 4x16', 'flags 2x1', 'grid 6x32', 'table 3x16', 'total 1x64']);
    expect(program.memories.every(({ external, initial }) => external && !initial)).toBe(true);
    const interpreter = new Interpreter(program);
    const grid = [0n, 0n, 0n, 0n, 0x11223344n, 0n];
    interpreter.run({ i: 18n }, 1e3, {
      grid,
      table: [0n, 0n, 0x54n],
      total: [1n],
      flags: [0n, 1n],
      at: [0n, 0n, 1n, 0n],
    });
    expect(interpreter.contents).toMatchObject({
      grid: grid.with(4, 0x11553344n),
      total: [0x11553345n],
      flags: [1n, 1n],
    });
  });

  test('exit ends main from anywhere, and a failed assertion is undefined', async () => {
    const { program } = await compileWhole(`#include <assert.h>
      #include <stdlib.h>
      ${SHARED} int check(int a) { if (a == 1) exit(-3);
        assert(a != 2); return a * a; }
      int main(int a, char **unused) { return check(a) + check(a + 5); }`);
    expect(results(program, [{ a: 1n }, { a: 0n }, { a: 2n }])).toEqual([0xfffffffdn, 25n, '4: an assertion fails']);
  });

  test.each([
    ['int f(int *p, int i) { return p[i]; }', /1:12: error: the length of 'p'.*'p\[64\]'.*port=p depth=64/],
    ['int f(int *p) { return p[-1]; }', /1:12: error: the length of 'p'/],
    ['int f(int *p[2]) { return *p[1]; }', /1:27: error: .*caller supplies in memory/],
    ['int f(int (*g)(int)) { return g(1); }', /1:31: error: .*function that the top's caller supplies/],
    ['int g; int *f(void) { return &g; }', /1:13: error: the result of 'f' holds a pointer/],
    ['struct s { int *p, n; }; int f(struct s a) { return a.n; }', /error: the parameter 'a' holds a pointer/],
    ['void f(int a) { *(int *)0x4000 = a; }', /1:32: error: this address is a plain number/],
    ['void exit(int); int f(int a) { if (a) exit(1); return 2; }', /1:39: error: 'exit' can only end .* main/],
    ['char big[5 << 20]; int f(int a) { return big[a]++; }', /1:6: error: 'big' takes 5242880 bytes/],
  ])('refuses %s', async (text, message) => {
    await expect(compileWhole(text)).rejects.toThrow(message);
  });
});

describe('control', () => {
  test('a full stack is reported, and the next call starts afresh', async () => {
    const text = 'unsigned f(unsigned n) { return n < 2 ? 5 : (f(n - 1) ^ n) * 3 % 1001; }';
    const { program, stack, diagnostics } = await compileWhole(text, { stackDepth: 4 });
    expect(stack).toEqual({ depth: 4, functions: ['f'] });
    expect(diagnostics.map(formatDiagnostic)).toEqual([expect.stringMatching(/note: .*4 frames.*'stack_overflow'/)]);
    const interpreter = new Interpreter(program);
    const outputs = [5n, 4n].map((n) => interpreter.run({ n }, 1e4) && interpreter.outputs);
    expect(outputs).toEqual([
      { ret: 0n, stack_overflow: 1n },
      { ret: 210n, stack_overflow: 0n },
    ]);
    await expect(compileWhole(text, { stackDepth: 0 })).rejects.toThrow(/stack depth/);
  });

  test('source loops carry their place and wishes, and shared calls make none', async () => {
    const { program, stack } = await compileWhole(`int items[64];
      ${SHARED} int square(int a) { return a * a; }
      int f(int n) {
        #pragma HLS array_partition variable=items cyclic factor=2
        for (int i = 0; i < n; i++) {
          #pragma HLS pipeline II=2
          items[i] += n;
        }
        #pragma unroll 2
        for (int i = 0; i < 64; i++) n = n * 3 + items[i];
        while (n > 9) n = n / 3 + items[n & 63];
        return square(square(n) + 1);
      }`);
    expect(loopsOf(program)).toMatchObject([{ position: 5, pipeline: 2 }, { position: 10, unrolled: true }, {}]);
    expect(loopsOf(program)[2]).toEqual({ position: 11 });
    expect(program.memories[0].partition).toEqual({ kind: 'cyclic', factor: 2 });
    expect([stack, portsOf(program)]).toEqual([undefined, ['n s32', 'ret s32']]);
    const products = program.blocks.flatMap(stepsOf).filter(({ operator }) => operator === 'mul');
    expect(products.map(({ position }) => position.line).sort()).toEqual([10, 10, 2]);
  });

  test('tells the loops and functions of which nothing is left', async () => {
    const { folded } = await compileWhole(`static int factorial(int n) {
        int product = 1;
        while (n) product *= n--;
        return product;
      }
      static int unreached(int a) { return a + 1; }
      int f(int a) {
        for (int i = 0; i < 3; i++) a = a * a + i;
        return a + factorial(5);
      }`);
    expect(folded.map(({ kind, name, position }) => `${kind} ${name} ${position.line}`)).toEqual([
      'function factorial 1',
      'loop factorial 3',
    ]);
  });
});

test('a whole behaviour may be VHDL', async () => {
  const text = `entity copy is port (a : in bit; y : out bit); end;
    architecture plain of copy is begin process begin wait until a = '1'; y <= a; end process; end;`;
  const whole = await readWholeBehaviour([{ path: 'copy.vhd', text }], {}, { readFile: () => undefined });
  expect(whole).toMatchObject({ program: { name: 'copy', style: 'process' }, functions: [], folded: [] });
});
