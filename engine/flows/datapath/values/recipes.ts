// What to put on an operator's inputs so that its output gives a wanted pattern. Each recipe is a list of patterns,
// one for each input. This file covers results that are atoms; rearranged bits and constants are in rearrange.ts.
import type { Operator } from '../../../base/operators.ts';
import { isRelation, logic } from './algebra.ts';
import { deriving, directForms, type Form, indirectForms, probesFor } from './identities.ts';
import { COMPARISONS } from './operate.ts';
import { constantRecipes, rearrangingRecipes } from './rearrange.ts';
import {
  ANY,
  type Atom,
  bitAt,
  fitsSigned,
  fitsUnsigned,
  indexOf,
  isCommutative,
  isConstant,
  operandsOf,
  type Pattern,
  type Values,
  type Word,
  ZERO,
} from './words.ts';

export interface OperatorShape {
  operator: Operator;
  operandWidths: number[];
}

/** How far the search may stray from the source's own operations. */
export type Licence =
  /** Only swapped operands and equivalent comparisons. */
  | 'strict'
  /** Identities for what the datapath lacks altogether. */
  | 'usual'
  /** Every identity. */
  | 'wide';

export interface Means {
  values: Values;
  licence: Licence;
  operators: ReadonlySet<Operator>;
  /** Whether some constant or field of the datapath gives the constant. */
  supplies(pattern: Pattern): boolean;
  /** Whether the shifter can be given the amount 1, but not this one. */
  stepsByOne(shifter: OperatorShape, amount: Pattern): boolean;
}

const BITWISE: ReadonlySet<Operator> = new Set(['and', 'or', 'xor', 'not']);

function withSwaps(operator: Operator, recipes: Pattern[][]): Pattern[][] {
  if (!isCommutative(operator)) return recipes;
  return recipes.flatMap(([a, b]) =>
    a === b
      ? [[a, b]]
      : [
          [a, b],
          [b, a],
        ],
  );
}

const isExtended = ({ bits }: Pattern): boolean =>
  bits.some((bit, i) => bit !== ANY && (bit === ZERO || indexOf(bit) !== i));

export function recipesFor(means: Means, wanted: Pattern, shape: OperatorShape): Pattern[][] {
  if (wanted.constant) return withSwaps(shape.operator, constantRecipes(means, wanted, shape));
  const atom = means.values.wholeAtom(wanted);
  const computed = atom ? atomRecipes(means, wanted, atom, shape) : [];
  // Only an extension can be missing from a variable's own bits; a unit's result has even that, if the unit is wide enough.
  const isPlain =
    atom && (!isExtended(wanted) || ('operands' in atom && atom.kind !== 'load' && means.licence !== 'wide'));
  const rearranged = isPlain ? [] : rearrangingRecipes(means, wanted, shape);
  return withSwaps(shape.operator, [...computed, ...rearranged]);
}

/** The other operand that makes an operator pass its first one through. */
export function neutralOf(operator: Operator): bigint | undefined {
  if (operator === 'and') return -1n;
  if (operator === 'mul') return 1n;
  return ['add', 'sub', 'or', 'xor', 'shl', 'shr', 'sra'].includes(operator) ? 0n : undefined;
}

export const isIdempotent = (operator: Operator): boolean => operator === 'and' || operator === 'or';

/** x + 0, x * 1, x & x and the like, as moves. */
export function passingRecipes(
  values: Values,
  wanted: Pattern,
  { operator, operandWidths }: OperatorShape,
): Pattern[][] {
  const neutral = neutralOf(operator);
  if (neutral === undefined) return [];
  const width = operator.startsWith('s') && operator !== 'sub' ? operandWidths[1] : wanted.bits.length;
  const recipes = [[wanted, values.low(values.number(neutral), width)]];
  return withSwaps(operator, isIdempotent(operator) ? [...recipes, [wanted, wanted]] : recipes);
}

function formsOf({ values, licence, operators }: Means, atom: Atom): Form[] {
  const direct = directForms(values, atom);
  const lacking = !direct.some(({ operator }) => operators.has(operator));
  return licence === 'wide' || (licence === 'usual' && lacking) ? [...direct, ...indirectForms(values, atom)] : direct;
}

function atomRecipes(means: Means, wanted: Pattern, atom: Atom, shape: OperatorShape): Pattern[][] {
  const { values } = means;
  const { operator, operandWidths } = shape;
  if (isRelation(atom.kind)) return comparingRecipes(means, atom, shape);
  const low = (word: Word): Pattern => values.low(word, wanted.bits.length);
  const whole = (word: Word, i: number): Pattern => values.low(word, operandWidths[i]);
  const operands = operandsOf(atom);
  const [a, b, c] = operands;
  switch (atom.kind) {
    case 'shl':
      return operator === 'shl' && fitsUnsigned(b, operandWidths[1]) ? [[low(a), whole(b, 1)]] : [];
    case 'shr': {
      const fits =
        operator === 'shr' ? fitsUnsigned(a, operandWidths[0]) : operator === 'sra' && fitsSigned(a, operandWidths[0]);
      return fits && fitsUnsigned(b, operandWidths[1]) ? [operands.map(whole)] : [];
    }
    case 'select': {
      const probes = operator === 'select' ? probesFor(values, a.bits[0]) : [];
      return probes.map(({ pattern, inverted }) => (inverted ? [pattern, low(c), low(b)] : [pattern, low(b), low(c)]));
    }
    case 'div':
    case 'divu':
    case 'rem':
    case 'remu':
      return divides(atom.kind, atom.width, operands, shape) ? [operands.map(whole)] : [];
  }
  const sameBits = (word: Word): Pattern =>
    values.pattern(wanted.bits.map((bit, i) => (bit === ANY ? ANY : bitAt(word, i))));
  return formsOf(means, atom)
    .filter((form) => form.operator === operator)
    .map((form) => form.operands.map(BITWISE.has(operator) ? sameBits : low));
}

function divides(kind: Operator, width: number, operands: Word[], { operator, operandWidths }: OperatorShape): boolean {
  if (!operator.startsWith(kind.slice(0, 3))) return false;
  const [dividend, divisor] = operands;
  const fits = operator.endsWith('u') ? fitsUnsigned : fitsSigned;
  if (!operands.every((word) => fits(word, operandWidths[0]))) return false;
  return (dividend.low >= 0n && divisor.low > 0n) || (operator === kind && operandWidths[0] >= width);
}

function comparingRecipes(means: Means, atom: Atom, { operator, operandWidths }: OperatorShape): Pattern[][] {
  const { values } = means;
  const [width] = operandWidths;
  const operands = operandsOf(atom);
  const whole = (words: Word[]): Pattern[] => words.map((word) => values.low(word, width));
  const fit = (words: Word[], signed: boolean): boolean =>
    words.every((word) => (signed ? fitsSigned : fitsUnsigned)(word, width));
  if (atom.kind === 'eq' || atom.kind === 'ne') {
    return operator === atom.kind && (fit(operands, true) || fit(operands, false)) ? [whole(operands)] : [];
  }
  const unit = COMPARISONS[operator];
  if (!unit) return [];
  const pairs = unit.relation === atom.kind ? [operands] : offByOne(values, operands);
  // Flipping the top bits turns a signed order into an unsigned one, and back.
  const flipped = (pair: Word[]): Word[] =>
    deriving(values, atom, () =>
      pair.map((word) => logic(values, 'xor', word, values.number(1n << BigInt(width - 1)))),
    );
  const hasOtherSign = [...means.operators].some((other) => COMPARISONS[other]?.signed === !unit.signed);
  const mayFlip = means.licence === 'wide' || (means.licence === 'usual' && !hasOtherSign);
  return pairs
    .flatMap((pair) => (fit(pair, unit.signed) ? [pair] : mayFlip && fit(pair, !unit.signed) ? [flipped(pair)] : []))
    .map((pair) => whole(unit.swapped ? pair.toReversed() : pair));
}

/** a < b is b - 1 >= a, and b >= a + 1; with a constant, that costs nothing. */
function offByOne(values: Values, [a, b]: Word[]): Word[][] {
  if (isConstant(b)) return [[values.number(b.low - 1n), a]];
  return isConstant(a) ? [[b, values.number(a.low + 1n)]] : [];
}
