import { expect, test } from 'vitest';
import { seededRandom } from '../../../../engine/base/random.ts';
import { assign, literal, operation, ref } from '../../../../engine/rtl/build.ts';
import type { Design } from '../../../../engine/rtl/design.ts';
import { Simulator } from '../../../../engine/rtl/sim/simulator.ts';
import { largeMachine } from '../../../support/large-machine.ts';
import { randomDesign } from '../../../support/random-rtl.ts';
import { designOf, input, moduleOf, output } from './modules.ts';

/** The inner signals are looked at only now and then, since that settles them all. */
function expectSameCourse(design: Design, cycles: number): void {
  const random = seededRandom(cycles);
  const simulators = [new Simulator(design, 'eager'), new Simulator(design, 'demand')];
  const ports = design.modules[design.modules.length - 1].ports.filter(({ name }) => name !== 'clk');
  for (let cycle = 0; cycle < cycles; cycle++) {
    for (const { name, width } of ports.filter(({ direction }) => direction === 'in')) {
      const value = random.bits(width);
      for (const simulator of simulators) simulator.set(name, value);
    }
    const [eager, demand] = simulators.map((simulator) => [
      ...ports.map(({ name }) => simulator.get(name)),
      ...(cycle % 25 === 24 ? simulator.signals.map(({ path }) => simulator.peek(path)) : []),
    ]);
    expect(demand.join()).toBe(eager.join());
    for (const simulator of simulators) simulator.tick();
  }
  expect(simulators[1].save().memories).toEqual(simulators[0].save().memories);
}

test('both modes agree on random designs', () => {
  for (let seed = 0; seed < 40; seed++) expectSameCourse(randomDesign(seed), 50);
});

test('both modes agree on a large state machine', () => expectSameCourse(largeMachine(150), 500));

test.each([1, 2])('a chain of 20,000 nets, each read %i times, does not overflow the stack', (reads) => {
  const signals = Array.from({ length: 20_000 }, (_, i) => ({ name: `s${i}`, width: 16 }));
  const [x, y] = [input('x', 16), output('y', 16)];
  const items = [...signals, y].map(({ name }, i) => {
    const before = ref(signals[i - 1] ?? x);
    return assign(name, operation('add', reads === 1 ? before : operation('or', before, before), literal(1, 16)));
  });
  const simulator = new Simulator(designOf(moduleOf('chain', [x, y], items, { signals })), 'demand');
  for (const value of [5n, 900n]) {
    simulator.set('x', value);
    expect(simulator.get('y')).toBe(value + 20_001n);
  }
});
