// The things that a pointer can point into: globals, locals, functions, and the arrays of the top's caller.
import { fail, type Position } from '../../../base/diagnostics.ts';
import type { DebugInfo, Declaration } from '../debug.ts';
import { VARIABLE_LENGTH } from '../library.ts';
import type { GlobalDefinition, Term } from '../llvm/syntax.ts';
import { arrayOf, type Shape, shapeOfType } from '../shape.ts';
import { firstPlace, isUserFile } from './places.ts';
import type { Routine } from './routine.ts';
import { constantOf, type InstructionOf } from './terms.ts';

interface Described {
  name: string;
  sourceName?: string;
  position: Position;
  /** The debug information does not have it, so the position is only the top's. */
  undeclared?: boolean;
  /** For a parameter, that of one element. */
  shape: Shape;
  alignment: number;
}

export type DataObject = Described &
  (
    | { kind: 'global'; initializer: Term; constant: boolean }
    | { kind: 'local'; owner: Routine }
    | { kind: 'parameter'; length?: number }
  );

export type Target = DataObject | { kind: 'function'; routine: Routine } | { kind: 'null' | 'number' | 'foreign' };

export const NULL: Target = { kind: 'null' };
/** An address that was made from an integer. */
export const NUMBER: Target = { kind: 'number' };
/** What a pointer points at that the top's caller left in an array. */
export const FOREIGN: Target = { kind: 'foreign' };

export const isData = (target: Target): target is DataObject => 'shape' in target;

/** The optimizer splits and retypes variables, so the declared shape counts only while its size is the real one. */
function described(symbol: string, shape: Shape, declared: Declaration | undefined, fallback: Position): Described {
  // Clang keeps a local array's constant initializer under this name, and the optimizer may read it in place.
  const sourceName = declared?.name ?? /^__const\.[^.]+\.([^.]+)/.exec(symbol)?.[1];
  const isDeclared = declared?.shape.size === shape.size && declared.shape.kind !== 'overlaid';
  return {
    name: sourceName ?? (symbol.replace(/^\W+/, '').replaceAll(' ', '.').replace(/^\d*$/, 'temporary') || 'temporary'),
    sourceName,
    position: declared && isUserFile(declared.position) ? declared.position : fallback,
    undeclared: !declared,
    shape: isDeclared ? declared.shape : shape,
    alignment: 1,
  };
}

export function globalObject(definition: GlobalDefinition, debug: DebugInfo, fallback: Position): DataObject {
  const { name, initializer, constant, alignment = 1 } = definition;
  const declared = definition.debug === undefined ? undefined : debug.global(definition.debug);
  const description = described(name, shapeOfType(initializer.type), declared, fallback);
  return { ...description, kind: 'global', initializer, constant, alignment };
}

export function localObject(
  alloca: InstructionOf<'alloca'>,
  owner: Routine,
  debug: DebugInfo,
  fallback: Position,
): DataObject {
  const { result = '', type, count, alignment = 1 } = alloca;
  const record = owner.definition.declared.get(result);
  const length = count ? constantOf(count) : 1;
  if (length === undefined || !owner.blocks[0].instructions.includes(alloca)) {
    fail(firstPlace(debug, [alloca]) ?? fallback, VARIABLE_LENGTH);
  }
  const shape = length === 1 ? shapeOfType(type) : arrayOf(shapeOfType(type), length);
  return { ...described(result, shape, record && debug.local(record), fallback), kind: 'local', owner, alignment };
}

/** The size of the widest scalar in it. */
export function grainOf(shape: Shape): number {
  if (shape.kind === 'array') return grainOf(shape.element);
  if (shape.kind === 'struct') return shape.fields.reduce((most, field) => Math.max(most, grainOf(field.shape)), 1);
  const divisor = Math.max(1, shape.size & -shape.size);
  return shape.kind === 'overlaid' ? Math.min(4, divisor) : divisor;
}

export function holdsPointer(shape: Shape): boolean {
  if (shape.kind === 'array') return holdsPointer(shape.element);
  return shape.kind === 'struct' ? shape.fields.some((field) => holdsPointer(field.shape)) : shape.kind === 'pointer';
}

/** The scalar that holds the byte: its path, such as `.x_3` for `.x[3]`, and whether it is signed. */
export function scalarAt(whole: Shape, byte: number): { path: string; signed: boolean } {
  let [shape, offset, path] = [whole, byte, ''];
  for (;;) {
    const field = shape.kind === 'struct' ? shape.fields.findLast((each) => each.offset <= offset) : undefined;
    if (field) [shape, offset, path] = [field.shape, offset - field.offset, `${path}.${field.name}`];
    else if (shape.kind === 'array' && shape.element.size > 0) {
      const { size } = shape.element;
      [shape, offset, path] = [shape.element, offset % size, `${path}_${Math.floor(offset / size)}`];
    } else return { path, signed: shape.kind === 'integer' && shape.signed };
  }
}
