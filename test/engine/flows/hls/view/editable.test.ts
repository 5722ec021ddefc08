import { expect, test } from 'vitest';
import { datapathFlow } from '../../../../../engine/flows/datapath/index.ts';
import { c, example } from '../../datapath/synthesis.ts';
import { context, generate, program } from './support.ts';

const EXAMPLES = ['gcd/gcd.c', 'single-bus/diffeq.c', 'ram/median.c', 'multiplier/mult.vhd', 'filter/fir.c'];
const SOURCES = [...EXAMPLES.map(example), ...['crc.c', 'digits.c', 'clamp.c', 'peak.vhd'].map(program)];

test.each(SOURCES)('given-datapath synthesis of $path succeeds on its generated drawing', async (source) => {
  const { drawing } = await generate(source);
  const options = datapathFlow.options.parse({ suggest: false });
  const { report } = await datapathFlow.run({ sources: [source], datapath: drawing }, options, context);
  expect(report.verification.status).toBe('passed');
});

test('the drawing has the units of the result, and no register that ties a variable', async () => {
  const source = c(
    'int f(int r0, uint8_t n) { int r1 = 0; while (n--) r1 = r1 * r0 + (n & 1 ? r0 : -r0); return r1; }',
  );
  const { drawing, result } = await generate(source, { units: 'add=1,mul=1' });
  expect(result.report.units.length).toBeGreaterThan(0);
  for (const { name } of result.report.units) expect(drawing.text).toContain(`unit ${name} 32`);
  expect(drawing.text).toMatch(/^reg r0_2 /m);
  expect(drawing.text).not.toMatch(/^reg r[01] /m);
});

test.each([
  ['int f(int a[4]) { return a[1] + a[2]; }', 'memory ports'],
  ['unsigned f(uint8_t n) { return n < 2 ? n : f((n & 7) / 2) + 3 * f((n & 7) / 3); }', 'recursion'],
  ['float f(float a) { return -a; }', 'floating point'],
])('%s has no drawing, and says why', async (text, reason) => {
  const { drawing, schematic } = await generate(c(text));
  expect([drawing, schematic.notEditable]).toEqual([undefined, expect.stringContaining(reason)]);
});
