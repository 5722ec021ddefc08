// Runs the outside tools that judge generated hardware.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { onTestFinished, test } from 'vitest';
import type { OutputFile } from '../../engine/rtl/hdl.ts';

const TIMEOUT_MS = 120_000;

function isInstalled(tool: string): boolean {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) => existsSync(join(folder, tool)) || existsSync(join(folder, `${tool}.exe`)));
}

/** A test that needs outside tools. Without them it is skipped by name; under CI it then fails. */
export function testWith(tools: string[], name: string, body: () => void | Promise<void>, timeout = TIMEOUT_MS): void {
  const missing = tools.filter((tool) => !isInstalled(tool)).join(', ');
  if (missing === '') {
    test(name, body, timeout);
  } else if (process.env.CI) {
    test(name, () => {
      throw new Error(`${missing} must be installed under CI`);
    });
  } else {
    process.stderr.write(`Skipped, for want of ${missing}: ${name}\n`);
    test.skip(`${name} (needs ${missing})`, body);
  }
}

/** An empty folder that is removed when the running test ends. Call it inside a test. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'kumiko-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(folder: string, files: OutputFile[]): void {
  for (const { path, text } of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** Gives the standard output. Throws, with all that the tool said, if it fails. */
export function runTool(command: string, args: string[], { cwd }: { cwd?: string } = {}): string {
  // A stuck Icarus ignores gentler signals.
  const run = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    timeout: TIMEOUT_MS,
    killSignal: 'SIGKILL',
  });
  if (run.error) throw run.error;
  if (run.status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${run.stderr}${run.stdout}`);
  return run.stdout;
}

function stage(files: OutputFile[], extension: string): { cwd: string; sources: string[] } {
  const cwd = scratchFolder();
  writeFiles(cwd, files);
  return { cwd, sources: files.map((file) => file.path).filter((path) => path.endsWith(extension)) };
}

/** What the bench `top` prints. Needs `iverilog`. */
export function runIcarus(files: OutputFile[], top: string): string {
  const { cwd, sources } = stage(files, '.v');
  runTool('iverilog', ['-g2005', '-s', top, '-o', 'simulation.vvp', ...sources], { cwd });
  return runTool('vvp', ['-n', 'simulation.vvp'], { cwd });
}

/** What the bench `top` prints. Needs `ghdl`. */
export function runGhdl(files: OutputFile[], top: string): string {
  const { cwd, sources } = stage(files, '.vhd');
  runTool('ghdl', ['-i', '--std=08', ...sources], { cwd });
  runTool('ghdl', ['-m', '--std=08', top], { cwd });
  return runTool('ghdl', ['-r', '--std=08', top, '--ieee-asserts=disable'], { cwd });
}

/** Throws on a lint warning, a latch, a logic loop, or a wire without one driver. Needs `verilator` and `yosys`. */
export function lintVerilog(files: OutputFile[], top: string): void {
  const { cwd, sources } = stage(files, '.v');
  runTool('verilator', ['--lint-only', '--top-module', top, ...sources], { cwd });
  const script = [
    `read_verilog ${sources.join(' ')}`,
    `hierarchy -check -top ${top}`,
    'proc; flatten; opt_clean; check -assert',
    'select -assert-none t:$dlatch',
  ];
  runTool('yosys', ['-q', '-p', script.join('; ')], { cwd });
}
