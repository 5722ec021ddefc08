import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { CLANG_VERSION } from '../../../../engine/front/c/clang.ts';
import { loadClang } from '../../../../engine/front/c/load-clang.ts';
import { compile, results } from './support.ts';

vi.mock('../../../../engine/front/c/load-clang.ts', { spy: true });

const resultOf = async (files, options) => results((await compile(files, options)).program, [{}])[0];

test('headers are found beside their includer, up a folder, through -I, and by macros', async () => {
  const files = {
    '../設計 1/src/top.c': `#include "sub/a.h"
      #include <deep.h>
      #include CHOSEN
      #define TEXT(name) #name
      #define HEADER(name) TEXT(name.h)
      #include HEADER(made)
      #include <limits.h>
      int top(void) { return A + B + DEEP + PICKED + MADE + FLAG + OWN_LIMITS + shared(); }`,
    '../設計 1/src/sub/a.h': '#include "b.h"\n#include "../../once.h"\n#define A 1',
    '../設計 1/src/sub/b.h': '#define B 20\n#include "../../once.h"',
    '../設計 1/src/b.h': '#error the wrong b.h',
    '../設計 1/once.h': '#pragma once\nstatic int shared(void) { return 70000000; }',
    '/opt/my lib/deep.h': Buffer.from('\ufeff#define DEEP 300\r\n', 'utf16le'),
    '/opt/my lib/limits.h': '#define OWN_LIMITS 6000000',
    '../設計 1/src/picked.h': '#define PICKED 4000',
    '../設計 1/src/made.h': '#define MADE 50000',
  };
  const options = { includeFolders: ['/opt/my lib', 'absent'], defines: ['CHOSEN="picked.h"', 'FLAG'] };
  expect(await resultOf(files, options)).toBe(76054322n);
});

test('what a header holds has its place in the header', async () => {
  const files = {
    'src/a.c': '#include "../日本.h"\nint a(void) { return b(); }',
    '日本.h': 'int c(void);\nstatic int b(void) { return c(); }',
  };
  await expect(compile(files)).rejects.toThrow(/^日本.h:2:29: error: 'c' has no body/);
});

const LIBRARY =
  'static int own = 20; int table[3] = {1, 2, 300}; static int get(void) { return own; }\nint far(int n) { return get() + n; }';

test('files are linked by name, with their statics apart', async () => {
  const main = `static int own = 1; extern int table[]; int far(int); static int get(void) { return own; }
    int top(void) { return get() + far(table[2]); }`;
  expect(await resultOf({ 'a.c': main, 'b.c': LIBRARY })).toBe(321n);
});

test('files that disagree are refused', async () => {
  await expect(compile({ 'a.c': 'int table[3];', 'b.c': LIBRARY })).rejects.toThrow(
    /b.c:1:26: error: 'table' is defined twice.*\na.c:1:5: note/,
  );
  await expect(
    compile({ 'a.c': 'int far(long long); int top(void) { return far(1); }', 'b.c': LIBRARY }),
  ).rejects.toThrow("a.c:1:44: error: this call does not match the definition of 'far'");
});

test('a cache hit does not load clang, and a changed header or a damaged entry is a miss', async () => {
  const cache = new Map();
  const files = (value) => ({ 'a.c': '#include "n.h"\nint a(void) { return N; }', 'n.h': `#define N ${value}` });
  expect(await resultOf(files(1), { cache })).toBe(1n);
  cache.set([...cache.keys()][0], '{"llvm": "cut sho');
  expect(await resultOf(files(1), { cache })).toBe(1n);
  vi.mocked(loadClang).mockClear();
  expect(await resultOf(files(1), { cache })).toBe(1n);
  expect(loadClang).not.toHaveBeenCalled();
  expect(await resultOf(files(2), { cache })).toBe(2n);
  expect(loadClang).toHaveBeenCalled();
});

test('cache keys name the clang that is installed', () => {
  const { dependencies } = JSON.parse(readFileSync(new URL('../../../../package.json', import.meta.url), 'utf8'));
  expect(CLANG_VERSION).toBe(dependencies['@yowasp/clang']);
});
