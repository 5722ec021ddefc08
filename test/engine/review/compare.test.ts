import { expect, test } from 'vitest';
import { renamePart } from '../../../engine/front/dp/edit-parts.ts';
import { compareDesigns } from '../../../engine/review/index.ts';
import { whereAmong } from '../../../engine/review/wording.ts';
import { designOf, editedMultiplier, example, filesOf, renameS2 } from './support.ts';

const unrun = (texts, datapath) => ({ inputs: { files: filesOf(texts), settings: { datapath } } });
const listed = ({ items }) => items.map(({ verdict, text }) => `${verdict} ${text}`);

test('a renamed part is one change, and its wires are none', () => {
  const text = example('gcd/subtractor.dp');
  const edited = renamePart(text, 'minus', 'alu')
    .replace('eq ltu', 'eq ltu gtu')
    .replace('b -> into_y.i0', 'a -> into_y.i0')
    .replace(', ret\n', '\nreg out_r 32\nout_r.q -> ret\nx.q -> out_r.d\n')
    .replace('status flag\n', '')
    .replace('compare.c -> flag\n', '');
  const comparison = compareDesigns(unrun({ 'a.dp': text }, 'a.dp'), unrun({ 'b.dp': edited }, 'b.dp'));
  expect(listed(comparison).sort()).toEqual([
    'added reg out_r (width 32)',
    'added wire x.q -> out_r.d',
    'changed unit alu, was unit minus',
    'changed unit compare (width 32, operations eq ltu gtu), was (width 32, operations eq ltu)',
    'changed wire a -> into_y.i0, was wire b -> into_y.i0',
    'changed wire out_r.q -> ret, was wire x.q -> ret',
    'removed status flag',
    'removed wire compare.c -> flag',
  ]);
  expect(comparison.files.map(({ label }) => label)).toEqual(['a.dp → b.dp']);
  expect(comparison.notes).toEqual([expect.stringContaining('Neither has a result')]);
});

test('state machines are compared, also under a new file name', () => {
  const text = example('traffic/crossing.fsm');
  const edited = text
    .replaceAll('slowing', 'amber')
    .replace('called   -> called   when else\n', '')
    .replace('failed   -> clearing', 'failed   -> driving');
  expect(listed(compareDesigns(unrun({ 'a.fsm': text }), unrun({ 'b.fsm': edited })))).toEqual([
    'changed state amber, was state slowing',
    'removed transition called -> called when else',
    'changed transition failed -> driving when !fault, was transition failed -> clearing when !fault',
  ]);
});

test('two results differ in their states and their figures, and one does not differ from itself', async () => {
  const source = example('multiplier/mult.vhd');
  const [one, two] = await Promise.all(
    ['one_shifter.dp', 'two_shifters.dp'].map((name) =>
      designOf({ 'mult.vhd': source, [name]: example(`multiplier/${name}`) }),
    ),
  );
  const { items, figures, notes } = compareDesigns(one, two);
  expect(items.filter(({ kind }) => kind === 'state').map(({ verdict }) => verdict)).toEqual(['removed']);
  expect(figures.find(({ label }) => label === 'States')).toMatchObject({ before: 4, after: 3 });
  expect(figures.map(({ label }) => label)).toEqual(
    expect.arrayContaining(['Cycles, mean', 'Area (µm²)', 'Delay (ns)']),
  );
  expect(notes).toEqual([]);
  const generated = await designOf({ 'mult.vhd': source });
  for (const design of [one, generated])
    expect(compareDesigns(design, structuredClone(design))).toMatchObject({ items: [], files: [] });
  expect(compareDesigns(one, { inputs: one.inputs })).toMatchObject({
    items: [],
    notes: [expect.stringContaining('second has no result')],
  });
});

test('a controller that has become a file has no new states', async () => {
  const [synthesized, edited] = await editedMultiplier(renameS2);
  expect(listed(compareDesigns(synthesized, edited))).toEqual(['changed state shift, was state S2']);
  expect(listed(compareDesigns(edited, synthesized))).toEqual(['changed state S2, was state shift']);
});

test('changes say where they are only if they are in several places', () => {
  const machine = (state) => `fsm 1 m\nstate idle\nstate ${state}\nidle -> ${state}\n`;
  const placesOf = (a, b) => {
    const sides = [
      ['x', 'x'],
      [a, b],
    ].map((states) => unrun({ 'a.fsm': machine(states[0]), 'b.fsm': machine(states[1]) }));
    const { items } = compareDesigns(...sides);
    return items.map(whereAmong(items));
  };
  expect(placesOf('y', 'x')).toEqual(['']);
  expect(placesOf('y', 'y')).toEqual(['a.fsm: ', 'b.fsm: ']);
});
