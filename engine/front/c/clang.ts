// Takes one C file and gives clang's unoptimized LLVM text for it, with clang's warnings. Clang's errors are thrown.
// Every run of clang, for whatever purpose, goes through the cache here.

import { type Diagnostic, error, fail, InputError, type SourceFile, startOf } from '../../base/diagnostics.ts';
import { sha256 } from '../../base/digest.ts';
import { loadClang, withDirectOutput } from './load-clang.ts';
import { type SourceTree, SYSTEM_FOLDERS, sandboxPath, WORKING_FOLDER } from './source-tree.ts';

export interface ClangOptions {
  includeFolders?: string[];
  /** Each `NAME` or `NAME=VALUE`. */
  defines?: string[];
  /** Keeps clang's output by a hash of all that went into it. When it has every answer, clang is not even loaded. */
  cache?: { get(key: string): string | undefined; set(key: string, value: string): void };
}

/** Part of each cache key; a test holds it to the installed package. */
export const CLANG_VERSION = '22.0.0-git20542-10';

// The compiler proper is called directly, since its driver would cost a second run.
export const COMPILER = ['clang', '-cc1', '-triple', 'wasm32-unknown-wasip1'];
const ARGUMENTS = [
  [...COMPILER, '-x', 'c', '-std=gnu17', '-o', '-'],
  // No pass runs, but only above -O0 does clang give the body of a plain `inline` function.
  ['-O1', '-disable-llvm-passes', '-disable-lifetime-markers', '-relaxed-aliasing', '-U__OPTIMIZE__'],
  ['-fwrapv', '-fgnuc-version=4.2.1', '-fmerge-all-constants', '-femit-all-decls'],
  ['-fexperimental-max-bitint-width=4096', '-debug-info-kind=standalone', '-dwarf-version=4'],
  // Older compilers let these pass. Lowering checks each call and each access for itself.
  ['-Wno-error=implicit-function-declaration', '-Wno-error=implicit-int', '-Wno-error=incompatible-pointer-types'],
  ['-Wuninitialized', '-fno-caret-diagnostics', '-ferror-limit', '20', '-source-date-epoch', '0'],
  ['-ivfsoverlay', '/overlay.json', `-fmacro-prefix-map=${WORKING_FOLDER}=`],
  SYSTEM_FOLDERS.flatMap((folder) => ['-internal-isystem', folder]),
].flat();

const MESSAGE = /^(?:(.+?):(\d+):(\d+): )?(?:fatal )?(error|warning|note): (.*)$/gm;

interface Outcome {
  /** Absent if clang failed. */
  llvm?: string;
  messages: string;
}

/** `task` says what clang is to print. It follows the usual arguments, and may override them. */
export async function runClang(
  source: SourceFile,
  tree: SourceTree,
  options: ClangOptions,
  task: string[] = ['-emit-llvm'],
): Promise<{ llvm: string; diagnostics: Diagnostic[] }> {
  const command = [
    ...ARGUMENTS,
    ...task,
    ...(options.includeFolders ?? []).flatMap((folder) => ['-I', sandboxPath(folder)]),
    ...(options.defines ?? []).flatMap((define) => ['-D', define]),
    sandboxPath(source.path),
  ];
  for (;;) {
    const { llvm, messages } = await cachedRun(command, sandboxFiles(tree), options.cache);
    const diagnostics = readMessages(messages, source, tree);
    // Files reach clang as decoded text, which would change the embedded bytes.
    const embed = diagnostics.find(({ message }) => message.startsWith('#embed is'));
    if (embed) fail(embed.position, '#embed is not supported; write the bytes as an initializer');
    if (llvm !== undefined) return { llvm, diagnostics };
    const missing = /error: '(.+)' file not found/.exec(messages);
    if (missing && tree.lookFor(missing[1])) continue;
    const explained = diagnostics.some(({ severity }) => severity === 'error');
    throw new InputError(explained ? diagnostics : [error(startOf(source.path), `clang failed: ${messages}`)]);
  }
}

/** The sandbox's file system does not know `..`, so files lie flat in it and an overlay gives them their paths. */
function sandboxFiles(tree: SourceTree): Record<string, string> {
  const entries = [...tree.files];
  const roots = entries.map(([name], i) => ({ type: 'file', name, 'external-contents': `/file${i}` }));
  return {
    'overlay.json': JSON.stringify({ version: 0, 'use-external-names': false, roots }),
    ...Object.fromEntries(entries.map(([, { text }], i) => [`file${i}`, text])),
  };
}

export async function cachedRun(
  command: string[],
  files: Record<string, string>,
  cache: ClangOptions['cache'],
): Promise<Outcome> {
  if (!cache) return run(command, files);
  const key = await sha256(new TextEncoder().encode(JSON.stringify([CLANG_VERSION, command, files])));
  const kept = readKept(cache.get(key));
  if (kept) return kept;
  const outcome = await run(command, files);
  cache.set(key, JSON.stringify(outcome));
  return outcome;
}

/** A damaged entry counts as none. */
function readKept(text: string | undefined): Outcome | undefined {
  try {
    const kept: Outcome = JSON.parse(text ?? '');
    return typeof kept.messages === 'string' ? kept : undefined;
  } catch {
    return undefined;
  }
}

async function run(command: string[], files: Record<string, string>): Promise<Outcome> {
  const { runLLVM, Exit } = await loadClang();
  const errors = textSink();
  try {
    // The standard output, because the sandbox copies a whole file for each write to it.
    const output = withDirectOutput(() => {
      runLLVM(command, files, { stderr: errors.write, decodeASCII: false, synchronously: true });
    });
    return { llvm: new TextDecoder().decode(output), messages: errors.text() };
  } catch (thrown) {
    if (thrown instanceof Exit) return { messages: errors.text() };
    if (!(thrown instanceof Error) || !['RangeError', 'RuntimeError'].includes(thrown.name)) throw thrown;
    return { messages: `error: clang ran out of room (${thrown.message}); split up very long or deeply nested code` };
  }
}

function textSink(): { write(bytes: Uint8Array | null): void; text(): string } {
  const decoder = new TextDecoder();
  const pieces: string[] = [];
  return {
    write: (bytes) => bytes && pieces.push(decoder.decode(bytes, { stream: true })),
    text: () => pieces.join(''),
  };
}

function readMessages(messages: string, source: SourceFile, tree: SourceTree): Diagnostic[] {
  return [...messages.matchAll(MESSAGE)].map(([, path, line, column, severity, message]) => ({
    severity: severity === 'error' || severity === 'warning' ? severity : 'note',
    message: message.replaceAll(WORKING_FOLDER, ''),
    // A fault in a -D has its place in `<command line>`.
    position: path && path[0] !== '<' ? tree.position(path, Number(line), Number(column)) : startOf(source.path),
  }));
}
