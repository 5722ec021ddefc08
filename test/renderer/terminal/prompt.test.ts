import { stripVTControlCharacters } from 'node:util';
import { expect, test, vi } from 'vitest';
import { complete } from '../../../renderer/terminal/complete.ts';
import { History } from '../../../renderer/terminal/history.ts';
import { drawn, edited, lineOf, textOf } from '../../../renderer/terminal/line-editor.ts';
import { placesIn } from '../../../renderer/terminal/links.ts';
import { Prompt } from '../../../renderer/terminal/prompt.ts';

const [LEFT, UP, DOWN, HOME, WORD_LEFT, WORD_RIGHT] = [
  '\x1b[D',
  '\x1b[A',
  '\x1b[B',
  '\x1b[H',
  '\x1b[1;5D',
  '\x1b[1;5C',
];
const FILES = ['mult.vhd', 'my file.c', 'one.dp', 'one_b.dp', 'lib/one.dp'];

function start(memory = new Map()) {
  const [calls, endings] = [[], []];
  const call = (method, params) => {
    calls.push(params.line ?? `${method} ${params.job}`);
    return new Promise((resolve) => endings.push(() => resolve({ exitCode: 0 })));
  };
  const prompt = new Prompt({
    screen: { write() {}, cols: 80 },
    host: { call },
    history: new History({ getItem: (key) => memory.get(key) ?? null, setItem: memory.set.bind(memory) }),
    fileNames: () => FILES,
    newJobName: () => `job${calls.length}`,
    stored: async () => {},
    cancelRun: () => calls.push('cancelRun'),
  });
  async function type(...keys) {
    for (const key of keys) prompt.input(key);
    await new Promise(setImmediate);
  }
  const finish = () => vi.waitUntil(() => endings.length).then(() => type(endings.shift()() ?? ''));
  return { calls, type, finish, memory };
}

test.each([
  [['ab', LEFT, 'c'], 'acb'],
  [['a👍🏽', '\x7f'], 'a'],
  [['ab', HOME, LEFT, '\x1b[3~'], 'b'],
  [['cat one two ', '\x17'], 'cat one '],
  [['a bc d', WORD_LEFT, WORD_LEFT, 'x', WORD_RIGHT, 'y'], 'a xbcy d'],
  [['a b', LEFT, '\x15'], 'b'],
  [['a\tb\x07', '\x1b[15~'], 'a b'],
])('the keys %j give %j', (keys, text) => {
  expect(textOf(keys.reduce(edited, lineOf('')))).toBe(text);
});

test('a long line scrolls to keep the cursor in its row', () => {
  const shown = (line) =>
    stripVTControlCharacters(drawn('> ', line, 5))
      .split('\r')
      .slice(1);
  expect(shown(lineOf('abcdefgh'))).toEqual(['> efgh', '> efgh']);
  expect(shown(lineOf('組', [...'bcdefgh']))).toEqual(['> 組bc', '> 組']);
});

test.each([
  ['sy', 'synth ', []],
  ['kumiko project ca', 'kumiko project cat ', []],
  ['ru', 'run', []],
  ['run', 'run', ['run', 'runs']],
  ['cat my', 'cat my\\ file.c ', []],
  ['cat my\\ f', 'cat my\\ file.c ', []],
  ['set datapath=o', 'set datapath=one', []],
  ['cat ', 'cat ', FILES.toSorted()],
  ['cat z', 'cat z', []],
])('Tab after %j', (typed, text, choices) => {
  expect(complete(typed, FILES)).toEqual({ text, choices });
});

test('only the places of project files are links', () => {
  const text = 'lib/one.dp:3:4: error: see (my file.c:12), not gone.dp:1 or 12:30';
  expect(placesIn(text, FILES).map(({ start, end, position }) => [text.slice(start, end), position])).toEqual([
    ['lib/one.dp:3:4', { file: 'lib/one.dp', line: 3, column: 4 }],
    ['my file.c:12', { file: 'my file.c', line: 12, column: 1 }],
  ]);
});

test('pasted lines run in turn, and Ctrl-C cancels one and drops the rest', async () => {
  const { calls, type, finish } = start();
  await type('ls\r\rsynth\rverify\r');
  expect(calls).toEqual(['ls']);
  await finish();
  await type('\x03');
  await finish();
  expect(calls).toEqual(['ls', 'synth', 'job.cancel job1']);
  await type('half', '\x03', '\x03');
  expect(calls.slice(3)).toEqual(['cancelRun']);
});

test('history outlasts the prompt, and gives back the line that was being typed', async () => {
  const earlier = start();
  await earlier.type('ls\rruns\rruns\r');
  const { calls, type, finish } = start(earlier.memory);
  await type('he', UP, UP, UP, DOWN, DOWN, DOWN, 'lp', '\r');
  await finish();
  await type(UP, UP, UP, '\r');
  expect(calls).toEqual(['help', 'ls']);
});
