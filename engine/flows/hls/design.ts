// Takes a prepared program, and schedules and binds it by one of the two methods.
import { instructionsOf } from '../../ir/edit.ts';
import type { Program } from '../../ir/program.ts';
import { bindRegisters, type Storage } from './bind/registers.ts';
import { type Stage, stagesOf } from './bind/stages.ts';
import type { Unit } from './bind/unit.ts';
import { bindUnits } from './bind/units.ts';
import { Source } from './graph/source.ts';
import { allocateAmongStates, allocateWithinStates } from './merge/allocation.ts';
import { mergeStates, splitAtForks } from './merge/states.ts';
import type { HlsOptions } from './options.ts';
import { limitsFor } from './schedule/limits.ts';
import { type LoopPlan, planProgram } from './schedule/plan.ts';
import { postpone } from './schedule/postpone.ts';
import { Target } from './schedule/target.ts';
import type { UnitCounts } from './unit-counts.ts';

export interface Bound {
  /** What the stages were made from. */
  source: Source;
  target: Target;
  loops: LoopPlan[];
  stages: Stage[];
  units: Unit[];
  storage: Storage;
}

/** The limit of the paper's experiments. */
const PAPER_COUNTS = { add: 5, mul: 5 };

export function scheduleAndBind(
  prepared: Program,
  method: HlsOptions['method'],
  clock: number,
  counts: UnitCounts,
): Bound {
  const merging = method === 'merge';
  const source = new Source(merging ? splitAtForks(prepared) : prepared);
  const stored = new Set(instructionsOf(prepared).flatMap((step) => (step.kind === 'store' ? [step.memory] : [])));
  const target = new Target(
    clock,
    limitsFor(prepared, merging ? { ...PAPER_COUNTS, ...counts } : counts),
    stored,
    !merging,
  );
  const { regions, loops } = (merging ? mergeStates : planProgram)(source, target);
  const stages = stagesOf(
    [...regions.values()].map((each) => (merging ? allocateWithinStates(each) : postpone(each, target))),
  );
  const units = bindUnits(stages, target, merging ? allocateAmongStates : undefined);
  return { source, target, loops, stages, units, storage: bindRegisters(stages, units, source) };
}
