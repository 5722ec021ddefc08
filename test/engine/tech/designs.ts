// Small designs of the kinds that flows build, for comparing estimates with the gate flow.
import { seededRandom } from '../../../engine/base/random.ts';
import { assign, concat, literal, operation, ref, resize, slice, when } from '../../../engine/rtl/build.ts';

export const named = (widths) =>
  Object.fromEntries(Object.entries(widths).map(([name, width]) => [name, ref({ name, width })]));
export const clocked = (...body) => ({ kind: 'clocked', body });
const read = (memory, address, width) => ({ kind: 'read', memory, address, width });
export const table = (subject, bodies, otherwise = []) => ({
  kind: 'case',
  subject,
  arms: bodies.map((body, index) => ({ match: literal(index, subject.width), body })),
  otherwise,
});

/** One module. The signals are records of widths. */
export function design(inputs, outputs, signals, items, memories = []) {
  const list = (widths, more = {}) => Object.entries(widths).map(([name, width]) => ({ name, width, ...more }));
  const ports = [...list({ clk: 1, ...inputs }, { direction: 'in' }), ...list(outputs, { direction: 'out' })];
  return { top: 'top', modules: [{ name: 'top', ports, constants: [], signals: list(signals), memories, items }] };
}

function gcd(width) {
  const [inputs, outputs, signals] = [{ start: 1, a: width, b: width }, { x: width, done: 1 }, { y: width }];
  const { start, a, b, x, y } = named({ ...inputs, ...outputs, ...signals });
  const step = when(
    operation('ltu', x, y),
    [assign('y', operation('sub', y, x))],
    [assign('x', operation('sub', x, y))],
  );
  return design(inputs, outputs, signals, [
    clocked(when(start, [assign('x', a), assign('y', b)], [step])),
    assign('done', operation('eq', x, y)),
  ]);
}

function shiftAndAdd(width) {
  const [inputs, outputs] = [
    { start: 1, a: width, b: width },
    { p: 2 * width, done: 1 },
  ];
  const { start, a, b, p, count } = named({ ...inputs, ...outputs, count: 5 });
  const addend = operation('select', slice(p, 0, 1), a, literal(0, width));
  const sum = operation('add', resize(slice(p, width, width), width + 1), resize(addend, width + 1));
  const step = [
    assign('p', concat([sum, slice(p, 1, width - 1)])),
    assign('count', operation('add', count, literal(1, 5))),
  ];
  return design(inputs, outputs, { count: 5 }, [
    clocked(when(start, [assign('p', resize(b, 2 * width)), assign('count', literal(0, 5))], step)),
    assign('done', operation('eq', count, literal(width, 5))),
  ]);
}

function accumulator(width) {
  const [inputs, outputs] = [{ rst: 1, a: width, b: width }, { total: 2 * width }];
  const { rst, a, b, total } = named({ ...inputs, ...outputs });
  const next = operation('add', total, operation('mul', resize(a, 2 * width), resize(b, 2 * width)));
  return design(inputs, outputs, {}, [
    clocked(when(rst, [assign('total', literal(0, 2 * width))], [assign('total', next)])),
  ]);
}

function registerFile(width) {
  const inputs = { op: 3, ra: 3, rb: 3, rd: 3, store: 1, data: width };
  const { op, ra, rb, rd, store, data, y } = named({ ...inputs, y: width });
  const [a, b] = [ra, rb].map((address) => read('file', address, width));
  const results = ['add', 'sub', 'and', 'or', 'xor', 'shl'].map((name) => [assign('y', operation(name, a, b))]);
  const items = [
    { kind: 'combinational', body: [table(op, results, [assign('y', data)])] },
    clocked(when(store, [{ kind: 'write', memory: 'file', address: rd, value: y }])),
  ];
  return design(inputs, { y: width }, {}, items, [{ name: 'file', width, depth: 8, initial: [] }]);
}

function controller(states) {
  const random = seededRandom(states);
  const { rst, status, state, next } = named({ rst: 1, status: 3, state: 6, next: 6 });
  const go = (target) => [assign('next', literal(target % states, 6))];
  const bodies = Array.from({ length: states }, (_, index) => [
    assign('control', literal(random.bits(20) & random.bits(20), 20)),
    ...(index % 4 === 0 ? [when(slice(status, index % 3, 1), go(random.below(states)), go(index + 1))] : go(index + 1)),
  ]);
  return design({ rst: 1, status: 3 }, { control: 20 }, { state: 6, next: 6 }, [
    { kind: 'combinational', body: [table(state, bodies, [assign('control', literal(0, 20)), ...go(0)])] },
    clocked(when(rst, [assign('state', literal(0, 6))], [assign('state', next)])),
  ]);
}

function rom(depth) {
  const random = seededRandom(depth);
  const { at } = named({ at: 7 });
  const memory = { name: 'words', width: 24, depth, initial: Array.from({ length: depth }, () => random.bits(24)) };
  const items = [clocked(assign('at', operation('add', at, literal(1, 7))), assign('word', read('words', at, 24)))];
  return design({}, { word: 24 }, { at: 7 }, items, [memory]);
}

export const DESIGNS = {
  'GCD, 24 bits': gcd(24),
  'shift-and-add multiplier, 12 bits': shiftAndAdd(12),
  'multiply and accumulate, 10 bits': accumulator(10),
  'register file and ALU, 12 bits': registerFile(12),
  'controller, 40 states': controller(40),
  'ROM, 100 words': rom(100),
};
