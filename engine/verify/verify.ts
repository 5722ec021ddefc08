// Takes a behaviour and the hardware made from it, and runs the one in the interpreter and the other in the simulator,
// up to their first difference. It passes only if at least one run was compared.
import type { Program } from '../ir/program.ts';
import type { Design } from '../rtl/design.ts';
import { callDriver } from './call.ts';
import { blockCountsAfter, type Plan, planRuns } from './plan.ts';
import type { Expectation } from './reference.ts';
import { portDifference, Rig } from './rig.ts';
import type { ComparedRun, Harness, Mismatch, Verification, VerifyOptions } from './verification.ts';
import { waitDriver } from './wait.ts';

export function verify(program: Program, design: Design, harness: Harness, options: VerifyOptions = {}): Verification {
  const plan = planRuns(program, options);
  const { protocol, skipped, startup } = plan;
  const nothing = { protocol, runs: [], skipped, blockCounts: program.blocks.map(() => 0) };
  const misfit = portDifference(program, design, harness);
  if (misfit) return { status: 'failed', ...nothing, mismatch: { run: 0, inputs: {}, ...misfit } };
  if (protocol === 'wait' && !harness.waits) {
    const reason = `${program.name} has no start/done handshake, and the wait states of its hardware are not known`;
    return { status: 'unchecked', reason, ...nothing };
  }
  if (!startup || plan.runs.length === 0) {
    const reason = skipped.length > 0 ? `no vector gave a run: ${skipped.at(-1)?.reason}` : 'there are no vectors';
    return { status: 'unchecked', reason, ...nothing };
  }
  const rig = new Rig(program, design, harness, options.waveform ?? false);
  const { compared, mismatch } = replay(rig, program, harness, plan, startup);
  const runs = compared.slice(1);
  return {
    status: mismatch ? 'failed' : 'passed',
    protocol,
    startup: compared[0],
    runs,
    skipped,
    blockCounts: mismatch ? blockCountsAfter(program, plan, runs.length) : [...plan.blockCounts],
    mismatch,
    vcd: rig.waveform(mismatch),
  };
}

function replay(
  rig: Rig,
  program: Program,
  harness: Harness,
  { protocol, runs }: Plan,
  startup: Expectation,
): { compared: ComparedRun[]; mismatch?: Mismatch } {
  const driver = (protocol === 'call' ? callDriver : waitDriver)(rig, program, harness);
  const compared: ComparedRun[] = [];
  rig.reset(startup.inputs);
  for (const [index, expectation] of [startup, ...runs].entries()) {
    const { inputs } = expectation;
    const { difference, ...replayed } = index === 0 ? driver.startup(expectation) : driver.run(expectation);
    compared.push({ inputs, ...replayed });
    if (!difference) continue;
    const message = index === 0 ? `after the reset, ${difference.message}` : difference.message;
    return { compared, mismatch: { run: Math.max(0, index - 1), inputs, ...difference, message } };
  }
  return { compared };
}
