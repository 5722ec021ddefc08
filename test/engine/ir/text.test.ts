import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../../engine/base/diagnostics.ts';
import { seededRandom } from '../../../engine/base/random.ts';
import { Builder } from '../../../engine/ir/builder.ts';
import { constant } from '../../../engine/ir/program.ts';
import { parseProgram, printProgram } from '../../../engine/ir/text.ts';
import { programOf, resultOf } from '../../support/program-text.ts';
import { randomProgram } from '../../support/random-program.ts';

const parse = (text: string) => parseProgram({ path: 'p.ir', text });

test('random programs come back equal', () => {
  for (let seed = 0; seed < 30; seed++) {
    const program = randomProgram(seed);
    expect(parse(printProgram(program))).toEqual(program);
  }
});

test.each(['', 'end', 'file', 'named', '=', '@1:2', 'a b', '"\\', 'x\ny\r\u2028', '乗算', '\ud800', '%1', '__proto__'])(
  'the name %j comes back',
  (name) => {
    const position = { file: name, line: 3, column: 4 };
    const builder = new Builder(name, 'process', { ...position, file: 'C:\\my files\\a.vhd' });
    const declared = { name, width: 1, signed: false, position };
    builder.addPort({ ...declared, direction: 'out', scalar: true, initial: 1n });
    const operand = builder.get(builder.addVariable({ ...declared, sourceName: name, initial: 0n }));
    builder.position = position;
    builder.store(builder.addMemory({ ...declared, sourceName: name, depth: 1 }), constant(0n, 1), operand);
    builder.add({ kind: 'write', port: name, operand });
    builder.add({ kind: 'require', operand, message: name });
    for (const block of [0, builder.addBlock()]) {
      builder.block = block;
      builder.terminate({ kind: 'wait', target: 1 });
    }
    const program = builder.finish();
    expect(parse(printProgram(program))).toEqual(program);
  },
);

test('a file of version 1 opens, runs and prints as it was', () => {
  const text = readFileSync(new URL('fixtures/version-1.ir', import.meta.url), 'utf8');
  expect(resultOf(parse(text), { n: 1n })).toBe(5n);
  expect(printProgram(parse(text))).toBe(text);
});

test.each([
  ['memory m u8 2 named a external; block 0; return', { memories: [{ external: true, sourceName: 'a' }] }],
  ['memory m u8 2 partition complete = 1 2; block 0; return', { memories: [{ partition: { kind: 'complete' } }] }],
  ['memory m u8 8 partition block 4; block 0; return', { memories: [{ partition: { kind: 'block', factor: 4 } }] }],
  ['block 0; loop @3:4; return', { blocks: [{ loop: { position: { line: 3, column: 4 } } }] }],
  ['block 0; loop pipeline 2 unrolled; return', { blocks: [{ loop: { pipeline: 2, unrolled: true } }] }],
  ['block 0; loop pipeline off; return', { blocks: [{ loop: { pipeline: false } }] }],
  ['out stack_overflow u1; block 0; write stack_overflow 1:1; return', { ports: [{ name: 'stack_overflow' }] }],
])('%s needs version 2, and comes back', (body, fields) => {
  const program = programOf(body);
  expect(program).toMatchObject(fields);
  expect(printProgram(program)).toMatch(/^kumiko-ir 2\n/);
  expect(parse(printProgram(program))).toEqual(program);
});

const GOOD =
  'kumiko-ir 1\nfunction f @1:1\nout ret u8 @1:1\nblock 0\n  %0:8 = add 1:8 2:8 @7:3\n  return %0 @8:3\nend\n';

test('line ends may be CRLF', () => {
  expect(parse(GOOD.replaceAll('\n', '\r\n'))).toEqual(parse(GOOD));
});

test.each([
  [GOOD, '', 'p.ir:1:1: error: this is not a Kumiko program'],
  ['ir 1', 'ir 3', 'p.ir:1:11: error: version 3 is from a newer Kumiko'],
  ['ir 1', 'ir 0', 'p.ir:1:11: error: there is no version 0'],
  ['block 0', 'memory m u8 4 partition cyclic 0\nblock 0', 'p.ir:4:32: error: expected a factor of at least 1'],
  ['block 0', 'block 0\nloop pipeline', 'p.ir:5:14: error: expected off, or an interval'],
  ['end\n', '', 'p.ir:6:13: error: the text is cut short'],
  ['end\n', 'end\nend', 'p.ir:7:1: error: there is more text'],
  ['add', 'plus', 'p.ir:5:10: error: expected an operator, but found plus'],
  ['2:8', '2:9', 'p.ir:5:3: error: add cannot give 8 bits from widths 8, 9'],
  ['u8', 'u99999999999', 'p.ir:3:9: error: a width must be'],
  ['return %0', 'return %1', 'p.ir:6:10: error: value 1 is not defined'],
  ['block 0', 'block 1', 'p.ir:4:7: error: expected block number 0'],
  ['function f', 'function "f\\q"', 'p.ir:2:10: error: expected a name'],
])('damage %#', (good, bad, message) => {
  expect(() => parse(GOOD.replace(good, bad))).toThrow(message);
});

test('random damage gives a program or an error placed in the text', () => {
  const random = seededRandom(1);
  const text = printProgram(randomProgram(3, { statements: 2 })).replace(/ +/g, ' ');
  let refused = 0;
  for (let trial = 0; trial < 400; trial++) {
    const [at, from] = [random.below(text.length), random.below(text.length)];
    try {
      parse(text.slice(0, at) + text.slice(from, from + random.below(4)) + text.slice(at + random.below(4)));
    } catch (thrown) {
      expect(thrown).toBeInstanceOf(InputError);
      expect((thrown as InputError).diagnostics[0].position.file).toBe('p.ir');
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(200);
});
