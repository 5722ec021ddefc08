// The package reads its 100 MB from the disk and then passes them through two `Response` streams, whose copying takes
// longer than all the rest of its start. While it loads, those two globals are replaced by ones that hand the bytes on.
// This rests on the package's insides, which is one reason why its version is pinned.

type Clang = typeof import('@yowasp/clang');

/** As much of a `Response` as the package uses. */
class Bytes {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly body = { pipeThrough: (): Uint8Array => this.bytes };

  constructor(bytes: Uint8Array<ArrayBuffer>) {
    this.bytes = bytes;
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    const { buffer, byteOffset, byteLength } = this.bytes;
    return byteLength === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + byteLength);
  }
}

/** Gives the function that puts the property back. */
function replace(owner: object, name: string, value: unknown): () => void {
  const original = Object.getOwnPropertyDescriptor(owner, name) ?? { value: undefined };
  Object.defineProperty(owner, name, { value, configurable: true, writable: true });
  return () => Object.defineProperty(owner, name, original);
}

async function load(): Promise<Clang> {
  const clang = await import('@yowasp/clang');
  const wasm: { compile(bytes: Uint8Array): unknown } = Reflect.get(globalThis, 'WebAssembly');
  const restorers = [
    replace(globalThis, 'Response', Bytes),
    replace(wasm, 'compileStreaming', ({ bytes }: Bytes) => wasm.compile(bytes)),
  ];
  try {
    // With no command, it only loads.
    await clang.runLLVM(undefined, {}, { fetchProgress() {} });
  } finally {
    for (const restore of restorers) restore();
  }
  return clang;
}

let loading: Promise<Clang> | undefined;

/** The package keeps its compiled code from one call to the next. */
export function loadClang(): Promise<Clang> {
  loading ??= load();
  return loading;
}
