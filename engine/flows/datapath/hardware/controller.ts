// What the hardwired and the microcoded controller have in common: their ports, and their flip-flops.
import { assign, literal, ref, when } from '../../../rtl/build.ts';
import type { Expression, Item, Module, Signal } from '../../../rtl/design.ts';
import type { OutputFile } from '../../../rtl/hdl.ts';
import type { Machine } from './machine.ts';
import { CLOCK_NET, input, moduleWith, output, RESET_NET } from './shapes.ts';

/** What a style of control supplies. The register is 0 in the reset state. */
export interface ControlLogic {
  contents: Pick<Module, 'comment' | 'constants' | 'signals' | 'memories' | 'items'>;
  register: Signal;
  first: Expression;
  next: Expression;
  stateCodes: bigint[];
  files: OutputFile[];
}

/** An output of the behaviour that nothing writes. */
export interface IdleOutput {
  signal: Signal;
  value: bigint;
}

export function controllerModule(name: string, machine: Machine, logic: ControlLogic, idle: IdleOutput[]): Module {
  const { contents, register, first, next } = logic;
  const keepers = machine.controls.flatMap(({ keeper, signal }) => (keeper ? { last: keeper.last, signal } : []));
  const reset = keepers.map(({ last }) => assign(last.name, literal(last.initial ?? 0n, last.width)));
  const advance = keepers.map(({ last, signal }) => assign(last.name, ref(signal)));
  const flipFlops: Item = {
    kind: 'clocked',
    body: [when(ref(RESET_NET), [assign(register.name, first), ...reset], [assign(register.name, next), ...advance])],
  };
  const ties = idle.map(({ signal, value }) => assign(signal.name, literal(value, signal.width)));
  const sensed = [...machine.conditions.values()].map(({ signal }) => signal);
  return moduleWith({
    ...contents,
    name,
    ports: [
      ...[CLOCK_NET, RESET_NET, ...sensed].map(input),
      ...[...machine.controls, ...idle].map(({ signal }) => output(signal)),
    ],
    signals: [register, ...contents.signals, ...keepers.map(({ last }) => last)],
    items: [flipFlops, ...contents.items, ...ties],
  });
}
