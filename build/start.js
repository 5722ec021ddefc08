// `npm start`: the command, built if need be, in the folder where the user typed it.
import './bootstrap.js';

process.chdir(process.env.INIT_CWD ?? '.');
await import('../bin/kumiko.js');
