// All that the lowering of one program shares.
import type { DebugInfo } from '../debug.ts';
import type { Calls } from './calls.ts';
import type { WholeEmitter } from './emitter.ts';
import type { Layouts } from './layout.ts';
import type { Memories } from './memory.ts';
import type { Pointers } from './pointers.ts';
import type { PointsTo, Symbols } from './points-to.ts';

export interface Context {
  emit: WholeEmitter;
  debug: DebugInfo;
  symbols: Symbols;
  pointsTo: PointsTo;
  layouts: Layouts;
  pointers: Pointers;
  memories: Memories;
  calls: Calls;
  /** The source's name for a value, by its id. */
  valueNames: Map<number, string | undefined>;
  /** The top's name. */
  top: string;
}
