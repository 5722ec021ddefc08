// Binds nodes to units. Each goes, the largest first, to the unit where it adds the least area, counting the growth of
// the unit and each new input of its multiplexers; or to a new unit, if that is cheaper and the limits allow one.
import { present } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import { fanOutDelay, multiplexerCost } from '../../../tech/delays.ts';
import { costOf } from '../../../tech/library.ts';
import { isOperation, isWiring, type Node } from '../graph/node.ts';
import { logicCost, type Pool, picoseconds, type Target } from '../schedule/target.ts';
import type { Stage } from './stages.ts';
import {
  costOfUnit,
  grown,
  operandsOf,
  operandWidths,
  type Unit,
  type UnitKind,
  type Use,
  unitKindOf,
} from './unit.ts';
import { type Window, windowsOf } from './windows.ts';

/** A use that needs a unit. */
export interface Demand extends Omit<Use, 'swapped'> {
  kind: UnitKind;
  /** Only demands of one group can share a unit. */
  group: string;
  /** The most units that the group may have. */
  capacity: number;
  pool?: Pool;
  window: Window;
}

interface Candidate {
  unit: Unit;
  states: Set<number>;
  window: Window;
  /** What each of its multiplexers chooses among. */
  sources: Set<string>[];
}

/** How many units of a group are tried for each demand. */
const MOST_TRIED = 48;
/** A smaller unit is not worth a multiplexer. */
const LEAST_SHARED_AREA = 3000;
/** By then the state is decoded, and the multiplexers before the units are set. */
const SELECTS_READY = picoseconds(costOf('equalConstant', 8).delay + fanOutDelay(32));
const MULTIPLEXER_BIT = multiplexerCost(8, 1).area / 8;

export function demandsOf(stage: Stage, target: Target): Demand[] {
  const isFree = (node: Node): boolean =>
    !target.poolOf(node) && unitKindOf(node) !== undefined && logicCost(node).area >= LEAST_SHARED_AREA;
  const windows = windowsOf(stage, target, (node) => isFree(node) || target.poolOf(node)?.exact === false);
  const windowOf = (node: Node): Window => present(windows.get(node), 'a window');
  const booked = stage.bookings.map(({ pool, slot, cycle, nodes }): Demand => {
    const { kind, name, starts, exact, slots } = pool;
    // Units that begin at one time in the cycle are alike. A divider is busy for long, so it stays as it was booked.
    const own = kind === 'div' ? slot : (starts?.[slot] ?? 0);
    const alike = kind === 'div' ? 1 : (starts?.filter((start) => start === own).length ?? slots);
    const capacity = exact ? alike : Number.POSITIVE_INFINITY;
    return { stage, cycle, nodes, kind, group: `${name} ${own}`, capacity, pool, window: windowOf(nodes[0]) };
  });
  const free = stage.nodes.filter(isFree).map((node): Demand => {
    const kind = present(unitKindOf(node), 'a kind of unit');
    const [cycle, capacity] = [stage.cycleOf(node), Number.POSITIVE_INFINITY];
    return { stage, cycle, nodes: [node], kind, group: kind, capacity, window: windowOf(node) };
  });
  return [...booked, ...free];
}

/** Equal for operands that are sure to come by the same wires. */
function sourceOf(node: Node | undefined, demand: Demand): string {
  if (!node) return '0';
  if (node.kind === 'constant') return `${node.value}`;
  if (node.kind === 'input') return `port ${node.port}`;
  if (node.kind === 'cell') return `cell ${node.cell.name}`;
  if (isWiring(node) && node.inputs.length === 1) {
    return `${sourceOf(node.inputs[0], demand)} ${node.kind === 'slice' ? node.low : node.width}`;
  }
  return `${demand.stage.firstState} ${node.id} ${demand.cycle > demand.stage.lastsUntil(node)}`;
}

function sourcesOf(demand: Demand, swapped: boolean): string[][] {
  return [0, 1].map((index) =>
    demand.nodes.flatMap((node) => {
      const operands = operandsOf(node, swapped);
      return index < operands.length ? [sourceOf(operands[index], demand)] : [];
    }),
  );
}

/** The area that the demand adds to the candidate; infinite if it does not fit. */
function priceOf({ unit, states, window, sources }: Candidate, demand: Demand, wanted: string[][]): number {
  if (states.has(demand.stage.stateAt(demand.cycle))) return Number.POSITIVE_INFINITY;
  const size = grown(unit.size, demand.nodes);
  const cost = costOfUnit(unit, size);
  const widths = operandWidths(unit, size);
  const fresh = wanted.map((own, index) => own.filter((source) => !sources[index].has(source)).length);
  const inputs = Math.max(...fresh.map((count, index) => count + sources[index].size));
  const start = Math.max(window.from, demand.window.from, SELECTS_READY);
  const end = start + picoseconds(multiplexerCost(inputs, 1).delay + cost.delay);
  if (!demand.pool?.exact && end > Math.min(window.to, demand.window.to)) return Number.POSITIVE_INFINITY;
  // The first new input makes a multiplexer of two.
  const bits = fresh.reduce(
    (sum, count, i) => sum + widths[i] * (count + (count > 0 && sources[i].size === 1 ? 1 : 0)),
    0,
  );
  return cost.area - costOfUnit(unit, unit.size).area + bits * MULTIPLEXER_BIT;
}

export function newUnit({ kind, pool, nodes }: Demand): Unit {
  return { kind, size: grown(undefined, nodes), uses: [], memory: pool?.memory, steps: pool?.steps };
}

export function addUse(unit: Unit, { stage, cycle, nodes }: Demand, swapped = false): void {
  unit.size = grown(unit.size, nodes);
  unit.uses.push({ stage, cycle, nodes, swapped });
}

/** What a unit of its own would cost. A second port makes a memory dearer than any multiplexer does. */
function ownArea(demand: Demand): number {
  if (demand.kind === 'port' || demand.kind === 'write') return Number.MAX_VALUE;
  const [node] = demand.nodes;
  return demand.kind === 'add'
    ? logicCost(node).area
    : costOfUnit(newUnit(demand), grown(undefined, demand.nodes)).area;
}

function bindGroup(demands: Demand[]): Unit[] {
  const candidates: Candidate[] = [];
  const sized = demands.map((demand) => ({ demand, area: ownArea(demand) })).sort((a, b) => b.area - a.area);
  for (const { demand, area } of sized) {
    const mayAdd = candidates.length < demand.capacity;
    let best = {
      price: mayAdd ? area : Number.POSITIVE_INFINITY,
      swapped: false,
      candidate: undefined as Candidate | undefined,
    };
    for (const swapped of demand.nodes.every((node) => isOperation(node, 'add')) ? [false, true] : [false]) {
      const wanted = sourcesOf(demand, swapped);
      for (const candidate of mayAdd ? candidates.slice(-MOST_TRIED) : candidates) {
        const price = priceOf(candidate, demand, wanted);
        if (price < best.price) best = { price, swapped, candidate };
      }
    }
    if (!best.candidate && !mayAdd) throw new Error(`the schedule has more of ${demand.group} at once than there are`);
    const { window } = demand;
    const chosen = best.candidate ?? {
      unit: newUnit(demand),
      states: new Set(),
      window,
      sources: [new Set(), new Set()],
    };
    if (!best.candidate) candidates.push(chosen);
    addUse(chosen.unit, demand, best.swapped);
    chosen.states.add(demand.stage.stateAt(demand.cycle));
    chosen.window = { from: Math.max(chosen.window.from, window.from), to: Math.min(chosen.window.to, window.to) };
    for (const [index, own] of sourcesOf(demand, best.swapped).entries())
      for (const key of own) chosen.sources[index].add(key);
  }
  return candidates.map(({ unit }) => unit);
}

/** `bindLimited` takes the demands for units that are alike and limited in number, and gives the units. */
export function bindUnits(stages: Stage[], target: Target, bindLimited = bindGroup): Unit[] {
  const groups = new Map<string, Demand[]>();
  for (const stage of stages) for (const demand of demandsOf(stage, target)) append(groups, demand.group, demand);
  return [...groups.values()].flatMap((demands) => (demands[0].pool?.starts ? bindLimited : bindGroup)(demands));
}
