// Nested choices, laid flat so that they can be printed as one chain.
import type { Expression, Statement } from '../design.ts';

export type If = Extract<Statement, { kind: 'if' }>;

/** An `if`, each `if` that is alone in the `else` of the one before, and the last `else`. */
export function ifChain(first: If): { branches: If[]; otherwise: Statement[] } {
  const branches = [first];
  for (;;) {
    const otherwise = branches[branches.length - 1].ifFalse;
    if (otherwise.length !== 1 || otherwise[0].kind !== 'if') return { branches, otherwise };
    branches.push(otherwise[0]);
  }
}

export interface Choice {
  condition: Expression;
  value: Expression;
}

/** The first choice whose condition holds gives the value. What is no `select` has no choices. */
export function selectChain(expression: Expression): { choices: Choice[]; otherwise: Expression } {
  const choices: Choice[] = [];
  let otherwise = expression;
  while (otherwise.kind === 'operation' && otherwise.operator === 'select') {
    choices.push({ condition: otherwise.operands[0], value: otherwise.operands[1] });
    otherwise = otherwise.operands[2];
  }
  return { choices, otherwise };
}
