// The C front end: source files in, the program IR out. docs/c.md says what is accepted.
import type { Diagnostic, SourceFile } from '../../base/diagnostics.ts';
import type { Program } from '../../ir/program.ts';
import { type ClangOptions, runClang } from './clang.ts';
import { DebugInfo } from './debug.ts';
import { chooseTop, link } from './link.ts';
import { parseModule } from './llvm/parse.ts';
import { SourceTree } from './source-tree.ts';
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
  for (const source of sources) {
    const { llvm, diagnostics } = await runClang(source, tree, options);
    const module = parseModule(llvm);
    warnings.push(...diagnostics);
    files.push({ source, module, debug: new DebugInfo(module.metadata, tree) });
  }
  const { program, diagnostics } = lowerTop(chooseTop(link(files), sources, options.top));
  return { program, diagnostics: [...warnings, ...diagnostics] };
}
