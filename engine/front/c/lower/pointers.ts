// Pointers while they are lowered. One is always a true 32-bit address, but kept as a constant plus a shifted value,
// so that an object's base and the size of its word cancel at an access and cost no hardware.
import type { Operator } from '../../../base/operators.ts';
import { constant, type Operand } from '../../../ir/program.ts';
import { like } from '../emitter.ts';
import type { WholeEmitter } from './emitter.ts';
import type { Layouts } from './layout.ts';
import type { Target } from './objects.ts';
import type { Targets } from './points-to.ts';
import { ADDRESS_WIDTH, either, isExact, type Residue, residue, trailingZeros } from './residue.ts';

/** `fixed + (value << shift)`, modulo 2 to the 32. */
export interface Pointer {
  kind: 'pointer';
  fixed: number;
  value?: Operand;
  shift: number;
}

export const word32 = (value: number): Operand => constant(BigInt(value), ADDRESS_WIDTH);
export const fixedPointer = (fixed: number): Pointer => ({ kind: 'pointer', fixed: fixed | 0, shift: 0 });
export const movedBy = (pointer: Pointer, bytes: number): Pointer => ({
  ...pointer,
  fixed: (pointer.fixed + bytes) | 0,
});

export const pointerAt = (address: Operand): Pointer =>
  address.kind === 'constant' ? fixedPointer(Number(address.value)) : { ...fixedPointer(0), value: address };

const SIGNED: Partial<Record<Operator, Operator>> = { ltu: 'lt', leu: 'le', gtu: 'gt', geu: 'ge' };

export class Pointers {
  private readonly emit: WholeEmitter;
  private readonly layouts: Layouts;

  constructor(emit: WholeEmitter, layouts: Layouts) {
    this.emit = emit;
    this.layouts = layouts;
  }

  /** Moved by `index` times `stride` bytes. */
  indexed(pointer: Pointer, index: Operand, stride: number): Pointer {
    if (index.kind === 'constant') return movedBy(pointer, Math.imul(Number(index.value), stride));
    const { value } = pointer;
    const shift = Math.min(trailingZeros(stride), value ? pointer.shift : ADDRESS_WIDTH);
    const step = this.times(index, stride / 2 ** shift);
    const total = value ? this.emit.operation('add', this.times(value, 2 ** (pointer.shift - shift)), step) : step;
    return { ...pointer, value: total, shift };
  }

  address(pointer: Pointer): Operand {
    return this.inUnits(pointer, 0);
  }

  /** The address without its lowest `bits`. The highest `bits` of the result mean nothing. */
  inUnits(pointer: Pointer, bits: number): Operand {
    const { fixed, value, shift } = pointer;
    if (!value) return word32(fixed >> bits);
    if (shift >= bits) return this.emit.operation('add', this.times(value, 2 ** (shift - bits)), word32(fixed >> bits));
    const upper = this.emit.slice(this.address(pointer), bits, ADDRESS_WIDTH - bits);
    return this.emit.resize(upper, ADDRESS_WIDTH, false);
  }

  /** The one thing that such a pointer is sure to point into, if there is one. */
  sole(targets: Targets): { target: Target; offset: Residue } | undefined {
    if (targets.size !== 1) return undefined;
    const [[target, offset]] = targets;
    return this.layouts.of(target).base > 0 ? { target, offset: this.layouts.offsetIn(target, offset) } : undefined;
  }

  /** What stands for the pointer in a phi, a select or a call: within one object an index, otherwise the address. */
  encode(pointer: Pointer, targets: Targets): Operand {
    const { origin, bits } = this.scaleOf(targets);
    return this.inUnits(movedBy(pointer, -origin), bits);
  }

  decode(value: Operand, targets: Targets): Pointer {
    const sole = this.sole(targets);
    if (sole && isExact(sole.offset)) return fixedPointer(this.layouts.of(sole.target).base + sole.offset.value);
    const { origin, bits } = this.scaleOf(targets);
    return this.indexed(fixedPointer(origin), value, 2 ** bits);
  }

  compare(operator: Operator, [a, b]: Pointer[], targets: Targets[]): Operand {
    const [first, second] = targets.map((each) => this.sole(each));
    if (!first || first.target !== second?.target)
      return this.emit.operation(operator, this.address(a), this.address(b));
    const { origin, bits } = this.scaleOf(new Map([[first.target, either(first.offset, second.offset)]]));
    const index = (pointer: Pointer): Operand =>
      this.emit.slice(this.inUnits(movedBy(pointer, -origin), bits), 0, ADDRESS_WIDTH - bits);
    // Signed, because a loop that runs down an array often ends one before its start.
    return this.emit.operation(SIGNED[operator] ?? operator, index(a), index(b));
  }

  private scaleOf(targets: Targets): { origin: number; bits: number } {
    const sole = this.sole(targets);
    if (!sole) return { origin: 0, bits: 0 };
    const { base, word } = this.layouts.of(sole.target);
    const bits = Math.min(sole.offset.bits, trailingZeros(word));
    return { origin: base + residue(bits, sole.offset.value).value, bits };
  }

  private times(value: Operand, factor: number): Operand {
    const bits = trailingZeros(factor);
    if (factor !== 2 ** bits) return this.emit.operation('mul', value, like(value, factor));
    return bits === 0 ? value : this.emit.operation('shl', value, like(value, bits));
  }
}
