// How a C object is split into storage. Its type becomes a tree of parts: a struct has a part for each field, and arrays
// vanish into the part of their elements, which then has that many instances, numbered in address order. Each scalar
// part is a cell: one variable, or one memory with a word for each instance.
// An object that is used against its type (a union, bit-fields, a cast) is instead one cell of plain words.
import type { Position } from '../../base/diagnostics.ts';
import type { Image } from './image.ts';
import { arrayOf, type ScalarShape, type Shape } from './shape.ts';

export interface CObject {
  name: string;
  /** Whether the name is the designer's. */
  named: boolean;
  shape: Shape;
  position: Position;
  /** For a static or a global. */
  image?: Image;
  /** The bytes in a word, if the object is kept as plain words. */
  grain?: number;
}

interface PartBase {
  object: CObject;
  parent?: StructPart;
  name: string;
  /** Of one instance, in bytes. */
  size: number;
  /** Of the first instance, from the start of an instance of the parent. */
  offset: number;
  /** The instances in one instance of the parent. */
  count: number;
  /** The instances in the whole object. */
  total: number;
  /** Whether it is declared as an array. */
  repeated: boolean;
}

export type Cell = PartBase & { kind: 'cell'; shape: ScalarShape };
export type StructPart = PartBase & { kind: 'struct'; fields: Part[] };
export type Part = Cell | StructPart;

const WIDEST_GRAIN = 4;

/** The next finer words to try for an object that its present layout does not serve. */
export function finerGrain({ grain, shape }: CObject): number {
  if (grain !== undefined) return Math.max(1, grain / 2);
  return [WIDEST_GRAIN, 2].find((size) => shape.size % size === 0) ?? 1;
}

export function isOverlaid(shape: Shape): boolean {
  if (shape.kind === 'array') return isOverlaid(shape.element);
  return (
    shape.kind === 'overlaid' || (shape.kind === 'struct' && shape.fields.some((field) => isOverlaid(field.shape)))
  );
}

export function layOut(object: CObject): Part {
  const { grain, shape, name } = object;
  if (grain === undefined) return partOf(object, shape, name, 0);
  const word: Shape = { kind: 'integer', size: grain, width: grain * 8, signed: false };
  return partOf(object, shape.size === grain ? word : arrayOf(word, shape.size / grain), name, 0);
}

function partOf(object: CObject, declared: Shape, name: string, offset: number, parent?: StructPart): Part {
  let shape = declared;
  let count = 1;
  for (; shape.kind === 'array'; shape = shape.element) count *= shape.count;
  const total = count * (parent?.total ?? 1);
  const base = { object, parent, name, size: shape.size, offset, count, total, repeated: shape !== declared };
  if (shape.kind === 'overlaid') throw new Error(`${name} has no grain`);
  if (shape.kind !== 'struct') return { ...base, kind: 'cell', shape };
  const struct: StructPart = { ...base, kind: 'struct', fields: [] };
  struct.fields = shape.fields.map((field) =>
    partOf(object, field.shape, field.name ? `${name}.${field.name}` : name, field.offset, struct),
  );
  return struct;
}

/** The field that holds the byte, unless that is padding. */
export function fieldAt({ fields }: StructPart, byte: number): Part | undefined {
  return fields.find(({ offset, size, count }) => offset <= byte && byte < offset + size * count);
}

/** From the start of the object, in bytes. */
export function offsetOf(part: Part, instance: number): number {
  if (!part.parent) return instance * part.size;
  return offsetOf(part.parent, Math.floor(instance / part.count)) + part.offset + (instance % part.count) * part.size;
}

export const isInArray = (part: Part): boolean => part.repeated || (!!part.parent && isInArray(part.parent));
