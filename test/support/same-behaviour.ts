// Judges a pass by running the program before and after it.
import { expect } from 'vitest';
import { seededRandom } from '../../engine/base/random.ts';
import { isDefinition, stepsOf, valuesUsedBy } from '../../engine/ir/edit.ts';
import { Interpreter } from '../../engine/ir/interpret.ts';
import type { Program } from '../../engine/ir/program.ts';
import { verifyProgram } from '../../engine/ir/verify.ts';
import { randomInputs } from './random-program.ts';

/** Checks that `after` is valid and writes what `before` does on its defined runs. Gives how many were compared. */
export function expectSameBehaviour(before: Program, after: Program, seed: number, runs = 8): number {
  verifyProgram(after);
  const random = seededRandom(seed);
  const [reference, changed] = [new Interpreter(before), new Interpreter(after)];
  let compared = 0;
  for (let run = 0; run < runs; run++) {
    const inputs = randomInputs(before, random);
    const snapshot = reference.save();
    const expected = reference.run(inputs, 3000);
    if (expected.outcome !== 'finished') {
      reference.restore(snapshot);
      continue;
    }
    expect(changed.run(inputs, 5_000_000), `seed ${seed}, run ${run}`).toMatchObject({
      outcome: 'finished',
      writes: expected.writes,
    });
    compared++;
  }
  return compared;
}

/** Whether there is no phi, and no value is used outside its block. */
export function isLocal({ blocks }: Program): boolean {
  return blocks.every((block) => {
    const defined = new Set(block.instructions.filter(isDefinition).map(({ result }) => result.id));
    return stepsOf(block).every((step) => step.kind !== 'phi' && valuesUsedBy(step).every(({ id }) => defined.has(id)));
  });
}
