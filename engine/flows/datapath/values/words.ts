// The values of one block, bit by bit. Slices, concatenations, extensions, masks and constant shifts only rearrange
// bits, so they vanish here, and a value can be matched against wires however the source spelled it.
import { bitLength } from '../../../base/bits.ts';
import type { Position } from '../../../base/diagnostics.ts';
import { greatest, least } from '../../../ir/analysis/intervals.ts';

/** ZERO, ONE, ANY, or one bit of an atom. */
export type Bit = number;
export const ZERO = 0;
export const ONE = 1;
export const ANY = -1;
const STRIDE = 1 << 14;

export const isAtomBit = (bit: Bit): boolean => bit > ONE;
export const indexOf = (bit: Bit): number => bit % STRIDE;

/** A whole number in two's complement, lowest bit first; the last bit repeats for ever. */
export interface Word {
  id: number;
  bits: Bit[];
  low: bigint;
  high: bigint;
}

/** What is wanted on a pin, or known of a register: lowest bit first, and ANY past the end. */
export interface Pattern {
  id: number;
  bits: Bit[];
  /** The index of the first bit that is not ANY. */
  first: number;
  constant: boolean;
}

/** Exact on whole numbers, so one atom serves every width that the result is cut to. `shr` rounds down. */
export type Arithmetic = 'add' | 'sub' | 'mul' | 'and' | 'or' | 'xor' | 'not' | 'shl' | 'shr' | 'select';
export type Division = 'div' | 'divu' | 'rem' | 'remu';
export type Relation = 'lt' | 'ge' | 'eq' | 'ne';

export type Origin =
  | { kind: 'variable'; name: string }
  | { kind: 'input'; name: string }
  /** `version` counts the block's earlier stores to the memory. */
  | { kind: 'load'; name: string; version: number; operands: Word[] }
  /** `within` tells a result that is known to lie in a range from the same result without that knowledge. */
  | { kind: Arithmetic | Relation; operands: Word[]; within?: string }
  | { kind: Division; operands: Word[]; width: number };

/** A value that rearranging bits cannot give. */
export type Atom = Origin & {
  word: Word;
  position: Position;
  /** How many identities lie between it and the source. */
  generation: number;
  /** A variable that was given this value, for listings. */
  label?: string;
};

export const bitAt = ({ bits }: Word, index: number): Bit => bits[Math.min(index, bits.length - 1)];
export const isConstant = (word: Word): boolean => !word.bits.some(isAtomBit);
export const isNumber = (word: Word, value: bigint): boolean => isConstant(word) && word.low === value;
export const operandsOf = (atom: Atom): Word[] => ('operands' in atom ? atom.operands : []);

export function take(word: Word, count: number, from = 0): Bit[] {
  const bits: Bit[] = [];
  for (let i = 0; i < count; i++) bits.push(bitAt(word, from + i));
  return bits;
}

export const repeat = (bit: Bit, count: number): Bit[] => new Array<Bit>(count).fill(bit);

export const bitsOf = (value: bigint, width: number): Bit[] =>
  Array.from({ length: width }, (_, i) => Number((value >> BigInt(i)) & 1n));

/** The bits that hold every number from low to high: unsigned if none is negative. */
export function widthOfRange(low: bigint, high: bigint): number {
  if (low >= 0n) return Math.max(1, bitLength(high));
  return 1 + Math.max(bitLength(~low), high > 0n ? bitLength(high) : 0);
}

export const fitsUnsigned = ({ low, high }: Word, width: number): boolean => low >= 0n && high >> BigInt(width) === 0n;
export const fitsSigned = ({ low, high }: Word, width: number): boolean =>
  low >> BigInt(width - 1) >= -1n && high >> BigInt(width - 1) <= 0n;

/** Whether a place known to hold `content` gives what is wanted. */
export function holds(content: Pattern, wanted: Pattern): boolean {
  const { bits } = wanted;
  for (let i = wanted.first; i < bits.length; i++) if (bits[i] !== ANY && bits[i] !== content.bits[i]) return false;
  return true;
}

/** A constant pattern's value, with zero for each free bit. */
export function constantValue({ bits }: Pattern): bigint {
  return bits.reduceRight((value, bit) => (value << 1n) | (bit === ONE ? 1n : 0n), 0n);
}

const COMMUTATIVE: ReadonlySet<string> = new Set(['add', 'mul', 'and', 'or', 'xor', 'eq', 'ne']);
export const isCommutative = (operation: string): boolean => COMMUTATIVE.has(operation);

function keyOf(origin: Origin): string {
  if (!('operands' in origin)) return `${origin.kind} ${origin.name}`;
  const ids = origin.operands.map(({ id }) => id);
  return Object.values({ ...origin, operands: isCommutative(origin.kind) ? ids.sort() : ids }).join(' ');
}

function rangeOfBits(bits: Bit[]): [bigint, bigint] {
  const sign = bits[bits.length - 1];
  let low = sign === ZERO ? 0n : -1n;
  let high = sign === ONE ? -1n : 0n;
  for (let i = bits.length - 2; i >= 0; i--) {
    low = 2n * low + (bits[i] === ONE ? 1n : 0n);
    high = 2n * high + (bits[i] === ZERO ? 0n : 1n);
  }
  return [low, high];
}

/** Gives one object for each list of bits, so that values compare by identity. */
class Interner<T extends { bits: Bit[] }> {
  private readonly buckets = new Map<number, T[]>();
  private count = 0;

  get(bits: Bit[], make: (id: number) => T): T {
    let hash = 0;
    for (const bit of bits) hash = (Math.imul(hash, 0x01000193) + bit + 2) & 0x3fffffff;
    const bucket = this.buckets.get(hash) ?? [];
    const known = bucket.find(
      (item) => item.bits.length === bits.length && item.bits.every((bit, i) => bit === bits[i]),
    );
    if (known) return known;
    const made = make(this.count++);
    this.buckets.set(hash, [...bucket, made]);
    return made;
  }
}

export class Values {
  /** What the next atoms are stamped with. */
  position: Position;
  generation = 0;
  readonly atoms: Atom[] = [];
  /** Every word that the source itself computes. */
  readonly spelled = new Set<Word>();
  private readonly atomsByKey = new Map<string, Atom>();
  private readonly words = new Interner<Word>();
  private readonly patterns = new Interner<Pattern>();
  private readonly pieces: Map<Atom, Pattern>[] = [];
  private readonly lows: Pattern[][] = [];
  private readonly numbers = new Map<bigint, Word>();

  constructor(position: Position) {
    this.position = position;
  }

  atomOf(bit: Bit): Atom {
    return this.atoms[Math.floor(bit / STRIDE) - 1];
  }

  /** The atom of that origin, whose value is known to lie between low and high. */
  atom(origin: Origin, low: bigint, high: bigint): Word {
    const key = keyOf(origin);
    const known = this.atomsByKey.get(key);
    if (known) return known.word;
    const base = (this.atoms.length + 1) * STRIDE;
    const bits = Array.from({ length: widthOfRange(low, high) }, (_, i) => base + i);
    const word = this.bounded(this.word(low < 0n ? bits : [...bits, ZERO]), low, high);
    const atom = { ...origin, word, position: this.position, generation: this.generation };
    this.atoms.push(atom);
    this.atomsByKey.set(key, atom);
    return word;
  }

  word(given: Bit[]): Word {
    let length = given.length;
    while (length > 1 && given[length - 2] === given[length - 1]) length--;
    const bits = given.slice(0, length);
    return this.words.get(bits, (id) => {
      const [low, high] = rangeOfBits(bits);
      return { id, bits, low, high };
    });
  }

  /** Records that the word is known to lie between low and high. */
  bounded(word: Word, low: bigint, high: bigint): Word {
    if (low > word.low) word.low = low;
    if (high < word.high) word.high = high;
    return word;
  }

  /** The word where it is known to lie between low and high. A result then has its upper bits known, like a variable. */
  assumed(word: Word, low: bigint, high: bigint): Word {
    const [from, to] = [greatest(low, word.low), least(high, word.high)];
    if (from > to || (from === word.low && to === word.high)) return word;
    const atom = this.atomOfWord(word);
    if (!atom || (atom.kind !== 'add' && atom.kind !== 'sub' && atom.kind !== 'mul'))
      return this.bounded(word, from, to);
    this.position = atom.position;
    return this.atom({ kind: atom.kind, operands: atom.operands, within: `${from} ${to}` }, from, to);
  }

  number(value: bigint): Word {
    const known = this.numbers.get(value);
    if (known) return known;
    const length = bitLength(value < 0n ? ~value : value) + 1;
    const word = this.word(bitsOf(value, length));
    this.numbers.set(value, word);
    return word;
  }

  /** The word's low bits, read as a signed or an unsigned number. */
  wrap(word: Word, width: number, signed: boolean): Word {
    if (signed ? fitsSigned(word, width) : fitsUnsigned(word, width)) return word;
    return this.word(signed ? take(word, width) : [...take(word, width), ZERO]);
  }

  pattern(given: Bit[]): Pattern {
    const bits = given.slice(0, given.findLastIndex((bit) => bit !== ANY) + 1);
    return this.patterns.get(bits, (id) => ({
      id,
      bits,
      first: Math.max(
        0,
        bits.findIndex((bit) => bit !== ANY),
      ),
      constant: !bits.some(isAtomBit),
    }));
  }

  /** Asks for the word's low bits. */
  low(word: Word, count: number): Pattern {
    this.lows[word.id] ??= [];
    this.lows[word.id][count] ??= this.pattern(take(word, count));
    return this.lows[word.id][count];
  }

  /** One pattern that asks for both, unless they disagree. */
  merge(a: Pattern, b: Pattern): Pattern | undefined {
    if (holds(a, b)) return a;
    const bits: Bit[] = [];
    for (let i = 0; i < Math.max(a.bits.length, b.bits.length); i++) {
      const [x, y] = [a.bits[i] ?? ANY, b.bits[i] ?? ANY];
      if (x !== ANY && y !== ANY && x !== y) return undefined;
      bits.push(x === ANY ? y : x);
    }
    return this.pattern(bits);
  }

  /** The atom whose own bits, in their own places, are all that the pattern asks for. */
  wholeAtom({ bits }: Pattern): Atom | undefined {
    const sample = bits.find(isAtomBit);
    if (sample === undefined) return undefined;
    const atom = this.atomOf(sample);
    return bits.every((bit, i) => bit === ANY || bit === bitAt(atom.word, i)) ? atom : undefined;
  }

  /** Whether the pattern asks only for bits of a word that the source computes, in their places. */
  isSpelled({ bits }: Pattern): boolean {
    for (const word of this.spelled) if (bits.every((bit, i) => bit === ANY || bit === bitAt(word, i))) return true;
    return false;
  }

  /** The atom that the word is, if it is one. */
  atomOfWord(word: Word): Atom | undefined {
    const atom = isAtomBit(word.bits[0]) ? this.atomOf(word.bits[0]) : undefined;
    return atom?.word === word ? atom : undefined;
  }

  /** For each atom in the pattern, the bits that it draws on, back in their own places. */
  piecesOf({ id, bits }: Pattern): Map<Atom, Pattern> {
    this.pieces[id] ??= this.splitByAtom(bits);
    return this.pieces[id];
  }

  private splitByAtom(bits: Bit[]): Map<Atom, Pattern> {
    const drawn = new Map<Atom, Bit[]>();
    for (const bit of bits.filter(isAtomBit)) {
      const atom = this.atomOf(bit);
      const piece = drawn.get(atom) ?? repeat(ANY, atom.word.bits.length);
      piece[indexOf(bit)] = bit;
      drawn.set(atom, piece);
    }
    return new Map([...drawn].map(([atom, piece]) => [atom, this.pattern(piece)]));
  }
}
