// The `kumiko` command. Each subcommand is loaded only when it is called, which keeps start-up short.
import packageFile from '../../package.json' with { type: 'json' };
import { addSynth, addVerify, newProgram, wholeNumber } from './definitions.ts';
import { addFsmCommand } from './fsm.ts';
import { addProjectCommands } from './project.ts';
import { exitCodeFor } from './report-failure.ts';
import { addReviewCommand } from './review.ts';
import { addScheduleCommand } from './schedule.ts';

const program = newProgram()
  .description('A workbench for hardware designers: a behaviour and a datapath in, checked Verilog or VHDL out.')
  .version(packageFile.version);

program
  .command('open')
  .description('open the workbench; this is also what `kumiko` alone does')
  .argument('[file]', 'a project, or any input file; without one, the most recent project')
  .option('--serve', 'open no window, but print an address for a browser on this machine')
  .option('--port <number>', 'the port to serve on, instead of any free one', wholeNumber(1, 65_535))
  .addHelpText('after', '\nExample:\n  kumiko open one_shifter.dp --serve')
  .action(async (file, flags) => (await import('./open.ts')).open(file, flags));

addSynth(program, 'shell')
  .addHelpText(
    'after',
    '\nExamples:\n  kumiko synth fir.c --clock 15 --units mul=1 -o out\n  kumiko synth mult.vhd --datapath one_shifter.dp -o out',
  )
  .action(async (sources, flags) => (await import('./synth.ts')).synth(sources, flags));

addVerify(program)
  .description('run the behaviour against the hardware in an output folder')
  .argument('<folder>', 'what `kumiko synth` wrote')
  .addHelpText('after', '\nExample:\n  kumiko verify out --vectors inputs.csv')
  .action(async (folder, flags) => (await import('./verify.ts')).verifyFolder(folder, flags));

addScheduleCommand(program);
addFsmCommand(program);
addProjectCommands(program);
addReviewCommand(program);

// Not commander's default command, which would take a misspelt command for a file.
const args = process.argv.slice(2);
const callsOpen = args.length === 0 || /^--(serve|port)\b/.test(args[0]);

program.parseAsync(callsOpen ? ['open', ...args] : args, { from: 'user' }).catch((failure: unknown) => {
  process.exitCode = exitCodeFor(failure);
});
