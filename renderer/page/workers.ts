// The page can load no file, so build/page.js turns each import of a worker's address into a call of `addWorker`.

const packed: (() => Promise<void>)[] = [];

/** `base64` is the worker's script, gzipped. */
export function addWorker(base64: string, setUrl: (url: string) => void): void {
  packed.push(async () => {
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
    setUrl(URL.createObjectURL(new Blob([await new Response(stream).arrayBuffer()], { type: 'text/javascript' })));
  });
}

/** No worker has an address until this has settled. */
export const unpackWorkers = (): Promise<unknown> => Promise.all(packed.map((unpack) => unpack()));
