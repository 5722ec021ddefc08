// Takes a design and gives its nets, memories and processes without the hierarchy. A port and what it is wired to share
// one net, so crossing a module's boundary costs nothing. Processes keep their names, and carry a scope to look them up.
import { present } from '../../base/diagnostics.ts';
import { assign } from '../build.ts';
import { CLOCK, type Design, type Memory, type Module, type Signal, type Statement } from '../design.ts';
import type { Instance } from '../walk.ts';

export interface Net {
  /** Its place in `Netlist.nets`. */
  index: number;
  width: number;
  initial: bigint;
}

/** A port or a signal of one instance. */
export interface SignalPath {
  /** The instance names from the top down, without the top's own name, then the signal's name. */
  path: string[];
  /** Signals that are wired together share it. */
  net: Net;
}

export interface Scope {
  nets: Map<string, Net>;
  constants: Map<string, bigint>;
  /** Places in `Netlist.memories`. */
  memories: Map<string, number>;
}

/** The scopes differ only where an expression drives an instance's input. */
export interface Process {
  body: Statement[];
  reads: Scope;
  writes: Scope;
}

export interface Netlist {
  nets: Net[];
  memories: Memory[];
  /** The signals of one instance stand together, before those of the instances within it. */
  signals: SignalPath[];
  combinational: Process[];
  clocked: Process[];
}

export const netOf = (scope: Scope, name: string): Net => present(scope.nets.get(name), `signal ${name}`);

export function flatten(design: Design): Netlist {
  const modules = new Map(design.modules.map((module) => [module.name, module]));
  const moduleNamed = (name: string): Module => present(modules.get(name), `module ${name}`);
  const netlist: Netlist = { nets: [], memories: [], signals: [], combinational: [], clocked: [] };
  const top = moduleNamed(design.top);
  const topScope = declare(netlist, top, [], new Map());

  function expand(module: Module, path: string[], scope: Scope): void {
    const process = (body: Statement[]): Process => ({ body, reads: scope, writes: scope });
    for (const item of module.items) {
      if (item.kind === 'assign') netlist.combinational.push(process([item]));
      else if (item.kind === 'combinational') netlist.combinational.push(process(item.body));
      else if (item.kind === 'instance') instantiate(item, [...path, item.name], scope);
      else if (scope.nets.get(CLOCK) === topScope.nets.get(CLOCK)) netlist.clocked.push(process(item.body));
      else throw new Error(`${path.join('.')} is not clocked by the design's own ${CLOCK}`);
    }
  }

  function instantiate(instance: Instance, path: string[], outer: Scope): void {
    const shared = new Map(instance.outputs.map(({ port, to }) => [port, netOf(outer, to)]));
    const computed: Statement[] = [];
    for (const { port, to } of instance.inputs) {
      const net = to.kind === 'name' ? outer.nets.get(to.name) : undefined;
      if (net) shared.set(port, net);
      else computed.push(assign(port, to));
    }
    const module = moduleNamed(instance.module);
    const inner = declare(netlist, module, path, shared);
    for (const statement of computed) netlist.combinational.push({ body: [statement], reads: outer, writes: inner });
    expand(module, path, inner);
  }

  expand(top, [], topScope);
  return netlist;
}

function declare(netlist: Netlist, module: Module, instancePath: string[], shared: Map<string, Net>): Scope {
  const nets = new Map<string, Net>();
  const add = ({ name, width, initial }: Signal, drivenHere: boolean): void => {
    const path = [...instancePath, name];
    const net = shared.get(name) ?? { index: netlist.nets.length, width, initial: 0n };
    if (!shared.has(name)) netlist.nets.push(net);
    // Instances are declared from the outside in, so the register that drives a net has the last word.
    if (drivenHere) net.initial = initial ?? 0n;
    nets.set(name, net);
    netlist.signals.push({ path, net });
  };
  for (const port of module.ports) add(port, port.direction === 'out');
  for (const signal of module.signals) add(signal, true);
  return {
    nets,
    constants: new Map(module.constants.map(({ name, value }) => [name, value])),
    memories: new Map(module.memories.map((memory) => [memory.name, netlist.memories.push(memory) - 1])),
  };
}
