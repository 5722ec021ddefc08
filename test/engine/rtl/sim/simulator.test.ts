import { expect, test } from 'vitest';
import { assign, literal, operation, ref, when } from '../../../../engine/rtl/build.ts';
import { writeHdl } from '../../../../engine/rtl/hdl.ts';
import { Simulator } from '../../../../engine/rtl/sim/simulator.ts';
import { randomDesign, randomStimulus } from '../../../support/random-rtl.ts';
import { runIcarus, testWith } from '../../../support/tools.ts';
import { clk, counterDesign, designOf, input, instanceOf, moduleOf, output, ringDesign } from './modules.ts';

/** Each cycle's values of all signals, from the simulator; and a bench that prints the same from Icarus. */
function trace(seed) {
  const { legal, top, files } = writeHdl(randomDesign(seed, `design${seed}`), 'verilog');
  const simulator = new Simulator(legal);
  const inputs = legal.modules.at(-1).ports.filter((port) => port.direction === 'in');
  const paths = simulator.signals.map(({ path }) => path);
  const display = `$display("${seed}${' %0d'.repeat(paths.length)}", ${paths.map((path) => `dut.${path.join('.')}`)});`;
  const lines = [];
  const cycles = randomStimulus(legal, seed, 25).map((values) => {
    for (const [name, value] of Object.entries(values)) simulator.set(name, value);
    lines.push([seed, ...paths.map((path) => simulator.peek(path))].join(' '));
    simulator.tick();
    const settings = Object.entries(values).map(([name, value]) => `${name} = 200'd${value};`);
    return `${settings.join(' ')} #1 show; clk = 1; #1 clk = 0;`;
  });
  const text = `module bench${seed};
    ${inputs.map(({ name, width }) => `reg [${width - 1}:0] ${name} = 0;`).join(' ')}
    ${top} dut(${inputs.map(({ name }) => `.${name}(${name})`)});
    task show; ${display} endtask
    initial begin #${seed * 100} ${cycles.join('\n')} end
  endmodule`;
  return { lines, files: [...files, { path: `bench${seed}.v`, text }] };
}

testWith(['iverilog'], 'every signal of random designs agrees with Icarus in every cycle', () => {
  const seeds = Array.from({ length: 60 }, (_, i) => i + 1);
  const traces = seeds.map(trace);
  const all = { path: 'all.v', text: `module all; ${seeds.map((n) => `bench${n} b${n}();`).join(' ')} endmodule` };
  const printed = runIcarus([all, ...traces.flatMap(({ files }) => files)], 'all');
  expect(traces.flatMap(({ lines }) => lines)).toEqual(printed.trim().split('\n'));
});

test('a restored state repeats the same future, in any simulator of the design', () => {
  for (let seed = 1; seed <= 20; seed++) {
    const design = randomDesign(seed);
    const run = (simulator, stimulusSeed) =>
      randomStimulus(design, stimulusSeed, 10).map((values) => {
        const shown = simulator.signals.map(({ path }) => simulator.peek(path));
        for (const [name, value] of Object.entries(values)) simulator.set(name, value);
        simulator.tick();
        return [simulator.cycle, ...shown].join();
      });
    const first = new Simulator(design);
    run(first, 1);
    const state = first.save();
    const future = run(first, 2);
    for (const simulator of [first, first, new Simulator(design)]) {
      simulator.restore(state);
      expect(run(simulator, 2)).toEqual(future);
    }
  }
});

test('signals are listed by their paths', () => {
  const paths = new Simulator(counterDesign()).signals.map(({ path }) => path.join('.'));
  expect(paths).toEqual(['clk', 'enable', 'count', 'inner.clk', 'inner.enable', 'inner.count']);
});

test.each([12, 40])('a controller with 3000 states and a %d-bit state register steps through them all', (width) => {
  const simulator = new Simulator(ringDesign(3000, width));
  simulator.set('go', 1n);
  const seen = Array.from({ length: 3001 }, () => {
    const value = simulator.get('y0');
    simulator.tick();
    return Number(value);
  });
  expect(seen).toEqual(seen.map((_, cycle) => cycle % 3000));
});

test('a long chain of logic settles, whatever order it is written in', () => {
  const signals = Array.from({ length: 20000 }, (_, i) => ({ name: `s${i}`, width: 16 }));
  const chain = [output('y', 16), ...signals, input('x', 16)];
  const items = chain.slice(1).map((from, i) => assign(chain[i].name, operation('add', ref(from), literal(1, 16))));
  const simulator = new Simulator(designOf(moduleOf('top', [chain[0], chain.at(-1)], items, { signals })));
  simulator.set('x', 5n);
  expect(simulator.get('y')).toBe(20006n);
});

test('names are data, however much they look like code', () => {
  const [a, b, y] = [input('__proto__', 8), input('"];throw 1;//', 8), output('narrow[0]\n', 8)];
  const memories = [{ name: '`); throw 2; (`', width: 8, depth: 4, initial: [0n, 0n, 40n] }];
  const word = { kind: 'read', memory: memories[0].name, address: ref(a), width: 8 };
  const items = [assign(y.name, operation('add', word, ref(b)))];
  const simulator = new Simulator(designOf(moduleOf('*/', [a, b, y], items, { memories })));
  simulator.set(a.name, 2n);
  simulator.set(b.name, -1n);
  expect(simulator.get(y.name)).toBe(39n);
});

test('what cannot be simulated is refused', () => {
  const [x, y] = [output('x'), output('y')];
  const loop = moduleOf('top', [x, y], [assign('x', ref(y)), assign('y', ref(x))]);
  expect(() => new Simulator(designOf(loop))).toThrow('logic loop');

  const inner = moduleOf('inner', [clk, y], [{ kind: 'clocked', body: [when(ref(y), [assign('y', literal(0, 1))])] }]);
  const stopped = { ...instanceOf('u', inner), inputs: [{ port: 'clk', to: literal(0, 1) }] };
  expect(() => new Simulator(designOf(inner, moduleOf('top', [clk, y], [stopped])))).toThrow('u is not clocked');

  const simulator = new Simulator(counterDesign());
  expect(() => simulator.set('count', 1n)).toThrow('input count');
  expect(() => simulator.peek(['inner', 'nothing'])).toThrow('inner.nothing');
});
