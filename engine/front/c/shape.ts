// A C type, as far as storage cares. It comes from debug information, or for clang's own temporaries from LLVM's type.
import { fieldOffset, POINTER_SIZE, sizeOf } from './llvm/sizes.ts';
import type { Type } from './llvm/syntax.ts';

export interface IntegerShape {
  kind: 'integer';
  size: number;
  width: number;
  signed: boolean;
}

export type ScalarShape = IntegerShape | { kind: 'pointer' | 'float'; size: number };

/** Sizes and offsets are in bytes. */
export type Shape =
  | ScalarShape
  | { kind: 'array'; size: number; count: number; element: Shape }
  | { kind: 'struct'; size: number; fields: { name: string; offset: number; shape: Shape }[] }
  /** Members share bytes: a union, or a struct with bit-fields. */
  | { kind: 'overlaid'; size: number };

/** In bytes. */
export const LARGEST_OBJECT = 2 ** 22;

export const BYTE_SHAPE: Shape = { kind: 'integer', size: 1, width: 8, signed: false };
export const POINTER_SHAPE: Shape = { kind: 'pointer', size: POINTER_SIZE };

export const arrayOf = (element: Shape, count: number): Shape => ({
  kind: 'array',
  size: element.size * count,
  count,
  element,
});

export function shapeOfType(type: Type): Shape {
  const size = sizeOf(type);
  switch (type.kind) {
    case 'integer':
      return { kind: 'integer', size, width: type.width, signed: false };
    case 'pointer':
    case 'float':
      return { kind: type.kind, size };
    case 'array':
      return arrayOf(shapeOfType(type.element), type.count);
    case 'struct': {
      const fields = type.fields.map((field, i) => ({
        name: String(i),
        offset: fieldOffset(type, i),
        shape: shapeOfType(field),
      }));
      return { kind: 'struct', size, fields };
    }
    default:
      return { kind: 'overlaid', size };
  }
}
