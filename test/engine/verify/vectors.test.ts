import { expect, test } from 'vitest';
import { parseVectors } from '../../../engine/verify/index.ts';
import { accumulator, inverter, Writer } from './behaviours.ts';

/** `count` is unsigned and every other input signed, all of 8 bits. */
function functionOf(...names) {
  const w = new Writer('f', 'function');
  for (const name of names) w.port('in', name, 8, name !== 'count');
  w.port('out', 'ret', 8);
  return w.returning({ kind: 'constant', value: 0n, width: 8 });
}

const read = (text, program = functionOf('x', 'count')) => parseVectors({ path: 'v.csv', text }, program);
const inputs = (text, program) => read(text, program).map((vector) => vector.inputs);

test.each([
  ['plain', 'x,count\n-2,10\n7,255\n'],
  ['another order and case', 'COUNT,X\n10,-2\n255,7'],
  ['semicolons', 'sep=;\nx;count\n-2;10\n7;255'],
  ['tabs', 'x\tcount\n-2\t10\n7\t255\n'],
  ['spaces and quotes', ' "x" , "count"\n "-2",  10 \n" 7 ","255"'],
  ['a title and empty rows', '"Runs, of\nx";;\nx;;\n;;\nx;count;\n\n-2;10;\n;;\n7;255;\n\n'],
  ['a blank first column', ',x,count\n,-2,10\n,7,255'],
  ['comments', '# x, count\nx,count\n# negative\n-2,10\n7,255'],
  ['hexadecimal and binary', 'x,count\n0xFE,0B1010\n+0x7,0b1111_1111'],
  ['formatted numbers', 'x;count\n\u22122,00;10.0\n007;\uff12\uff15\uff15'],
])('reads %s', (_, text) => {
  expect(inputs(text)).toEqual([
    { x: 254n, count: 10n },
    { x: 7n, count: 255n },
  ]);
});

test('thousands separators are read where they cannot be a decimal sign', () => {
  const w = new Writer('f', 'function');
  w.port('in', 'n', 32);
  const values = inputs('n\n"1,234,567"\n1.234.567\n1\u00a0234', w.returning()).map(({ n }) => n);
  expect(values).toEqual([1234567n, 1234567n, 1234n]);
});

test('each vector keeps its place', () => {
  const lines = read('Title\n\nx,count\n1,2\n\n3,4').map(({ position }) => position);
  expect(lines).toEqual([4, 6].map((line) => ({ file: 'v.csv', line, column: 1 })));
});

test.each([
  ['', '1:1: error: there is no header: a row must name the inputs (x, count)'],
  ['1,2\n3,4', '1:1: error: there is no header'],
  ['x,count', '1:1: error: no row of values follows'],
  ['1,2\nx,count\n3,4', '1:1: error: this row of values stands above the header'],
  ['x\n1', '1:1: error: the header has no column for count'],
  ['x,cuont\n1,2', '1:3: error: the column "cuont" is no input of f, whose inputs are x, count'],
  ['x,count,ret\n1,2,3', '1:9: error: the column "ret" is an output'],
  ['x,count,X\n1,2,3', '1:9: error: x has two columns'],
  ['x,count\n1', '2:1: error: this row has no value for count'],
  ['x,count\n1,', '2:3: error: this row has no value for count'],
  ['x,count\n1,1,5', '2:5: error: the value "5" stands under no heading'],
  ['x,count\n128,1', '2:1: error: the value "128" for x is out of range: this 8-bit input takes -128 to 127'],
  ['x,count\n-129,1', '2:1: error: the value "-129" for x is out of range'],
  ['x,count\n0x100,1', '2:1: error: the value "0x100" for x is out of range'],
  ['x,count\n-1, -1', '2:5: error: the value "-1" for count is out of range: this 8-bit input takes 0 to 255'],
  ['x,count\n1,0101', '2:3: error: the value "0101" for count is ambiguous, with its leading zero; write 101 for'],
  ['x;count\n1;1.000', '2:3: error: the value "1.000" for count is ambiguous'],
  ['x,count\n1,"1,000"', '2:4: error: the value "1,000" for count is ambiguous'],
  ['x,count\n1,1E+02', '2:3: error: the value "1E+02" for count has an exponent'],
  ['x,count\n1,2.5', '2:3: error: the value "2.5" for count is not a whole number'],
  ['x,count\n#N/A,2', '2:1: error: the value "#N/A" for x is not a whole number'],
  ['x,count\n1,2\n"3,4\n5,6', '3:1: error: the quotes in this row'],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(`v.csv:${message}`);
});

test('inputs that differ only in case go by their exact names', () => {
  const program = functionOf('ab', 'AB');
  expect(inputs('AB,ab\n1,2', program)).toEqual([{ AB: 1n, ab: 2n }]);
  expect(() => read('Ab,ab\n1,2', program)).toThrow('could be any of ab, AB');
});

test('one column is read under any delimiter, and a decimal comma is not cut off', () => {
  for (const text of ['x\n5', 'x;\n5;', 'x\t\n5\t']) expect(inputs(text, functionOf('x'))).toEqual([{ x: 5n }]);
  expect(() => read('x\n5,5', functionOf('x'))).toThrow('stands under no heading');
});

test('a process needs a column for each input, but for start if it can be called', () => {
  expect(inputs('a\n1', inverter())).toEqual([{ a: 1n }]);
  expect(inputs('a,request\n1,TRUE', accumulator())).toEqual([{ a: 1n, request: 1n }]);
  expect(() => read('a\n1', accumulator())).toThrow('no column for request');
});

test('a behaviour without inputs takes no vectors', () => {
  expect(() => read('x\n1', functionOf())).toThrow('f has no inputs');
});
