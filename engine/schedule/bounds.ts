// Lower bounds: latencies that no schedule can beat.
import { type Effort, type Network, reversed } from './problem.ts';
import { Narrower, type Windows, windowsOf } from './windows.ts';

/** The longest path, or the time that the units of one class need for the operations that cannot start early. */
export const simpleBound = (network: Network): number => Math.max(loadBound(network), loadBound(reversed(network)));

function loadBound({ classes, heads, tails }: Network): number {
  let bound = 0;
  for (const { units, cycles, members } of classes) {
    let leastTail = Infinity;
    for (const [at, operation] of members.toSorted((a, b) => heads[b] - heads[a]).entries()) {
      leastTail = Math.min(leastTail, tails[operation]);
      const load = Math.ceil((at + 1) / units) * cycles;
      bound = Math.max(bound, heads[operation] + Math.max(load + leastTail, cycles + tails[operation]));
    }
  }
  return bound;
}

/** Raises a bound by ruling out deadlines, first by narrowing their windows and then by shaving them. */
export function raiseBound(network: Network, bound: number, reached: number, effort: Effort): number {
  const narrower = new Narrower(network, effort);
  const bisect = (from: number, mayFit: (windows: Windows) => boolean): number => {
    let [low, high] = [from, reached];
    while (low < high && effort.left > 0) {
      const deadline = (low + high) >> 1;
      if (mayFit(windowsOf(network, deadline))) high = deadline;
      else low = deadline + 1;
    }
    return low;
  };
  const narrowed = bisect(bound, (windows) => narrower.narrow(windows));
  return bisect(narrowed, (windows) => narrower.shave(windows));
}
