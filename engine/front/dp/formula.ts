// Reads the expressions of a user-defined module into formulas: trees whose every node knows its own width, which is
// that of its widest operand. formula-widths.ts then settles the width at which each is worked out.
import { bitLength } from '../../base/bits.ts';
import { fail, type Position } from '../../base/diagnostics.ts';
import { isOperator, OPERATORS, type Operator, shapeOf } from '../../base/operators.ts';
import { MOST_NESTING, rangeProblem } from './limits.ts';
import { type Line, refuse, type Token } from './line.ts';
import { bitsText, sliceProblem, suggestion } from './wording.ts';

export type Formula = {
  width: number;
  /** False where only plain numbers give the width, so that any width that holds them will do. */
  sized: boolean;
  depth: number;
  position: Position;
  bracketed?: boolean;
} & (
  | { kind: 'number'; value: bigint }
  | { kind: 'pin'; name: string }
  | { kind: 'operation'; operator: Operator; operands: Formula[] }
  | { kind: 'slice'; operand: Formula; low: number }
  | { kind: 'concat'; operands: Formula[] }
);

/** From the loosest to the tightest, as in C. */
const LEVELS: Record<string, Operator>[] = [
  { '||': 'or' },
  { '&&': 'and' },
  { '|': 'or' },
  { '^': 'xor' },
  { '&': 'and' },
  { '==': 'eq', '!=': 'ne' },
  { '<': 'ltu', '<=': 'leu', '>': 'gtu', '>=': 'geu' },
  { '<<': 'shl', '>>': 'shr' },
  { '+': 'add', '-': 'sub' },
  { '*': 'mul', '/': 'divu', '%': 'remu' },
];
const INFIX = new Map(
  LEVELS.flatMap((symbols, level) => Object.entries(symbols).map(([text, operator]) => [text, { operator, level }])),
);
const OPERAND_COUNTS = { unary: 1, extend: 2, binary: 2, shift: 2, compare: 2, select: 3 };
export const SIGNED: ReadonlySet<Operator> = new Set(['div', 'rem', 'sra', 'lt', 'le', 'gt', 'ge']);

export const signedWidth = (formula: Formula): number =>
  formula.sized || (formula.kind === 'number' && formula.value < 0n) ? formula.width : formula.width + 1;

function refuseDepth(depth: number, position: Position): void {
  if (depth > MOST_NESTING) fail(position, `an expression may nest at most ${MOST_NESTING} levels deep`);
}

function depthOver(operands: Formula[], position: Position): number {
  const depth = 1 + operands.reduce((most, operand) => Math.max(most, operand.depth), 0);
  refuseDepth(depth, position);
  return depth;
}

function number(value: bigint, position: Position, given?: number): Formula {
  const width = given ?? (value < 0n ? bitLength(~value) + 1 : Math.max(1, bitLength(value)));
  refuse(position, rangeProblem('width', width));
  return { kind: 'number', value, width, sized: given !== undefined, depth: 0, position };
}

function apply(operator: Operator, operands: Formula[], position: Position): Formula {
  const node = { kind: 'operation', operator, operands, depth: depthOver(operands, position), position } as const;
  const shape = shapeOf(operator);
  if (shape === 'compare') return { ...node, width: 1, sized: true };
  const values = shape === 'shift' ? operands.slice(0, 1) : shape === 'select' ? operands.slice(1) : operands;
  const width = Math.max(...values.map((value) => (SIGNED.has(operator) ? signedWidth(value) : value.width)));
  return { ...node, width, sized: values.some((value) => value.sized) };
}

/** One bit that says whether the value is not zero. */
function truth(value: Formula): Formula {
  if (value.width === 1 && value.sized) return { ...value, bracketed: true };
  return { ...apply('ne', [value, number(0n, value.position)], value.position), bracketed: true };
}

function call({ text, position }: Token, operands: Formula[]): Formula {
  if (!isOperator(text)) fail(position, `there is no function '${text}'${suggestion(text, OPERATORS)}`);
  const count = OPERAND_COUNTS[shapeOf(text)];
  if (operands.length !== count)
    fail(position, `${text} takes ${count} operand${count > 1 ? 's' : ''}, not ${operands.length}`);
  if (text === 'select') return apply(text, [truth(operands[0]), ...operands.slice(1)], position);
  if (shapeOf(text) !== 'extend') return { ...apply(text, operands, position), bracketed: true };
  const [value, size] = operands;
  if (size.kind !== 'number') fail(size.position, `the second operand of ${text} is the new width, a number`);
  refuse(size.position, rangeProblem('width', size.value));
  if (!value.sized) fail(value.position, `${text} needs a value with a width, such as a pin or 4'd9`);
  if (size.value < value.width) fail(size.position, `${text} cannot shorten ${bitsText(value.width)}; use a slice`);
  return { ...apply(text, [value], position), width: Number(size.value) };
}

function joined(operands: Formula[], position: Position): Formula {
  const unsized = operands.find((operand) => !operand.sized);
  if (unsized) fail(unsized.position, "a number in a concatenation needs a width, as in 4'd0");
  const width = operands.reduce((sum, operand) => sum + operand.width, 0);
  refuse(position, rangeProblem('width', width));
  return { kind: 'concat', operands, width, sized: true, depth: depthOver(operands, position), position };
}

/** `widthOf` gives an input pin's width, and refuses any other name. */
export function readFormula(line: Line, widthOf: (name: Token) => number): Formula {
  function choice(nesting: number): Formula {
    const condition = infix(0, nesting);
    const { position } = line.peek();
    if (!line.take('?')) return condition;
    const ifTrue = choice(nesting + 1);
    line.expect(':');
    return apply('select', [truth(condition), ifTrue, choice(nesting + 1)], position);
  }

  function infix(least: number, nesting: number): Formula {
    let left = prefixed(nesting);
    for (;;) {
      const found = INFIX.get(line.peek().text);
      if (!found || found.level < least) return left;
      const { text, position } = line.next();
      const operands = [left, infix(found.level + 1, nesting)];
      left = apply(found.operator, text === '&&' || text === '||' ? operands.map(truth) : operands, position);
    }
  }

  function prefixed(nesting: number): Formula {
    const { position } = line.peek();
    refuseDepth(nesting, position);
    if (line.atNumber()) {
      const { value, width } = line.number('a number');
      return number(value, position, width);
    }
    if (line.take('-')) return apply('neg', [prefixed(nesting + 1)], position);
    if (line.take('~')) return apply('not', [prefixed(nesting + 1)], position);
    if (line.take('!'))
      return { ...apply('eq', [prefixed(nesting + 1), number(0n, position)], position), bracketed: true };
    const operand = primary(nesting + 1);
    const range = line.bitRange();
    if (!range) return operand;
    const what = operand.kind === 'pin' ? operand.name : 'this value';
    refuse(position, sliceProblem(what, operand.width, range.low, range.width));
    return { kind: 'slice', operand, ...range, sized: true, depth: depthOver([operand], position), position };
  }

  function listUpTo(closer: string, nesting: number): Formula[] {
    const operands = line.list(() => choice(nesting));
    line.expect(closer);
    return operands;
  }

  function primary(nesting: number): Formula {
    const { position } = line.peek();
    if (line.take('{')) return joined(listUpTo('}', nesting), position);
    if (line.take('(')) {
      const inner = choice(nesting);
      line.expect(')');
      return { ...inner, bracketed: true };
    }
    const name = line.name('a pin, a number or a bracket');
    if (line.take('(')) return call(name, listUpTo(')', nesting));
    return { kind: 'pin', name: name.text, width: widthOf(name), sized: true, depth: 0, position };
  }

  return choice(0);
}
