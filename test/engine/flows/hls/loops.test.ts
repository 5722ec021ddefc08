import { expect, test } from 'vitest';
import { testWith } from '../../../support/tools.ts';
import { c, passesOutside, synthesize, VERILOG_TOOLS } from './synthesis.ts';

/** The loop is on line 5. */
const kernel = (body: string, declarations = '', pragma = '') =>
  c(`uint32_t x[512], y[512]; ${declarations}
uint32_t f(uint32_t a, uint32_t b) {
  uint32_t s = 0; x[a & 511] = b; y[b & 511] = a;
  for (int i = 8; i < 208; i++) {
${pragma}
    ${body}
  }
  return s + x[b & 511] + y[a & 511];
}`);

const loopOf = async (source, options = {}) => {
  const { loops, cycles, warnings } = await synthesize(source, options);
  expect(loops).toHaveLength(1);
  return { ...loops[0], cycles: cycles.max, warnings };
};

testWith(VERILOG_TOOLS, 'a dot product takes a cycle a step', async () => {
  const result = await synthesize(kernel('s += x[i] * y[i];'));
  expect(result.loops).toMatchObject([
    { position: { line: 5 }, pipelined: true, interval: 1, limit: { kind: 'none' } },
  ]);
  expect(result.cycles.max).toBeLessThan(210);
  passesOutside(result);
});

test('a small body starts twice a cycle, on both ports', async () => {
  expect(await loopOf(kernel('x[i] = y[i] ^ a;'))).toMatchObject({ interval: 1, iterations: 2 });
});

test('the ports of a memory limit the interval', async () => {
  const loop = await loopOf(kernel('s ^= x[i] * x[(i ^ a) & 511] ^ x[(i ^ b) & 511];'));
  expect(loop).toMatchObject({ interval: 2, limit: { kind: 'ports', text: 'the 2 ports of x' } });
});

test('so do the units', async () => {
  const loop = await loopOf(kernel('s ^= x[i] * a ^ y[i] * b;'), { units: 'mul=1' });
  expect(loop).toMatchObject({ interval: 2, limit: { kind: 'units', text: 'the 1 multiplier' } });
});

test('and a value that goes round', async () => {
  const loop = await loopOf(kernel('s = ((s * s + x[i]) * s + a) * b;'));
  expect(loop.limit).toMatchObject({ kind: 'recurrence', position: { line: 7 } });
  expect(loop.interval).toBeGreaterThan(1);
});

test('a store that the next iteration may load holds it back, and one far ahead does not', async () => {
  const histogram = await loopOf(kernel('x[(y[i] + i * a) >> 3 & 3] += i * b;'));
  expect(histogram).toMatchObject({ interval: 2, limit: { kind: 'memory' } });
  expect(await loopOf(kernel('x[i] = x[i - 8] * a + 1;'))).toMatchObject({ interval: 1, pipelined: true });
});

test('a dependence two iterations long allows half the interval of its chain', async () => {
  const loop = await loopOf(kernel('x[i] = ((x[i - 2] * a ^ b) * b ^ a) * a;'));
  expect(loop.pipelined).toBe(true);
  expect(2 * loop.interval).toBeGreaterThanOrEqual(loop.latency);
  expect(loop.interval).toBeLessThan(loop.latency);
});

test('a loop that may break stores nothing after the break', async () => {
  const loop = await loopOf(kernel('if ((i * 7 & 255) == (a & 255)) break; x[i] = y[i] * b * a + i; s += y[i] * b;'));
  expect(loop).toMatchObject({ pipelined: true, interval: 1 });
});

test('pragmas set the interval or turn pipelining off, and one that cannot be met is a warning', async () => {
  const body = 's += x[i] * y[i];';
  expect(await loopOf(kernel(body, '', '#pragma HLS pipeline II=3'))).toMatchObject({
    interval: 3,
    limit: { kind: 'pragma' },
  });
  expect(await loopOf(kernel(body, '', '#pragma HLS pipeline off'))).toMatchObject({ pipelined: false });
  const { warnings } = await loopOf(kernel('s ^= x[i] * a ^ y[i] * b;', '', '#pragma HLS pipeline II=1'), {
    units: 'mul=1',
  });
  expect(warnings).toEqual(['this loop starts every 2 cycles, not every 1; the limit is the 1 multiplier']);
});

test('unrolling with a partition reads four words a cycle', async () => {
  const source = c(`uint32_t x[512];
uint32_t f(uint32_t a, uint32_t b) {
#pragma HLS array_partition variable=x cyclic factor=4
  uint32_t s = 0; x[a & 511] = b;
  for (int i = 0; i < 512; i++) {
#pragma HLS unroll factor=4
    s ^= x[i];
  }
  return s;
}`);
  const { report, cycles } = await synthesize(source);
  expect(report.memories).toHaveLength(4);
  expect(cycles.max).toBeLessThan(136);
});
