// Short ways to write small modules in tests.
import { assign, literal, operation, ref, when } from '../../engine/rtl/build.ts';
import type { Design, Module, Port } from '../../engine/rtl/design.ts';

export const input = (name: string, width = 1): Port => ({ name, width, direction: 'in', scalar: width === 1 });
export const output = (name: string, width = 1): Port => ({ ...input(name, width), direction: 'out' });

export function moduleOf(name: string, parts: Partial<Module>): Module {
  return { name, ports: [], constants: [], signals: [], memories: [], items: [], ...parts };
}

/** The last module is the top. */
export const designOf = (...modules: Module[]): Design => ({ top: modules[modules.length - 1].name, modules });

export function instance(
  name: string,
  module: string,
  inputs: object,
  outputs: Record<string, string>,
): Module['items'][0] {
  const connections = (ports: object) => Object.entries(ports).map(([port, to]) => ({ port, to }));
  return { kind: 'instance', name, module, inputs: connections(inputs), outputs: connections(outputs) };
}

function counterDesign(): Design {
  const unitPorts = [input('a', 4), input('b', 4), input('divide'), output('y', 4)];
  const [a, b, divide] = unitPorts.map(ref);
  const unit = moduleOf('unit', {
    ports: unitPorts,
    items: [assign('y', operation('select', divide, operation('divu', a, b), operation('add', a, b)))],
  });
  const ports = [input('clk'), input('rst'), input('pick', 2), { ...output('count', 4), initial: 1n }, output('low')];
  const [, rst, pick, count] = ports.map(ref);
  const signals = [
    { name: 'step', width: 4 },
    { name: 'result', width: 4, comment: 'The next count' },
    { name: 'halve', width: 1, scalar: true },
  ];
  const [step, result, halve] = signals.map(ref);
  const HALF = { name: 'HALF', width: 2, value: 2n };
  const arms = [{ match: ref(HALF), body: [assign('halve', literal(1, 1))], comment: 'Divide by the step' }];
  const top = moduleOf('counter', {
    comment: 'Counts in steps from a table.',
    ports,
    constants: [HALF],
    signals,
    memories: [{ name: 'steps', width: 4, depth: 3, initial: [3n, 5n, 2n], wordComments: ['small', 'large', 'half'] }],
    items: [
      assign('step', { kind: 'read', memory: 'steps', address: pick, width: 4 }),
      assign('low', operation('ltu', count, literal(6, 4))),
      {
        kind: 'combinational',
        body: [assign('halve', literal(0, 1)), { kind: 'case', subject: pick, arms, otherwise: [] }],
      },
      instance('alu', 'unit', { a: count, b: step, divide: halve }, { y: 'result' }),
      { kind: 'clocked', body: [when(rst, [assign('count', literal(0, 4))], [assign('count', result)])] },
    ],
  });
  return designOf(unit, top);
}

/** A little of everything: a ROM, a case, a division, an instance and a register. */
export const counter = counterDesign();
