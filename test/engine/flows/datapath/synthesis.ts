// Runs the flow on text. Each result has passed the flow's own check against the interpreter, or the flow has thrown.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { InputError } from '../../../../engine/base/diagnostics.ts';
import { datapathFlow } from '../../../../engine/flows/datapath/index.ts';
import { lintVerilog, runGhdl, runIcarus } from '../../../support/tools.ts';

export const example = (path: string) => ({
  path: path.split('/').at(-1),
  text: readFileSync(new URL(`../../../../resources/examples/${path}`, import.meta.url), 'utf8'),
});

/** Statements may be parted by semicolons, to keep small datapaths short. */
export const datapath = (text: string) => ({ path: 'test.dp', text: `datapath test\n${text.replaceAll(';', '\n')}\n` });

export const c = (text: string) => ({ path: 'test.c', text: `#include <stdint.h>\n${text}\n` });

/** An entity `f`. Line 3 of the file is the first line of `body`. */
export const entity = (ports: string, declarations: string, body: string) => ({
  path: 'test.vhd',
  text: `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; entity f is port (${ports}); end;
architecture a of f is begin process ${declarations} begin
${body}
end process; end;`,
});

/** A process that is called through start and done, with 8-bit inputs a and b and the 8-bit output r. */
export const called = (declarations: string, body: string) =>
  entity(
    'a, b : in unsigned(7 downto 0); start : in std_logic; r : out unsigned(7 downto 0); done : out std_logic',
    declarations,
    `wait until start = '1'; done <= '0'; ${body} done <= '1';`,
  );

const compiled = new Map<string, string>();

export async function synthesize(source, drawn, { vectors, ...options }: Record<string, unknown> = {}) {
  const inputs = { sources: [source], datapath: drawn, vectors: vectors && { path: 'vectors.csv', text: vectors } };
  const context = { readFile: () => undefined, cache: compiled };
  const result = await datapathFlow.run(inputs, datapathFlow.options.parse({ suggest: false, ...options }), context);
  expect(result.report.verification.status).toBe('passed');
  const textOf = (path: string) => result.files.find((file) => file.path === path)?.text;
  const { states } = JSON.parse(textOf('transfers.json'));
  const rows = states.flatMap((state) => state.rows).map((row) => row.transfers.map(({ text }) => text));
  return {
    ...result,
    textOf,
    cycles: result.report.verification.cycles,
    rows,
    warnings: result.diagnostics.map(({ message }) => message),
  };
}

export async function refusal(source, drawn, options = {}): Promise<string> {
  const failure = await synthesize(source, drawn, options).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(failure).toBeInstanceOf(InputError);
  return failure.message;
}

/** Runs the generated test bench in Icarus or GHDL, and lints Verilog. */
export function passesOutside({ files, report }): void {
  const within = (folder: string) =>
    files
      .filter(({ path }) => path.startsWith(folder))
      .map(({ path, text }) => ({ path: path.slice(folder.length), text }));
  const run = report.hdl === 'vhdl' ? runGhdl : runIcarus;
  expect(run([...within('rtl/'), ...within('tb/')], `${report.top}_tb`)).toMatch(/PASS/);
  if (report.hdl === 'verilog') lintVerilog(within('rtl/'), report.top);
}

export const VERILOG_TOOLS = ['iverilog', 'verilator', 'yosys'];
