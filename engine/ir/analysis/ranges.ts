// The numbers that each variable can hold at each block's entry, on any defined run, with wrap-around.
// Ranges grow until nothing changes. One that grows round a loop is widened, to the next number that the loop compares
// it with or sets it to, and at last to its type's end; a few more sweeps then take back what was too much.
// A function's returns lead back to block 0, which carries its statics from call to call.

import { present } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import { byName } from '../edit.ts';
import { type Program, successors, type Variable } from '../program.ts';
import {
  assuming,
  type BlockValues,
  comparedNumbers,
  rangeIn,
  type ValueRanges,
  valueRanges,
  valuesOfBlock,
} from './block-ranges.ts';
import { findLoops } from './flow.ts';
import { covers, exactly, fullRange, greatest, intersection, least, type Range, union, viewAs } from './intervals.ts';
import { liveVariables } from './liveness.ts';

export type { Range };

/** Ranges are in each variable's own signedness. */
export interface VariableRanges {
  /** All that its type holds, if the variable is not live there. Where no run comes, its overall range. */
  atEntry(block: number, variable: string): Range;
  /**
   * Covers the entries of the blocks where it is live; all that its type holds, if there is none. It need not cover a
   * value that is set and read within one block.
   */
  overall(variable: string): Range;
}

/** The live variables that have been given a value. */
type State = Map<string, Range>;

/** After this many widenings of a variable at one block, it skips to the last threshold; after twice, past it. */
const PATIENT_WIDENINGS = 12;
const NARROWING_SWEEPS = 2;

export function variableRanges(program: Program): VariableRanges {
  const analysis = new RangeAnalysis(program);
  analysis.grow();
  for (let sweep = 0; sweep < NARROWING_SWEEPS; sweep++) analysis.narrow();
  const { states, liveIn } = analysis;
  const whole: State = new Map();
  for (const state of states) if (state) include(whole, state);
  const overall = (variable: string): Range => whole.get(variable) ?? analysis.limitsOf(variable);
  return {
    overall,
    atEntry: (block, variable) =>
      liveIn[block].has(variable) ? (states[block]?.get(variable) ?? overall(variable)) : analysis.limitsOf(variable),
  };
}

function include(state: State, other: State): void {
  for (const [name, range] of other) state.set(name, union(state.get(name) ?? range, range));
}

class RangeAnalysis {
  /** At each block's entry; undefined where no run comes. */
  readonly states: (State | undefined)[];
  readonly liveIn: Set<string>[];
  private readonly program: Program;
  private readonly variables: Map<string, Variable>;
  private readonly values: BlockValues[];
  /** The blocks with each loop's together; a place is an index into this. */
  private readonly order: number[];
  private readonly places: number[] = [];
  private readonly loopSizes: Map<number, number>;
  /** For each block, the states that its edges last brought, by the block they came from. Power-up is -1. */
  private readonly arrivals: Map<number, State>[];
  private readonly assigned: Map<string, bigint[]>[];
  private readonly compared: Map<string, bigint[]>[] = [];
  private readonly widenings = new Map<string, number>();

  constructor(program: Program) {
    this.program = program;
    this.variables = byName(program.variables);
    this.liveIn = liveVariables(program).liveIn;
    this.values = program.blocks.map(valuesOfBlock);
    const { order, sizes } = findLoops(program);
    this.order = order;
    this.loopSizes = sizes.set(0, order.length);
    for (const [place, block] of order.entries()) this.places[block] = place;
    this.assigned = this.values.map((block) => this.assignedNumbers(block));
    const start: State = new Map();
    for (const { name, initial, width, signed } of program.variables) {
      if (initial !== undefined && this.liveIn[0].has(name)) start.set(name, viewAs(exactly(initial), width, signed));
    }
    this.arrivals = program.blocks.map(() => new Map());
    this.arrivals[0].set(-1, start);
    this.states = program.blocks.map((_, block) => (block === 0 ? new Map(start) : undefined));
  }

  limitsOf(name: string): Range {
    const { width, signed } = this.variable(name);
    return fullRange(width, signed);
  }

  /** Settles each loop before what follows it. */
  grow(): void {
    const { order, places } = this;
    const endingAt = new Map<number, number[]>();
    for (const header of order.toReversed()) {
      const size = this.loopSizes.get(header);
      if (size !== undefined) append(endingAt, places[header] + size - 1, header);
    }
    const pending = new Set([0]);
    // One pass is enough, unless a loop has a second entry.
    while (pending.size > 0) {
      for (let place = 0; place < order.length; ) {
        const block = order[place];
        if (pending.delete(block)) {
          for (const [target, state] of this.leave(block)) {
            if (this.merge(target, state, places[target] <= place)) pending.add(target);
          }
        }
        const unsettled = endingAt.get(place)?.find((header) => pending.has(header));
        place = unsettled === undefined ? place + 1 : places[unsettled];
      }
    }
  }

  /** Each step takes states that cover every run to states that still do, so it may stop at any time. */
  narrow(): void {
    for (const block of this.order) {
      const old = this.states[block];
      if (!old) continue;
      const state: State = new Map();
      for (const arrival of this.arrivals[block].values()) include(state, arrival);
      const isSame =
        state.size === old.size && [...state].every(([name, range]) => covers(range, old.get(name) ?? range));
      const isReached = this.arrivals[block].size > 0;
      if (isReached && isSame) continue;
      for (const [name, range] of state) state.set(name, intersection(range, old.get(name) ?? range) ?? range);
      this.states[block] = isReached ? state : undefined;
      this.leave(block);
    }
  }

  private variable(name: string): Variable {
    return present(this.variables.get(name), `variable ${name}`);
  }

  /** Runs the block on its present state. Records and gives what arrives at each target that it can go to. */
  private leave(block: number): Map<number, State> {
    const { terminator } = this.program.blocks[block];
    const targets = terminator.kind === 'return' ? [0] : successors(this.program.blocks[block]);
    for (const target of targets) this.arrivals[target].delete(block);
    const leaving = new Map<number, State>();
    const entry = this.states[block];
    if (!entry) return leaving;
    const values = this.values[block];
    // To read a variable that has no value is undefined, so any one number will do.
    const ranges = valueRanges(values, (name) => entry.get(name) ?? exactly(0n));
    this.compared[block] = comparedNumbers(values, ranges);
    const condition = targets[0] === targets[1] ? undefined : values.condition;
    for (const [way, target] of targets.entries()) {
      const known = condition ? assuming(values, ranges, condition, way === 0 ? 1n : 0n) : ranges;
      if (!known) continue;
      const state = this.exitState(values, entry, known, target);
      leaving.set(target, state);
      this.arrivals[target].set(block, state);
    }
    return leaving;
  }

  private exitState({ contents }: BlockValues, entry: State, ranges: ValueRanges, target: number): State {
    const state: State = new Map();
    for (const name of this.liveIn[target]) {
      const content = contents.get(name);
      const range = content
        ? viewAs(rangeIn(ranges, content), content.width, this.variable(name).signed)
        : entry.get(name);
      if (range) state.set(name, range);
    }
    return state;
  }

  /** Adds what arrives to a block's state, and tells whether that changed it. */
  private merge(block: number, arrival: State, goesBack: boolean): boolean {
    let changed = this.states[block] === undefined;
    const state = this.states[block] ?? new Map<string, Range>();
    this.states[block] = state;
    for (const [name, range] of arrival) {
      const old = state.get(name);
      const grown = union(old ?? range, range);
      if (grown === old) continue;
      state.set(name, old && goesBack ? this.widen(block, name, old, grown) : grown);
      changed = true;
    }
    return changed;
  }

  private widen(header: number, name: string, old: Range, grown: Range): Range {
    const key = `${header} ${name}`;
    const count = this.widenings.get(key) ?? 0;
    this.widenings.set(key, count + 1);
    const thresholds = count < 2 * PATIENT_WIDENINGS ? this.thresholds(header, name) : [];
    const [down, up] = count < PATIENT_WIDENINGS ? [greatest, least] : [least, greatest];
    const limits = this.limitsOf(name);
    const below = thresholds.filter((number) => limits.low < number && number <= grown.low);
    const above = thresholds.filter((number) => limits.high > number && number >= grown.high);
    return {
      low: grown.low === old.low ? old.low : below.reduce(down, below[0] ?? limits.low),
      high: grown.high === old.high ? old.high : above.reduce(up, above[0] ?? limits.high),
    };
  }

  private thresholds(header: number, name: string): bigint[] {
    const { width, signed } = this.variable(name);
    const start = this.places[header];
    const numbers = [0n];
    for (const block of this.order.slice(start, start + (this.loopSizes.get(header) ?? 1))) {
      for (const number of this.assigned[block].get(name) ?? []) numbers.push(number);
      for (const number of this.compared[block]?.get(name) ?? []) numbers.push(number);
    }
    return numbers.map((number) => viewAs(exactly(number), width, signed).low);
  }

  /** The ends of what the block leaves in each variable whatever it finds, as of a constant, a mask or a remainder. */
  private assignedNumbers(block: BlockValues): Map<string, bigint[]> {
    const ranges = valueRanges(block, (name) => this.limitsOf(name));
    const numbers = new Map<string, bigint[]>();
    for (const [name, content] of block.contents) {
      const { low, high } = viewAs(rangeIn(ranges, content), content.width, this.variable(name).signed);
      numbers.set(name, [low, high]);
    }
    return numbers;
  }
}
