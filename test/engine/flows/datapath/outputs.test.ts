// When outputs show, and for how long.
import { expect, test } from 'vitest';
import { testWith } from '../../../support/tools.ts';
import { c, called, datapath, entity, passesOutside, refusal, synthesize, VERILOG_TOOLS } from './synthesis.ts';

const BYTE = 'unsigned(7 downto 0)';
const HANDSHAKE = `a, b : in ${BYTE}; start : in std_logic; r : out ${BYTE}; done : out std_logic`;

/** The output is the bus, so it shows a value only while the controller keeps that value there. */
const BUS_MACHINE = `in a 8; in b 8; out r 8; bus trunk 8; field k 8; regfile words 8 4 1; reg operand 8; reg result 8
  unit alu 8 add sub ltu; status flag; a -> trunk; b -> trunk; k -> trunk; words.q0 -> trunk; result.q -> trunk
  trunk -> words.d, operand.d, alu.b, r; operand.q -> alu.a; alu.y -> result.d; alu.c -> flag`;

test('a flag that the source raises before its data still waits for the data', async () => {
  const body =
    "wait until start = '1'; done <= '0'; x := a + b; done <= '1'; if x < 9 then r <= x + b; else r <= x - a; end if;";
  const { rows } = await synthesize(entity(HANDSHAKE, `variable x : ${BYTE};`, body), datapath(BUS_MACHINE));
  const raising = rows.filter((row) => row.includes('done <= 1'));
  expect(new Set(raising.map((row) => row.some((text) => text.startsWith('r <='))))).toEqual(new Set([true]));
});

test('an output whose path is taken before done is shown again', async () => {
  const source = called(
    `variable total : ${BYTE} := x"00";`,
    'r <= total + a; if b < 7 then total := total + b; end if;',
  );
  const { report, warnings } = await synthesize(source, datapath(BUS_MACHINE));
  expect([report.rewrites, warnings]).toEqual([['outputs are kept in variables and shown again'], []]);
});

const COUNTER =
  'in a 8; in b 8; out r 8; reg x 8; unit adder 8 add; x.q -> adder.a, r; a -> adder.b; adder.y -> x.d; status odd; b[0] -> odd';

test('an output that is gone before done is an error, not a wrong result', async () => {
  const source = called(`variable x : ${BYTE} := x"00";`, "r <= x; if b(0) = '1' then x := x + a; x := x + a; end if;");
  expect(await refusal(source, datapath(COUNTER))).toMatch(
    /^test\.vhd:3:\d+: error: r shows this value only until its source changes/,
  );
});

test('an output that lasts only until done gets a warning', async () => {
  const body = "wait until start = '1'; done <= '0'; r <= x; done <= '1'; x := x + a;";
  const { warnings } = await synthesize(entity(HANDSHAKE, `variable x : ${BYTE} := x"00";`, body), datapath(COUNTER));
  expect(warnings).toEqual([
    expect.stringMatching(/^r shows this value only until its source changes, which can be before the next wait ends/),
  ]);
});

testWith(VERILOG_TOOLS, 'a start pulse is not lost while the process gets ready', async () => {
  const body = "done <= '0'; x := x + 3; x := x - y; y := y + x; wait until start = '1'; r <= x + a; done <= '1';";
  passesOutside(await synthesize(entity(HANDSHAKE, `variable x, y : ${BYTE} := x"05";`, body), datapath(BUS_MACHINE)));
});

testWith(VERILOG_TOOLS, "a function's done can come from a register of the datapath", async () => {
  const drawn = `${BUS_MACHINE.replace(/\br\b/g, 'ret')}; out done 1; reg finished 1 clear; 1'd1 -> finished.d; finished.q -> done`;
  passesOutside(
    await synthesize(c('uint8_t f(uint8_t a, uint8_t b) { return a < b ? b - a : a + 1; }'), datapath(drawn)),
  );
});

testWith(VERILOG_TOOLS, 'a process with a handshake of its own is checked from wait to wait', async () => {
  const ports = `a, b : in ${BYTE}; req, ack : in std_logic; r : out ${BYTE}; valid : out std_logic; busy : out std_logic := '1'`;
  const body = `busy <= '0'; wait until req = '1'; busy <= '1'; x := x + a; r <= x - b; valid <= '1';
    wait until ack = '1' and req = '0'; valid <= '0';`;
  const result = await synthesize(entity(ports, `variable x : ${BYTE} := x"00";`, body), datapath(BUS_MACHINE));
  expect([result.report.verification.protocol, result.warnings]).toEqual(['wait', []]);
  passesOutside(result);
});

test('a flag falls at once, not when the work after it is done', async () => {
  const ports = `a, b : in ${BYTE}; req : in std_logic; r : out ${BYTE}; ready : out std_logic`;
  const body = "ready <= '1'; wait until req = '1'; ready <= '0'; r <= a + b + 3; wait until req = '0';";
  const { rows } = await synthesize(entity(ports, '', body), datapath(BUS_MACHINE));
  expect(rows.find((row) => row.includes('ready <= 0'))).toContain('test req');
});

test("a function's done lasts one cycle, even if its statics take longer", async () => {
  const source = c(
    'static uint8_t x; uint8_t f(uint8_t a, uint8_t b) { uint8_t old = x; x += 3; x += 3; return old; }',
  );
  const { rows } = await synthesize(
    source,
    datapath("out ret 8; reg x 8; unit adder 8 add; x.q -> adder.a, ret; 8'd3 -> adder.b; adder.y -> x.d"),
  );
  expect(rows.flat().filter((text) => text.startsWith('x <-'))).not.toEqual([]);
  expect(rows.find((row) => row.includes('done <= 1'))).toContain('x <- x + 3');
});
