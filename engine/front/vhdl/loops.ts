// Lowers loops. A `for` is a counter that is compared with its last value at the bottom and then stepped, so it never
// leaves its range. It is unrolled only if its body needs the counter as a constant.
import { fail } from '../../base/diagnostics.ts';
import { constant } from '../../ir/program.ts';
import { branchOn } from './conditions.ts';
import type { Context, Place } from './context.ts';
import { bitsOf, boundsOf, compare, constantOf } from './integers.ts';
import { holding, newVariable, placeIn } from './places.ts';
import { type Span, scalarOf, spanOf } from './ranges.ts';
import { declare, newScope } from './scope.ts';
import { lowerStatements } from './statements.ts';
import type { Statement, StatementOf } from './syntax/tree.ts';
import { NotConstant, type ScalarType, upTo } from './types.ts';

const MOST_UNROLLED = 4096n;

function lowerBody(context: Context, loop: Statement & { body: Statement[] }, exit: number, counter?: Place): void {
  const { code } = context;
  const scope = newScope(context.scope);
  if (counter && loop.kind === 'for') declare(scope, loop.counter.key, { kind: 'place', place: counter });
  const next = code.addBlock();
  lowerStatements({ ...context, scope, loops: [...context.loops, { label: loop.label?.key, next, exit }] }, loop.body);
  code.at(loop.position).proceed(next);
}

export function lowerLoop(context: Context, loop: StatementOf<'loop'>): void {
  const { code } = context;
  const [top, body, exit] = [code.proceed(), code.addBlock(), code.addBlock()];
  if (loop.condition) branchOn(context, loop.condition, body, exit);
  else code.jump(body);
  code.block = body;
  lowerBody(context, loop, exit);
  code.jump(top);
  code.block = exit;
}

export function lowerFor(context: Context, loop: StatementOf<'for'>): void {
  const { code, pass, call } = context;
  const span = spanOf(context, loop.range);
  const [first, last] = span.ends.map(constantOf);
  const canUnroll =
    first !== undefined && last !== undefined && (first < last ? last - first : first - last) < MOST_UNROLLED;
  if (!canUnroll || (first !== last && !pass.unrolled.has(loop))) {
    const [before, returns] = [code.block, call?.returns.length];
    try {
      code.proceed();
      lowerCounted(context, loop, span);
      return;
    } catch (thrown) {
      if (!canUnroll || !(thrown instanceof NotConstant)) throw thrown;
    }
    // The blocks of the attempt are left behind, where nothing will reach them.
    pass.unrolled.add(loop);
    call?.returns.splice(returns ?? 0);
    code.block = before;
    code.proceed();
  }
  const exit = code.addBlock();
  for (let i = first; code.reachable && (span.ascending ? i <= last : i >= last); i += span.ascending ? 1n : -1n) {
    lowerBody(context, loop, exit, holding(scalarOf(span.type, i), loop.counter.text));
  }
  code.proceed(exit);
}

function lowerCounted(context: Context, loop: StatementOf<'for'>, { type: whole, ends, ascending }: Span): void {
  const code = context.code.at(loop.counter.position);
  const [first, last] = ends;
  const [lowest, highest] = ascending ? ends : ends.toReversed();
  const type: ScalarType = { ...whole, range: upTo(boundsOf(lowest)[0], boundsOf(highest)[1]) };
  const [entry, top, step, exit] = [code.addBlock(), code.addBlock(), code.addBlock(), code.addBlock()];
  code.branch(compare(code, 'le', lowest, highest), entry, exit);
  code.block = entry;
  if (code.reachable) {
    const storage = newVariable(context, loop.counter, type);
    const { variable } = storage;
    code.set(variable, bitsOf(code, first, variable.width));
    code.proceed(top);
    lowerBody(context, loop, exit, placeIn(loop.counter.text, type, storage));
    code.at(loop.counter.position);
    code.branch(compare(code, ascending ? 'lt' : 'gt', { type, bits: code.get(variable) }, last), step, exit);
    code.block = step;
    code.set(variable, code.operation(ascending ? 'add' : 'sub', code.get(variable), constant(1n, variable.width)));
    code.jump(top);
  }
  code.block = exit;
}

export function lowerLeave(context: Context, { kind, loop, condition, position }: StatementOf<'exit' | 'next'>): void {
  const { code } = context;
  const found = context.loops.findLast(({ label }) => !loop || label === loop.key);
  if (!found)
    fail(loop?.position ?? position, `this '${kind}' is not inside a loop${loop ? ` labelled ${loop.text}` : ''}`);
  const after = code.addBlock();
  if (condition) branchOn(context, condition, found[kind], after);
  else code.jump(found[kind]);
  code.block = after;
}
