// `kumiko fsm`. The flow is loaded only when the command is called.
import { type Command, Option } from 'commander';
import { runOnFile } from './run-on-file.ts';

export function addFsmCommand(program: Command): void {
  program
    .command('fsm')
    .description('write RTL for a state machine')
    .argument('<table>', 'a KISS2 table, or a .fsm file')
    .option('--minimize', "merge states, using the table's don't-cares")
    .addOption(
      new Option('--encoding <code>', 'the codes of the states')
        .choices(['binary', 'gray', 'one-hot'])
        .default('binary'),
    )
    .addOption(
      new Option('--hdl <language>', 'what the RTL is written in').choices(['verilog', 'vhdl']).default('verilog'),
    )
    .option('-o, --output <folder>', 'where to write the result', 'out')
    .option('--json', 'print the report instead of the summary')
    .addHelpText('after', '\nExample:\n  kumiko fsm traffic.fsm --minimize --encoding one-hot -o out')
    .action(async (path, flags) => runOnFile((await import('../../engine/flows/fsm/index.ts')).fsmFlow, path, flags));
}
