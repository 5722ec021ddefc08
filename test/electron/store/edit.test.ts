import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ProjectStore } from '../../../electron/store/index.ts';
import { mergeText } from '../../../electron/store/merge.ts';
import { closing, layoutOf, projectWith, put, textsOf } from './support.ts';

const set = (settings) => ({ kind: 'settings', settings });
const rename = (name, to) => ({ kind: 'rename', name, to });
const remove = (name) => ({ kind: 'delete', name });
const place = (layout) => ({ kind: 'layout', name: 'a.dp', layout });

test('renaming and deleting change the settings, whose keys keep one order', () => {
  const store = projectWith({ 'a.c': 'a', 'd.dp': 'd', 'v.csv': 'v' });
  store.edit([set({ options: { top: 'f', hdl: 'vhdl' }, vectors: 'v.csv', datapath: 'd.dp', sources: ['a.c'] })]);
  const { project } = store.edit([rename('a.c', 'A.c'), rename('d.dp', 'sub/e.dp'), remove('v.csv')]);
  expect(JSON.stringify(project.settings)).toBe(
    '{"flow":"datapath","sources":["A.c"],"datapath":"sub/e.dp","options":{"hdl":"vhdl","top":"f"},"autoRun":true}',
  );
  expect(store.edit([set({ datapath: null, options: {} })]).project.settings).toEqual({
    flow: 'datapath',
    sources: ['A.c'],
    options: {},
    autoRun: true,
  });
});

test.each(
  ['', '../a.c', 'x/../a.c', '/a.c', 'C:a.c', 'x\\a.c', 'x//a.c', 'a\n.c', '.git/config', 'Kumiko.json'].concat([
    'a.dp.layout.json',
    'x'.repeat(300),
    'TAKEN.c',
    'taken.c/a.c',
  ]),
)('a file cannot be renamed to %j, and the whole edit is refused', (name) => {
  const store = projectWith({ 'a.c': 'a', 'taken.c': 't' });
  expect(() => store.edit([put('b.c', 'b'), rename('a.c', name)])).toThrow(/name/);
  expect(textsOf(store)).toEqual({ 'a.c': 'a', 'taken.c': 't' });
});

test('a layout that could not be read back is refused', () => {
  const store = projectWith({ 'a.dp': '' });
  expect(() => store.edit([place(layoutOf({ r: { x: Number.NaN, y: 0 } }))])).toThrow('parts.r.x');
});

describe('two windows', () => {
  const TEXT = '1\n2\n3\n4\n';

  function windows() {
    const one = projectWith({ 'a.dp': TEXT });
    return [one, closing(ProjectStore.open(one.path))];
  }

  test('edits to different lines are merged, and each window can tell that the other wrote', () => {
    const [one, two] = windows();
    one.edit([put('a.dp', 'one\n2\n3\n4\n', TEXT)]);
    expect([one.changedElsewhere(), two.changedElsewhere()]).toEqual([false, true]);
    const { project, notices } = two.edit([put('a.dp', '1\n2\n3\nfour\n', TEXT)]);
    expect([project.files, notices]).toEqual([[{ name: 'a.dp', text: 'one\n2\n3\nfour\n', revision: 3 }], []]);
    expect([one.changedElsewhere(), two.changedElsewhere()]).toEqual([true, false]);
  });

  test('a clash keeps both versions, once', () => {
    const [one, two] = windows();
    one.edit([put('a.dp', 'one', TEXT)]);
    expect(two.edit([put('a.dp', 'two', TEXT)]).notices[0]).toContain('kept as a (conflict 1).dp');
    expect(two.edit([put('a.dp', 'two', TEXT)]).notices).toEqual([]);
    one.edit([put('A.dp', 'new')]);
    expect(textsOf(one)).toEqual({ 'a.dp': 'new', 'a (conflict 1).dp': 'one', 'a (conflict 2).dp': 'two' });
  });

  test.each([
    [[put('a.dp', `${TEXT}5\n`, TEXT)]],
    [[put('b.c', 'b'), rename('b.c', 'c.c')]],
    [[put('a.dp', 'x', TEXT), rename('a.dp', 'b.dp')]],
    [[remove('a.dp')]],
  ])('an edit that is sent again changes nothing: %j', (changes) => {
    const [one, two] = windows();
    const first = one.edit(changes);
    expect(two.edit(changes)).toEqual(first);
  });

  test('nor does it after the other window has edited', () => {
    const [one, two] = windows();
    const changes = [put('a.dp', `0\n${TEXT}`, TEXT), rename('a.dp', 'b.dp')];
    one.edit(changes);
    two.edit([put('a.dp', `${TEXT}5\n`, TEXT)]);
    one.edit(changes);
    expect(textsOf(one)).toEqual({ 'b.dp': `0\n${TEXT}5\n` });
  });

  test('an edit brings back a deleted file, and a deletion spares an edit that it has not seen', () => {
    const [one, two] = windows();
    one.edit([remove('a.dp')]);
    expect(two.edit([put('a.dp', 'back', TEXT)]).notices[0]).toContain('deleted');
    expect(one.edit([remove('a.dp')]).notices[0]).toContain('not deleted');
    expect(textsOf(one)).toEqual({ 'a.dp': 'back' });
    expect(one.edit([remove('a.dp')]).project.files).toEqual([]);
  });

  test('layouts merge part by part, and settings one by one', () => {
    const [one, two] = windows();
    const [here, there] = [0, 9].map((x) => ({ x, y: 0 }));
    one.edit([place(layoutOf({ p: here, q: here, gone: here }, ['gone']))]);
    two.read();
    one.edit([place(layoutOf({ p: there, q: here }, ['p'])), set({ options: { hdl: 'vhdl' }, sources: ['x.c'] })]);
    const { project } = two.edit([
      place(layoutOf({ p: here, q: there, gone: here }, ['gone', 'q'])),
      set({ options: { top: 'f' }, sources: ['y.c'] }),
    ]);
    expect(project.files[0].layout).toEqual(layoutOf({ p: there, q: there }, ['q', 'p']));
    expect(project.settings).toMatchObject({ options: { hdl: 'vhdl', top: 'f' }, sources: ['y.c', 'x.c'] });
  });
});

test('changes on either side of an untouched line always merge', () => {
  const lines = (side) =>
    fc.array(
      fc.nat(5).map((n) => `${side}${n}`),
      { maxLength: 6 },
    );
  const property = fc.property(lines('a'), lines('a'), lines('b'), lines('b'), (top, newTop, bottom, newBottom) => {
    const text = (above, below) => [...above, 'middle', ...below].join('\n');
    expect(mergeText(text(top, bottom), text(newTop, bottom), text(top, newBottom))).toBe(text(newTop, newBottom));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
