// Links the routines that Kumiko supplies into a program.
import { fail, type SourceFile } from '../../../../base/diagnostics.ts';
import { type ClangOptions, runClang } from '../../clang.ts';
import { SourceTree } from '../../source-tree.ts';
import { floatRefusal, withoutFloatingPoint } from '../floats.ts';
import type { ProgramText, Reached } from '../program.ts';
import { FLOATING_POINT_ROUTINES } from './floating-point.ts';
import { STANDARD_NAMES, STANDARD_ROUTINES } from './standard.ts';

/** What makes clang's output fit for the optimizer. */
export const FOR_OPTIMIZING = [
  ['-emit-llvm', '-O3', '-ffp-contract=off', '-fexperimental-assignment-tracking=disabled'],
  // Endless loops stay, pointers may stray from their arrays, and an argument may have no value.
  ['-fno-finite-loops', '-fwrapv-pointer', '-no-enable-noundef-analysis'],
  // Otherwise clang would pass over the program's own `sin` or `sqrt`.
  ['-fno-math-builtin'],
].flat();

type Cache = ClangOptions['cache'];

async function addRoutines(program: ProgramText, source: SourceFile, cache: Cache): Promise<void> {
  const tree = new SourceTree([source], [], [], () => undefined);
  program.add((await runClang(source, tree, { cache }, FOR_OPTIMIZING)).llvm);
}

export async function linkStandardLibrary(program: ProgramText, reached: Reached[], cache: Cache): Promise<void> {
  const needed = reached.some(({ symbol }) => symbol.strength === 'declared' && STANDARD_NAMES.has(symbol.name));
  if (needed) await addRoutines(program, STANDARD_ROUTINES, cache);
}

export async function linkFloatingPoint(program: ProgramText, reached: Reached[], cache: Cache): Promise<void> {
  let count = 0;
  const rewrite = (line: string): string[] => withoutFloatingPoint(line, () => `%.whole.${count++}`);
  for (const user of reached) {
    const { symbol } = user;
    for (const line of symbol.body) {
      const refusal = floatRefusal(line);
      if (refusal) fail(program.positionOf(line, user), refusal);
    }
    [symbol.head] = rewrite(symbol.head);
    symbol.body = symbol.body.flatMap(rewrite);
  }
  program.types = program.types.flatMap(rewrite);
  await addRoutines(program, FLOATING_POINT_ROUTINES, cache);
}
