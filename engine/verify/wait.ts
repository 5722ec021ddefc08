// Drives a process from one wait to the next. The outputs are compared in the last cycle before each wait state, and
// the one-bit outputs are followed through every cycle, since a pulse on one is gone by then.
import type { Program } from '../ir/program.ts';
import { only } from './ports.ts';
import type { Expectation } from './reference.ts';
import type { Difference, Driver, Replayed, Rig } from './rig.ts';
import type { Harness } from './verification.ts';

/** An output, and its value in the cycle last seen. */
interface Watch {
  name: string;
  read: () => bigint;
  value: bigint;
}

/** A one-bit output on its way through the values that the behaviour gave it. */
interface Course {
  watch: Watch;
  levels: bigint[];
  reached: number;
}

export function waitDriver(rig: Rig, program: Program, harness: Harness): Driver {
  const { simulator } = rig;
  const outputs = program.ports.filter((port) => port.direction === 'out');
  const watches = outputs.map(({ name }): Watch => ({ name, read: rig.probe(name), value: 0n }));
  const held = watches.filter(({ name }) => harness.waits?.held?.includes(name) ?? true);

  function run(expectation: Expectation): Replayed {
    rig.apply(expectation.inputs);
    const courses = held.flatMap((watch): Course[] => {
      const levels = expectation.levels?.get(watch.name);
      return levels ? [{ watch, levels, reached: 0 }] : [];
    });
    const limit = rig.cycleLimit(expectation);
    for (let cycles = 1; cycles <= limit; cycles++) {
      const { cycle } = simulator;
      for (const watch of watches) watch.value = watch.read();
      const stray = courses.find((course) => !follow(course));
      if (stray) return { ...strayed(stray, cycle, 'changes more often than in the behaviour'), cycles };
      rig.tick();
      const valid = rig.waitState();
      if (!valid) continue;
      const compared = only(expectation.outputs, (name) => valid.has(name));
      const shown = Object.fromEntries(watches.map(({ name, value }) => [name, value]));
      const difference = rig.compare(compared, (name) => shown[name], cycle);
      const behind = courses.find(({ levels, reached }) => reached < levels.length - 1);
      if (behind && !difference)
        return { ...strayed(behind, cycle, 'changes less often than in the behaviour'), cycles };
      return { outputs: compared, cycles, difference };
    }
    const message = `the hardware does not come to a wait within ${limit} cycles`;
    return { outputs: {}, cycles: limit, difference: { cycle: simulator.cycle, message } };
  }

  return { startup: (expectation) => (rig.waitState() ? { outputs: {}, cycles: 0 } : run(expectation)), run };
}

/** False if the output has changed where the behaviour has no change left. */
function follow(course: Course): boolean {
  if (course.watch.value === course.levels[course.reached]) return true;
  return ++course.reached < course.levels.length;
}

function strayed({ watch, levels }: Course, cycle: number, problem: string): Omit<Replayed, 'cycles'> {
  const { name, value } = watch;
  const shown = `${levels.slice(0, 8).join(', ')}${levels.length > 8 ? ', ...' : ''}`;
  const message = `${name} ${problem}, where it ${levels.length === 1 ? 'stays' : 'goes'} ${shown}`;
  const difference: Difference = { port: name, expected: 1n - value, actual: value, cycle, message };
  return { outputs: Object.fromEntries([[name, 1n - value]]), difference };
}
