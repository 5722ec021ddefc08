// Runs the TypeScript file named by the first argument, after the bootstrap, on a Node that can.
import './bootstrap.js';
import { relaunch } from '../bin/relaunch.js';

const [script, ...args] = process.argv.slice(2);
relaunch(script, args, process.features.typescript ? process.execPath : undefined);
