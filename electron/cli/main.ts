// The `kumiko` command. Each subcommand is loaded only when it is called, which keeps start-up short.
import { Command, InvalidArgumentError, Option } from 'commander';
import packageFile from '../../package.json' with { type: 'json' };
import { exitCodeFor } from './report-failure.ts';

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (!/^\d{1,9}$/.test(text) || Number(text) < least)
      throw new InvalidArgumentError(`It must be a whole number from ${least} up.`);
    return Number(text);
  };
}

const program = new Command('kumiko')
  .description('A workbench for hardware designers: a behaviour and a datapath in, checked Verilog or VHDL out.')
  .version(packageFile.version)
  .showHelpAfterError('(add --help for more)')
  .exitOverride();

program
  .command('synth')
  .description('write the controller that runs a behaviour on a given datapath')
  .argument('<source...>', 'the behaviour: C (.c) or VHDL (.vhd) files')
  .requiredOption('--datapath <file.dp>', 'the datapath')
  .option('-o, --output <folder>', 'where to write the result', 'out')
  .option('--top <name>', 'the function or entity, if there are several')
  .option('-I, --include <folder>', 'a folder of C headers; may be repeated', collect)
  .option('-D, --define <name[=value]>', 'a C macro; may be repeated', collect)
  .addOption(
    new Option('--method <name>', "the scheduler; dcs is Miyazaki's").choices(['default', 'dcs']).default('default'),
  )
  .addOption(
    new Option('--control <style>', 'the kind of controller').choices(['hardwired', 'microcode']).default('hardwired'),
  )
  .addOption(new Option('--hdl <language>', 'the language to write').choices(['verilog', 'vhdl']).default('verilog'))
  .addOption(new Option('--tech <name>', 'the cells that the estimate is for').choices(['osu035']).default('osu035'))
  .option('--keep-unused', 'leave unused wires and parts in the datapath')
  .option('--vectors <file.csv>', 'check and count cycles with these inputs instead of random ones')
  .option('--no-suggest', 'do not look for wires and units that would save cycles')
  .option('--json', 'print the report instead of the summary')
  .addHelpText('after', '\nExample:\n  kumiko synth mult.vhd --datapath one_shifter.dp -o out')
  .action(async (sources, flags) => (await import('./synth.ts')).synth(sources, flags));

program
  .command('verify')
  .description('run the behaviour against the hardware in an output folder')
  .argument('<folder>', 'what `kumiko synth` wrote')
  .option('--vectors <file.csv>', 'run these inputs instead of random ones')
  .option('--seed <number>', 'choose other random inputs', wholeNumber(0))
  .option('--count <number>', 'how many random runs to compare', wholeNumber(1))
  .option('--json', 'print the result as JSON')
  .addHelpText('after', '\nExample:\n  kumiko verify out --vectors inputs.csv')
  .action(async (folder, flags) => (await import('./verify.ts')).verifyFolder(folder, flags));

program.parseAsync().catch((failure: unknown) => {
  process.exitCode = exitCodeFor(failure);
});
