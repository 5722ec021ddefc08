import ELK from 'elkjs/lib/elk.bundled.js';
import { describe, expect, test } from 'vitest';
import { graphOf, shapesOf } from '../../../renderer/results/graph.ts';
import { conditionText, moved, negated, rowsOf } from '../../../renderer/results/rows.ts';
import { conditionsOf, DONT_CARE, shownBits, signalsOf } from '../../../renderer/results/signals.ts';
import { resourcesOf, usesOf } from '../../../renderer/results/usage.ts';
import { transfersOf } from '../../../renderer/state/highlight.ts';
import { multiplierRun } from './runs.ts';

const run = await multiplierRun(1);
const schedule = transfersOf(run);
const rows = rowsOf(schedule);
const bareRow = (next, when = {}) => ({ when, next, controls: {}, transfers: [] });

describe('conditions', () => {
  test('are told in the words of their tests', () => {
    expect(rows.slice(0, 5).map(conditionText)).toEqual([
      'start',
      '!start',
      'count < 4 and a[0]',
      'count < 4 and !a[0]',
      'count >= 4',
    ]);
    expect(rows[2].moves.map(({ text }) => text)).toEqual(['m <- m + b']);
  });

  test("fall back on the signal's name", () => {
    const [row] = rowsOf({ states: [{ name: 'S0', rows: [bareRow('S0', { zero: false })] }] });
    expect(conditionText(row)).toBe('!zero');
  });

  test.each([
    ['a == b', 'a != b'],
    ['a <= b', 'a > b'],
    ['a & b', '!(a & b)'],
    ['a << 1', '!(a << 1)'],
    ['(a < b)[0]', '!(a < b)[0]'],
    ['(a + 1) < items[j - 1]', '(a + 1) >= items[j - 1]'],
    ['(a < b) | c', '!((a < b) | c)'],
  ])('the opposite of %s is %s', (text, opposite) => expect(negated(text)).toBe(opposite));
});

test('the focus moves through the rows and along the transitions', () => {
  const at = (state, row) => ({ kind: 'state', state, row });
  expect(moved(rows, undefined, 'down')).toEqual(at('S0', 0));
  expect(moved(rows, at('S0', 0), 'up')).toEqual(at('S0', 0));
  expect(moved(rows, at('S0', 1), 'down')).toEqual(at('S1', 0));
  expect(moved(rows, at('S1'), 'down')).toEqual(at('S1', 0));
  expect(moved(rows, at('S1', 2), 'onward')).toEqual(at('S0'));
  expect(moved(rows, at('S1'), 'back')).toEqual(at('S0', 0));
  expect(moved(rows, moved(rows, undefined, 'last'), 'down')).toEqual(at('S3'));
});

test('the chart tells reading from writing', () => {
  const resources = resourcesOf(run, schedule);
  const uses = (row) => usesOf(row, resources).map(({ column, kind }) => `${resources[column].name} ${kind}`);
  expect(uses(rows[0])).toEqual(['a written', 'b written', 'm written', 'count written']);
  expect(uses(rows[2])).toEqual(['a read', 'b read', 'm written', 'count read', 'adder busy', 'compare busy']);
});

test('the state table is that of states.csv', () => {
  const [conditions, signals] = [conditionsOf(rows), signalsOf(schedule)];
  const lines = [
    ['state', ...conditions, 'next state', ...signals.map(({ name }) => name)],
    ...rows.map(({ state, when, next, controls }) => [
      state.name,
      ...conditions.map((name) => (name in when ? Number(when[name]) : 'x')),
      next,
      ...signals.map(({ name }) => shownBits(controls[name], 10).replace(DONT_CARE, 'x')),
    ]),
  ];
  const csv = run.result.files.find(({ path }) => path === 'states.csv').text;
  const written = csv.trimEnd().split('\n');
  expect(lines.map(String)).toEqual(written.map((line) => String(line.split(',', lines[0].length))));
  expect(signals.find(({ name }) => name === 'mux_5_select_keep').part).toBe('mux_5');
  expect(shownBits('1'.repeat(64), 10)).toBe('18446744073709551615');
});

describe('the graph', () => {
  const laidOut = async (given) => shapesOf(await new ELK().layout(graphOf(given)));
  const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

  test('starts at the reset state, and no label covers anything', async () => {
    const { states, edges } = await laidOut(rows);
    expect(edges.map(({ label }) => label !== undefined)).toEqual(rows.map(({ terms }) => terms.length > 0));
    const boxes = [...states.values(), ...edges.flatMap(({ label }) => label ?? [])];
    expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
    expect(Math.min(...[...states.values()].map(({ x }) => x))).toBe(states.get('S0').x);
  });

  test('takes 500 states, with loops and branches', async () => {
    const states = Array.from({ length: 500 }, (_, i) => {
      const next = `S${(i + 1) % 500}`;
      const other = `S${Math.max(0, i - (i % 7))}`;
      return {
        name: `S${i}`,
        rows: i % 4 ? [bareRow(next)] : [bareRow(next, { c: true }), bareRow(other, { c: false })],
      };
    });
    const shapes = await laidOut(rowsOf({ states }));
    expect(shapes.states.size).toBe(500);
    expect(shapes.edges.filter(({ path }) => /^M[-\d. LQ]+$/.test(path))).toHaveLength(625);
  });
});
