import { expect, test } from 'vitest';
import { COMMANDS } from '../../../engine/base/commands.ts';
import { datapathFlow } from '../../../engine/flows/datapath/index.ts';
import { creating, freeName, isOutdated, nameAfter, nameFault, using } from '../../../renderer/shell/files.ts';
import { keysText, matches } from '../../../renderer/shell/keys.ts';
import { fieldsOf, parse, withOption } from '../../../renderer/shell/options.ts';
import { blankOf, templateOf } from '../../../renderer/shell/templates.ts';

const filesOf = (texts) => Object.entries(texts).map(([name, text]) => ({ name, text, revision: 0 }));
const projectOf = (texts, settings = {}) => ({
  path: 'p.kumiko',
  runs: [],
  files: filesOf(texts),
  settings: { flow: 'datapath', sources: [], options: {}, autoRun: true, ...settings },
});

test.each([
  ['c', 'main.c'],
  ['vhdl', 'signal.vhd'],
])('the %s template synthesizes on the datapath template, with the vectors template', async (kind, name) => {
  const file = (kind, path) => ({ path, text: templateOf(kind, path) });
  const inputs = {
    sources: [file(kind, name)],
    datapath: file('datapath', '2 ways.dp'),
    vectors: file('vectors', 'v.csv'),
  };
  const { report, diagnostics } = await datapathFlow.run(inputs, datapathFlow.options.parse({}), {
    readFile: () => undefined,
  });
  expect(report.verification.status).toBe('passed');
  expect(diagnostics).toEqual([]);
});

test('new files take their names and inputs from the project', () => {
  expect(blankOf('datapath', 'lib/my-alu.dp')).toBe('datapath my_alu\n');
  expect(templateOf('vectors', 'v.csv', [{ n: '3', words: '1, 2' }])).toBe('n,words\n3,"1, 2"\n');
  const project = projectOf({ 'Sum.c': '' }, { sources: ['Sum.c'] });
  expect(freeName(project, 'c')).toBe('sum2.c');
  expect(nameFault(project, 'sum.C')).toContain('already');
  expect(nameFault(project, 'sum.c', 'Sum.c')).toBeUndefined();
  expect(nameFault(project, '../a.c')).toBeDefined();
});

test('only the first file of a role fills its setting, and sources keep to one language', () => {
  const project = projectOf({ 'a.c': '' }, { sources: ['a.c'] });
  expect(creating(project, 'b.c', '')).toHaveLength(1);
  expect(creating(project, 'd.dp', '')[1].settings).toEqual({ datapath: 'd.dp' });
  expect(using(project.settings, 'b.c', 'source', true).settings.sources).toEqual(['a.c', 'b.c']);
  expect(using(project.settings, 'b.vhd', 'source', true).settings.sources).toEqual(['b.vhd']);
  expect(using(project.settings, 'd.dp', 'datapath', false).settings).toEqual({ datapath: null });
});

test('a renamed file is told from a deleted one that had a twin', () => {
  const before = filesOf({ 'a.c': 'x', 'twin.c': 'x' });
  expect(nameAfter(before, filesOf({ 'twin.c': 'x', 'b.c': 'x' }), 'a.c')).toBe('b.c');
  expect(nameAfter(before, filesOf({ 'twin.c': 'x' }), 'a.c')).toBeUndefined();
});

test('a result is outdated by what the run reads, and by nothing else', () => {
  const texts = { 'a.c': 'a', 'a.h': 'h', 'used.dp': 'u', 'other.dp': 'o' };
  const after = (changed, settings) =>
    projectOf({ ...texts, ...changed }, { sources: ['a.c'], datapath: 'used.dp', ...settings });
  const run = { inputs: after({}) };
  for (const name of ['a.c', 'a.h', 'used.dp']) expect(isOutdated(run, after({ [name]: '' }))).toBe(true);
  expect(isOutdated(run, after({}, { options: { hdl: 'vhdl' } }))).toBe(true);
  expect(isOutdated(run, after({ 'other.dp': '' }, { autoRun: false }))).toBe(false);
});

test('keys match on a Mac and in other layouts', () => {
  const press = (key, code, held) => ({
    key,
    code,
    ctrlKey: false,
    metaKey: false,
    altKey: false,
    shiftKey: false,
    ...held,
  });
  const commandsOf = (event, onMac = false) =>
    Object.keys(COMMANDS).filter((id) => matches(COMMANDS[id].keys, event, onMac));
  expect(commandsOf(press('Z', 'KeyZ', { ctrlKey: true, shiftKey: true }))).toEqual(['edit.redo']);
  expect(commandsOf(press('z', 'KeyY', { ctrlKey: true }))).toEqual(['edit.undo']);
  expect(commandsOf(press('я', 'KeyZ', { ctrlKey: true }))).toEqual(['edit.undo']);
  expect(commandsOf(press('Dead', 'KeyN', { metaKey: true, altKey: true }), true)).toEqual(['project.new']);
  expect(commandsOf(press('z', 'KeyZ', { ctrlKey: true }), true)).toEqual([]);
  expect(commandsOf(press('', '', {}))).toEqual([]);
  expect(keysText('CmdOrCtrl+Shift+Z', true)).toBe('⌘⇧Z');
});

test('any schema gives a form, which refuses what the schema does', () => {
  const [period, defines, units] = fieldsOf({
    properties: {
      clockPeriod: { type: 'integer', minimum: 1, default: 10 },
      defines: { type: 'array', items: { type: 'string' }, title: 'Macros' },
      units: { type: 'object' },
    },
  });
  expect([period.title, defines.title]).toEqual(['Clock period', 'Macros']);
  for (const text of ['0', '1.5', 'x']) expect(parse(period, text)).toHaveProperty('fault');
  expect(parse(defines, 'A=1\n\n B=x y ')).toEqual({ value: ['A=1', 'B=x y'] });
  expect(parse(units, '{"mul": 2}')).toEqual({ value: { mul: 2 } });
  expect(parse(units, '{')).toHaveProperty('fault');
  expect(withOption({ clockPeriod: 5, top: 'f' }, period, 10)).toEqual({ top: 'f' });
});
