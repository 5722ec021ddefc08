import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { example, HOSTILE } from '../../engine/review/support.ts';
import { scratch } from '../store/support.ts';

const ROOT = join(import.meta.dirname, '../../..');
const STEERING = '\x1b[2J\x9b31m\x07';

function projectIn(cwd) {
  const options = { cwd, env: { ...process.env, KUMIKO_DATA: cwd } };
  return (name, ...words) =>
    new Promise((done) =>
      execFile(
        process.execPath,
        [join(ROOT, 'bin/kumiko.js'), 'project', name, 'm.kumiko', ...words],
        options,
        (failure, stdout, stderr) => done({ status: failure?.code ?? 0, stdout, stderr }),
      ),
    );
}

test('a script comments, several at once, and compares snapshots; all that is printed stays text', async () => {
  const folder = scratch({
    'one_shifter.dp': example('multiplier/one_shifter.dp').replaceAll('adder', 'alu'),
    'bad.json': '{\n"format": 1,,',
  });
  const project = projectIn(folder);
  await project('new', join(ROOT, 'resources/examples/multiplier'));
  await project('run');
  await project('snapshot', HOSTILE);
  expect(await project('comment', 'part=adder', 'x')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--author'),
  });
  const id = (
    await project('comment', 'part=adder', `${HOSTILE}${STEERING}\nforged`, '--author', HOSTILE)
  ).stdout.trim();
  const together = await Promise.all([
    project('comment', 'mult.vhd:27', 'line'),
    project('comment', 'transition=S1/2', 'transition'),
    project('reply', id, 'one', '--author', 'other'),
    project('reply', id, 'two'),
    project('add', 'one_shifter.dp', '--replace'),
  ]);
  expect(together.map(({ stderr }) => stderr).join('')).toBe('');
  await project('resolve', id);

  const { stdout } = await project('comments', '--resolved');
  expect(stdout).toContain(
    `unit alu in one_shifter.dp  [resolved by ${HOSTILE}; Was unit adder]\n  ${id}  ${HOSTILE}, `,
  );
  expect(stdout).toContain(`\n    | ${HOSTILE}?[2J?31m?\n    | forged\n`);
  const json = (await project('comments', '--json')).stdout;
  expect(json).not.toMatch(/[^\P{Cc}\n]/u);
  expect(JSON.parse(json).map(({ comment, placement }) => [comment.replies.length, placement.status])).toEqual([
    [2, 'here'],
    [0, 'here'],
    [0, 'here'],
  ]);

  expect((await project('comment', 'part=adder', 'x')).stderr).toContain('there is no part=adder in one_shifter.dp');
  expect(await project('import-comments', 'bad.json')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^bad.json:2:\d+: error/),
  });
  await project('run');
  expect((await project('compare', HOSTILE)).stdout).toMatch(
    /^~ file one_shifter.dp\n~ unit alu, was unit adder\nStates +4\n/,
  );
  expect((await project('restore', HOSTILE)).stdout).toContain(`is in the snapshot Before restoring <img`);
  expect((await project('cat', 'one_shifter.dp')).stdout).toContain('unit adder');
});
