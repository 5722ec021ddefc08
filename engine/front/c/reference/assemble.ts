// Takes the LLVM text of each file, and gives them as one WebAssembly module: compiled without optimization, and linked
// with the C library. What is left undefined becomes an import.

import { fail, type Position } from '../../../base/diagnostics.ts';
import { sha256 } from '../../../base/digest.ts';
import { CLANG_VERSION, type ClangOptions, COMPILER } from '../clang.ts';
import { loadClang } from '../load-clang.ts';

export const STACK_BYTES = 2 ** 24;

const COMPILE = [...COMPILER, '-target-cpu', 'generic', '-x', 'ir', '-O0', '-emit-obj', '-o', '-', 'file.ll'];
const LINK = [
  // With the stack below the data, its overflow traps.
  ['wasm-ld', '--no-entry', '--allow-undefined', '--stack-first', '-z', `stack-size=${STACK_BYTES}`, '--strip-all'],
  ['--export=__stack_pointer', '--export=__data_end', '--threads=1', '-o', '-'],
].flat();
const LIBRARIES = ['/usr/lib/wasm32-wasip1/libc.a', '/usr/lib/wasm32-unknown-wasip1/libclang_rt.builtins.a'];

export async function assemble(
  texts: string[],
  exported: string[],
  position: Position,
  cache: ClangOptions['cache'],
): Promise<Uint8Array<ArrayBuffer>> {
  const objects = texts.map((_, index) => `file${index}.o`);
  const link = [...LINK, ...exported.map((name) => `--export=${name}`), ...objects, ...LIBRARIES];
  const key = await sha256(new TextEncoder().encode(JSON.stringify([CLANG_VERSION, COMPILE, link, texts])));
  const kept = await unpack(cache?.get(key));
  if (kept) return kept;
  const files: Record<string, Uint8Array> = {};
  for (const [index, text] of texts.entries())
    files[objects[index]] = await run(COMPILE, { 'file.ll': text }, position);
  const bytes = await run(link, files, position);
  cache?.set(key, `${await sha256(bytes)} ${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`);
  return bytes;
}

/** A damaged entry counts as none. */
async function unpack(entry = ''): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const [digest, encoded = ''] = entry.split(' ');
  try {
    const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
    return digest === (await sha256(bytes)) ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** Gives the bytes of the standard output. */
async function run(
  command: string[],
  files: Record<string, string | Uint8Array>,
  position: Position,
): Promise<Uint8Array<ArrayBuffer>> {
  const { runLLVM, Exit } = await loadClang();
  const [output, errors]: Uint8Array<ArrayBuffer>[][] = [[], []];
  const into = (pieces: Uint8Array[]) => (bytes: Uint8Array | null) => bytes && pieces.push(bytes.slice());
  try {
    await runLLVM(command, files, {
      stdout: into(output),
      stderr: into(errors),
      decodeASCII: false,
      fetchProgress() {},
    });
  } catch (thrown) {
    if (!(thrown instanceof Error && (thrown instanceof Exit || ['RangeError', 'RuntimeError'].includes(thrown.name))))
      throw thrown;
    const said = /error: (.*)/.exec(await new Blob(errors).text())?.[1] ?? thrown.message;
    fail(position, `${command[0]} could not build it for WebAssembly (${said})`);
  }
  return new Uint8Array(await new Blob(output).arrayBuffer());
}
