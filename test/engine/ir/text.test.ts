import { expect, test } from 'vitest';
import { InputError } from '../../../engine/base/diagnostics.ts';
import { seededRandom } from '../../../engine/base/random.ts';
import { Builder } from '../../../engine/ir/builder.ts';
import { constant } from '../../../engine/ir/program.ts';
import { parseProgram, printProgram } from '../../../engine/ir/text.ts';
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

const GOOD =
  'kumiko-ir 1\nfunction f @1:1\nout ret u8 @1:1\nblock 0\n  %0:8 = add 1:8 2:8 @7:3\n  return %0 @8:3\nend\n';

test('line ends may be CRLF', () => {
  expect(parse(GOOD.replaceAll('\n', '\r\n'))).toEqual(parse(GOOD));
});

test.each([
  [GOOD, '', 'p.ir:1:1: error: this is not a Kumiko program'],
  ['ir 1', 'ir 2', 'p.ir:1:11: error: version 2 is from a newer Kumiko'],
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
