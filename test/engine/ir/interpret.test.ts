import { expect, test } from 'vitest';
import { Interpreter } from '../../../engine/ir/interpret.ts';
import { programOf, resultOf } from '../../support/program-text.ts';

test('phis change together, and blocks are counted', () => {
  const fibonacci = programOf(`in n u8; out ret u8
    block 0; %0:8 = read n; jump 1
    block 1; %1:8 = phi 0 0:8 2 %2; %2:8 = phi 0 1:8 2 %5; %3:8 = phi 0 %0 2 %6; %4:1 = eq %3 0:8; branch %4 3 2
    block 2; %5:8 = add %1 %2; %6:8 = sub %3 1:8; jump 1
    block 3; return %1`);
  const interpreter = new Interpreter(fibonacci);
  expect(interpreter.run({ n: 10n }, 1000)).toMatchObject({ writes: [{ port: 'ret', value: 55n }] });
  expect(interpreter.blockCounts).toEqual([1, 11, 10, 1]);
  expect(interpreter.run({ n: 200n }, 100).outcome).toBe('limit');
});

test('the first operand of a concatenation is the highest, and inputs are cut to their width', () => {
  const swap = programOf(`in a u8; out ret u8
    block 0; %0:8 = read a; %1:4 = slice %0 0; %2:4 = slice %0 4; %3:8 = concat %1 %2; return %3`);
  expect([resultOf(swap, { a: 0x3a5n }), resultOf(swap)]).toEqual([0x5an, 0n]);
});

test('a snapshot keeps its words through later stores, however often it is restored', () => {
  const program = programOf(`out ret u8; memory m u8 2 = 5 6
    block 0; %0:8 = load m 1:1; %1:8 = add %0 1:8; store m 1:1 %1; return %1`);
  const interpreter = new Interpreter(program);
  interpreter.run({}, 99);
  const snapshot = interpreter.save();
  for (let round = 0; round < 3; round++) {
    interpreter.run({}, 99);
    expect(interpreter.outputs).toEqual({ ret: 8n });
    interpreter.restore(snapshot);
  }
  expect(program.memories[0].initial).toEqual([5n, 6n]);
});

test('an external memory starts as zeros, takes given words, and keeps them between calls', () => {
  const interpreter = new Interpreter(
    programOf('memory a u8 2 external; block 0; %0:8 = load a 0:1; %1:8 = add %0 1:8; store a 0:1 %1; return'),
  );
  const given = { a: [7n, 9n] };
  const seen = [{}, given, {}].map((contents) => {
    interpreter.run({}, 99, contents);
    return interpreter.contents.a.join();
  });
  expect(seen).toEqual(['1,0', '8,9', '9,9']);
  expect(given.a).toEqual([7n, 9n]);
});

test('statics last between calls, and a snapshot takes them back', () => {
  const interpreter = new Interpreter(
    programOf('out ret u8; variable n u8 = 5; block 0; %0:8 = get n; %1:8 = add %0 1:8; set n %1; return %1'),
  );
  interpreter.run({}, 99);
  const snapshot = interpreter.save();
  interpreter.run({}, 99);
  expect(interpreter.outputs).toEqual({ ret: 7n });
  interpreter.restore(snapshot);
  interpreter.run({}, 99);
  expect(interpreter.outputs).toEqual({ ret: 7n });
});

test('a local has no value at the next call', () => {
  const interpreter = new Interpreter(
    programOf(`in a u1; out ret u8; variable x u8
      block 0; %0:1 = read a; branch %0 1 2; block 1; set x 3:8; jump 2; block 2; %1:8 = get x; return %1`),
  );
  expect(interpreter.run({ a: 1n }, 99).outcome).toBe('finished');
  expect(interpreter.run({ a: 0n }, 99)).toMatchObject({ message: 'x is read before it has a value' });
});

test('an unset word, an index past the end and a failed require are undefined', () => {
  const program = programOf(`in i u2; out ret u8; memory m u8 3
    block 0; store m 1:2 9:8; %0:2 = read i; %1:1 = ne %0 0:2; require %1 "i is zero"; %2:8 = load m %0; return %2`);
  expect([0n, 1n, 2n, 3n].map((i) => new Interpreter(program).run({ i }, 99))).toMatchObject([
    { message: 'i is zero' },
    { writes: [{ value: 9n }] },
    { message: 'm[2] is read before it has a value' },
    { message: 'index 3 is outside m, which has 3 elements' },
  ]);
});

test('a process runs from wait to wait, and its outputs hold', () => {
  const interpreter = new Interpreter(
    programOf(
      'in a u8; out y u8 = 4; block 0; wait 1; block 1; %0:8 = read a; write y 0:8; write y %0; wait 1',
      'process',
    ),
  );
  expect(interpreter.run({ a: 1n }, 99)).toMatchObject({ writes: [] });
  expect(interpreter.outputs).toEqual({ y: 4n });
  expect(interpreter.run({ a: 2n }, 99)).toMatchObject({ writes: [{ value: 0n }, { value: 2n }] });
  expect(interpreter.outputs).toEqual({ y: 2n });
});
