// VHDL's types, and how each is laid out in bits: an enumeration by position, an integer in the fewest bits that hold
// its range, and an array or a record with its leftmost element in the highest bits.
import { bitLength, indexWidth } from '../../base/bits.ts';
import { error, fail, InputError, type Position, present } from '../../base/diagnostics.ts';

export interface Range {
  left: bigint;
  right: bigint;
  ascending: boolean;
  /** Only the length is known: the bounds of a slice, or of what a function returns, vary with the run. */
  vague?: boolean;
}

/** What the subtypes of one type share. Bases are compared by identity. */
export interface Base {
  name: string;
  /** The keys of an enumeration's literals. */
  literals?: string[];
  /** For the vectors that are numbers. `synopsys` are those of std_logic_arith. */
  number?: { signed: boolean; synopsys: boolean };
  /** For a value such as "01", whose type depends on its surroundings: whether it can take this one. */
  adopts?(type: Type): boolean;
}

export interface ScalarType {
  kind: 'enumeration' | 'integer';
  base: Base;
  range: Range;
}

export interface ArrayType {
  kind: 'array';
  base: Base;
  index: ScalarType;
  element: Type;
  /** An array of two dimensions is kept as an array of arrays. */
  dimensions: number;
  range?: Range;
}

export interface RecordType {
  kind: 'record';
  base: Base;
  fields: { key: string; name: string; type: Type }[];
}

export type Type = ScalarType | ArrayType | RecordType | { kind: 'real'; base: Base };

/** A value is needed while compiling but depends on the run. Unrolling a loop may cure it. */
export class NotConstant extends InputError {
  constructor(position: Position, message: string) {
    super([error(position, message)]);
  }
}

export const upTo = (left: bigint, right: bigint): Range => ({ left, right, ascending: true });
export const downToZero = (length: number): Range => ({ left: BigInt(length - 1), right: 0n, ascending: false });
export const lowOf = (range: Range): bigint => (range.ascending ? range.left : range.right);
export const highOf = (range: Range): bigint => (range.ascending ? range.right : range.left);
export const sizeOf = (range: Range): number => Math.max(0, Number(highOf(range) - lowOf(range)) + 1);
export const holds = (range: Range, value: bigint): boolean => lowOf(range) <= value && value <= highOf(range);
export const showRange = ({ left, right, ascending }: Range): string =>
  `${left} ${ascending ? 'to' : 'downto'} ${right}`;

export function rangeFrom(left: bigint, ascending: boolean, length: number): Range {
  return { left, right: left + BigInt(ascending ? length - 1 : 1 - length), ascending };
}

export function enumeration(name: string, literals: string[]): ScalarType {
  return { kind: 'enumeration', base: { name, literals }, range: upTo(0n, BigInt(literals.length - 1)) };
}

export const BOOLEAN = enumeration('boolean', ['false', 'true']);
export const BIT = enumeration('bit', ["'0'", "'1'"]);
export const STD_LOGIC = enumeration('std_logic', ["'0'", "'1'"]);
export const INTEGER: ScalarType = {
  kind: 'integer',
  base: { name: 'integer' },
  range: upTo(-(2n ** 31n), 2n ** 31n - 1n),
};
export const NATURAL: ScalarType = { ...INTEGER, range: upTo(0n, INTEGER.range.right) };
export const REAL: Type = { kind: 'real', base: { name: 'real' } };

export const isScalar = (type: Type): type is ScalarType => type.kind === 'enumeration' || type.kind === 'integer';
export const isBit = ({ base }: Type): boolean => base === BIT.base || base === STD_LOGIC.base || base === ANY_BIT.base;
/** A bit or a boolean. */
export const isTruth = (type: Type): boolean => isBit(type) || type.base === BOOLEAN.base;
export const isVector = (type: Type): type is ArrayType => type.kind === 'array' && isTruth(type.element);
/** An array that is kept in a memory. */
export const hasWords = (type: Type): type is ArrayType => type.kind === 'array' && !isTruth(type.element);

export function vectorType(base: Base, element: Type): ArrayType {
  return { kind: 'array', base, index: NATURAL, element, dimensions: 1 };
}

export const ANY_INTEGER: Base = { name: 'integer', adopts: (type) => type.kind === 'integer' };
export const ANY_BIT: ScalarType = { ...BIT, base: { ...BIT.base, adopts: isBit } };
export const ANY_VECTOR = vectorType(
  { name: 'a vector', adopts: (type) => type.kind === 'array' && isBit(type.element) },
  ANY_BIT,
);
export const BIT_VECTOR = vectorType({ name: 'bit_vector' }, BIT);
export const STD_LOGIC_VECTOR = vectorType({ name: 'std_logic_vector' }, STD_LOGIC);

/** Whether a value of the first type may stand where the second is wanted. */
export const suits = (given: Type, wanted: Type): boolean =>
  given.base === wanted.base ||
  (given.base.adopts?.(wanted) === true &&
    (given.kind !== 'array' || wanted.kind !== 'array' || suits(given.element, wanted.element)));

/** The one type that both can have, if any. */
export const sharedType = (a: Type, b: Type): Type | undefined => (suits(a, b) ? b : suits(b, a) ? a : undefined);

export const lengthOf = (type: ArrayType): number => sizeOf(present(type.range, `the range of ${type.base.name}`));

export function rangeOf(type: ArrayType, position: Position): Range {
  if (!type.range) fail(position, `${type.base.name} has no range here: give it one, as in (7 downto 0)`);
  if (type.range.vague) {
    throw new NotConstant(position, 'the bounds of this array vary with the run: first assign it to a variable');
  }
  return type.range;
}

export function isConstrained(type: Type): boolean {
  if (type.kind === 'record') return type.fields.every((field) => isConstrained(field.type));
  return type.kind !== 'array' || (type.range !== undefined && isConstrained(type.element));
}

export function widthOfBounds(low: bigint, high: bigint): number {
  if (low >= 0n) return Math.max(1, bitLength(high < 0n ? 0n : high));
  return 1 + Math.max(bitLength(-low - 1n), high < 0n ? 0 : bitLength(high));
}

export function widthOf(type: Type): number {
  switch (type.kind) {
    case 'enumeration':
      return indexWidth(present(type.base.literals, 'literals').length);
    case 'integer':
      return widthOfBounds(lowOf(type.range), highOf(type.range));
    case 'array':
      return lengthOf(type) * widthOf(type.element);
    case 'record':
      return type.fields.reduce((sum, field) => sum + widthOf(field.type), 0);
    case 'real':
      return 0;
  }
}

export const isSigned = (type: Type): boolean =>
  type.kind === 'integer' ? lowOf(type.range) < 0n : type.base.number?.signed === true;

export const wordOf = (type: Type): Type => (hasWords(type) ? wordOf(type.element) : type);
export const wordsIn = (type: Type): number => (hasWords(type) ? lengthOf(type) * wordsIn(type.element) : 1);

/** The bits of a value that was given none: the leftmost of its type. */
export function defaultBits(type: Type): bigint {
  if (isScalar(type)) return BigInt.asUintN(widthOf(type), type.range.left);
  if (type.kind === 'record') {
    return type.fields.reduce((high, field) => (high << BigInt(widthOf(field.type))) | defaultBits(field.type), 0n);
  }
  if (type.kind === 'real') return 0n;
  const element = defaultBits(type.element).toString(2).padStart(widthOf(type.element), '0');
  return BigInt(`0b0${element.repeat(lengthOf(type))}`);
}
