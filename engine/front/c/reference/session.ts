// Runs calls in the compiled C and rules on each. No check sees a read of an array or a struct that was never written,
// so a call that differs is run again with other junk in the locals and in its NaNs; if that changes its result,
// it is undefined.
import type { Call, OracleSession, Ruling } from '../../../ir/oracle.ts';
import type { Slot } from './entry.ts';
import { type Executable, type Execution, Sandbox, USUAL_JUNK } from './sandbox.ts';
import { firstDifference, slotsBefore } from './values.ts';

const OTHER_JUNK = [0x00, 0xff, 0x01];
/** In branches. The optimizer may have left few steps of a long loop, which is worth a wait if there is only one call. */
const FUEL = { call: 500_000, step: 30, alone: 100_000_000 };

export class Session implements OracleSession {
  private readonly executable: Executable;
  private readonly slots: Slot[];
  private readonly hasStatics: boolean;
  private readonly sandbox: Sandbox;
  private readonly history: Call[] = [];
  /** Each has been given the first `seen` calls of the history. */
  private readonly others: { sandbox: Sandbox; seen: number }[] = [];

  constructor(executable: Executable, slots: Slot[], hasStatics: boolean) {
    this.executable = executable;
    this.slots = slots;
    this.hasStatics = hasStatics;
    this.sandbox = new Sandbox(executable, USUAL_JUNK);
  }

  call(call: Call): Ruling {
    const { slots, lapse, failure } = this.run(this.sandbox, call);
    const difference = slots && firstDifference(this.slots, slots, call);
    const ruling = slots && difference && !lapse ? this.reconsider(call, slots) : { lapse, failure, difference };
    this.history.push(call);
    return ruling;
  }

  undo(): void {
    this.history.pop();
    this.sandbox.undo();
  }

  private run(sandbox: Sandbox, call: Call): Execution {
    const fuel = (this.slots.length === 1 ? FUEL.alone : FUEL.call) + FUEL.step * call.steps;
    return sandbox.call(slotsBefore(this.slots, call), fuel);
  }

  private reconsider(call: Call, first: Uint8Array[]): Ruling {
    const others = OTHER_JUNK.map((_, index) => this.runWithJunk(index, call));
    const loose = first.map((bytes, slot) =>
      bytes.map((byte, at) => others.reduce((bits, other) => bits | (byte ^ (other?.[slot][at] ?? byte)), 0)),
    );
    const [difference, ...again] = [first, ...others].map(
      (slots) => slots && firstDifference(this.slots, slots, call, loose),
    );
    const isSteady = again.every((other) => other?.name === difference?.name && other?.source === difference?.source);
    if (!difference || isSteady) return { difference };
    const message = `${difference.name} depends on a local array, struct or result that was never written, or on the bits of a NaN`;
    return { difference, lapse: { position: this.executable.position, message } };
  }

  private runWithJunk(index: number, call: Call): Uint8Array[] | undefined {
    this.others[index] ??= { sandbox: new Sandbox(this.executable, OTHER_JUNK[index]), seen: 0 };
    const other = this.others[index];
    while (this.hasStatics && other.seen < this.history.length) this.run(other.sandbox, this.history[other.seen++]);
    const { slots } = this.run(other.sandbox, call);
    other.sandbox.undo();
    return slots;
  }
}
