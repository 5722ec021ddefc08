// Drives hardware through the start/done handshake, and compares its outputs in the `done` cycle.
import type { Program } from '../ir/program.ts';
import { DONE, START } from './ports.ts';
import type { Expectation } from './reference.ts';
import type { Difference, Driver, Replayed, Rig } from './rig.ts';
import type { Harness } from './verification.ts';

export function callDriver(rig: Rig, program: Program, harness: Harness): Driver {
  const { simulator } = rig;
  const isFunction = program.style === 'function';
  const watchesWaits = !isFunction && harness.waits !== undefined;
  const done = rig.probe(DONE);
  let waitsLeft = 0;

  function tick(): void {
    if (watchesWaits && rig.waitState()) waitsLeft++;
    rig.tick();
  }

  function wrongDone(actual: bigint, message: string): Difference {
    return { port: DONE, expected: 1n - actual, actual, cycle: simulator.cycle, message };
  }

  /** One idle cycle. A process is untimed, so it gets more if it is not yet back at the wait where it rests. */
  function rest(expectation: Expectation): Pick<Replayed, 'idle' | 'difference'> {
    const limit = rig.cycleLimit(expectation);
    for (let idle = 1; idle <= limit; idle++) {
      tick();
      if (!watchesWaits || (waitsLeft >= (expectation.waitsLeft ?? 0) && rig.waitState())) return { idle };
    }
    const message = `the hardware does not come to wait for start within ${limit} cycles`;
    return { idle: limit, difference: { cycle: simulator.cycle, message } };
  }

  /** Leaves the hardware in the `done` cycle. */
  function call(expectation: Expectation): Pick<Replayed, 'cycles' | 'difference'> {
    rig.apply({ ...expectation.inputs, [START]: 1n });
    let low = done() === 0n;
    if (isFunction && !low) return { cycles: 1, difference: wrongDone(1n, 'done is high in the start cycle') };
    tick();
    rig.apply({ [START]: 0n });
    const limit = rig.cycleLimit(expectation);
    for (let cycles = 2; cycles <= limit; cycles++) {
      if (done() === 0n) low = true;
      else if (low) return { cycles };
      tick();
    }
    const message = `done does not ${low ? 'rise' : 'fall'} within ${limit} cycles of start`;
    return { cycles: limit, difference: wrongDone(low ? 0n : 1n, message) };
  }

  return {
    startup: (expectation) => ({ outputs: {}, cycles: 0, ...rest(expectation) }),
    run(expectation) {
      const { outputs } = expectation;
      waitsLeft = 0;
      const called = call(expectation);
      const result = { outputs, cycles: called.cycles, idle: 1 };
      const difference = called.difference ?? rig.compare(outputs, (port) => rig.probe(port)(), simulator.cycle);
      if (difference) return { ...result, difference };
      tick();
      if (isFunction && done() === 1n) {
        return { ...result, difference: wrongDone(1n, 'done is high for more than one cycle') };
      }
      return { ...result, ...rest(expectation) };
    },
  };
}
