// Finds a fact for each value of a program, and a sharper one for each use that a branch, a select or a `require`
// guards. A variable or memory has one fact for all that it ever holds. The facts hold on every defined run.
import { truncate } from '../../base/bits.ts';
import { present } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import { type DominatorTree, findLoops, predecessors } from '../analysis/flow.ts';
import { shifted, viewAs } from '../analysis/intervals.ts';
import { type Definition, type InstructionOf, isComparison, isDefinition, isExtension } from '../edit.ts';
import {
  constant,
  type Instruction,
  type Operand,
  operandsOf,
  type Program,
  successors,
  type Value,
} from '../program.ts';
import { factOfCounter, factOfSum, findCounter, type Inequality, incrementOf } from './counters.ts';
import { cellOf, definitionTable, memoryCell, variableCell } from './dead.ts';
import { keyOf } from './emitter.ts';
import { anything, type Fact, factOfResult, factWhen, isConstant, join, meet, only } from './facts.ts';
import { linearForm } from './linear.ts';
import { Scoped } from './scopes.ts';
import { type Node, newNode, solve } from './solver.ts';

/** A fact is undefined where no defined run comes. */
export interface Knowledge {
  factOf(value: Value): Fact | undefined;
  /** For an operation, slice, concatenation or load: its operands' facts, as it sees them. */
  operandFacts(value: Value): (Fact | undefined)[];
}

/** The program must have no unreachable block. */
export function findKnowledge(program: Program, tree: DominatorTree): Knowledge {
  const { results, seen, nodes } = new Network(program, tree);
  solve(nodes);
  return { factOf: ({ id }) => results[id].fact, operandFacts: ({ id }) => seen[id].map(({ fact }) => fact) };
}

/** How deep a condition's logic is followed, and how many limits a node is given. */
const DEEPEST = 4;
const MOST_LIMITS = 8;

/** The nodes of some values, by id, under an assumption. */
type Assumed = Map<number, Node>;

const joined = (nodes: Node[], first?: Fact): Fact | undefined =>
  nodes.reduce((all: Fact | undefined, { fact }) => join(all, fact), first);

class Network {
  readonly nodes: Node[] = [];
  readonly results: Node[];
  readonly seen: Node[][];
  private readonly program: Program;
  private readonly tree: DominatorTree;
  private readonly before: number[][];
  private readonly definitions: Definition[];
  private readonly homes: Int32Array;
  private readonly guarded: Scoped<number, Node>;
  private readonly cells = new Map<string, Node>();
  private readonly constants = new Map<string, Node>();
  /** What each phi takes from each predecessor, by id and block. */
  private readonly entries = new Map<number, Map<number, Node>>();
  private readonly inequalities = new Map<number, Inequality[]>();
  /** The constants with which each value, or each cell's content, is compared. */
  private readonly limits = new Map<number | string, bigint[]>();
  /** One counter for each loop that has any, by header. */
  private readonly counters = new Map<number, { node: Node; step: bigint }>();
  private block = 0;
  private rank = 0;

  constructor(program: Program, tree: DominatorTree) {
    this.program = program;
    this.tree = tree;
    this.before = predecessors(program);
    this.definitions = definitionTable(program);
    this.results = new Array(this.definitions.length);
    this.seen = new Array(this.definitions.length);
    this.homes = new Int32Array(this.definitions.length);
    this.guarded = new Scoped(tree);
    const ranks = new Map(findLoops(program).order.map((block, rank) => [block, rank]));
    this.noteComparisons();
    this.addCells();
    for (const block of tree.order) {
      [this.block, this.rank] = [block, ranks.get(block) ?? 0];
      this.addBlock();
    }
    for (const [header, counter] of this.counters) this.boundSums(header, counter);
  }

  private readonly definitionOf = (operand: Operand): Definition | undefined =>
    operand.kind === 'value' ? this.definitions[operand.id] : undefined;

  private add(width: number, inputs: Node[], compute: Node['compute']): Node {
    const node = newNode(width, inputs, compute, this.rank);
    this.nodes.push(node);
    return node;
  }

  /** A node that has a fact only when all its inputs have. */
  private derive(width: number, inputs: Node[], compute: (facts: Fact[]) => Fact | undefined): Node {
    return this.add(width, inputs, () => {
      const facts = inputs.map(({ fact }) => fact);
      return facts.every((fact) => fact !== undefined) ? compute(facts) : undefined;
    });
  }

  private fixed(fact: Fact): Node {
    const node = newNode(fact.width, [], () => fact, 0);
    node.fact = fact;
    return node;
  }

  private nodeOf(operand: Operand, assumed?: Assumed): Node {
    if (operand.kind === 'value')
      return assumed?.get(operand.id) ?? this.guarded.get(this.block, operand.id) ?? this.results[operand.id];
    const node = this.constants.get(keyOf(operand)) ?? this.fixed(only(operand.value, operand.width));
    this.constants.set(keyOf(operand), node);
    return node;
  }

  private noteComparisons(): void {
    for (const [from, { instructions, terminator }] of this.program.blocks.entries()) {
      for (const step of instructions) {
        if (isDefinition(step)) this.homes[step.result.id] = from;
        if (isComparison(step) && step.operands[1].kind === 'constant')
          this.noteLimit(step.operands[0], step.operands[1].value);
      }
      if (terminator.kind !== 'branch' || terminator.ifTrue === terminator.ifFalse) continue;
      for (const to of [terminator.ifTrue, terminator.ifFalse]) {
        for (const [test, outcome] of this.implied(terminator.condition, to === terminator.ifTrue)) {
          if (!isComparison(test) || test.operator !== (outcome ? 'ne' : 'eq')) continue;
          for (const [side, operand] of test.operands.entries()) {
            const { base, offset } = linearForm(operand, this.definitionOf);
            if (base) append(this.inequalities, base.id, { offset, end: test.operands[1 - side], from, to });
          }
        }
      }
    }
  }

  /** Credits a constant to the phi or cell from which the compared value comes by wires and constant additions. */
  private noteLimit(compared: Operand, limit: bigint): void {
    let step = this.definitionOf(compared);
    for (let depth = 0; depth < DEEPEST && step; depth++) {
      const { base } = linearForm(step.result, this.definitionOf);
      if (base && base.id !== step.result.id) step = this.definitionOf(base);
      else if (isExtension(step) || step.kind === 'slice') step = this.definitionOf(operandsOf(step)[0]);
    }
    if (!step) return;
    const key = cellOf(step) ?? step.result.id;
    if ((this.limits.get(key)?.length ?? 0) >= MOST_LIMITS) return;
    for (const near of [limit - 1n, limit]) append(this.limits, key, near);
  }

  private addCells(): void {
    const add = (cell: string, width: number, first: Fact | undefined): void => {
      const node: Node = this.add(width, [], () => joined(node.inputs, first));
      node.limits = this.limits.get(cell) ?? [];
      this.cells.set(cell, node);
    };
    for (const { name, width, initial } of this.program.variables)
      add(variableCell(name), width, initial === undefined ? undefined : only(initial, width));
    for (const { name, width, initial, external } of this.program.memories) {
      const words = [...new Set(initial)].reduce(
        (all: Fact | undefined, word) => join(all, only(word, width)),
        undefined,
      );
      add(memoryCell(name), width, external ? anything(width) : words);
    }
  }

  private addBlock(): void {
    const { block, program } = this;
    if (this.before[block].length === 1) this.keep(this.alongEdge(this.before[block][0], block));
    for (const step of program.blocks[block].instructions) this.addInstruction(step);
    for (const target of new Set(successors(program.blocks[block]))) {
      const { instructions } = program.blocks[target];
      const assumed = instructions[0]?.kind === 'phi' ? this.alongEdge(block, target) : undefined;
      for (const phi of instructions) {
        if (phi.kind !== 'phi') break;
        const { operand } = present(
          phi.incoming.find((entry) => entry.block === block),
          'a phi entry',
        );
        const node = this.entryOf(operand, assumed);
        this.entriesOf(phi).set(block, node);
        this.results[phi.result.id]?.inputs.push(node);
      }
    }
  }

  /** `i - 1` may have been computed before the test of `i` that lets it come round. */
  private entryOf(operand: Operand, assumed: Assumed | undefined): Node {
    const node = this.nodeOf(operand, assumed);
    const { base, offset } = linearForm(operand, this.definitionOf);
    if (!base || offset === 0n) return node;
    const inputs = [node, this.nodeOf(base, assumed)];
    return this.derive(operand.width, inputs, ([sum, term]) => meet(sum, shifted(term, offset)));
  }

  private entriesOf({ result }: InstructionOf<'phi'>): Map<number, Node> {
    const entries = this.entries.get(result.id) ?? new Map<number, Node>();
    this.entries.set(result.id, entries);
    return entries;
  }

  private addInstruction(step: Instruction): void {
    const name = cellOf(step);
    const cell = name === undefined ? undefined : this.cells.get(name);
    if (step.kind === 'require') this.keep(this.assume(step.operand, true));
    if (step.kind === 'set' || step.kind === 'store') cell?.inputs.push(this.nodeOf(step.operand));
    if (!isDefinition(step)) return;
    const { id, width } = step.result;
    if (step.kind === 'phi') {
      this.results[id] = this.addPhi(step);
      return;
    }
    const inputs = operandsOf(step).map((operand) => this.nodeOf(operand));
    this.seen[id] = inputs;
    if (cell) this.results[id] = cell;
    else if (step.kind === 'read') this.results[id] = this.fixed(anything(width));
    else if (step.kind === 'operation' && step.operator === 'select')
      this.results[id] = this.addSelect(step, inputs[0]);
    else this.results[id] = this.derive(width, inputs, (facts) => factOfResult(step, facts));
  }

  private addSelect({ operands, result }: InstructionOf<'operation'>, condition: Node): Node {
    const arms = [1, 2].map((arm) =>
      this.nodeOf(operands[arm], operands[arm].kind === 'value' ? this.assume(operands[0], arm === 1) : undefined),
    );
    return this.add(result.width, [condition, ...arms], () => {
      const { fact } = condition;
      return fact && (isConstant(fact) ? arms[fact.ones === 1n ? 0 : 1].fact : joined(arms));
    });
  }

  private addPhi(phi: InstructionOf<'phi'>): Node {
    const { block, tree } = this;
    const { id, width } = phi.result;
    const entries = this.entriesOf(phi);
    const node = this.add(width, [...entries.values()], () => joined([...entries.values()]));
    if (entries.size === phi.incoming.length) return node;
    node.limits = this.limits.get(id) ?? [];
    const counter = findCounter(phi, this.inequalities.get(id) ?? [], {
      definitionOf: this.definitionOf,
      isInvariant: (end) =>
        end.kind === 'constant' || (this.homes[end.id] !== block && tree.dominates(this.homes[end.id], block)),
      guards: ({ from, to }, latch) =>
        (from === latch && to === block) || (to !== block && this.before[to].length === 1 && tree.dominates(to, latch)),
    });
    if (!counter?.starts.every((start) => entries.has(start.block))) return node;
    const starts = counter.starts.map((start) => present(entries.get(start.block), 'a start'));
    const isOneWayIn = counter.starts.length === 1 && counter.starts[0].block === tree.parents[block];
    const end = this.nodeOf(counter.end, isOneWayIn ? this.alongEdge(tree.parents[block], block) : undefined);
    // The guards that were just added must be settled before the phi is.
    this.nodes.push(...this.nodes.splice(this.nodes.lastIndexOf(node), 1));
    node.inputs.push(end);
    this.counters.set(block, { node, step: counter.step });
    node.bound = () => {
      const start = joined(starts);
      return start && end.fact && factOfCounter(counter, start, end.fact);
    };
    return node;
  }

  private boundSums(header: number, counter: { node: Node; step: bigint }): void {
    const latches = this.before[header].filter((source) => this.tree.dominates(header, source));
    if (latches.length !== 1 || this.before[header].length !== 2) return;
    for (const phi of this.program.blocks[header].instructions) {
      if (phi.kind !== 'phi') break;
      const node = this.results[phi.result.id];
      const added = node.bound ? undefined : incrementOf(phi, latches[0], this.definitionOf);
      if (!added) continue;
      const start = present(this.entriesOf(phi).get(this.tree.parents[header]), 'a start');
      const increment = added.kind === 'value' ? this.results[added.id] : this.nodeOf(added);
      // The counter's fact may stay the same while its bound comes or goes, so follow what the bound follows.
      node.inputs.push(increment, ...counter.node.inputs);
      node.bound = () => {
        const counted = counter.node.bound?.();
        return start.fact && increment.fact && counted && factOfSum(start.fact, increment.fact, counted, counter.step);
      };
    }
  }

  private keep(assumed: Assumed | undefined): void {
    for (const [id, node] of assumed ?? []) this.guarded.set(this.block, id, node);
  }

  private alongEdge(from: number, to: number): Assumed | undefined {
    const { terminator } = this.program.blocks[from];
    if (terminator.kind !== 'branch' || terminator.ifTrue === terminator.ifFalse) return undefined;
    return this.assume(terminator.condition, to === terminator.ifTrue);
  }

  /** The one-bit values, with their outcomes, that follow from the outcome of a condition. */
  private implied(condition: Operand, outcome: boolean, depth = 0): [Definition, boolean][] {
    const step = this.definitionOf(condition);
    if (!step) return [];
    const own: [Definition, boolean][] = [[step, outcome]];
    if (step.kind !== 'operation' || depth === DEEPEST) return own;
    if (step.operator !== 'not' && step.operator !== (outcome ? 'and' : 'or')) return own;
    const inner = step.operator === 'not' ? !outcome : outcome;
    return own.concat(step.operands.flatMap((operand) => this.implied(operand, inner, depth + 1)));
  }

  private assume(condition: Operand, outcome: boolean): Assumed {
    const assumed: Assumed = new Map();
    for (const [step, holds] of this.implied(condition, outcome)) {
      assumed.set(step.result.id, this.nodeOf(constant(holds ? 1n : 0n, 1)));
      if (!isComparison(step)) continue;
      const inputs = step.operands.map((operand) => this.nodeOf(operand, assumed));
      for (const [side, operand] of step.operands.entries()) {
        if (operand.kind === 'constant') continue;
        const node = this.derive(operand.width, inputs, (facts) => factWhen(step.operator, holds, facts, side));
        this.passBack(operand, node, assumed);
      }
    }
    return assumed;
  }

  /** What is assumed of a value tells of the one that it extends, or adds a constant to. */
  private passBack(value: Value, node: Node, assumed: Assumed, depth = 0): void {
    assumed.set(value.id, node);
    const step = this.definitions[value.id];
    const { base, offset } = linearForm(value, this.definitionOf);
    const source = isExtension(step) ? step.operands[0] : base;
    if (source?.kind !== 'value' || source.id === value.id || depth === DEEPEST) return;
    const sharper = this.derive(source.width, [node, this.nodeOf(source, assumed)], ([outer, inner]) => {
      const range = isExtension(step) ? viewAs(outer, outer.width, step.operator === 'sext') : shifted(outer, -offset);
      return truncate(range.high - range.low, inner.width) === range.high - range.low ? meet(inner, range) : inner;
    });
    this.passBack(source, sharper, assumed, depth + 1);
  }
}
