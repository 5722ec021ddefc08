import { expect, test } from 'vitest';
import { seededRandom } from '../../../../engine/base/random.ts';
import { flowAfter } from '../../../../engine/flows/choice.ts';
import { ENCODINGS, encode } from '../../../../engine/flows/fsm/encode.ts';
import { buildHardware } from '../../../../engine/flows/fsm/hardware.ts';
import { fsmFlow } from '../../../../engine/flows/fsm/index.ts';
import { tourRunner } from '../../../../engine/flows/fsm/simulate.ts';
import { tourOf } from '../../../../engine/flows/fsm/tour.ts';
import { checkMachine, stepMachine } from '../../../../engine/fsm/index.ts';
import { tableOf } from '../../../../engine/fsm/table.ts';
import { readHdl, writeHdl } from '../../../../engine/rtl/hdl.ts';
import { Simulator } from '../../../../engine/rtl/sim/simulator.ts';
import { randomMachine } from '../../../support/random-machine.ts';
import { lintVerilog, runGhdl, runIcarus, testWith } from '../../../support/tools.ts';
import { ALL_INPUTS, fsmText, machineOf } from '../../fsm/machines.ts';
import { example } from '../datapath/synthesis.ts';

const run = (source, options = {}) =>
  fsmFlow.run({ sources: [source] }, fsmFlow.options.parse(options), { readFile: () => undefined });
const native = (text: string) => ({ path: 'm.fsm', text });
const rtlOf = ({ files }) => files.filter(({ path }) => path.startsWith('rtl/'));

const SOUND = Array.from({ length: 400 }, (_, seed) => randomMachine(seed)).filter((text) =>
  checkMachine(machineOf(text)).every(({ kind }) => kind !== 'overlap'),
);

test('the hardware does what stepping does, even where the table is silent', async () => {
  expect(SOUND.length).toBeGreaterThan(40);
  const { below } = seededRandom(1);
  for (const [index, text] of SOUND.entries()) {
    const options = { encoding: ENCODINGS[index % 3], hdl: index % 2 ? 'vhdl' : 'verilog' };
    const [machine, result] = [machineOf(text), await run(native(text), options)];
    const simulator = new Simulator(readHdl(rtlOf(result), result.report.top));
    let step = { next: machine.reset, outputs: undefined };
    for (let cycle = 0; cycle < 100; cycle++) {
      const inputs = ALL_INPUTS[below(16)];
      for (const [at, name] of ['a', 'b', 'c'].entries()) simulator.set(name, BigInt(`0b${inputs[at]}`));
      step = stepMachine(machine, step.next, inputs, step.outputs);
      expect([simulator.get('y'), simulator.get('z')], text).toEqual(step.outputs.map((bits) => BigInt(`0b${bits}`)));
      simulator.tick();
    }
    expect((await run(native(text), { ...options, minimize: true })).report.optimal).toBe(true);
  }
}, 60_000);

const ODD_NAMES = `fsm 1 "module */ <b>"
input "a \\"b\\"" 2
input state
input inputs
output "wire" 2
output State
state "<i>\\n" / "wire"=keep
state begin / State=1
"<i>\\n" -> begin when "a \\"b\\"" == 2 & state
begin -> "<i>\\n" when inputs / "wire"=3
`;

const CASES = [
  [example('traffic/crossing.fsm'), { encoding: 'gray' }],
  [example('detector/detector.kiss2'), { minimize: true, encoding: 'one-hot' }],
  [native(ODD_NAMES), {}],
  [native(ODD_NAMES), { encoding: 'one-hot' }],
  [native(fsmText('state s')), {}],
  [{ path: '2 ticks.kiss2', text: '.i 0\n.o 1\na b 0\nb a 1\n' }, {}],
  ...SOUND.slice(0, 3).map((text, at) => [native(text), { encoding: ENCODINGS[at] }]),
];

testWith(['iverilog', 'verilator', 'yosys'], 'the Verilog is clean, and passes its bench', async () => {
  for (const [source, options] of CASES) {
    const result = await run(source, options);
    lintVerilog(rtlOf(result), result.report.top);
    expect(runIcarus(result.files, `${result.report.top}_tb`)).toMatch(/^PASS/);
  }
});

testWith(['ghdl'], 'the VHDL passes its bench', async () => {
  for (const [source, options] of CASES) {
    const { files, report } = await run(source, { ...options, hdl: 'vhdl' });
    expect(runGhdl(files, `${report.top}_tb`)).toMatch(/PASS/);
  }
});

const GOOD = example('traffic/crossing.fsm');
const BAD = { ...GOOD, text: GOOD.text.replace('clearing -> driving', 'clearing -> walking') };

testWith(['iverilog', 'ghdl'], 'a bench fails on the wrong hardware', async () => {
  for (const [hdl, simulate] of [
    ['verilog', runIcarus],
    ['vhdl', runGhdl],
  ]) {
    const bench = (await run(GOOD, { hdl })).files.filter(({ path }) => path.startsWith('tb/'));
    const wrong = rtlOf(await run(BAD, { hdl }));
    expect(() => simulate([...wrong, ...bench], 'crossing_tb')).toThrow(/FAIL/);
  }
});

test("the flow's own simulation notices the wrong hardware", () => {
  const [good, bad] = [GOOD, BAD].map(({ text }) => tableOf(machineOf(text)));
  const { design } = buildHardware(bad, encode(bad.machine, 'binary'), 'fsm');
  const runTour = tourRunner(bad.machine, writeHdl(design, 'verilog'));
  expect([runTour(tourOf(bad)), runTour(tourOf(good))]).toEqual([undefined, expect.stringMatching(/the outputs are/)]);
});

test('the report and the tables tell of the minimized machine', async () => {
  const { report, files } = await run(example('detector/detector.kiss2'), { minimize: true, encoding: 'gray' });
  expect(report).toMatchObject({ states: 7, originalStates: 11, optimal: true, checked: { taken: 20 } });
  expect(Object.values(report.codes)).toEqual(['000', '001', '011', '010', '110', '111', '101']);
  expect(report.stateMap.s1).toEqual(report.stateMap.s0);
  for (const { path, text } of files.filter(({ path }) => path.startsWith('states.')))
    expect(machineOf(text, path).states.map(({ name }) => name)).toEqual(Object.keys(report.codes));
  expect((await run(GOOD)).report.optimal).toBe(false);
});

test('an overlap that disagrees gives no hardware', async () => {
  await expect(run({ path: 't.kiss2', text: '.i 1\n.o 1\n- a a 0\n1 a a 1\n' })).rejects.toThrow(
    /t.kiss2:4:1: error: in state 'a'.*x=1/,
  );
});

test('a project takes this flow while its source is a state machine', () => {
  expect(flowAfter({ flow: 'datapath', sources: [] }, { sources: ['a.KISS2'] })).toBe('fsm');
  expect(flowAfter({ flow: 'fsm', sources: ['a.fsm'] }, { sources: ['a.c'] })).toBe('hls');
  expect(flowAfter({ flow: 'fsm', sources: ['a.fsm'] }, { sources: ['a.c'], datapath: 'a.dp' })).toBe('datapath');
});
