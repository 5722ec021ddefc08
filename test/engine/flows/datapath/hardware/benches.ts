// Runs a design in an outside simulator: one set of inputs for each cycle in, the outputs of each cycle out.
import { toBinary } from '../../../../../engine/base/bits.ts';
import { writeHdl } from '../../../../../engine/rtl/hdl.ts';
import { runGhdl, runIcarus } from '../../../../support/tools.ts';

function verilogBench(top, ports, inputs, outputs, cycles) {
  const step = (cycle) =>
    `${inputs.map(({ name, wanted }) => `${name} = ${cycle[wanted] ?? 0};`).join(' ')}
     #1 $display("${outputs.map(() => '%b').join(' ')}", ${outputs.map(({ name }) => name)}); clk = 1; #1 clk = 0;`;
  return `module bench;
    ${ports.map(({ name, width, direction }) => `${direction === 'in' ? 'reg' : 'wire'} [${width - 1}:0] ${name};`).join('\n')}
    ${top} tested(${ports.map(({ name }) => `.${name}(${name})`)});
    initial begin clk = 0; #1; ${cycles.map(step).join('\n')} end
    endmodule\n`;
}

function vhdlBench(top, ports, inputs, outputs, cycles) {
  const value = ({ wanted, width, scalar }, cycle) =>
    scalar ? `'${cycle[wanted] ?? 0}'` : `"${toBinary(BigInt(cycle[wanted] ?? 0), width)}"`;
  const step = (cycle) =>
    `${inputs.map((input) => `${input.name} <= ${value(input, cycle)};`).join(' ')} wait for 1 ns;
     write(text, ${outputs.map(({ name }) => `to_string(${name})`).join(' & " " & ')}); writeline(output, text);
     clk <= '1'; wait for 1 ns; clk <= '0';`;
  const type = ({ width, scalar }) => (scalar ? "std_logic := '0'" : `std_logic_vector(${width - 1} downto 0)`);
  return `library ieee; use ieee.std_logic_1164.all; use std.textio.all;
    entity bench is end;
    architecture run of bench is ${ports.map((port) => `signal ${port.name} : ${type(port)};`).join('\n')}
    begin
      tested: entity work.${top} port map (${ports.map(({ name }) => `${name} => ${name}`)});
      process variable text : line; begin ${cycles.map(step).join('\n')} wait; end process;
    end;\n`;
}

export function runCycles(design, hdl, cycles) {
  const written = writeHdl(design, hdl);
  const ports = design.modules
    .at(-1)
    .ports.map((port) => ({ ...port, wanted: port.name, name: written.ports[port.name] }));
  const inputs = ports.filter(({ name, direction }) => direction === 'in' && name !== 'clk');
  const outputs = ports.filter(({ direction }) => direction === 'out');
  const [run, bench, path] =
    hdl === 'verilog' ? [runIcarus, verilogBench, 'bench.v'] : [runGhdl, vhdlBench, 'bench.vhd'];
  const printout = run([...written.files, { path, text: bench(written.top, ports, inputs, outputs, cycles) }], 'bench');
  return printout
    .trim()
    .split('\n')
    .map((line) => Object.fromEntries(line.split(' ').map((bits, i) => [outputs[i].wanted, Number(`0b${bits}`)])));
}
