import { expect, test } from 'vitest';
import { localize } from '../../../../engine/ir/passes/localize.ts';
import { narrowVariables } from '../../../../engine/ir/passes/narrow.ts';
import { simplify } from '../../../../engine/ir/passes/simplify.ts';
import { randomProgram } from '../../../support/random-program.ts';
import { expectSameBehaviour } from '../../../support/same-behaviour.ts';

test('narrowing variables as far as their uses allow changes no result', () => {
  let [compared, narrowed] = [0, 0];
  for (let seed = 0; seed < 150; seed++) {
    const program = randomProgram(seed);
    const before = simplify(localize(program));
    const after = narrowVariables(before, () => 1);
    narrowed += after.variables.filter(({ width }, i) => width < before.variables[i].width).length;
    compared += expectSameBehaviour(program, after, seed);
  }
  expect(compared).toBeGreaterThan(300);
  expect(narrowed).toBeGreaterThan(30);
});
