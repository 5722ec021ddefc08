import { describe, expect, test } from 'vitest';
import { c, called, datapath, entity, example, refusal, synthesize } from './synthesis.ts';

const BYTE = 'unsigned(7 downto 0)';
const PORTS = 'in a 8; in b 8; out r 8';

/** Registers x and y, which the inputs or one unit can load; either can be either operand, and so can a literal. */
const around = (operations: string, more = '') =>
  datapath(`${PORTS}; reg x 8; reg y 8; bus left 8; bus right 8; mux to_x 8 2; mux to_y 8 2; field k 8; unit alu 8 ${operations}
    x.q -> left, right, r; y.q -> left, right; k -> left, right; left -> alu.a; right -> alu.b; a -> to_x.i0; b -> to_y.i0
    alu.y -> to_x.i1, to_y.i1; to_x.y -> x.d; to_y.y -> y.d; ${more}`);
const onXY = (body: string) => called(`variable x, y : ${BYTE};`, `x := a; y := b; ${body} r <= x;`);
const FLAG = 'status flag; alu.c -> flag';

describe('identities', () => {
  test.each([
    ['a move as x + 0', 'for i in 1 to 1 loop if y = 3 then x := y; end if; end loop;', 'add eq', FLAG],
    ['a negated comparison', 'if x >= y then x := x - y; end if;', 'sub ltu', FLAG],
    ['a swapped comparison', 'if x > y then x := x - y; end if;', 'sub ltu', FLAG],
    ['equality from two orderings', 'if x = y then x := x - 1; end if;', 'sub ltu', FLAG],
    ['a signed comparison from an unsigned one', 'if signed(x) < 5 then x := y xor x"01"; end if;', 'xor ltu', FLAG],
    ['a difference from a sum and a complement', 'x := x - y;', 'add not', ''],
    ['a sum from differences', 'x := x + y;', 'sub', ''],
    ['a product by a constant from shifts and adds', 'x := resize(x * 45, 8);', 'add sub shl', ''],
    ['a product by a constant from adds alone', 'x := resize(x * 11, 8);', 'add', ''],
    ['a rotation from shifts', 'x := x(2 downto 0) & x(7 downto 3);', 'shl shr or', ''],
    ['a sign extension from shifts', 'x := unsigned(resize(signed(x(3 downto 0)), 8));', 'shl sra', ''],
    ['a bit test from a mask', `if y(5) = '1' then x := x and x"0F"; end if;`, 'and eq', FLAG],
  ])('%s', async (_, body, operations, more) => {
    expect((await synthesize(onXY(body), around(operations, more))).report.rewrites).toEqual([]);
  });

  test('operands are swapped where only the other order is wired', async () => {
    const drawn = datapath(`${PORTS}; unit adder 8 add; b -> adder.a; a -> adder.b; adder.y -> r`);
    expect((await synthesize(called('', 'r <= a + b;'), drawn)).cycles.max).toBe(2);
  });

  test('a constant wider than the literal field is built from pieces', async () => {
    const narrow = around('add shl').text.replace('field k 8', 'field k 3').replace('k -> left', "{5'd0, k} -> left");
    const { rows } = await synthesize(onXY('x := x + 200;'), { path: 'test.dp', text: narrow });
    expect(rows.flat()).toContain('y <- 200');
  });
});

describe('timing', () => {
  test('tests a condition and acts on it in one cycle, and does not repeat a test whose outcome is known', async () => {
    const { rows, cycles } = await synthesize(example('gcd/gcd.c'), example('gcd/subtractor.dp'), {
      vectors: 'a,b\n1,11\n',
    });
    expect(rows).toContainEqual(['test x < y', 'y <- y - x']);
    expect(cycles.max).toBe(2 + 2 * 10);
  });

  test('chains units that are wired in series', async () => {
    const drawn = datapath(`${PORTS}; reg x 8; unit times 8 mul; unit plus 8 add; a -> times.a; b -> times.b
      times.y -> plus.a; x.q -> plus.b, r; plus.y -> x.d`);
    const source = called(`variable x : ${BYTE} := x"07";`, 'x := resize(a * b, 8) + x; r <= x;');
    expect((await synthesize(source, drawn)).cycles.max).toBe(2);
    expect(await refusal(source, drawn, { method: 'dcs' })).toMatch(/the default method can schedule this/);
  });

  test('makes assignments that need each other in one cycle, with no spare register', async () => {
    const drawn = datapath(`${PORTS}; reg x 8; reg y 8; mux to_x 8 2; mux to_y 8 2; unit plus 8 add; const top 8 100
      unit less 8 ltu; status small; a -> to_x.i0; b -> to_y.i0; y.q -> to_x.i1, plus.b; plus.y -> to_y.i1; to_x.y -> x.d
      to_y.y -> y.d; x.q -> plus.a, less.a, r; top -> less.b; less.c -> small`);
    const source = called(
      `variable x, y, t : ${BYTE};`,
      'x := a; y := b; while x < 100 loop t := x + y; x := y; y := t; end loop; r <= x;',
    );
    expect((await synthesize(source, drawn, { vectors: 'a,b\n1,1\n' })).cycles.max).toBe(2 + 11);
  });

  test('moves an operation up into the arms of the branch before it', async () => {
    const drawn =
      datapath(`${PORTS}; reg x 8; reg y 8; reg z 8; mux to_x 8 2; mux to_y 8 2; unit left 8 inc dec; unit right 8 inc
      unit both 8 add; status odd; a -> to_x.i0; b -> to_y.i0; left.y -> to_x.i1; right.y -> to_y.i1; to_x.y -> x.d; to_y.y -> y.d
      x.q -> left.a, both.a; y.q -> right.a, both.b; both.y -> z.d; z.q -> r; x.q[0] -> odd`);
    const body =
      "x := a; y := b; if x(0) = '1' then x := x + 1; else x := x - 1; end if; y := y + 1; y := y + 1; x := x + 1; z := x + y; r <= z;";
    const { rows } = await synthesize(called(`variable x, y, z : ${BYTE};`, body), drawn);
    expect(rows).toContainEqual(['test a[0]', 'x <- x + 1', 'y <- y + 1']);
    expect(rows).toContainEqual(['test a[0]', 'x <- x - 1', 'y <- y + 1']);
  });

  test('carries values over a single bus, through its latches', async () => {
    const { rows, report } = await synthesize(example('gcd/gcd.c'), example('single-bus/single_bus.dp'));
    expect(rows.flat()).toEqual(expect.arrayContaining(['operand <- x', 'result <- x - y']));
    expect(report.placement.map(({ place }) => place)).toEqual(['words[0]', 'words[1]']);
  });
});

describe('placement', () => {
  test('finds the only registers that work when no name says', async () => {
    const drawn = example('gcd/subtractor.dp');
    const renamed = {
      ...drawn,
      text: drawn.text.replace(/\bx\b(?=[. ])/g, 'second').replace(/(?<!\.)\by\b(?=[. ])/g, 'first'),
    };
    const { report } = await synthesize(example('gcd/gcd.c'), renamed);
    expect(report.placement.map(({ name, place }) => `${name} ${place}`).sort()).toEqual(['x second', 'y first']);
  });

  test('puts an int counter in a narrow register when its range allows, and refuses when not', async () => {
    const drawn =
      datapath(`in a 8; out ret 8; reg x 8; reg i 3 clear; mux to_x 8 2; unit twice 8 add; unit next 3 inc; unit less 3 ltu
      const five 3 5; status more; a -> to_x.i0; twice.y -> to_x.i1; to_x.y -> x.d; x.q -> twice.a, twice.b, ret
      i.q -> next.a, less.a; next.y -> i.d; five -> less.b; less.c -> more`);
    const loop = (bound) =>
      c(`uint8_t f(uint8_t a) { uint8_t x = a; for (int i = 0; i < ${bound}; i++) x += x; return x; }`);
    expect((await synthesize(loop(5), drawn)).cycles.max).toBe(7);
    expect(await refusal(loop(9), drawn)).toMatch(/i needs 4 bits, but the register i has 3/);
  });

  test('spills variables to RAM when the register file is too small', async () => {
    const machine = example('ram/three_bus.dp');
    const small = { ...machine, text: machine.text.replace('regfile words 32 16 2', 'regfile words 32 3 2') };
    const { report } = await synthesize(example('single-bus/diffeq.c'), small, {
      vectors: example('single-bus/vectors.csv').text,
    });
    expect(report.placement.some(({ place }) => place.startsWith('store['))).toBe(true);
  });

  test('keeps narrow and signed values right on a wide machine, and statics between calls', async () => {
    const source = c(`static int16_t total = -300; static const uint8_t table[4] = {200, 3, 77, 255};
      uint32_t f(uint32_t a, uint32_t b) { uint8_t x = a + b; int8_t y = b; total += x * y; return (total >> 2) + table[x & 3] + (y < x); }`);
    const { report } = await synthesize(source, example('ram/three_bus.dp'));
    expect(report.placement).toContainEqual(expect.objectContaining({ name: 'table', place: 'store[0..3]' }));
  });

  test('reads an element before a store can change it', async () => {
    const source = c(`static uint32_t m[4] = {1, 2, 3, 4};
      uint32_t f(uint32_t a, uint32_t b) { uint32_t t = m[a & 3]; m[a & 3] = m[b & 3]; m[b & 3] = t + a; return m[0] - t; }`);
    expect((await synthesize(source, example('ram/three_bus.dp'))).report.verification.runs).toBe(100);
  });
});

describe('rewrites, when nothing else fits', () => {
  test('a loop with no register for its counter is unrolled', async () => {
    const { report } = await synthesize(onXY('for i in 1 to 3 loop x := x + y; end loop;'), around('add'));
    expect(report.rewrites).toEqual(['loops of known length were unrolled']);
  });

  test('a division becomes a loop', async () => {
    const { report } = await synthesize(
      c('uint32_t f(uint32_t a, uint32_t b) { return a / b + a % 10; }'),
      example('ram/three_bus.dp'),
    );
    expect(report.rewrites).toEqual(['operations that no unit does became loops']);
  });
});

test('uses a part that the designer defined, by matching its expressions', async () => {
  const drawn =
    datapath(`module mean; input p 8; input q 8; output y 8; when 0: y = (zext(p, 9) + q + 1)[8:1]; when 1: y = p ^ q; end
    ${PORTS}; part mixer mean; reg x 8; mux left 8 2; a -> left.i0; x.q -> left.i1, r; left.y -> mixer.p; b -> mixer.q; mixer.y -> x.d`);
  const source = called(
    `variable x : ${BYTE};`,
    'x := a xor b; x := resize(shift_right(resize(x, 9) + b + 1, 1), 8); r <= x;',
  );
  expect((await synthesize(source, drawn)).cycles.max).toBe(3);
});

describe('tight datapaths', () => {
  test('a sum that only a branch and its arms look at needs no register', async () => {
    const drawn =
      datapath(`${PORTS}; unit plus 9 add; reg x 8; mux to_x 8 2; status carry; {1'd0, a} -> plus.a; {1'd0, b} -> plus.b
      plus.y[8] -> carry; plus.y[7:0] -> to_x.i0; 8'd255 -> to_x.i1; to_x.y -> x.d; x.q -> r`);
    const body = `s := resize(a, 9) + b; if s > 255 then x := x"FF"; else x := s(7 downto 0); end if; r <= x;`;
    expect(
      (await synthesize(called(`variable x : ${BYTE}; variable s : unsigned(8 downto 0);`, body), drawn)).cycles.max,
    ).toBeLessThanOrEqual(3);
  });

  test('a case on bits that are all statuses needs no comparator', async () => {
    const drawn = datapath(
      `${PORTS}; unit alu 8 add sub pass; status low; status high; b[0] -> low; b[1] -> high; a -> alu.a; b -> alu.b; alu.y -> r`,
    );
    const body = `case b(1 downto 0) is when "01" => r <= a + b; when "10" => r <= a - b; when others => r <= a; end case;`;
    expect((await synthesize(called('', body), drawn)).report.verification.unreached).toEqual([]);
  });

  test('a natural, which has 31 bits, needs no mask on a 32-bit datapath', async () => {
    const source = entity(
      'a, b : in unsigned(31 downto 0); start : in bit; ret : out unsigned(31 downto 0); done : out bit',
      'variable x, y : natural;',
      `wait until start = '1'; done <= '0'; x := to_integer(a); y := to_integer(b);
       while x /= y loop if x > y then x := x - y; else y := y - x; end if; end loop; ret <= to_unsigned(x, 32); done <= '1';`,
    );
    expect((await synthesize(source, example('gcd/subtractor.dp'), { vectors: 'a,b\n12,18\n' })).cycles.max).toBe(6);
  });

  test('a for loop runs on a counter that is compared with the bound after it', async () => {
    const mult = example('multiplier/mult.vhd');
    const text = mult.text
      .replace('while count < 4 loop', 'for count in 0 to 3 loop')
      .replace('count := count + 1;', '');
    const { report, cycles } = await synthesize({ ...mult, text }, example('multiplier/two_shifters.dp'));
    expect(report.rewrites).toEqual(['for loops count before they test']);
    expect(cycles.max).toBeLessThanOrEqual(14);
  });

  test('an int whose upper bits reach no result fits a narrow register', async () => {
    const source = c(
      'uint8_t f(uint8_t a, uint8_t b) { int x = a; for (uint8_t y = b; y != 0; y--) x += y; return x; }',
    );
    const drawn = around('add sub ne', FLAG);
    expect((await synthesize(source, { ...drawn, text: drawn.text.replace(/\br\b/g, 'ret') })).report.rewrites).toEqual(
      [],
    );
  });

  test("an if that a designer's part can do becomes one operation", async () => {
    const drawn = datapath(`module larger; input p 8; input q 8; output y 8; always: y = p > q ? p : q; end
      ${PORTS}; part most larger; a -> most.p; b -> most.q; most.y -> r`);
    const source = called(`variable x : ${BYTE};`, 'if a <= b then x := b; else x := a; end if; r <= x;');
    expect((await synthesize(source, drawn)).cycles.max).toBe(2);
  });
});
