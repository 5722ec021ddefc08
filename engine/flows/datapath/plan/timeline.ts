// Packs a sequence of transfers into cycles. Each goes into the first cycle that its dependences and the datapath allow.
import { agree, cannotPass, type Footprint, mustFollow, type Transfer } from './transfer.ts';

/** A list with the latest transfer first. Adding to it leaves it whole, so a search can back up for nothing. */
export interface Timeline {
  transfer: Transfer;
  step: number;
  /** The cycles taken so far. */
  length: number;
  previous?: Timeline;
}

/** A transfer passes no more than this many others, which keeps packing linear. */
const WINDOW = 96;

/** The first step that dependences allow, and the first from there in which the datapath is free. */
export function earliest(timeline: Timeline | undefined, transfer: Footprint): { ready: number; step: number } {
  let ready = 0;
  const busy: number[] = [];
  let entry = timeline;
  for (let count = 0; entry && entry.length > ready && count < WINDOW; entry = entry.previous, count++) {
    if (entry.step < ready) continue;
    if (mustFollow(transfer, entry.transfer)) ready = entry.step + 1;
    else {
      if (cannotPass(transfer, entry.transfer)) ready = entry.step;
      if (!agree(transfer.settings, entry.transfer.settings)) busy.push(entry.step);
    }
  }
  ready = Math.max(ready, entry?.length ?? 0);
  let step = ready;
  while (busy.includes(step)) step++;
  return { ready, step };
}

const RECENT = 6;

/** From RECENT, if the cell is read or written in the last cycle so far, down to 0 if that was long ago. */
export function recency(timeline: Timeline | undefined, cell: number): number {
  const since = (timeline?.length ?? 0) - RECENT;
  for (let entry = timeline; entry && entry.length > since; entry = entry.previous) {
    if (entry.transfer.reads.includes(cell) || entry.transfer.writes.includes(cell))
      return Math.max(0, entry.step + 1 - since);
  }
  return 0;
}

export function extended(previous: Timeline | undefined, transfer: Transfer): Timeline {
  const { step } = earliest(previous, transfer);
  return { transfer, step, length: Math.max(step + 1, previous?.length ?? 0), previous };
}

export function entriesOf(timeline: Timeline | undefined): Timeline[] {
  const entries: Timeline[] = [];
  for (let entry = timeline; entry; entry = entry.previous) entries.push(entry);
  return entries.reverse();
}

/** The transfers of each cycle. */
export function pack(transfers: Transfer[]): Transfer[][] {
  const timeline = transfers.reduce<Timeline | undefined>(extended, undefined);
  const entries = entriesOf(timeline);
  const steps = Array.from({ length: timeline?.length ?? 0 }, (): Transfer[] => []);
  for (const [index, { transfer, step }] of entries.entries())
    if (!transfer.status) steps[step].push(entries[index].transfer);
  for (const [index, entry] of entries.entries()) {
    if (entry.transfer.status) steps[latestForTest(entry, entries.slice(index + 1), steps)].push(entry.transfer);
  }
  return steps;
}

/** The cycles after a test are repeated for each outcome, so a test goes as late as it can. */
function latestForTest({ transfer, step }: Timeline, after: Timeline[], steps: Transfer[][]): number {
  const bounds = after.filter((other) => other.transfer.status || cannotPass(other.transfer, transfer));
  let latest = Math.min(steps.length - 1, ...bounds.map((other) => (other.transfer.status ? step : other.step)));
  while (latest > step && !steps[latest].every(({ settings }) => agree(settings, transfer.settings))) latest--;
  return latest;
}
