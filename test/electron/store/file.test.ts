import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { isProjectFile, ProjectStore } from '../../../electron/store/index.ts';
import { STEPS } from '../../../electron/store/schema.ts';
import { InputError } from '../../../engine/base/diagnostics.ts';
import { closing, layoutOf, projectWith, put, runOf, scratch, textsOf } from './support.ts';

function versionOne() {
  const path = join(scratch(), 'old.kumiko');
  copyFileSync(join(import.meta.dirname, 'fixtures/version-1.kumiko'), path);
  return path;
}

function withSqlite(path, action) {
  const database = new Sqlite(path);
  try {
    return action(database);
  } finally {
    database.close();
  }
}

const sql = (text) => (path) => withSqlite(path, (database) => database.exec(text));

test('a new project is one file, and a half-drawn design reopens', () => {
  const store = projectWith({ 'half.dp': 'datapath h\nreg 図 8\n図.q ->' });
  store.edit([{ kind: 'layout', name: 'half.dp', layout: layoutOf({ 図: { x: 1.5, y: -2 } }) }]);
  expect(readdirSync(dirname(store.path))).toEqual(['design.kumiko']);
  expect(store.read().settings).toEqual({ flow: 'datapath', sources: [], options: {}, autoRun: true });
  expect(closing(ProjectStore.open(store.path)).read()).toEqual(store.read());
  expect(() => ProjectStore.create(store.path)).toThrow('already a file');
});

describe('versions', () => {
  test('a file of version 1 opens with all that it held', () => {
    const store = closing(ProjectStore.open(versionOne()));
    const { files, settings, runs } = store.read();
    expect(files.map(({ name }) => name)).toEqual(['gcd.c', 'subtractor.dp', 'vectors.csv']);
    expect(files[1].layout).toEqual(layoutOf({ x: { x: 120, y: 40 } }, ['x']));
    expect(settings).toMatchObject({ sources: ['gcd.c'], datapath: 'subtractor.dp', options: { hdl: 'vhdl' } });
    const run = store.getRun(runs[0].id);
    expect(run.inputs).toEqual({ files, settings });
    expect(run.result.files.some(({ text }) => text.includes('entity gcd'))).toBe(true);
  });

  const addTable = (database) => database.exec('CREATE TABLE later (note TEXT)');
  const addRow = (database) => database.exec("INSERT INTO later VALUES ('once')");

  test('each missing step is taken once, in order, and an older Kumiko then stops writing', () => {
    const path = versionOne();
    const older = closing(ProjectStore.open(path));
    for (const _ of [1, 2]) ProjectStore.open(path, [...STEPS, addTable, addRow]).close();
    expect(withSqlite(path, (database) => database.prepare('SELECT * FROM later').all())).toEqual([{ note: 'once' }]);
    expect(() => older.edit([put('a.c', '')])).toThrow('newer Kumiko');
  });

  test('a step that fails takes back the steps before it', () => {
    const path = versionOne();
    const before = readFileSync(path);
    expect(() => ProjectStore.open(path, [...STEPS, addTable, addTable])).toThrow(InputError);
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});

const rewrite = (change) => (path) => writeFileSync(path, change(readFileSync(path)));

function foreign(path) {
  rmSync(path);
  sql('PRAGMA journal_mode = WAL; CREATE TABLE songs (title TEXT)')(path);
}

test.each([
  ['newer', sql('PRAGMA user_version = 99'), /newer Kumiko.*version 99/],
  ['cut in half', rewrite((bytes) => bytes.subarray(0, bytes.length / 2)), /damaged/],
  ['cut in its last page', rewrite((bytes) => bytes.subarray(0, -100)), /damaged/],
  ['cut in its header', rewrite((bytes) => bytes.subarray(0, 40)), /damaged/],
  ['overwritten in the middle', rewrite((bytes) => bytes.fill(0x55, 8192, 20000)), /damaged/],
  ['with bad JSON for settings', sql("UPDATE project SET settings = '{'"), /damaged.*settings/],
  ['with a layout of the wrong shape', sql("UPDATE files SET layout = '[]'"), /damaged.*layout/],
  ['with a name that climbs', sql("UPDATE files SET name = '../x.c' WHERE name = 'gcd.c'"), /damaged.*\.\./],
  ['without its runs', sql('DROP TABLE run_texts; DROP TABLE runs'), /damaged/],
  ["another program's", foreign, /another program's SQLite/],
  ['empty', rewrite(() => ''), /empty/],
  ['of text', rewrite(() => 'datapath d\n'), /not a Kumiko project/],
])('a file %s is refused and left untouched', (_, spoil, message) => {
  const path = versionOne();
  spoil(path);
  const before = readFileSync(path);
  expect(isProjectFile(path)).toBe(true);
  expect(() => ProjectStore.open(path)).toThrow(InputError);
  expect(() => ProjectStore.open(path)).toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(readdirSync(dirname(path))).toEqual(['old.kumiko']);
});

describe('runs', () => {
  test('share their texts, and keep them when another is deleted', () => {
    const store = projectWith({ 'a.c': Array.from({ length: 5000 }, (_, i) => `int v${i * i};`).join('\n') });
    const first = store.addRun(runOf(store.read(), 'first'));
    const size = statSync(store.path).size;
    const later = Array.from({ length: 50 }, () => store.addRun(runOf(store.read())));
    expect(statSync(store.path).size - size).toBeLessThan(20_000);
    store.deleteRun(first.id);
    expect(store.read().runs.map(({ id }) => id)).toEqual(later.map(({ id }) => id).reverse());
    expect(store.getRun(later[0].id)).toEqual(later[0]);
    expect(() => store.getRun(first.id)).toThrow('no run');
    for (const { id } of later) store.deleteRun(id);
    expect(withSqlite(store.path, (database) => database.prepare('SELECT * FROM texts').all())).toEqual([]);
    expect(store.addRun(runOf(store.read())).id).toBe(52);
  });

  test('a damaged one is reported, and the files can still be read', () => {
    const path = versionOne();
    sql("UPDATE texts SET deflated = x'0102'")(path);
    const store = closing(ProjectStore.open(path));
    expect(() => store.getRun(1)).toThrow(/damaged.*run 1/);
    expect(store.read().files).toHaveLength(3);
  });
});

describe('saving as', () => {
  test('copies everything, and replaces a file only when told to', () => {
    const [store, other] = [projectWith({ 'a.c': 'a' }), projectWith({ 'b.c': 'b' })];
    const run = store.addRun(runOf(store.read()));
    expect(() => store.saveAs(other.path, false)).toThrow('already a file');
    const copy = closing(store.saveAs(other.path, true));
    expect(copy.getRun(run.id)).toEqual(run);
    expect(other.changedElsewhere()).toBe(true);
    other.edit([put('c.c', 'c')]);
    expect(textsOf(copy)).toEqual({ 'a.c': 'a', 'c.c': 'c' });
    expect(textsOf(store)).toEqual({ 'a.c': 'a' });
  });

  test('rescues a project whose file has been deleted', () => {
    const store = projectWith({ 'a.c': 'a' });
    rmSync(store.path);
    expect(() => store.edit([put('b.c', 'b')])).toThrow('moved or deleted');
    expect(textsOf(closing(store.saveAs(store.path, false)))).toEqual({ 'a.c': 'a' });
  });
});

describe('processes', () => {
  const startWriter = (path, name, count) =>
    spawn(process.execPath, [join(import.meta.dirname, 'writer.ts'), path, name, `${count}`], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });

  test('every acknowledged edit survives a kill -9, and none is half made', async () => {
    const made = projectWith();
    made.close();
    for (const [round, wanted] of [3, 11, 24].entries()) {
      const writer = startWriter(made.path, `w${round}`, 1e6);
      let acknowledged = 0;
      writer.stdout.on('data', (dots) => {
        acknowledged += dots.length;
        if (acknowledged >= wanted) setTimeout(() => writer.kill('SIGKILL'), round * 3);
      });
      expect(await once(writer, 'close')).toEqual([null, 'SIGKILL']);
      const store = ProjectStore.open(made.path);
      const texts = textsOf(store);
      store.close();
      const stored = Number(texts[`w${round}.count`]);
      expect([acknowledged, acknowledged + 1]).toContain(stored);
      expect(texts[`w${round}.log`].split('\n')).toHaveLength(stored + 1);
    }
  });

  test('two that write at once lose nothing', async () => {
    const store = projectWith();
    const ends = await Promise.all(['a', 'b'].map((name) => once(startWriter(store.path, name, 40), 'exit')));
    expect(ends.map(([code]) => code)).toEqual([0, 0]);
    expect(textsOf(store)).toMatchObject({ 'a.count': '40', 'b.count': '40' });
  });
});
