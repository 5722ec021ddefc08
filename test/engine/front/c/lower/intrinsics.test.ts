import { expect, test } from 'vitest';
import { DebugInfo } from '../../../../../engine/front/c/debug.ts';
import { parseModule } from '../../../../../engine/front/c/llvm/parse.ts';
import { lowerProgram } from '../../../../../engine/front/c/lower/program.ts';
import { verifyProgram } from '../../../../../engine/ir/verify.ts';
import { results } from './support.ts';

/** For LLVM text whose last definition is a function of `%a` and `%b`, all of one width. */
function lower(text, width) {
  const module = parseModule(text);
  const position = { file: 'main.c', line: 1, column: 1 };
  const shape = { kind: 'integer', size: Math.ceil(width / 8), width, signed: false };
  const parameters = ['a', 'b'].map((name) => ({ name, position, shape }));
  const [top, debug] = [module.definitions.at(-1), new DebugInfo(module.metadata, undefined)];
  const { program } = lowerProgram(
    { module, debug, top, name: 'f', position, parameters, result: shape, partitions: [] },
    1,
  );
  verifyProgram(program);
  return program;
}

const signed = (value, width) => (value << (32 - width)) >> (32 - width);
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const saturated = (value, width) => clamp(value, -(2 ** (width - 1)), 2 ** (width - 1) - 1);
const binary = (value, width) => value.toString(2).padStart(width, '0');

const MEANINGS = {
  'ctlz(T %a, i1 false)': (a, _, w) => `${binary(a, w)}1`.indexOf('1'),
  'cttz(T %a, i1 false)': (a, _, w) => w - `1${binary(a, w)}`.lastIndexOf('1'),
  'ctpop(T %a)': (a, _, w) => binary(a, w).replaceAll('0', '').length,
  'abs(T %a, i1 false)': (a, _, w) => Math.abs(signed(a, w)),
  'smin(T %a, T %b)': (a, b, w) => Math.min(signed(a, w), signed(b, w)),
  'umax(T %a, T %b)': (a, b) => Math.max(a, b),
  'scmp(T %a, T %b)': (a, b, w) => Math.sign(signed(a, w) - signed(b, w)),
  'ucmp(T %a, T %b)': (a, b) => Math.sign(a - b),
  'uadd.sat(T %a, T %b)': (a, b, w) => Math.min(a + b, 2 ** w - 1),
  'usub.sat(T %a, T %b)': (a, b) => Math.max(a - b, 0),
  'sadd.sat(T %a, T %b)': (a, b, w) => saturated(signed(a, w) + signed(b, w), w),
  'ssub.sat(T %a, T %b)': (a, b, w) => saturated(signed(a, w) - signed(b, w), w),
  'ushl.sat(T %a, T %b)': (a, b, w) => Math.min(a * 2 ** b, 2 ** w - 1),
  'sshl.sat(T %a, T %b)': (a, b, w) => saturated(signed(a, w) * 2 ** b, w),
  'fshl(T %a, T %b, T 3)': (a, b, w) => ((a * 2 ** w + b) << (3 % w)) >> w,
  'fshr(T %a, T %b, T 3)': (a, b, w) => (a * 2 ** w + b) >> (3 % w),
  'fshl(T %a, T 1, T %b)': (a, b, w) => ((a * 2 ** w + 1) << (b % w)) >> w,
  'fshr(T 1, T %a, T %b)': (a, b, w) => (2 ** w + a) >> (b % w),
};

test.each(Object.entries(MEANINGS))('llvm.%s is right for all small operands', (call, meaning) => {
  for (const width of [2, 3, 4, 5]) {
    const text = `define T @f(T %a, T %b) {\n  %c = call T @llvm.${call.replace('(', '.T(')}\n  ret T %c\n}`;
    const pairs = Array.from({ length: 4 ** width }, (_, i) => [i >> width, i % 2 ** width]);
    const calls = pairs.map(([a, b]) => ({ a: BigInt(a), b: BigInt(b) }));
    const expected = pairs.map(([a, b]) => BigInt.asUintN(width, BigInt(meaning(a, b, width))));
    expect(results(lower(text.replaceAll('T', `i${width}`), width), calls)).toEqual(expected);
  }
});

test('structs in registers pass through phis, selects and memory', () => {
  const text = `@kept = internal global { i32, i1 } { i32 5, i1 true }
define i32 @f(i32 %a, i32 %b) {
entry:
  %old = load { i32, i1 }, ptr @kept, align 4
  %sum = call { i32, i1 } @llvm.uadd.with.overflow.i32(i32 %a, i32 %b)
  %over = extractvalue { i32, i1 } %sum, 1
  %chosen = select i1 %over, { i32, i1 } { i32 -1, i1 undef }, { i32, i1 } %sum
  store { i32, i1 } %chosen, ptr @kept, align 4
  br i1 %over, label %change, label %end
change:
  %changed = insertvalue { i32, i1 } poison, i32 %b, 0
  br label %end
end:
  %pair = phi { i32, i1 } [ %old, %entry ], [ %changed, %change ]
  %c = extractvalue { i32, i1 } %pair, 0
  ret i32 %c
}`;
  const calls = [{ a: 1n, b: 2n }, {}, { a: 0xffffffffn, b: 9n }, {}];
  expect(results(lower(text, 32), calls)).toEqual([5n, 3n, 9n, 0xffffffffn]);
});

test('a table of relative addresses leads to its strings', () => {
  const entry = (name) => `i32 sub (i32 ptrtoint (ptr @${name} to i32), i32 ptrtoint (ptr @table to i32))`;
  const text = `@one = private constant [3 x i8] c"one"
@three = private constant [5 x i8] c"three"
@table = private constant [2 x i32] [${entry('one')}, ${entry('three')}]
define i8 @f(i8 %a, i8 %b) {
  %offset = zext i8 %a to i32
  %text = call ptr @llvm.load.relative.i32(ptr @table, i32 %offset)
  %place = getelementptr i8, ptr %text, i8 %b
  %c = load i8, ptr %place, align 1
  ret i8 %c
}`;
  const letters = results(lower(text, 8), [{ b: 1n }, { a: 4n, b: 2n }, { a: 4n, b: 4n }]);
  expect(String.fromCharCode(...letters.map(Number))).toBe('nre');
});

test('an index that is right only modulo the address space finds its word', () => {
  const text = `@items = internal constant [3 x i32] [i32 7, i32 8, i32 9]
define i32 @f(i32 %a, i32 %b) {
  %index = add i32 %a, 1073741823
  %place = getelementptr i32, ptr @items, i32 %index
  %c = load i32, ptr %place, align 4
  ret i32 %c
}`;
  expect(results(lower(text, 32), [{ a: 1n }, { a: 3n }])).toEqual([7n, 9n]);
});
