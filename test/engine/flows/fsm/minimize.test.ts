import { expect, test } from 'vitest';
import { checkCovering } from '../../../../engine/flows/fsm/covers.ts';
import { minimize } from '../../../../engine/flows/fsm/minimize.ts';
import { randomTable } from '../../../support/random-machine.ts';
import { fsmText, machineOf } from '../../fsm/machines.ts';

/** Tries every machine of `size` states, with one input and one output, by giving a next state wherever one is needed. */
function canDo(text: string, size: number): boolean {
  const rows = text
    .split('\n')
    .filter((line) => /^[01]/.test(line))
    .map((line) => line.split(' '));
  const extend = (nexts: Map<string, number>): boolean => {
    const outputs = new Map<string, string>();
    const pairs = new Set(['s0 0']);
    for (const pair of pairs) {
      const [state, standIn] = pair.split(' ');
      for (const [input, , next, output] of rows.filter((row) => row[1] === state)) {
        const key = `${standIn} ${input}`;
        if (output !== '-' && (outputs.get(key) ?? output) !== output) return false;
        if (output !== '-') outputs.set(key, output);
        if (next === '*') continue;
        if (!nexts.has(key))
          return Array.from({ length: Math.min(size, Math.max(0, ...nexts.values()) + 2) }).some((_, to) =>
            extend(new Map([...nexts, [key, to]])),
          );
        pairs.add(`${next} ${nexts.get(key)}`);
      }
    }
    return true;
  };
  return extend(new Map());
}

test.each([0, 15, 30])('with %d percent left open, no smaller machine exists', (open) => {
  for (let seed = 0; seed < 60; seed++) {
    const text = randomTable(seed, { states: 16, core: 4, inputs: 1, outputs: 1, open });
    const original = machineOf(text, 't.kiss2');
    const { machine, lowerBound } = minimize(original);
    const size = machine.states.length;
    expect([lowerBound, checkCovering(original, machine).covers]).toEqual([size, true]);
    expect([canDo(text, size), size > 1 && canDo(text, size - 1)]).toEqual([true, false]);
  }
});

test('a long ring that repeats itself folds', () => {
  const states = Array.from(
    { length: 3000 },
    (_, at) => `state s${at} / y=${Number(at % 1000 === 0)}; s${at} -> s${(at + 1) % 3000}`,
  );
  const { machine, lowerBound } = minimize(machineOf(fsmText(`output y; ${states.join(';')}`)));
  expect([machine.states.length, lowerBound]).toEqual([1000, 1000]);
});

test('a search that runs out still gives a right machine, and claims no proof', () => {
  const original = machineOf(randomTable(1, { states: 30, inputs: 3, outputs: 1, open: 75 }), 't.kiss2');
  const { machine, lowerBound } = minimize(original);
  expect(lowerBound).toBeLessThan(machine.states.length);
  expect(checkCovering(original, machine).covers).toBe(true);
});

test('uncovered inputs are a freedom only if the machine says so', () => {
  // Only by staying when a is 0 does s differ from t.
  const body =
    'input a; output y; state s; state t; state u / y=1; s -> t when a; t -> t when a; t -> u when !a; u -> u';
  const fewest = (text: string) => minimize(machineOf(fsmText(text))).machine.states.length;
  expect([fewest(body), fewest(`uncovered free; ${body}`)]).toEqual([3, 2]);
});

test.each([
  ['y=1-', 'y=0-', /does not give y=1-/],
  ['y=1-', 'y=--', /does not give y=1-/],
  ['y=keep', 'y=00', /does not give y=keep/],
  ['t -> s', 't -> -', /leaves the next state open/],
  ['t -> s', 't -> t', /'t', standing for 's'/],
  ['a == 77', 'a == 78', /standing for 's'/],
])('the walk refuses %s turned into %s', (from, to, reason) => {
  const text = fsmText('input a 40; output y 2; state s; state t; s -> t when a == 77 / y=1-; t -> s / y=keep');
  expect(checkCovering(machineOf(text), machineOf(text)).covers).toBe(true);
  expect(checkCovering(machineOf(text), machineOf(text.replace(from, to))).reason).toMatch(reason);
});
