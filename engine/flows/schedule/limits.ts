// What a caller may ask for. The command line reads this at every start, so it imports nothing.

export const UNIT_CLASSES = ['mul', 'alu'] as const;
export type UnitClassName = (typeof UNIT_CLASSES)[number];

/** The longest that one operation may take. The schedulers keep a table with a row for each cycle. */
export const MAX_CYCLES = 256;
