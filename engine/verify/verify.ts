// Takes a behaviour and the hardware made from it, and runs the one in the interpreter and the other in the simulator,
// up to their first difference. It passes only if at least one run was compared.
import type { Program } from '../ir/program.ts';
import type { Design } from '../rtl/design.ts';
import { callDriver } from './call.ts';
import { blockCountsAfter, type Plan, planRuns } from './plan.ts';
import { hasInputs } from './ports.ts';
import type { Expectation } from './reference.ts';
import { portDifference, Rig } from './rig.ts';
import type { ComparedRun, Harness, Mismatch, Verification, VerifyOptions, Watcher } from './verification.ts';
import { waitDriver } from './wait.ts';

/** In the simulator's units of work: what all runs should take together, and what they may take at the most. */
const EFFORT = { usual: 50_000_000, most: 300_000_000 };

/** In cycles. A run is not begun if it looks like going past `usual`, and is abandoned at `most`. */
interface Budget {
  usual: number;
  most: number;
}

export function verify(program: Program, design: Design, harness: Harness, options: VerifyOptions = {}): Verification {
  const plan = planRuns(program, options);
  const verification = runPlan(program, design, harness, plan, options);
  if (!plan.judge) return verification;
  return { ...verification, source: plan.judge.result(verification.runs.length || plan.runs.length) };
}

function runPlan(program: Program, design: Design, harness: Harness, plan: Plan, options: VerifyOptions): Verification {
  const { protocol, skipped, startup } = plan;
  const nothing = { protocol, runs: [], skipped, blockCounts: program.blocks.map(() => 0) };
  const misfit = portDifference(program, design, harness);
  if (misfit) return { status: 'failed', ...nothing, mismatch: { run: 0, inputs: {}, ...misfit } };
  if (protocol === 'wait' && !harness.waits) {
    const reason = `${program.name} has no start/done handshake, and the wait states of its hardware are not known`;
    return { status: 'unchecked', reason, ...nothing };
  }
  if (!startup || plan.runs.length === 0) {
    const opening = hasInputs(program) || program.style === 'process' ? 'no vector gave a run: ' : '';
    const reason = skipped.length > 0 ? `${opening}${skipped.at(-1)?.reason}` : 'there are no vectors';
    return { status: 'unchecked', reason, ...nothing };
  }
  const rig = new Rig(program, design, harness, options.waveform ?? false);
  const budget = budgetFor(program, rig, options);
  const { compared, mismatch, reason } = replay(rig, program, harness, plan, startup, budget, options.watcher);
  if (reason) return { status: 'unchecked', reason, ...nothing };
  const runs = compared.slice(1);
  return {
    status: mismatch ? 'failed' : 'passed',
    protocol,
    startup: compared[0],
    runs,
    skipped,
    blockCounts: runs.length < plan.runs.length ? blockCountsAfter(program, plan, runs.length) : [...plan.blockCounts],
    mismatch,
    vcd: rig.waveform(mismatch),
  };
}

function budgetFor({ style }: Program, { simulator }: Rig, { vectors, count, cycleBudget }: VerifyOptions): Budget {
  if (style === 'function' && cycleBudget !== undefined) return { usual: cycleBudget, most: cycleBudget };
  const isAsked = style === 'process' || vectors !== undefined || count !== undefined;
  const cycles = (effort: number): number => (isAsked ? Number.POSITIVE_INFINITY : Math.ceil(effort / simulator.work));
  return { usual: cycles(EFFORT.usual), most: cycles(EFFORT.most) };
}

function replay(
  rig: Rig,
  program: Program,
  harness: Harness,
  { protocol, runs }: Plan,
  startup: Expectation,
  budget: Budget,
  watcher?: Watcher,
): { compared: ComparedRun[]; mismatch?: Mismatch; reason?: string } {
  const driver = (protocol === 'call' ? callDriver : waitDriver)(rig, program, harness);
  const compared: ComparedRun[] = [];
  rig.reset(startup.inputs);
  const watch = watcher?.(rig.simulator);
  let [cycles, steps] = [0, 0];
  for (const [index, expectation] of [startup, ...runs].entries()) {
    const { inputs, memories } = expectation;
    if (index > 1 && cycles + (cycles * expectation.steps) / steps > budget.usual) break;
    rig.beforeEdge = watch && (() => watch(index - 1));
    const { difference, abandoned, ...replayed } =
      index === 0 ? driver.startup(expectation) : driver.run(expectation, budget.most - cycles);
    if (abandoned) {
      const busy = `the hardware was still busy with it after ${replayed.cycles} cycles`;
      const reason = `run ${index} takes ${expectation.steps} steps, and ${busy}, the most that this check simulates`;
      return { compared, reason };
    }
    compared.push({ inputs, steps: expectation.steps, ...replayed, ...(memories && { memories }) });
    cycles += replayed.cycles;
    steps += expectation.steps;
    if (!difference) continue;
    // The cycle of a difference may have had no edge.
    if (difference.cycle === rig.simulator.cycle) rig.beforeEdge?.();
    rig.beforeEdge = undefined;
    const message = index === 0 ? `after the reset, ${difference.message}` : difference.message;
    return { compared, mismatch: { run: Math.max(0, index - 1), inputs, ...difference, message } };
  }
  return { compared };
}
