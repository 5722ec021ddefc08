// Binds cells, and the values that outlast their cycle, to registers. Those that are never needed in one state can share
// one. Each takes the register that saves it the most inputs of multiplexers: that of a value it is copied from or to,
// or one that is already wired to the units that it comes from and goes to.
import { append } from '../../../base/groups.ts';
import { type Cell, isExtension, isWiring, type Node } from '../graph/node.ts';
import type { Source } from '../graph/source.ts';
import { exitCycleOf } from '../schedule/region.ts';
import type { Stage } from './stages.ts';
import { operandsOf, type Unit } from './unit.ts';

export interface Register {
  width: number;
  initial?: bigint;
  tenants: Tenant[];
}

/** A cell; or one link of the chain that holds a node's value, each link for one iteration of a pipelined loop. */
export interface Tenant {
  owner: Cell | Node;
  width: number;
  /** Those at whose start it must be in the register. */
  states: number[];
  /** The tenants that it is copied from or to. */
  partners: Tenant[];
  /** What loads it, and the operands of units that it feeds. */
  sources: Set<unknown>;
  readers: Set<string>;
  register?: Register;
}

export interface Storage {
  registers: Register[];
  cells: Map<Cell, Tenant>;
  chains: Map<Node, Tenant[]>;
}

/** How many of the latest registers are tried for each tenant. */
const MOST_TRIED = 96;
/** A register with more inputs than this takes in no stranger: the cycle has time for no larger multiplexer. */
const MOST_INPUTS = 8;
/** Below this width a multiplexer's control costs what a register does. */
const NARROWEST_SHARED = 3;

const newTenant = (owner: Cell | Node): Tenant => ({
  owner,
  width: owner.width,
  states: [],
  partners: [],
  sources: new Set(),
  readers: new Set(),
});

/** Where a node's value is in a cycle, unless logic or wires give it. */
export function tenantAt({ cells, chains }: Storage, stage: Stage, node: Node, cycle: number): Tenant | undefined {
  const late = cycle - stage.lastsUntil(node);
  if (late > 0) return chains.get(node)?.[Math.floor((late - 1) / stage.interval)];
  return node.kind === 'cell' ? cells.get(node.cell) : undefined;
}

function addCells({ cells }: Storage, stage: Stage, source: Source): void {
  const { region, interval } = stage.scheduled;
  const lastCycles = new Map<Cell, number>();
  const keep = (cell: Cell, cycle: number): void =>
    void lastCycles.set(cell, Math.max(lastCycles.get(cell) ?? 0, cycle));
  for (const node of stage.nodes) {
    if (node.kind === 'cell') for (const cycle of stage.readsOf(node)) keep(node.cell, cycle);
  }
  for (const exit of stage.exits) {
    const cycle = exitCycleOf(stage.scheduled, exit);
    for (const cell of source.liveIn[exit.target]) if (!exit.assignments.has(cell)) keep(cell, cycle);
  }
  for (const cell of source.liveIn[region.head]) {
    const tenant = cells.get(cell) ?? newTenant(cell);
    cells.set(cell, tenant);
    const count = interval ?? (lastCycles.get(cell) ?? 0) + 1;
    for (let step = 0; step < count; step++) tenant.states.push(stage.firstState + step);
  }
}

function addChains({ chains }: Storage, stage: Stage, holdsInputs: boolean): void {
  for (const node of stage.nodes) {
    if (isWiring(node) || (node.kind === 'input' && !holdsInputs)) continue;
    const last = stage.readsOf(node).reduce((latest, cycle) => Math.max(latest, cycle), 0);
    for (let from = stage.lastsUntil(node) + 1; from <= last; from += stage.interval) {
      const tenant = newTenant(node);
      for (let cycle = from; cycle <= last && cycle < from + stage.interval; cycle++)
        tenant.states.push(stage.stateAt(cycle));
      append(chains, node, tenant);
    }
  }
}

/** Notes what each tenant is loaded from, and which units read it. */
function connect(storage: Storage, stages: Stage[], units: Unit[]): void {
  const unitOf = new Map<Node, Unit>();
  for (const [number, unit] of units.entries()) {
    for (const { stage, cycle, nodes, swapped } of unit.uses) {
      for (const node of nodes) {
        unitOf.set(node, unit);
        for (const [index, operand] of operandsOf(node, swapped).entries()) {
          if (operand) tenantAt(storage, stage, unwired(operand), cycle)?.readers.add(`${number} ${index}`);
        }
      }
    }
  }
  const load = (tenant: Tenant | undefined, stage: Stage, node: Node, cycle: number): void => {
    const from = tenantAt(storage, stage, node, cycle);
    if (!tenant || from === tenant) return;
    tenant.sources.add(from ?? unitOf.get(node) ?? (node.kind === 'constant' ? node.value : node));
    from?.partners.push(tenant);
    if (from) tenant.partners.push(from);
  };
  for (const stage of stages) {
    for (const exit of stage.exits) {
      const cycle = exitCycleOf(stage.scheduled, exit);
      for (const [cell, node] of exit.assignments) load(storage.cells.get(cell), stage, node, cycle);
    }
    for (const { node, next, cycle } of stage.updates()) load(storage.cells.get(node.cell), stage, next, cycle);
    for (const node of stage.nodes) {
      for (const [link, tenant] of storage.chains.get(node)?.entries() ?? []) {
        load(tenant, stage, node, stage.lastsUntil(node) + (link === 0 ? 0 : link * stage.interval));
      }
    }
  }
}

const unwired = (node: Node): Node => (isExtension(node) || node.kind === 'slice' ? unwired(node.inputs[0]) : node);

interface Occupied {
  register: Register;
  states: Set<number>;
  sources: Set<unknown>;
  readers: Set<string>;
}

/** The inputs of multiplexers that the tenant saves there, less a little for unused bits; nothing if it cannot go there. */
function gainOf(tenant: Tenant, { register, states, sources, readers }: Occupied): number | undefined {
  if (tenant.width > register.width || tenant.states.some((state) => states.has(state))) return undefined;
  const copies = tenant.partners.filter((partner) => partner.register === register).length;
  const known = [...tenant.sources].filter((source) => sources.has(source)).length;
  const isCrowded = sources.size + tenant.sources.size - known > MOST_INPUTS;
  if (copies === 0 && (isCrowded || tenant.width < Math.max(NARROWEST_SHARED, register.width / 2))) return undefined;
  return (
    2 * copies +
    known +
    [...tenant.readers].filter((reader) => readers.has(reader)).length +
    tenant.width / register.width
  );
}

function allocate(tenants: Tenant[]): Register[] {
  const occupied = new Map<Register, Occupied>();
  const open: Occupied[] = [];
  for (const tenant of tenants) {
    const initial = 'kind' in tenant.owner ? undefined : tenant.owner.initial;
    const near = tenant.partners.flatMap(({ register }) => (register && occupied.get(register)) || []);
    let best: { gain: number; place: Occupied } | undefined;
    // A value that lasts from call to call keeps its register to itself, so that a reset leaves it as the program did.
    for (const place of initial === undefined ? [...near, ...open.slice(-MOST_TRIED)] : []) {
      const gain = place.register.initial === undefined ? gainOf(tenant, place) : undefined;
      if (gain !== undefined && gain > (best?.gain ?? 0)) best = { gain, place };
    }
    const register = best?.place.register ?? { width: tenant.width, initial, tenants: [] };
    const place = best?.place ?? { register, states: new Set(), sources: new Set(), readers: new Set() };
    if (!best) open.push(place);
    occupied.set(register, place);
    register.tenants.push(tenant);
    tenant.register = register;
    for (const state of tenant.states) place.states.add(state);
    for (const source of tenant.sources) place.sources.add(source);
    for (const reader of tenant.readers) place.readers.add(reader);
  }
  return [...occupied.keys()];
}

export function bindRegisters(stages: Stage[], units: Unit[], source: Source): Storage {
  const storage: Storage = { registers: [], cells: new Map(), chains: new Map() };
  for (const stage of stages) {
    addCells(storage, stage, source);
    addChains(storage, stage, source.program.style === 'process');
  }
  connect(storage, stages, units);
  // Widths that can share go together, and among them cells come first, so that a value finds the cell that it goes to.
  const band = ({ width }: Tenant): number => Math.ceil(Math.log2(width));
  const tenants = [...storage.cells.values(), ...[...storage.chains.values()].flat()];
  return { ...storage, registers: allocate(tenants.sort((a, b) => band(b) - band(a) || b.width - a.width)) };
}
