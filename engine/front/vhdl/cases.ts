// Lowers `case` to a row of comparisons, after checking that its choices neither overlap nor leave a value out.
import { fail, type Position } from '../../base/diagnostics.ts';
import type { Context, Value } from './context.ts';
import { evaluate, evaluateAs, evaluateInto } from './expressions.ts';
import { boundsOf, compare, integerOf, numberIn } from './integers.ts';
import { matchPattern, patternOf } from './operators.ts';
import { constantRange, isRange } from './ranges.ts';
import { lowerStatements } from './statements.ts';
import type { Expression, StatementOf } from './syntax/tree.ts';
import { highOf, isScalar, isVector, lowOf, type Type } from './types.ts';
import { mustBeConstant } from './values.ts';

type Choice = { position: Position } & ({ low: bigint; high: bigint } | { pattern: string });

function choiceOf(context: Context, choice: Expression, type: Type, matching: boolean): Choice {
  const { position } = choice;
  const pattern = matching ? patternOf(choice) : undefined;
  if (pattern !== undefined) return { pattern, position };
  if (isScalar(type) && isRange(context, choice)) {
    const { range } = constantRange(context, choice, type);
    return { low: lowOf(range), high: highOf(range), position };
  }
  const value = isScalar(type)
    ? evaluateAs(context, choice, type)
    : numberIn(evaluateInto(context, choice, type).bits, false);
  const at = mustBeConstant(value, position, 'a choice');
  return { low: at, high: at, position };
}

/** The first value that no choice covers. */
function firstGap(choices: Choice[], [low, high]: [bigint, bigint]): bigint | undefined {
  const spans = choices.flatMap((choice) => ('low' in choice && choice.low <= choice.high ? [choice] : []));
  spans.sort((a, b) => Number(a.low - b.low));
  let next = low;
  for (const [i, span] of spans.entries()) {
    if (i > 0 && span.low <= spans[i - 1].high) fail(span.position, 'this choice overlaps another');
    if (span.low <= next && span.high >= next) next = span.high + 1n;
  }
  return next <= high ? next : undefined;
}

export function lowerCase(context: Context, { selector, alternatives, matching, position }: StatementOf<'case'>): void {
  const { code } = context;
  const value = evaluate(context, selector);
  const { type } = value;
  if (!isScalar(type) && !isVector(type)) fail(selector.position, `'case' cannot select on ${type.base.name}`);
  const number = isScalar(type) ? value : numberIn(value.bits, false);
  const others = alternatives.find(({ choices }) => choices[0].kind === 'others');
  if (others && others !== alternatives.at(-1)) fail(others.choices[0].position, "'others' must come last");
  const arms = alternatives
    .filter((alternative) => alternative !== others)
    .map(({ choices, body }) => ({
      body,
      choices: choices.map((choice) => choiceOf(context, choice, type, matching)),
    }));
  const gap = firstGap(
    arms.flatMap(({ choices }) => choices),
    boundsOf(number),
  );
  if (gap !== undefined && !others && !matching) {
    const shown =
      type.base.literals?.[Number(gap)] ??
      (isScalar(type) ? gap : `"${gap.toString(2).padStart(value.bits.width, '0')}"`);
    fail(position, `this case has no choice for ${shown}: add one, or 'when others'`);
  }
  const after = code.addBlock();
  for (const arm of arms) {
    const taken = code.addBlock();
    // When the choices cover every value, the last needs no test, and `others` is never taken.
    const certain = gap === undefined && arm === arms.at(-1);
    if (certain) code.jump(taken);
    else for (const choice of arm.choices) test(context, value, number, choice, taken);
    const passed = certain ? code.addBlock() : code.block;
    code.block = taken;
    lowerStatements(context, arm.body);
    code.at(position).jump(after);
    code.block = passed;
  }
  lowerStatements(context, others?.body ?? []);
  code.at(position).proceed(after);
}

function test({ code }: Context, value: Value, number: Value, choice: Choice, taken: number): void {
  const passed = code.at(choice.position).addBlock();
  if ('pattern' in choice) code.branch(matchPattern(code, value, choice.pattern).bits, taken, passed);
  else if (choice.low === choice.high) code.branch(compare(code, 'eq', number, integerOf(choice.low)), taken, passed);
  else {
    const above = code.addBlock();
    code.branch(compare(code, 'ge', number, integerOf(choice.low)), above, passed);
    code.block = above;
    code.branch(compare(code, 'le', number, integerOf(choice.high)), taken, passed);
  }
  code.block = passed;
}
