import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { ProjectStore } from '../../../electron/store/index.ts';
import { renamePart } from '../../../engine/front/dp/edit-parts.ts';
import {
  anchorAt,
  changeComments,
  placeComments,
  placeWords,
  writeCommentsFile,
} from '../../../engine/review/index.ts';
import { example, HOSTILE, message } from '../../engine/review/support.ts';
import { closing, layoutOf, projectWith, put, runOf, scratch, textsOf } from './support.ts';

const [C, DP] = [example('gcd/gcd.c'), example('gcd/subtractor.dp')];
const [LINE, PART] = [
  { kind: 'line', file: 'gcd.c', line: 8 },
  { kind: 'part', file: 'a.dp', name: 'minus' },
];

const adding = (id, target, { files }) => ({
  kind: 'add',
  message: message(id, HOSTILE, HOSTILE),
  anchor: anchorAt(target, { files }),
});
const placesIn = (store, run) =>
  placeComments(store.read().comments, { files: store.read().files, run }).map((placed) =>
    Object.values(placeWords(placed)).join(' / '),
  );

function commented() {
  const store = projectWith({ 'gcd.c': C, 'a.dp': DP });
  store.changeComment(adding('line', LINE, store.read()));
  store.changeComment(adding('part', PART, store.read()));
  return store;
}

function textCount({ path }) {
  const database = new Sqlite(path);
  const count = database.prepare('SELECT count(*) FROM texts').pluck().get();
  database.close();
  return count;
}

describe('comments', () => {
  test('follow edits and renamings, outlast their file, and leave no old texts behind', () => {
    const store = commented();
    store.edit([
      put('gcd.c', `\n${C}`, C),
      put('a.dp', renamePart(DP, 'minus', 'alu'), DP),
      { kind: 'rename', name: 'a.dp', to: 'b.dp' },
    ]);
    expect(placesIn(store)).toEqual(['gcd.c:9  else y -= x;', 'unit alu in b.dp / Was unit minus']);
    store.edit([{ kind: 'delete', name: 'b.dp' }, put('gcd.c', '', `\n${C}`)]);
    expect(placesIn(store)).toEqual(['gcd.c  else y -= x; / No longer there', 'unit minus in b.dp / No longer there']);
    store.edit([put('b.dp', DP), put('gcd.c', C, '')]);
    expect(placesIn(store)).toEqual(['gcd.c:8  else y -= x;', 'unit minus in b.dp']);
    expect(textCount(store)).toBe(2);
  });

  test("one that is made in a window that has not seen another's edit lands on the right thing", () => {
    const store = commented();
    const [other, stale] = [closing(ProjectStore.open(store.path)), store.read()];
    other.edit([put('gcd.c', `\n\n${C}`, C), { kind: 'rename', name: 'gcd.c', to: 'euclid.c' }]);
    other.changeComment({ kind: 'reply', comment: 'part', message: message('first') });
    store.changeComment(adding('late', { ...LINE, line: 10 }, stale), C);
    store.changeComment({ kind: 'reply', comment: 'part', message: message('second') });
    expect(placesIn(other).at(-1)).toBe('euclid.c:12  return x;');
    expect(other.read().comments[1].replies.map(({ id }) => id)).toEqual(['first', 'second']);
  });

  test('travel through Save As and through plain files, a gone one with its way back', () => {
    const store = commented();
    store.edit([put('a.dp', 'datapath empty\n', DP)]);
    const [folder, second] = [scratch(), scratch()];
    expect(closing(store.saveAs(join(scratch(), 'copy.kumiko'))).read().comments).toEqual(store.read().comments);
    expect(store.exportTo(folder)).toContain('kumiko-comments.json');
    const fresh = projectWith();
    for (const _ of [1, 2]) fresh.importPaths([folder]);
    expect([fresh.read().comments, textsOf(fresh)]).toEqual([store.read().comments, textsOf(store)]);
    fresh.exportTo(second);
    expect(readFileSync(join(second, 'kumiko-comments.json'))).toEqual(
      readFileSync(join(folder, 'kumiko-comments.json')),
    );
    fresh.edit([put('a.dp', DP, 'datapath empty\n')]);
    expect(placesIn(fresh)[1]).toBe('unit minus in a.dp');
  });

  test("a reviewer's are carried to today's texts, and are added once", () => {
    const store = commented();
    const then = store.read();
    const theirs = [
      adding('wire', { kind: 'wire', file: 'a.dp', text: 'left.y -> minus.a' }, then),
      adding('lost', { ...LINE, line: 2 }, then),
      { kind: 'reply', comment: 'line', message: message('answer') },
    ].reduce((comments, change) => changeComments(comments, change), then.comments);
    const path = join(scratch(), 'theirs.json');
    writeFileSync(path, writeCommentsFile(theirs, then.files));
    store.edit([
      put('a.dp', renamePart(DP, 'minus', 'alu'), DP),
      { kind: 'rename', name: 'a.dp', to: 'b.dp' },
      put('gcd.c', C.replace(/#.*\n/, ''), C),
    ]);
    expect(store.importComments([path]).notices).toEqual([
      'theirs.json: 2 new comments (1 on something that is no longer there), 1 new reply.',
    ]);
    expect(placesIn(store).slice(2)).toEqual([
      'wire left.y -> alu.a in b.dp / Was wire left.y -> minus.a',
      'gcd.c  #include <stdint.h> / No longer there',
    ]);
    const once = store.read();
    writeFileSync(`${path}.1251`, readFileSync(path, 'utf8').replace('text of answer', '\xc4\xe0'), 'latin1');
    expect(() => store.importComments([`${path}.1251`])).toThrow('not in UTF-8');
    expect(store.importPaths([path])).toMatchObject({
      project: { comments: once.comments, files: once.files },
      notices: [expect.stringContaining('Nothing new')],
    });
  });
});

describe('snapshots', () => {
  test('one holds the result of the same inputs, and outlives the runs', () => {
    const store = projectWith({ 'gcd.c': C });
    const run = store.addRun(runOf(store.read()));
    store.edit([put('gcd.c', '', C)]);
    store.addRun(runOf(store.read(), 'of the empty file'));
    store.edit([put('gcd.c', 'unrun', '')]);
    expect(store.addSnapshot('bare').notices).toEqual([expect.stringContaining('no result')]);
    store.edit([put('gcd.c', C, 'unrun'), put('unused.dp', DP)]);
    const [kept, bare] = store.addSnapshot(HOSTILE).project.snapshots;
    for (const { id } of store.read().runs) store.deleteRun(id);
    expect(store.getSnapshot(kept.id)).toMatchObject({ name: HOSTILE, result: run.result });
    expect([store.getSnapshot(bare.id).result, store.present().result]).toEqual([undefined, run.result]);
    expect(() => store.renameSnapshot(kept.id, ' BARE')).toThrow('already a snapshot named bare');
    expect(() => store.addSnapshot('a\nb')).toThrow('one line');
    for (const { id } of [kept, bare]) store.deleteSnapshot(id);
    expect(textCount(store)).toBe(0);
  });

  test('restoring loses nothing, and takes the comments along', () => {
    const store = commented();
    const state = () => ({
      ...store.present().inputs,
      files: store.read().files.map(({ revision: _, ...file }) => file),
    });
    const laying = (name, parts) => ({ kind: 'layout', name, layout: layoutOf(parts) });
    store.edit([
      laying('a.dp', { x: { x: 1, y: 2 } }),
      { kind: 'settings', settings: { datapath: 'a.dp', sources: ['gcd.c'] } },
    ]);
    const [first, [{ id }]] = [state(), store.addSnapshot('first').project.snapshots];
    store.edit([
      put('a.dp', renamePart(DP, 'minus', 'alu'), DP),
      { kind: 'rename', name: 'a.dp', to: 'b.dp' },
      laying('b.dp', { y: { x: 3, y: 4 } }),
      { kind: 'delete', name: 'gcd.c' },
      put('new.csv', 'a,b\n'),
      { kind: 'settings', settings: { vectors: 'new.csv', options: { hdl: 'vhdl' } } },
    ]);
    const second = state();
    const [before] = store.restoreSnapshot(id).project.snapshots;
    expect([state(), before.name]).toEqual([first, 'Before restoring first']);
    expect(placesIn(store)).toEqual(['gcd.c:8  else y -= x;', 'unit minus in a.dp']);
    expect(store.restoreSnapshot(before.id).project.snapshots).toHaveLength(2);
    expect(state()).toEqual(second);
  });
});

describe('stored files', () => {
  function fixture(name) {
    const path = join(scratch(), name);
    copyFileSync(join(import.meta.dirname, 'fixtures', name), path);
    return closing(ProjectStore.open(path));
  }

  test('one of version 1 takes comments and snapshots', () => {
    const store = fixture('version-1.kumiko');
    store.changeComment(adding('c', { ...LINE, line: 1 }, store.read()));
    const { comments, snapshots, runs } = store.addSnapshot('old').project;
    expect([comments.length, store.getSnapshot(snapshots[0].id).result]).toEqual([1, store.getRun(runs[0].id).result]);
  });

  test('one of version 2 opens with all that it held', () => {
    const store = fixture('version-2.kumiko');
    const { comments, snapshots, runs } = store.read();
    expect(placesIn(store, store.getRun(runs[0].id))).toEqual([
      'unit minus in subtractor.dp',
      'gcd.c  #include <stdint.h> / No longer there',
      'state S2 in the result',
    ]);
    expect(comments[0]).toMatchObject({
      author: 'designer',
      replies: [{ author: 'reviewer' }],
      resolution: { resolved: true },
    });
    expect(store.getSnapshot(snapshots[0].id)).toMatchObject({ name: 'baseline', result: { report: { states: 3 } } });
    store.restoreSnapshot(snapshots[0].id);
    expect(placesIn(store)[1]).toBe('gcd.c:2  #include <stdint.h>');
  });
});
