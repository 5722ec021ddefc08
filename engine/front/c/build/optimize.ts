// Takes the linked text, closes it around the top, and has clang optimize it.
import { fail, type Position } from '../../../base/diagnostics.ts';
import { type ClangOptions, COMPILER, cachedRun } from '../clang.ts';
import type { SymbolText } from './text.ts';
import { UNROLL_SIZE } from './tuning.ts';

const LLVM_OPTIONS = [
  `-unroll-threshold=${UNROLL_SIZE}`,
  '-unroll-runtime=false',
  '-unroll-allow-partial=false',
  '-unroll-allow-peeling=false',
  // A loop over elements says more about a memory than a `memcpy` of bytes does.
  '-disable-loop-idiom-all',
];

const COMMAND = [
  ...COMPILER,
  ...['-x', 'ir', '-O3', '-emit-llvm', '-o', '-', '-w'],
  ...LLVM_OPTIONS.flatMap((option) => ['-mllvm', option]),
  '/program.ll',
];

const LINKAGE =
  /^(define|@"[^"]*" =|@\S+ =) (?:(?:internal|private|weak\w*|linkonce\w*|common|available_externally|dso_local|hidden|protected|thread_local(?:\(\w+\))?) )*/;

/** Only the top can be reached from outside. */
export function setLinkage(symbol: SymbolText, isTop: boolean): void {
  if (symbol.strength !== 'declared') symbol.head = symbol.head.replace(LINKAGE, isTop ? '$1 ' : '$1 internal ');
}

export async function optimize(text: string, top: Position, cache: ClangOptions['cache']): Promise<string> {
  const { llvm, messages } = await cachedRun(COMMAND, { 'program.ll': text }, cache);
  if (llvm !== undefined) return llvm;
  if (messages.includes('ran out of room')) fail(top, messages.replace(/^error: /, ''));
  throw new Error(`clang cannot optimize the linked program: ${messages}`);
}
