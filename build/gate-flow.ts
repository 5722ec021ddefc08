// The reference for estimates: Yosys maps Verilog to the OSU 0.35 µm cells, and OpenSTA times the result.
// Needs Debian's yosys, opensta and qflow-tech-osu035.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Cost } from '../engine/tech/library.ts';

/** So long that every design meets it; the delay is what the slack leaves of it. */
const PERIOD = 1000;

export function runTool(command: string, args: string[], cwd?: string): string {
  return execFileSync(command, args, { cwd, encoding: 'utf8', maxBuffer: 1 << 28 });
}

export const CELLS = 'qflow-tech-osu035';

export function findLiberty(): string | undefined {
  return /^.*stdcells\.lib$/m.exec(spawnSync('dpkg', ['-L', CELLS], { encoding: 'utf8' }).stdout ?? '')?.[0];
}

function find(pattern: RegExp, text: string): string {
  const match = pattern.exec(text);
  if (!match) throw new Error(`expected ${pattern} in:\n${text.slice(-2000)}`);
  return match[1];
}

const synthesis = (sources: string[], liberty: string): string => `
  read_verilog ${sources.join(' ')}
  synth -flatten -auto-top
  rename -top measured
  dfflibmap -liberty ${liberty}
  abc -liberty ${liberty} -constr abc.constr
  setundef -zero; splitnets -ports; opt_clean -purge
  tee -o area.txt stat -liberty ${liberty}
  write_verilog -noattr -noexpr gates.out`;

const timing = (liberty: string): string => `
  read_liberty ${liberty}; read_verilog gates.out; link_design measured
  create_clock -name clk -period ${PERIOD} clk
  set_input_delay 0 -clock clk [delete_from_list [all_inputs] [get_ports clk]]
  set_output_delay 0 -clock clk [all_outputs]
  report_checks -path_delay max -format end -digits 3
`;

/** Takes the files of one design, under bare names. Its top module has a port `clk`. */
export function measureGates(files: { path: string; text: string }[]): Cost {
  const liberty = findLiberty();
  if (liberty === undefined) throw new Error(`the Debian package ${CELLS} is not installed`);
  const sources = files.map((file) => file.path).filter((path) => path.endsWith('.v'));
  const folder = mkdtempSync(join(tmpdir(), 'kumiko-gates-'));
  try {
    for (const { path, text } of files) writeFileSync(join(folder, path), text);
    writeFileSync(join(folder, 'abc.constr'), 'set_driving_cell BUFX2\nset_load 0.05\n');
    writeFileSync(join(folder, 'synthesis.ys'), synthesis(sources, liberty));
    writeFileSync(join(folder, 'timing.tcl'), timing(liberty));
    runTool('yosys', ['-q', 'synthesis.ys'], folder);
    const slack = find(/([\d.]+) \(MET\)/, runTool('sta', ['-no_splash', '-exit', 'timing.tcl'], folder));
    const area = find(/Chip area.*: ([\d.]+)/, readFileSync(join(folder, 'area.txt'), 'utf8'));
    return { area: Number(area), delay: PERIOD - Number(slack) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
