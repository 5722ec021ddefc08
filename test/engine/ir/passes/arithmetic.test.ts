import { expect, test } from 'vitest';
import { expandArithmetic, reducePowersOfTwo } from '../../../../engine/ir/passes/arithmetic.ts';
import { operatorsOf, programOf, resultOf } from '../../../support/program-text.ts';

const upTo = (count: number) => Array.from({ length: count }, (_, value) => BigInt(value));

/** An operand is an extension and the width of its input, such as `sext 2`, or a constant. */
function operation(operator: string, width: number, operands: string[]) {
  const parts = operands.map((operand, i) => {
    const [extension, bits = '1'] = operand.split(' ');
    const source = extension.endsWith('ext') ? `${extension} %${i}` : undefined;
    const code = `%${i}:${bits} = read ${'ab'[i]}; %1${i}:${width} = ${source ?? `zext %${i}`}`;
    return { port: `in ${'ab'[i]} u${bits}`, code, operand: source ? `%1${i}` : `${operand}:${width}` };
  });
  const [ports, code] = [parts.map((part) => part.port).join(';'), parts.map((part) => part.code).join(';')];
  return programOf(`${ports}; out ret u${width}; block 0; ${code}
    %20:${width} = ${operator} ${parts[0].operand} ${parts[1].operand}; return %20`);
}

function expectSameOnAllInputs(before, after, what: string) {
  const [as, bs] = before.ports.slice(0, 2).map(({ width }) => upTo(2 ** width));
  const table = (program) => as.flatMap((a) => bs.map((b) => resultOf(program, { a, b }))).join();
  expect(table(after), what).toBe(table(before));
}

const SHAPES = ['zext 1', 'sext 1', 'zext 2', 'sext 2', 'zext 3', 'sext 3', 'zext 4', '0', '3', '8', '14'];

test.each(['mul', 'div', 'divu', 'rem', 'remu', 'shl', 'shr', 'sra'])('%s is exact as a loop', (operator) => {
  for (const first of SHAPES) {
    for (const second of SHAPES) {
      if (operator.startsWith('s') && !second.includes('ext')) continue;
      const program = operation(operator, 4, [first, second]);
      const loop = expandArithmetic(program, () => true);
      expect(loop.blocks.length).toBeGreaterThan(2);
      expect(operatorsOf(loop).join(' ')).not.toMatch(/mul|div|rem|and|or|not|neg|select/);
      expectSameOnAllInputs(program, loop, `${first}, ${second}`);
    }
  }
});

test('loops are as narrow as their operands', () => {
  const widest = (operator: string) =>
    Math.max(
      ...expandArithmetic(operation(operator, 32, ['sext 8', 'zext 5']), () => true).variables.map(
        ({ width }) => width,
      ),
    );
  expect(['mul', 'div', 'rem', 'sra'].map(widest)).toEqual([13, 8, 8, 8]);
});

test('a widened result that is set may be used again', () => {
  const program = programOf(`in a u4; out ret u8; variable x u8
    block 0; %0:4 = read a; %1:4 = mul %0 3:4; %2:8 = zext %1; set x %2; %3:8 = mul %2 %2; return %3`);
  expect(
    resultOf(
      expandArithmetic(program, () => true),
      { a: 9n },
    ),
  ).toBe(121n);
});

test.each(['div', 'divu', 'rem', 'remu'])('%s by each power of two needs no divider', (operator) => {
  for (const dividend of ['zext 4', 'zext 3', 'sext 3']) {
    for (const divisor of upTo(16)) {
      const program = operation(operator, 4, [dividend, `${divisor}`]);
      const reduced = reducePowersOfTwo(program);
      const powers = operator.endsWith('u') ? [1n, 2n, 4n, 8n] : [1n, 2n, 4n, 8n, 12n, 14n, 15n];
      expect(operatorsOf(reduced).includes(operator)).toBe(!powers.includes(divisor));
      expectSameOnAllInputs(program, reduced, `${dividend}, ${divisor}`);
    }
  }
});

test('a multiplication by a power of two is left alone', () => {
  expect(operatorsOf(reducePowersOfTwo(operation('mul', 4, ['zext 4', '4'])))).toContain('mul');
});
