import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { WorkerPool } from '../../../electron/host/pool.ts';
import { startHost } from './harness.ts';

function startPool(limits = {}, script = fileURLToPath(new URL('stand-in-worker.ts', import.meta.url))) {
  const pool = new WorkerPool(script, limits);
  onTestFinished(() => pool.close());
  const run = (input) => pool.run({ kind: 'run', input }, { signal: new AbortController().signal });
  /** Cancels the task once it has begun, and gives its thread. */
  async function interrupt(input) {
    const controller = new AbortController();
    let thread;
    const onProgress = ({ stage }) => {
      thread = Number(stage);
      controller.abort();
    };
    expect(await pool.run({ kind: 'run', input }, { signal: controller.signal, onProgress })).toEqual({
      kind: 'cancelled',
    });
    return thread;
  }
  return { pool, run, interrupt };
}

test('constant cancelling keeps to the same two threads', async () => {
  const { run, interrupt } = startPool({ graceMs: 100_000 });
  const threads = new Set();
  for (let count = 0; count < 20; count++) threads.add(await interrupt('heed'));
  threads.add((await run('answer')).value);
  expect(threads.size).toBeLessThanOrEqual(2);
});

test('the spare works while a cancelled thread has its grace', async () => {
  const { run, interrupt } = startPool({ graceMs: 1_000_000 });
  const stuck = await interrupt('hang');
  expect(await run('answer')).toEqual({ kind: 'done', value: stuck + 1 });
});

test('threads that do not stop are replaced', async () => {
  const { run, interrupt } = startPool({ graceMs: 50 });
  const stuck = [await interrupt('hang'), await interrupt('hang')];
  const { kind, value } = await run('answer');
  expect([kind, stuck.includes(value)]).toEqual(['done', false]);
});

test.each([
  ['exit', 'exited with code 3'],
  ['throw', 'broken'],
  ['hoard', 'ran out of memory'],
])('after a task that does %s, the next one runs', async (deed, reason) => {
  const { run } = startPool({ heapMb: 48 });
  expect(await run(deed)).toMatchObject({ kind: 'crashed', reason: expect.stringContaining(reason) });
  expect((await run('answer')).kind).toBe('done');
});

test('long tasks do not hold up a short one, and closing ends them', async () => {
  const { pool, run } = startPool();
  const long = [run('hang'), run('hang')];
  expect((await run('answer')).kind).toBe('done');
  await pool.close();
  expect(await Promise.all(long)).toEqual([{ kind: 'cancelled' }, { kind: 'cancelled' }]);
});

test('a worker that cannot start gives failed runs, and the host goes on', async () => {
  const { run, project } = await startHost({ example: 'multiplier', worker: '/no/such/worker.js' });
  for (const _ of [1, 2]) expect((await run()).headline).toMatch(/^mult\.vhd:1:1: error: the job's thread stopped/);
  expect((await project()).runs.map(({ status }) => status)).toEqual(['failed', 'failed']);
});
