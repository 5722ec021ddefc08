// Takes a module and gives its items with all that is constant worked out; the meaning stays the same. Tools fold
// constants themselves, to our cost: Verilator then warns of comparisons that cannot fail, and Icarus never runs an
// `always @*` in which nothing is left to wait for.

import { allOnes, sliceBits } from '../../base/bits.ts';
import { present } from '../../base/diagnostics.ts';
import { evaluate, isDivision, isQuotient, type Operator, shapeOf } from '../../base/operators.ts';
import { assign, concat, literal, operation, resize, slice } from '../build.ts';
import type { Expression, Item, Module, Statement } from '../design.ts';
import { bodiesOf, expressionKey, mapItem, mapOperands, mapStatement, type Operation } from '../walk.ts';

interface Known {
  /** Of named constants, and of signals that are assigned a constant. */
  values: Map<string, bigint>;
  depths: Map<string, number>;
}

export function foldItems(module: Module): Item[] {
  const known: Known = {
    values: new Map(module.constants.map(({ name, value }) => [name, value])),
    depths: new Map(module.memories.map(({ name, depth }) => [name, depth])),
  };
  return module.items.flatMap((item) => {
    const items = foldItem(item, known);
    for (const folded of items) {
      if (folded.kind !== 'assign') continue;
      const value = knownValue(folded.value, known);
      if (value !== undefined) known.values.set(folded.target, value);
    }
    return items;
  });
}

function foldItem(original: Item, known: Known): Item[] {
  const item = mapItem(
    original,
    (expression) => fold(expression, known),
    (body) => foldBody(body, known, original.kind === 'combinational'),
  );
  if (item.kind === 'assign' || item.kind === 'instance') return [item];
  if (item.body.length === 0) return [];
  const assignments = item.body.filter((statement) => statement.kind === 'assign');
  if (item.kind === 'clocked' || assignments.length < item.body.length) return [item];
  // A process that makes no choice is a row of assignments, of which the last to each target counts.
  const last = [...new Map(assignments.map((statement) => [statement.target, statement])).values()];
  return last.map(({ target, value, comment }, i) => ({
    ...assign(target, value),
    comment: [i === 0 && item.comment, comment].filter(Boolean).join('\n'),
  }));
}

/** Branches that cannot run are dropped only on request, since a register would lose its driver with them. */
function foldBody(body: Statement[], known: Known, dropBranches: boolean): Statement[] {
  return body.flatMap((original) => {
    const statement = mapStatement(
      original,
      (expression) => fold(expression, known),
      (inner) => foldBody(inner, known, dropBranches),
    );
    if (statement.kind === 'assign') return [statement];
    if (statement.kind === 'write') return withinDepth(statement, known);
    if (bodiesOf(statement).every((inner) => inner.length === 0)) return [];
    if (statement.kind === 'case' && statement.arms.length === 0) return statement.otherwise;
    const value = knownValue(statement.kind === 'if' ? statement.condition : statement.subject, known);
    if (value === undefined || !dropBranches) return [statement];
    if (statement.kind === 'if') return value === 1n ? statement.ifTrue : statement.ifFalse;
    return statement.arms.find(({ match }) => knownValue(match, known) === value)?.body ?? statement.otherwise;
  });
}

function knownValue(expression: Expression, known: Known): bigint | undefined {
  if (expression.kind === 'constant') return expression.value;
  return expression.kind === 'name' ? known.values.get(expression.name) : undefined;
}

function spelledOut(expression: Expression, known: Known): Expression {
  const value = knownValue(expression, known);
  return value === undefined ? expression : literal(value, expression.width);
}

/** The access, or nothing if its address is sure to be past the end. */
function withinDepth<Access extends { memory: string; address: Expression }>(access: Access, known: Known): Access[] {
  const address = spelledOut(access.address, known);
  const depth = present(known.depths.get(access.memory), access.memory);
  return address.kind === 'constant' && address.value >= depth ? [] : [{ ...access, address }];
}

function fold(original: Expression, known: Known): Expression {
  const node = mapOperands(original, (operand) => fold(operand, known));
  if (node.kind === 'slice') return foldSlice(node.operand, node.low, node.width, known);
  if (node.kind === 'concat') return foldConcat(node.operands, known);
  if (node.kind === 'read') return withinDepth(node, known)[0] ?? literal(0, node.width);
  return node.kind === 'operation' ? foldOperation(node, known) : node;
}

function foldConcat(operands: Expression[], known: Known): Expression {
  const whole = concat(operands.flatMap((operand) => (operand.kind === 'concat' ? operand.operands : [operand])));
  let bits = 0n;
  for (const operand of operands) {
    const value = knownValue(operand, known);
    if (value === undefined) return whole;
    bits = (bits << BigInt(operand.width)) | value;
  }
  return literal(bits, whole.width);
}

function foldSlice(operand: Expression, low: number, width: number, known: Known): Expression {
  const value = knownValue(operand, known);
  if (value !== undefined) return literal(sliceBits(value, low, width), width);
  if (operand.kind === 'operation' && shapeOf(operand.operator) === 'extend') {
    const [inner] = operand.operands;
    if (low + width <= inner.width) return foldSlice(inner, low, width, known);
    if (low >= inner.width && operand.operator === 'zext') return literal(0, width);
    if (low === 0) return resize(inner, width, operand.operator === 'sext');
  }
  if (operand.kind !== 'concat') return slice(operand, low, width);
  let base = operand.width;
  const pieces = operand.operands.flatMap((piece) => {
    base -= piece.width;
    const [from, to] = [Math.max(low, base), Math.min(low + width, base + piece.width)];
    return from < to ? [foldSlice(piece, from - base, to - from, known)] : [];
  });
  return foldConcat(pieces, known);
}

function foldOperation(node: Operation, known: Known): Expression {
  const { operator, operands, width } = node;
  const values = operands.map((operand) => knownValue(operand, known));
  const [a, b, c] = operands;
  if (operator === 'select')
    return values[0] === undefined
      ? alike(spelledOut(b, known), spelledOut(c, known))
        ? b
        : node
      : values[0] === 1n
        ? b
        : c;
  if (values.every((value) => value !== undefined)) return literal(evaluate(operator, width, a.width, values), width);
  const shape = shapeOf(operator);
  if (shape === 'extend' && a.width === width) return a;
  if (shape === 'compare') return foldComparison(node, known);
  if ((operator === 'sub' || operator === 'xor') && alike(a, b)) return literal(0, width);
  if ((operator === 'and' || operator === 'mul') && values.includes(0n)) return literal(0, width);
  if (operator === 'or' && values.includes(allOnes(width))) return literal(-1, width);
  if (shape !== 'shift' && !isDivision(operator)) return node;
  if (values[1] === 0n) return isQuotient(operator) ? literal(-1, width) : a;
  if (operator === 'divu' && values[1] === 1n) return a;
  if (isDivision(operator) && width === 1) {
    return fold(operation(isQuotient(operator) ? 'or' : 'and', a, operation('not', b)), known);
  }
  if (shape === 'shift' && values[0] === 0n) return a;
  if (shape === 'shift' && values[1] !== undefined && values[1] >= width) return shiftedOut(operator, a);
  return { ...node, operands: [a, spelledOut(b, known)] };
}

/** What a shift by the whole width, or more, gives. */
export function shiftedOut(operator: Operator, value: Expression): Expression {
  const { width } = value;
  if (operator !== 'sra') return literal(0, width);
  const sign = slice(value, width - 1, 1);
  return sign.kind === 'constant' ? literal(-sign.value, width) : resize(sign, width, true);
}

const alike = (a: Expression, b: Expression): boolean => a.kind === b.kind && expressionKey(a) === expressionKey(b);

/** Decides a comparison by the ranges of its operands, where they suffice. */
function foldComparison(node: Operation, known: Known): Expression {
  const { operator, operands } = node;
  const { width } = operands[0];
  if (alike(operands[0], operands[1])) return literal(evaluate(operator, 1, width, [0n, 0n]), 1);
  const isEquality = operator === 'eq' || operator === 'ne';
  const [[leastA, mostA], [leastB, mostB]] = operands.map((operand) => {
    const value = knownValue(operand, known);
    if (value !== undefined) return [value, value];
    if (isEquality || operator.endsWith('u')) return [0n, allOnes(usedWidth(operand, known))];
    return [1n << BigInt(width - 1), allOnes(width - 1)];
  });
  const result = evaluate(operator, 1, width, [leastA, mostB]);
  const isFixed = isEquality
    ? mostA < leastB || mostB < leastA
    : result === evaluate(operator, 1, width, [mostA, leastB]);
  return isFixed ? literal(result, 1) : node;
}

/** The width without the leading zeros that were put there. */
function usedWidth(expression: Expression, known: Known): number {
  if (knownValue(expression, known) === 0n) return 0;
  if (expression.kind === 'operation' && expression.operator === 'zext')
    return usedWidth(expression.operands[0], known);
  if (expression.kind !== 'concat') return expression.width;
  let below = expression.width;
  for (const operand of expression.operands) {
    below -= operand.width;
    const used = usedWidth(operand, known);
    if (used > 0) return below + used;
  }
  return 0;
}
