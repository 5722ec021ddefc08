// Drives hardware through the start/done handshake, and compares its outputs in the `done` cycle.
import type { Program } from '../ir/program.ts';
import { DONE, START } from './ports.ts';
import type { Expectation } from './reference.ts';
import type { Difference, Driver, Replayed, Rig } from './rig.ts';

export function callDriver(rig: Rig, program: Program): Driver {
  const { simulator } = rig;
  const isFunction = program.style === 'function';
  const done = rig.probe(DONE);
  /** A process may still be tidying up after one call when the next begins. */
  let carried = 0;

  function wrongDone(actual: bigint, message: string): Difference {
    return { port: DONE, expected: 1n - actual, actual, cycle: simulator.cycle, message };
  }

  /** The one idle cycle that the caller must leave. */
  function rest(expectation: Expectation): void {
    rig.tick();
    carried = isFunction ? 0 : expectation.steps;
  }

  /** Leaves the hardware in the `done` cycle. */
  function call(expectation: Expectation): Pick<Replayed, 'cycles' | 'difference'> {
    rig.apply({ ...expectation.inputs, [START]: 1n });
    let low = done() === 0n;
    if (isFunction && !low) return { cycles: 1, difference: wrongDone(1n, 'done is high in the start cycle') };
    rig.tick();
    rig.apply({ [START]: 0n });
    const limit = rig.cycleLimit({ ...expectation, steps: expectation.steps + carried });
    for (let cycles = 2; cycles <= limit; cycles++) {
      if (done() === 0n) low = true;
      else if (low) return { cycles };
      rig.tick();
    }
    const message = `done does not ${low ? 'rise' : 'fall'} within ${limit} cycles of start`;
    return { cycles: limit, difference: wrongDone(low ? 0n : 1n, message) };
  }

  return {
    startup(expectation) {
      rest(expectation);
      return { outputs: {}, cycles: 0 };
    },
    run(expectation) {
      const { outputs } = expectation;
      const called = call(expectation);
      const result = { outputs, cycles: called.cycles };
      const difference = called.difference ?? rig.compare(outputs, (port) => rig.probe(port)(), simulator.cycle);
      if (difference) return { ...result, difference };
      rig.tick();
      if (isFunction && done() === 1n) {
        return { ...result, difference: wrongDone(1n, 'done is high for more than one cycle') };
      }
      rest(expectation);
      return result;
    },
  };
}
