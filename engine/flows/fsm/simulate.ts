// Runs a tour on the HDL that the user is given, read back from its text.
import { toBinary } from '../../base/bits.ts';
import type { StateMachine } from '../../fsm/model.ts';
import { byPort, driven, matches } from '../../fsm/values.ts';
import { RESET } from '../../rtl/design.ts';
import { readHdl, type WrittenHdl } from '../../rtl/hdl.ts';
import { Simulator } from '../../rtl/sim/simulator.ts';
import type { Tour } from './tour.ts';

/** For a tour of the very machine that was built, whose state and don't-cares are known too. */
export interface Inside {
  register: string;
  codes: bigint[];
  reset: number;
}

/** Gives the way to run a tour, which says where the hardware first differs, if it does. */
export function tourRunner(
  { name, inputs, outputs }: StateMachine,
  written: WrittenHdl,
): (tour: Tour, inside?: Inside) => string | undefined {
  const simulator = new Simulator(readHdl(written.files, written.top));
  const legal = (wanted: string): string => written.nameIn(name, wanted);
  return ({ cycles }, inside) => {
    for (const [at, cycle] of cycles.entries()) {
      simulator.set(legal(RESET), BigInt(cycle.isReset));
      if (!cycle.isReset) {
        for (const [input, bits] of byPort(cycle.inputs, inputs).entries())
          simulator.set(legal(inputs[input].name), BigInt(`0b${bits}`));
        const seen = outputs.map((output) => toBinary(simulator.get(legal(output.name)), output.width)).join('');
        const expected = inside ? driven(cycle.expected) : cycle.expected;
        if (!matches(expected, seen)) return `in cycle ${at} the outputs are ${seen}, and not ${expected}`;
      }
      simulator.tick();
      if (
        inside &&
        simulator.peek([legal(inside.register)]) !== inside.codes[cycle.isReset ? inside.reset : cycle.next]
      )
        return `after cycle ${at} it is in the wrong state`;
    }
    return undefined;
  };
}
