// A builder that undoes what clang adds to the source's own operations: a bool widened and tested again, `~x` as an
// exclusive or, `-x` as a subtraction, an index moved by zero. What this leaves unused is swept away later.
import { allOnes } from '../../base/bits.ts';
import { fail } from '../../base/diagnostics.ts';
import type { Operator } from '../../base/operators.ts';
import { Builder } from '../../ir/builder.ts';
import { constant, type Operand } from '../../ir/program.ts';

/** Inlining can grow a program exponentially. */
const MOST_INSTRUCTIONS = 1_000_000;

const OPPOSITES: [Operator, Operator][] = [
  ['eq', 'ne'],
  ['lt', 'ge'],
  ['gt', 'le'],
  ['ltu', 'geu'],
  ['gtu', 'leu'],
];
const OPPOSITE = new Map(OPPOSITES.flatMap(([a, b]) => [[a, b] as const, [b, a] as const]));

export const FALSE = constant(0n, 1);

export const equals = (operand: Operand, value: bigint): boolean =>
  operand.kind === 'constant' && operand.value === value;

/** A constant as wide as the operand. */
export const like = (operand: Operand, value: bigint | number): Operand => constant(BigInt(value), operand.width);

interface Origin {
  operator: Operator;
  operands: Operand[];
}

export class Emitter extends Builder {
  private readonly origins = new Map<number, Origin>();
  private size = 0;

  override add(instruction: Parameters<Builder['add']>[0]): void {
    this.grow();
    if (instruction.kind === 'operation') this.origins.set(instruction.result.id, instruction);
    super.add(instruction);
  }

  override addBlock(): number {
    this.grow();
    return super.addBlock();
  }

  /** The operation that made the value, if one did. */
  originOf(operand: Operand): Origin | undefined {
    return operand.kind === 'value' ? this.origins.get(operand.id) : undefined;
  }

  override resize(operand: Operand, width: number, signed: boolean): Operand {
    const origin = this.originOf(operand);
    const extended = origin?.operator === 'zext' || origin?.operator === 'sext';
    if (!extended || width === operand.width || (width > operand.width && !signed && origin.operator === 'sext')) {
      return super.resize(operand, width, signed);
    }
    return super.resize(origin.operands[0], width, origin.operator === 'sext');
  }

  override operation(operator: Operator, ...operands: Operand[]): Operand {
    return this.simpler(operator, operands[0], operands[1]) ?? super.operation(operator, ...operands);
  }

  require(operand: Operand, message: string): void {
    if (!equals(operand, 1n)) this.add({ kind: 'require', operand, message });
  }

  /** Ends the block. */
  branch(condition: Operand, ifTrue: number, ifFalse: number): void {
    const origin = this.originOf(condition);
    if (origin?.operator === 'not') this.branch(origin.operands[0], ifFalse, ifTrue);
    else this.terminate({ kind: 'branch', condition, ifTrue, ifFalse });
  }

  /** Ends the block and goes on in the target. */
  continueIn(target: number): void {
    this.terminate({ kind: 'jump', target });
    this.block = target;
  }

  refuse(message: string): never {
    return fail(this.position, message);
  }

  private simpler(operator: Operator, a: Operand, b: Operand): Operand | undefined {
    const origin = this.originOf(a);
    switch (operator) {
      case 'add': {
        if (equals(a, 0n) || equals(b, 0n)) return equals(a, 0n) ? b : a;
        if (equals(b, allOnes(b.width))) return this.operation('sub', a, like(b, 1));
        const negation = this.originOf(b);
        return negation?.operator === 'neg' ? this.operation('sub', a, negation.operands[0]) : undefined;
      }
      case 'sub':
        if (equals(b, 0n)) return a;
        return equals(a, 0n) ? this.operation('neg', b) : undefined;
      case 'mul':
        return equals(b, 1n) ? a : undefined;
      case 'xor':
        return equals(b, allOnes(b.width)) ? this.operation('not', a) : undefined;
      case 'not': {
        if (origin?.operator === 'not') return origin.operands[0];
        const opposite = origin && OPPOSITE.get(origin.operator);
        return opposite && this.operation(opposite, ...origin.operands);
      }
      case 'eq':
      case 'ne': {
        const bit = origin?.operator === 'zext' ? origin.operands[0] : a;
        if (bit.width !== 1 || !(equals(b, 0n) || equals(b, 1n))) return undefined;
        return equals(b, 0n) === (operator === 'ne') ? bit : this.operation('not', bit);
      }
      default:
        return undefined;
    }
  }

  private grow(): void {
    if (++this.size > MOST_INSTRUCTIONS) {
      this.refuse(
        `with every call inlined the program passes ${MOST_INSTRUCTIONS} operations; call from loops instead`,
      );
    }
  }
}
