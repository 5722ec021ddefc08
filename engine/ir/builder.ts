// Builds a program instruction by instruction, for the front ends. Operations on constants fold as they are made.
import { sliceBits } from '../base/bits.ts';
import { type Position, present } from '../base/diagnostics.ts';
import { evaluate, type Operator, resultWidth } from '../base/operators.ts';
import {
  type Constant,
  constant,
  type Instruction,
  type Memory,
  type Operand,
  type Port,
  type Program,
  type Terminator,
  type Value,
  type Variable,
} from './program.ts';

/** Omit, applied to each member of a union. */
type Unplaced<T> = T extends unknown ? Omit<T, 'position'> : never;

const isConstant = (operand: Operand): operand is Constant => operand.kind === 'constant';

export class Builder {
  /** The source position given to what is added next. */
  position: Position;
  /** The block that receives what is added next. */
  block = 0;
  private readonly program: Program;
  private readonly blocks: { instructions: Instruction[]; terminator?: Terminator }[] = [{ instructions: [] }];
  private readonly names = new Set<string>();
  private valueCount = 0;

  constructor(name: string, style: Program['style'], position: Position) {
    this.program = { name, style, ports: [], variables: [], memories: [], blocks: [], position };
    this.position = position;
  }

  addPort(port: Port): Port {
    this.program.ports.push(port);
    return port;
  }

  /** The name gets a suffix if it is taken. */
  addVariable(wanted: Variable): Variable {
    const variable = { ...wanted, name: this.freshName(wanted.name) };
    this.program.variables.push(variable);
    return variable;
  }

  /** The name gets a suffix if it is taken. */
  addMemory(wanted: Memory): Memory {
    const memory = { ...wanted, name: this.freshName(wanted.name) };
    this.program.memories.push(memory);
    return memory;
  }

  addBlock(): number {
    return this.blocks.push({ instructions: [] }) - 1;
  }

  newValue(width: number): Value {
    return { kind: 'value', id: this.valueCount++, width };
  }

  add(instruction: Unplaced<Instruction>): void {
    this.blocks[this.block].instructions.push({ ...instruction, position: this.position });
  }

  terminate(terminator: Unplaced<Terminator>): void {
    this.blocks[this.block].terminator = { ...terminator, position: this.position };
  }

  /** Any operator but the extensions; `resize` makes those. */
  operation(operator: Operator, ...operands: Operand[]): Operand {
    const widths = operands.map((operand) => operand.width);
    return this.operationOfWidth(operator, resultWidth(operator, widths), operands);
  }

  /** Cuts or extends the operand to the width. */
  resize(operand: Operand, width: number, signed: boolean): Operand {
    if (width <= operand.width) return this.slice(operand, 0, width);
    return this.operationOfWidth(signed ? 'sext' : 'zext', width, [operand]);
  }

  slice(operand: Operand, low: number, width: number): Operand {
    if (low === 0 && width === operand.width) return operand;
    if (isConstant(operand)) return constant(sliceBits(operand.value, low, width), width);
    return this.define(width, (result) => ({ kind: 'slice', result, operand, low }));
  }

  /** Cuts the operand to a width that a `require` has shown it to fit. */
  narrow(operand: Operand, width: number, signed: boolean): Operand {
    if (isConstant(operand) || width === operand.width) return this.slice(operand, 0, width);
    return this.define(width, (result) => ({
      kind: 'slice',
      result,
      operand,
      low: 0,
      exact: signed ? 'signed' : 'unsigned',
    }));
  }

  /** The first operand gives the highest bits. */
  concat(operands: Operand[]): Operand {
    if (operands.length === 1) return operands[0];
    const width = operands.reduce((sum, operand) => sum + operand.width, 0);
    if (!operands.every(isConstant)) return this.define(width, (result) => ({ kind: 'concat', result, operands }));
    const joined = operands.reduce((high, part) => (high << BigInt(part.width)) | part.value, 0n);
    return constant(joined, width);
  }

  get({ name, width }: Variable): Operand {
    return this.define(width, (result) => ({ kind: 'get', result, variable: name }));
  }

  set({ name }: Variable, operand: Operand): void {
    this.add({ kind: 'set', variable: name, operand });
  }

  load({ name, width }: Memory, index: Operand): Operand {
    return this.define(width, (result) => ({ kind: 'load', result, memory: name, index }));
  }

  store({ name }: Memory, index: Operand, operand: Operand): void {
    this.add({ kind: 'store', memory: name, index, operand });
  }

  read({ name, width }: Port): Operand {
    return this.define(width, (result) => ({ kind: 'read', result, port: name }));
  }

  /** Every block must have its terminator by now. */
  finish(): Program {
    const blocks = this.blocks.map(({ instructions, terminator }, index) => ({
      instructions,
      terminator: present(terminator, `the terminator of block ${index}`),
    }));
    return { ...this.program, blocks };
  }

  private operationOfWidth(operator: Operator, width: number, operands: Operand[]): Operand {
    if (!operands.every(isConstant)) {
      return this.define(width, (result) => ({ kind: 'operation', result, operator, operands }));
    }
    const values = operands.map((operand) => operand.value);
    return constant(evaluate(operator, width, operands[0].width, values), width);
  }

  private define(width: number, make: (result: Value) => Unplaced<Instruction>): Value {
    const result = this.newValue(width);
    this.add(make(result));
    return result;
  }

  private freshName(wanted: string): string {
    let name = wanted;
    for (let suffix = this.names.size; this.names.has(name); suffix++) name = `${wanted}.${suffix}`;
    this.names.add(name);
    return name;
  }
}
