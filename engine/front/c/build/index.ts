// Takes the user's C files and gives one optimized module for the whole program, as types.ts describes it.
import { type Diagnostic, present, type SourceFile } from '../../../base/diagnostics.ts';
import { runClang } from '../clang.ts';
import { DebugInfo } from '../debug.ts';
import type { COptions } from '../index.ts';
import { chooseTop, link } from '../link.ts';
import { parseModule } from '../llvm/parse.ts';
import { SourceTree } from '../source-tree.ts';
import { optimize, setLinkage } from './optimize.ts';
import { ProgramText } from './program.ts';
import type { BuiltProgram } from './types.ts';

export type { BuiltProgram, InliningDecision, PartitionWish, TopParameter } from './types.ts';

const FOR_OPTIMIZING = [
  '-emit-llvm',
  '-O3',
  '-U__OPTIMIZE__',
  '-fno-finite-loops',
  '-ffp-contract=off',
  '-no-enable-noundef-analysis',
];

export async function buildProgram(sources: SourceFile[], options: COptions): Promise<BuiltProgram> {
  const { includeFolders = [], defines = [] } = options;
  const tree = new SourceTree(sources, includeFolders, defines, (path) => options.readFile(path));
  const program = new ProgramText(tree);
  const diagnostics: Diagnostic[] = [];
  const files: Parameters<typeof link>[0] = [];
  for (const source of sources) {
    const compiled = await runClang(source, tree, options, FOR_OPTIMIZING);
    diagnostics.push(...compiled.diagnostics);
    files.push({ source, module: program.add(compiled.llvm), debug: program.debug });
  }
  const { definition, name, position } = chooseTop(link(files), sources, options.top);
  for (const symbol of program.symbols.values()) {
    symbol.body = symbol.body
      .filter((line) => !/call .*@(printf|puts|putchar)\(/.test(line))
      .map((line) => line.replace(' volatile ', ' '));
  }
  const symbols = program.reach({ symbol: program.symbol(definition.name), position }).map(({ symbol }) => symbol);
  for (const symbol of symbols) setLinkage(symbol, symbol === symbols[0]);
  const llvm = await optimize(program.print(symbols), position, options.cache);
  const module = parseModule(llvm);
  const top = module.definitions
    .filter((each) => each.kind === 'function')
    .find((each) => each.name === definition.name);
  const parameters = [...definition.declared.values()]
    .map((record) => program.debug.local(record))
    .filter(({ parameter }) => parameter !== undefined)
    .sort((a, b) => Number(a.parameter) - Number(b.parameter));
  return {
    module,
    llvm,
    debug: new DebugInfo(module.metadata, tree),
    top: present(top, 'the top'),
    name,
    position,
    parameters,
    result: program.debug.result(Number(definition.debug)),
    partitions: [],
    inlining: [],
    diagnostics,
  };
}
