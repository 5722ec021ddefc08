// Runs designs on the same stimulus in Kumiko's simulator, in Icarus and in GHDL. Each gives a trace for each design:
// the outputs in binary, a line for each cycle, taken before the clock's edge.
import { toBinary } from '../../engine/base/bits.ts';
import type { Design, Port } from '../../engine/rtl/design.ts';
import { type Hdl, type WrittenHdl, writeHdl } from '../../engine/rtl/hdl.ts';
import { Simulator } from '../../engine/rtl/sim/simulator.ts';
import { runGhdl, runIcarus } from './tools.ts';

/** A value for each input but `clk`, for each cycle. */
export type Stimulus = Record<string, bigint>[];

export interface Run {
  design: Design;
  stimulus: Stimulus;
  /** The files to run, if they are not simply what `writeHdl` gives. */
  written?: WrittenHdl;
}

const portsOf = (design: Design): Port[] => design.modules.find(({ name }) => name === design.top)?.ports ?? [];
const outputsOf = (design: Design): Port[] => portsOf(design).filter(({ direction }) => direction === 'out');

export function traceInKumiko({ design, stimulus }: Run): string[] {
  const simulator = new Simulator(design);
  return stimulus.map((inputs) => {
    for (const [port, value] of Object.entries(inputs)) simulator.set(port, value);
    const line = outputsOf(design).map(({ name, width }) => toBinary(simulator.get(name), width));
    simulator.tick();
    return line.join(' ');
  });
}

/** One run of the tool for all the designs, whose modules must differ in name. */
export function tracesInTool(hdl: Hdl, runs: Run[]): string[][] {
  const written = runs.map((run) => run.written ?? writeHdl(run.design, hdl));
  const files = written.flatMap((each) => each.files);
  const parts = runs.map((run, i) => (hdl === 'verilog' ? verilogPart : vhdlPart)(run, written[i], i)).join('\n');
  const printout =
    hdl === 'verilog'
      ? runIcarus([...files, { path: 'bench.v', text: `module bench;\n${parts}\nendmodule\n` }], 'bench')
      : runGhdl([...files, { path: 'bench.vhd', text: `${VHDL_HEAD}\n${parts}\nend;\n` }], 'bench');
  return runs.map((_, i) => [...printout.matchAll(new RegExp(`^run${i} (.*)$`, 'gm'))].map((match) => match[1]));
}

const VHDL_HEAD = `library ieee; use ieee.std_logic_1164.all; use std.textio.all;
entity bench is end;
architecture test of bench is begin`;

function verilogPart({ design, stimulus }: Run, { top, ports }: WrittenHdl, run: number): string {
  const all = portsOf(design).map((port, i) => ({ ...port, wire: `p${run}_${i}` }));
  const outputs = all.filter(({ direction }) => direction === 'out').map(({ wire }) => wire);
  const clock = all.find(({ name }) => name === 'clk')?.wire;
  const cycles = stimulus.map((inputs) => [
    ...all
      .filter(({ name }) => name in inputs)
      .map(({ name, wire, width }) => `${wire} = ${width}'h${inputs[name].toString(16)};`),
    `#1 $display("run${run}${' %b'.repeat(outputs.length)}", ${outputs});`,
    clock ? `${clock} = 1; #1 ${clock} = 0;` : '',
  ]);
  return [
    ...all.map(({ direction, width, wire }) =>
      direction === 'in' ? `reg [${width - 1}:0] ${wire} = 0;` : `wire [${width - 1}:0] ${wire};`,
    ),
    `${top} run${run} (${all.map(({ name, wire }) => `.${ports[name]}(${wire})`)});`,
    'initial begin',
    ...cycles.flat(),
    'end',
  ].join('\n');
}

function vhdlPart({ design, stimulus }: Run, { top, ports }: WrittenHdl, run: number): string {
  const all = portsOf(design).map((port, i) => ({ ...port, wire: `p${i}` }));
  const shown = all.filter(({ direction }) => direction === 'out').map(({ wire }) => `& " " & to_string(${wire})`);
  const clock = all.find(({ name }) => name === 'clk')?.wire;
  const cycles = stimulus.map((inputs) => [
    ...all
      .filter(({ name }) => name in inputs)
      .map(({ name, wire, width }) => `${wire} <= "${toBinary(inputs[name], width)}";`),
    'cycle;',
  ]);
  return [
    `run${run} : block`,
    ...all.map(({ width, wire }) => `signal ${wire} : std_logic_vector(${width - 1} downto 0) := (others => '0');`),
    `begin dut : entity work.${top}`,
    `port map (${all.map(({ name, wire, scalar }) => `${ports[name]} => ${wire}${scalar ? '(0)' : ''}`)});`,
    `process procedure cycle is begin wait for 1 ns; write(output, "run${run}" ${shown.join(' ')} & LF);`,
    clock ? `${clock} <= "1"; wait for 1 ns; ${clock} <= "0";` : '',
    'end; begin',
    ...cycles.flat(),
    'wait; end process; end block;',
  ].join('\n');
}
