import { expect } from 'vitest';
import { assign, literal, ref } from '../../../engine/rtl/build.ts';
import { writeHdl } from '../../../engine/rtl/hdl.ts';
import { testBench, verify } from '../../../engine/verify/index.ts';
import { runGhdl, runIcarus, testWith } from '../../support/tools.ts';
import { clk, designOf, input, moduleOf, output, rst } from '../rtl/sim/modules.ts';
import { Writer } from './behaviours.ts';
import { accumulatorCase, gcdCase, inverterCase } from './hardware.ts';

/** A function whose ports bear the names that a bench might want for itself. With no names, it has no data ports. */
function namesCase(names) {
  const w = new Writer('names', 'function');
  const values = names.map((name) => w.read(w.port('in', name, 3)));
  const [start, done] = [input('start'), output('done')];
  const ports = [clk, rst, start, done, ...names.map((name) => input(name, 3))];
  const top = moduleOf('names', ports, [{ kind: 'clocked', body: [assign('done', ref(start))] }]);
  if (names.length > 0) {
    // A one-bit vector, which VHDL tells from a scalar.
    w.port('out', 'ret').scalar = false;
    ports.push({ ...output('ret'), scalar: false });
    top.items.push(
      assign('ret', { kind: 'operation', operator: 'eq', operands: [ref(ports[4]), literal(1, 3)], width: 1 }),
    );
  }
  const program = w.returning(values[0] && w.operation('eq', values[0], { kind: 'constant', value: 1n, width: 3 }));
  return { program, design: designOf(top), harness: { top: 'names', ports: {} } };
}

const AWKWARD = 'run tick call clock dut wanted cycles in_run new_run expect_ret output ns work reg signal Run'.split(
  ' ',
);

for (const [hdl, tool, simulate] of [
  ['verilog', 'iverilog', runIcarus],
  ['vhdl', 'ghdl', runGhdl],
]) {
  /** Writes the bench for the one case, and runs it on the hardware of the other. */
  const replay = ({ program, design, harness }, tested = { design }, count = 12) => {
    const { legal, top, ports } = writeHdl(design, hdl);
    const named = { ...harness, top, ports };
    const bench = testBench(program, named, verify(program, legal, named, { count }), hdl);
    return simulate([...writeHdl(tested.design, hdl).files, bench], `${top}_tb`);
  };

  testWith([tool], `a ${hdl} bench passes right hardware`, () => {
    const cases = [gcdCase(), gcdCase(undefined, 70), inverterCase(), accumulatorCase()];
    for (const subject of [...cases, namesCase(AWKWARD), namesCase([])]) {
      expect(replay(subject)).toMatch(/^PASS: 12 runs$/m);
    }
  });

  testWith([tool], `a ${hdl} bench fails wrong hardware, with a failing exit status`, () => {
    const faults = [
      [gcdCase(), gcdCase('result'), /FAIL in run \d+: ret is \w+, but the behaviour gives \w+/],
      [gcdCase(), gcdCase('hang'), /FAIL in run \d+: no done within/],
      [gcdCase(), gcdCase('long done'), /FAIL in run 1: done is not low in the cycle after a call/],
      [gcdCase(), gcdCase('early done'), /FAIL in run 1: done is not low in the start cycle/],
      [inverterCase(), inverterCase({ wrong: true }), /FAIL in run 1: y is/],
      [accumulatorCase(), accumulatorCase('sum'), /FAIL in run \d+: sum is/],
      [accumulatorCase(), accumulatorCase('start-up'), /FAIL in run 0: sum is/],
    ];
    for (const [right, wrong, message] of faults) expect(() => replay(right, wrong)).toThrow(message);
    expect(() => replay(gcdCase(), gcdCase(), 0)).toThrow('there is no run to replay');
  });
}
