// Collects the blocks of a program that a pass is making. A pure instruction that a dominating block already has is
// not made again. wires.ts and algebra.ts fold what they are asked for, and put the rest here.
import { type Position, present } from '../../base/diagnostics.ts';
import type { Operator } from '../../base/operators.ts';
import type { Definition, InstructionOf } from '../edit.ts';
import type { Block, Instruction, Operand, Terminator, Value } from '../program.ts';

export const keyOf = (operand: Operand): string =>
  operand.kind === 'value' ? `${operand.id}` : `${operand.value}:${operand.width}`;

export class Emitter {
  readonly blocks: Block[];
  /** Whether operations are cut up round the constant bits of their operands, which hides trees and counters. */
  readonly cuts: boolean;
  position: Position;
  /** The block that receives what is made next. */
  block = 0;
  /** The old block of which that is a piece. A piece that makes pure values must dominate the pieces after it. */
  scope = 0;
  private readonly definitions: Definition[] = [];
  private readonly numbered = new Map<string, { value: Value; scope: number }>();
  private readonly dominates: (dominator: number, block: number) => boolean;

  constructor(old: readonly Block[], dominates: (dominator: number, block: number) => boolean, cuts: boolean) {
    this.blocks = old.map((block) => ({ ...block, instructions: [] }));
    this.dominates = dominates;
    this.cuts = cuts;
    this.position = old[0].terminator.position;
  }

  definitionOf(operand: Operand): Definition | undefined {
    return operand.kind === 'value' ? this.definitions[operand.id] : undefined;
  }

  /** The operands of the operation that gives this value, if it has that operator. */
  match(operand: Operand, operator: Operator): Operand[] | undefined {
    const step = this.definitionOf(operand);
    return step?.kind === 'operation' && step.operator === operator ? step.operands : undefined;
  }

  add(instruction: Instruction): void {
    this.blocks[this.block].instructions.push(instruction);
  }

  define(width: number, make: (result: Value, position: Position) => Definition): Value {
    const result: Value = { kind: 'value', id: this.definitions.length, width };
    const step = make(result, this.position);
    this.definitions.push(step);
    this.add(step);
    return result;
  }

  /** Defines a value that the key tells completely. */
  pure(key: string, width: number, make: (result: Value, position: Position) => Definition): Value {
    const known = this.numbered.get(key);
    if (known && this.dominates(known.scope, this.scope)) return known.value;
    const value = this.define(width, make);
    this.numbered.set(key, { value, scope: this.scope });
    return value;
  }

  /** The operation as it stands, unfolded. */
  operation(operator: Operator, width: number, operands: Operand[]): Value {
    let key = `${operator}${width}`;
    for (const operand of operands) key += ` ${keyOf(operand)}`;
    return this.pure(key, width, (result, position) => ({ kind: 'operation', result, operator, operands, position }));
  }

  get(variable: string, width: number): Value {
    return this.define(width, (result, position) => ({ kind: 'get', result, variable, position }));
  }

  load(memory: string, index: Operand, width: number): Value {
    return this.define(width, (result, position) => ({ kind: 'load', result, memory, index, position }));
  }

  /** A phi without entries, put after those that the block has. */
  phi(width: number): InstructionOf<'phi'> {
    const result: Value = { kind: 'value', id: this.definitions.length, width };
    const phi: InstructionOf<'phi'> = { kind: 'phi', result, incoming: [], position: this.position };
    const { instructions } = this.blocks[this.block];
    this.definitions.push(phi);
    instructions.splice(instructions.findLastIndex(({ kind }) => kind === 'phi') + 1, 0, phi);
    return phi;
  }

  addBlock(): number {
    const { terminator } = present(this.blocks[this.scope], 'the block being copied');
    return this.blocks.push({ instructions: [], terminator }) - 1;
  }

  /** Ends the present piece, and goes on in another. */
  goOn(terminator: Terminator, block: number): void {
    this.blocks[this.block].terminator = terminator;
    this.block = block;
  }
}
