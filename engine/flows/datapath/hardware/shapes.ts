// Short ways to write the signals and modules that the generated hardware is made of.
import { CLOCK, type Module, type Port, RESET, type Signal } from '../../../rtl/design.ts';

/** In VHDL, one bit is a `std_logic`. */
export const net = (name: string, width: number): Signal => ({ name, width, scalar: width === 1 });

export const input = (signal: Signal): Port => ({ ...signal, direction: 'in' });
export const output = (signal: Signal): Port => ({ ...signal, direction: 'out' });

export const CLOCK_NET = net(CLOCK, 1);
export const RESET_NET = net(RESET, 1);

export function moduleWith(contents: Partial<Module> & { name: string }): Module {
  return { ports: [], constants: [], signals: [], memories: [], items: [], ...contents };
}
