// Simplifies a program in local form for hardware, by running the small passes in turn until none finds more to do.
// Defined runs behave as before; an undefined one may become defined. No operation is invented.
import { type Program, successors, type Variable } from '../program.ts';
import { coalesceTemporaries } from './coalesce.ts';
import { propagateConstants } from './constants.ts';
import { propagateCopies } from './copies.ts';
import { removeDeadCode } from './dead.ts';
import { threadJumps } from './thread.ts';
import { tidyFlow } from './tidy.ts';

export interface SimplifyOptions {
  /** Variables whose gets must stay gets, as when each has a register of its own. Their dead sets still go. */
  keep?: (variable: Variable) => boolean;
}

/** Programs settle in a few rounds. The limit bounds the time, and stopping early is safe. */
const MOST_ROUNDS = 24;

export function simplify(program: Program, options: SimplifyOptions = {}): Program {
  const kept = new Set(program.variables.filter((variable) => options.keep?.(variable)).map(({ name }) => name));
  let current = removeDeadCode(tidyFlow(program));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = current.program;
    // Coalescing goes first, so that of a temporary and a named copy of it, the name stays.
    const rerouted = threadJumps(propagateCopies(coalesceTemporaries(before, kept), kept), kept);
    if (rerouted !== before) current = removeDeadCode(tidyFlow(rerouted));
    current = removeDeadCode(tidyFlow(propagateConstants(current.program, current.readAtStart, kept)));
    if (rerouted === before && sizeOf(current.program) === sizeOf(before)) break;
  }
  return current.program;
}

const sizeOf = ({ blocks }: Program): number =>
  blocks.reduce((sum, block) => sum + 1 + block.instructions.length + successors(block).length, 0);
