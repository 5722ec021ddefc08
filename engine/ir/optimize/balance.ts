// Lowers trees of additions and subtractions, or of one bitwise operator, whose inner values have no other use. The
// operands that are ready first are joined first: constants and loop invariants, then the rest by estimated arrival,
// and last what follows from a loop's running value, so that only one operation lies on its recurrence.
import { Heap } from '../../base/heap.ts';
import { isDivision, type Operator, shapeOf } from '../../base/operators.ts';
import {
  type Definition,
  type InstructionOf,
  isDefinition,
  type Step,
  stepsOf,
  valuesUsedBy,
  wiredFrom,
} from '../edit.ts';
import { constant, type Operand, operandsOf, type Program, type Value } from '../program.ts';
import { operate } from './algebra.ts';
import { definitionTable, dropUnreachable } from './dead.ts';
import { type LoopNest, loopNest } from './hoist.ts';
import { Rebuilder } from './rebuild.ts';
import { isWiring } from './wires.ts';

type Operation = InstructionOf<'operation'>;

/** Arrivals are in rough nanoseconds. These two stand apart from any real one. */
const INVARIANT = -1e9;
const RECURRENT = 1e9;
/** Further phis of one loop share a bit with earlier ones. */
const MOST_RECURRENCES = 256;

function delayOf(step: Definition): number {
  if (step.kind === 'load') return 10;
  if (step.kind !== 'operation' || isWiring(step)) return 0;
  const { operator, result } = step;
  if (isDivision(operator)) return 100;
  if (operator === 'mul') return 8;
  if (familyOf(step) === 'add') return (7 * result.width) / 32;
  return shapeOf(operator) === 'shift' ? 2 : shapeOf(operator) === 'compare' ? 1.2 : 0.3;
}

function familyOf(step: Step | undefined): Operator | undefined {
  if (step?.kind !== 'operation') return undefined;
  const { operator } = step;
  if (operator === 'add' || operator === 'sub' || operator === 'neg') return 'add';
  return operator === 'and' || operator === 'or' || operator === 'xor' ? operator : undefined;
}

interface Term {
  operand: Operand;
  isNegative: boolean;
  arrival: number;
}

export function balanceTrees(original: Program): Program {
  const program = dropUnreachable(original);
  const rebuilder = new Rebuilder(program, false);
  const survey = new Survey(program, rebuilder.tree.order);
  const { out } = rebuilder;
  const joinTwo = (family: Operator, a: Term, b: Term, delay: number): Term => {
    const [first, second] = a.isNegative ? [b, a] : [a, b];
    const operator = first.isNegative === second.isNegative ? family : 'sub';
    const operand = operate(out, operator, first.operand, second.operand);
    return { operand, isNegative: first.isNegative, arrival: Math.max(a.arrival, b.arrival) + delay };
  };
  const rebalanced = (root: Operation, family: Operator, leaves: Term[]): Term => {
    const delay = delayOf(root);
    const terms = leaves.map((leaf) => ({ ...leaf, operand: rebuilder.counterpart(leaf.operand) }));
    const isConstant = ({ operand }: Term): boolean => operand.kind === 'constant';
    const constants = terms.filter(isConstant);
    const fixed = constants.length > 0 ? [constants.reduce((a, b) => joinTwo(family, a, b, 0))] : [];
    const isFixedLast = family === 'add' && survey.indices.has(root.result.id) && constants.length < terms.length;
    const ready = [...(isFixedLast ? [] : fixed), ...terms.filter((term) => !isConstant(term))];
    const heap = new Heap<Term>();
    for (const term of ready.toReversed()) heap.push(term.arrival, term);
    let all = ready[0];
    for (let a = heap.pop(), b = heap.pop(); a && b; a = heap.pop(), b = heap.pop()) {
      all = joinTwo(family, a, b, delay);
      heap.push(all.arrival, all);
    }
    if (isFixedLast && fixed.length > 0) all = joinTwo(family, all, fixed[0], delay);
    if (!all.isNegative) return all;
    return joinTwo(
      family,
      { operand: constant(0n, root.result.width), isNegative: false, arrival: INVARIANT },
      all,
      delay,
    );
  };
  return rebuilder.run({
    phi(old) {
      survey.time(old);
      return rebuilder.copyPhi(old);
    },
    instruction(step, old) {
      if (isDefinition(old)) survey.time(old);
      const family = familyOf(old);
      if (!family || old.kind !== 'operation' || survey.isInner(old.result)) return rebuilder.copy(step);
      const leaves = survey.leavesOf(old);
      // With nothing to subtract from, a new tree would need a negation that the old one may have done without.
      if (leaves.length < 3 || leaves.every(({ isNegative }) => isNegative)) return rebuilder.copy(step);
      const { operand, arrival } = rebalanced(old, family, leaves);
      survey.arrivals[old.result.id] = arrival > RECURRENT / 2 ? arrival - RECURRENT : arrival;
      return operand;
    },
  });
}

/** What the old program's values are used by, and when they arrive within their loop. */
class Survey {
  readonly arrivals: number[] = [];
  /** The values that are memory indices, but for wiring. */
  readonly indices = new Set<number>();
  private readonly definitions: Definition[];
  private readonly homes: number[] = [];
  /** Each value's one user, or null if it has more. */
  private readonly users: ({ step: Step; block: number } | null)[] = [];
  private readonly loops: LoopNest['innermost'];
  private readonly contains: LoopNest['contains'];

  /** As bits, the phis of its loop's header from which each value follows, and to which it leads. */
  private readonly sources: bigint[];
  private readonly sinks: bigint[];

  constructor(program: Program, order: number[]) {
    this.definitions = definitionTable(program);
    [this.sources, this.sinks] = [0, 1].map(() => new Array<bigint>(this.definitions.length).fill(0n));
    ({ innermost: this.loops, contains: this.contains } = loopNest(program));
    for (const [block, contents] of program.blocks.entries()) {
      for (const step of stepsOf(contents)) {
        if (isDefinition(step)) this.homes[step.result.id] = block;
        if (step.kind === 'load' || step.kind === 'store') this.noteIndex(step.index);
        for (const operand of operandsOf(step))
          if (operand.kind === 'value') this.users[operand.id] = operand.id in this.users ? null : { step, block };
      }
    }
    this.traceRecurrences(order.flatMap((block) => program.blocks[block].instructions.filter(isDefinition)));
  }

  isInner({ id }: Value): boolean {
    const user = this.users[id];
    const family = familyOf(this.definitions[id]);
    return !!user && family !== undefined && user.block === this.homes[id] && familyOf(user.step) === family;
  }

  time(step: Definition): void {
    const { id } = step.result;
    const block = this.homes[id];
    const isPure = step.kind === 'operation' || isWiring(step);
    const sources = step.kind === 'phi' && this.loops[block] === block ? [] : operandsOf(step);
    const latest = sources.reduce(
      (time, source) => Math.max(time, this.arrivalIn(block, source)),
      isPure ? INVARIANT : 0,
    );
    this.arrivals[id] = latest + delayOf(step);
  }

  leavesOf(root: Operation): Term[] {
    const block = this.homes[root.result.id];
    const leaves: Term[] = [];
    const pending = [{ step: root, isNegative: false }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      for (const [at, operand] of next.step.operands.entries()) {
        const isNegative =
          next.isNegative !== (next.step.operator === 'neg' || (next.step.operator === 'sub' && at === 1));
        const step = operand.kind === 'value' && this.isInner(operand) ? this.definitions[operand.id] : undefined;
        if (step?.kind === 'operation') pending.push({ step, isNegative });
        else {
          const arrival = this.arrivalIn(block, operand) + (this.isRecurrent(operand, root) ? RECURRENT : 0);
          leaves.push({ operand, isNegative, arrival });
        }
      }
    }
    return leaves;
  }

  private arrivalIn(block: number, operand: Operand): number {
    if (operand.kind === 'constant') return INVARIANT;
    const [here, there] = [this.loops[block], this.loops[this.homes[operand.id]]];
    if (here === there) return this.arrivals[operand.id] ?? 0;
    return here < 0 || this.contains(here, this.homes[operand.id]) ? 0 : INVARIANT;
  }

  /** Whether the leaf follows from a phi of the root's loop that takes what follows from the root. */
  private isRecurrent(leaf: Operand, { result }: Operation): boolean {
    if (leaf.kind === 'constant' || this.loopOf(leaf) !== this.loopOf(result)) return false;
    return (this.sources[leaf.id] & this.sinks[result.id]) !== 0n;
  }

  private loopOf({ id }: Value): number {
    return this.loops[this.homes[id]];
  }

  /** `steps` are in the order in which they run. */
  private traceRecurrences(steps: Definition[]): void {
    const { sources, sinks } = this;
    const isCarried = ({ kind, result }: Definition): boolean =>
      kind === 'phi' && this.loopOf(result) === this.homes[result.id];
    const inputsOf = (step: Definition): Value[] =>
      valuesUsedBy(step).filter((input) => this.loopOf(input) === this.loopOf(step.result));
    const counts = new Map<number, number>();
    for (const step of steps) {
      const { id } = step.result;
      if (!isCarried(step)) {
        for (const input of inputsOf(step)) sources[id] |= sources[input.id];
        continue;
      }
      const count = counts.get(this.homes[id]) ?? 0;
      counts.set(this.homes[id], count + 1);
      sources[id] = 1n << BigInt(count % MOST_RECURRENCES);
      for (const input of inputsOf(step)) sinks[input.id] |= sources[id];
    }
    for (const step of steps.toReversed())
      if (!isCarried(step)) for (const input of inputsOf(step)) sinks[input.id] |= sinks[step.result.id];
  }

  private noteIndex(index: Operand): void {
    for (let at: Operand | undefined = index; at?.kind === 'value'; at = wiredFrom(this.definitions[at.id]))
      this.indices.add(at.id);
  }
}
