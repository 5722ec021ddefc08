import { expect, test } from 'vitest';
import { seededRandom } from '../../../../engine/base/random.ts';
import { stepsOf } from '../../../../engine/ir/edit.ts';
import { absorbable, absorbVariables } from '../../../../engine/ir/passes/absorb.ts';
import { expandArithmetic, reducePowersOfTwo } from '../../../../engine/ir/passes/arithmetic.ts';
import { expandToBranches, splitConditions } from '../../../../engine/ir/passes/branches.ts';
import { localize } from '../../../../engine/ir/passes/localize.ts';
import { scalarizeMemory } from '../../../../engine/ir/passes/scalarize.ts';
import { simplify } from '../../../../engine/ir/passes/simplify.ts';
import type { Program } from '../../../../engine/ir/program.ts';
import { printProgram } from '../../../../engine/ir/text.ts';
import { randomProgram } from '../../../support/random-program.ts';
import { expectSameBehaviour, isLocal } from '../../../support/same-behaviour.ts';

const SEEDS = Number(process.env.KUMIKO_SEEDS ?? 80);

function sometimes(seed: number) {
  const random = seededRandom(seed);
  return () => random.below(3) > 0;
}

const absorbAll = (program: Program) =>
  absorbable(program)
    .slice(0, 4)
    .reduce((current, group) => absorbVariables(current, group, 200) ?? current, program);

const PASSES: Record<string, (program: Program, seed: number) => Program> = {
  localize: (program) => program,
  simplify: (program) => simplify(program),
  'simplify with kept variables': (program, seed) => simplify(program, { keep: sometimes(seed) }),
  splitConditions: (program, seed) => splitConditions(seed % 2 ? program : simplify(program)),
  expandToBranches: (program, seed) => expandToBranches(seed % 2 ? program : simplify(program), sometimes(seed)),
  expandArithmetic: (program, seed) => expandArithmetic(seed % 2 ? program : simplify(program), sometimes(seed)),
  reducePowersOfTwo,
  scalarizeMemory: (program) => scalarizeMemory(scalarizeMemory(program, 'm'), 'n'),
  absorbVariables: (program, seed) => absorbAll(seed % 2 ? program : simplify(program)),
  'every pass in a row': (program) => {
    const scalar = scalarizeMemory(program, 'm');
    const expanded = expandArithmetic(reducePowersOfTwo(simplify(scalar)), () => true);
    return simplify(expandToBranches(splitConditions(simplify(expanded)), () => true));
  },
};

test.each(Object.entries(PASSES))(
  '%s keeps the behaviour and the local form of random programs',
  (name, pass) => {
    let compared = 0;
    for (let count = 0; count < SEEDS; count++) {
      const seed = name.length * 100_000 + count;
      const program = randomProgram(seed);
      const local = localize(program);
      const text = printProgram(local);
      const after = pass(local, seed);
      expect(printProgram(local), 'the argument is left alone').toBe(text);
      const placed = after.blocks.flatMap(stepsOf).every(({ position }) => position.file === 'random.c');
      expect(placed).toBe(true);
      expect(isLocal(after), `seed ${seed}`).toBe(true);
      compared += expectSameBehaviour(program, after, seed);
    }
    expect(compared).toBeGreaterThan(SEEDS * 4);
  },
  120_000,
);
