// Takes what the top needs, closes it to the outside, and has clang optimize it. Gives the text of the result.
import { fail } from '../../../base/diagnostics.ts';
import { type ClangOptions, COMPILER, cachedRun } from '../clang.ts';
import type { ProgramText, Reached } from './program.ts';
import { hasBody, namesIn, type SymbolText, withAttribute } from './text.ts';
import { MOST_COPIES, UNROLL_COUNT, UNROLL_SIZE } from './tuning.ts';

const LLVM_OPTIONS = [
  // Every call is inlined that inlining.ts has not marked.
  ...['inline', 'inline-cold-callsite', 'locally-hot-callsite'].map((kind) => `-${kind}-threshold=10000000`),
  // It would copy functions that are to be shared.
  '-funcspec-max-clones=0',
  `-unroll-full-max-count=${UNROLL_COUNT}`,
  `-unroll-threshold=${UNROLL_SIZE}`,
  `-pragma-unroll-full-max-iterations=${MOST_COPIES}`,
  '-unroll-runtime=false',
  '-unroll-allow-partial=false',
  '-unroll-allow-peeling=false',
  // Each array is a memory of its elements. These would access it by bytes or by several elements at once, and through
  // pointers that choose between arrays.
  '-disable-loop-idiom-all',
  '-aggressive-instcombine-max-scan-instrs=0',
  '-sink-common-insts=false',
  // It makes an endless loop of one that reads past the end of an array.
  '-enable-constraint-elimination=false',
];

const COMMAND = [
  ...COMPILER,
  ...['-x', 'ir', '-O3', '-emit-llvm', '-o', '-', '-w'],
  ...LLVM_OPTIONS.flatMap((option) => ['-mllvm', option]),
  '/program.ll',
];

/** The optimizer is to bring in no call to a library, and to turn no switch into a table. */
const RESTRAINTS = '"no-builtins" "no-jump-tables"="true"';

const LINKAGE_WORDS = 'internal|private|weak\\w*|linkonce\\w*|common|available_externally|dso_local|hidden|protected';
const LINKAGE = new RegExp(`^(define|@"[^"]*" =|@\\S+ =) (?:(?:${LINKAGE_WORDS}|thread_local(?:\\(\\w+\\))?) )*`);

/** `reached` starts with the top. Without `unroll`, loops are unrolled only as pragmas say. */
export async function optimize(
  program: ProgramText,
  reached: Reached[],
  { cache, unroll }: Pick<ClangOptions, 'cache'> & { unroll: boolean },
): Promise<string> {
  const text = program.print(reached.map(({ symbol }, i) => closed(symbol, i === 0)));
  const command = unroll ? COMMAND : [...COMMAND, '-fno-unroll-loops'];
  const { llvm, messages } = await cachedRun(command, { 'program.ll': text }, cache);
  if (llvm !== undefined) return llvm;
  if (messages.includes('ran out of room')) fail(reached[0].position, messages.replace(/^error: /, ''));
  throw new Error(`clang cannot optimize the linked program: ${messages}`);
}

function closed(symbol: SymbolText, isTop: boolean): SymbolText {
  if (symbol.strength === 'declared') return symbol;
  const head = symbol.head.replace(LINKAGE, isTop ? '$1 ' : '$1 internal ');
  return { ...symbol, head: hasBody(symbol) ? withAttribute(head, RESTRAINTS) : head };
}

/** The top's arrays are separate memories. If the program calls the top too, it may pass what it likes. */
export function separateArrays([{ symbol: top }, ...others]: Reached[]): void {
  const lines = [...top.body, ...others.flatMap(({ symbol }) => [symbol.head, ...symbol.body])];
  if (lines.some((line) => namesIn(line).includes(top.name))) return;
  top.head = top.head.replace(/(?<=\(|, )ptr (?![^,]*\bnoalias )/g, 'ptr noalias ');
}
