import { expect, test } from 'vitest';
import { seededRandom } from '../../../../engine/base/random.ts';
import { expandToBranches, splitConditions } from '../../../../engine/ir/passes/branches.ts';
import { localize } from '../../../../engine/ir/passes/localize.ts';
import { simplify } from '../../../../engine/ir/passes/simplify.ts';
import type { Program } from '../../../../engine/ir/program.ts';
import { expectSameBehaviour, isLocal, randomProgram } from '../../../support/random-program.ts';

const SEEDS = Number(process.env.KUMIKO_SEEDS ?? 120);

function sometimes(seed: number) {
  const random = seededRandom(seed);
  return () => random.below(3) > 0;
}

const PASSES: Record<string, (program: Program, seed: number) => Program> = {
  localize: (program) => program,
  simplify: (program) => simplify(program),
  'simplify with kept variables': (program, seed) => simplify(program, { keep: sometimes(seed) }),
  splitConditions: (program, seed) => splitConditions(seed % 2 ? program : simplify(program)),
  expandToBranches: (program, seed) => expandToBranches(seed % 2 ? program : simplify(program), sometimes(seed)),
};

test.each(Object.entries(PASSES))(
  '%s keeps the behaviour and the local form of random programs',
  (name, pass) => {
    let compared = 0;
    for (let count = 0; count < SEEDS; count++) {
      const seed = name.length * 100_000 + count;
      const program = randomProgram(seed);
      const after = pass(localize(program), seed);
      expect(isLocal(after), `seed ${seed}`).toBe(true);
      compared += expectSameBehaviour(program, after, seed);
    }
    expect(compared).toBeGreaterThan(SEEDS * 4);
  },
  120_000,
);
