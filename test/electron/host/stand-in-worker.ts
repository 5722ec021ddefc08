// A worker that does as its task says, and answers with the number of its thread.
import { parentPort, threadId, workerData } from 'node:worker_threads';

const hoard = [];

const DEEDS = {
  answer() {},
  heed: () => {
    while (Atomics.wait(workerData.cancelled, 0, 0, 5) === 'timed-out');
  },
  hang: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  exit: () => process.exit(3),
  throw: () => {
    throw new Error('broken');
  },
  hoard: () => {
    for (;;) hoard.push(Array.from({ length: 10_000 }, () => ({})));
  },
};

parentPort.on('message', ({ input }) => {
  parentPort.postMessage({ kind: 'progress', progress: { stage: `${threadId}` } });
  DEEDS[input]();
  parentPort.postMessage({ kind: 'done', value: threadId });
});
