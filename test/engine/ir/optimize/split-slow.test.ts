import { describe, expect, it } from 'vitest';
import { evaluate, isDivision, OPERATORS, shapeOf } from '../../../../engine/base/operators.ts';
import { definitionOf, definitionsIn, instructionsOf, isExtension } from '../../../../engine/ir/edit.ts';
import { Interpreter } from '../../../../engine/ir/interpret.ts';
import { optimize } from '../../../../engine/ir/optimize/index.ts';
import { signedLength } from '../../../../engine/ir/optimize/masks.ts';
import { splitSlow, type Widest } from '../../../../engine/ir/optimize/split-slow.ts';
import type { Operand, Program } from '../../../../engine/ir/program.ts';
import { programOf } from '../../../support/program-text.ts';
import { randomKernel } from '../../../support/random-kernel.ts';
import { randomProgram } from '../../../support/random-program.ts';
import { expectSameBehaviour } from '../../../support/same-behaviour.ts';

/** The operations that break a limit. */
function tooSlow(program: Program, widest: Widest): string[] {
  const definitions = definitionsIn(instructionsOf(program));
  const bitsOf = (operand: Operand): number => {
    if (operand.kind === 'constant')
      return Math.min(operand.value.toString(2).length, signedLength(BigInt.asIntN(operand.width, operand.value)));
    const step = definitionOf(definitions, operand);
    return isExtension(step) ? step.operands[0].width : operand.width;
  };
  return instructionsOf(program).flatMap((step) => {
    if (step.kind !== 'operation') return [];
    const { operator, operands } = step;
    const isSlow =
      (['add', 'sub', 'neg'].includes(operator) && operands[0].width > widest.add) ||
      (operator === 'mul' && operands.some((operand) => bitsOf(operand) > widest.multiply)) ||
      (shapeOf(operator) === 'compare' && operands[0].width > widest.compare) ||
      (shapeOf(operator) === 'shift' && operands[1].width > widest.shiftLevels) ||
      (isDivision(operator) && widest.divide);
    return isSlow ? [`${operator} ${operands[0].width}`] : [];
  });
}

describe('splitSlow', () => {
  const LEAST: Widest = { add: 2, multiply: 2, compare: 2, shiftLevels: 1, divide: true };
  const binary = OPERATORS.filter((operator) => ['binary', 'shift', 'compare'].includes(shapeOf(operator)));

  it.each(binary)('keeps %s exact for all operands, plain or extended, at the least limits', (operator) => {
    const width = shapeOf(operator) === 'compare' ? 1 : 5;
    for (const [first, second, bits] of [
      ['zext', 'zext', 5],
      ['sext', 'sext', 3],
      ['zext', 'sext', 4],
    ] as const) {
      const program = splitSlow(
        programOf(`in a u${bits}; in b u${bits}; out ret u${width}; block 0; %0:${bits} = read a; %1:${bits} = read b
          %2:5 = ${first} %0; %3:5 = ${second} %1; %4:${width} = ${operator} %2 %3; return %4`),
        LEAST,
      );
      expect(tooSlow(program, LEAST)).toEqual([]);
      const interpreter = new Interpreter(program);
      const all = Array.from({ length: 2 ** bits }, (_, at) => BigInt(at));
      const wrong = all.flatMap((a) =>
        all.filter((b) => {
          const run = interpreter.run({ a, b }, 10_000);
          const operands = [evaluate(first, 5, bits, [a]), evaluate(second, 5, bits, [b])];
          return run.outcome !== 'finished' || run.writes[0].value !== evaluate(operator, width, 5, operands);
        }),
      );
      expect(wrong).toEqual([]);
    }
  });

  it('keeps the meaning of random programs, and leaves nothing too slow', () => {
    for (let seed = 0; seed < Number(process.env.KUMIKO_SEEDS ?? 60); seed++) {
      const program = seed % 2 ? randomKernel(seed) : randomProgram(seed);
      const widest = {
        add: 3 + (seed % 13),
        multiply: 4 + (seed % 17),
        compare: 2 + (seed % 7),
        shiftLevels: 1 + (seed % 3),
        divide: seed % 5 > 0,
      };
      const split = splitSlow(optimize(program), widest);
      expect(tooSlow(split, widest), `seed ${seed}`).toEqual([]);
      expectSameBehaviour(program, split, seed, 4);
    }
  });
});
