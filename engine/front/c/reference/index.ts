// Takes the user's C and the program that was made from it, and gives the same C compiled without optimization to
// WebAssembly, ready to run beside that program. Neither LLVM's optimizer nor Kumiko's lowering has a part in it.
import { fail, InputError, present, type SourceFile } from '../../../base/diagnostics.ts';
import type { Lapse, Oracle } from '../../../ir/oracle.ts';
import type { Program } from '../../../ir/program.ts';
import { SORTING_ROUTINES } from '../build/runtime/standard.ts';
import { runClang } from '../clang.ts';
import { DebugInfo } from '../debug.ts';
import type { COptions } from '../index.ts';
import { chooseTop, isFunction, link } from '../link.ts';
import { parseModule } from '../llvm/parse.ts';
import type { FunctionDefinition } from '../llvm/syntax.ts';
import { SourceTree } from '../source-tree.ts';
import { assemble } from './assemble.ts';
import { entryText, slotsOf } from './entry.ts';
import { ENTRY, GLOBALS } from './hooks.ts';
import { instrument } from './instrument.ts';
import type { Executable } from './sandbox.ts';
import { Session } from './session.ts';
import { sizeOfSlot } from './values.ts';
import { wasm } from './webassembly.ts';

export type CReference = Oracle;

const LANGUAGE = 'C';
/** Signed overflow wraps, and so does a left shift of a negative value. Pointers are checked by the hooks. */
const RECOVERING = 'shift-exponent,integer-divide-by-zero,array-bounds,float-cast-overflow,bool,builtin,vla-bound';
const TASK = [
  '-D__wasm_exception_handling__',
  '-emit-llvm',
  '-ffp-contract=off',
  `-fsanitize=${RECOVERING},unreachable`,
  `-fsanitize-recover=${RECOVERING}`,
];

/** Each value becomes a local, and engines allow a function no more. Compiling it first would take a minute. */
const MOST_LOCALS = 50_000;

const valueCount = ({ blocks }: FunctionDefinition): number =>
  blocks.reduce((sum, { instructions }) => sum + instructions.filter(({ result }) => result !== undefined).length, 0);

/** The result is what `verify` takes as its `source`. */
export async function loadReference(
  sources: SourceFile[],
  options: COptions & { top: string },
  program: Program,
): Promise<CReference | { language: string; unavailable: string }> {
  try {
    return await build(sources, options, program);
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    const { message } = thrown.diagnostics.find(({ severity }) => severity === 'error') ?? thrown;
    return { language: LANGUAGE, unavailable: message };
  }
}

async function build(sources: SourceFile[], options: COptions, program: Program): Promise<CReference> {
  const { includeFolders = [], defines = [], cache } = options;
  const tree = new SourceTree(sources, includeFolders, defines, (path) => options.readFile(path));
  const files: (Parameters<typeof link>[0][number] & { llvm: string })[] = [];
  for (const source of sources) {
    const { llvm } = await runClang(source, tree, options, TASK);
    const module = parseModule(llvm);
    files.push({ source, llvm, module, debug: new DebugInfo(module.metadata, tree) });
  }
  const linked = link(files);
  const top = chooseTop(linked, sources, options.top);
  const { position } = top;
  const home = present(
    files.find(({ debug }) => debug === top.unit.debug),
    'the file of the top',
  );
  const huge = linked.filter(isFunction).find(({ definition }) => valueCount(definition) > MOST_LOCALS);
  if (huge) fail(position, `'${huge.name}' is too large to run unoptimized as WebAssembly`);
  const slots = slotsOf(top, home.module.metadata, program);
  const defined = new Set(linked.filter(isFunction).map(({ definition }) => definition.name));
  const sites: (() => Lapse)[] = [];
  const instrumented = files.map(({ llvm, debug }, file) =>
    instrument(
      llvm,
      file,
      defined,
      (node, message) => sites.push(() => ({ position: debug.location(node) ?? position, message })) - 1,
    ),
  );
  const texts = instrumented.map(({ text }, file) =>
    files[file] === home ? `${text}\n${entryText(top, slots)}` : text,
  );
  if (texts.some((text) => /^declare .*@(qsort|bsearch)\(/m.test(text))) {
    const own = new SourceTree([SORTING_ROUTINES], [], [], () => undefined);
    texts.push((await runClang(SORTING_ROUTINES, own, { cache })).llvm);
  }
  const exported = [ENTRY, ...files.map((_, file) => `${GLOBALS}${file}`)];
  const bytes = await assemble(texts, exported, position, cache);
  const executable: Executable = {
    // An engine has limits, such as on the locals of one function.
    module: await wasm
      .compile(bytes)
      .catch(({ message }: Error) => fail(position, `it is too large to run (${message})`)),
    files: files.length,
    slotSizes: slots.map(sizeOfSlot),
    position,
    siteAt: (site) => sites[site](),
    positionAt: (path, line, column) => tree.position(path, line, column),
  };
  const hasStatics = instrumented.some((each) => each.hasStatics);
  return { language: LANGUAGE, hasStatics, begin: () => new Session(executable, slots, hasStatics) };
}
