// Takes a formula and the width of the output that it drives; gives an RTL expression of exactly that width.
// Operands are extended to the output's width before they are worked on, so a wider output keeps a carry. The sides of
// a comparison, a shift amount, and whatever stands in a slice, a concatenation or an extension keep their own width.
// Where these rules give something that the designer may not expect, there is a warning.
import { allOnes } from '../../base/bits.ts';
import { type Diagnostic, warning } from '../../base/diagnostics.ts';
import { type Operator, shapeOf } from '../../base/operators.ts';
import { concat, literal, operation, ref, resize, slice } from '../../rtl/build.ts';
import type { Expression } from '../../rtl/design.ts';
import { type Formula, SIGNED, signedWidth } from './formula.ts';
import { MOST_WIDTH } from './limits.ts';
import { bitsText } from './wording.ts';

type Application = Extract<Formula, { kind: 'operation' }>;

/** The low bits of these operators' results depend on their operands' high bits, so a lost carry shows. */
const NEEDS_HIGH_BITS: ReadonlySet<Operator> = new Set(['shr', 'divu', 'remu', 'ltu', 'leu', 'gtu', 'geu']);
const BITWISE: ReadonlySet<Operator> = new Set(['and', 'or', 'xor']);
const UNBOUNDED = 1n << BigInt(MOST_WIDTH);

const ascending = (a: bigint, b: bigint): number => Number(a - b);

/** A bound on the value if nothing wrapped round; UNBOUNDED or more if it may be negative. */
function largest(formula: Formula): bigint {
  if (formula.kind === 'number') return formula.value < 0n ? UNBOUNDED : formula.value;
  if (formula.kind !== 'operation') return allOnes(formula.width);
  if (shapeOf(formula.operator) === 'extend') {
    return allOnes(formula.operator === 'zext' ? formula.operands[0].width : formula.width);
  }
  const [a, b, c] = formula.operands.map(largest);
  switch (formula.operator) {
    case 'add':
      return a + b;
    case 'mul':
      return a < UNBOUNDED && b < UNBOUNDED ? a * b : UNBOUNDED;
    case 'shl':
      return b < MOST_WIDTH ? a << b : UNBOUNDED;
    case 'sub':
      return formula.operands[0].kind === 'number' && a >= b ? a : UNBOUNDED;
    case 'neg':
      return UNBOUNDED;
    case 'and':
      return [a, b].sort(ascending)[0];
    case 'or':
    case 'xor':
      return allOnes((a | b).toString(2).length);
    case 'select':
      return [b, c].sort(ascending)[1];
    default:
      return allOnes(formula.width);
  }
}

export function expressionOf(whole: Formula, outputWidth: number, diagnostics: Diagnostic[]): Expression {
  const own = (formula: Formula): Expression => build(formula, formula.width);

  function build(formula: Formula, width: number): Expression {
    switch (formula.kind) {
      case 'number':
        return literal(formula.value, width);
      case 'pin':
        return resize(ref(formula), width);
      case 'slice':
        return resize(slice(own(formula.operand), formula.low, formula.width), width);
      case 'concat':
        return resize(concat(formula.operands.map(own)), width);
      case 'operation':
        warnOfHabits(formula, width, diagnostics);
        return resize(applied(formula, width), width);
    }
  }

  function unwrapped(formula: Formula, width: number): Expression {
    if (largest(formula) > allOnes(width)) {
      const ways = `widen an operand with zext to keep its carry, or slice it as (...)[${width - 1}:0] if that is meant`;
      const message =
        formula.kind === 'number'
          ? `this negative number is taken as unsigned; the signed forms are ${[...SIGNED].join(', ')}`
          : `this value wraps round at ${bitsText(width)} before it is used; ${ways}`;
      diagnostics.push(warning(formula.position, message));
    }
    return build(formula, width);
  }

  function operand(operator: Operator, formula: Formula, width: number): Expression {
    if (SIGNED.has(operator) && formula.sized) return resize(own(formula), width, true);
    return NEEDS_HIGH_BITS.has(operator) ? unwrapped(formula, width) : build(formula, width);
  }

  function applied(formula: Application, width: number): Expression {
    const { operator, operands } = formula;
    const [a, b, c] = operands;
    switch (shapeOf(operator)) {
      case 'extend':
        return resize(operator === 'zext' ? unwrapped(a, a.width) : own(a), formula.width, operator === 'sext');
      case 'select':
        return operation(operator, own(a), build(b, width), build(c, width));
      case 'shift':
        return operation(operator, operand(operator, a, width), unwrapped(b, b.width));
      case 'compare': {
        const common = Math.max(...operands.map((side) => (SIGNED.has(operator) ? signedWidth(side) : side.width)));
        return operation(operator, operand(operator, a, common), operand(operator, b, common));
      }
      default:
        return operation(operator, ...operands.map((each) => operand(operator, each, width)));
    }
  }

  return build(whole, outputWidth);
}

/** Rules that catch people out in C and Verilog too. */
function warnOfHabits(
  { operator, operands, position, ...formula }: Application,
  width: number,
  out: Diagnostic[],
): void {
  if (operator === 'not' && formula.sized && formula.width < width) {
    const ways = `write {~x} to invert first, or ~zext(x, ${width}) if this is meant`;
    out.push(warning(position, `this value is extended to ${bitsText(width)} before it is inverted; ${ways}`));
  }
  if (operator === 'sext' && formula.width < width) {
    out.push(warning(position, `this value is used at ${bitsText(width)}, so zeros go above its extended sign`));
  }
  const isBareComparison = (side: Formula): boolean =>
    side.kind === 'operation' && shapeOf(side.operator) === 'compare' && !side.bracketed;
  if (BITWISE.has(operator) && formula.width > 1 && operands.some(isBareComparison)) {
    out.push(warning(position, 'the comparison beside this operator is done first; add brackets to say what is meant'));
  }
}
