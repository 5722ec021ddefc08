import ELK from 'elkjs';
import { expect, test } from 'vitest';
import { grow, overlap } from '../../../engine/draw/geometry.ts';
import { emptyLayout } from '../../../engine/draw/layout.ts';
import { pointOn } from '../../../engine/draw/states/curves.ts';
import {
  arranged,
  completed,
  drawStates,
  needsArranging,
  renamedIn,
  stateGraphOf,
  statesToSvg,
} from '../../../engine/draw/states/index.ts';
import { readMachine } from '../../../engine/fsm/index.ts';
import { controlTable } from '../../support/control-table.ts';

const elk = new ELK();
const machineOf = (text, path = 'm.kiss2') => readMachine({ path, text }).machine;
const graphOf = (rows) => stateGraphOf(machineOf(`.i 2\n.o 1\n${rows}`));
const at = (parts, pinned = []) => ({ parts, pinned, labelled: [] });
const pairsOf = (items) => items.flatMap((a, index) => items.slice(index + 1).map((b) => [a, b]));

function pointsOf({ path }) {
  const numbers = path.match(/-?[\d.]+/g).map(Number);
  const curve = [0, 2, 4, 6].map((index) => ({ x: numbers[index], y: numbers[index + 1] }));
  return Array.from({ length: 201 }, (_, step) => ({ ...pointOn(curve, step / 200), width: 0, height: 0 }));
}

const crossings = ({ states, edges }) =>
  edges.flatMap((edge) =>
    [...states.values()]
      .filter((box) => ![edge.from, edge.to].includes(box.name) && pointsOf(edge).some((point) => overlap(box, point)))
      .map(({ name }) => `${edge.key} ${name}`),
  );

test('transitions between the same states share an edge, whose label counts those that it leaves out', () => {
  const rows = ['00', '01', '10', '11', '0-', '1-'].map((cube) => `${cube} a b 1\n`).join('');
  const { edges, nodes } = graphOf(`${rows}-- b a 0\n11 * a 0\n00 b * 0\n`);
  expect(edges.map(({ from, to, transitions }) => [from, to, transitions.length])).toEqual([
    ['a', 'b', 6],
    ['b', 'a', 1],
    ['', 'a', 1],
    ['b', null, 1],
  ]);
  expect(edges[0].lines.map(({ text }) => text)).toEqual(['00 / y=1', '01 / y=1', '10 / y=1', '+3 more']);
  expect(nodes.map(({ title }) => title)).toEqual(['a', 'b', 'any state']);
});

test.each([1, 2, 3])('48 states are drawn clear of one another, of edges and of labels (seed %i)', async (seed) => {
  const machine = machineOf(controlTable(seed));
  const graph = stateGraphOf(machine);
  const layout = await arranged(graph, emptyLayout(), elk);
  const drawing = drawStates(graph, layout);
  const states = [...drawing.states.values()];
  const labels = drawing.edges.map(({ label }) => label).filter(({ width }) => width > 0);
  expect(pairsOf(states).filter(([a, b]) => overlap(grow(a, 10), b))).toEqual([]);
  expect(crossings(drawing)).toEqual([]);
  expect(labels.filter((label) => states.some((box) => overlap(box, label)))).toEqual([]);
  expect(pairsOf(labels).filter(([a, b]) => overlap(a, b)).length).toBeLessThanOrEqual(2);
  const again = drawStates(graph, JSON.parse(JSON.stringify(await arranged(graph, emptyLayout(), elk))));
  expect(statesToSvg(machine, again)).toBe(statesToSvg(machine, drawing));
});

test('every state of a large machine gets a place of its own', async () => {
  const graph = stateGraphOf(machineOf(controlTable(1, 200)));
  const { states } = drawStates(graph, await arranged(graph, emptyLayout(), elk));
  expect(states.size).toBe(200);
  expect(pairsOf([...states.values()]).filter(([a, b]) => overlap(a, b))).toEqual([]);
});

test('an edge goes round a state in its way, and opposite edges and a loop keep apart', () => {
  const graph = graphOf('0- a c 0\n1- a a 0\n-- c a 1\n-- b c 0\n');
  const drawing = drawStates(graph, at({ a: { x: 0, y: 0 }, b: { x: 200, y: 0 }, c: { x: 400, y: 0 } }));
  expect(crossings(drawing)).toEqual([]);
  expect(pairsOf([...drawing.edges, drawing.reset]).filter(([a, b]) => overlap(a.label, b.label))).toEqual([]);
});

test('a fresh layout leaves pinned states where they are, and keeps the others off them', async () => {
  const graph = stateGraphOf(machineOf(controlTable(1, 12)));
  const pins = { s0: { x: 500, y: 500 }, s7: { x: 600, y: 500 } };
  const layout = await arranged(graph, at({ ...pins, s1: { x: 9000, y: 0 } }, ['s0', 's7', 'gone']), elk);
  expect(layout).toMatchObject({ parts: pins, pinned: ['s0', 's7'] });
  expect(layout.parts.s1.x).toBeLessThan(3000);
  expect(pairsOf([...drawStates(graph, layout).states.values()]).filter(([a, b]) => overlap(a, b))).toEqual([]);
});

test('a new state moves no other, and a renamed one keeps its place and its pin', () => {
  const layout = at({ a: { x: 0, y: 0 }, b: { x: 200, y: 0 } }, ['b']);
  const grown = graphOf('-- a b 0\n-- b __proto__ 0\n-- __proto__ a 0\n');
  expect(needsArranging(grown, layout)).toBe(false);
  expect(needsArranging(grown, emptyLayout())).toBe(true);
  expect(completed(grown, layout).parts).toMatchObject(layout.parts);
  expect(Object.keys(completed(grown, layout).parts)).toEqual(['a', 'b', '__proto__']);
  const renamed = at({ a: { x: 0, y: 0 }, z: { x: 200, y: 0 } }, ['z']);
  expect(renamedIn(layout, [{ kind: 'state', from: 'b', to: 'z' }])).toEqual(renamed);
  expect(completed(graphOf('-- a z 0\n-- z a 0\n'), layout)).toEqual(renamed);
});

test.each([
  [0, 0],
  [1e9, -1e9],
])('states on top of one another, or far apart, still give a drawing (%d, %d)', (x, y) => {
  const machine = machineOf('.i 1\n.o 1\n0 a b 0\n1 a * 1\n- b a 1\n');
  const svg = statesToSvg(machine, drawStates(stateGraphOf(machine), at({ a: { x: 0, y: 0 }, b: { x, y } })));
  expect(svg).toContain('data-state="b"');
  expect(svg).not.toMatch(/NaN|Infinity/);
});
