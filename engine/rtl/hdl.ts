// The way between a design and its Verilog or VHDL files.
import { present, type SourceFile } from '../base/diagnostics.ts';
import { checkDesign } from './check.ts';
import type { Design } from './design.ts';
import { type Legalized, legalize, modulesByFile } from './names.ts';
import { assemble } from './read/assemble.ts';
import { VERILOG_NAMES } from './verilog/names.ts';
import { printVerilog } from './verilog/print.ts';
import { readVerilog } from './verilog/read.ts';
import { VHDL_NAMES } from './vhdl/names.ts';
import { printVhdl } from './vhdl/print.ts';
import { readVhdl } from './vhdl/read.ts';

export type Hdl = 'verilog' | 'vhdl';

export interface OutputFile {
  path: string;
  text: string;
}

export interface WrittenHdl extends Legalized {
  /** With bare file names. */
  files: OutputFile[];
  /** The legal name of the top module. */
  top: string;
  /** The top's ports, from wanted name to legal name. */
  ports: Record<string, string>;
}

const LANGUAGES = {
  verilog: { extension: '.v', names: VERILOG_NAMES, print: printVerilog, read: readVerilog },
  vhdl: { extension: '.vhd', names: VHDL_NAMES, print: printVhdl, read: readVhdl },
};

/** Checks the design, makes its names legal and prints it. */
export function writeHdl(design: Design, hdl: Hdl): WrittenHdl {
  checkDesign(design);
  const { extension, names, print } = LANGUAGES[hdl];
  const { legal, renames, nameIn } = legalize(design, names);
  const library = new Map(legal.modules.map((module) => [module.name, module]));
  const files = [...modulesByFile(legal)].map(([stem, held]) => ({
    path: stem + extension,
    text: print(held, library),
  }));
  const top = design.modules.find(({ name }) => name === design.top);
  const ports = Object.fromEntries(present(top, 'the top').ports.map(({ name }) => [name, nameIn(design.top, name)]));
  return { files, legal, top: legal.top, ports, renames, nameIn };
}

/**
 * Reads back what `writeHdl` prints, in any layout and with any edits that stay within that subset, with the meaning
 * that the language gives it. All else is an InputError. Files with other extensions are passed over.
 */
export function readHdl(files: SourceFile[], top: string): Design {
  const drafts = files.flatMap((file) => {
    const language = Object.values(LANGUAGES).find(({ extension }) => file.path.toLowerCase().endsWith(extension));
    return language?.read(file) ?? [];
  });
  return assemble(drafts, top, files[0]?.path ?? top);
}
