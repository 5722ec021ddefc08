// Short ways to write the small designs that the simulator's and the verifier's tests run.
import { ref } from '../../../../engine/rtl/build.ts';
import type { Design, Item, Module, Port } from '../../../../engine/rtl/design.ts';

export const input = (name: string, width = 1): Port => ({ name, width, direction: 'in', scalar: width === 1 });
export const output = (name: string, width = 1): Port => ({ ...input(name, width), direction: 'out' });
export const clk = input('clk');
export const rst = input('rst');

export function moduleOf(name: string, ports: Port[], items: Item[], rest: Partial<Module> = {}): Module {
  return { name, ports, items, constants: [], signals: [], memories: [], ...rest };
}

/** The last module is the top. */
export const designOf = (...modules: Module[]): Design => ({ top: modules[modules.length - 1].name, modules });

/** An instance whose ports are wired to the outer signals of the same names. */
export function instanceOf(name: string, module: Module): Item {
  const ports = (direction: string) => module.ports.filter((port) => port.direction === direction);
  return {
    kind: 'instance',
    name,
    module: module.name,
    inputs: ports('in').map((port) => ({ port: port.name, to: ref(port) })),
    outputs: ports('out').map((port) => ({ port: port.name, to: port.name })),
  };
}
