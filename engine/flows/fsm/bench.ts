// A self-checking test bench that replays a tour in any simulator. It looks only at the ports, and only at the bits
// that the table specifies, so it suits any hardware for that table.
import { present } from '../../base/diagnostics.ts';
import { driven, totalWidth } from '../../fsm/values.ts';
import type { Port } from '../../rtl/design.ts';
import type { Hdl, OutputFile, WrittenHdl } from '../../rtl/hdl.ts';
import { separated } from '../../rtl/print/layout.ts';
import type { Tour } from './tour.ts';

/** All the inputs are one vector and all the outputs another, each with a bit to spare if it would be empty. */
interface Outline {
  name: string;
  top: string;
  inputBits: number;
  outputBits: number;
  connections: { port: Port; vector: string; high: number; low: number }[];
  /** Null for a reset. */
  cycles: ([inputs: string, expected: string] | null)[];
}

export function testBench({ legal, top }: WrittenHdl, { cycles }: Tour, hdl: Hdl): OutputFile {
  const ports = present(legal.modules.at(0), 'the module').ports.slice(2);
  const [inputs, outputs] = ['in', 'out'].map((side) => ports.filter(({ direction }) => direction === side));
  const connect = (side: Port[], vector: string): Outline['connections'] => {
    let low = totalWidth(side);
    return side.map((port) => {
      low -= port.width;
      return { port, vector, high: low + port.width - 1, low };
    });
  };
  const outline: Outline = {
    name: `${top}_tb`,
    top,
    inputBits: totalWidth(inputs) || 1,
    outputBits: totalWidth(outputs) || 1,
    connections: [...connect(inputs, 'inputs'), ...connect(outputs, 'outputs')],
    cycles: cycles.map((cycle) => (cycle.isReset ? null : [cycle.inputs || '0', cycle.expected || '-'])),
  };
  return hdl === 'verilog'
    ? { path: `${outline.name}.v`, text: verilog(outline) }
    : { path: `${outline.name}.vhd`, text: vhdl(outline) };
}

const PURPOSE = 'Takes every reachable transition of the table. Written by Kumiko.';

function verilog({ name, top, inputBits, outputBits, connections, cycles }: Outline): string {
  const wires = connections.map(({ port, vector, high, low }) => `.${port.name}(${vector}[${high}:${low}])`);
  const binary = (bits: string): string => `${bits.length}'b${bits}`;
  const cared = (bits: string): string => bits.replace(/./g, (bit) => (bit === '-' ? '0' : '1'));
  const calls = cycles.map((cycle) =>
    cycle ? `step(${[cycle[0], driven(cycle[1]), cared(cycle[1])].map(binary).join(', ')});` : 'restart;',
  );
  return `// ${PURPOSE}
module ${name};
  reg clk = 0, rst = 1;
  reg [${inputBits - 1}:0] inputs = 0;
  wire [${outputBits - 1}:0] outputs;
  integer cycle = 0;

  ${top} machine (
    ${separated(['.clk(clk)', '.rst(rst)', ...wires], ',').join('\n    ')}
  );

  task tick;
    begin
      #1 clk = 1;
      #5 clk = 0;
      cycle = cycle + 1;
    end
  endtask

  task restart;
    begin
      rst = 1;
      #4 tick;
      rst = 0;
    end
  endtask

  task step(input [${inputBits - 1}:0] given, input [${outputBits - 1}:0] expected, input [${outputBits - 1}:0] cared);
    begin
      inputs = given;
      #4 if ((outputs & cared) !== expected) begin
        $display("FAIL: in cycle %0d the outputs are %b, not %b in the bits %b", cycle, outputs, expected, cared);
        $fatal(1);
      end
      tick;
    end
  endtask

  initial begin
    ${calls.join('\n    ')}
    $display("PASS: %0d cycles", cycle);
    $finish;
  end
endmodule
`;
}

function vhdl({ name, top, inputBits, outputBits, connections, cycles }: Outline): string {
  const wires = connections.map(
    ({ port, vector, high, low }) => `${port.name} => ${vector}(${port.scalar ? low : `${high} downto ${low}`})`,
  );
  const calls = cycles.map((cycle) => (cycle ? `step("${cycle[0]}", "${cycle[1]}");` : 'restart;'));
  return `-- ${PURPOSE}
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity ${name} is
end entity;

architecture bench of ${name} is
  signal clk, rst : std_logic := '0';
  signal inputs : std_logic_vector(${inputBits - 1} downto 0) := (others => '0');
  signal outputs : std_logic_vector(${outputBits - 1} downto 0);
begin
  machine : entity work.${top} port map (
    ${separated(['clk => clk', 'rst => rst', ...wires], ',').join('\n    ')}
  );

  process
    variable cycle : natural := 0;

    procedure tick is
    begin
      clk <= '1';
      wait for 5 ns;
      clk <= '0';
      cycle := cycle + 1;
    end procedure;

    procedure restart is
    begin
      rst <= '1';
      wait for 5 ns;
      tick;
      rst <= '0';
    end procedure;

    procedure step(given, expected : std_logic_vector) is
    begin
      inputs <= given;
      wait for 5 ns;
      assert std_match(outputs, expected)
        report "FAIL: in cycle " & to_string(cycle) & " the outputs are " & to_string(outputs) & ", not " & to_string(expected)
        severity failure;
      tick;
    end procedure;
  begin
    ${calls.join('\n    ')}
    report "PASS: " & to_string(cycle) & " cycles";
    wait;
  end process;
end architecture;
`;
}
