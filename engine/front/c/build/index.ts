// Takes the user's C files and gives one optimized module for the whole program, as types.ts describes it.
// The files are compiled apart, joined as text, edited, and optimized together. Floating point stays as it is for that,
// so that LLVM can fold it; what is left of it then becomes calls to routines, and is optimized once more.
import { type Diagnostic, formatDiagnostic, present, type SourceFile } from '../../../base/diagnostics.ts';
import { runClang } from '../clang.ts';
import { DebugInfo } from '../debug.ts';
import type { COptions } from '../index.ts';
import { chooseTop, link } from '../link.ts';
import { parseModule } from '../llvm/parse.ts';
import { SourceTree } from '../source-tree.ts';
import { clean } from './clean.ts';
import { hasFloatingPoint, isFloatOperation } from './floats.ts';
import { decideInlining, type InlineWishes } from './inlining.ts';
import { optimize, separateArrays } from './optimize.ts';
import { parametersOf } from './parameters.ts';
import { mayHavePragmas, Pragmas } from './pragmas/index.ts';
import { missedUnrolling } from './pragmas/loop-wishes.ts';
import { type CompiledFile, ProgramText, type Reached } from './program.ts';
import { refuseUnbuildable } from './refusals.ts';
import { FOR_OPTIMIZING, linkFloatingPoint, linkStandardLibrary } from './runtime/index.ts';
import type { BuiltProgram, InliningDecision } from './types.ts';

export type { BuiltProgram, InliningDecision, PartitionWish, TopParameter } from './types.ts';

/** Without it <setjmp.h> stops the compiler, far from the call that is to be refused. */
const ALLOW_SETJMP = '-D__wasm_exception_handling__';

interface Optimized {
  llvm: string;
  unrolled: boolean;
  /** By symbol. */
  decisions: Map<string, InliningDecision>;
}

export async function buildProgram(sources: SourceFile[], options: COptions): Promise<BuiltProgram> {
  const { includeFolders = [], defines = [], cache } = options;
  const tree = new SourceTree(sources, includeFolders, defines, (path) => options.readFile(path));
  const run = (source: SourceFile, ...task: string[]): ReturnType<typeof runClang> =>
    runClang(source, tree, options, [ALLOW_SETJMP, ...task]);
  const program = new ProgramText(tree);
  const diagnostics: Diagnostic[] = [];
  const files: (CompiledFile & { source: SourceFile; debug: DebugInfo })[] = [];
  for (const source of sources) {
    const compiled = await run(source, ...FOR_OPTIMIZING);
    diagnostics.push(...compiled.diagnostics);
    files.push({ ...program.add(compiled.llvm), source, debug: program.debug });
  }
  const chosen = chooseTop(link(files), sources, options.top);
  const { definition, name, position } = chosen;
  const top = { symbol: program.symbol(definition.name), position };
  const home = present(
    files.find(({ symbols }) => symbols.includes(top.symbol)),
    "the top's file",
  );
  const parameters = await parametersOf(program, chosen, async () => (await run(home.source, '-ast-print')).llvm);
  const pragmas = new Pragmas(program, tree, top.symbol, parameters);
  const scanned = mayHavePragmas(tree, defines);
  for (const file of files) pragmas.follow(file, scanned ? (await run(file.source, '-E', '-dD')).llvm : '');
  diagnostics.push(...pragmas.diagnostics);

  const needed = program.reach(top, (user) => {
    for (const dropped of clean(program, user)) diagnostics.push(dropped);
  });
  await linkStandardLibrary(program, needed, cache);
  const first = await optimizeProgram(program, program.reach(top), pragmas.inline, cache);
  const { llvm, decisions } = await replaceFloatingPoint(first, top, tree, cache);

  const module = parseModule(llvm);
  const debug = new DebugInfo(module.metadata, tree);
  const functions = new Map(
    module.definitions.filter((each) => each.kind === 'function').map((each) => [each.name, each]),
  );
  const all = [...diagnostics, ...missedUnrolling(module, debug)];
  return {
    module,
    llvm,
    debug,
    top: present(functions.get(definition.name), 'the top'),
    name,
    position,
    parameters: parameters.map(({ inner, ...parameter }) => parameter),
    result: program.debug.result(Number(definition.debug)),
    source: { functions: needed.flatMap(({ symbol }) => program.definitions.get(symbol) ?? []), debug: program.debug },
    partitions: [...pragmas.partitions.values()],
    inlining: [...decisions].flatMap(([symbol, decision]) => asItTurnedOut(decision, functions.has(symbol))),
    // A header's are met once for each file that includes it, and a loop's once for each copy.
    diagnostics: [...new Map(all.map((each) => [formatDiagnostic(each), each])).values()],
  };
}

async function optimizeProgram(
  program: ProgramText,
  reached: Reached[],
  wishes: InlineWishes,
  cache: COptions['cache'],
): Promise<Optimized> {
  refuseUnbuildable(program, reached);
  separateArrays(reached);
  const decisions = decideInlining(program, reached, wishes);
  // LLVM counts a floating-point operation as one step, so unrolling waits until the routines show their size.
  const unroll = !reached.some(({ symbol }) => symbol.body.some(isFloatOperation));
  return { llvm: await optimize(program, reached, { cache, unroll }), unrolled: unroll, decisions };
}

async function replaceFloatingPoint(
  first: Optimized,
  { symbol, position }: Reached,
  tree: SourceTree,
  cache: COptions['cache'],
): Promise<Optimized> {
  if (first.unrolled && !hasFloatingPoint(first.llvm)) return first;
  const program = new ProgramText(tree);
  program.add(first.llvm, { linked: true });
  const top = { symbol: program.symbol(symbol.name), position };
  await linkFloatingPoint(program, program.reach(top), cache);
  const reached = program.reach(top);
  const routines = [...decideInlining(program, reached, new Map())].filter(([name]) => !first.decisions.has(name));
  const llvm = await optimize(program, reached, { cache, unroll: !first.unrolled });
  return { llvm, unrolled: true, decisions: new Map([...first.decisions, ...routines]) };
}

/** A function that was to be shared may have turned out to be dead, and recursion may have become a loop. */
function asItTurnedOut(decision: InliningDecision, remains: boolean): InliningDecision[] {
  if (decision.inlined !== remains) return [decision];
  if (remains) {
    const reason = decision.reason.includes('address') ? decision.reason : 'it is part of a recursion';
    return [{ ...decision, inlined: false, reason }];
  }
  return [{ ...decision, inlined: true, reason: 'no call to it was left after optimizing' }];
}
