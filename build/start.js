// `npm start`: the command, built if need be, in the folder where the user typed it.
import { commandOf, PLAIN_COMMANDS } from '../bin/commands.js';
import { prepare } from './prepare.js';

await prepare(PLAIN_COMMANDS.includes(commandOf(process.argv.slice(2))) ? ['cli'] : undefined);
process.chdir(process.env.INIT_CWD ?? '.');
await import('../bin/kumiko.js');
