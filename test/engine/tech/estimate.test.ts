import { expect, test } from 'vitest';
import { CELLS, findLiberty, measureGates } from '../../../build/gate-flow.ts';
import { assign, literal, operation, slice } from '../../../engine/rtl/build.ts';
import { writeHdl } from '../../../engine/rtl/hdl.ts';
import { Codes } from '../../../engine/tech/codes.ts';
import { estimate } from '../../../engine/tech/estimate.ts';
import { costOf } from '../../../engine/tech/library.ts';
import { ramModule } from '../../support/large-machine.ts';
import { randomDesign } from '../../support/random-rtl.ts';
import { testWith } from '../../support/tools.ts';
import { clocked, DESIGNS, design, named, table } from './designs.ts';

const { a, b, t } = named({ a: 16, b: 16, t: 16 });
const sum = operation('add', a, b);
const computing = (value, items = []) =>
  estimate(
    design({ a: 16, b: 16 }, { y: value.width }, items.length > 0 ? { t: 16 } : {}, [assign('y', value), ...items]),
  );

test('a lone operator costs what was measured, and one between measured widths lies between', () => {
  const { area, delay } = costOf('add', 16);
  expect(computing(sum)).toEqual({ area: Math.round(area), delay: expect.closeTo(delay, 2), memoryArea: 0 });
  expect(costOf('add', 24).area).toBeGreaterThan(area);
  expect(costOf('add', 24).area).toBeLessThan(costOf('add', 32).area);
});

test('wiring, unused logic and unused high bits cost nothing', () => {
  expect(computing(operation('shl', a, literal(3, 4)))).toEqual({ area: 0, delay: 0, memoryArea: 0 });
  expect(computing(operation('mul', a, literal(8, 16)))).toEqual({ area: 0, delay: 0, memoryArea: 0 });
  expect(computing(sum, [clocked(assign('t', operation('mul', t, a)))])).toEqual(computing(sum));
  expect(computing(slice(sum, 0, 8)).area).toBe(Math.round(costOf('add', 8).area));
});

test('all of a RAM but its output register is memory area, however deep it is', () => {
  for (const depth of [10, 1_000_000]) {
    const { area, memoryArea } = estimate({ top: 'ram', modules: [ramModule('ram', { width: 8, depth })] });
    expect(memoryArea).toBeGreaterThan(8 * depth * costOf('flipFlop').area);
    expect(Math.abs(area - memoryArea - 8 * (costOf('flipFlop').area + costOf('select').area))).toBeLessThan(2);
  }
});

test('the words that an address with fixed bits can reach are counted exactly', () => {
  const codes = new Codes();
  for (let pattern = 0; pattern < 3 ** 4; pattern++) {
    const word = [0, 1, 2, 3].map((bit) => Math.floor(pattern / 3 ** bit) % 3);
    for (let limit = 1; limit < 19; limit++) {
      const reached = Array.from({ length: limit }, (_, value) => BigInt(value)).filter(codes.filterFor(word));
      expect(codes.countBelow(word, limit)).toBe(reached.length);
    }
  }
});

test('an operation that the controller never selects costs nothing', () => {
  const { state, code } = named({ state: 1, code: 2 });
  const process = (statement) => ({ kind: 'combinational', body: [statement] });
  const choose = (value) => [assign('code', literal(value, 2))];
  const unit = ['and', 'mul', 'or', 'xor'].map((name) => [assign('y', operation(name, a, b))]);
  const areaWith = (other) => {
    const items = [process(table(state, [choose(0)], choose(other))), process(table(code, unit.slice(0, 3), unit[3]))];
    return estimate(design({ state: 1, a: 16, b: 16 }, { y: 16 }, { code: 2 }, items)).area;
  };
  expect(areaWith(1)).toBeGreaterThan(costOf('multiply', 16).area);
  expect(areaWith(3)).toBeLessThan(costOf('multiply', 16).area / 4);
});

test('a repeated expression is built once', () => {
  expect(computing(operation('and', sum, t), [assign('t', sum)]).area).toBe(computing(sum).area);
});

test('a register cuts a path and adds its flip-flops', () => {
  const product = operation('mul', a, b);
  const chained = computing(operation('add', t, b), [assign('t', product)]);
  const pipelined = computing(operation('add', t, b), [clocked(assign('t', product))]);
  expect(pipelined.delay).toBeLessThan(chained.delay);
  expect(pipelined.area).toBeCloseTo(chained.area + 16 * costOf('flipFlop').area, -1);
});

test('paths run through instances, and each instance counts', () => {
  const [part] = design({ a: 16, b: 16 }, { y: 16 }, {}, [assign('y', operation('mul', a, b))]).modules;
  const instance = (name, input, output) => ({
    kind: 'instance',
    name,
    module: 'part',
    inputs: Object.entries({ clk: literal(0, 1), a: input, b }).map(([port, to]) => ({ port, to })),
    outputs: [{ port: 'y', to: output }],
  });
  const whole = design({ a: 16, b: 16 }, { y: 16 }, { t: 16 }, [instance('second', t, 'y'), instance('first', a, 't')]);
  whole.modules.unshift({ ...part, name: 'part' });
  const { area, delay } = costOf('multiply', 16);
  expect(estimate(whole)).toMatchObject({ area: expect.closeTo(2 * area, -1), delay: expect.closeTo(2 * delay, 2) });
});

test('a very long chain of signals does not exhaust the stack', () => {
  const names = Array.from({ length: 20_000 }, (_, index) => `s${index}`);
  const widths = Object.fromEntries(names.map((name) => [name, 1]));
  const signals = [...Object.values(named({ a: 1, ...widths }))];
  const items = [...names, 'y'].map((name, index) => assign(name, operation('not', signals[index])));
  expect(estimate(design({ a: 1 }, { y: 1 }, widths, items.toReversed()))).toEqual({
    area: 0,
    delay: 0,
    memoryArea: 0,
  });
});

test('any design gets finite figures', () => {
  for (let seed = 1; seed <= 100; seed++) {
    const { area, delay } = estimate(randomDesign(seed));
    expect(area >= 0 && delay >= 0 && Number.isFinite(area + delay), `seed ${seed}`).toBe(true);
  }
});

const TOOLS = ['yosys', 'sta', ...(findLiberty() ? [] : [CELLS])];

for (const [name, example] of Object.entries(DESIGNS)) {
  testWith(TOOLS, `${name}: near to Yosys and OpenSTA`, () => {
    const [estimated, measured] = [estimate(example), measureGates(writeHdl(example, 'verilog').files)];
    console.info({ estimated, measured });
    expect(Math.abs(estimated.area / measured.area - 1)).toBeLessThan(0.5);
    expect(Math.abs(estimated.delay / measured.delay - 1)).toBeLessThan(0.25);
  });
}
