// Runs schedules as hardware, to compare them by the cycles that they really take.
import type { Program } from '../../ir/program.ts';
import { type Harness, type Vector, type Verification, verify } from '../../verify/index.ts';
import { buildHardware, type Hardware } from './hardware/index.ts';
import { stepsFrom } from './machine/machine.ts';
import type { Binding } from './prepare/ports.ts';
import type { Schedule } from './schedule.ts';

/** When a controller's outputs can be compared with the behaviour's. */
export interface OutputTiming {
  /** For each state that waits, the outputs that are sure to be valid on entering it. */
  valid: (string[] | undefined)[];
  /** The one-bit outputs that never lapse. */
  steady: string[];
}

export const outputTimingOf = ({ first, holds }: Schedule): OutputTiming => ({
  valid: stepsFrom(first).map((step) => holds.validAt.get(step)),
  steady: holds.steady,
});

/** How to reach into the hardware, under the names that it has before they are made legal. */
export function harnessOf({ design, stateRegister, stateCodes }: Hardware, timing: OutputTiming): Harness {
  const at = timing.valid.flatMap((valid, state) => (valid ? [{ code: stateCodes[state], valid }] : []));
  return { top: design.top, ports: {}, waits: { state: stateRegister, at, held: timing.steady } };
}

export const meanCycles = ({ runs }: Verification): number =>
  runs.reduce((sum, { cycles }) => sum + cycles, 0) / runs.length;

const RANDOM_RUNS = 16;
const MOST_GIVEN_RUNS = 64;

export class Stopwatch {
  private readonly behaviour: Program;
  private readonly known = new Map<Schedule, number | undefined>();
  private vectors?: Vector[];

  /** Without vectors, it chooses seeded random ones at its first use and keeps to them. */
  constructor(behaviour: Program, vectors?: Vector[]) {
    this.behaviour = behaviour;
    this.vectors = vectors?.slice(0, MOST_GIVEN_RUNS);
  }

  /** Nothing, unless the hardware gives the right results. */
  meanCycles(binding: Binding, schedule: Schedule): number | undefined {
    if (!this.known.has(schedule)) this.known.set(schedule, this.run(binding, schedule));
    return this.known.get(schedule);
  }

  private run({ ports, datapath }: Binding, schedule: Schedule): number | undefined {
    const { behaviour, vectors } = this;
    const hardware = buildHardware(behaviour.name, ports, datapath, schedule.table, {
      control: 'hardwired',
      keepUnused: false,
    });
    const harness = harnessOf(hardware, outputTimingOf(schedule));
    const result = verify(behaviour, hardware.design, harness, { vectors, count: RANDOM_RUNS });
    if (result.status !== 'passed') return undefined;
    this.vectors ??= result.runs.map(({ inputs }) => ({ inputs, position: behaviour.position }));
    return meanCycles(result);
  }
}
