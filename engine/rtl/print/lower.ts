// Takes a module and gives items that an HDL can state as they are. In the IR every operation is total; in an HDL a
// division by zero, an address past a memory's end or a huge shift amount gives X or stops the simulator. Here each of
// those gets an explicit guard, and each slice gets a name to select from.

import { indexWidth } from '../../base/bits.ts';
import { present } from '../../base/diagnostics.ts';
import { isDivision, isQuotient, shapeOf } from '../../base/operators.ts';
import { literal, operation, resize, slice, when } from '../build.ts';
import type { Expression, Item, Memory, Module, Statement } from '../design.ts';
import { mapItem, mapOperands, mapStatement, type Operation } from '../walk.ts';
import { foldItems, shiftedOut } from './fold.ts';
import type { Helpers } from './helpers.ts';
import { paragraphs } from './layout.ts';

export interface Dialect {
  helpers: Helpers;
  /** The most bits that a shift amount may have without a guard. */
  widestAmount: number;
  /** A wider division stays out of processes, and has a guard for the divisor 1 as well. */
  widestDivision: number;
  /** Whether a combinational process must read a memory through a signal outside it. */
  readsOutside: boolean;
  printItem(item: Item): string[];
}

interface Context extends Dialect {
  memories: Map<string, Memory>;
  within: Item['kind'];
}

/** The module's items as lines, and as they were after folding. Assignments in a row stay together; a blank line parts all else. */
export function printItems(module: Module, dialect: Dialect): { lines: string[]; folded: Item[] } {
  const memories = new Map(module.memories.map((memory) => [memory.name, memory]));
  const groups: string[][][] = [];
  let previous: Item | undefined;
  const folded = foldItems(module);
  for (const item of folded) {
    const context = { ...dialect, memories, within: item.kind };
    const lowered = mapItem(
      item,
      (expression) => lower(expression, context),
      (body) => lowerBody(body, context),
    );
    if (item.kind !== 'assign' || previous?.kind !== 'assign') groups.push([]);
    groups[groups.length - 1].push(dialect.helpers.print(lowered, dialect.printItem));
    previous = item;
  }
  return { lines: paragraphs(groups.map((group) => group.flat())), folded };
}

function lowerBody(body: Statement[], context: Context): Statement[] {
  return body.map((original) => {
    const statement = mapStatement(
      original,
      (expression) => lower(expression, context),
      (inner) => lowerBody(inner, context),
    );
    if (statement.kind !== 'write') return statement;
    const access = accessTo(statement.memory, statement.address, context);
    const write = { ...statement, address: access.index };
    return access.guard ? when(access.guard, [write]) : write;
  });
}

function lower(original: Expression, context: Context): Expression {
  const node = mapOperands(original, (operand) => lower(operand, context));
  if (node.kind === 'slice') return slice(context.helpers.plain(node.operand), node.low, node.width);
  if (node.kind === 'read') {
    const access = accessTo(node.memory, node.address, context);
    const read = { ...node, address: access.index };
    const word = access.guard ? operation('select', access.guard, read, literal(0, node.width)) : read;
    const outside = context.readsOutside && context.within === 'combinational';
    return outside ? context.helpers.named(word, `${node.memory}_word`) : word;
  }
  if (node.kind !== 'operation') return node;
  if (isDivision(node.operator)) {
    const guarded = guardDivision(node, context);
    const inProcess = context.within === 'clocked' || context.within === 'combinational';
    return inProcess && node.width > context.widestDivision ? context.helpers.named(guarded, 'division') : guarded;
  }
  return shapeOf(node.operator) === 'shift' ? guardShift(node, context) : node;
}

/** An index exactly as wide as the memory needs, and when it may be used. Folding has checked a constant one. */
function accessTo(
  memory: string,
  address: Expression,
  { memories, helpers }: Context,
): { index: Expression; guard?: Expression } {
  const { depth } = present(memories.get(memory), `the memory '${memory}'`);
  if (address.kind === 'constant') return { index: address };
  // Tools disagree on the width in which they compute an index, so it is computed outside the brackets.
  const plain = helpers.plain(address, `${memory}_address`);
  const index = resize(plain, indexWidth(depth));
  return 2 ** plain.width <= depth ? { index } : { index, guard: operation('ltu', plain, literal(depth, plain.width)) };
}

function guardDivision(node: Operation, { helpers, widestDivision }: Context): Expression {
  const { operator, operands, width } = node;
  // Folding has left no divisor that is a constant zero.
  if (operands[1].kind === 'constant') return node;
  const guardsOne = operator === 'divu' && width > widestDivision;
  const dividend = isQuotient(operator) && !guardsOne ? operands[0] : helpers.plain(operands[0], 'dividend');
  const byZero = isQuotient(operator) ? literal(-1, width) : dividend;
  const divisor = helpers.plain(operands[1], 'divisor');
  const divisorIs = (value: number): Expression => operation('eq', divisor, literal(value, width));
  const result = operation(operator, dividend, divisor);
  return operation(
    'select',
    divisorIs(0),
    byZero,
    guardsOne ? operation('select', divisorIs(1), dividend, result) : result,
  );
}

function guardShift(node: Operation, { helpers, widestAmount }: Context): Expression {
  const { operator, operands, width } = node;
  if (operands[1].kind === 'constant' || operands[1].width <= widestAmount) return node;
  const value = operator === 'sra' ? helpers.plain(operands[0], 'shifted') : operands[0];
  const amount = helpers.plain(operands[1], 'amount');
  const inRange = operation('ltu', amount, literal(width, amount.width));
  const shifted = operation(operator, value, slice(amount, 0, indexWidth(width)));
  return operation('select', inRange, shifted, shiftedOut(operator, value));
}
