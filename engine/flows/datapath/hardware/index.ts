// Takes a datapath and the state table that was scheduled on it; gives the design, and the table in its written forms.
// The top holds the datapath and the controller and nothing else. docs/outputs.md describes the result.
import { present } from '../../../base/diagnostics.ts';
import type { Datapath } from '../../../front/dp/model.ts';
import { controlKey } from '../../../front/dp/parts.ts';
import type { Port as ProgramPort } from '../../../ir/program.ts';
import { literal, ref } from '../../../rtl/build.ts';
import { CLOCK, type Design, type Item, type Module, type Port, RESET, type Signal } from '../../../rtl/design.ts';
import { type FreshName, nameSupply } from '../../../rtl/fresh-names.ts';
import type { OutputFile } from '../../../rtl/hdl.ts';
import type { StateTable } from '../state-table.ts';
import { controllerModule, type IdleOutput } from './controller.ts';
import { type Boundary, datapathModule } from './datapath-module.ts';
import { hardwired } from './hardwired.ts';
import { type ControlOutput, machineOf } from './machine.ts';
import { microcoded } from './microcode.ts';
import { partLibrary } from './part-modules.ts';
import { type KeptControl, type KeptPart, prune } from './prune.ts';
import { CLOCK_NET, input, moduleWith, net, output, RESET_NET } from './shapes.ts';
import { bitsIn, columnsOf, csvTable, kiss2Table } from './tables.ts';

export interface HardwareOptions {
  control: 'hardwired' | 'microcode';
  keepUnused: boolean;
}

export interface Hardware {
  design: Design;
  /** Part names, then wires as `SOURCE -> SINK`. */
  pruned: string[];
  /** The tables and the listing, by bare names. */
  files: OutputFile[];
  datapathInstance: string;
  /** The controller's input for each condition that it tests. */
  conditions: Map<string, string>;
  /** The controller's instance, then the signal. */
  stateRegister: string[];
  /** That register's value in each state. */
  stateCodes: bigint[];
  /** The controller's outputs after pruning. */
  controls: { name: string; part: string; role: string; width: number }[];
  /** The bits of each control, and of each `_keep` column, with `-` for don't-care. */
  rowControls(state: number, row: number): Record<string, string>;
}

const signalOf = ({ name, width, scalar }: ProgramPort): Signal => ({ name, width, scalar });

function boundaryOf(parts: KeptPart[], ports: ProgramPort[], fresh: FreshName): Boundary {
  const outer = new Map([CLOCK_NET, RESET_NET, ...ports.map(signalOf)].map((signal) => [signal.name, signal]));
  const terminals = new Map<string, Port>();
  const controls = new Map<string, Signal>();
  for (const { part, controls: points } of parts) {
    const { kind, name } = part;
    if (kind === 'status') terminals.set(name, output(net(outer.has(name) ? fresh(name) : name, 1)));
    if (kind === 'in' || kind === 'out')
      terminals.set(name, { ...(outer.get(name) ?? net(name, part.width)), direction: kind });
    for (const { role, width, tied } of points) {
      if (!tied) controls.set(controlKey(name, role), net(fresh(`${name}_${role}`), width));
    }
  }
  return { terminals, controls };
}

function restingValue({ part, role, codes }: KeptControl, { resting }: StateTable): bigint | undefined {
  const value = resting.get(controlKey(part, role));
  return value === undefined || !codes ? value : codes.get(value);
}

function controlOutputs(parts: KeptPart[], { controls }: Boundary, table: StateTable): ControlOutput[] {
  const points = parts.flatMap((kept) => kept.controls).filter(({ tied }) => !tied);
  const ofParts = points.map((point): ControlOutput => {
    const signal = present(controls.get(controlKey(point.part, point.role)), 'a control signal');
    return { point, signal, inReset: point.enable ? 0n : restingValue(point, table) };
  });
  const set = new Set(table.states.flatMap(({ rows }) => rows.flatMap((row) => [...row.controls.keys()])));
  const own = table.ownPorts.filter(({ name, direction }) => direction === 'out' && set.has(controlKey(name, 'value')));
  return ofParts.concat(
    own.map((port) => ({
      point: { part: port.name, role: 'value', width: port.width, enable: false, tied: false },
      signal: signalOf(port),
      inReset: port.initial ?? 0n,
    })),
  );
}

function idleOutputs(ports: ProgramPort[], { terminals }: Boundary, outputs: ControlOutput[]): IdleOutput[] {
  const driven = new Set([...terminals.values(), ...outputs.map(({ signal }) => signal)].map(({ name }) => name));
  return ports
    .filter(({ name, direction }) => direction === 'out' && !driven.has(name))
    .map((port) => ({ signal: signalOf(port), value: port.initial ?? 0n }));
}

/** Ports of one name are joined. A port that meets nothing is left open or tied to zero. */
function topModule(name: string, ports: ProgramPort[], instances: [string, Module][]): Module {
  const outer = [
    input(CLOCK_NET),
    input(RESET_NET),
    ...ports.map((port) => ({ ...signalOf(port), direction: port.direction })),
  ];
  const outerNames = new Set(outer.map((port) => port.name));
  const [one, other] = instances.map(([, module]) => module.ports);
  const otherNames = new Set(other.map((port) => port.name));
  const signals = one
    .filter((port) => otherNames.has(port.name) && !outerNames.has(port.name))
    .map((port) => net(port.name, port.width));
  const joined = new Set([...outerNames, ...signals.map((signal) => signal.name)]);
  const items = instances.map(([instance, module]): Item => {
    const inputs = module.ports
      .filter(({ direction }) => direction === 'in')
      .map((port) => ({ port: port.name, to: joined.has(port.name) ? ref(port) : literal(0, port.width) }));
    const outputs = module.ports
      .filter((port) => port.direction === 'out' && joined.has(port.name))
      .map((port) => ({ port: port.name, to: port.name }));
    return { kind: 'instance', name: instance, module: module.name, inputs, outputs };
  });
  return moduleWith({ name, ports: outer, signals, items });
}

/** `ports` are all the top's ports but `clk` and `rst`. */
export function buildHardware(
  name: string,
  ports: ProgramPort[],
  datapath: Datapath,
  table: StateTable,
  options: HardwareOptions,
): Hardware {
  const { parts, pruned } = prune(datapath, table, options.keepUnused);
  const fresh = nameSupply([CLOCK, RESET, name, ...[...ports, ...datapath.parts].map((each) => each.name)]);
  const [datapathName, controlName] = [`${name}_datapath`, `${name}_control`];
  const boundary = boundaryOf(parts, ports, fresh);
  const library = partLibrary(name, [datapathName, controlName], table.initial);
  const wiring = datapathModule(datapathName, parts, boundary, library, fresh);

  const outputs = controlOutputs(parts, boundary, table);
  const statuses = [...boundary.terminals].map(([part, port]): [string, Signal] => [part, net(port.name, port.width)]);
  const sensors = new Map([
    ...statuses,
    ...table.ownPorts.map((port): [string, Signal] => [port.name, signalOf(port)]),
  ]);
  const machine = machineOf(table, outputs, sensors, fresh);
  const columns = columnsOf(machine.controls);
  const logic =
    options.control === 'microcode'
      ? microcoded(name, machine, columns, datapath.position, fresh)
      : hardwired(machine, fresh);
  const controller = controllerModule(controlName, machine, logic, idleOutputs(ports, boundary, outputs));

  const [controlInstance, datapathInstance] = [fresh('control'), fresh('datapath')];
  const top = topModule(name, ports, [
    [datapathInstance, wiring],
    [controlInstance, controller],
  ]);
  return {
    design: { top: name, modules: [...library.modules(), wiring, controller, top] },
    pruned,
    files: [
      { path: 'states.kiss2', text: kiss2Table(machine, columns) },
      { path: 'states.csv', text: csvTable(machine, columns) },
      ...logic.files,
    ],
    datapathInstance,
    conditions: new Map([...machine.conditions].map(([condition, { signal }]) => [condition, signal.name])),
    stateRegister: [controlInstance, logic.register.name],
    stateCodes: logic.stateCodes,
    controls: outputs.map(({ signal, point }) => ({
      name: signal.name,
      part: point.part,
      role: point.role,
      width: point.width,
    })),
    rowControls: (state, row) =>
      Object.fromEntries(columns.map((column) => [column.name, bitsIn(column, machine.states[state].rows[row])])),
  };
}
