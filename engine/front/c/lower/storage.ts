// Reads and writes runs of bytes in one object, which is kept as variables or as a memory of words. Whole words are
// the rule; a copy's ragged end, or a narrow access to a caller's array, takes part of a word and writes the rest back.
import { indexWidth } from '../../../base/bits.ts';
import { constant, type Memory, type Operand, type Variable } from '../../../ir/program.ts';
import { like } from '../emitter.ts';
import type { WholeEmitter } from './emitter.ts';
import { type Layout, powerOfTwoFrom } from './layout.ts';
import { type DataObject, scalarAt } from './objects.ts';
import { movedBy, type Pointer, type Pointers, word32 } from './pointers.ts';
import { alignmentOf, isExact, type Residue, trailingZeros } from './residue.ts';

export interface Place {
  /** From the object's start. Only its lowest `width` bits count. */
  offset: Pointer;
  width: number;
  known: Residue;
  /** Present if the access may be meant for another object: it is then 0, and the access must do no harm. */
  guard?: Operand;
}

export interface Storage {
  /** It has no address port, so a write that may not be meant for it needs no branch. */
  isRegisters: boolean;
  read(place: Place, size: number): Operand;
  write(place: Place, value: Operand): void;
}

/** The bits that some of the object's bytes hold at power-up. */
export type Image = (offset: number, size: number) => bigint;

export function cellStorage(emit: WholeEmitter, object: DataObject, layout: Layout, image: Image): Storage {
  const cuts = layout.cuts ?? [];
  const ends = new Map(cuts.map((cut, i) => [cut, cuts[i + 1]]));
  const cells = new Map<number, Variable>();
  const cellAt = (start: number): Variable => {
    const known = cells.get(start);
    if (known) return known;
    const size = Number(ends.get(start)) - start;
    const { path, signed } = scalarAt(object.shape, start);
    const { name, sourceName, position } = object;
    const names = { name: name + path, sourceName: sourceName && sourceName + path };
    const cell = emit.addVariable({ ...names, width: 8 * size, signed, initial: image(start, size), position });
    cells.set(start, cell);
    return cell;
  };
  const startsIn = ({ known }: Place, size: number): number[] => {
    const starts: number[] = [];
    for (let at = known.value; at < known.value + size; at = Number(ends.get(at))) starts.push(at);
    return starts;
  };
  return {
    isRegisters: true,
    read(place, size) {
      if (!layout.isWritten) return constant(image(place.known.value, size), 8 * size);
      return emit.join(startsIn(place, size).map((start) => emit.get(cellAt(start))));
    },
    write(place, value) {
      for (const start of startsIn(place, value.width / 8)) {
        const cell = cellAt(start);
        const part = emit.slice(value, 8 * (start - place.known.value), cell.width);
        emit.set(cell, place.guard ? emit.select(place.guard, part, emit.get(cell)) : part);
      }
    },
  };
}

/** A memory, or the variable that stands for a memory of one word. */
interface Words {
  load(index: Operand, guard: Operand | undefined): Operand;
  store(index: Operand, value: Operand, guard: Operand | undefined): void;
}

function oneWord(emit: WholeEmitter, wanted: Memory): Words {
  const { name, sourceName, width, signed, initial, position } = wanted;
  const variable = emit.addVariable({ name, sourceName, width, signed, initial: initial?.[0], position });
  const check = (index: Operand, guard: Operand | undefined): void => {
    if (!guard) emit.require(emit.operation('eq', index, like(index, 0)), `this reaches outside ${name}`);
  };
  return {
    load(index, guard) {
      check(index, guard);
      return emit.get(variable);
    },
    store(index, value, guard) {
      check(index, guard);
      emit.set(variable, guard ? emit.select(guard, value, emit.get(variable)) : value);
    },
  };
}

/** A caller's `bool` or `_BitInt` has fewer bits than the bytes that C gives it. */
function manyWords(emit: WholeEmitter, wanted: Memory, bytes: number): Words {
  const memory = emit.addMemory(wanted);
  const { depth, width, signed } = memory;
  const harmless = (index: Operand, guard: Operand): Operand =>
    depth > 1 && depth === powerOfTwoFrom(depth)
      ? emit.resize(index, indexWidth(depth), false)
      : emit.select(guard, index, like(index, 0));
  return {
    load: (index, guard) => emit.resize(emit.load(memory, guard ? harmless(index, guard) : index), 8 * bytes, signed),
    store: (index, value) => emit.store(memory, index, emit.slice(value, 0, width)),
  };
}

export class WordStorage implements Storage {
  readonly isRegisters: boolean;
  private readonly emit: WholeEmitter;
  private readonly pointers: Pointers;
  private readonly words: Words;
  /** The word's size in bytes, and the logarithm of that. */
  private readonly word: number;
  private readonly bits: number;

  constructor(emit: WholeEmitter, pointers: Pointers, wanted: Memory, word: number) {
    this.emit = emit;
    this.pointers = pointers;
    this.word = word;
    this.bits = trailingZeros(word);
    this.isRegisters = wanted.depth === 1 && !wanted.external;
    this.words = this.isRegisters ? oneWord(emit, wanted) : manyWords(emit, wanted, word);
  }

  read(place: Place, size: number): Operand {
    const { emit } = this;
    if (place.known.bits >= this.bits) {
      const skipped = place.known.value % this.word;
      const words = this.indices(place, skipped + size).map((index) => this.words.load(index, place.guard));
      return emit.slice(emit.join(words), 8 * skipped, 8 * size);
    }
    const pieces = this.pieces(place, size).map(({ index, shift, width }) =>
      emit.slice(emit.operation('shr', this.words.load(index, place.guard), shift), 0, width),
    );
    return emit.join(pieces);
  }

  write(place: Place, value: Operand): void {
    if (place.known.bits >= this.bits) this.writeAtKnownByte(place, value);
    else this.writeAtAnyByte(place, value);
  }

  private writeAtKnownByte(place: Place, value: Operand): void {
    const { emit, words } = this;
    const [skipped, width] = [8 * (place.known.value % this.word), 8 * this.word];
    for (const [i, index] of this.indices(place, (skipped + value.width) / 8).entries()) {
      const [from, to] = [Math.max(skipped, i * width), Math.min(skipped + value.width, (i + 1) * width)];
      const part = emit.slice(value, from - skipped, to - from);
      const whole = part.width === width ? part : emit.insert(words.load(index, place.guard), from - i * width, part);
      words.store(index, whole, place.guard);
    }
  }

  private writeAtAnyByte(place: Place, value: Operand): void {
    const { emit, words } = this;
    for (const [i, { index, shift, width }] of this.pieces(place, value.width / 8).entries()) {
      const inPlace = (bits: Operand): Operand => emit.operation('shl', emit.resize(bits, 8 * this.word, false), shift);
      const others = emit.operation('not', inPlace(constant(-1n, width)));
      const kept = emit.operation('and', words.load(index, place.guard), others);
      words.store(index, emit.operation('or', kept, inPlace(emit.slice(value, i * width, width))), place.guard);
    }
  }

  /** Of the words that hold so many bytes, counted from the start of the place's first word. */
  private indices({ offset, width, known }: Place, size: number): Operand[] {
    const count = Math.ceil(size / this.word);
    const first = isExact(known) ? word32(known.value >>> this.bits) : this.pointers.inUnits(offset, this.bits);
    return Array.from({ length: count }, (_, i) =>
      this.emit.slice(this.emit.operation('add', first, word32(i)), 0, Math.max(1, width - this.bits)),
    );
  }

  /** Cuts an access into pieces that each lie within one word, wherever in it that turns out to be. */
  private pieces(place: Place, size: number): { index: Operand; shift: Operand; width: number }[] {
    const { emit, pointers } = this;
    const step = Math.min(alignmentOf(place.known), 2 ** trailingZeros(size));
    return Array.from({ length: size / step }, (_, i) => {
      const offset = movedBy(place.offset, i * step);
      const shift = emit.concat([emit.slice(pointers.address(offset), 0, this.bits), constant(0n, 3)]);
      return { index: this.indices({ ...place, offset }, 1)[0], shift, width: 8 * step };
    });
  }
}
