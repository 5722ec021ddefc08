// The built command, on the Node that started npm.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../build/root.js';
import { scratchFolder } from '../../support/tools.ts';

const TABLE = '.i 1\r\n.o 1\r\n.p 2\r\n.s 2\r\n- a b 1\r\n- b a 1\r\n';

function folderWith(name: string, contents: string | Buffer) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, name), contents);
  const options = { cwd, env: { ...process.env, KUMIKO_CACHE: join(cwd, 'cache') }, encoding: 'utf8' };
  const node = process.env.npm_node_execpath ?? process.execPath;
  return { cwd, kumiko: (...args) => spawnSync(node, [join(ROOT, 'bin/kumiko.js'), ...args], options) };
}

test('writes the folder and a summary, from UTF-16 too', () => {
  const { cwd, kumiko } = folderWith('t.kiss2', Buffer.from(`\ufeff${TABLE}`, 'utf16le'));
  expect(kumiko('fsm', 't.kiss2', '--minimize').stdout).toMatch(/^t: 1 state, in binary code\n.*from 2; the fewest/);
  expect(readdirSync(join(cwd, 'out')).sort()).toEqual([
    '.kumiko-files',
    'inputs.json',
    'report.json',
    'rtl',
    'states.fsm',
    'states.kiss2',
    'tb',
  ]);
  expect(kumiko('fsm', 't.kiss2', '--encoding', 'other').status).toBe(2);
});

test('does not write over its input', () => {
  const { cwd, kumiko } = folderWith('states.kiss2', TABLE);
  expect(kumiko('fsm', 'states.kiss2', '--minimize', '-o', '.')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/another folder/),
  });
  expect(readFileSync(join(cwd, 'states.kiss2'), 'utf8')).toBe(TABLE);
});

test('an error keeps a name from driving the terminal', () => {
  const { status, stderr } = folderWith('m.fsm', 'fsm 1 m\nstate s\ns -> "\\u001b[2J"\n').kumiko('fsm', 'm.fsm');
  expect([status, stderr.includes('\x1b')]).toEqual([1, false]);
  expect(stderr).toMatch(/^m.fsm:3:6: error: there is no state/);
});

test('a project runs its state machine', () => {
  const { kumiko } = folderWith('t.kiss2', TABLE);
  kumiko('project', 'new', 'p.kumiko', 't.kiss2');
  kumiko('project', 'set', 'p.kumiko', 'sources=t.kiss2', 'minimize=true');
  expect(kumiko('project', 'run', 'p.kumiko').stdout).toContain('t: 1 state');
});

test.each(['traffic', 'detector'])('the %s example runs as it comes', (folder) => {
  const { kumiko } = folderWith('unused', '');
  kumiko('project', 'new', 'p.kumiko', join(ROOT, 'resources/examples', folder));
  expect(kumiko('project', 'run', 'p.kumiko').stdout).toMatch(/\d+ states, in binary code/);
});
