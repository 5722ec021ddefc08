import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { layoutOf, projectWith, scratch, textsOf } from './support.ts';

const bytesIn = (folder, names) => names.map((name) => readFileSync(join(folder, name), 'utf8'));

test('an exported folder gives the same project and the same bytes, whatever else is in it', () => {
  const store = projectWith({ 'src/掛 算.c': 'int f(void);\n', 'd.dp': 'datapath', 'notes.txt': '' });
  store.edit([
    { kind: 'layout', name: 'd.dp', layout: layoutOf({ z: { x: 1, y: 2 }, a: { x: 3, y: 4 } }, ['z']) },
    { kind: 'settings', settings: { sources: ['src/掛 算.c'], options: { hdl: 'vhdl' }, autoRun: false } },
  ]);
  const [folder, again, copy] = [scratch({ 'old.c': 'mine' }), scratch(), projectWith()];
  const written = store.exportTo(folder);
  expect(written).toEqual(['d.dp', 'notes.txt', 'src/掛 算.c', 'd.dp.layout.json', 'kumiko.json']);
  expect(copy.importPaths([folder])).toEqual({ project: { ...store.read(), path: copy.path }, notices: [] });
  expect(bytesIn(again, copy.exportTo(again))).toEqual(bytesIn(folder, written));
  expect(bytesIn(folder, ['old.c'])).toEqual(['mine']);
});

test('an export does not follow a link out of its folder', () => {
  const [folder, outside] = [scratch(), scratch()];
  symlinkSync(outside, join(folder, 'src'));
  expect(() => projectWith({ 'a.c': '', 'src/b.c': '' }).exportTo(folder)).toThrow('out of the folder');
  expect([readdirSync(folder), readdirSync(outside)]).toEqual([['src'], []]);
});

test('plain files are decoded, bring their headers, and fill the settings that are empty', () => {
  const folder = scratch({
    'top/f.c': Buffer.from('\ufeff#include "inc/a.h"\r\n#include <stdint.h>\r\n#include "../far.h"\r\n', 'utf16le'),
    'top/inc/a.h': '#include "b.h"\n#include "../table.c"\n',
    'top/inc/b.h': '#include "a.h"\n',
    'top/table.c': '',
    'top/unused.h': '',
    'far.h': '',
    'one.dp': '',
    'two.dp': '',
    'v.csv': '',
  });
  const store = projectWith();
  const { project, notices } = store.importPaths(['top/f.c', 'one.dp', 'v.csv'].map((name) => join(folder, name)));
  expect(Object.keys(textsOf(store))).toEqual(['f.c', 'inc/a.h', 'inc/b.h', 'one.dp', 'table.c', 'v.csv']);
  expect(textsOf(store)['f.c']).toMatch(/^#include "inc\/a.h"\n#/);
  expect(notices).toEqual([expect.stringContaining('../far.h was not imported')]);
  expect(project.settings).toMatchObject({ sources: ['f.c'], datapath: 'one.dp', vectors: 'v.csv' });
  expect(store.importPaths([join(folder, 'two.dp')]).project.settings).toEqual(project.settings);
  expect(projectWith().importPaths([join(folder, 'top')]).project.settings.sources).toEqual(['f.c']);
});

test('an import keeps the text that it replaces', () => {
  const store = projectWith({ 'a.c': 'old', 'b.c': 'same' });
  const { notices } = store.importPaths([scratch({ 'a.c': 'new', 'b.c': 'same' })]);
  expect(notices).toEqual([expect.stringContaining('kept as a (conflict 1).c')]);
  expect(textsOf(store)).toEqual({ 'a.c': 'new', 'a (conflict 1).c': 'old', 'b.c': 'same' });
});

test.each([
  [{ 'kumiko.json': '{\n  "flow": "datapath",\n}' }, /kumiko.json:3:1: .*not valid JSON/],
  [{ 'kumiko.json': '{"sources": "a.c"}' }, /'sources'.*array/],
  [{ 'kumiko.json': '{"source": []}' }, /unknown field 'source'/],
  [{ 'kumiko.json': '{"version": 2, "later": 1}' }, /newer Kumiko/],
  [{ 'kumiko.json': '{"files": ["../a.c"]}' }, /cannot be a file's name/],
  [{ 'a.dp': '', 'a.dp.layout.json': '{"parts": 1}' }, /a.dp.layout.json.*'parts'/],
  [{ 'a.c': '', 'b.c': Buffer.from([1, 0, 0, 0, 255]) }, /b.c.*not a text file/],
  [{ 'readme.md': '' }, /no kumiko.json/],
])('a folder of %j is refused whole', (files, message) => {
  const store = projectWith();
  expect(() => store.importPaths([scratch(files)])).toThrow(message);
  expect(textsOf(store)).toEqual({});
});
