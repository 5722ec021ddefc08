import { expect, test } from 'vitest';
import { assign, literal, operation, ref, when } from '../../../engine/rtl/build.ts';
import { checkDesign } from '../../../engine/rtl/check.ts';
import { designOf, input, instance, moduleOf, output } from '../../support/rtl-modules.ts';

const ports = [input('clk'), input('a', 4), input('s'), output('y', 4)];
const [clk, a, s, y] = ports.map(ref);
const w = ref({ name: 'w', width: 4 });
const signals = [{ name: 'w', width: 4 }];
const memories = [{ name: 'm', width: 4, depth: 2, initial: [] }];
const write = { kind: 'write', memory: 'm', address: s, value: a };
const combinational = (...body) => ({ kind: 'combinational', body });
const clocked = (...body) => ({ kind: 'clocked', body });
const caseOf = (...matches) => ({
  kind: 'case',
  subject: a,
  arms: matches.map((match) => ({ match, body: [] })),
  otherwise: [],
});

const wire = moduleOf('wire', { ports, items: [assign('y', a)] });
const register = moduleOf('register', { ports, items: [clocked(assign('y', a))] });
const check = (parts) => checkDesign(designOf(wire, register, moduleOf('top', { ports, ...parts })));

test.each([
  ["'y' has no driver", { items: [] }],
  ["'y' has two drivers", { items: [assign('y', a), clocked(assign('y', a))] }],
  ["'m' has two drivers", { memories, items: [assign('y', a), clocked(write), clocked(write)] }],
  ["'a' is driven but is no signal or output", { items: [assign('a', a)] }],
  ["'a' is declared twice", { signals: [{ name: 'a', width: 1 }] }],
  ["'w' has a width of 0", { signals: [{ name: 'w', width: 0 }] }],
  ["a value of 'w' does not fit", { signals: [{ name: 'w', width: 2, initial: 4n }] }],
  ['more initial words', { memories: [{ ...memories[0], initial: [0n, 0n, 0n] }] }],
  ["'w' is read but not declared", { items: [assign('y', w)] }],
  ["'s' has 1 bits but is read as 4", { items: [assign('y', { ...s, width: 4 })] }],
  ["'y' has 4 bits but is given 1", { items: [assign('y', s)] }],
  ["'add' cannot give 4 bits from 4,1", { items: [assign('y', operation('add', a, s))] }],
  ['-1 does not fit', { items: [assign('y', { kind: 'constant', value: -1n, width: 4 })] }],
  ['bits 4:1 lie outside', { items: [assign('y', { kind: 'slice', operand: a, low: 1, width: 4 })] }],
  ['a condition has more than one bit', { items: [clocked(when(a, [assign('y', a)]))] }],
  ['two case arms match 1', { items: [clocked(caseOf(literal(1, 4), literal(1, 4)))] }],
  ['no constant', { items: [clocked(caseOf(a))] }],
  ['outside a clocked process', { memories, items: [combinational(write)] }],
  ['makes a latch', { items: [combinational(when(s, [assign('y', a)]))] }],
  ["'w' is read by the combinational process", { signals, items: [combinational(assign('w', a), assign('y', w))] }],
  ["the module 'top' is missing", { items: [instance('u', 'top', {}, {})] }],
  ["'u.s' is not connected", { items: [instance('u', 'wire', { clk, a }, { y: 'y' })] }],
  ["'u.a' has 4 bits but is given 1", { items: [instance('u', 'wire', { clk, a: s, s }, { y: 'y' })] }],
  ["'u' has no output 'a'", { items: [instance('u', 'wire', { clk, s }, { a: 'y' })] }],
  ["must be this module's 'clk'", { items: [instance('u', 'register', { clk: s, a, s }, { y: 'y' })] }],
  ["'clk' is used as data", { items: [clocked(when(clk, [assign('y', a)]))] }],
  ["needs a one-bit input 'clk'", { ports: ports.slice(1), items: [clocked(assign('y', a))] }],
  ['combinational loop: y -> y', { items: [assign('y', operation('not', y))] }],
  ['loop: y -> u.a -> u.y -> y', { items: [instance('u', 'wire', { clk, a: y, s }, { y: 'y' })] }],
])('refuses a design where %s', (message, parts) => {
  expect(() => check(parts)).toThrow(message);
});

test('a false loop through one process counts', () => {
  const v = { name: 'v', width: 4 };
  const items = [combinational(assign('w', a), assign('y', ref(v))), assign('v', w)];
  expect(() => check({ signals: [...signals, v], items })).toThrow('combinational loop');
});

test('a path back through a register, or through another port, is no loop', () => {
  expect(() => check({ items: [instance('u', 'register', { clk, a: y, s }, { y: 'y' })] })).not.toThrow();
  const back = operation('eq', y, a);
  expect(() => check({ items: [instance('u', 'wire', { clk, a, s: back }, { y: 'y' })] })).not.toThrow();
});

test('a long chain of signals needs no deep stack', () => {
  const chain = Array.from({ length: 30_000 }, (_, i) => ({ name: `w${i}`, width: 4 }));
  const items = [assign('y', ref(chain[0])), ...chain.map(({ name }, i) => assign(name, ref(chain[i + 1] ?? a)))];
  expect(() => check({ signals: chain, items })).not.toThrow();
});
