import { describe, expect, test } from 'vitest';
import { InputError } from '../../../engine/base/diagnostics.ts';
import { seededRandom } from '../../../engine/base/random.ts';
import { readHdl, writeHdl } from '../../../engine/rtl/hdl.ts';
import { randomStimulus } from '../../support/random-rtl.ts';
import { traceInKumiko, tracesInTool } from '../../support/rtl-bench.ts';
import { counter } from '../../support/rtl-modules.ts';
import { testWith } from '../../support/tools.ts';

const stimulus = randomStimulus(counter, 1, 150).map((inputs, i) => ({ ...inputs, rst: i % 15 === 14 ? 1n : 0n }));
const original = traceInKumiko({ design: counter, stimulus });

function edited(hdl, from, to) {
  const written = writeHdl(counter, hdl);
  const file = written.files.find(({ text }) => text.includes(from));
  const line = file.text.slice(0, file.text.indexOf(from)).split('\n').length;
  file.text = file.text.replace(from, () => to);
  return { ...written, place: `${file.path}:${line}:` };
}

/** Under names of its own, so that many edits can share one run of a tool. */
function renamed(written, i) {
  const rename = (text) => text.replace(/\b(counter|unit)\b/g, `$1${i}`);
  const files = written.files.map(({ path, text }) => ({ path: rename(path), text: rename(text) }));
  return { ...written, files, top: rename(written.top) };
}

const EDITS = {
  verilog: [
    ["halve = 1'b1", "halve = 1'b0"],
    ["2'd2", "2'b01"],
    ["= 4'd5", '= 7'],
    ["count = 4'd1", 'count = -2'],
    ['.a(count), .b(step)', '.b(count), .a(step)'],
    ['a + b', 'a - b'],
    ['HALF:', 'HALF, 0:'],
    ['if (rst)', 'if (rst || !pick)'],
    // The width and the sign of the context decide these.
    ['a + b', '(a + b + 1) >> 1'],
    ['a + b', "(a + b + 4'd1) >> 1"],
    ['a + b', "($signed(a) >>> 1) + b + 4'd9"],
    ["count < 4'd6", 'count + step < 16'],
    ["count < 4'd6", '$signed(count) < -1'],
    ["count < 4'd6", "$signed(count) < 4'd9"],
    ["count < 4'd6", "~count == 5'd30"],
    ["count < 4'd6", 'count >> 1'],
    ["count < 4'd6", 'count & step == 3 | pick[1] ^ rst'],
    ['<= result', '<= $signed(result[2:0])'],
    ['<= result', "<= {2{pick}} * 3'sd7"],
  ],
  vhdl: [
    ["halve <= '1'", "halve <= '0'"],
    [':= "10"', ':= "01"'],
    ['1 => "0101"', '1 => X"7"'],
    [':= "0001"', ":= (others => '1')"],
    ['=> step', '=> count'],
    ['unsigned(a) + unsigned(b)', 'UNSIGNED(A) - unsigned(b(1 downto 0))'],
    ['unsigned(a) + unsigned(b)', 'resize(signed(a) * signed(b) + 3, 4)'],
    ['unsigned(a) + unsigned(b)', 'shift_right(-signed(a), 1) xor signed(not b)'],
    ['unsigned(count) < 6', 'signed(count) < -2'],
    ['unsigned(count) < 6', 'count < step'],
    ['when HALF', 'when HALF | "00"'],
    ["rst = '1'", 'rst or pick(0)'],
    ['<= result', "<= result(2 downto 0) & '1'"],
  ],
};

const REFUSALS = {
  verilog: [
    ['a + b', 'a ** b', "not '**'"],
    ['a + b', 'a ^~ b', "not '^~'"],
    ['a + b', 'a % b', 'the divisor may be zero'],
    ["b == 4'd0", "a == 4'd0", 'the divisor may be zero'],
    ["pick < 2'd3", "pick <= 2'd3", "past the end of 'steps'"],
    ['steps[pick]', "steps[pick + 2'd1]", 'no arithmetic'],
    ["4'd6", "4'bx", 'known digits'],
    ["4'd6", "4'd16", 'does not fit'],
    ["4'd6", 'limit', "'limit' is no signal"],
    ["4'd6", 'count[4]', 'has no bits'],
    ["4'd6", '{1, pick}', 'needs a width'],
    ["4'd6", 'low', 'combinational loop'],
    ["count = 4'd1", 'count', 'no initial value'],
    ['[0:2]', '[0:3]', 'no initial value'],
    ['posedge clk', 'negedge clk', "not 'negedge'"],
    ['posedge clk', 'posedge clk or posedge rst', "not 'or'"],
    ['count <= result', 'count = result', "expects '<='"],
    ['count <= result', 'count <= #1 result', "not '#'"],
    ["always @* begin\n    halve = 1'b0;", 'always @* begin', 'makes a latch'],
    ['always @* begin', "always @* halve = 1'b0; always @* begin", 'never runs'],
    ['output wire       low', 'output reg low', 'must be a wire'],
    ['.b(step)', '.b(pick)', 'has 4 bits but is given 2'],
    ['.b(step)', '.c(step)', "has no port 'c'"],
    ['unit alu', 'adder alu', "no file defines 'adder'"],
    ['unit alu', 'counter alu', 'contains itself'],
    ['module unit', '`define X\nmodule unit', "not '`define'"],
    ['a + b', `${'('.repeat(50_000)}a`, 'too deeply nested'],
  ],
  vhdl: [
    ['unsigned(a) + unsigned(b)', 'a + b', "'+' is not known"],
    ['unsigned(a) + unsigned(b)', 'unsigned(a) + signed(b)', 'type unsigned'],
    ['unsigned(a) + unsigned(b)', 'unsigned(a) * unsigned(b)', 'expects 4 bits, not 8'],
    ['unsigned(a) + unsigned(b)', 'unsigned(a) mod 3', "not 'mod'"],
    ['unsigned(a) + unsigned(b)', 'unsigned(a) rem unsigned(b)', 'the divisor may be zero'],
    ['unsigned(pick) < 3', 'unsigned(pick) > 0', "past the end of 'steps'"],
    ['unsigned(count) < 6', 'unsigned(count) < 16', 'does not fit'],
    ['unsigned(count) < 6', 'count = "000"', 'differ in width'],
    ["halve <= '1'", "halve <= 'Z'", 'known bit'],
    ["halve <= '1'", "halve <= '1' after 1 ns", "not 'after'"],
    [' := "0001"', '', 'no initial value'],
    ['process (all)', 'process (pick)', "not 'pick'"],
    ['rising_edge', 'falling_edge', "not 'falling_edge'"],
    ['count <= result', 'steps(0) <= result', 'is a constant'],
  ],
};

describe.each([
  ['verilog', 'iverilog'],
  ['vhdl', 'ghdl'],
])('the %s reader', (hdl, tool) => {
  testWith([tool], `gives an edit the meaning that ${tool} gives it`, () => {
    const runs = EDITS[hdl].map(([from, to], i) => {
      const written = renamed(edited(hdl, from, to), i);
      return { design: readHdl(written.files, written.top), stimulus, written };
    });
    const traces = tracesInTool(hdl, runs);
    for (const [i, run] of runs.entries()) {
      expect(traceInKumiko(run), EDITS[hdl][i][1]).toEqual(traces[i]);
      expect(traces[i], EDITS[hdl][i][1]).not.toEqual(original);
    }
  });

  test('takes any layout and comments', () => {
    const relaid = (text) => text.replace(/(\/\/|--).*/g, '').replace(/\s+/g, '\t/* a\r\nb */ ');
    const files = writeHdl(counter, hdl).files.map(({ path, text }) => ({ path, text: relaid(text) }));
    expect(traceInKumiko({ design: readHdl(files.toReversed(), 'counter'), stimulus })).toEqual(original);
  });

  test.each(REFUSALS[hdl])('refuses edit %#, of %j, at its line', (from, to, message) => {
    const { files, top, place } = edited(hdl, from, to);
    expect(() => readHdl(files, top)).toThrow(InputError);
    for (const part of [place, "Kumiko's simulator cannot check this", message]) {
      expect(() => readHdl(files, top)).toThrow(part);
    }
  });

  test('says when the top is missing', () => {
    expect(() => readHdl(writeHdl(counter, hdl).files, 'other')).toThrow("no file defines the top module 'other'");
  });

  test('throws nothing but InputError at damaged text', () => {
    const random = seededRandom(1);
    const [unit, top] = writeHdl(counter, hdl).files;
    const words = top.text.match(/\w+|\s+|./g);
    const faults = [];
    for (let i = 0; i < 1000; i++) {
      const text = words.with(random.below(words.length), words[random.below(words.length)]).join('');
      try {
        readHdl([unit, { ...top, text: i % 10 === 0 ? text.slice(0, random.below(text.length)) : text }], 'counter');
      } catch (thrown) {
        if (!(thrown instanceof InputError)) faults.push(thrown);
      }
    }
    expect(faults).toEqual([]);
  });
});
