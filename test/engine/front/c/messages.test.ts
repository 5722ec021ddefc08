import { expect, test } from 'vitest';
import { compile } from './support.ts';

const REFUSED = [
  ['int sensor(int); int TOP(int a) { return sensor(a); }', 'sensor(a)', /'sensor' has no body.*define it/],
  ['int TOP(int a) { return a ? TOP(a - 1) : 0; }', 'TOP(a - 1)', /recursion \(f1 -> f1\).*as a loop/],
  ['int TOP(int a) { return *(int *)malloc(a); }', 'malloc', /'malloc' needs a heap.*fixed size/],
  ['int TOP(int a) { return a * 0.5; }', 'a * 0.5', /floating point.*fixed point/, 2],
  ['int TOP(float x) { return 0; }', 'x)', /parameter 'x'.*floating point/],
  ['int TOP(int a) { __asm__("nop"); return a; }', '__asm__', /inline assembly.*in C/],
  ['int TOP(int items[4]) { return items[0]; }', 'items[4]', /'items'.*pointer or an array.*global array/],
  ['struct S { int x; }; int TOP(struct S s) { return s.x; }', 's)', /'s'.*struct.*each field/],
  ['int *TOP(void) { return 0; }', 'TOP', /result of 'f8' is a pointer/],
  ['int TOP(int a) { int x = 1, y = 2, *p = &x; if (a) p = &y; return *p; }', '= &y', /'p'.*either 'x' or 'y'/],
  ['int TOP(int a) { int items[a]; return items[0]; }', 'int items', /length is not a constant/],
  ['int TOP(void) { return *(volatile int *)0x4000; }', '*(vol', /hardware has no addresses/],
  ['int TOP(int a) { return (int)&a; }', '(int)&', /hardware has no addresses/],
  ['extern int far; int TOP(void) { return far; }', 'far; }', /'far' is declared but never defined/],
  ['int TOP(int a) { int (*f)(int) = f1; return f(a); }', 'f)(int)', /pointer to a function/],
  ['int TOP(int a) { return puts("x"); }', 'puts', /its result cannot be used/],
  ['int TOP(int a) { union { int *p; int n; } u = {&a}; return u.n; }', '{&a}', /'u' holds a pointer/],
  ['int TOP(int a) { int x, y; return &x < &y; }', '< &y', /'x' and 'y' have no order/],
  ['int any(int n, ...) { return n; } int TOP(void) { return any(1, 2); }', 'any(1', /variable number/],
  ['int TOP(int a) { static char all[1 << 30]; return all[a]; }', 'all[1', /takes 1073741824 bytes/],
  ['int TOP(int a) { exit(a); }', 'exit', /return from the top/],
  ['int TOP(int a) { return __sync_fetch_and_add(&a, 1); }', '__sync', /'atomicrmw'/],
];

const named = (text, i) => text.replaceAll('TOP', `f${i}`);
const SOURCE = ['#include <stdio.h>', '#include <stdlib.h>', ...REFUSED.map(([text], i) => named(text, i))].join('\n');

test.each(REFUSED.map((entry, i) => [entry[0], i]))('refuses %s', async (text, i) => {
  const [, place, message, shift = 0] = REFUSED[i];
  const position = { file: 'main.c', line: i + 3, column: named(text, i).indexOf(named(place, i)) + 1 + shift };
  await expect(compile(SOURCE, { top: `f${i}` })).rejects.toMatchObject({
    name: 'InputError',
    diagnostics: [{ severity: 'error', message: expect.stringMatching(message), position }],
  });
});

test("clang's errors have the user's path, and columns in characters", async () => {
  await expect(compile({ './設計 1/a.c': '\nint f(void) { /* 日本語 */ return x; }' })).rejects.toThrow(
    "./設計 1/a.c:2:32: error: use of undeclared identifier 'x'",
  );
});

test("clang's warnings come back", async () => {
  const { diagnostics } = await compile('int f(int a) {\n  return a / 0; // a.c:1:1: error: no\n}');
  expect(diagnostics).toMatchObject([{ severity: 'warning', position: { file: 'main.c', line: 2, column: 12 } }]);
});

test('a missing header is named at its line', async () => {
  await expect(compile('\n#include "gone.h"')).rejects.toThrow("main.c:2:10: error: 'gone.h' file not found");
});

test('#embed is refused', async () => {
  const files = { 'main.c': 'char data[] = {\n#embed "data.bin"\n};', 'data.bin': '\r\n' };
  await expect(compile(files)).rejects.toThrow(/main.c:2:\d+: error: #embed is not supported/);
});

test('an empty file is named', async () => {
  await expect(compile({ 'blank.c': '' })).rejects.toThrow('blank.c:1:1: error: no function is defined in blank.c');
});

test('the top is the function that nothing calls, or is named like the file, or is main', async () => {
  const topOf = async (files, options) => (await compile(files, options)).program.name;
  const two = 'int one(void) { return 1; }\nint two(void) { return 2; }\n';
  expect(await topOf('static void idle(void) {} void leaf(void) {} void root(void) { leaf(); }')).toBe('root');
  expect(await topOf({ 'src/two.c': two })).toBe('two');
  expect(await topOf({ 'x.c': `${two}int main(void) { return 0; }` })).toBe('main');
  await expect(topOf(two)).rejects.toThrow(
    'main.c:1:5: error: choose the top function with --top; it could be: one, two',
  );
  await expect(topOf(two, { top: 'six' })).rejects.toThrow("there is no function 'six'; the functions are: one, two");
});

test('a constructor is refused', async () => {
  const text = 'int n; __attribute__((constructor)) static void first(void) { n = 1; } int top(void) { return n; }';
  await expect(compile(text)).rejects.toThrow('main.c:1:1: error: nothing runs a constructor function');
});
