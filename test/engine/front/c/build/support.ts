import { formatDiagnostic, InputError } from '../../../../../engine/base/diagnostics.ts';
import { type BuiltProgram, buildProgram } from '../../../../../engine/front/c/build/index.ts';
import { COMPILER } from '../../../../../engine/front/c/clang.ts';
import type { COptions } from '../../../../../engine/front/c/index.ts';
import type { Instruction } from '../../../../../engine/front/c/llvm/syntax.ts';
import { loadClang } from '../../../../../engine/front/c/load-clang.ts';

type Files = string | Record<string, string>;

const cache = new Map<string, string>();
/** For the 128-bit product, which WebAssembly lacks. */
const BUILTINS = '/usr/lib/wasm32-unknown-wasip1/libclang_rt.builtins.a';

/** `files` is the text of `main.c`, or contents by path, of which the `.c` files are the sources. */
export function build(files: Files, options: Partial<COptions> = {}): Promise<BuiltProgram> {
  const all = new Map(Object.entries(typeof files === 'string' ? { 'main.c': files } : files));
  const sources = [...all].filter(([path]) => path.endsWith('.c')).map(([path, text]) => ({ path, text }));
  const readFile = (path: string): Uint8Array | undefined =>
    all.has(path) ? Buffer.from(`${all.get(path)}`) : undefined;
  return buildProgram(sources, { readFile, cache, ...options });
}

export async function errorsOf(files: Files, options: Partial<COptions> = {}): Promise<string[]> {
  try {
    await build(files, options);
  } catch (thrown) {
    if (thrown instanceof InputError) return thrown.diagnostics.map(formatDiagnostic);
    throw thrown;
  }
  return [];
}

/** The top of the optimized module, run as WebAssembly. */
export async function runnable(built: BuiltProgram): Promise<(...given: (number | bigint)[]) => number | bigint> {
  const { runLLVM } = await loadClang();
  const quiet = { fetchProgress() {}, decodeASCII: false };
  const compile = [...COMPILER, '-x', 'ir', '-emit-obj', '-O0', '-o', 'a.o', 'a.ll'];
  const object = await runLLVM(compile, { 'a.ll': built.llvm }, quiet);
  const link = ['wasm-ld', '--no-entry', `--export=${built.top.name}`, '--allow-undefined', '-zstack-size=1048576'];
  const linked = await runLLVM([...link, 'a.o', BUILTINS, '-o', 'a.wasm'], object, quiet);
  const env = new Proxy(
    {},
    {
      get: (_, name) => () => {
        throw new Error(`${String(name)} is called`);
      },
    },
  );
  const { instance } = await WebAssembly.instantiate(linked['a.wasm'], { env });
  return instance.exports[built.top.name];
}

export const messagesOf = ({ diagnostics }: BuiltProgram): string[] => diagnostics.map(formatDiagnostic);

export const stepsOf = ({ module }: BuiltProgram): Instruction[] =>
  module.definitions
    .flatMap((each) => (each.kind === 'function' ? each.blocks : []))
    .flatMap((block) => block.instructions);

/** Each loop that is left, as its line and what its metadata asks. */
export function loopsLeft(built: BuiltProgram): string[] {
  const loops = stepsOf(built).flatMap(({ loop }) => (loop === undefined ? [] : built.debug.loop(loop)));
  const described = loops.map(({ start, properties }) => {
    const asked = [...properties].map(([name, value]) => `${name.replace('llvm.loop.', '')} ${value}`.trim());
    return [built.debug.location(start)?.line, ...asked].join(' ');
  });
  return [...new Set(described)].sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10));
}
