// How much area is spent to save cycles, before any scheduling. Sizes count operations.

/** A loop with a constant count is unrolled if the result, once simplified, is about this large at most. */
export const UNROLL_SIZE = 300;

/** A function this small is always inlined, since a call needs as much hardware. */
export const TINY_FUNCTION = 16;

/** All the copies that inlining makes may add this much to the program. */
export const GROWTH_BUDGET = 8000;

/** One function's copies may add this much for each call that they save in a run of the top. */
export const GROWTH_PER_CALL = 400;

/** How often a loop is taken to run. */
export const LOOP_WEIGHT = 8;
