// Removes what earlier cycles have made needless: a test whose outcome is known, a transfer whose result is still in its
// register, and then transfers whose results nothing reads.
import { overlap, type Transfer } from '../plan/transfer.ts';
import { type Arm, type Step, stepsFrom } from './machine.ts';

/** By the transfer's key: that doing it again would change nothing, or give this outcome. */
type Facts = Map<string, { transfer: Transfer; value: boolean }>;

const isRepeatable = ({ fence, readsInput, reads, writes }: Transfer): boolean =>
  !fence && !readsInput && !overlap(reads, writes);

function factsAfter(before: Facts, { when, transfers }: Arm): Facts {
  const written = transfers.flatMap(({ writes }) => writes);
  const facts: Facts = new Map(
    [...before].filter(([, { transfer }]) => !overlap(transfer.reads, written) && !overlap(transfer.writes, written)),
  );
  const learnt = [
    ...when.map(({ test, value }) => ({ transfer: test, value })),
    ...transfers.filter(({ status }) => !status).map((transfer) => ({ transfer, value: true })),
  ];
  for (const fact of learnt)
    if (isRepeatable(fact.transfer) && !overlap(fact.transfer.reads, written)) facts.set(fact.transfer.key, fact);
  return facts;
}

function factsAtEach(first: Step): Map<Step, Facts> {
  const known = new Map<Step, Facts>([[first, new Map()]]);
  const steps = stepsFrom(first);
  const stale = new Set([first]);
  while (stale.size > 0) {
    for (const step of steps) {
      if (!stale.delete(step)) continue;
      for (const arm of step.arms) {
        const arriving = factsAfter(known.get(step) ?? new Map(), arm);
        const there = known.get(arm.next);
        const common = there
          ? new Map([...there].filter(([key, { value }]) => arriving.get(key)?.value === value))
          : arriving;
        known.set(arm.next, common);
        if (common.size !== there?.size) stale.add(arm.next);
      }
    }
  }
  return known;
}

export function dropKnown(first: Step): void {
  for (const [step, facts] of factsAtEach(first)) {
    const isKnown = (transfer: Transfer): boolean => isRepeatable(transfer) && facts.has(transfer.key);
    step.arms = step.arms
      .filter(({ when }) => when.every(({ test, value }) => !isKnown(test) || facts.get(test.key)?.value === value))
      .map(({ when, transfers, next }) => ({
        when: when.filter(({ test }) => !isKnown(test)),
        transfers: transfers.filter((transfer) => !isKnown(transfer)),
        next,
      }));
  }
}

/** Past this many steps, a cell is taken to be live. */
const LOOKAHEAD = 48;

/** Which cells something may still read. Arrays and what the outputs show always count as live. */
export class Liveness {
  private readonly lasting: ReadonlySet<number>;

  constructor(first: Step, arrayCells: number[]) {
    const shows = stepsFrom(first).flatMap(({ arms }) =>
      arms.flatMap(({ transfers }) => transfers.flatMap((transfer) => transfer.shows)),
    );
    this.lasting = new Set([...arrayCells, ...shows.flatMap(({ reads }) => reads)]);
  }

  /** Whether the cell's value on entering one of the arms matters. */
  isLiveIn(cell: number, arms: readonly Arm[]): boolean {
    if (this.lasting.has(cell)) return true;
    const seen = new Set<Step>();
    const queue = [...arms];
    for (const { transfers, next } of queue) {
      if (seen.size > LOOKAHEAD || transfers.some(({ reads }) => reads.includes(cell))) return true;
      if (seen.has(next) || transfers.some(({ writes }) => writes.includes(cell))) continue;
      seen.add(next);
      queue.push(...next.arms);
    }
    return false;
  }
}

export function dropDead(first: Step, liveness: Liveness): void {
  for (const step of stepsFrom(first).reverse()) {
    for (const arm of step.arms) {
      const matters = ({ status, fence, writes }: Transfer): boolean =>
        status !== undefined || fence || writes.some((cell) => liveness.isLiveIn(cell, arm.next.arms));
      arm.transfers = arm.transfers.filter(matters);
    }
  }
}
