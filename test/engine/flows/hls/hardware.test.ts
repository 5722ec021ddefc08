import { expect, test } from 'vitest';
import { SHORTEST_CLOCK } from '../../../../engine/flows/hls/prepare/index.ts';
import { runTool, scratchFolder, testWith, writeFiles } from '../../../support/tools.ts';
import { c, called, entity, example, passesOutside, synthesize, VERILOG_TOOLS } from './synthesis.ts';

/** How many cells of each type Yosys has after the script. */
function cellsAfter(script: string, { rtl }): Record<string, number> {
  const cwd = scratchFolder();
  writeFiles(cwd, rtl);
  const log = runTool('yosys', ['-p', `read_verilog ${rtl.map(({ path }) => path).join(' ')}; ${script}; stat`], {
    cwd,
  });
  const rows = log.slice(log.lastIndexOf('Number of cells')).matchAll(/^ +(\S+) +(\d+)$/gm);
  return Object.fromEntries([...rows].map(([, type, count]) => [type, Number(count)]));
}

const POLYNOMIAL = c(
  'uint32_t f(uint32_t a, uint32_t b) { return (a * b + (a ^ 5)) * (a - b) + (b * b - (a | b)) * a; }',
);

testWith(VERILOG_TOOLS, 'limits on units hold in the RTL', async () => {
  const result = await synthesize(POLYNOMIAL, { units: 'add=1,mul=1' });
  const { $add = 0, $sub = 0, $neg = 0, $mul } = cellsAfter('proc; flatten; opt_clean', result);
  expect([$add + $sub + $neg, $mul]).toEqual([1, 1]);
  passesOutside(result);
});

test('a longer clock chains more, and a short one splits what is too slow for it', async () => {
  const results = [];
  for (const clock of [7, 20, 60]) results.push(await synthesize(POLYNOMIAL, { clock }));
  const [short, usual, long] = results.map(({ cycles }) => cycles.max);
  expect(short).toBeGreaterThan(usual);
  expect(usual).toBeGreaterThan(long);
  expect(long).toBe(2);
  for (const { report } of results) expect(report.estimate.delay).toBeLessThanOrEqual(report.clock);
});

test('what cannot be met says what would do', async () => {
  await expect(synthesize(POLYNOMIAL, { clock: 1 })).rejects.toThrow(`give --clock at least ${SHORTEST_CLOCK}`);
  await expect(synthesize(POLYNOMIAL, { units: 'mul=0' })).rejects.toThrow(
    /test\.c:2:\d+: error: this needs a multiplier/,
  );
});

test('units are no wider than their values', async () => {
  const { widthsOf } = await synthesize(
    c('uint32_t f(uint32_t a, uint32_t b) { return (a & 255) * (b >> 26) + (b & 1023); }'),
  );
  expect([widthsOf('mul'), widthsOf('add')]).toEqual([[14], [15]]);
});

test('values of different times share registers, and work of different cycles shares units', async () => {
  const steps = Array.from({ length: 12 }, (_, i) => `a = a * (b ^ ${i}) + (a >> 3);`).join(' ');
  const { report, widthsOf } = await synthesize(c(`uint32_t f(uint32_t a, uint32_t b) { ${steps} return a; }`));
  expect(widthsOf('mul').length).toBeLessThanOrEqual(2);
  expect(report.registers.count).toBeLessThan(report.registers.values / 3);
});

test('a short way does not wait for a division on another', async () => {
  const source = c(
    'int32_t f(int32_t a, int32_t b) { return a & 1 ? a ^ b : (a >> 1) / (b | 1) + (a >> 1) % (b | 1); }',
  );
  const { cycles, widthsOf } = await synthesize(source);
  expect(cycles.min).toBe(2);
  expect(cycles.max).toBeGreaterThan(10);
  expect(widthsOf('div')).toHaveLength(1);
});

testWith(['yosys'], 'a large array becomes block RAM on an FPGA', async () => {
  const result = await synthesize(
    c(
      'uint16_t f(uint16_t a, uint16_t b) { static uint16_t x[1000]; x[a % 1000] = b; return x[b & 511] ^ x[a >> 7]; }',
    ),
  );
  expect(result.report.memories).toMatchObject([{ name: 'x', kind: 'ram', width: 16, depth: 1000 }]);
  const cells = cellsAfter('synth_xilinx -flatten -top f -run :map_ffram', result);
  expect(Object.keys(cells).filter((type) => /^RAM|^\$mem/.test(type))).toEqual([expect.stringMatching(/^RAMB/)]);
});

const SCALE = c(`int32_t f(const int16_t from[40], int32_t to[40], int16_t gain) {
  int32_t most = 0;
  for (int i = 0; i < 40; i++) if (from[i] > 0) { to[i] = from[i] * gain; if (to[i] > most) most = to[i]; }
  return most;
}`);

testWith([...VERILOG_TOOLS, 'ghdl'], 'array parameters become memory ports', async () => {
  for (const hdl of ['verilog', 'vhdl']) {
    const result = await synthesize(SCALE, { hdl });
    expect(result.report.memories.map(({ kind }) => kind)).toEqual(['external', 'external']);
    expect(result.cycles.max).toBeLessThan(50);
    passesOutside(result);
  }
});

testWith(VERILOG_TOOLS, 'recursion reports an overflow of its stack', async () => {
  const source = c(`static uint32_t ways(uint32_t n) { return n < 2 ? 1 : ways(n - 1) * 3 ^ ways(n - 2); }
uint32_t f(uint8_t n) { return ways(n); }`);
  const result = await synthesize(source, { stack: 6, vectors: 'n\n4\n12\n5\n', top: 'f' });
  expect(result.report.verification).toMatchObject({ runs: 3, overflows: 1 });
  expect(result.warnings).toContainEqual(expect.stringMatching(/the stack overflows in 1 of 3 runs/));
  passesOutside(result);
});

testWith(VERILOG_TOOLS, 'floating point agrees with the unoptimized C', async () => {
  const result = await synthesize(
    c('float f(float a, double b) { return a < b ? a * 1.5f + (float)b : (float)(b / a); }'),
  );
  expect(result.report.verification.source).toMatchObject({ status: 'agrees' });
  passesOutside(result);
});

testWith([...VERILOG_TOOLS, 'ghdl'], 'a VHDL process keeps its handshake', async () => {
  for (const hdl of ['verilog', 'vhdl']) passesOutside(await synthesize(example('multiplier/mult.vhd'), { hdl }));
});

test('a pulse on start is kept while a process is still tidying up', async () => {
  const source = entity(
    'a : in unsigned(7 downto 0); start : in std_logic; r : out unsigned(7 downto 0); done : out std_logic',
    'type words is array (0 to 15) of unsigned(7 downto 0); variable m : words;',
    `for i in 0 to 15 loop m(i) := to_unsigned(i, 8); end loop;
     wait until start = '1'; done <= '0'; m(to_integer(a(7 downto 4))) := a; r <= m(to_integer(a(3 downto 0)));
     done <= '1'; wait until start = '0';`,
  );
  expect((await synthesize(source)).report.verification.protocol).toBe('call');
});

test('done waits for a result that is written after it', async () => {
  const { cycles } = await synthesize(called('', 'done <= \'1\'; r <= a / (b or x"01");'));
  expect(cycles.min).toBeGreaterThan(3);
});
