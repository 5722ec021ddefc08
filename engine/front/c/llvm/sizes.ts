// Sizes and offsets of LLVM's types in bytes, on the 32-bit little-endian target for which clang is run.
import type { Type } from './syntax.ts';

export const POINTER_SIZE = 4;
const LARGEST_ALIGNMENT = 16;

type Struct = Extract<Type, { kind: 'struct' }>;

const roundUp = (size: number, alignment: number): number => Math.ceil(size / alignment) * alignment;
const powerOfTwoFrom = (size: number): number => 2 ** Math.ceil(Math.log2(size));

/** The distance between neighbours in an array. */
export function sizeOf(type: Type): number {
  switch (type.kind) {
    case 'integer':
    case 'float':
      return roundUp(Math.ceil(type.width / 8), alignmentOf(type));
    case 'pointer':
      return POINTER_SIZE;
    case 'array':
      return type.count * sizeOf(type.element);
    case 'vector':
      return powerOfTwoFrom(type.count * sizeOf(type.element));
    case 'struct':
      return structLayout(type).size;
    case 'void':
      return 0;
  }
}

export const fieldOffset = (type: Struct, field: number): number => structLayout(type).offsets[field];

function alignmentOf(type: Type): number {
  switch (type.kind) {
    case 'integer':
    case 'float':
      return Math.min(LARGEST_ALIGNMENT, powerOfTwoFrom(Math.ceil(type.width / 8)));
    case 'array':
      return alignmentOf(type.element);
    case 'struct':
      return structLayout(type).alignment;
    default:
      return Math.max(1, sizeOf(type));
  }
}

interface StructLayout {
  size: number;
  alignment: number;
  offsets: number[];
}

const layouts = new WeakMap<Struct, StructLayout>();

function structLayout(type: Struct): StructLayout {
  const known = layouts.get(type);
  if (known) return known;
  const layout: StructLayout = { size: 0, alignment: 1, offsets: [] };
  for (const field of type.fields) {
    const alignment = type.packed ? 1 : alignmentOf(field);
    const offset = roundUp(layout.size, alignment);
    layout.offsets.push(offset);
    layout.size = offset + sizeOf(field);
    layout.alignment = Math.max(layout.alignment, alignment);
  }
  layout.size = roundUp(layout.size, layout.alignment);
  layouts.set(type, layout);
  return layout;
}
