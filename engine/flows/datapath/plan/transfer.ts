// A transfer is what the datapath does for one purpose in one cycle, with every control point that it needs.
// From here on, only the cells that transfers read and write decide how they may be moved.
import type { Pin } from '../../../front/dp/model.ts';
import type { TransferNote } from '../state-table.ts';

export type Settings = ReadonlyMap<string, bigint>;

/** The part of a transfer that puts a value on an output. It shows for as long as the settings and the cells stay. */
export interface Showing {
  port: string;
  settings: Settings;
  reads: number[];
  readsInput: boolean;
  /** The value, if it is a constant. */
  value?: bigint;
  note: TransferNote;
}

/** A stretch of a transfer through wires, multiplexers and buses alone. */
export interface Link {
  /** The index of the wire that it begins with. */
  wire: number;
  to: Pin;
}

export interface Transfer {
  settings: Settings;
  reads: number[];
  writes: number[];
  readsInput: boolean;
  /** The world can see it, so no other transfer may pass it, though they may share its cycle. */
  fence: boolean;
  /** The condition that it presents to the controller, if it is a test. */
  status?: string;
  shows: Showing[];
  notes: TransferNote[];
  links: Link[];
  /** Equal for transfers that do the same to the same cells. */
  key: string;
}

export const overlap = (a: readonly number[], b: readonly number[]): boolean => a.some((cell) => b.includes(cell));

export function agree(a: Settings, b: Settings): boolean {
  for (const [control, value] of a) {
    const other = b.get(control);
    if (other !== undefined && other !== value) return false;
  }
  return true;
}

/** What scheduling needs to know of a transfer. */
export type Footprint = Pick<Transfer, 'settings' | 'reads' | 'writes' | 'fence'>;

/** Whether `later` needs a cycle after `earlier`'s. */
export const mustFollow = (later: Footprint, earlier: Footprint): boolean =>
  overlap(earlier.writes, later.reads) || overlap(earlier.writes, later.writes);

/** Whether `later` may at best share `earlier`'s cycle. */
export const cannotPass = (later: Footprint, earlier: Footprint): boolean =>
  later.fence || earlier.fence || overlap(earlier.reads, later.writes);

/** Whether `later` can be done in the same cycle as `earlier`. */
export const canJoin = (later: Footprint, earlier: Footprint): boolean =>
  !mustFollow(later, earlier) && agree(later.settings, earlier.settings);
