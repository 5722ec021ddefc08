// Runs one VHDL text in GHDL and in Kumiko's interpreter, on the same inputs.
import { expect } from 'vitest';
import { allOnes, toBinary } from '../../../../engine/base/bits.ts';
import { seededRandom } from '../../../../engine/base/random.ts';
import { compileVhdl } from '../../../../engine/front/vhdl/index.ts';
import { Interpreter, type PortValues } from '../../../../engine/ir/interpret.ts';
import { operandsOf, type Port, type Program } from '../../../../engine/ir/program.ts';
import { verifyProgram } from '../../../../engine/ir/verify.ts';
import { runTool, scratchFolder, writeFiles } from '../../../support/tools.ts';

/** Also checks what the front end promises of every program. */
export function compile(text: string, top?: string) {
  const result = compileVhdl([{ path: 'test.vhd', text }], { top });
  verifyProgram(result.program);
  for (const { instructions, terminator } of result.program.blocks) {
    const own = new Set(instructions.flatMap((step) => ('result' in step ? [step.result.id] : [])));
    const used = [...instructions, terminator].flatMap(operandsOf);
    expect(used.filter((operand) => operand.kind === 'value' && !own.has(operand.id))).toEqual([]);
  }
  return result;
}

interface Parts {
  uses?: string;
  ports?: string;
  signals?: string;
  beside?: string;
  variables?: string;
}

/** A process with the given body. The body is on line 9, the variables on line 8, and so on up. */
export function design(body: string, { uses = '', ports = '', signals = '', beside = '', variables = '' }: Parts = {}) {
  return `library ieee; use ieee.std_logic_1164.all;
${uses || 'use ieee.numeric_std.all;'}
entity dut is port (clk : in std_logic; a, b : in std_logic_vector(7 downto 0); go : in std_logic;
${ports || 'y : out std_logic_vector(7 downto 0)'}); end;
architecture behaviour of dut is
${signals} begin
${beside}
process ${variables} begin
${body}
end process; end;`;
}

/** The outputs after the start and after each step. */
export function interpret(program: Program, steps: PortValues[]) {
  const interpreter = new Interpreter(program);
  return [{}, ...steps].map((inputs) => {
    const run = interpreter.run(inputs, 1e6);
    if (run.outcome !== 'finished')
      throw new Error(`line ${run.position.line}: ${'message' in run ? run.message : 'no end'}`);
    return interpreter.outputs;
  });
}

function seededSteps(inputs: Port[], count: number): PortValues[] {
  const random = seededRandom(count);
  const pick = (width: number) => {
    const corners = [0n, 1n, allOnes(width), 1n << BigInt(width - 1), allOnes(width - 1)];
    return random.below(3) === 0 ? corners[random.below(corners.length)] : random.bits(width);
  };
  return Array.from({ length: count }, () => Object.fromEntries(inputs.map(({ name, width }) => [name, pick(width)])));
}

/** An entity with a port rst gets one clock edge in reset first. */
function bench({ name, ports }: Program, steps: PortValues[], hasReset: boolean) {
  const typeOf = ({ scalar, width }: Port) => (scalar ? 'std_logic' : `std_logic_vector(${width - 1} downto 0)`);
  const literal = ({ scalar, width }: Port, value: bigint) => (scalar ? `'${value}'` : `"${toBinary(value, width)}"`);
  const inputs = ports.filter(({ direction }) => direction === 'in');
  const outputs = ports.filter(({ direction }) => direction === 'out');
  const drive = (values: PortValues) =>
    inputs.map((port) => `${port.name} <= ${literal(port, values[port.name])};`).join(' ');
  return `library ieee; use ieee.std_logic_1164.all; use std.textio.all;
entity bench is end;
architecture run of bench is
  signal clk : std_logic := '0';
  signal rst : std_logic := '1';
  ${ports.map((port) => `signal ${port.name} : ${typeOf(port)} := ${literal(port, 0n)};`).join('\n')}
begin
  tested: entity work.${name} port map (clk => clk, ${hasReset ? 'rst => rst,' : ''}
    ${ports.map((port) => `${port.name} => ${port.name}`).join(', ')});
  process
    variable printed : line;
    procedure tick is begin wait for 1 ns; clk <= '1'; wait for 1 ns; clk <= '0'; wait for 1 ns; end;
    procedure print is begin
      ${outputs.map((port) => `write(printed, to_string(${port.name}) & ' ');`).join('\n')}
      writeline(output, printed);
    end;
  begin
    ${hasReset ? "tick; rst <= '0';" : ''} wait for 1 ns; print;
    ${steps.map((values) => `${drive(values)} tick; print;`).join('\n')}
    wait;
  end process;
end;`;
}

/** The text must wait only for edges of clk, and have ports of std_logic and its vectors. */
export function expectSameAsGhdl(text: string, count: number, labels: Record<string, string> = {}) {
  const { program } = compile(text);
  const steps = seededSteps(
    program.ports.filter(({ direction }) => direction === 'in'),
    count,
  );
  const cwd = scratchFolder();
  const files = [
    { path: 'dut.vhd', text },
    { path: 'bench.vhd', text: bench(program, steps, /\brst\b/i.test(text)) },
  ];
  writeFiles(cwd, files);
  const options = ['--std=08', '-fsynopsys', '-fexplicit'];
  const printed = runTool('ghdl', ['-c', ...options, 'dut.vhd', 'bench.vhd', '-r', 'bench', '--ieee-asserts=disable'], {
    cwd,
  });
  const rows = printed
    .replaceAll('U', '0')
    .split('\n')
    .filter((line) => /^[01X]+ /.test(line));
  expect(rows).toHaveLength(count + 1);
  const outputs = program.ports.filter(({ direction }) => direction === 'out');
  const differences = new Map<string, string>();
  for (const [step, values] of interpret(program, steps).entries()) {
    for (const [i, { name, width }] of outputs.entries()) {
      const [theirs, ours] = [rows[step].split(' ')[i], toBinary(values[name], width)];
      const where = `${labels[name] ?? name} at step ${step} (${Object.values(steps[step - 1] ?? {})})`;
      if (theirs !== ours && !differences.has(name)) differences.set(name, `${where}: GHDL ${theirs}, Kumiko ${ours}`);
    }
  }
  expect([...differences.values()]).toEqual([]);
}
