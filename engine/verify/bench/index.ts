// A self-checking test bench that replays a verification in any simulator.
import type { Program } from '../../ir/program.ts';
import type { Hdl, OutputFile } from '../../rtl/hdl.ts';
import type { Harness, Verification } from '../verification.ts';
import { outlineBench } from './outline.ts';
import { verilogBench } from './verilog.ts';
import { vhdlBench } from './vhdl.ts';

/** The harness must give the names as they are in that language's files. The path is a bare file name. */
export function testBench(program: Program, harness: Harness, verification: Verification, hdl: Hdl): OutputFile {
  const outline = outlineBench(program, harness, verification);
  return hdl === 'verilog'
    ? { path: `${outline.name}.v`, text: verilogBench(outline) }
    : { path: `${outline.name}.vhd`, text: vhdlBench(outline) };
}
