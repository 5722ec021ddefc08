// Takes a program and gives what the making of regions asks of it: the shape of its flow, a cell for each value that
// outlives its block, and the cells that are live into each block.
import { present } from '../../../base/diagnostics.ts';
import { findLoops, type Loops, predecessors } from '../../../ir/analysis/flow.ts';
import { byName, type Definition, definitionsIn, instructionsOf, isExtension } from '../../../ir/edit.ts';
import { type Memory, type Operand, operandsOf, type Program, RESULT_PORT, type Value } from '../../../ir/program.ts';
import type { Cell } from './node.ts';

export class Source {
  readonly program: Program;
  readonly memories: Map<string, Memory>;
  readonly definitions: Map<number, Definition>;
  readonly predecessors: number[][];
  readonly loops: Loops;
  /** Each block's place in `loops.order`. */
  readonly ranks: number[] = [];
  /** A block's own phis count, since the edges into it set them. */
  readonly liveIn: Set<Cell>[];
  readonly result?: Cell;
  private readonly variables: Map<string, Cell>;
  private readonly values = new Map<number, Cell>();
  private readonly homes = new Map<number, number>();
  private readonly outerLoops = new Set<number>();

  constructor(program: Program) {
    this.program = program;
    this.memories = byName(program.memories);
    this.definitions = definitionsIn(instructionsOf(program));
    this.loops = findLoops(program);
    for (const [rank, block] of this.loops.order.entries()) this.ranks[block] = rank;
    for (const header of this.loops.sizes.keys()) this.outerLoops.add(this.loops.enclosing[header]);
    this.predecessors = predecessors(program).map((all) => all.filter((block) => this.ranks[block] !== undefined));
    this.variables = new Map(
      program.variables.map(({ name, sourceName, width, position }) => [name, { name, sourceName, width, position }]),
    );
    const result = program.ports.find(({ name, direction }) => name === RESULT_PORT && direction === 'out');
    this.result = program.style === 'function' ? result : undefined;
    this.liveIn = program.blocks.map(() => new Set());
    this.findValueLiveness();
    this.findVariableLiveness();
  }

  variable(name: string): Cell {
    return present(this.variables.get(name), `variable ${name}`);
  }

  cellOf({ id }: Value): Cell | undefined {
    return this.values.get(id);
  }

  isHeader(block: number): boolean {
    return this.loops.sizes.has(block);
  }

  isInnermostHeader(block: number): boolean {
    return this.isHeader(block) && !this.outerLoops.has(block);
  }

  /** The header of the nearest loop that the block is in, or -1. */
  loopOf(block: number): number {
    return this.isHeader(block) ? block : this.loops.enclosing[block];
  }

  /** The header first. */
  blocksOfLoop(header: number): number[] {
    return this.loops.order.slice(this.ranks[header], this.ranks[header] + (this.loops.sizes.get(header) ?? 1));
  }

  /** Wires from one value, and a function's inputs, are made again where they are used. */
  isRemade(definition: Definition): boolean {
    if (definition.kind === 'read') return this.program.style === 'function';
    if (definition.kind === 'concat') return definition.operands.filter(({ kind }) => kind === 'value').length <= 1;
    // A register for a slice is smaller than one for its operand.
    return isExtension(definition);
  }

  private findValueLiveness(): void {
    const { blocks } = this.program;
    for (const block of this.loops.order) {
      for (const step of blocks[block].instructions) if ('result' in step) this.homes.set(step.result.id, block);
    }
    for (const block of this.loops.order) {
      const { instructions, terminator } = blocks[block];
      for (const step of [...instructions, terminator]) {
        if (step.kind !== 'phi') for (const operand of operandsOf(step)) this.use(operand, block);
        else for (const entry of step.incoming) if (this.ranks[entry.block] >= 0) this.use(entry.operand, entry.block);
      }
    }
  }

  private use(operand: Operand, block: number): void {
    if (operand.kind === 'constant') return;
    const definition = present(this.definitions.get(operand.id), `value ${operand.id}`);
    const home = this.homes.get(operand.id);
    const isPhi = definition.kind === 'phi';
    if (home === block && !isPhi) return;
    if (this.isRemade(definition)) {
      for (const inner of operandsOf(definition)) this.use(inner, block);
      return;
    }
    const cell = this.values.get(operand.id) ?? {
      name: `%${operand.id}`,
      width: operand.width,
      position: definition.position,
    };
    this.values.set(operand.id, cell);
    const pending = [block];
    for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
      if (this.liveIn[at].has(cell) || (at === home && !isPhi)) continue;
      this.liveIn[at].add(cell);
      if (at !== home) for (const before of this.predecessors[at]) pending.push(before);
    }
  }

  private findVariableLiveness(): void {
    const { blocks, variables } = this.program;
    const uses = new Map(variables.map(({ name }) => [name, { readers: [] as number[], setters: new Set<number>() }]));
    for (const block of this.loops.order) {
      for (const step of blocks[block].instructions) {
        if (step.kind !== 'get' && step.kind !== 'set') continue;
        const { readers, setters } = present(uses.get(step.variable), step.variable);
        if (step.kind === 'set') setters.add(block);
        else if (!setters.has(block)) readers.push(block);
      }
    }
    const returns = this.loops.order.filter((block) => blocks[block].terminator.kind === 'return');
    for (const { name, initial } of variables) {
      const cell = this.variable(name);
      const { readers: pending, setters } = present(uses.get(name), name);
      for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
        if (this.liveIn[at].has(cell)) continue;
        this.liveIn[at].add(cell);
        const lasts = at === 0 && initial !== undefined;
        if (lasts) cell.initial = initial;
        for (const before of lasts ? returns : this.predecessors[at]) if (!setters.has(before)) pending.push(before);
      }
    }
  }
}
