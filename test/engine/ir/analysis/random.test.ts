import { expect, test } from 'vitest';
import { seededRandom } from '../../../../engine/base/random.ts';
import { liveVariables } from '../../../../engine/ir/analysis/liveness.ts';
import { variableRanges } from '../../../../engine/ir/analysis/ranges.ts';
import { Interpreter } from '../../../../engine/ir/interpret.ts';
import { splitConditions } from '../../../../engine/ir/passes/branches.ts';
import { localize } from '../../../../engine/ir/passes/localize.ts';
import { simplify } from '../../../../engine/ir/passes/simplify.ts';
import { constant, type Instruction, type Program } from '../../../../engine/ir/program.ts';
import { randomInputs, randomProgram } from '../../../support/random-program.ts';
import { expectSameBehaviour } from '../../../support/same-behaviour.ts';

const SEEDS = Number(process.env.KUMIKO_SEEDS ?? 200);

/** Runs the program, and calls `visit` with the variables at each block's entry. */
function watch(program: Program, seed: number, visit: (block: number, variables: Map<string, bigint>) => void) {
  let interpreter: Interpreter;
  // The interpreter looks a block up once each time that it enters it.
  let isRunning = false;
  const blocks = new Proxy(program.blocks, {
    get(target, key) {
      if (isRunning) visit(Number(key), interpreter.save().variables);
      return Reflect.get(target, key);
    },
  });
  interpreter = new Interpreter({ ...program, blocks });
  const random = seededRandom(seed);
  isRunning = true;
  for (let run = 0; run < 8; run++) {
    const snapshot = interpreter.save();
    if (interpreter.run(randomInputs(program, random), 1500).outcome !== 'finished') interpreter.restore(snapshot);
  }
}

test('ranges cover every value seen in random programs', () => {
  let bounded = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const local = localize(randomProgram(seed, seed % 2 ? {} : { operators: ['add', 'sub', 'and', 'remu', 'zext'] }));
    const program = [() => local, () => simplify(local), () => splitConditions(simplify(local))][seed % 3]();
    const ranges = variableRanges(program);
    const { liveIn } = liveVariables(program);
    const faults: string[] = [];
    watch(program, seed, (block, values) => {
      for (const { name, width, signed } of program.variables) {
        const bits = values.get(name);
        if (bits === undefined || !liveIn[block].has(name)) continue;
        const value = signed ? BigInt.asIntN(width, bits) : bits;
        for (const { low, high } of [ranges.atEntry(block, name), ranges.overall(name)]) {
          if (value < low || value > high) faults.push(`${name} is ${value} at block ${block}, not ${low}..${high}`);
          if (width > 8 && high - low < 16n) bounded++;
        }
      }
    });
    expect(faults, `seed ${seed}`).toEqual([]);
  }
  expect(bounded).toBeGreaterThan(SEEDS * 10);
}, 120_000);

test('spoiling every variable that is not live changes no run of random programs', () => {
  for (let seed = 0; seed < SEEDS / 4; seed++) {
    const program = localize(randomProgram(seed));
    const { liveIn, liveOut } = liveVariables(program);
    const spoil = (live: Set<string>): Instruction[] =>
      program.variables
        .filter(({ name }) => !live.has(name))
        .map(({ name, width, position }) => ({
          kind: 'set',
          variable: name,
          operand: constant(0x55n, width),
          position,
        }));
    const blocks = program.blocks.map(({ instructions, terminator }, block) => ({
      instructions: [...spoil(liveIn[block]), ...instructions, ...spoil(liveOut[block])],
      terminator,
    }));
    expectSameBehaviour(program, { ...program, blocks }, seed);
  }
}, 120_000);
