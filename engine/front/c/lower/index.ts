// The C front end of full synthesis: source files in, the optimized whole program out. docs/c.md says what is accepted.
import { fail, type SourceFile, startOf } from '../../../base/diagnostics.ts';
import { buildProgram, type InliningDecision } from '../build/index.ts';
import type { COptions } from '../index.ts';
import { type Folded, findFolded } from './folded.ts';
import { type Lowered, lowerProgram } from './program.ts';

export const DEFAULT_STACK_DEPTH = 64;
const DEEPEST_STACK = 2 ** 20;

export interface WholeOptions extends COptions {
  /** How many frames of recursive calls the hardware has room for. */
  stackDepth?: number;
}

export interface WholeBehaviour extends Lowered {
  functions: InliningDecision[];
  folded: Folded[];
}

export async function compileWholeC(sources: SourceFile[], options: WholeOptions): Promise<WholeBehaviour> {
  const { stackDepth = DEFAULT_STACK_DEPTH } = options;
  if (!Number.isInteger(stackDepth) || stackDepth < 1 || stackDepth > DEEPEST_STACK) {
    fail(startOf(sources[0].path), `the stack depth must be a whole number from 1 to ${DEEPEST_STACK}`);
  }
  const built = await buildProgram(sources, options);
  const lowered = lowerProgram(built, stackDepth);
  const diagnostics = [...built.diagnostics, ...lowered.diagnostics];
  return { ...lowered, diagnostics, functions: built.inlining, folded: findFolded(built) };
}
