import { describe, expect, test } from 'vitest';
import { c, called, datapath, example, refusal, synthesize } from './synthesis.ts';

const mult = example('multiplier/mult.vhd');
const oneShifter = example('multiplier/one_shifter.dp');
const gcd = example('gcd/gcd.c');
const changed = (file, from, to) => ({ ...file, text: file.text.replace(from, to) });

/** Does what the advice says, on a file that has each wire on a line of its own. */
function applied({ path, text }, remove: string[], add: string[]) {
  const lines = text.split('\n').flatMap((line) => {
    const [source, sinks] = line.trim().replace(/ +/g, ' ').split(' -> ');
    return sinks ? sinks.split(', ').map((sink) => `${source} -> ${sink}`) : [source];
  });
  expect(lines).toEqual(expect.arrayContaining(remove));
  return { path, text: [...lines.filter((line) => !remove.includes(line)), ...add].join('\n') };
}

async function expectCure(source, drawn, pattern: RegExp) {
  const message = await refusal(source, drawn);
  expect(message).toMatch(pattern);
  expect(message).toMatch(/makes it work/);
  let cured = drawn;
  for (const edit of message.split(': note: ').slice(1)) {
    const marked = (sign) =>
      edit
        .split('\n')
        .filter((line) => line.startsWith(`    ${sign} `))
        .map((line) => line.slice(6));
    cured = applied(cured, marked('-'), marked('+'));
  }
  await synthesize(source, cured);
}

describe('a refusal names the line, the part and a change that works', () => {
  test('for a missing wire', async () => {
    const line = mult.text.split('\n').findIndex((text) => text.includes('m := m + b')) + 1;
    const pattern = new RegExp(
      `^mult.vhd:${line}:\\d+: error: cannot run \`m \\+ b\`: \`b\` cannot reach adder.b\n.*a wire from b.q to adder.b`,
    );
    await expectCure(mult, changed(oneShifter, 'b.q -> mux_4.i0', 'four -> mux_4.i0'), pattern);
  });

  test('for a missing operation', async () => {
    await expectCure(
      gcd,
      changed(example('gcd/subtractor.dp'), 'minus 32 sub', 'minus 32 xor'),
      /no unit can do `sub` on 32 bits.*\n.*`sub` in minus/,
    );
  });

  test('for a missing status', async () => {
    const drawn = changed(changed(oneShifter, 'status a0\n', ''), 'a.q[0] -> a0\n', '');
    await expectCure(mult, drawn, /cannot test `a\[0\]`.*\n.*a wire from a.q\[0\] to a new status/);
  });

  test('for a missing unit', async () => {
    const drawn = datapath('in a 8; in b 8; out r 8; reg x 8; a -> x.d; x.q -> r');
    await expectCure(
      called('', 'r <= a and b;'),
      drawn,
      /no unit can do `and` on 8 bits for r\n.*unit for `and` on 8 bits, from a and b to r/,
    );
  });

  test('for too few registers', async () => {
    const drawn = changed(example('single-bus/single_bus.dp'), 'regfile words 32 12 1', 'regfile words 32 2 1');
    await expectCure(example('single-bus/diffeq.c'), drawn, /more words? in words/);
  });
});

describe('other refusals', () => {
  test('a port that is missing, or of another width', async () => {
    const drawn = datapath('in a 16; out ret 8; a[7:0] -> ret');
    const message = await refusal(c('uint8_t f(uint8_t a, uint8_t b) { return a + b; }'), drawn);
    expect(message).toMatch(/test.dp:2:\d+: error: the behaviour needs `in a 8` here, not `in a 16`/);
    expect(message).toMatch(/test.c:2:\d+: error: the datapath has no port b/);
  });

  test('an array with no RAM', async () => {
    const source = c('static uint32_t m[100];\nuint32_t f(uint32_t a, uint32_t b) { return m[a & 63]++ + b; }');
    expect(await refusal(source, example('ram/three_bus.dp'))).toMatch(
      /^test.c:2:\d+: error: no RAM has room for the array m/,
    );
  });
});

describe('suggestions', () => {
  test.each([
    ['multiplier', mult, oneShifter, /unit for `shr1`/],
    ['single-bus', example('single-bus/diffeq.c'), example('single-bus/single_bus.dp'), /^a wire/],
  ])('each saves on the %s what it says, best first', async (folder, source, drawn, best) => {
    const vectors = example(`${folder}/vectors.csv`).text;
    const { report, cycles } = await synthesize(source, drawn, { suggest: true, vectors });
    const saved = report.suggestions.map(({ cyclesSaved }) => cyclesSaved);
    expect(report.suggestions[0].summary).toMatch(best);
    expect(saved).toEqual(saved.toSorted((a, b) => b - a));
    for (const { remove, add, cyclesSaved } of report.suggestions) {
      const better = await synthesize(source, applied(drawn, remove, add), { vectors });
      expect(cycles.mean - better.cycles.mean).toBeCloseTo(cyclesSaved, 1);
    }
  });
});
