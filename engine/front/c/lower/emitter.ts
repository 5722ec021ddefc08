// The builder for whole programs. Wide loads, structs and copies are put together from words and cut up again, so it
// takes a slice straight from the part that holds those bits.
import type { InstructionOf } from '../../../ir/edit.ts';
import { constant, type Operand, type Program, type SourceLoop, type Value } from '../../../ir/program.ts';
import { Emitter, equals, FALSE } from '../emitter.ts';

export type Incoming = InstructionOf<'phi'>['incoming'];

export const TRUE = constant(1n, 1);

export class WholeEmitter extends Emitter {
  readonly loops = new Map<number, SourceLoop>();
  private readonly slices = new Map<number, { operand: Operand; low: number }>();
  /** The lowest part first. */
  private readonly parts = new Map<number, Operand[]>();

  override add(instruction: Parameters<Emitter['add']>[0]): void {
    if (instruction.kind === 'slice') this.slices.set(instruction.result.id, instruction);
    if (instruction.kind === 'concat') this.parts.set(instruction.result.id, instruction.operands.toReversed());
    super.add(instruction);
  }

  override slice(operand: Operand, low: number, width: number): Operand {
    if (operand.kind === 'constant' || width === operand.width) return super.slice(operand, low, width);
    const outer = this.slices.get(operand.id);
    if (outer) return super.slice(outer.operand, outer.low + low, width);
    const origin = this.originOf(operand);
    const [inner] = origin?.operator === 'zext' ? origin.operands : [];
    if (inner && low >= inner.width) return constant(0n, width);
    if (inner) return this.resize(this.slice(inner, low, Math.min(width, inner.width - low)), width, false);
    const parts = this.parts.get(operand.id);
    return parts ? this.sliceOfParts(parts, low, width) : super.slice(operand, low, width);
  }

  /** The first operand gives the lowest bits. */
  join(parts: Operand[]): Operand {
    return this.concat(parts.toReversed());
  }

  /** `whole` with `part` in place of its bits from `low` up. */
  insert(whole: Operand, low: number, part: Operand): Operand {
    const high = low + part.width;
    return this.join([
      ...(low > 0 ? [this.slice(whole, 0, low)] : []),
      part,
      ...(high < whole.width ? [this.slice(whole, high, whole.width - high)] : []),
    ]);
  }

  select(condition: Operand, ifTrue: Operand, ifFalse: Operand): Operand {
    if (condition.kind === 'constant') return equals(condition, 1n) ? ifTrue : ifFalse;
    return this.operation('select', condition, ifTrue, ifFalse);
  }

  /** The entries may be added to the list later. */
  phi(width: number, incoming: Incoming): Value {
    const result = this.newValue(width);
    this.add({ kind: 'phi', result, incoming });
    return result;
  }

  /** Goes on after the two arms have joined. */
  either(condition: Operand, ifTrue: () => void, ifFalse?: () => void): void {
    if (condition.kind === 'constant') {
      (equals(condition, 1n) ? ifTrue : ifFalse)?.();
      return;
    }
    const arms = (ifFalse ? [ifTrue, ifFalse] : [ifTrue]).map((fill) => ({ fill, block: this.addBlock() }));
    const after = this.addBlock();
    this.branch(condition, arms[0].block, arms[1]?.block ?? after);
    for (const { fill, block } of arms) {
      this.block = block;
      fill();
      this.continueIn(after);
    }
  }

  undefinedRun(message: string): void {
    this.require(FALSE, message);
  }

  override finish(): Program {
    const program = super.finish();
    for (const [header, loop] of this.loops) program.blocks[header].loop = loop;
    return program;
  }

  private sliceOfParts(parts: Operand[], low: number, width: number): Operand {
    const taken: Operand[] = [];
    let start = 0;
    for (const part of parts) {
      const [from, to] = [Math.max(low, start), Math.min(low + width, start + part.width)];
      if (from < to) taken.push(this.slice(part, from - start, to - from));
      start += part.width;
    }
    return this.join(taken);
  }
}
