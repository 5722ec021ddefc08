// Suzuki, Togawa, Sato and Ohtsuki's allocation by bit width, first among the ways through each state, then among states.
import { append } from '../../../base/groups.ts';
import type { Unit } from '../bind/unit.ts';
import { addUse, type Demand, newUnit } from '../bind/units.ts';
import { areExclusive, type Node } from '../graph/node.ts';
import type { Booking } from '../schedule/bookings.ts';
import type { Scheduled } from '../schedule/region.ts';

/**
 * Rows hold work that happens at once, and each column becomes a unit. With each row sorted, a column is as wide as its
 * widest entry; then each entry moves right, to the narrowest free column that is wide enough.
 */
export function allocationTable<T>(rows: T[][], widthOf: (item: T) => number): { width: number; items: T[] }[] {
  const sorted = rows.map((row) => row.toSorted((a, b) => widthOf(b) - widthOf(a)));
  const columns: { width: number; items: T[] }[] = [];
  for (const row of sorted) {
    for (const [index, item] of row.entries()) {
      columns[index] = { width: Math.max(columns[index]?.width ?? 0, widthOf(item)), items: [] };
    }
  }
  for (const row of sorted) {
    let column = columns.length;
    for (const item of row.toReversed()) {
      do column--;
      while (columns[column].width < widthOf(item));
      columns[column].items.push(item);
    }
  }
  return columns;
}

/** The widest first, each joins the first column whose work it excludes. With one fork that is the table of its ways. */
export function shareAmongWays<T>(items: T[], widthOf: (item: T) => number, exclude: (a: T, b: T) => boolean): T[][] {
  const columns: T[][] = [];
  for (const item of items.toSorted((a, b) => widthOf(b) - widthOf(a))) {
    const column = columns.find((others) => others.every((other) => exclude(item, other)));
    if (column) column.push(item);
    else columns.push([item]);
  }
  return columns;
}

const widthOfNode = ({ width }: Node): number => width;

/** Without speculation each node's guard is known before its unit begins, so any that exclude each other can share. */
export function allocateWithinStates(scheduled: Scheduled): Scheduled {
  const alike = new Map<string | Booking, Booking[]>();
  for (const booking of scheduled.bookings) {
    const { pool, slot, cycle } = booking;
    append(alike, pool.starts ? `${pool.name} ${pool.starts[slot]} ${cycle}` : booking, booking);
  }
  const bookings = [...alike.values()].flatMap((group) => {
    if (!group[0].pool.starts) return group;
    const nodes = group.flatMap((booking) => booking.nodes);
    const columns = shareAmongWays(nodes, widthOfNode, (a, b) => areExclusive(a.place, b.place));
    return columns.length > group.length ? group : columns.map((column, index) => ({ ...group[index], nodes: column }));
  });
  return { ...scheduled, bookings };
}

export function allocateAmongStates(demands: Demand[]): Unit[] {
  const rows = new Map<number, Demand[]>();
  for (const demand of demands) append(rows, demand.stage.stateAt(demand.cycle), demand);
  return allocationTable([...rows.values()], ({ nodes }) => Math.max(...nodes.map(widthOfNode))).map(({ items }) => {
    const unit = newUnit(items[0]);
    for (const demand of items) addUse(unit, demand);
    return unit;
  });
}
