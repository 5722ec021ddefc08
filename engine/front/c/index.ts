// The C front end: source files in, the program IR out. docs/c.md says what is accepted.
import type { Diagnostic, SourceFile } from '../../base/diagnostics.ts';
import type { Program } from '../../ir/program.ts';
import { type ClangOptions, runClang } from './clang.ts';
import { DebugInfo } from './debug.ts';
import { chooseTop, link } from './link.ts';
import { parseModule } from './llvm/parse.ts';
import { SourceTree } from './source-tree.ts';
import { callsStringRoutine, STRING_ROUTINES } from './string-routines.ts';
import { lowerTop } from './top.ts';

export interface COptions extends ClangOptions {
  top?: string;
  /** Gives a header, or nothing if the path is not a file. Many of the paths that it is asked for do not exist. */
  readFile(path: string): Uint8Array | undefined;
}

export async function compileC(
  sources: SourceFile[],
  options: COptions,
): Promise<{ program: Program; diagnostics: Diagnostic[] }> {
  const { includeFolders = [], defines = [] } = options;
  const tree = new SourceTree(sources, includeFolders, defines, (path) => options.readFile(path));
  const warnings: Diagnostic[] = [];
  const files: Parameters<typeof link>[0] = [];
  const compile = async (source: SourceFile, within: SourceTree, settings: ClangOptions): Promise<void> => {
    const { llvm, diagnostics } = await runClang(source, within, settings);
    const module = parseModule(llvm);
    warnings.push(...diagnostics);
    files.push({ source, module, debug: new DebugInfo(module.metadata, within) });
  };
  for (const source of sources) await compile(source, tree, options);
  if (files.some(({ module }) => callsStringRoutine(module))) {
    await compile(STRING_ROUTINES, new SourceTree([STRING_ROUTINES], [], [], () => undefined), {
      cache: options.cache,
    });
  }
  const { program, diagnostics } = lowerTop(chooseTop(link(files), sources, options.top));
  return { program, diagnostics: [...warnings, ...diagnostics] };
}
