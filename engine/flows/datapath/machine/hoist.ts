// Moves single transfers into the cycles before theirs, across joins and branches, where the datapath is idle.
// Above a join a transfer is copied into every way in. Above a branch it moves only if every outcome does it, or if the
// other outcomes never read what it overwrites.
import { canJoin, overlap, type Transfer } from '../plan/transfer.ts';
import { type Arm, arrivalsAt, isLoopFree, type Steering, type Step, stepsFrom } from './machine.ts';
import type { Liveness } from './redundancy.ts';

const MAX_COPIES = 4;

/** Moves each transfer by at most one cycle. Says whether any moved. */
export function hoist(first: Step, steering: Steering, liveness: Liveness): boolean {
  const steps = stepsFrom(first);
  const arrivals = arrivalsAt(steps);
  let moved = false;
  for (const step of steps) {
    const ways = arrivals.get(step) ?? [];
    const transfers = new Set(step.arms.flatMap((arm) => arm.transfers));
    const fixed = step === first || step.waits || ways.length > MAX_COPIES || ways.some(({ from }) => from === step);
    if (fixed || [...transfers].some(({ fence }) => fence)) continue;
    for (const transfer of transfers) {
      if (transfer.status || !canLeave(step, transfer, liveness) || !enter(ways, transfer, steering)) continue;
      for (const arm of step.arms) arm.transfers = arm.transfers.filter((other) => other !== transfer);
      moved = true;
    }
  }
  return moved;
}

function canLeave({ arms }: Step, transfer: Transfer, liveness: Liveness): boolean {
  const readsResult = (other: Transfer): boolean => other !== transfer && overlap(other.reads, transfer.writes);
  const without = arms.filter(({ transfers }) => !transfers.includes(transfer));
  if (arms.some(({ transfers }) => transfers.some(readsResult))) return false;
  return without.length === 0 || transfer.writes.every((cell) => !liveness.isLiveIn(cell, without));
}

/** Adds the transfer to every way in, if each can take it. */
function enter(ways: { from: Step; arm: Arm }[], transfer: Transfer, steering: Steering): boolean {
  if (!ways.every(({ arm }) => arm.transfers.every((earlier) => canJoin(transfer, earlier)))) return false;
  const entered = new Set(ways.map(({ arm }) => arm));
  const withIt = (arm: Arm): Arm => (entered.has(arm) ? { ...arm, transfers: [...arm.transfers, transfer] } : arm);
  if (!ways.every(({ from }) => isLoopFree(from.arms.map(withIt), steering))) return false;
  for (const arm of entered) arm.transfers = [...arm.transfers, transfer];
  return true;
}
