// What comes out: the widths, operators, accesses and shapes that the hardware pays for.
import { describe, expect, it } from 'vitest';
import { evaluate, type Operator } from '../../../../engine/base/operators.ts';
import { seededRandom } from '../../../../engine/base/random.ts';
import { definitionOf, definitionsIn, instructionsOf, isDefinition } from '../../../../engine/ir/edit.ts';
import { Interpreter } from '../../../../engine/ir/interpret.ts';
import { optimize } from '../../../../engine/ir/optimize/index.ts';
import { isWiring } from '../../../../engine/ir/optimize/wires.ts';
import { operandsOf, type Program } from '../../../../engine/ir/program.ts';
import { parseProgram } from '../../../../engine/ir/text.ts';
import { blocksOf, operatorsOf, variablesOf } from '../../../support/program-text.ts';
import { randomNumber } from '../../../support/random-program.ts';
import { expectSameBehaviour } from '../../../support/same-behaviour.ts';

const parsed = (body: string, style = 'function'): Program =>
  parseProgram({ path: 'test.ir', text: `kumiko-ir 2\n${style} test\n${body.replaceAll(';', '\n')}\nend\n` });

function optimized(body: string, style = 'function'): Program {
  const before = parsed(body, style);
  const after = optimize(before);
  expect(expectSameBehaviour(before, after, 1, 24)).toBeGreaterThan(0);
  return after;
}

/** What takes hardware, such as `add 6`, with the width of an operation's last operand. */
const costsOf = (program: Program): string[] =>
  instructionsOf(program)
    .filter((step) => !isWiring(step) && step.kind !== 'read')
    .map((step) => {
      if (step.kind === 'operation') return `${step.operator} ${step.operands.at(-1)?.width}`;
      return 'memory' in step
        ? `${step.kind} ${step.memory}`
        : `${step.kind} ${isDefinition(step) ? step.result.width : ''}`.trim();
    })
    .sort();

/** A function of `a` and `b` whose result is `%9`; they are `%0` and `%1`. */
const expression = (steps: string, declarations = ''): Program =>
  optimized(
    `in a u32; in b u32; out ret u32; ${declarations}; block 0; %0:32 = read a; %1:32 = read b; ${steps}; return %9`,
  );

/** A loop that stores its counter, `%1`, as an output of the function; `%2` is the next value. */
const counting = (start: number, step: number, test: string): Program =>
  optimized(`in n u8; out ret u32; memory m u32 1 external; block 0; %8:8 = read n; %9:32 = zext %8; %7:1 = eq %9 0:32
    branch %7 2 1; block 1; loop; %1:32 = phi 0 ${start}:32 1 %2; store m 0:1 %1; %2:32 = add %1 ${step >>> 0}:32
    %3:1 = ${test}; branch %3 1 2; block 2; return 0:32`);

describe('counters', () => {
  it.each([
    ['i + 1 != 64', 0, 1, 'ne %2 64:32', 6],
    ['i + 1 < 100', 0, 1, 'lt %2 100:32', 7],
    ['i + 1 != n, after a test for zero', 0, 1, 'ne %2 %9', 8],
    ['a pointer with a stride of 4', 0x10000, 4, 'ne %2 65792:32', 6],
    ['a stride of 12', 0, 12, 'ne %2 120:32', 5],
    ['a count down to 0', 31, -1, 'ne %1 0:32', 5],
    ['a count down while above 0', 31, -1, 'gt %1 0:32', 5],
  ])('narrows %s', (_, start, step, test, width) => {
    const program = counting(start, step, test);
    const costs = costsOf({ ...program, blocks: program.blocks.filter(({ loop }) => loop) });
    expect(costs).toContain(`phi ${width}`);
    expect(Math.max(...costs.map((cost) => Number(cost.split(' ')[1]) || 0))).toBeLessThanOrEqual(width + 1);
  });

  it('bounds a sum by the count of turns', () => {
    const program = optimized(`out ret u32; memory m u8 16 external; block 0; jump 1; block 1; %0:32 = phi 0 0:32 1 %4
      %1:32 = phi 0 0:32 1 %5; %2:8 = load m %1; %3:32 = zext %2; %4:32 = add %0 %3; %5:32 = add %1 1:32
      %6:1 = eq %5 16:32; branch %6 2 1; block 2; return %4`);
    expect(costsOf(program)).toEqual(['add 12', 'add 4', 'eq 4', 'load m', 'phi 12', 'phi 4']);
  });

  it('makes one counter of an index and a pointer, unless they start apart', () => {
    const phis = (start: number) =>
      costsOf(
        optimized(`out ret u32; memory m u32 16 external; block 0; jump 1; block 1
      %0:32 = phi 0 ${start}:32 1 %4; %1:32 = phi 0 0:32 1 %5; %2:4 = slice %0 2; store m %2 %1; %4:32 = add %0 4:32
      %5:32 = add %1 1:32; %6:1 = eq %5 16:32; branch %6 2 1; block 2; return 0:32`),
      ).filter((cost) => cost.startsWith('phi'));
    expect(phis(4096)).toEqual(['phi 4']);
    expect(phis(4100)).toEqual(['phi 4', 'phi 4']);
  });

  it('leaves wide a counter that steps over its end', () => {
    expect(costsOf(counting(0, 3, 'ne %2 64:32'))).toContain('phi 32');
  });

  it('keeps the mark of a loop on its header', () => {
    const marked = counting(0, 1, 'ne %2 64:32').blocks.filter(({ loop }) => loop);
    expect(marked.map(({ instructions }) => instructions[0].kind)).toEqual(['phi']);
  });

  it('drops the mark of a loop that runs once', () => {
    expect(counting(0, 1, 'ne %2 1:32').blocks.filter(({ loop }) => loop)).toEqual([]);
  });
});

describe('widths', () => {
  it.each([
    ['an address', '%2:32 = shl %0 2:32; %3:32 = add %2 %1; %4:6 = slice %3 2; %9:32 = zext %4', ['add 6']],
    ['a sum of bytes', '%2:32 = and %0 255:32; %3:32 = shr %1 24:32; %9:32 = add %2 %3', ['add 9']],
    ['a signed difference', '%2:32 = sra %0 24:32; %3:32 = sra %1 24:32; %9:32 = sub %2 %3', ['sub 9']],
    ['a rotation', '%2:32 = shl %0 5:32; %3:32 = shr %0 27:32; %9:32 = or %2 %3', []],
    ['a sum of disjoint bits', '%2:32 = shl %0 8:32; %3:32 = and %1 255:32; %9:32 = add %2 %3', []],
    ['a comparison', '%2:32 = and %0 15:32; %3:32 = and %1 7:32; %4:1 = lt %2 %3; %9:32 = zext %4', ['ltu 4']],
    ['a test of the sign', '%4:1 = lt %0 0:32; %9:32 = zext %4', []],
    ['a shift amount', '%2:32 = and %1 31:32; %9:32 = shl %0 %2', ['shl 5']],
    ['a product', '%2:32 = sra %0 24:32; %3:32 = sra %1 24:32; %9:32 = mul %2 %3', ['mul 16']],
    ['a remainder', '%2:32 = shr %0 24:32; %3:32 = shr %1 28:32; %9:32 = rem %2 %3', ['remu 8']],
    ['a clamp', '%2:1 = gtu %0 100:32; %9:32 = select %2 100:32 %0', ['gtu 32', 'select 7']],
  ])('of %s', (_, steps, costs) => {
    expect(costsOf(expression(steps))).toEqual(costs);
  });

  it('shows a factor that is surely negative as a sign extension', () => {
    const program = expression('%2:32 = or %0 4294967040:32; %9:32 = mul %2 %1');
    expect(blocksOf(program)[0]).toMatch(/(%\d+):9 = concat 1:1 %\d+; %\d+:32 = sext \1;/);
  });

  it('learns from a requirement', () => {
    const program = expression('%2:1 = ltu %0 10:32; require %2 "small"; %9:32 = add %0 1:32');
    expect(costsOf(program)).toEqual(['add 4']);
  });

  it('narrows a table, a memory and a static, but not the words of the caller', () => {
    const program = expression(
      `%2:3 = slice %0 0; %3:3 = slice %1 0; %4:32 = load t %2; store m %2 %4; %5:32 = load m %3; store x %2 %5
       %9:32 = get v; set v %5`,
      'variable v u32 = 0; memory t u32 8 = 0 4 8 12 16 20 24 60; memory m u32 8 = 0 0 0 0 0 0 0 0; memory x u32 8 external',
    );
    expect([...program.variables, ...program.memories].map(({ width }) => width)).toEqual([4, 4, 4, 32]);
  });
});

describe('strength', () => {
  it('multiplies by a few terms with adders, and by many with a multiplier', () => {
    expect(costsOf(expression('%9:32 = mul %0 10:32'))).toEqual(['add 29']);
    expect(costsOf(expression('%9:32 = mul %0 255:32'))).toEqual(['sub 32']);
    expect(costsOf(expression('%9:32 = mul %0 1365:32'))).toEqual(['mul 32']);
  });

  const OPERATORS: Operator[] = ['div', 'divu', 'rem', 'remu', 'mul'];
  const wrongResults = (operator: Operator, width: number, divisor: bigint, dividends: bigint[]): bigint[] => {
    const text = `in a u${width}; out ret u${width}; block 0; %0:${width} = read a; %1:${width} = ${operator} %0 ${divisor}:${width}; return %1`;
    const program = optimize(parsed(text));
    expect(operatorsOf(program).filter((used) => /div|rem/.test(used))).toEqual([]);
    const interpreter = new Interpreter(program);
    return dividends.filter((a) => {
      const run = interpreter.run({ a }, 1000);
      return run.outcome !== 'finished' || run.writes[0].value !== evaluate(operator, width, width, [a, divisor]);
    });
  };

  it.each(OPERATORS)('%s is exact for all operands of up to 6 bits', (operator) => {
    for (const width of [1, 2, 3, 6]) {
      const all = Array.from({ length: 2 ** width }, (_, at) => BigInt(at));
      for (const divisor of all) expect(wrongResults(operator, width, divisor, all)).toEqual([]);
    }
  });

  it.each(OPERATORS)('%s is exact round the largest multiples, at 32 and 64 bits', (operator) => {
    const random = seededRandom(5);
    for (const width of [32, 64]) {
      for (const divisor of [
        3n,
        7n,
        10n,
        641n,
        ...Array.from({ length: 16 }, () => randomNumber(random, width) || 1n),
      ]) {
        const edges = [1n << BigInt(width), 1n << BigInt(width - 1)].flatMap((top) => [top, top - (top % divisor)]);
        const near = edges.flatMap((edge) => [edge - 1n, edge, edge + 1n, -edge - 1n, -edge, 1n - edge]);
        const dividends = near.map((a) => BigInt.asUintN(width, a));
        expect(wrongResults(operator, width, divisor, dividends)).toEqual([]);
      }
    }
  });
});

describe('trees', () => {
  it('lowers a chain of eight terms to three levels', () => {
    const reads = [...'abcdefgh'].map((name, at) => `%${at}:32 = read ${name}`);
    const chain = [1, 2, 3, 4, 5, 6, 7].map(
      (at) => `%${10 + at}:32 = ${at % 3 ? 'add' : 'sub'} %${at > 1 ? 9 + at : 0} %${at}`,
    );
    const ports = [...'abcdefgh'].map((name) => `in ${name} u32`);
    const program = optimized([...ports, 'out ret u32', 'block 0', ...reads, ...chain, 'return %17'].join(';'));
    const depths = new Map<number, number>();
    for (const step of instructionsOf(program).filter(isDefinition)) {
      const below = operandsOf(step).map((operand) => (operand.kind === 'value' ? depths.get(operand.id)! + 1 : 0));
      depths.set(step.result.id, Math.max(0, ...below));
    }
    expect(Math.max(...depths.values())).toBe(3);
  });

  it('leaves one addition on a recurrence, and takes invariants out of the loop', () => {
    const program = optimized(`in a u32; in b u32; out ret u32; memory m u32 8 external; block 0; jump 1; block 1
      %0:32 = phi 0 0:32 1 %8; %1:3 = phi 0 0:3 1 %9; %2:32 = load m %1; %3:32 = read a; %4:32 = read b
      %5:32 = add %0 %3; %6:32 = add %5 %2; %8:32 = add %6 %4; %9:3 = add %1 1:3; %10:1 = ne %9 0:3; branch %10 1 2
      block 2; return %8`);
    const definitions = definitionsIn(instructionsOf(program));
    const sum = instructionsOf(program).find((step) => step.kind === 'phi' && step.result.width === 32)!;
    expect(operandsOf(definitionOf(definitions, operandsOf(sum)[1])!)).toContainEqual(isDefinition(sum) && sum.result);
    expect(costsOf({ ...program, blocks: [program.blocks[0]] })).toEqual(['add 32']);
  });

  it('keeps a constant outermost in an index', () => {
    const program = expression(
      '%2:32 = add %0 1:32; %3:32 = add %2 %1; %4:4 = slice %3 0; %9:32 = load m %4',
      'memory m u32 16 external',
    );
    expect(blocksOf(program)[0]).toMatch(/(%\d+):4 = add %\d+ 1:4; %\d+:32 = load m \1;/);
  });
});

describe('storage', () => {
  const zeros = (count: number): string => `= ${'0 '.repeat(count)}`;

  it('keeps only the statics that carry a value from call to call', () => {
    const program = expression(
      `set scratch %0; set unread %0; %2:32 = get scratch; %3:32 = get fixed; %4:32 = get kept; %5:32 = xor %2 %3
       %9:32 = xor %4 %5; set kept %1`,
      'variable scratch u32 = 1; variable unread u32 = 2; variable fixed u32 = 3; variable kept u32 = 4',
    );
    expect(variablesOf(program)).toEqual(['kept']);
  });

  it('forwards a store past one to another word, but not past one that may be to the same', () => {
    const steps = (other: string) =>
      `%2:3 = slice %0 0; %3:3 = add %2 1:3; %4:3 = slice %1 0; store m %2 %1; store m ${other} %0; %9:32 = load m %2`;
    expect(costsOf(expression(steps('%3'), 'memory m u32 8 external'))).toEqual(['add 3', 'store m', 'store m']);
    expect(costsOf(expression(steps('%4'), 'memory m u32 8 external'))).toEqual(['load m', 'store m', 'store m']);
  });

  it('reads an input afresh after a wait', () => {
    const program = optimized(
      `in a u8; out q u8; block 0; jump 1; block 1; %0:8 = read a; wait 2; block 2; %1:8 = read a; %2:8 = read a
       %3:8 = sub %0 %1; write q %3; write q %2; jump 1`,
      'process',
    );
    expect(instructionsOf(program).filter(({ kind }) => kind === 'read')).toHaveLength(2);
  });

  it('makes variables of a memory with constant indices, a tiny one, and one that is partitioned completely', () => {
    const dynamic = '%2:2 = slice %0 0; %3:2 = slice %1 0; store m %2 %1; %9:32 = load m %3';
    expect(variablesOf(expression('%9:32 = load m 70:8; store m 70:8 %0', `memory m u32 99 ${zeros(99)}`))).toEqual([
      'm_70',
    ]);
    for (const declared of [`4 ${zeros(4)}`, `9 partition complete ${zeros(9)}`])
      expect(variablesOf(expression(dynamic, `memory m u32 ${declared}`))).toEqual(['m_0', 'm_1', 'm_2', 'm_3']);
  });

  it.each([
    ['cyclic 2', '%2:4 = concat %4 1:1; %3:4 = concat %5 1:1', 'm_1'],
    ['block 2', '%2:4 = zext %4; %3:4 = zext %5', 'm_0'],
  ])('goes straight to a bank of a memory partitioned %s', (partition, indices, bank) => {
    const program = expression(
      `%4:3 = slice %0 0; %5:3 = slice %1 0; ${indices}; store m %2 %1; %9:32 = load m %3`,
      `memory m u32 16 partition ${partition} ${zeros(16)}`,
    );
    expect(costsOf(program)).toEqual([`load ${bank}`, `store ${bank}`]);
  });

  it('reaches each of three banks when the index may be any', () => {
    const program = expression(
      '%2:4 = slice %0 0; %3:4 = slice %1 0; store m %2 %1; %9:32 = load m %3',
      `memory m u32 16 partition cyclic 3 ${zeros(16)}`,
    );
    expect(program.memories.map(({ name, depth }) => `${name} ${depth}`)).toEqual(['m_0 6', 'm_1 6', 'm_2 6']);
  });

  it("leaves the caller's memory whole, with its stores", () => {
    const program = expression('store m 1:1 %0; %9:32 = add %0 0:32', 'memory m u32 2 external partition complete');
    expect(costsOf(program)).toEqual(['store m']);
  });
});
