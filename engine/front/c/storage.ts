// Loads and stores through pointers, as gets and sets of variables and as loads and stores of memories.
// A cell of pointers holds their indices; the plan knows what they point into.
import { truncate } from '../../base/bits.ts';
import { fail, present } from '../../base/diagnostics.ts';
import { constant, type Memory, type Operand, type Variable } from '../../ir/program.ts';
import { type Emitter, FALSE } from './emitter.ts';
import { type Image, numberAt } from './image.ts';
import type { Unit } from './link.ts';
import type { Term } from './llvm/syntax.ts';
import { type Cell, isInArray, offsetOf, type Part } from './objects.ts';
import type { Plan, Target } from './plan.ts';
import { INDEX_WIDTH, indexOf, NOWHERE, NULL, type Pointer, type Pointers } from './pointers.ts';
import type { Refused } from './values.ts';

type Place = { cell: Cell; index: Operand };
type ConstantPointer = (term: Term, unit: Unit) => Pointer;

const isMemory = (holder: Variable | Memory): holder is Memory => 'depth' in holder;
const widthOf = ({ shape }: Cell): number => (shape.kind === 'integer' ? shape.width : shape.size * 8);
const isSigned = ({ shape }: Cell): boolean => (shape.kind === 'integer' ? shape.signed : shape.kind === 'pointer');

export class Storage {
  private readonly emit: Emitter;
  private readonly plan: Plan;
  private readonly pointers: Pointers;
  private readonly constantPointer: ConstantPointer;
  private readonly holders = new Map<Cell, Variable | Memory>();
  private readonly initials = new Map<Cell, bigint[]>();

  constructor(emit: Emitter, plan: Plan, pointers: Pointers, constantPointer: ConstantPointer) {
    this.emit = emit;
    this.plan = plan;
    this.pointers = pointers;
    this.constantPointer = constantPointer;
  }

  loadInteger(address: Pointer, width: number): Operand {
    const places = this.integerPlaces(address, width);
    if (places.length === 0) return constant(0n, width);
    const words = places.map((place) => this.read(place));
    return this.emit.resize(this.emit.concat(words.reverse()), width, isSigned(places[0].cell));
  }

  storeInteger(address: Pointer, value: Operand): void {
    const places = this.integerPlaces(address, value.width);
    for (const [i, place] of places.entries()) {
      const width = widthOf(place.cell);
      const whole = this.emit.resize(value, width * places.length, false);
      this.write(place, this.emit.slice(whole, i * width, width));
    }
  }

  loadPointer(address: Pointer): Pointer | Refused {
    const place = this.pointerPlace(address);
    const target = place && this.plan.target(place.cell);
    if (!place || !target) return NOWHERE;
    if (target.conflict) return target.conflict;
    const index = target.fixed === undefined ? this.read(place) : constant(target.fixed, INDEX_WIDTH);
    return { kind: 'pointer', part: target.part, index, nullable: target.nullable };
  }

  storePointer(address: Pointer, value: Pointer): void {
    const place = this.pointerPlace(address);
    if (!place) return;
    this.admit(place.cell, value);
    const index = this.indexIn(place.cell, value);
    if (this.plan.target(place.cell)?.fixed === undefined) this.write(place, index);
  }

  /** C lets a struct be copied while some of it has no value, so such a cell must always be readable. */
  allowUnset(cell: Cell): void {
    const holder = this.holderOf(cell);
    if (isMemory(holder)) holder.initial ??= new Array(holder.depth).fill(0n);
    else holder.initial ??= 0n;
  }

  /** The pointer in a static's initial value. */
  pointerIn(image: Image, offset: number): Pointer {
    const term = image.others.get(offset);
    return term ? this.constantPointer(term, image.unit) : NULL;
  }

  private place(address: Pointer): Place | undefined {
    const place = this.pointers.cellAt(address);
    if (!place) this.emit.require(FALSE, 'a pointer that points at nothing is followed');
    if (place?.cell.total === 0) this.emit.refuse(`'${place.cell.name}' has no elements; give the array a size`);
    return place;
  }

  /** One word, or several plain words from the lowest up; none if there is nothing there. */
  private integerPlaces(address: Pointer, width: number): Place[] {
    const place = this.place(address);
    if (!place) return [];
    const { cell, index } = place;
    if (cell.shape.kind === 'pointer') this.refusePunnedPointer(cell);
    const count = Math.ceil(width / 8) / cell.size;
    if (width === widthOf(cell) || count === 1) return [place];
    if (cell.object.grain === undefined || !Number.isInteger(count)) {
      this.pointers.misfit(cell);
      return [];
    }
    return Array.from({ length: count }, (_, i) => ({ cell, index: this.emit.operation('add', index, indexOf(i)) }));
  }

  private pointerPlace(address: Pointer): Place | undefined {
    const place = this.place(address);
    if (!place) return undefined;
    if (place.cell.shape.kind !== 'pointer') this.refusePunnedPointer(place.cell);
    this.initialWords(place.cell);
    return place;
  }

  private refusePunnedPointer({ object }: Part): never {
    return this.emit.refuse(
      `'${object.name}' holds a pointer and is also used as plain bytes (in a union, beside bit-fields or through a ` +
        'cast); keep an index there instead of the pointer',
    );
  }

  /** Widens the cell's target to cover the pointer. */
  private admit(cell: Cell, value: Pointer): void {
    if (!value.part && !value.nullable) return;
    this.plan.widen(cell, (old): Target => {
      if (old?.part && value.part && old.part.object !== value.part.object) {
        return { ...old, conflict: this.conflict(cell, old.part, value.part) };
      }
      const part = this.commonPart(old, value);
      const { index } = (part && this.pointers.within(value, part)) ?? value;
      const fixed = index.kind === 'constant' ? index.value : undefined;
      const keepsFixed = !old || (old.fixed === fixed && old.part === part);
      return { part, fixed: keepsFixed ? fixed : undefined, nullable: value.nullable || !!old?.nullable };
    });
  }

  private conflict(cell: Cell, first: Part, second: Part): Refused {
    const subject = cell.object.named ? `'${cell.name}'` : 'this pointer';
    const choices = `either '${first.object.name}' or '${second.object.name}'`;
    const message = `${subject} can point into ${choices}; use one array for both, or branch and use each by name`;
    return { kind: 'refused', message, position: this.emit.position };
  }

  private commonPart(old: Target | undefined, value: Pointer): Part | undefined {
    if (!old?.part || !value.part) return old?.part ?? value.part;

    if (this.pointers.within(value, old.part)) return old.part;
    if (this.pointers.within({ ...NOWHERE, part: old.part }, value.part)) return value.part;
    this.pointers.misfit(old.part);
    return old.part;
  }

  private indexIn(cell: Cell, value: Pointer): Operand {
    const part = this.plan.target(cell)?.part;
    return ((part && this.pointers.within(value, part)) ?? value).index;
  }

  private read({ cell, index }: Place): Operand {
    if (cell.object.image?.constant && index.kind === 'constant' && index.value < cell.total) {
      return constant(present(this.initialWords(cell), 'a constant')[Number(index.value)], widthOf(cell));
    }
    const holder = this.holderOf(cell);
    if (isMemory(holder)) return this.emit.load(holder, index);
    this.requireOnlyInstance(cell, index);
    return this.emit.get(holder);
  }

  private write({ cell, index }: Place, value: Operand): void {
    if (cell.object.image?.constant) {
      this.emit.require(FALSE, `the constant '${cell.name}' is written`);
      return;
    }
    const holder = this.holderOf(cell);
    if (isMemory(holder)) this.emit.store(holder, index, value);
    else {
      this.requireOnlyInstance(cell, index);
      this.emit.set(holder, value);
    }
  }

  private requireOnlyInstance({ name }: Cell, index: Operand): void {
    this.emit.require(this.emit.operation('eq', index, indexOf(0)), `a pointer has moved off '${name}'`);
  }

  private holderOf(cell: Cell): Variable | Memory {
    const known = this.holders.get(cell);
    if (known) return known;
    const { name, object } = cell;
    const common = {
      name,
      ...(object.named && { sourceName: name }),
      width: widthOf(cell),
      signed: isSigned(cell),
      position: object.position,
    };
    const initial = this.initialWords(cell);
    const holder = isInArray(cell)
      ? this.emit.addMemory({ ...common, depth: cell.total, ...(initial && { initial }) })
      : this.emit.addVariable({ ...common, ...(initial && { initial: initial[0] }) });
    this.holders.set(cell, holder);
    // Setting a bit-field reads the word around it.
    if (object.grain !== undefined) this.allowUnset(cell);
    return holder;
  }

  private initialWords(cell: Cell): bigint[] | undefined {
    const { image } = cell.object;
    if (!image) return undefined;
    const words = this.initials.get(cell) ?? this.wordsIn(image, cell);
    this.initials.set(cell, words);
    return words;
  }

  private wordsIn(image: Image, cell: Cell): bigint[] {
    const offsets = Array.from({ length: cell.total }, (_, i) => offsetOf(cell, i));
    if (cell.shape.kind !== 'pointer') {
      if (offsets.some((offset) => image.others.has(offset))) {
        fail(cell.object.position, `'${cell.name}' starts as a float or a pointer but is used as whole numbers`);
      }
      return offsets.map((offset) => truncate(numberAt(image, offset, cell.size), widthOf(cell)));
    }
    const values = offsets.map((offset) => this.pointerIn(image, offset));
    for (const value of values) this.admit(cell, value);
    return values
      .map((value) => this.indexIn(cell, value))
      .map((index) => (index.kind === 'constant' ? index.value : 0n));
  }
}
