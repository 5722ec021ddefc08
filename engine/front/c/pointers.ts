// Pointer arithmetic. A pointer is a part of an object, known now, and an instance of that part, known at run time.
// Where a use does not fit the object's layout, the plan is told so and the pointer leads nowhere for this round.
import { toSigned } from '../../base/bits.ts';
import type { Operator } from '../../base/operators.ts';
import { constant, type Operand } from '../../ir/program.ts';
import { type Emitter, equals, FALSE, like } from './emitter.ts';
import { fieldOffset, sizeOf } from './llvm/sizes.ts';
import type { Type } from './llvm/syntax.ts';
import { type Cell, fieldAt, type Part } from './objects.ts';
import type { Plan } from './plan.ts';

export const INDEX_WIDTH = 32;

export interface Pointer {
  kind: 'pointer';
  /** Absent if it points at nothing. */
  part?: Part;
  index: Operand;
  /** Whether it can be null, which is the index `NULL.index`. */
  nullable: boolean;
}

export const indexOf = (instance: number): Operand => constant(BigInt(instance), INDEX_WIDTH);
export const pointerTo = (part: Part, index = indexOf(0)): Pointer => ({
  kind: 'pointer',
  part,
  index,
  nullable: false,
});

export const NULL: Pointer = { kind: 'pointer', index: indexOf(2 ** 31), nullable: true };
export const NOWHERE: Pointer = { ...NULL, nullable: false };

export class Pointers {
  private readonly emit: Emitter;
  private readonly plan: Plan;

  constructor(emit: Emitter, plan: Plan) {
    this.emit = emit;
    this.plan = plan;
  }

  misfit({ object }: Part): Pointer {
    this.plan.refine(object);
    return NOWHERE;
  }

  /** Follows a `getelementptr`. */
  address(base: Pointer, source: Type, indices: Operand[]): Pointer {
    let type = source;
    let pointer = this.step(base, indices[0], sizeOf(source));
    for (const index of indices.slice(1)) {
      if (type.kind === 'struct' && index.kind === 'constant') {
        pointer = this.field(pointer, type, Number(index.value));
        type = type.fields[Number(index.value)];
      } else if (type.kind === 'array' || type.kind === 'vector') {
        pointer = this.step(this.enterArray(pointer, type), index, sizeOf(type.element));
        type = type.element;
      }
    }
    return pointer;
  }

  /** Moves by a number of bytes, into whatever field lies there. */
  advance(pointer: Pointer, bytes: number): Pointer {
    const { part } = pointer;
    if (!part || bytes === 0) return pointer;
    const whole = Math.floor(bytes / part.size);
    const rest = bytes - whole * part.size;
    const index = this.emit.operation('add', pointer.index, indexOf(whole));
    if (rest === 0) return pointerTo(part, index);
    const field = part.kind === 'struct' ? fieldAt(part, rest) : undefined;
    return field ? this.advance(this.inside(index, field), rest - field.offset) : this.misfit(part);
  }

  /**
   * A constant address that clang has reduced to an offset in bytes. In a struct that can be the end of one array or the
   * start of the next field, a character field or a walk over all bytes; only plain words are right for both.
   */
  constantOffset(base: Pointer, bytes: number): Pointer {
    const pointer = this.advance(base, bytes);
    if (base.part?.kind !== 'struct' || !pointer.part) return pointer;
    let before: Part | undefined = base.part;
    let afterArray = false;
    for (let byte = bytes - 1; before?.kind === 'struct'; ) {
      byte %= before.size;
      before = fieldAt(before, byte);
      byte -= before?.offset ?? 0;
      afterArray ||= !!before?.repeated && byte + 1 === before.size * before.count;
    }
    return afterArray || pointer.part.size === 1 ? this.misfit(base.part) : pointer;
  }

  /** The first field of an instance of a struct, which has the same address. */
  firstField(pointer: Pointer): Pointer | undefined {
    const field = pointer.part?.kind === 'struct' ? fieldAt(pointer.part, 0) : undefined;
    return field && this.inside(pointer.index, field);
  }

  /** The scalar that starts at the address. */
  cellAt(pointer: Pointer): { cell: Cell; index: Operand } | undefined {
    const { part, index } = pointer;
    if (part?.kind === 'cell') return { cell: part, index };
    return part && this.cellAt(this.firstField(pointer) ?? this.misfit(part));
  }

  /** The same address as an instance of `part`, if that is the pointer's own part or opens it. */
  within(pointer: Pointer, part: Part): Pointer | undefined {
    if (!pointer.part || pointer.part === part) return pointer;
    // A null index cannot be scaled.
    const inner = pointer.nullable ? undefined : this.opened(pointer);
    return inner && this.within(inner, part);
  }

  compare(operator: Operator, left: Pointer, right: Pointer): Operand {
    const equality = operator === 'eq' || operator === 'ne';
    if (equality && left.part?.object !== right.part?.object) {
      const [a, b] = [left, right].map(({ index, nullable }) =>
        nullable ? this.emit.operation('eq', index, NULL.index) : FALSE,
      );
      const same = equals(a, 0n) || equals(b, 1n) ? a : equals(b, 0n) ? b : this.emit.operation('and', a, b);
      return operator === 'eq' ? same : this.emit.operation('not', same);
    }
    const [a, b] = this.sideBySide(left, right);
    return this.emit.operation(operator, a.index, b.index);
  }

  /** In bytes. */
  difference(left: Pointer, right: Pointer): Operand {
    const [a, b] = this.sideBySide(left, right);
    return this.emit.operation('mul', this.emit.operation('sub', a.index, b.index), indexOf(a.part?.size ?? 1));
  }

  private sideBySide(left: Pointer, right: Pointer): [Pointer, Pointer] {
    if (!left.part || !right.part) return [left, right];
    if (left.part.object !== right.part.object) {
      const names = `'${left.part.object.name}' and '${right.part.object.name}'`;
      this.emit.refuse(`pointers into ${names} have no order or distance, since each is stored apart; compare indices`);
    }
    const a = this.within(left, right.part);
    if (a) return [a, right];
    return [left, this.within(right, left.part) ?? this.misfit(left.part)];
  }

  /** The first instance of a field within an instance of its struct. */
  inside(parentIndex: Operand, field: Part): Pointer {
    return pointerTo(field, this.emit.operation('mul', parentIndex, indexOf(field.count)));
  }

  /** The first field, unless it is an array from which a cast pointer could walk on, unseen, into the next field. */
  private opened(pointer: Pointer): Pointer | undefined {
    const inner = this.firstField(pointer);
    const field = inner?.part;
    return field?.repeated && field.size * field.count !== field.parent?.size ? undefined : inner;
  }

  /** Clang leaves out the step from a global struct to its first field, so an array's type has to show it. */
  private enterArray(pointer: Pointer, type: Type): Pointer {
    let element = type;
    while (element.kind === 'array') element = element.element;
    const inner = pointer.part && pointer.part.size > sizeOf(element) ? this.firstField(pointer) : undefined;
    if (!inner?.part) return pointer;
    return inner.part.size * inner.part.count < sizeOf(type) ? this.misfit(inner.part) : this.enterArray(inner, type);
  }

  /** Moves by `count` things of `size` bytes. */
  private step(pointer: Pointer, count: Operand, size: number): Pointer {
    const { part } = pointer;
    if (!part || size === 0 || equals(count, 0n)) return pointer;
    if (size % part.size !== 0) {
      if (part.kind === 'cell' && count.kind === 'constant' && !part.parent) {
        return this.advance(pointer, Number(toSigned(count.value, count.width)) * size);
      }
      const inner = this.opened(pointer);
      return inner ? this.step(inner, count, size) : this.misfit(part);
    }
    // A walk from a single field, or in strides longer than its array, is a walk over the struct around it.
    if (part.parent && (!part.repeated || size > part.size * part.count)) return this.misfit(part);
    const wide = this.emit.resize(count, INDEX_WIDTH, true);
    const distance = this.emit.operation('mul', wide, like(wide, size / part.size));
    return pointerTo(part, this.emit.operation('add', pointer.index, distance));
  }

  private field(pointer: Pointer, type: Extract<Type, { kind: 'struct' }>, field: number): Pointer {
    const { part } = pointer;
    if (!part) return NOWHERE;
    const offset = fieldOffset(type, field);
    // Clang makes up a struct without a name to set a few elements of an array.
    if (part.kind === 'cell' ? !part.parent : type.name === undefined) return this.advance(pointer, offset);
    if (part.kind === 'cell' || part.size < sizeOf(type)) return this.misfit(part);
    const size = sizeOf(type.fields[field]);
    const found = part.fields.find((each) => each.offset === offset && each.size * each.count === size);
    if (found && part.size === sizeOf(type)) return this.inside(pointer.index, found);
    const inner = this.firstField(pointer);
    return inner ? this.field(inner, type, field) : this.misfit(part);
  }
}
