// Takes a design that was read back from its HDL, and the datapath as drawn; says where in that design each of the
// designer's pins, statuses and memories is. What was pruned has no place.
import { present } from '../../base/diagnostics.ts';
import type { Datapath, Part } from '../../front/dp/model.ts';
import { pinsOf, pinText } from '../../front/dp/parts.ts';
import { CLOCK, type Memory, type Module, RESET } from '../../rtl/design.ts';
import { instancesOf } from '../../rtl/walk.ts';
import type { Path, Simulated } from '../tracing.ts';
import { bindPorts } from './prepare/ports.ts';
import type { DatapathReport } from './report.ts';

export interface MemoryPlace {
  part: Part;
  instance: Path;
  memory: Memory;
}

export interface Places {
  /** By `pinText`. */
  pins: Map<string, Path>;
  /** These three go by the part's name. */
  registers: Map<string, Path>;
  statuses: Map<string, Path>;
  memories: Map<string, MemoryPlace>;
  controls: Map<string, Path>;
}

export interface Built extends Simulated {
  drawn: Datapath;
  renamed: DatapathReport['renamed'];
}

/** The datapath's module, by the names that it had before they were made legal. */
interface Wiring {
  ports: Map<string, Path>;
  instances: Map<string, { path: Path; module: Module }>;
  /** The net of each multiplexer or bus that became a wire, by the part's name. */
  wires: Map<string, Path>;
}

function wiringOf({ program, design, renamed }: Built, controller: string): Wiring {
  const modules = new Map(design.modules.map((module) => [module.name, module]));
  const moduleNamed = (name: string): Module => present(modules.get(name), `the module ${name}`);
  const outer = instancesOf(moduleNamed(design.top)).find(({ name }) => name !== controller);
  const { name: within, module: moduleName } = present(outer, 'the instance of the datapath');
  const module = moduleNamed(moduleName);
  const renames = renamed.filter((each) => each.module === `${program.name}_datapath` && each.kind !== 'module');
  const wantedNames = new Map(renames.map(({ from, to }) => [to, from]));
  const wanted = (name: string): string => wantedNames.get(name) ?? name;
  const instances = instancesOf(module);
  const driven = new Set(instances.flatMap(({ outputs }) => outputs.map(({ to }) => to)));
  const assigned = module.signals.filter(({ name }) => !driven.has(name));
  return {
    ports: new Map(module.ports.map(({ name }) => [wanted(name), [within, name]])),
    instances: new Map(
      instances.map((each) => [wanted(each.name), { path: [within, each.name], module: moduleNamed(each.module) }]),
    ),
    wires: new Map(assigned.map(({ name }) => [wanted(name).replace(/_y(_\d+)?$/, ''), [within, name]])),
  };
}

/** What a part whose own name was taken goes under: that name with a number, which the designer has given to nothing. */
function underNumber<T>(named: Map<string, T>, name: string, given: Set<string>): T | undefined {
  return [...named].find(([other]) => !given.has(other) && other.replace(/_\d+$/, '') === name)?.[1];
}

/** A module has its part's outputs in their order, under any names; only a register file may have lost some. */
function outputPaths(part: Part, { path, module }: { path: Path; module: Module }): [string, Path][] {
  const pins = pinsOf(part).outputs;
  return module.ports
    .filter(({ direction }) => direction === 'out')
    .map(({ name }, index) => {
      const pin = part.kind === 'regfile' ? name : pins[index].name;
      return [pinText({ part: part.name, pin }), [...path, name]];
    });
}

function controlPaths({ program, transfers, renamed }: Built, controller: string): Map<string, Path> {
  const renames = renamed.filter(({ module, kind }) => module === `${program.name}_control` && kind === 'port');
  const legal = new Map(renames.map(({ from, to }) => [from, to]));
  return new Map(transfers.controls.map(({ name }) => [name, [controller, legal.get(name) ?? name]]));
}

export function placesOf(built: Built): Places {
  const { program, harness, drawn, transfers } = built;
  const [controller] = present(harness.waits, 'the state register').state;
  const { ports, instances, wires } = wiringOf(built, controller);
  const controls = controlPaths(built, controller);
  const values = new Map(transfers.controls.map(({ part, name }) => [part, controls.get(name)]));
  const binding = bindPorts(program, drawn);
  const outer = new Set([CLOCK, RESET, ...binding.ports.map(({ name }) => name)]);
  const given = new Set([...outer, ...binding.datapath.parts.map(({ name }) => name)]);
  const places: Places = { pins: new Map(), registers: new Map(), statuses: new Map(), memories: new Map(), controls };
  const put = (into: Map<string, Path>, name: string, path?: Path): unknown => path && into.set(name, path);

  for (const [index, part] of drawn.parts.entries()) {
    const { kind, name } = part;
    if (kind === 'in') put(places.pins, name, ports.get(binding.datapath.parts[index].name));
    if (kind === 'field') put(places.pins, name, values.get(name));
    if (kind === 'status')
      put(places.statuses, name, outer.has(name) ? underNumber(ports, name, given) : ports.get(name));
    if (kind === 'mux' || kind === 'bus') put(places.pins, kind === 'mux' ? `${name}.y` : name, wires.get(name));
    const instance = name === CLOCK ? underNumber(instances, name, given) : instances.get(name);
    if (!instance) continue;
    for (const [pin, path] of outputPaths(part, instance)) places.pins.set(pin, path);
    if (kind === 'reg') places.registers.set(name, [...instance.path, 'q']);
    const memory = instance.module.memories.at(0);
    if (memory) places.memories.set(name, { part, instance: instance.path, memory });
  }
  return places;
}
