// The commands that the command line and the workbench's terminal share. It imports nothing that takes time to load.
import { Command, InvalidArgumentError, Option } from 'commander';
import { parseUnits } from '../../engine/flows/hls/unit-counts.ts';

export interface SynthFlags {
  datapath?: string;
  output: string;
  include?: string[];
  define?: string[];
  vectors?: string;
  json?: boolean;
}

export interface VerifyFlags {
  vectors?: string;
  seed?: number;
  count?: number;
  json?: boolean;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function wholeNumber(least: number, most?: number): (text: string) => number {
  return (text) => {
    if (!/^\d{1,9}$/.test(text) || Number(text) < least || Number(text) > (most ?? Infinity))
      throw new InvalidArgumentError(`It must be a whole number from ${least} ${most ? `to ${most}` : 'up'}.`);
    return Number(text);
  };
}

function period(text: string): number {
  const nanoseconds = Number(/^(\d{1,6}(\.\d*)?|\.\d+) ?(ns)?$/.exec(text)?.[1]);
  if (!(nanoseconds > 0)) throw new InvalidArgumentError('It must be a period in nanoseconds, such as 20 or 7.5.');
  return nanoseconds;
}

function unitCounts(text: string): string {
  const counts = parseUnits(text);
  if (typeof counts === 'string') throw new InvalidArgumentError(counts);
  return text;
}

/** It throws a `CommanderError` rather than exit. */
export const newProgram = (): Command =>
  new Command('kumiko').showHelpAfterError('(add --help for more)').exitOverride();

/** In a project, the settings supply what the line leaves out, and the result is kept whether or not it is written. */
export function addSynth(program: Command, where: 'shell' | 'project'): Command {
  const inShell = where === 'shell';
  return program
    .command('synth')
    .description('build the hardware for a behaviour, or only the controller for a given datapath')
    .argument(inShell ? '<source...>' : '[source...]', 'the behaviour: C (.c) or VHDL (.vhd) files')
    .option('--datapath <file.dp>', 'the datapath; without one, Kumiko builds it')
    .option('-o, --output <folder>', 'where to write the result', inShell ? 'out' : undefined)
    .option('--top <name>', 'the function or entity, if there are several')
    .option('-I, --include <folder>', 'a folder of C headers; may be repeated', collect)
    .option('-D, --define <name[=value]>', 'a C macro; may be repeated', collect)
    .addOption(
      new Option('--method <name>', "dcs is Miyazaki's, for a given datapath; merge is Suzuki's, for none")
        .choices(['default', 'dcs', 'merge'])
        .default('default'),
    )
    .option('--clock <ns>', 'without a datapath: the clock period (default: 20)', period)
    .option('--units <counts>', 'without a datapath: the most units, as in add=2,mul=1,div=1', unitCounts)
    .option('--stack <frames>', 'without a datapath: how deep recursion may go (default: 64)', wholeNumber(1, 65_536))
    .addOption(
      new Option('--control <style>', 'the kind of controller')
        .choices(['hardwired', 'microcode'])
        .default('hardwired'),
    )
    .option('--controller <file.fsm>', 'check and build this edited controller, in place of scheduling')
    .addOption(new Option('--hdl <language>', 'the language to write').choices(['verilog', 'vhdl']).default('verilog'))
    .addOption(new Option('--tech <name>', 'the cells that the estimate is for').choices(['osu035']).default('osu035'))
    .option('--keep-unused', 'leave unused wires and parts in the datapath')
    .option('--vectors <file.csv>', 'check and count cycles with these inputs instead of random ones')
    .option('--no-suggest', 'do not look for wires and units that would save cycles')
    .option('--json', 'print the report instead of the summary')
    .hook('preAction', (command) => {
      if (inShell) refuseOtherFlowsFlags(command, command.opts().datapath !== undefined);
    });
}

/** A flag that the flow would pass over is a wrong call. */
export function refuseOtherFlowsFlags(command: Command, hasDatapath: boolean): void {
  const { names, method, need } = hasDatapath
    ? { names: ['clock', 'units', 'stack'], method: 'merge', need: 'is for synthesis without --datapath' }
    : { names: ['control', 'controller', 'keepUnused'], method: 'dcs', need: 'needs --datapath' };
  const typed = command.options.filter((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
  const stray = typed.find((option) => names.includes(option.attributeName()));
  if (stray) command.error(`error: ${stray.long} ${need}`);
  if (command.opts().method === method) command.error(`error: --method ${method} ${need}`);
}

/** The flow's options under their own names. Other flags come along, and the flow's schema drops them. */
export function flowOptions({ include, define, ...rest }: Partial<SynthFlags>): Record<string, unknown> {
  return { ...rest, ...(include && { includeFolders: include }), ...(define && { defines: define }) };
}

export function addVerify(program: Command): Command {
  return program
    .command('verify')
    .option('--vectors <file.csv>', 'run these inputs instead of random ones')
    .option('--seed <number>', 'choose other random inputs', wholeNumber(0))
    .option('--count <number>', 'how many random runs to compare', wholeNumber(1))
    .option('--json', 'print the result as JSON');
}
