import { expect, test } from 'vitest';
import { verifyProgram } from '../../../engine/ir/verify.ts';
import { programOf } from '../../support/program-text.ts';

const FORK = 'in a u1; block 0; %0:1 = read a; branch %0 1 2';

test.each([
  ['variable x u8; variable x u4; block 0; return', 'x is declared twice'],
  ['variable x u4 = 16; block 0; return', 'does not fit 4 bits'],
  ['memory m u4 2 = 1; block 0; return', 'one value for each word'],
  ['memory m u4 0; block 0; return', 'a depth of at least 1'],
  ['in a u2 scalar; block 0; return', 'must be one bit wide'],
  ['out y u1; block 0; return', 'no output but ret'],
  ['', 'there is no block'],
  ['block 0; jump 0', 'may not be a target'],
  ['block 0; jump 1', 'there is no block 1'],
  ['block 0; wait 1; block 1; return', 'a function may not wait'],
  ['out ret u1; block 0; write ret 0:1; return 0:1', 'a function may not write'],
  ['out ret u1; block 0; return', 'returns a value'],
  ['block 0; return 0:1', 'returns no value'],
  ['out ret u1; block 0; return 0:2', 'the width is 2 where 1'],
  ['out ret u1; block 0; %0:1 = read ret; return %0', 'ret is not an input'],
  ['block 0; set x 0:1; return', 'x is not declared'],
  ['block 0; require 2:1 "no"; return', '2 does not fit 1 bits'],
  ['block 0; %0:4 = add 1:4 1:3; return', 'add cannot give 4 bits'],
  ['block 0; %0:4 = slice 1:4 1; return', 'outside its operand'],
  ['block 0; %0:4 = concat 1:2 1:1; return', 'the width is 4 where 3'],
  ['block 0; branch 1:2 1 1; block 1; return', 'the width is 2 where 1'],
  ['block 0; %0:1 = not %0; return', 'does not dominate'],
  [`${FORK}; block 1; %1:1 = not %0; jump 2; block 2; %2:1 = not %1; return`, 'does not dominate'],
  [`${FORK}; block 1; %1:1 = not %0; jump 2; block 2; %2:1 = phi 0 %1 1 %1; return`, 'does not dominate'],
  [`${FORK}; block 1; jump 2; block 2; %2:1 = phi 0 %0; return`, 'one entry for each predecessor'],
  [`${FORK}; block 1; %1:1 = not %0; %2:1 = phi 0 %0; return; block 2; return`, 'phis must open'],
])('%s is refused', (text, reason) => {
  expect(() => programOf(text)).toThrow(reason);
});

test('a process may not return, nor write an input', () => {
  expect(() => programOf('block 0; return', 'process')).toThrow('a process may not return');
  expect(() => programOf('in a u1; block 0; write a 0:1; wait 1; block 1; wait 1', 'process')).toThrow('not an output');
});

test('a value has one definition and one width', () => {
  const program = programOf('block 0; %0:1 = not 0:1; %1:1 = not %0; return');
  const [{ instructions, terminator }] = program.blocks;
  const verify = (...steps) => verifyProgram({ ...program, blocks: [{ instructions: steps, terminator }] });
  const wider = { kind: 'get', variable: 'x', result: { kind: 'value', id: 0, width: 2 }, position: program.position };
  program.variables.push({ name: 'x', width: 2, signed: false, position: program.position });
  expect(() => verify(instructions[0], instructions[0])).toThrow('defined twice');
  expect(() => verify(instructions[1])).toThrow('not defined');
  expect(() => verify(wider, instructions[1])).toThrow('2 bits wide, not 1');
});
