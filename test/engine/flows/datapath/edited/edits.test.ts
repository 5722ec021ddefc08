// Right edits give hardware that other simulators accept; wrong ones are refused with the run that shows it.
import { expect, test } from 'vitest';
import { seededRandom } from '../../../../../engine/base/random.ts';
import { differenceIn } from '../../../../../engine/flows/datapath/edited/difference.ts';
import { editMachine } from '../../../../../engine/fsm/index.ts';
import { runIcarus, testWith } from '../../../../support/tools.ts';
import { c, called, datapath, entity, example, passesOutside, VERILOG_TOOLS } from '../synthesis.ts';
import { designOf, gcd, machineOf, messagesOf, multiplier, replaced, textIn } from './support.ts';

const mult = await multiplier();
const COUNTING = 'count <- count + 1';
const rename = (text: string, name: string, to: string) => editMachine(text, { kind: 'renameState', name, to }).text;
const lineOf = (text: string, start: string) => text.split('\n').findIndex((line) => line.startsWith(start)) + 1;

/** Every pair of operands, against the arithmetic itself rather than anything that Kumiko wrote. */
const EVERY_PRODUCT = `module bench;
  reg clk = 0, rst = 1, start = 0; reg [3:0] a = 0, b = 0, m, q; wire [7:0] product; wire done;
  integer pair, step, cycles;
  mult dut(.clk(clk), .rst(rst), .a_port(a), .b_port(b), .start(start), .m_out(product), .done(done));
  task tick; begin #1 clk = 1; #1 clk = 0; #1; end endtask
  initial begin
    tick; tick; rst = 0; tick;
    for (pair = 0; pair < 256; pair = pair + 1) begin
      {a, b} = pair; m = 0; q = a;
      for (step = 0; step < 4; step = step + 1) begin if (q[0]) m = m + b; {m, q} = {m, q} >> 1; end
      start = 1; tick; start = 0; #1;
      for (cycles = 0; done !== 1 && cycles < 100; cycles = cycles + 1) tick;
      if (done !== 1 || product !== {m, q}) begin $display("WRONG for %d", pair); $finish; end
      tick; tick;
    end
    $display("RIGHT"); $finish;
  end
endmodule`;

function expectEveryProduct({ files }): void {
  const rtl = files
    .filter(({ path }) => path.startsWith('rtl/'))
    .map(({ path, text }) => ({ path: path.slice(4), text }));
  expect(runIcarus([...rtl, { path: 'bench.v', text: EVERY_PRODUCT }], 'bench')).toContain('RIGHT');
}

testWith([...VERILOG_TOOLS, 'ghdl'], 'renamed states keep their names, whatever those are', async () => {
  const names = ['idle', 'begin', '=1+"<b>x</b>" */', '2nd\nstate'];
  const text = names.reduce((renamed, name, at) => rename(renamed, `S${at}`, name), mult.text);
  const result = await mult.build(text);
  expect(textIn(result, 'rtl/mult_control.v')).toMatch(/localparam.* idle +=/);
  expect(JSON.parse(textIn(result, 'transfers.json')).states.map(({ name }) => name)).toEqual(names);
  expect(textIn(result, 'states.csv')).not.toMatch(/(^|,)"?=/m);
  expect(result.report.edited.changed).toEqual([]);
  passesOutside(result);
  passesOutside(await mult.build(text, { hdl: 'vhdl', control: 'microcode' }));
});

testWith(VERILOG_TOOLS, 'a transfer moves with its control values, and takes away what only it needed', async () => {
  const once = mult.moved(mult.text, 'S2', COUNTING, { state: 'S3' });
  expect(once).toMatch(/^S2 -> S3 \/ mux_5.select=0 mux_6.select=1 mux_7.select=1 mux_2.select=0 a.load=1$/m);
  expect(once).toMatch(/^S3 -> S1 .* m.load=1 mux_4.select=1 mux_3.select=01 count.load=1$/m);
  // One way into S3 now counts twice.
  expect((await mult.refusal(once)).message).toMatch(/differs from the behaviour/);

  const result = await mult.build(mult.moved(once, 'S1', COUNTING, { state: 'S3' }));
  expect(messagesOf(result)).toEqual([]);
  expect(result.report.edited.changed).toHaveLength(3);
  expect(textIn(result, 'states.csv')).toMatch(/^S3,.*count <- count \+ 1 \(mult.vhd:31\)/m);
  expectEveryProduct(result);
  passesOutside(result);
});

testWith(['iverilog'], 'a new state takes a transfer, or only a cycle, and holds the outputs', async () => {
  const withOwn = mult.moved(mult.text, 'S2', COUNTING, { newState: 'step' });
  const later = mult.moved(withOwn, 'S1', 'done <= 1', { newState: 'finish' });
  const text = editMachine(later, mult.editorOf(later).insertState(0, 'pause')).text;
  const result = await mult.build(text);
  expect(result.report).toMatchObject({ states: 7, verification: { status: 'passed', cycles: { min: 12, max: 20 } } });
  expectEveryProduct(result);
});

test("in a function, a new state does not stretch done's pulse", async () => {
  const { text, editorOf, build } = await gcd();
  const finishing = machineOf(text).transitions.findIndex(({ tags }) =>
    tags.some(({ fields }) => fields[0] === 'done <= 1'),
  );
  const result = await build(editMachine(text, editorOf(text).insertState(finishing, 'rest')).text);
  expect(result.report.verification.status).toBe('passed');
  expect(textIn(result, 'controller.fsm')).toMatch(/^rest -> S0 \/ done.value=0$/m);
});

test('a move that clashes is refused, and so is moving a test', () => {
  expect(() => mult.moved(mult.text, 'S2', 'a <- {m[0], a[3:1]}', { state: 'S3' })).toThrow(
    /cannot go to S3: .* needs mux_6.select = 1, but `m <- m\[3:1\]` needs 0/,
  );
  expect(() => mult.moved(mult.text, 'S1', 'm <- m + b', { state: 'S3' })).toThrow(/already uses m/);
  expect(() => mult.moved(mult.text, 'S1', 'test a[0]', { state: 'S3' })).toThrow(/goes with the row's condition/);
});

test('a wrong value gives the run, its states, and where it leaves the synthesized controller', async () => {
  const text = rename(
    replaced(mult.text, 'S3 -> S1 / mux_5.select=0 mux_6.select=0', 'S3 -> S1 / mux_5.select=0 mux_6.select=1'),
    'S3',
    'shift',
  );
  const { diagnostics } = await mult.refusal(text, { vectors: 'a_port,b_port\n0,0\n1,3\n' });
  const difference = differenceIn(diagnostics);
  expect(diagnostics[0].position).toMatchObject({ file: 'edited.fsm', line: lineOf(text, 'shift -> S1') });
  expect(difference).toMatchObject({
    run: 2,
    inputs: { a_port: '1', b_port: '3' },
    port: 'm_out',
    expected: '3',
    actual: '51',
  });
  expect(difference.steps.map(({ state }) => state).join(' ')).toBe('S0 S1 S2 shift S1 shift S1 shift S1 shift S1');
  expect(difference.steps.at(-1).cycle).toBe(difference.cycle);
  expect(difference.departure).toMatchObject({
    cycle: difference.steps[3].cycle,
    state: 'shift',
    message: 'm becomes 9 instead of 1',
  });
  expect(messagesOf({ diagnostics })).toContain('this row no longer does `m <- m[3:1]`; it does `m <- {m[0], m[3:1]}`');
});

test('an output that is right as done rises, but is not held, is a difference', async () => {
  for (const [idle, port] of [
    ['mux_5.select=0', 'done'],
    ['mux_5.select=keep m.clear=1', 'm_out'],
  ]) {
    const { diagnostics } = await mult.refusal(replaced(mult.text, 'mux_5.select=keep', idle));
    expect(differenceIn(diagnostics).port).toBe(port);
  }
});

test('a wrong next state is a departure, and a controller that never ends is stopped', async () => {
  const { diagnostics } = await mult.refusal(replaced(mult.text, 'S3 -> S1', 'S3 -> S3'));
  const { message, departure, steps, more } = differenceIn(diagnostics);
  expect(message).toMatch(/done does not rise within/);
  expect(departure.message).toBe('it goes to S3 instead of S1');
  expect(steps).toHaveLength(500);
  expect(more).toBeGreaterThan(1000);
});

test('a word of a register file is named where it departs', async () => {
  const design = await designOf(example('single-bus/diffeq.c'), example('single-bus/single_bus.dp'));
  const [written, control, bits] = /(\w+\.write_address)=([01]+)/.exec(design.text);
  const other = `${control}=${bits.slice(0, -1)}${1 - Number(bits.at(-1))}`;
  const { diagnostics } = await design.refusal(design.text.replace(written, other));
  expect(differenceIn(diagnostics).departure.message).toMatch(/^\w+\[\d+\] (becomes|stays) \d+ instead of/);
});

const TWO_WAYS = datapath(`in a 8; in b 8; out r 8; reg x 8; mux into 8 3; unit alu 8 add sub xor; unit spare 8 add
  a -> alu.a, spare.a; b -> alu.b, spare.b; a -> into.i0; alu.y -> into.i1; spare.y -> into.i2; into.y -> x.d; x.q -> r`);

testWith(VERILOG_TOOLS, 'an edit may use what synthesis pruned, and comments follow the controls', async () => {
  const design = await designOf(called('variable x : unsigned(7 downto 0);', 'x := a + b; r <= x;'), TWO_WAYS);
  const [used, unused, select] = design.synthesized.report.pruned.includes('spare')
    ? ['alu', 'spare', '10']
    : ['spare', 'alu', '01 alu.operation=00'];
  const text = replaced(design.text, /(?<!")into.select=\d+/, `into.select=${select}`);
  const result = await design.build(text);
  expect(result.report.pruned).toContain(used);
  expect(result.report.pruned).not.toContain(unused);
  expect(textIn(result, 'rtl/f_control.v')).toContain('x <- a + b (test.vhd:3)');
  expect(messagesOf(result)).toEqual([expect.stringContaining('still does `x <- a + b`, but by other parts')]);
  passesOutside(result);

  const row = machineOf(text).transitions.findIndex(({ outputs }) => outputs.some(({ output }) => output === 'x.load'));
  expect(messagesOf(await design.build(editMachine(text, design.editorOf(text).retag(row)).text))).toEqual([]);
});

test('a transfer through a renamed part keeps its source line, and a renamed control says what to do', async () => {
  const renamed = (part: string) => ({ datapath: { ...mult.drawn, text: mult.drawn.text.replaceAll(part, 'other') } });
  const result = await mult.build(mult.text, renamed('adder'));
  expect(messagesOf(result)).toContainEqual(expect.stringContaining('still does `m <- m + b`, but by other parts'));
  expect(textIn(result, 'rtl/mult_control.v')).toMatch(/m <- m \+ b \(.*mult.vhd:27\)/);

  const refusal = await mult.refusal(mult.text, renamed('mux_3'));
  expect(messagesOf(refusal)).toContainEqual(expect.stringMatching(/mux_3.select.*rename this output too/));
  const mended = await mult.build(mult.text.replace(/(?<!")mux_3.select/g, 'other.select'), renamed('mux_3'));
  expect(mended.report.verification.status).toBe('passed');
});

test('without any tag of a transfer, the table still gives the same datapath', async () => {
  const result = await mult.build(mult.text.replace(/^ {2}@(transfer|test|via) .*\n/gm, ''));
  expect(result.report.verification.status).toBe('passed');
  expect(textIn(result, 'rtl/mult_datapath.v')).toBe(textIn(mult.synthesized, 'rtl/mult_datapath.v'));
  expect(textIn(result, 'rtl/mult_control.v')).toContain('count <- count + 1 (edited.fsm:');
});

test('an edit that no run reaches is unchecked, until vectors reach it', async () => {
  const design = await designOf(
    c(
      'uint32_t f(uint32_t a, uint32_t b) { uint32_t x = a; if (a * a == b) if (a > 40000) x = b; return x; }'.replace(
        'a > 40000',
        'b * a == 3375000000u',
      ),
    ),
    datapath(`in a 32; in b 32; out ret 32; reg x 32; mux into 32 2; unit square 32 mul; unit cube 32 mul; const k 32 3375000000
      unit same 32 eq; unit rare 32 eq; status s; status t; a -> square.a, square.b, cube.b, into.i0; b -> same.b, cube.a, into.i1
      square.y -> same.a; same.c -> s; cube.y -> rare.a; k -> rare.b; rare.c -> t; into.y -> x.d; x.q -> ret`),
  );
  const text = replaced(design.text, /(?<!")into.select=1/, 'into.select=0');
  const result = await design.build(text);
  expect(result.report.verification).toMatchObject({
    status: 'unchecked',
    reason: expect.stringMatching(/^no run came to edited.fsm:\d+$/),
  });
  expect(result.summary.join('\n')).not.toContain('passed');
  expect(result.diagnostics.find(({ message }) => message.includes('unchecked')).position.line).toBe(
    result.report.edited.unchecked[0],
  );
  expect((await design.refusal(text, { vectors: 'a,b\n1500,2250000\n' })).message).toMatch(
    /ret is 1500, but the behaviour gives 2250000/,
  );
});

test('after a change to the behaviour or the datapath it is checked again, with a notice', async () => {
  const commented = await mult.build(mult.text, {
    sources: [{ ...mult.source, text: `-- A line more.\n${mult.source.text}` }],
  });
  expect(messagesOf(commented)).toEqual(['this controller was made for another version of the behaviour']);
  expect(textIn(commented, 'rtl/mult_control.v')).not.toContain('mult.vhd:');

  const widened = replaced(mult.drawn.text, 'mux mux_4 4 2', 'mux mux_4 4 3\na.q -> mux_4.i2');
  const { report } = await mult.build(mult.text, { datapath: { ...mult.drawn, text: widened } });
  expect(report).toMatchObject({ edited: { outdated: ['datapath'] }, verification: { status: 'passed' } });

  const shorter = { ...mult.source, text: replaced(mult.source.text, 'count < 4', 'count < 3') };
  const { message } = await mult.refusal(mult.text, { sources: [shorter] });
  expect(message).toMatch(/differs from the behaviour.*another version of the behaviour/s);
});

test('a process without a handshake is checked from wait to wait', async () => {
  const design = await designOf(
    entity(
      'go : in std_logic; a : in unsigned(7 downto 0); r : out unsigned(7 downto 0)',
      'variable x : unsigned(7 downto 0);',
      "wait until go = '1'; x := x + a; x := x + a; r <= x;",
    ),
    datapath('in a 8; out r 8; reg x 8; unit alu 8 add sub; x.q -> alu.a, r; a -> alu.b; alu.y -> x.d'),
  );
  expect((await design.build(design.text)).report.verification).toMatchObject({ status: 'passed', protocol: 'wait' });
  const { diagnostics } = await design.refusal(replaced(design.text, /(?<!")alu.operation=0/, 'alu.operation=1'));
  expect(differenceIn(diagnostics)).toMatchObject({
    port: 'r',
    departure: { message: expect.stringMatching(/^x becomes/) },
  });
});

testWith(['iverilog'], 'a random change of one control is refused, or still gives every product', async () => {
  const [random, { outputs, transitions }] = [seededRandom(5), machineOf(mult.text)];
  const outcomes = { built: 0, refused: 0 };
  for (let round = 0; round < 40; round++) {
    const { name, width } = outputs[random.below(outputs.length)];
    const value = ['-', 'keep'][random.below(8)] ?? random.bits(width).toString(2).padStart(width, '0');
    const owner = { transition: random.below(transitions.length) };
    const { text } = editMachine(mult.text, { kind: 'setOutput', owner, output: name, value });
    const result = await mult.build(text).catch((thrown) => void expect(thrown.name, thrown.stack).toBe('InputError'));
    if (result) expectEveryProduct(result);
    outcomes[result ? 'built' : 'refused']++;
  }
  expect(Math.min(outcomes.built, outcomes.refused)).toBeGreaterThan(5);
});
