// Routes wires on a worker, which all the window's schematics share.
import type { Drawing, drawPlaced } from '../../engine/draw/drawing.ts';
import workerUrl from './route-worker.ts?worker&url';

export type Request = { id: number; job: Parameters<typeof drawPlaced> };
export type Reply = { id: number } & ({ drawing: Drawing } | { failure: string });

const waiting = new Map<number, (reply: Reply) => void>();
let worker: Worker | undefined;
let requests = 0;

/** Called ahead of need, so that the worker loads while ELK is at work. */
export function startRouter(): Worker {
  if (worker) return worker;
  worker = new Worker(workerUrl);
  worker.onmessage = ({ data }: MessageEvent<Reply>) => waiting.get(data.id)?.(data);
  worker.onerror = ({ message }) => {
    worker?.terminate();
    worker = undefined;
    for (const [id, answer] of waiting) answer({ id, failure: message ?? 'the router did not start' });
  };
  return worker;
}

export function route(...job: Request['job']): Promise<Drawing> {
  const id = requests++;
  return new Promise((resolve, reject) => {
    waiting.set(id, (reply) => {
      waiting.delete(id);
      if ('drawing' in reply) resolve(reply.drawing);
      else reject(new Error(reply.failure));
    });
    startRouter().postMessage({ id, job } satisfies Request);
  });
}
