// The frame of most passes. It copies a program down its dominator tree through the folding emitter, lets the pass
// replace what it likes on the way, and drops whatever ends up unreachable or unused.
import { present } from '../../base/diagnostics.ts';
import { type DominatorTree, dominatorTree } from '../analysis/flow.ts';
import { type InstructionOf, isDefinition, isExtension, mapOperands } from '../edit.ts';
import type { Instruction, Operand, Program, Terminator } from '../program.ts';
import { operate } from './algebra.ts';
import { dropDeadCode, dropUnreachable, valueCount } from './dead.ts';
import { Emitter } from './emitter.ts';
import { concat, resize, slice } from './wires.ts';

/** Any instruction but a phi. */
export type Plain = Exclude<Instruction, { kind: 'phi' }>;

export interface Rules {
  /** Called after the block's phis are made. */
  enter?(block: number): void;
  /** Gives the result, if there is one. `step` has the new operands, but the old result. */
  instruction?(step: Plain, old: Plain): Operand | undefined;
  phi?(old: InstructionOf<'phi'>): Operand;
  leave?(block: number): void;
}

export class Rebuilder {
  readonly out: Emitter;
  readonly tree: DominatorTree;
  private readonly program: Program;
  private readonly made: Operand[];
  /** The piece in which each old block ends. */
  private readonly exits = new Map<number, number>();
  private readonly phis: { phi: InstructionOf<'phi'>; entries: Entry[] }[] = [];

  constructor(program: Program, cuts: boolean, tree = dominatorTree(program)) {
    this.program = program;
    this.tree = tree;
    this.made = new Array(valueCount(program));
    this.out = new Emitter(program.blocks, tree.dominates, cuts);
  }

  /** The new program's counterpart of an old operand. */
  readonly counterpart = (old: Operand): Operand =>
    old.kind === 'constant' ? old : (this.made[old.id] ?? present<Operand>(undefined, `value ${old.id}`));

  /** Makes a step whose operands are new. */
  copy(step: Plain): Operand | undefined {
    const { out } = this;
    if (!isDefinition(step)) return void out.add(step);
    const { width } = step.result;
    switch (step.kind) {
      case 'operation':
        if (isExtension(step)) return resize(out, step.operands[0], width, step.operator === 'sext');
        return operate(out, step.operator, ...step.operands);
      case 'slice':
        return slice(out, step.operand, step.low, width);
      case 'concat':
        return concat(out, step.operands);
      case 'read': {
        // A wait ends its block, so a process's input holds still within one.
        const key = `read ${this.program.style === 'process' ? out.scope : ''} ${step.port}`;
        return out.pure(key, width, (result) => ({ ...step, result }));
      }
      default:
        return out.define(width, (result) => ({ ...step, result }));
    }
  }

  /** A phi of the present block. Its entries are asked for last, each at the end of its old block. */
  phi(width: number, entries: Entry[]): Operand {
    const phi = this.out.phi(width);
    this.phis.push({ phi, entries });
    return phi.result;
  }

  /** Copies a phi, or the bits of it from `low`. */
  copyPhi({ result, incoming }: InstructionOf<'phi'>, low = 0, width = result.width): Operand {
    const part = (operand: Operand) => (): Operand => slice(this.out, this.counterpart(operand), low, width);
    return this.phi(
      width,
      incoming.map(({ block, operand }) => ({ block, operand: part(operand) })),
    );
  }

  /** `changes` are the declarations that the pass has replaced. */
  run(rules: Rules = {}, changes: Partial<Pick<Program, 'variables' | 'memories'>> = {}): Program {
    const { out } = this;
    for (const block of this.tree.order) this.copyBlock(block, rules);
    for (const { phi, entries } of this.phis) {
      out.position = phi.position;
      for (const { block, operand } of entries) {
        const exit = this.exits.get(block);
        if (exit === undefined) continue;
        [out.scope, out.block] = [block, exit];
        phi.incoming.push({ block: exit, operand: operand() });
      }
    }
    return dropDeadCode(dropUnreachable({ ...this.program, ...changes, blocks: out.blocks }));
  }

  private copyBlock(block: number, rules: Rules): void {
    const { out, made } = this;
    const { instructions, terminator } = this.program.blocks[block];
    [out.scope, out.block] = [block, block];
    for (const old of instructions) {
      if (old.kind !== 'phi') break;
      out.position = old.position;
      made[old.result.id] = rules.phi ? rules.phi(old) : this.copyPhi(old);
    }
    rules.enter?.(block);
    for (const old of instructions) {
      if (old.kind === 'phi') continue;
      out.position = old.position;
      const step = mapOperands(old, this.counterpart);
      const result = rules.instruction ? rules.instruction(step, old) : this.copy(step);
      if (result && isDefinition(old)) made[old.result.id] = result;
    }
    rules.leave?.(block);
    out.blocks[out.block].terminator = this.folded(mapOperands(terminator, this.counterpart));
    this.exits.set(block, out.block);
  }

  private folded(terminator: Terminator): Terminator {
    if (terminator.kind !== 'branch') return terminator;
    const { condition, ifTrue, ifFalse, position } = terminator;
    if (condition.kind === 'constant')
      return { kind: 'jump', target: condition.value === 1n ? ifTrue : ifFalse, position };
    const opposite = this.out.match(condition, 'not');
    return opposite ? { ...terminator, condition: opposite[0], ifTrue: ifFalse, ifFalse: ifTrue } : terminator;
  }
}

interface Entry {
  block: number;
  operand(): Operand;
}
