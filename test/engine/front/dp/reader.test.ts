import { describe, expect, test } from 'vitest';
import { InputError } from '../../../../engine/base/diagnostics.ts';
import { seededRandom } from '../../../../engine/base/random.ts';
import { checkDatapath, parseDatapath, readDatapath } from '../../../../engine/front/dp/index.ts';
import { wireText } from '../../../../engine/front/dp/text.ts';
import { messages } from './messages.ts';

const EVERYTHING = `# Wires may come before their parts.
datapath everything   # a comment
a -> bus, r.d
{ k[1:0], {number[0], 1'b1}, 4'hA } -> bus
bus -> file.d, store.d, choose.i0
r.q[3:1]->store.addr
store.q -> choose.i1
choose.y -> alu.a
file.q1 -> alu.b
alu.c -> flag
alu.y -> result
in a 8
out result 0x8
const k 4 -2
field number 0b11
status flag
reg r 8 clear
regfile file 8 4 2
ram store 8 5
mux choose 8 2
bus bus 8
unit alu 8 add ltu
`;
const read = (text) => readDatapath({ path: 'x.dp', text });

describe('reading', () => {
  test('every statement', () => {
    const { datapath, diagnostics } = read(EVERYTHING);
    expect(diagnostics).toEqual([]);
    expect(datapath.name).toBe('everything');
    expect(datapath.parts.map(({ position, ...part }) => part)).toEqual([
      { kind: 'in', name: 'a', width: 8 },
      { kind: 'out', name: 'result', width: 8 },
      { kind: 'const', name: 'k', width: 4, value: 14n },
      { kind: 'field', name: 'number', width: 3 },
      { kind: 'status', name: 'flag' },
      { kind: 'reg', name: 'r', width: 8, clear: true },
      { kind: 'regfile', name: 'file', width: 8, depth: 4, reads: 2 },
      { kind: 'ram', name: 'store', width: 8, depth: 5 },
      { kind: 'mux', name: 'choose', width: 8, inputs: 2 },
      { kind: 'bus', name: 'bus', width: 8 },
      { kind: 'unit', name: 'alu', width: 8, operations: ['add', 'ltu'] },
    ]);
    expect(datapath.wires[2].source).toMatchObject([
      { kind: 'pin', pin: { part: 'k', pin: '' }, low: 0, width: 2 },
      { kind: 'pin', pin: { part: 'number', pin: '' }, low: 0, width: 1 },
      { kind: 'literal', value: 1n, width: 1 },
      { kind: 'literal', value: 10n, width: 4 },
    ]);
    expect([1, 2, 6].map((i) => wireText(datapath.wires[i]))).toEqual([
      'a -> r.d',
      "{k[1:0], number[0], 1'b1, 4'hA} -> bus",
      'r.q[3:1] -> store.addr',
    ]);
  });

  test.each([
    ['255', 255n],
    ['010', 10n],
    ['0XfF', 255n],
    ['0b1010_0101', 165n],
    ['-128', 128n],
    ["8'o17", 15n],
    ["-8'd1", 255n],
  ])('the number %s', (text, value) => {
    expect(read(`datapath d\nconst k 8 ${text}`).datapath.parts[0].value).toBe(value);
  });

  test('line ends, tabs and wide spaces change nothing', () => {
    const wires = (text) => read(text).datapath.wires.map(wireText);
    expect(wires(EVERYTHING.replaceAll('\n', '\r\n').replaceAll(' ', '\t\u3000'))).toEqual(wires(EVERYTHING));
  });
});

describe('messages', () => {
  const PARTS = 'in a 4\nout z 4\nreg r 4\na -> r.d\n';

  test.each([
    ['rge x 4\nx.q -> z', "6:1: error: there is no statement 'rge'; did you mean 'reg'?"],
    ['reg x\nx.q -> z', '6:6: error: expected the width, but found the end of the line'],
    [
      'reg x 4 clr\nx.q -> z',
      "6:9: error: expected the end of the line, but found 'clr'; the form is reg NAME WIDTH [clear]",
    ],
    ['reg x 0\nx.q -> z', '6:7: error: the width must be from 1 to 4096, not 0'],
    ['mux x 4 99999999999\nx.y -> z', '6:9: error: the number of inputs must be from 1 to 1024'],
    ['ram x 4 0x1000000\nx.q -> z', '6:9: error: the depth must be from 1 to 1048576'],
    ['const x 4 16\nx -> z', '6:11: error: 16 does not fit in 4 bits'],
    ['const x 4 -9\nx -> z', '6:11: error: -9 does not fit in 4 bits'],
    ["const x 4 8'd1\nx -> z", "6:11: error: the constant is 4 bits wide, but 8'd1 has 8 bits"],
    ["const x 4 4'b12\nx -> z", "6:11: error: 4'b12 is not a number"],
    ['unit x 4 add mull\nx.y -> z', "6:14: error: there is no operation 'mull'; did you mean 'mul'?"],
    ['unit x 4 add add\nx.y -> z', "6:14: error: the operation 'add' is listed twice"],
    ['part x adder\nx.y -> z', "6:8: error: there is no module 'adder'"],
    ['bus r 4\nr.q -> z', "6:5: error: 'r' is already the name of the reg on line 4"],
    ['in clk 1\nr.q -> z', "6:4: error: a port cannot be named 'clk'"],
    [
      'input b 1\nr.q -> z',
      "6:1: error: 'input' belongs to a module, and no 'module NAME' is open; a port of the datapath is 'in'",
    ],
    ['datapath again\nr.q -> z', "6:1: error: 'datapath' comes once"],
    ['R.q -> z', "6:1: error: there is no part 'R'; did you mean 'r'?"],
    ['r.y -> z', "6:1: error: the reg 'r' has no pin 'y'; its outputs: r.q"],
    ['r -> z', "6:1: error: name a pin of the reg 'r'; its outputs: r.q"],
    ['a.q -> z', "6:1: error: the in 'a' has no pin 'q'; its name alone is its pin"],
    ['r.d -> z', '6:1: error: r.d takes a value, so no wire can start there; its outputs: r.q'],
    ['r.q -> z, a', "6:11: error: the in 'a' gives a value, so no wire can drive it"],
    ["{1'b0, r.q[4:2]} -> z", '6:8: error: r.q has no bit 4: it is 4 bits wide'],
    ['r.q[1:0] -> z', "6:13: error: r.q[1:0] is 2 bits wide, but z takes 4 bits; pad it, as in {2'd0, r.q[1:0]}"],
    ['r.q -> z\nr.q[0:3] -> z', '7:4: error: a slice gives its high bit first: write [3:0]'],
    ['r.q -> z\n5 -> z', "7:1: error: a literal needs a width, as in 8'd5"],
    ['r.q -> z[3:0]', '6:8: error: a sink is driven whole'],
    ['r.q -> z\nr.q \u2192 z', "7:1: error: this line is no declaration and has no '->'"],
    ['r.q -> z\na -> z', '7:6: error: z has two drivers: a here, and r.q on line 6'],
    ['r.q -> z\nstatus s', "7:8: error: nothing drives the status 's'"],
    ['mux m 4 3\nr.q -> m.i1\nm.y -> z', '6:5: error: nothing drives m.i0, m.i2'],
    ['bus b 4\nunit u 4 inc\nr.q -> b\nb -> u.a, z\nu.y -> b', '10:8: error: combinational loop: b -> u -> b'],
    ['mux m 4 2\nr.q -> m.i0\nm.y -> m.i1, z', '8:8: error: combinational loop: m -> m'],
    ['a -> z', "4:5: warning: the reg 'r' drives nothing"],
    ['reg c 4 clear\n{c.q[1:0], r.q[1:0]} -> z', '6:5: warning: nothing drives c.d, so it can only be cleared'],
    ['ram m 4 16\nr.q -> m.addr\nm.q -> z', '6:5: warning: nothing drives m.d, so it can only be read'],
  ])('%j', (text, message) => {
    expect(messages(`datapath d\n${PARTS}${text}`)).toEqual([expect.stringContaining(`x.dp:${message}`)]);
  });

  test.each([
    ['# only a comment\n', '1:1: error: the file is empty'],
    ['datapath d', '1:1: error: the datapath has no parts'],
    [`${PARTS}r.q -> z`, "1:1: error: expected 'datapath NAME' as the first statement"],
    [' '.repeat(4_000_001), '1:1: error: a datapath file may have at most'],
    [`datapath d\n${'mux m 1 1024\n'.repeat(600)}`, '489:5: error: a datapath may have at most 500000 pins'],
  ])('a file that is no datapath (%#)', (text, message) => {
    expect(messages(text)).toEqual([expect.stringContaining(message)]);
  });

  test('come together, in the order of the file', () => {
    const places = messages('datapath d\nout z 4\nb -> z\nreg r 4\nunit u 4 plus').map((line) => line.split(': ')[0]);
    expect(places).toEqual(['x.dp:3:1', 'x.dp:4:5', 'x.dp:5:10']);
  });

  test('stop at a hundred', () => {
    expect(messages(`datapath d\n${'?\n'.repeat(5000)}`)).toHaveLength(101);
  });
});

test('a half-drawn datapath can be held and checked', () => {
  const { datapath, diagnostics } = parseDatapath({ path: 'x.dp', text: 'datapath d\nreg r 4\nr.q -> gone.d' });
  expect(diagnostics).toEqual([]);
  datapath.parts.push({ kind: 'mux', name: 'm', width: 4, inputs: 1e9, position: datapath.position });
  expect(checkDatapath(datapath).map(({ message }) => message)).toEqual([
    'the number of inputs must be from 1 to 1024, not 1000000000',
    "there is no part 'gone'",
    'nothing drives r.d',
  ]);
});

test('a loop through thousands of parts is found without recursion', () => {
  const count = 15_000;
  const lines = Array.from({ length: count }, (_, i) => `bus u${i} 1\nu${i} -> u${(i + 1) % count}`);
  expect(messages(`datapath d\n${lines.join('\n')}`)).toEqual([expect.stringContaining('u11 -> ... -> u14999 -> u0')]);
});

test('a damaged file gives a datapath or located errors', () => {
  const random = seededRandom(1);
  const module =
    "module m\ninput a 4\noutput y 5\nwhen 0: y = a[1] ? sext(a, 5) : {a, 1'b0} >> 1\nend\npart p m\na[3:0] -> p.a\n";
  const words = `${EVERYTHING}${module}`.split(/\b/);
  let refused = 0;
  for (let round = 0; round < 400; round++) {
    const damaged = [...words];
    for (let i = 0; i < 2; i++)
      damaged.splice(random.below(words.length), random.below(2), words[random.below(words.length)]);
    try {
      read(damaged.join(''));
    } catch (thrown) {
      expect(thrown, damaged.join('')).toBeInstanceOf(InputError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(300);
});
