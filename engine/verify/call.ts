// Drives hardware through the start/done handshake, and compares its outputs and external memories in the `done` cycle.
import type { Program } from '../ir/program.ts';
import { Ram } from './memories.ts';
import { DONE, memoryPorts, START } from './ports.ts';
import type { Expectation } from './reference.ts';
import type { Difference, Driver, Replayed, Rig } from './rig.ts';

export function callDriver(rig: Rig, program: Program): Driver {
  const { simulator } = rig;
  const isFunction = program.style === 'function';
  const done = rig.probe(DONE);
  const rams = memoryPorts(program).map((port) => new Ram(rig, port));
  /** A process may still be tidying up after one call when the next begins. */
  let carried = 0;

  function wrongDone(actual: bigint, message: string): Difference {
    return { port: DONE, expected: 1n - actual, actual, cycle: simulator.cycle, message };
  }

  function tick(barred?: string): Difference | undefined {
    for (const ram of rams) {
      const difference = ram.access(barred);
      if (difference) return difference;
    }
    rig.tick();
    for (const ram of rams) ram.answer();
    return undefined;
  }

  /** The one idle cycle that the caller must leave. */
  function rest(expectation: Expectation): Difference | undefined {
    carried = isFunction ? 0 : expectation.steps;
    return tick('while the design is idle');
  }

  /** Leaves the hardware in the `done` cycle. */
  function call(expectation: Expectation, patience: number): Omit<Replayed, 'outputs'> {
    rig.apply({ ...expectation.inputs, [START]: 1n });
    let low = done() === 0n;
    if (isFunction && !low) return { cycles: 1, difference: wrongDone(1n, 'done is high in the start cycle') };
    const limit = rig.cycleLimit({ ...expectation, steps: expectation.steps + carried });
    for (let cycles = 1; cycles <= limit; cycles++) {
      if (done() === 0n) low = true;
      else if (low) return { cycles };
      if (cycles >= patience) return { cycles, abandoned: true };
      const difference = tick();
      if (difference) return { cycles, difference };
      if (cycles === 1) rig.set(START, 0n);
    }
    const message = `done does not ${low ? 'rise' : 'fall'} within ${limit} cycles of start`;
    return { cycles: limit, difference: wrongDone(low ? 0n : 1n, message) };
  }

  /** From the `done` cycle to where the next call may begin. */
  function conclude(expectation: Expectation): Difference | undefined {
    const { outputs, memories } = expectation;
    const difference =
      rig.compare(outputs, (port) => rig.probe(port)(), simulator.cycle) ??
      rams.map((ram) => memories && ram.compare(memories.after)).find((found) => found) ??
      tick('in the done cycle');
    if (difference) return difference;
    return isFunction && done() === 1n ? wrongDone(1n, 'done is high for more than one cycle') : rest(expectation);
  }

  return {
    startup: (expectation) => ({ outputs: {}, cycles: 0, difference: rest(expectation) }),
    run(expectation, patience = Number.POSITIVE_INFINITY) {
      const { outputs, memories } = expectation;
      if (memories) for (const ram of rams) ram.fill(memories.before);
      const called = call(expectation, patience);
      if (called.difference || called.abandoned) return { outputs, ...called };
      return { outputs, cycles: called.cycles, difference: conclude(expectation) };
    },
  };
}
