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

type Imports = { wasi_snapshot_preview1?: { fd_write(file: number, list: number, count: number, at: number): number } };
type Instance = { exports: { memory?: { buffer: ArrayBuffer } } };

const STANDARD_OUTPUT = 1;

/**
 * LLVM prints its text a word at a time, and the package's way for each word takes as long as all the compiling. While
 * `run` works, which it must do without waiting, what goes to the standard output is read straight from LLVM's memory.
 */
export function withDirectOutput(run: () => void): Uint8Array {
  const wasm: { Instance: new (module: unknown, imports?: Imports) => Instance } = Reflect.get(
    globalThis as object,
    'WebAssembly',
  );
  const { Instance } = wasm;
  let [output, length] = [new Uint8Array(1 << 16), 0];
  function instantiate(module: unknown, imports?: Imports): Instance {
    const system = imports?.wasi_snapshot_preview1;
    if (!system) return new Instance(module, imports);
    let [bytes, words] = [new Uint8Array(), new Uint32Array()];
    const write = (file: number, list: number, count: number, at: number): number => {
      const buffer = instance.exports.memory?.buffer;
      if (file !== STANDARD_OUTPUT || !buffer) return system.fd_write(file, list, count, at);
      if (bytes.buffer !== buffer) [bytes, words] = [new Uint8Array(buffer), new Uint32Array(buffer)];
      const before = length;
      for (let entry = list >>> 2; entry < (list >>> 2) + 2 * count; entry += 2) {
        const piece = bytes.subarray(words[entry], words[entry] + words[entry + 1]);
        if (length + piece.length > output.length) {
          const larger = new Uint8Array(2 * (length + piece.length));
          larger.set(output);
          output = larger;
        }
        output.set(piece, length);
        length += piece.length;
      }
      words[at >>> 2] = length - before;
      return 0;
    };
    const instance = new Instance(module, { ...imports, wasi_snapshot_preview1: { ...system, fd_write: write } });
    return instance;
  }
  const restore = replace(wasm, 'Instance', instantiate);
  try {
    run();
  } finally {
    restore();
  }
  return output.subarray(0, length);
}
