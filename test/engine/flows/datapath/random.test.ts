// Random behaviours on random datapaths that can run them. The flow's check compares the RTL with the interpreter.
import { expect, test } from 'vitest';
import { OPERATORS } from '../../../../engine/base/operators.ts';
import { synthesize } from '../../../../engine/flows/datapath/index.ts';
import { DATAPATH_OPTIONS } from '../../../../engine/flows/datapath/options.ts';
import { readDatapath } from '../../../../engine/front/dp/index.ts';
import { Interpreter } from '../../../../engine/ir/interpret.ts';
import { randomDatapath } from '../../../support/random-datapath.ts';
import { randomProgram } from '../../../support/random-program.ts';
import { testWith } from '../../../support/tools.ts';
import { randomHandshake } from './random-handshakes.ts';
import { passesOutside, synthesize as synthesizeText, VERILOG_TOOLS } from './synthesis.ts';

const SHAPE = {
  widths: [1, 3, 4, 5, 8, 8, 13, 16, 32],
  statements: 4,
  operators: OPERATORS.filter((name) => !/^(div|rem)/.test(name)),
};

/** Some random programs never finish, and would check nothing. */
function finishing(from: number, count: number): number[] {
  const seeds = [];
  for (let seed = from; seeds.length < count; seed++) {
    const interpreter = new Interpreter(randomProgram(seed, SHAPE));
    if ([1n, 2n].every((a) => interpreter.run({ a, b: 3n, c: 1n }, 5000).outcome === 'finished')) seeds.push(seed);
  }
  return seeds;
}

function build(seed: number, hdl = 'verilog') {
  const program = randomProgram(seed, SHAPE);
  const { datapath } = readDatapath({ path: 'random.dp', text: randomDatapath(seed, program) });
  const control = seed % 2 === 0 ? 'hardwired' : 'microcode';
  return synthesize(program, datapath, DATAPATH_OPTIONS.parse({ suggest: false, control, hdl }));
}

test.each(finishing(1, 60))('seed %i agrees with the interpreter', (seed) => {
  expect(build(seed).report.verification.status).toBe('passed');
});

// Rare cases: a call with no work, a `done` register that could be loaded early, and a wait before the first output.
test.each([...Array(60).keys(), 356, 533, 1903])('handshake %i keeps to its protocol', async (seed) => {
  const { source, drawn } = randomHandshake(seed);
  const { report } = await synthesizeText(source, drawn, { control: seed % 2 === 0 ? 'hardwired' : 'microcode' });
  expect(report.verification.status).toBe('passed');
});

testWith(VERILOG_TOOLS, 'random designs agree in Icarus, and have no logic loop', () => {
  for (const seed of finishing(1000, 6)) passesOutside(build(seed));
});

testWith(['ghdl'], 'random designs agree in GHDL', () => {
  for (const seed of finishing(2000, 4)) passesOutside(build(seed, 'vhdl'));
});
