import { expect, test } from 'vitest';
import { drawable, partsOnWire } from '../../../../../engine/draw/generated.ts';
import { netlistOf } from '../../../../../engine/draw/netlist.ts';
import { hlsFlow } from '../../../../../engine/flows/hls/index.ts';
import { synthesize } from '../../../../../engine/flows/hls/synthesize.ts';
import { describeDesign } from '../../../../../engine/flows/hls/view/states.ts';
import { jsonFile } from '../../../../../engine/flows/output.ts';
import { wireText } from '../../../../../engine/front/dp/text.ts';
import { randomProgram } from '../../../../support/random-program.ts';
import { c, example } from '../../datapath/synthesis.ts';
import { generate, program } from './support.ts';

function traced(result, count = 1) {
  const { samples } = hlsFlow.trace(result, { sources: [] }, { runs: [] });
  return hlsFlow.trace(result, { sources: [] }, { runs: Array(count).fill(samples[0]) });
}

/** Every wire of a transfer can be drawn, and the simulated HDL changes a register only in a row that loads it. */
function expectFaithful({ result, transfers, schematic }) {
  const drawn = netlistOf(drawable(schematic), []);
  expect(drawable(schematic).wires.map(wireText)).toEqual(schematic.wires);
  expect(new Set(drawn.links.flatMap(({ wires }) => wires))).toEqual(new Set(schematic.wires));
  const used = transfers.states.flatMap(({ rows }) =>
    rows.flatMap((row) => row.transfers.flatMap(({ wires }) => wires)),
  );
  expect(schematic.wires).toEqual(expect.arrayContaining(used));
  expect([...drawn.nodes.keys()]).toEqual(expect.arrayContaining(used.flatMap(partsOnWire)));
  const trace = traced(result, 3);
  expect(trace.runs.map(({ verdict }) => verdict)).not.toContain('differs');
  const rows = new Map(transfers.states.map(({ name, rows }) => [name, rows]));
  const unexplained = trace.signals
    .filter(({ group }) => group === 'storage')
    .flatMap(({ name, changes }) => changes.cycles.slice(1).map((cycle) => ({ name, ...trace.steps[cycle - 1] })))
    .filter(
      ({ name, state, row }) =>
        !rows.get(state).some(({ controls }, each) => (row ?? each) === each && controls[`${name}_load`]),
    );
  expect(unexplained).toEqual([]);
  return trace;
}

test.each([
  [example('gcd/gcd.c'), { method: 'merge' }],
  [example('multiplier/mult.vhd'), { hdl: 'vhdl' }],
  [example('ram/median.c'), { units: 'add=1,mul=1' }],
  [program('digits.c'), {}],
  [program('peak.vhd'), {}],
  [c('int f(uint8_t n) { static int reg, state; for (; n; n--) state += reg++; return state; }'), { hdl: 'vhdl' }],
])('the states of $path describe its hardware', async (source, options) => {
  const trace = expectFaithful(await generate(source, options));
  expect(trace.runs.map(({ verdict }) => verdict)).toEqual(['agrees', 'agrees', 'agrees']);
});

test('so do those of random programs', () => {
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 12); seed++) {
    const behaviour = randomProgram(seed, { style: seed % 3 === 0 ? 'process' : 'function' });
    const made = synthesize(behaviour, hlsFlow.options.parse({ clock: seed % 2 ? 8 : 20 }));
    const { transfers, schematic } = describeDesign(behaviour, made.bound, made.hardware);
    const files = [...made.files, jsonFile('transfers.json', transfers), jsonFile('schematic.json', schematic)];
    expectFaithful({ result: { ...made, files }, transfers, schematic });
  }
});

test('a pipelined loop has its states, and each transfer its line and its cycle', async () => {
  const { transfers, result } = await generate(example('filter/fir.c'), { clock: 10 });
  const [{ states, latency, position }] = transfers.pipelines;
  expect(result.report.loops[0]).toMatchObject({ interval: states.length, latency, position });
  const inLoop = transfers.states
    .filter(({ name }) => states.includes(name))
    .flatMap(({ rows }) => rows.flatMap((row) => row.transfers));
  const product = inLoop.find(({ text }) => text.includes(' * '));
  expect(product).toMatchObject({ position: { file: 'fir.c', line: 19 }, parts: expect.arrayContaining(['mul1']) });
  expect(product.cycle).toBeGreaterThanOrEqual(inLoop.find(({ text }) => text.includes('history[')).cycle);
});

test('a design with an array parameter says why it cannot be stepped', async () => {
  const { result } = await generate(c('int f(int a[4]) { return a[1] + a[2]; }'));
  expect(() => traced(result)).toThrow('a is an array');
});
