// What the hardware may use, and how long each node takes in it. Times are whole picoseconds.
import { indexWidth } from '../../../base/bits.ts';
import { shapeOf } from '../../../base/operators.ts';
import type { Memory } from '../../../ir/program.ts';
import {
  comparisonCost,
  divisionStepCost,
  FREE,
  fanOutDelay,
  gateCost,
  multiplexerCost,
  multiplierCost,
  registerCost,
  selectCost,
  shiftCost,
  sumCost,
  wordChoiceCost,
} from '../../../tech/delays.ts';
import type { Cost } from '../../../tech/library.ts';
import { isAccess, isWiring, type Node, type NodeOf } from '../graph/node.ts';
import type { UnitClass } from '../unit-counts.ts';
import type { Limit } from './limits.ts';

export const picoseconds = (nanoseconds: number): number => Math.round(1000 * nanoseconds);

/** What each cycle loses to a flip-flop, the readers of its output, and the multiplexer and the enable before it. */
export const CYCLE_OVERHEAD = registerCost(1).delay + fanOutDelay(4) + multiplexerCost(8, 1).delay + fanOutDelay(64);

/** Room for the multiplexers of a unit that is nearly always shared. */
export const SHARING_ROOM = multiplexerCost(8, 1).delay + fanOutDelay(16);

/** Up to this size an array is a register file or a table of logic, which is read within the cycle. */
const LARGEST_UNCLOCKED = { bits: 4096, words: 128, constantWords: 256 };

/** How many of each may work in one cycle, unless `--units` says otherwise. */
const AT_ONCE = { multipliers: 4, dividers: 1, reads: 4, writes: 2, ramPorts: 2, externalPorts: 1 };
const MOST_DIVISION_STEPS = 4;

/** Units that can stand in for each other. */
export interface Pool {
  name: string;
  kind: UnitClass | 'read' | 'write' | 'port';
  /** How many can work in one cycle. */
  slots: number;
  /** No more are built than there are slots. Otherwise binding may add some, where sharing would not pay or not fit. */
  exact: boolean;
  /** When in the cycle each slot's unit begins. Since that never changes, no path through shared units is a loop. */
  starts?: number[];
  memory?: Memory;
  /** For dividers, the bits of the quotient that a cycle gives. */
  steps?: number;
}

export interface Timing {
  delay: number;
  latency: number;
}

export function unitClassOf(node: Node): UnitClass | undefined {
  if (node.kind === 'multiply') return 'mul';
  if (node.kind === 'divide') return 'div';
  return node.kind === 'operation' && ['add', 'sub', 'neg'].includes(node.operator) ? 'add' : undefined;
}

/** Of a node with logic of its own. */
export function logicCost(node: Node): Cost {
  const [a, b] = node.inputs;
  if (node.kind === 'multiply') return multiplierCost(a.width, b.width, node.width);
  if (node.kind !== 'operation' || isWiring(node)) return FREE;
  const { operator, width } = node;
  const withConstant = node.inputs.some(({ kind }) => kind === 'constant');
  if (operator === 'select') return selectCost(width);
  if (operator === 'neg' || (unitClassOf(node) && withConstant)) return sumCost('increment', width);
  if (operator === 'add' || operator === 'sub') return sumCost(operator === 'add' ? 'add' : 'subtract', width);
  if (shapeOf(operator) === 'shift') return shiftCost(width, b.width);
  if (shapeOf(operator) !== 'compare') return gateCost(operator === 'xor' ? 'xor' : 'gate', width);
  return comparisonCost(operator === 'eq' || operator === 'ne' ? 'equal' : 'less', a.width, withConstant);
}

export class Target {
  /** Logic must take less than this in one cycle. */
  readonly period: number;
  /** Whether a unit may work for a way that is not yet known to be taken. */
  readonly speculates: boolean;
  private readonly limits: Partial<Record<UnitClass, Limit>>;
  private readonly stored: ReadonlySet<string>;
  private readonly pools = new Map<string, Pool>();

  /** `stored` names the memories that are not constant. */
  constructor(
    clock: number,
    limits: Partial<Record<UnitClass, Limit>>,
    stored: ReadonlySet<string>,
    speculates: boolean,
  ) {
    this.speculates = speculates;
    this.period = picoseconds(clock - CYCLE_OVERHEAD);
    this.limits = limits;
    this.stored = stored;
  }

  /** Whether a word comes in the cycle after its address, as from a block RAM. */
  isClocked({ name, depth, width, external }: Memory): boolean {
    const words = this.stored.has(name) ? LARGEST_UNCLOCKED.words : LARGEST_UNCLOCKED.constantWords;
    return external === true || depth > words || depth * width > LARGEST_UNCLOCKED.bits;
  }

  timingOf(node: Node): Timing {
    const delay = Math.min(picoseconds(this.delayOf(node)), this.period - 1);
    if (node.kind === 'divide') return { delay, latency: 1 + Math.ceil(node.inputs[0].width / this.stepsOf(node)) };
    return { delay, latency: node.kind === 'load' && this.isClocked(node.memory) ? 1 : 0 };
  }

  /** The cycles for which it keeps its unit. */
  busyCycles(node: Node): number {
    return node.kind === 'divide' ? this.timingOf(node).latency : 1;
  }

  /** Nothing for a node that any number of cycles can hold any number of. */
  poolOf(node: Node): Pool | undefined {
    if (isAccess(node)) return this.portsFor(node);
    const kind = unitClassOf(node);
    if (!kind) return undefined;
    const limit = this.limits[kind];
    if (kind === 'div') {
      const width = limit?.width ?? 2 ** Math.max(3, indexWidth(node.inputs[1].width));
      const fit = Math.floor(this.period / picoseconds(divisionStepCost(width).delay));
      const steps = Math.max(1, Math.min(MOST_DIVISION_STEPS, fit));
      return this.pool({ name: `div${width}`, kind, slots: limit?.count ?? AT_ONCE.dividers, exact: true, steps });
    }
    if (limit) return this.pools.get(kind) ?? this.pool(this.limitedPool(kind, limit));
    return kind === 'mul' ? this.pool({ name: kind, kind, slots: AT_ONCE.multipliers, exact: false }) : undefined;
  }

  private stepsOf(node: Node): number {
    return this.poolOf(node)?.steps ?? 1;
  }

  private pool(wanted: Pool): Pool {
    const pool = this.pools.get(wanted.name) ?? wanted;
    this.pools.set(wanted.name, pool);
    return pool;
  }

  /** The units are spread over the cycle, so that as many as fit can feed each other. */
  private limitedPool(kind: UnitClass, { count, delay }: Limit): Pool {
    const span = Math.min(picoseconds(delay), this.period - 1);
    const chained = Math.min(count, Math.floor((this.period - 1) / span));
    const gap = Math.floor((this.period - 1 - chained * span) / (chained + 1));
    const starts = Array.from({ length: count }, (_, slot) => gap + (slot % chained) * (span + gap));
    return { name: kind, kind, slots: count, exact: true, starts };
  }

  private portsFor({ kind, memory, inputs }: NodeOf<'load' | 'store'>): Pool | undefined {
    const pool = (role: Pool['kind'], slots: number, exact: boolean): Pool =>
      this.pool({ name: `${role} ${memory.name}`, kind: role, slots, exact, memory });
    if (this.isClocked(memory)) return pool('port', memory.external ? AT_ONCE.externalPorts : AT_ONCE.ramPorts, true);
    if (kind === 'store') return pool('write', AT_ONCE.writes, true);
    return inputs[0].kind === 'constant' ? undefined : pool('read', AT_ONCE.reads, false);
  }

  private delayOf(node: Node): number {
    if (isAccess(node)) {
      const { depth, width } = node.memory;
      return this.portsFor(node) ? SHARING_ROOM + wordChoiceCost(depth, width).delay : 0;
    }
    const kind = unitClassOf(node);
    if (kind === 'div') return SHARING_ROOM;
    return (kind && this.limits[kind]?.delay) ?? logicCost(node).delay + (kind === 'mul' ? SHARING_ROOM : 0);
  }
}
