// A rig that notes what chosen signals do in each cycle after the reset, up to a limit that bounds time and memory.
import type { PortValues } from '../ir/interpret.ts';
import type { Program } from '../ir/program.ts';
import type { Design } from '../rtl/design.ts';
import type { Net } from '../rtl/sim/flatten.ts';
import type { Held } from '../rtl/sim/runtime.ts';
import { type Changes, extend, noChanges } from './changes.ts';
import { Rig } from './rig.ts';
import type { Harness } from './verification.ts';

const MOST_CYCLES = 100_000;
/** A change counts once more for each 64 bits. */
const MOST_CHANGES = 1_500_000;

/** Thrown through a driver when no more can be recorded. */
export class RecorderFull extends Error {}

export class Recorder extends Rig {
  cycles = 0;
  private readonly watched = new Map<Net, { net: Net; changes: Changes; held?: Held }>();
  private readonly observers: ((cycle: number) => void)[] = [];
  private changeCount = 0;
  private resetting = false;

  constructor(program: Program, design: Design, harness: Harness) {
    super(program, design, harness, false);
  }

  /** The list fills as the cycles pass. */
  watch(net: Net): Changes {
    const entry = this.watched.get(net) ?? { net, changes: noChanges() };
    this.watched.set(net, entry);
    return entry.changes;
  }

  /** The observer sees the hardware just before each clock edge. */
  eachCycle(observer: (cycle: number) => void): void {
    this.observers.push(observer);
  }

  override cycleLimit(): number {
    return Number.POSITIVE_INFINITY;
  }

  override reset(inputs: PortValues): void {
    this.resetting = true;
    super.reset(inputs);
    this.resetting = false;
  }

  override tick(): void {
    if (!this.resetting) this.record();
    super.tick();
  }

  private record(): void {
    if (this.cycles >= MOST_CYCLES || this.changeCount >= MOST_CHANGES) throw new RecorderFull();
    for (const entry of this.watched.values()) {
      const held = this.simulator.sample(entry.net);
      if (held === entry.held) continue;
      entry.held = held;
      extend(entry.changes, this.cycles, (typeof held === 'bigint' ? held : held >>> 0).toString(16));
      this.changeCount += 1 + (entry.net.width >> 6);
    }
    for (const observer of this.observers) observer(this.cycles);
    this.cycles++;
  }
}
