// The default method's work on the whole machine, after each task has been planned alone.
import type { Layout } from '../plan/agenda.ts';
import type { BlockPlan } from '../plan/block.ts';
import type { Workload } from '../plan/tasks.ts';
import { pack } from '../plan/timeline.ts';
import type { Network } from '../route/network.ts';
import { assemble } from './assemble.ts';
import { hoist } from './hoist.ts';
import { bypassEmpty, type Steering, type Step, steeringOf, stepsFrom } from './machine.ts';
import { mergeCycles, mergeTwins } from './merge.ts';
import { dropDead, dropKnown, Liveness } from './redundancy.ts';

const HOISTING_ROUNDS = 6;

export function compactMachine(
  workload: Workload,
  plans: BlockPlan[],
  layout: Layout,
  network: Network,
): { first: Step; steering: Steering } {
  let plain = assemble(workload, plans, (run) => ({
    cycles: pack(run.flatMap(({ transfers }) => transfers)),
    verdict: run.at(-1)?.verdict,
  }));
  const liveness = new Liveness(
    plain,
    [...layout.arrays.values()].map(({ bank, base }) => bank.first + base),
  );
  dropKnown(plain);
  dropDead(plain, liveness);
  plain = bypassEmpty(plain);
  const steering = steeringOf(network, plain);
  const merged = (first: Step): Step => mergeTwins(mergeCycles(bypassEmpty(first), steering, () => true));
  let best = merged(plain);
  // Hoisting is kept only as far as it empties states; beyond that it would just scatter the work.
  let trial = merged(best);
  for (let round = 0; round < HOISTING_ROUNDS && hoist(trial, steering, liveness); round++) {
    const hoisted = merged(trial);
    if (stepsFrom(hoisted).length < stepsFrom(best).length) best = hoisted;
    trial = merged(hoisted);
  }
  return { first: best, steering };
}
