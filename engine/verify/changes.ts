// A signal's course through a simulation. Two flat lists pass between threads several times faster than pairs do.

export interface Changes {
  /** Each cycle in which it takes a new value. The first is 0. */
  cycles: number[];
  /** A signal's are in hexadecimal. */
  values: string[];
}

export const noChanges = (): Changes => ({ cycles: [], values: [] });

/** Notes the value, if it is a new one. */
export function extend({ cycles, values }: Changes, cycle: number, value: string): void {
  if (values.at(-1) === value) return;
  cycles.push(cycle);
  values.push(value);
}

/** The index of the change that holds in a cycle. */
export function changeAt({ cycles }: Changes, cycle: number): number {
  let [low, high] = [0, cycles.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (cycles[middle] <= cycle) low = middle;
    else high = middle - 1;
  }
  return low;
}

export const valueAt = (changes: Changes, cycle: number): string => changes.values[changeAt(changes, cycle)];
