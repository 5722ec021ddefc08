import { describe, expect, test } from 'vitest';
import {
  changeComments,
  isResolved,
  mergeComments,
  readCommentsFile,
  writeCommentsFile,
} from '../../../engine/review/index.ts';
import { HOSTILE, message } from './support.ts';

const anchor = { target: { kind: 'line', file: 'a.c', line: 1 }, about: 'int a;' };
const start = changeComments([], { kind: 'add', message: message('c', HOSTILE, HOSTILE), anchor });
const after = (changes, from = start) => changes.reduce((comments, change) => changeComments(comments, change), from);
const reply = (id, time) => ({ kind: 'reply', comment: 'c', message: message(id, 'Bo', id, time) });
const resolve = (resolved = true) => ({
  kind: 'resolve',
  comment: 'c',
  resolved,
  author: 'Bo',
  time: '2099-01-01T00:00:00Z',
});
const own = { comment: 'c', message: 'c', author: HOSTILE };
const edit = (text) => ({ kind: 'edit', ...own, text });

test('only its author edits or deletes a message, and none is empty', () => {
  expect(() => after([{ ...edit('x'), author: 'Bo' }])).toThrow('who wrote this');
  expect(() => after([{ kind: 'delete', ...own, author: 'Bo' }])).toThrow('who wrote this');
  expect(() => after([edit(' \n')])).toThrow('cannot be empty');
  expect(after([reply('r'), reply('r'), edit('x'), edit('x')])).toMatchObject([
    { text: 'x', edits: 1, replies: [{ id: 'r' }] },
  ]);
});

describe('merging', () => {
  test.each([
    ['their mark is taken', [], [resolve()], true],
    ['a reply of theirs reopens it', [resolve()], [reply('t')], false],
    ['a reply with their own mark does not', [resolve()], [reply('t'), resolve()], true],
    ['their mark does not close a reply that they have not seen', [reply('m')], [resolve()], false],
    ['an old copy does not reopen it', [resolve()], [], true],
    ['a mark that was taken away meanwhile stays away', [resolve(), resolve(false)], [resolve()], false],
  ])('%s, and a second time changes nothing', (_, mine, theirs, expected) => {
    const { comments } = mergeComments(after(mine), after(theirs));
    expect(isResolved(comments[0])).toBe(expected);
    const again = mergeComments(comments, after(theirs));
    expect([again.comments, Math.max(...Object.values(again.counts))]).toEqual([comments, 0]);
    const turned = after([resolve(!expected)], comments);
    expect(mergeComments(turned, after(theirs)).comments).toEqual(turned);
  });

  test('replies of both are kept in order of time, and what was edited or deleted stays so', () => {
    const [mine, theirs] = [
      after([reply('m', '2026-03-01T00:00:00Z')]),
      after([reply('t', '2026-02-01T00:00:00Z'), edit('new')]),
    ];
    const { comments, counts } = mergeComments(mine, theirs);
    expect(comments).toMatchObject([{ text: 'new', replies: [{ id: 't' }, { id: 'm' }] }]);
    expect(counts).toMatchObject({ comments: 0, replies: 1, edited: 1 });
    const deleted = after(
      [
        { kind: 'delete', ...own },
        { kind: 'delete', comment: 'c', message: 't', author: 'Bo' },
      ],
      comments,
    );
    expect(mergeComments(deleted, theirs).comments).toEqual(deleted);
  });
});

describe('the comments file', () => {
  const text = writeCommentsFile(after([reply('r')]), [
    { name: 'a.c', text: 'int a;\n' },
    { name: 'b.c', text: 'unused' },
  ]);
  const read = (given) => readCommentsFile({ path: 'c.json', text: given });
  const lineOf = (part) => text.slice(0, text.indexOf(part)).split('\n').length;

  test('holds the comments and only the texts that they are on', () => {
    expect(read(text)).toMatchObject({
      comments: after([reply('r')]),
      texts: [{ file: 'a.c', text: 'int a;\n', comments: ['c'] }],
    });
  });

  test.each([
    ['', 'is empty'],
    ['<!doctype html>', 'is a page'],
    ['[1]', "does not hold Kumiko's comments"],
    [text.slice(0, 200), 'is not valid JSON'],
    [text.replace('"version": 1', '"version": 2'), 'newer Kumiko'],
    [
      text.replace('"line": 1', '"line": 0'),
      `c.json:${lineOf('"line": 1')}:19: error: this file has a wrong value for 'comments.0.anchor.target.line'`,
    ],
    [text.replace('"author": "Bo"', '"author": "B\\u001b"'), `c.json:${lineOf('"author": "Bo"')}:`],
    [text.replace('2026-01-01T10', '1.1.26 10'), 'a time such as'],
    [text.replace('"id": "r"', '"id": "c"'), 'has the id c twice'],
    [JSON.stringify({ ...JSON.parse(text), texts: [] }), 'lacks the text of a.c'],
  ])('is refused, case %#', (given, why) => expect(() => read(given)).toThrow(why));
});
