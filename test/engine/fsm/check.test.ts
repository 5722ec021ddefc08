import { expect, test } from 'vitest';
import { checkMachine, printKiss2, stepMachine } from '../../../engine/fsm/index.ts';
import { randomMachine } from '../../support/random-machine.ts';
import { ALL_INPUTS, fsmText, machineOf } from './machines.ts';

const findings = (body: string) => checkMachine(machineOf(fsmText(body)));

test.each([
  ['a | b & c == 3', (a, b, c) => a || (b && c === 3)],
  ['a ^ b & c[1] | !c[0]', (a, b, c) => a ^ (b & (c >> 1)) || !(c & 1)],
  ['~(a || b) && c != 1-', (a, b, c) => !(a || b) && c < 2],
  ['1- 01', (a, _, c) => a && c === 1],
  ['true & !false', () => true],
])('%s holds when it should', (condition, meaning) => {
  const machine = machineOf(fsmText(`input a; input b; input c 2; state s; s -> s when ${condition}`));
  for (const inputs of ALL_INPUTS)
    expect(stepMachine(machine, 's', inputs).transition === 0).toBe(
      Boolean(meaning(...inputs.map((bits) => Number.parseInt(bits, 2)))),
    );
});

test('a step joins the transitions that hold, and stays where the table is silent', () => {
  const machine = machineOf(
    fsmText(
      'input a; input b; output y 3 default -; output z; state s / z=keep; state t; s -> - when a / y=1--; s -> t when b / y=--1',
    ),
  );
  expect(stepMachine(machine, 's', ['1', '1'], ['000', '1'])).toEqual({
    outputs: ['101', '1'],
    specified: ['1-1', 'keep'],
    next: 't',
    transition: 1,
    transitions: [0, 1],
  });
  expect(stepMachine(machine, 's', ['1', '0'])).toMatchObject({ outputs: ['100', '0'], next: 's', transition: 0 });
  expect(stepMachine(machine, 's', ['0', '0'])).toMatchObject({ outputs: ['000', '0'], next: 's', transition: null });
});

test('each kind of finding has its place and its example', () => {
  expect(
    findings(
      'input a; input b; state s; state t; state u; s -> t when a; s -> s when b; t -> t; u -> s; u -> u when a & !a',
    ),
  ).toMatchObject([
    { kind: 'uncovered', position: { line: 4 }, states: ['s'], example: ['0', '0'], path: [] },
    { kind: 'dead', position: { line: 5 }, states: ['t'], path: [['1', '0']] },
    { kind: 'unreachable', position: { line: 6 }, states: ['u'] },
    { kind: 'overlap', severity: 'error', position: { line: 8 }, transitions: [0, 1], example: ['1', '1'] },
    { kind: 'never', position: { line: 11 }, transitions: [4] },
  ]);
});

test('overlaps and gaps are those that trying every input finds', () => {
  const disagree = (a: string, b: string) =>
    a === 'keep' || b === 'keep'
      ? a !== b && /[01]/.test(a + b)
      : [...a].some((bit, at) => bit + b[at] === '01' || bit + b[at] === '10');
  let clashing = 0;
  for (let seed = 0; seed < 150; seed++) {
    const machine = machineOf(randomMachine(seed));
    const clashes = (name: string, inputs: string[]) => {
      const holding = stepMachine(machine, name, inputs).transitions.map((index) => machine.transitions[index]);
      const alone = holding.map(
        (each) => stepMachine({ ...machine, transitions: [{ ...each, condition: '' }] }, name, inputs).specified,
      );
      const targets = new Set(holding.flatMap(({ to }) => to ?? []));
      return (
        targets.size > 1 ||
        alone.some((one) => alone.some((other) => one.some((value, at) => disagree(value, other[at]))))
      );
    };
    const found = checkMachine(machine);
    const overlaps = found.filter(({ kind }) => kind === 'overlap');
    const names = machine.states.map(({ name }) => name);
    expect(overlaps.length > 0).toBe(names.some((name) => ALL_INPUTS.some((inputs) => clashes(name, inputs))));
    for (const { states, example } of overlaps) expect(clashes(states[0], example)).toBe(true);
    expect(found.filter(({ kind }) => kind === 'uncovered').map(({ states }) => states[0])).toEqual(
      names.filter((name) => ALL_INPUTS.some((inputs) => stepMachine(machine, name, inputs).transition === null)),
    );
    clashing += Number(overlaps.length > 0);
  }
  expect(clashing).toBeGreaterThan(20);
});

const terms = (term: (bit: number) => string, operator: string) =>
  Array.from({ length: 30 }, (_, bit) => term(bit)).join(operator);

test('sixty inputs are no trouble', () => {
  const [pairs, parity] = [
    terms((bit) => `a[${bit}] & b[${bit}]`, ' | '),
    terms((bit) => `a[${bit}] ^ b[${bit}]`, ' ^ '),
  ];
  const machine = machineOf(
    fsmText(`input a 30; input b 30; state s; state t; s -> t when ${pairs}; s -> s when ${parity}; t -> s`),
  );
  const [gap, overlap] = checkMachine(machine);
  expect(stepMachine(machine, 's', gap.example).transitions).toEqual([]);
  expect(stepMachine(machine, 's', overlap.example).transitions).toEqual([0, 1]);
  expect(() => printKiss2(machine)).toThrow(/too many cubes/);
});

test('running out of steps is said', () => {
  const pairs = terms((bit) => `a[${bit}] & b[${bit}]`, ' | ');
  expect(findings(`input a 30; input b 30; state s; s -> s when a == 0; s -> s when ${pairs}`)).toMatchObject([
    { kind: 'unchecked' },
  ]);
});
