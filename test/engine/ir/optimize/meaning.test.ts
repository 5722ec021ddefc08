// Every pass, alone and in its row, against the interpreter on seeded programs.
import { describe, expect, it } from 'vitest';
import { instructionsOf } from '../../../../engine/ir/edit.ts';
import { optimize, PASSES, PIPELINE } from '../../../../engine/ir/optimize/index.ts';
import { printProgram } from '../../../../engine/ir/text.ts';
import { randomKernel } from '../../../support/random-kernel.ts';
import { randomProgram } from '../../../support/random-program.ts';
import { expectSameBehaviour } from '../../../support/same-behaviour.ts';

const SEEDS = Number(process.env.KUMIKO_SEEDS ?? 60);
const seeds = Array.from({ length: SEEDS }, (_, seed) => seed);

describe.each([
  ['programs with variables', (seed: number) => randomProgram(seed)],
  ['kernels with phis', (seed: number) => randomKernel(seed)],
])('on random %s', (_, make) => {
  it('each pass of the row keeps the meaning', () => {
    let compared = 0;
    for (const seed of seeds) {
      const original = make(seed);
      let program = original;
      for (const name of PIPELINE) {
        program = PASSES[name](program);
        compared += expectSameBehaviour(original, program, seed, 4);
      }
      expect(instructionsOf(program).filter(({ kind }) => kind === 'require')).toEqual([]);
    }
    expect(compared).toBeGreaterThan(SEEDS * PIPELINE.length * 2);
  });

  it.each(Object.entries(PASSES))('%s keeps the meaning alone, and leaves its argument as it was', (_, pass) => {
    for (const seed of seeds.slice(0, SEEDS / 3)) {
      const program = make(1000 + seed);
      const text = printProgram(program);
      expectSameBehaviour(program, pass(program), seed);
      expect(printProgram(program)).toBe(text);
    }
  });

  it('gives the same text each time', () => {
    expect(printProgram(optimize(make(7)))).toBe(printProgram(optimize(make(7))));
  });
});
