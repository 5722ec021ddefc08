// Short ways to write the small designs that the simulator's and the verifier's tests run.
import { assign, literal, operation, ref, when } from '../../../../engine/rtl/build.ts';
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

/** A 4-bit counter that powers up at 2, inside a wrapper. */
export function counterDesign(): Design {
  const [enable, count] = [input('enable'), output('count', 4)];
  const body = [when(ref(enable), [assign('count', operation('add', ref(count), literal(1, 4)))])];
  const counter = moduleOf('counter', [clk, enable, { ...count, initial: 2n }], [{ kind: 'clocked', body }]);
  return designOf(counter, moduleOf('top', [clk, enable, count], [instanceOf('inner', counter)]));
}

/** While `go` is high it steps round its states; `y0` shows the state's number, and the other outputs follow it. */
export function ringDesign(states: number, width: number): Design {
  const [state, next] = ['state', 'next'].map((name) => ({ name, width }));
  const go = input('go');
  const outputs = Array.from({ length: 8 }, (_, i) => output(`y${i}`, 16));
  const code = (index: number) => literal(BigInt(index % states) << BigInt(width - 12), width);
  const shown = (index: number) => outputs.map(({ name }, i) => assign(name, literal(index * (i + 1), 16)));
  const arms = Array.from({ length: states }, (_, index) => ({
    match: code(index),
    body: [...shown(index), when(ref(go), [assign('next', code(index + 1))])],
  }));
  const items: Item[] = [
    {
      kind: 'combinational',
      body: [assign('next', ref(state)), { kind: 'case', subject: ref(state), arms, otherwise: shown(0) }],
    },
    { kind: 'clocked', body: [assign('state', ref(next))] },
  ];
  return designOf(moduleOf('ring', [clk, go, ...outputs], items, { signals: [state, next] }));
}
