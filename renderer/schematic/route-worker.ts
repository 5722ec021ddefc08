import { drawPlaced } from '../../engine/draw/drawing.ts';
import type { Reply, Request } from './router.ts';

addEventListener('message', ({ data: { id, job } }: MessageEvent<Request>) => {
  try {
    postMessage({ id, drawing: drawPlaced(...job) } satisfies Reply);
  } catch (error) {
    postMessage({ id, failure: String(error) } satisfies Reply);
  }
});
