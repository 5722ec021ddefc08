import ELK, { type ELK as Elk, type ElkNode } from 'elkjs/lib/elk-api.js';
import workerUrl from 'elkjs/lib/elk-worker.min.js?url';

let elk: Elk | undefined;

/** Lays a graph out on a worker, which starts at the first call. */
export function runElk(graph: ElkNode): Promise<ElkNode> {
  elk ??= new ELK({ workerFactory: () => new Worker(workerUrl), algorithms: ['layered', 'force', 'stress'] });
  return elk.layout(graph);
}

/** ELK takes most of a second to load, which is best spent before anyone waits for it. */
export function warmElk(): void {
  const children = ['a', 'b'].map((id) => ({ id, width: 1, height: 1 }));
  if (!elk) void runElk({ id: 'root', children, edges: [{ id: 'e', sources: ['a'], targets: ['b'] }] }).catch(() => {});
}
