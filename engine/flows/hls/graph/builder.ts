// Builds one region by running blocks on symbols. Which blocks, and how often, is the caller's choice.
import { type Position, present } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import { isDivision } from '../../../base/operators.ts';
import type { Definition } from '../../../ir/edit.ts';
import type { Instruction, Operand, Terminator } from '../../../ir/program.ts';
import type { Target } from '../schedule/target.ts';
import { division, product } from './arithmetic.ts';
import { anyOf, both, choice, conditionsFrom } from './conditions.ts';
import { Effects } from './effects.ts';
import {
  ALL_RUNS,
  type Cell,
  commonDominator,
  coneOf,
  type Exit,
  isWiring,
  type Node,
  needsOf,
  type Place,
  type Region,
  shareOf,
} from './node.ts';
import { Nodes } from './nodes.ts';
import type { Source } from './source.ts';

/** A way on from a block that has run. */
export interface Edge {
  kind: 'jump' | 'wait' | 'return';
  from: Place;
  target: number;
  /** Whether a run that came to `from` takes it. */
  condition: Node;
  runs: bigint;
  /** The live cells that have changed since the region began. */
  cells: Map<Cell, Node>;
  position: Position;
}

export class RegionBuilder {
  readonly source: Source;
  readonly head: number;
  readonly nodes: Nodes;
  places = 1;
  private readonly effects: Effects;
  private readonly exits: Exit[] = [];
  private cells = new Map<Cell, Node>();
  /** Those of the block that is running, by id. */
  private values = new Map<number, Node>();

  constructor(source: Source, target: Target, head: number) {
    this.source = source;
    this.head = head;
    this.nodes = new Nodes(target, source.program.position);
    this.effects = new Effects(this.nodes);
  }

  begin(): Edge[] {
    return this.run(this.head);
  }

  /** Runs the block that the edges lead to. */
  follow(edges: Edge[]): Edge[] {
    this.join(edges);
    return this.run(edges[0].target);
  }

  /** Makes one exit of the edges, which are of one kind and have one target. */
  leave(edges: Edge[], kind: Exit['kind'] = edges[0].kind): void {
    const { target, position } = edges[0];
    const place = this.join(edges);
    const changed = [...this.cells].filter(([cell, node]) => node.kind !== 'cell' || node.cell !== cell);
    const condition = present(place.guard, 'the condition of an exit');
    const [assignments, effects, share] = [new Map(changed), this.effects.before(place), shareOf(place.runs)];
    this.exits.push({ kind, target, condition, assignments, effects, share, position });
  }

  /** The moment by which all is done that the edge needs, if units were unlimited. */
  settledAt({ from, condition, cells }: Edge): number {
    let moment = Math.max(from.settled, condition.ready);
    for (const { ready } of cells.values()) moment = Math.max(moment, ready);
    return moment;
  }

  finish(): Region {
    const { head, exits, source } = this;
    this.keepCarriedCells();
    const needed = coneOf(exits.flatMap((exit) => [...needsOf(exit), ...exit.effects]));
    // With its guard at hand, a node can share a unit with one on another way.
    const guards = needed.flatMap(
      (node) => (!isWiring(node) && this.nodes.target.poolOf(node) && node.place.guard) || [],
    );
    return { head, nodes: coneOf([...needed, ...guards]), exits, loop: source.program.blocks[head].loop };
  }

  /** A pipelined loop changes its cells before it knows that it goes on, so each other exit puts them back. */
  private keepCarriedCells(): void {
    const { exits, nodes, source } = this;
    const carried = exits.find(({ kind }) => kind === 'repeat')?.assignments.keys() ?? [];
    for (const cell of carried) {
      for (const { assignments, target } of exits) {
        if (!assignments.has(cell) && source.liveIn[target].has(cell)) assignments.set(cell, nodes.cell(cell));
      }
    }
  }

  /** Goes to a new place after the edges, with each cell as the one that was taken left it. */
  private join(edges: Edge[]): Place {
    const { nodes } = this;
    const dominator = edges.map(({ from }) => from).reduce(commonDominator);
    nodes.place = dominator;
    nodes.position = edges[0].position;
    const conditionAt = conditionsFrom(nodes, dominator);
    const conditions = edges.map(({ from, condition }) => both(nodes, conditionAt(from), condition));
    const runs = edges.reduce((sum, edge) => sum + edge.runs, 0n);
    const condition = runs === dominator.runs ? nodes.constant(1, 1) : anyOf(nodes, conditions);
    const guard = both(nodes, dominator.guard ?? nodes.constant(1, 1), condition);
    const id = this.places++;
    const follows = new Uint8Array(id + 1);
    for (const { from } of edges) for (let i = 0; i <= from.id; i++) follows[i] |= from.follows[i];
    follows[id] = 1;
    const settled = edges.reduce((latest, { from }) => Math.max(latest, from.settled), guard.ready);
    nodes.place = { id, dominator, condition, guard, follows, runs, settled };
    this.cells = edges.length === 1 ? new Map(edges[0].cells) : this.chosenCells(edges, conditions);
    return nodes.place;
  }

  private chosenCells(edges: Edge[], conditions: Node[]): Map<Cell, Node> {
    const chosen = new Map<Cell, Node>();
    for (const cell of new Set(edges.flatMap(({ cells }) => [...cells.keys()]))) {
      const options = new Map<Node, Node[]>();
      for (const [i, { cells }] of edges.entries())
        append(options, cells.get(cell) ?? this.nodes.cell(cell), conditions[i]);
      const [only] = options.keys();
      chosen.set(cell, options.size === 1 ? only : choice(this.nodes, options));
    }
    return chosen;
  }

  private run(block: number): Edge[] {
    const { instructions, terminator } = this.source.program.blocks[block];
    this.values = new Map();
    for (const instruction of instructions) {
      this.nodes.position = instruction.position;
      this.execute(instruction);
    }
    this.nodes.position = terminator.position;
    return this.edgesOf(block, terminator);
  }

  private execute(instruction: Instruction): void {
    const { source, effects } = this;
    switch (instruction.kind) {
      case 'phi':
      case 'require':
        return;
      case 'set':
        this.cells.set(source.variable(instruction.variable), this.valueOf(instruction.operand));
        return;
      case 'store': {
        const memory = present(source.memories.get(instruction.memory), instruction.memory);
        effects.store(memory, this.valueOf(instruction.index), this.valueOf(instruction.operand));
        return;
      }
      case 'write':
        effects.write(instruction.port, this.valueOf(instruction.operand));
        return;
      default: {
        const node = this.compute(instruction);
        const cell = source.cellOf(instruction.result);
        this.values.set(instruction.result.id, node);
        if (cell) this.cells.set(cell, node);
      }
    }
  }

  private compute(definition: Definition): Node {
    const { nodes, source } = this;
    const { width } = definition.result;
    switch (definition.kind) {
      case 'phi':
        throw new Error('a phi has no cell');
      case 'get':
        return this.contentOf(source.variable(definition.variable));
      case 'read':
        return nodes.pure({ kind: 'input', port: definition.port }, definition.port, width, []);
      case 'load':
        return this.effects.load(
          present(source.memories.get(definition.memory), definition.memory),
          this.valueOf(definition.index),
        );
      case 'slice':
        return nodes.slice(this.valueOf(definition.operand), definition.low, width);
      case 'concat':
        return nodes.concat(definition.operands.map((operand) => this.valueOf(operand)));
      case 'operation': {
        const { operator, operands } = definition;
        const inputs = operands.map((operand) => this.valueOf(operand));
        if (operator === 'zext' || operator === 'sext') return nodes.resize(inputs[0], width, operator === 'sext');
        if (operator === 'mul') return product(nodes, inputs[0], inputs[1]);
        return isDivision(operator)
          ? division(nodes, operator, inputs[0], inputs[1])
          : nodes.operation(operator, ...inputs);
      }
    }
  }

  private contentOf(cell: Cell): Node {
    return this.cells.get(cell) ?? this.nodes.cell(cell);
  }

  private valueOf(operand: Operand): Node {
    if (operand.kind === 'constant') return this.nodes.constant(operand.value, operand.width);
    const local = this.values.get(operand.id);
    if (local) return local;
    const cell = this.source.cellOf(operand);
    return cell ? this.contentOf(cell) : this.compute(present(this.source.definitions.get(operand.id), 'a definition'));
  }

  private edgesOf(block: number, terminator: Terminator): Edge[] {
    const { nodes, source } = this;
    const { place: from, position } = nodes;
    const edge = (kind: Edge['kind'], target: number, condition = nodes.constant(1, 1), runs = from.runs): Edge => ({
      kind,
      from,
      target,
      condition,
      runs,
      cells: this.cellsInto(target, block),
      position,
    });
    if (terminator.kind === 'return') {
      const returning = edge('return', 0);
      if (source.result && terminator.operand) returning.cells.set(source.result, this.valueOf(terminator.operand));
      return [returning];
    }
    if (terminator.kind !== 'branch') return [edge(terminator.kind, terminator.target)];
    const { ifTrue, ifFalse } = terminator;
    const condition = this.valueOf(terminator.condition);
    if (ifTrue === ifFalse) return [edge('jump', ifTrue)];
    if (condition.kind === 'constant') return [edge('jump', condition.value === 1n ? ifTrue : ifFalse)];
    if (from.runs % 2n !== 0n)
      throw new Error(`a region has more than ${ALL_RUNS.toString(2).length} branches in a row`);
    const half = from.runs / 2n;
    return [edge('jump', ifTrue, condition, half), edge('jump', ifFalse, nodes.operation('not', condition), half)];
  }

  private cellsInto(target: number, from: number): Map<Cell, Node> {
    const { source } = this;
    const live = source.liveIn[target];
    const cells = new Map([...this.cells].filter(([cell]) => live.has(cell)));
    for (const phi of source.program.blocks[target].instructions) {
      if (phi.kind !== 'phi') break;
      const cell = source.cellOf(phi.result);
      const entry = phi.incoming.find(({ block }) => block === from);
      if (cell) cells.set(cell, this.valueOf(present(entry, 'a phi entry').operand));
    }
    return cells;
  }
}
