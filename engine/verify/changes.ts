// A signal's course through a simulation.

/** Each cycle in which a signal takes a new value, with that value in hexadecimal. The first is cycle 0. */
export type Changes = [cycle: number, value: string][];

/** The index of the change that holds in a cycle. */
export function changeAt(changes: Changes, cycle: number): number {
  let [low, high] = [0, changes.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (changes[middle][0] <= cycle) low = middle;
    else high = middle - 1;
  }
  return low;
}

export const valueAt = (changes: Changes, cycle: number): string => changes[changeAt(changes, cycle)][1];
