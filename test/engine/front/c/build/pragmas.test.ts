import { expect, test } from 'vitest';
import { countOf } from '../../../../../engine/front/c/build/pragmas/count.ts';
import { build, errorsOf, loopsLeft, messagesOf, runnable } from './support.ts';

const II = 'pipeline.initiationinterval i32';

test('loop pragmas reach their loops, in every spelling', async () => {
  const built = await build(
    `#define TWO (4 / 2)
    #define PRAGMA(text) _Pragma(#text)
    unsigned a[200];
    unsigned f(unsigned x) {
      for (int i = 0; i < 4; i++) {
        #pragma HLS pipeline II = TWO /* kept, though small */
        a[i] += x;
      }
      #pragma hls PIPELINE off
      named: while (x > 1000) x = x / 3 + a[x % 4];
      for (int i = 0; i < 200; i++)
        #pragma HLS UNROLL
        a[i] ^= x * i;
      do { PRAGMA(HLS pipeline) x += a[x % 7] | 1; } while (x % 5);
      for (int i = 0; i < 50; i++) {
        #pragma HLS pipeline \\
          II=3
        for (int j = 0; j < 100; j++) x = x * 3 + a[i + j];
      }
      #pragma nounroll
      for (int i = 0; i < 2; i++) x += a[x % 9];
      #pragma unroll
      for (int i = 0; i < 100; i++) x += a[x % 9];
      #pragma clang loop pipeline_initiation_interval(5)
      for (int i = 0; i < 2; i++) x += a[x % 9];
      #pragma NOUNROLL
      for (int i = 0; i < 2; i++) x += a[x % 9];
      for (int i = 0; i < 50; i++) if (x & 1) { for (int j = 0; j < 50; j++) a[j] += x; } else {
        x++;
        #pragma HLS pipeline off
      }
      #if 0
      #pragma HLS nonsense
      #endif
      return x;
    }`,
    { defines: ['HLS'] },
  );
  expect(messagesOf(built)).toEqual([]);
  expect(loopsLeft(built)).toEqual([
    `5 ${II} 2 unroll.disable`,
    '10 pipeline.disable i1 true',
    `14 ${II} 1 unroll.disable`,
    `15 ${II} 3 unroll.disable`,
    '21 unroll.disable',
    `25 ${II} 5 unroll.disable`,
    '27 unroll.disable',
    '28',
    '28 pipeline.disable i1 true',
  ]);
});

test('a loop with a break is unrolled without a warning', async () => {
  const built = await build(`int t[64];
    int f(int n, int x) {
      #pragma HLS unroll factor=3
      for (int i = 0; i < n; i++) { if (t[i] == x) break; t[i]++; }
      #pragma HLS unroll
      for (int i = 0; i < 5 && t[i] != n; i++) t[i + 9] += x;
      return t[x & 15];
    }`);
  expect(messagesOf(built)).toEqual([]);
  expect(built.llvm.match(/ store /g)).toHaveLength(3 + 5);
});

test.each([
  ['', '#pragma HLS unroll factor=4\n#pragma HLS pipeline II=2'],
  ['#pragma GCC unroll 4\n#pragma HLS pipeline II=2', ''],
  ['#pragma clang loop unroll_count(4) pipeline_initiation_interval(2)', ''],
])('a loop of unknown count is unrolled by a factor and then pipelined: %j %j', async (before, inside) => {
  const built = await build(`unsigned f(int n) { unsigned x = 1;\n${before}\nfor (int i = 0; i < n; i++) {\n${inside}
    x = x * x + i; } return x; }`);
  expect(messagesOf(built)).toEqual([]);
  expect(loopsLeft(built).join()).toContain(`${II} 2`);
  expect(built.llvm.match(/ = mul /g)?.length).toBeGreaterThanOrEqual(4);
  expect([0, 3, 5].map(await runnable(built))).toEqual([1, 6, 1525]);
});

test('partitions name their arrays', async () => {
  const built = await build({
    'main.c': `extern int far[8]; int shadowed[8], grid[4][6];
      #pragma HLS array_partition variable=shadowed block factor=2
      int f(int port[2][8], int x) {
        int shadowed[4]; static int kept[6];
        #pragma HLS ARRAY_PARTITION variable=shadowed
        #pragma HLS array_partition variable=kept type=cyclic factor=3 dim=1
        #pragma HLS array_partition variable=far complete
        #pragma HLS array_partition variable=grid complete dim=2
        #pragma HLS array_partition variable=port complete dim=1
        return kept[x]++;
      }`,
    'far.c': 'int far[8];',
  });
  expect(
    built.partitions.map(({ name, position, partition }) => [name, position.file, position.line, partition]),
  ).toEqual([
    ['shadowed', 'main.c', 1, { kind: 'block', factor: 2 }],
    ['shadowed', 'main.c', 4, { kind: 'complete' }],
    ['kept', 'main.c', 4, { kind: 'cyclic', factor: 3 }],
    ['far', 'far.c', 1, { kind: 'complete' }],
    ['grid', 'main.c', 1, { kind: 'cyclic', factor: 6 }],
    ['port', 'main.c', 3, { kind: 'block', factor: 2 }],
  ]);
});

test('a pragma that is not followed gets a warning at its place', async () => {
  const built = await build({
    'é/main.c': '#include "a b.h"\nint f(int n, int a[4]) { return g(n, a); }',
    'é/a b.h': `#pragma HLS inline
static int g(int n, int *a) {
  #pragma HLS dataflow
  #pragma HLS pipeline
  #pragma HLS interface s_axilite port=return
  #pragma HLS array_partition variable=a
  int x = 1;
  for (int i = 0; i < n; i++) {
    #pragma HLS unroll skip_exit_check
    x = x * x + i;
  }
  for (int i = 0; i < 9; i++) {
    #pragma HLS pipeline
    while (x % 7) x = x * x + n;
  }
  #pragma clang loop vectorize(enable)
  for (int i = 0; i < n; i++) a[i] += x;
  return x;
}`,
  });
  expect(messagesOf(built).map((message) => message.replace('é/a b.h:', '').replace(/;.*/, ''))).toEqual([
    "17:3: warning: of this loop's pragmas, only unrolling and pipelining are followed",
    '1:2: warning: this pragma is ignored: it is in no function',
    "3:4: warning: '#pragma HLS dataflow' is ignored",
    '4:4: warning: this pragma is ignored: it is in no loop',
    '5:4: warning: this pragma is ignored',
    '9:6: warning: this part of the pragma is ignored: skip_exit_check',
    "6:4: warning: this pragma is ignored: 'a' is a parameter",
    '8:3: warning: this loop could not be unrolled fully',
    '14:5: warning: the loop around this one cannot be pipelined unless this one is unrolled fully',
  ]);
  expect(built.llvm).not.toMatch(/<\d+ x /);
});

test.each([
  ['unroll factor=0', "'factor' must be a number from 1 up"],
  ['unroll factor=n', "and 'n' is not"],
  ['unroll factr=2', "'factr' has no meaning here; write '#pragma HLS unroll [factor=N | off]'"],
  ['pipeline II', "'ii' must be a number"],
  ['pipeline II=1 II=2', "'II' is given twice"],
  ['array_partition complete', 'the array is not named'],
  ['array_partition variable=b', "there is no array 'b' here"],
  ['array_partition variable=n', "'n' is not an array"],
  ['array_partition variable=a cyclic', 'a cyclic partition needs a factor'],
  ['array_partition variable=a dim=2', "'a' has only 1 dimension"],
  ['interface port=b depth=4', "the top function has no parameter 'b'"],
])('#pragma HLS %s is an error', async (pragma, message) => {
  const [first] = await errorsOf(`void f(int a[4], int n) { while (n--) {\n#pragma HLS ${pragma}\n a[n] = 0; } }`);
  expect(first).toMatch(/^main.c:2:2: error: /);
  expect(first).toContain(message);
});

test('numbers in pragmas', () => {
  const macros = new Map(Object.entries({ N: 'M + 1', M: '0x10u', LOOP: 'LOOP' }));
  const texts = ['2*N', '(N)/2-010', '1<<3-1', '8-2-1', 'LOOP', '1/0', '(1', '1 2', '', '09'];
  expect(texts.map((text) => countOf(text, macros) ?? 'no')).toEqual([33, 0, 4, 5, 'no', 'no', 'no', 'no', 'no', 'no']);
});
