// Loads and stores through pointers. With one target the offset is the index. With several, the address's upper bits
// choose: a load reads them all and selects, and a store branches.
import type { Position } from '../../../base/diagnostics.ts';
import { constant, type Memory, type Operand } from '../../../ir/program.ts';
import type { PartitionWish } from '../build/types.ts';
import { FALSE, like } from '../emitter.ts';
import { TRUE, type WholeEmitter } from './emitter.ts';
import { assumedOffset, type Layout, type Layouts, powerOfTwoFrom } from './layout.ts';
import { type DataObject, grainOf, isData, scalarAt } from './objects.ts';
import { movedBy, type Pointer, type Pointers, pointerAt, word32 } from './pointers.ts';
import type { Targets } from './points-to.ts';
import { ADDRESS_WIDTH, isExact, type Residue, trailingZeros } from './residue.ts';
import { cellStorage, type Image, type Place, type Storage, WordStorage } from './storage.ts';

/** A pointer with all that is known of it. */
export interface Reference {
  pointer: Pointer;
  targets: Targets;
  /** What LLVM says of the address. */
  alignment?: number;
}

interface Candidate {
  object: DataObject;
  place: Place;
  /** Whether the pointer is into this object. */
  match: Operand;
}

const ASTRAY = 'this follows a null pointer, or reaches outside its object';

export class Memories {
  private readonly emit: WholeEmitter;
  private readonly pointers: Pointers;
  private readonly layouts: Layouts;
  private readonly partitions: PartitionWish[];
  private readonly imageOf: (object: DataObject) => Image;
  private readonly storages = new Map<DataObject, Storage>();

  constructor(
    emit: WholeEmitter,
    pointers: Pointers,
    layouts: Layouts,
    partitions: PartitionWish[],
    imageOf: (object: DataObject) => Image,
  ) {
    this.emit = emit;
    this.pointers = pointers;
    this.layouts = layouts;
    this.partitions = partitions;
    this.imageOf = imageOf;
  }

  load(reference: Reference, size: number): Operand {
    const candidates = this.candidates(reference, size, () => true);
    if (candidates.length === 0) return constant(0n, 8 * size);
    const values = candidates.map(({ object, place, match }) =>
      this.storageOf(object).read(candidates.length > 1 ? { ...place, guard: match } : place, size),
    );
    return this.chosen(candidates.map(({ match }, i) => ({ match, value: values[i] })));
  }

  store(reference: Reference, value: Operand): void {
    const isWritable = (object: DataObject): boolean => !(object.kind === 'global' && object.constant);
    const candidates = this.candidates(reference, value.width / 8, isWritable);
    for (const { object, place, match } of candidates) {
      if (!this.layouts.of(object).isRead) continue;
      const storage = this.storageOf(object);
      if (candidates.length === 1) storage.write(place, value);
      else if (storage.isRegisters) storage.write({ ...place, guard: match }, value);
      else this.emit.either(match, () => storage.write(place, value));
    }
  }

  storageOf(object: DataObject): Storage {
    const known = this.storages.get(object);
    if (known) return known;
    const layout = this.layouts.of(object);
    const storage = layout.cuts
      ? cellStorage(this.emit, object, layout, this.imageOf(object))
      : new WordStorage(this.emit, this.pointers, this.memoryFor(object, layout), layout.word);
    this.storages.set(object, storage);
    return storage;
  }

  /** A balanced tree of selects over values of which exactly one matches. */
  private chosen(options: { match: Operand; value: Operand }[]): Operand {
    if (options.length === 1) return options[0].value;
    const first = options.slice(0, options.length >> 1);
    const isFirst = this.any(first.map(({ match }) => match));
    return this.emit.select(isFirst, this.chosen(first), this.chosen(options.slice(first.length)));
  }

  private any(bits: Operand[]): Operand {
    if (bits.length <= 1) return bits[0] ?? FALSE;
    const half = bits.length >> 1;
    return this.emit.operation('or', this.any(bits.slice(0, half)), this.any(bits.slice(half)));
  }

  /** The objects that the access can be meant for. Requires that it is meant for one. */
  private candidates(reference: Reference, size: number, allows: (object: DataObject) => boolean): Candidate[] {
    const { emit, layouts, pointers } = this;
    const { pointer, targets, alignment = 1 } = reference;
    const address = pointers.sole(targets) ? undefined : pointers.address(pointer);
    const candidates: Candidate[] = [];
    for (const [object, offset] of targets) {
      if (!isData(object) || !allows(object)) continue;
      const proved = layouts.offsetIn(object, offset);
      const known = assumedOffset(object, proved, alignment);
      const layout = layouts.of(object);
      if (known.value + size > layout.size) continue;
      const candidate = address
        ? this.tagged(object, known, address)
        : { object, place: { offset: movedBy(pointer, -layout.base), width: ADDRESS_WIDTH, known }, match: TRUE };
      if (known !== proved) this.requireAligned(candidate);
      candidates.push(candidate);
    }
    emit.require(this.any(candidates.map(({ match }) => match)), ASTRAY);
    return candidates;
  }

  private tagged(object: DataObject, known: Residue, address: Operand): Candidate {
    const { emit } = this;
    const { base, size } = this.layouts.of(object);
    const width = trailingZeros(powerOfTwoFrom(size));
    const tag = emit.slice(address, width, ADDRESS_WIDTH - width);
    const isFixed = isExact(known) || width === 0;
    const offset = isFixed ? word32(known.value) : emit.resize(emit.slice(address, 0, width), ADDRESS_WIDTH, false);
    return {
      object,
      place: { offset: pointerAt(offset), width, known },
      match: emit.operation('eq', tag, like(tag, base >>> width)),
    };
  }

  private requireAligned({ place: { offset, known }, match }: Candidate): void {
    const { emit } = this;
    const low = emit.slice(this.pointers.address(offset), 0, known.bits);
    emit.require(
      emit.select(match, emit.operation('eq', low, like(low, 0)), TRUE),
      'this address is not aligned for its type',
    );
  }

  private memoryFor(object: DataObject, { size, word }: Layout): Memory {
    const { kind, name, sourceName, shape, position } = object;
    const depth = Math.max(1, Math.ceil(size / word));
    const memory: Memory = { name, sourceName, width: 8 * word, depth, signed: scalarAt(shape, 0).signed, position };
    const partition = this.partitionOf(object, word);
    if (partition) memory.partition = partition;
    if (kind === 'parameter') {
      return {
        ...memory,
        external: true,
        width: shape.kind === 'integer' && shape.size === word ? shape.width : 8 * word,
      };
    }
    const image = this.imageOf(object);
    return { ...memory, initial: Array.from({ length: depth }, (_, i) => image(i * word, word)) };
  }

  private partitionOf({ sourceName, position, undeclared, shape }: DataObject, word: number): Memory['partition'] {
    const isHere = ({ file, line }: Position): boolean =>
      undeclared || (file === position.file && line === position.line);
    const partition = this.partitions.find((wish) => wish.name === sourceName && isHere(wish.position))?.partition;
    // The wish counts elements, which may have become several words each.
    if (partition?.kind !== 'cyclic') return partition;
    return { kind: 'cyclic', factor: partition.factor * Math.max(1, grainOf(shape) / word) };
  }
}
