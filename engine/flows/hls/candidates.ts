// Builds designs for a behaviour and keeps one. The scheduler can only guess at multiplexers and fan-out, so a design whose
// finished RTL is estimated to miss the clock is built again for a shorter one.
import { fail, formatPosition } from '../../base/diagnostics.ts';
import { instructionsOf } from '../../ir/edit.ts';
import type { Program } from '../../ir/program.ts';
import { type Estimate, estimate } from '../../tech/estimate.ts';
import { type Vector, verify } from '../../verify/index.ts';
import { planRuns } from '../../verify/plan.ts';
import { summarize } from '../../verify/summary.ts';
import { type Bound, scheduleAndBind } from './design.ts';
import type { HlsOptions } from './options.ts';
import { fitToClock, optimizeBehaviour, SHORTEST_CLOCK } from './prepare/index.ts';
import { buildHardware, type Hardware } from './rtl/index.ts';
import type { LoopPlan } from './schedule/plan.ts';
import { parseUnits } from './unit-counts.ts';

export interface Candidate {
  bound: Bound;
  hardware: Hardware;
  estimated: Estimate;
}

const MOST_TRIES = 4;
/** The least share of the clock by which each try aims lower than the one before. */
const LEAST_STEP = 0.03;
/** The default is raced against the paper's method on programs of up to so many instructions, and for so long. */
const RACE = { instructions: 400, count: 16, stepBudget: 200_000 };

/** A try that does not meet the clock only costs cycles and area, so the first is kept unless a later one does. */
function withinClock(clock: number, build: (aim: number) => Candidate): Candidate {
  const first = build(clock);
  let [aim, latest] = [clock, first];
  for (let tries = 1; tries < MOST_TRIES && latest.estimated.delay > clock; tries++) {
    aim -= Math.max(latest.estimated.delay - clock, tries * LEAST_STEP * clock);
    if (aim < SHORTEST_CLOCK) break;
    latest = build(aim);
  }
  return latest.estimated.delay > clock ? first : latest;
}

/** Only the default finds out what holds each loop back. */
function withLimitsOf({ bound: own }: Candidate, winner: Candidate): Candidate {
  const placeOf = ({ source }: Bound, { header }: LoopPlan): string => {
    const { loop, terminator } = source.program.blocks[header];
    return formatPosition(loop?.position ?? terminator.position);
  };
  const limits = new Map(own.loops.map((loop) => [placeOf(own, loop), loop.hindrance]));
  const loops = winner.bound.loops.map((loop) => ({
    ...loop,
    hindrance: limits.get(placeOf(winner.bound, loop)) ?? loop.hindrance,
  }));
  return { ...winner, bound: { ...winner.bound, loops } };
}

export function bestDesign(behaviour: Program, { method, clock, units }: HlsOptions, vectors?: Vector[]): Candidate {
  const counts = parseUnits(units ?? '');
  if (typeof counts === 'string') throw new Error(counts);
  if (clock < SHORTEST_CLOCK) {
    fail(
      behaviour.position,
      `no logic fits between the registers at ${clock} ns; give --clock at least ${SHORTEST_CLOCK}`,
    );
  }
  const optimized = optimizeBehaviour(behaviour);
  const called = behaviour.style === 'process' && planRuns(behaviour, { vectors }).protocol === 'call';
  const designBy = (chosen: HlsOptions['method']): Candidate =>
    withinClock(clock, (aim) => {
      const bound = scheduleAndBind(fitToClock(optimized, aim), chosen, aim, counts);
      const hardware = buildHardware(behaviour, bound, called);
      return { bound, hardware, estimated: estimate(hardware.design) };
    });
  const own = designBy(method);
  const hasWishes = optimized.blocks.some(({ loop }) => loop?.pipeline);
  if (method === 'merge' || hasWishes || instructionsOf(own.bound.source.program).length > RACE.instructions)
    return own;

  const baseline = designBy('merge');
  const cyclesOf = ({ hardware: { design, harness } }: Candidate): number | undefined => {
    const { status, cycles } = summarize(
      behaviour,
      verify(behaviour, design, harness, { ...RACE, vectors: vectors?.slice(0, RACE.count) }),
    );
    return status === 'passed' ? cycles?.mean : undefined;
  };
  const fits = baseline.estimated.delay <= Math.max(clock, own.estimated.delay);
  return fits && (cyclesOf(baseline) ?? Number.POSITIVE_INFINITY) < (cyclesOf(own) ?? 0)
    ? withLimitsOf(own, baseline)
    : own;
}
