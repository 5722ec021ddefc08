// How much area is spent to save cycles, before any scheduling. Sizes count operations.

/** A loop is unrolled if it has a constant count up to the first, and is then about as large as the second at most. */
export const UNROLL_COUNT = 32;
export const UNROLL_SIZE = 300;

/** A pragma makes at most this many copies of a loop's body. */
export const MOST_COPIES = 4096;

/** A function this small is always inlined, since a call needs as much hardware. */
export const TINY_FUNCTION = 16;

/** All the copies that inlining makes may add this much to the program, and those of floating-point routines again. */
export const GROWTH_BUDGET = 4000;

/** A copy may be this large for each time that its call is expected to run. It is halved until the budget holds. */
export const GROWTH_PER_CALL = 1000;

/** How often a loop is taken to run, and how much more it counts if it is asked to be pipelined. */
export const LOOP_WEIGHT = 8;
export const PIPELINE_WEIGHT = 1000;

/** What a floating-point operation counts, before it is known whether its routine is inlined. */
export const FLOAT_OPERATION = 10;

/** Inlining that the source demands is refused beyond this. */
export const LARGEST_FUNCTION = 500_000;
