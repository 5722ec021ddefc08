// The designer's limits on units. The command line reads them too, so this imports nothing that takes time to load.
import { parseCounts } from '../../base/counts.ts';

/** An adder also subtracts and negates. */
export const UNIT_CLASSES = ['add', 'mul', 'div'] as const;
export type UnitClass = (typeof UNIT_CLASSES)[number];
export type UnitCounts = Partial<Record<UnitClass, number>>;

/** The counts, or what is wrong with the text. */
export const parseUnits = (text: string): UnitCounts | string => (text.trim() ? parseCounts(text, UNIT_CLASSES) : {});
